// The planner is pure: no MPI, no data, no clock. Given the same problem, all ranks reach the same plan.
#pragma once

#include "plan/plan.hpp"

namespace cosma {

// The cheapest plan found within the constraints. Throws if the memory limit is too small for any.
Plan make_plan(const Problem& problem, const Constraints& constraints);

// Should B turn out to be the transpose of A, would one triangle save more than it costs the ranks to agree on that?
bool gram_would_pay(const Sizes& sizes, Element element, const Machine& machine, const Constraints& constraints);

// For B = transpose(A), conjugated or not: a plan that multiplies one triangle and mirrors it, or the general one where
// that is cheaper.
Plan make_gram_plan(const Problem& problem, const Constraints& constraints);

}  // namespace cosma
