// Products with a triangular matrix, and with its inverse, in place. No size is 0, nor is alpha.
#pragma once

#include "algorithms/driver.hpp"

namespace cosma {

// With `unit`, the diagonal is taken to be 1, and is not read.

// B = alpha T B: trmm.
void multiply_triangular(Driver& driver, Scalar alpha, const Half& t, bool unit, const Distributed& b);

// B = alpha inverse(T) B: trsm. It substitutes, and inverts no block, so it is as backward stable as BLAS's.
void solve_triangular(Driver& driver, Scalar alpha, const Half& t, bool unit, const Distributed& b);

}  // namespace cosma
