// As local_product.hpp, for the routines that take a triangle.
#pragma once

#include "execute/blas.hpp"
#include "execute/lapack.hpp"

namespace cosma {

// For B = transpose(A), conjugated if `hermitian`: only one triangle of C. Otherwise as call_syrk.
void multiply_triangle(const Kernel& kernel, const Product& product, Uplo uplo, bool hermitian);

// As call_triangular.
void apply_triangle(const Kernel& kernel, const TriangularProduct& product);

// As invert_locally.
void invert_triangle(const Kernel& kernel, const LocalHalf& t, bool unit);

}  // namespace cosma
