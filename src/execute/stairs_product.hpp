// A local product in which only one side of a diagonal counts, in one of the three matrices.
#pragma once

#include "execute/blas.hpp"
#include "layout/structure.hpp"

namespace cosma {

// Touches only the elements of matrix x that are on the stairs, which count from its corner. An input is taken to be 0
// beyond them, and to have that diagonal.
void multiply_stairs(const Kernel& kernel, const Product& product, Matrix x, const Stairs& stairs,
                     Diagonal diagonal = Diagonal::stored);

}  // namespace cosma
