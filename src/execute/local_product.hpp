// A rank's own products, in the calls that suit its BLAS. Those follow from the shape and the kernel, never from
// timing.
#pragma once

#include "execute/blas.hpp"

namespace cosma {

void multiply_locally(const Kernel& kernel, const Product& product);

// For B = transpose(A), conjugated if `hermitian`: only one triangle of C. Otherwise as call_syrk.
void multiply_triangle(const Kernel& kernel, const Product& product, Uplo uplo, bool hermitian);

// As call_triangular.
void apply_triangle(const Kernel& kernel, const TriangularProduct& product);

}  // namespace cosma
