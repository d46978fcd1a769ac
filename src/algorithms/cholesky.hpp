// Cholesky's factor, and inverses, in place. No size is 0. All but solve_with_factor need LAPACK.
#pragma once

#include "algorithms/driver.hpp"

namespace cosma {

// A = L L', or U' U: potrf. It fails at the first leading minor that is not positive definite.
void factor_cholesky(Driver& driver, const Half& a);

// B = inverse(A) B, from the factor of A: potrs.
void solve_with_factor(Driver& driver, const Half& factor, const Distributed& b);

// trtri. If a 0 is on the diagonal, it fails there before it changes anything.
void invert_triangular(Driver& driver, const Half& t, bool unit);

// From the factor of A to that half of inverse(A): potri. It fails as trtri does.
void invert_from_factor(Driver& driver, const Half& factor);

}  // namespace cosma
