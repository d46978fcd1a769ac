// The baseline of the routines: right-looking loops over the caller's blocks, in plain MPI calls that are blind to
// nodes. They send messages of the right sizes and charge the kernels, but compute nothing.
#pragma once

#include "algorithms/routine.hpp"

namespace simulation {

// Collective. For potrf, trtri, potri or trsm, on the lower triangle of a square block-cyclic matrix.
void run_blocked_loop(cosma::Routine routine, const cosma::Layout& layout, int rank);

}  // namespace simulation
