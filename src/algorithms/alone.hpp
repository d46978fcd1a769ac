// Calls in which no rank needs anything of another. They take no plan, no workspace and no message.
#pragma once

#include "algorithms/routine.hpp"

namespace cosma {

// The same on every rank.
bool needs_no_message(const RoutineCall& call, int ranks);

// Throws if this rank's part in such a call is beyond BLAS's integers.
void require_blas_can_compute(const RoutineCall& call, int rank);

// That part.
void compute_alone(const Kernel& kernel, const RoutineCall& call, int rank);

}  // namespace cosma
