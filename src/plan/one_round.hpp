#pragma once

#include "plan/alignment.hpp"
#include "plan/plan.hpp"

namespace cosma {

// A product that moves so little that a search would take longer than it could save needs none. One matrix, chosen by
// a closed formula, stays with its owners, and the others travel straight to them in a single round.
// Empty for any other product.
std::optional<Plan> plan_one_round(const Problem& problem, const Constraints& constraints, Aligner& aligner);

}  // namespace cosma
