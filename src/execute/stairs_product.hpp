// A local product of which only one side of a diagonal is wanted.
#pragma once

#include "execute/blas.hpp"
#include "layout/structure.hpp"

namespace cosma {

// Reads and writes only the wanted elements of C. The stairs count from its corner.
void multiply_stairs(const Product& product, const Stairs& stairs);

}  // namespace cosma
