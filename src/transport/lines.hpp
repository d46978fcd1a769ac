// What the routers ask about a rank's own array.
#pragma once

#include "plan/plan.hpp"
#include "transport/route.hpp"

namespace cosma {

// Where BLAS can use a block of matrix x in this rank's own array, if it can.
std::optional<Extent> find_in_place(const Plan& plan, Matrix x, const Block& block, int rank, Route& scratch);

// The domains, each the first of its line, whose face of matrix x may meet what this rank holds.
Vector<int> find_lines_served(const Plan& plan, Matrix x, int rank);

}  // namespace cosma
