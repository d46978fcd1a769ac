// Real data for a routine. The triangle L has a small power of 2 all along each row, so every result is exact.
#pragma once

#include <vector>

#include "algorithms/routine.hpp"

namespace simulation {

// This rank's local array of L, and of the routine's output before the call.
std::vector<double> share_of_triangle(const cosma::Layout& layout, int rank);
std::vector<double> share_before(cosma::Routine routine, const cosma::Layout& layout, int rank);

cosma::Index count_wrong_after(cosma::Routine routine, const cosma::Layout& layout, const double* share, int rank);

}  // namespace simulation
