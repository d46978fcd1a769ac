// The calls of BLAS, through the Fortran symbols: link order can bind CBLAS to a slow library.
#pragma once

#include "transport/datatype.hpp"

namespace cosma {

// An input of a product: column-major, or row-major and then perhaps conjugated.
struct Factor {
    std::byte* data = nullptr;
    Index ld = 1;
    char op = 'N';

    View view() const { return View::stored(data, ld, op != 'N'); }
    Factor transposed(bool conjugate) const { return {data, ld, op != 'N' ? 'N' : (conjugate ? 'C' : 'T')}; }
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

struct Strided {
    std::byte* data;
    Index step;
};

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

bool fits_blas(Index ld);

// Each is one call. All leading dimensions must fit BLAS's integers, but for those of gemm's single columns.
void call_gemm(const Product& p);
void call_triangular(const TriangularProduct& p);
// y += alpha op(matrix) x, where the op is of the matrix as it is stored.
void call_gemv(Datatype type, char op, Extent stored, Scalar alpha, const Factor& matrix, Strided x, Strided y);
// One triangle of C, from A A'. B is not read. If `hermitian`, alpha and beta are real.
void call_syrk(const Product& p, Uplo uplo, bool hermitian);
// Likewise from A B' + B A', where B lies as A does.
void call_syr2k(const Product& p, Uplo uplo, bool hermitian);
// Of one factor, only a triangle is stored. Both are column-major.
void call_symm(const Product& p, Matrix symmetric, Uplo uplo, bool hermitian);

Blas find_blas();

}  // namespace cosma
