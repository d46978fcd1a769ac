// The local products, through the Fortran symbols: link order can bind CBLAS to a slow library.
#pragma once

#include "transport/datatype.hpp"

namespace cosma {

// An input of a product: column-major, or row-major and then perhaps conjugated.
struct Factor {
    std::byte* data = nullptr;
    Index ld = 1;
    char op = 'N';

    View view() const { return View::stored(data, ld, op != 'N'); }
    Factor from(Extent corner, int element_bytes) const { return {view().from(corner, element_bytes).data, ld, op}; }
};

// C = alpha A B + beta C, where C is column-major and the sizes fit an int.
struct Product {
    Datatype type;
    Sizes sizes;
    Scalar alpha;
    Factor a;
    Factor b;
    Scalar beta;
    View c;

    // The same for only some of one dimension.
    Product slice(Dimension d, Range range) const;
};

void multiply_locally(const Product& product);

// For B = transpose(A), conjugated if `hermitian`: only one triangle of C. B is not read. If `hermitian`, alpha and
// beta are real. The leading dimensions must fit BLAS's integers.
void multiply_triangle(const Product& product, Uplo uplo, bool hermitian);
bool fits_blas(Index ld);

// B = alpha T B, or B = alpha inverse(T) B, in place. T is a triangle with as many rows as B.
struct TriangularProduct {
    Datatype type;
    bool inverts;
    Scalar alpha;
    Factor t;
    bool conjugates;  // T, whose op is N or T. BLAS can do that only if just one of T and B is row-major.
    Uplo uplo;
    bool unit;  // the diagonal is taken to be 1, and is not read
    Factor b;
    Extent size;
};

// The sizes and the leading dimensions must fit BLAS's integers.
void apply_triangle(const TriangularProduct& product);

}  // namespace cosma
