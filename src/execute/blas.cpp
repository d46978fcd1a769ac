#include "execute/blas.hpp"

#include <limits>

#include "execute/blas_int.hpp"
#include "transport/copy.hpp"

using cosma::BlasInt;

// The last two arguments are the lengths that Fortran passes with its strings.
extern "C" {
using Gemm = void(const char* transa, const char* transb, const BlasInt* m, const BlasInt* n, const BlasInt* k,
                  const void* alpha, const void* a, const BlasInt* lda, const void* b, const BlasInt* ldb,
                  const void* beta, void* c, const BlasInt* ldc, std::size_t, std::size_t);
using RankUpdate = void(const char* uplo, const char* trans, const BlasInt* n, const BlasInt* k, const void* alpha,
                        const void* a, const BlasInt* lda, const void* beta, void* c, const BlasInt* ldc, std::size_t,
                        std::size_t);
using Triangular = void(const char* side, const char* uplo, const char* trans, const char* diag, const BlasInt* m,
                        const BlasInt* n, const void* alpha, const void* a, const BlasInt* lda, void* b,
                        const BlasInt* ldb, std::size_t, std::size_t, std::size_t, std::size_t);
// NOLINTNEXTLINE(readability-identifier-naming)
Triangular strmm_, dtrmm_, ctrmm_, ztrmm_, strsm_, dtrsm_, ctrsm_, ztrsm_;
Gemm sgemm_, dgemm_, cgemm_, zgemm_;                        // NOLINT(readability-identifier-naming)
RankUpdate ssyrk_, dsyrk_, csyrk_, zsyrk_, cherk_, zherk_;  // NOLINT(readability-identifier-naming)
}

namespace cosma {
namespace {

constexpr Index max_blas_int = std::numeric_limits<int>::max();

template <class Routine>
Routine* routine_for(Datatype type, const std::array<Routine*, 4>& routines) {
    return routines[static_cast<int>(type) - 1];
}

// With a single column, the leading dimension means nothing, and the least that BLAS accepts will do.
BlasInt blas_ld(Index ld, Index rows) { return static_cast<BlasInt>(ld > max_blas_int ? rows : ld); }

// A dimension along which the distance between elements is too large for BLAS's integers.
std::optional<Dimension> overlong_dimension(const Product& p) {
    for (const auto& [ld, d] : {std::pair(p.a.ld, p.a.op == 'N' ? dim_k : dim_m),
                                std::pair(p.b.ld, p.b.op == 'N' ? dim_n : dim_k), std::pair(p.c.col_stride, dim_n)}) {
        if (ld > max_blas_int && p.sizes[d] > 1) return d;
    }
    return std::nullopt;
}

std::array<BlasInt, 3> blas_sizes(const Sizes& sizes) {
    return {static_cast<BlasInt>(sizes[dim_m]), static_cast<BlasInt>(sizes[dim_n]), static_cast<BlasInt>(sizes[dim_k])};
}

void call_gemm(const Product& p) {
    const std::array<BlasInt, 3> mnk = blas_sizes(p.sizes);
    const BlasInt lda = blas_ld(p.a.ld, p.sizes[p.a.op == 'N' ? dim_m : dim_k]);
    const BlasInt ldb = blas_ld(p.b.ld, p.sizes[p.b.op == 'N' ? dim_k : dim_n]);
    const BlasInt ldc = blas_ld(p.c.col_stride, p.sizes[dim_m]);
    with_type(p.type, [&](auto value) {
        const std::array scalars{narrow<decltype(value)>(p.alpha), narrow<decltype(value)>(p.beta)};
        routine_for<Gemm>(p.type, {sgemm_, dgemm_, cgemm_, zgemm_})(&p.a.op, &p.b.op, &mnk[dim_m], &mnk[dim_n],
                                                                    &mnk[dim_k], &scalars[0], p.a.data, &lda, p.b.data,
                                                                    &ldb, &scalars[1], p.c.data, &ldc, 1, 1);
    });
}

// Kernels run their vectors down the columns of C. Those for single complex take twice as long over rows that fill no
// vector, so then the transpose is faster, where BLAS's flags can express it.
bool is_faster_transposed(const Product& p) {
    constexpr Index vector = 8;
    constexpr Index long_enough = 32;
    const auto [m, n, k] = p.sizes;
    return p.type == Datatype::complex64 && m < 2 * vector && m != vector && std::min(n, k) >= long_enough &&
           p.b.op != 'N' && (p.a.op == 'N' || p.a.op == p.b.op);
}

// C = alpha op(B' op(A')) + beta C, a few columns at a time.
void multiply_transposed(const Product& p) {
    constexpr Index capacity = 2048;
    alignas(64) std::array<std::byte, capacity * sizeof(std::complex<float>)> memory;
    const auto [m, n, k] = p.sizes;
    const Index count = ceil_div(n, capacity / m);
    for (Index which = 0; which < count; ++which) {
        const Product part = p.slice(dim_n, Range{0, n}.piece(which, count));
        const Index width = part.sizes[dim_n];
        const View turned{memory.data(), 1, width};
        call_gemm({p.type,
                   {width, m, k},
                   1,
                   {part.b.data, p.b.ld, 'N'},
                   {p.a.data, p.a.ld, p.a.op == 'N' ? p.b.op : 'N'},
                   0,
                   turned});
        copy_rectangle(p.type, {m, width}, turned.transposed(), part.c, {p.alpha, p.beta, p.b.op == 'C'});
    }
}

}  // namespace

Product Product::slice(Dimension d, Range range) const {
    const int bytes = element_of(type).bytes;
    Sizes corner{};
    corner[d] = range.begin;
    Product part = *this;
    part.sizes[d] = range.size();
    part.a = a.from({corner[dim_m], corner[dim_k]}, bytes);
    part.b = b.from({corner[dim_k], corner[dim_n]}, bytes);
    part.c = c.from({corner[dim_m], corner[dim_n]}, bytes);
    if (corner[dim_k] > 0) part.beta = 1;
    return part;
}

void multiply_locally(const Product& product) {  // NOLINT(misc-no-recursion): at most once for each dimension
    const auto& [type, sizes, alpha, a, b, beta, c] = product;
    if (sizes[dim_k] == 0) {
        if (beta != 1.0) scale(type, beta, c, {sizes[dim_m], sizes[dim_n]});
        return;
    }
    if (const std::optional<Dimension> d = overlong_dimension(product)) {
        for (Index i = 0; i < sizes[*d]; ++i) multiply_locally(product.slice(*d, {i, i + 1}));
        return;
    }
    is_faster_transposed(product) ? multiply_transposed(product) : call_gemm(product);
}

bool fits_blas(Index ld) { return ld <= max_blas_int; }

void multiply_triangle(const Product& product, Uplo uplo, bool hermitian) {
    const Product& p = product;
    const std::array<BlasInt, 3> mnk = blas_sizes(p.sizes);
    const auto lda = static_cast<BlasInt>(p.a.ld);
    const auto ldc = static_cast<BlasInt>(p.c.col_stride);
    RankUpdate* update = hermitian ? routine_for<RankUpdate>(p.type, {ssyrk_, dsyrk_, cherk_, zherk_})
                                   : routine_for<RankUpdate>(p.type, {ssyrk_, dsyrk_, csyrk_, zsyrk_});
    with_type(p.type, [&](auto value) {
        // herk takes real scalars, and finds them in the real parts.
        const std::array scalars{narrow<decltype(value)>(p.alpha), narrow<decltype(value)>(p.beta)};
        update(uplo == Uplo::lower ? "L" : "U", &p.a.op, &mnk[dim_m], &mnk[dim_k], &scalars[0], p.a.data, &lda,
               &scalars[1], p.c.data, &ldc, 1, 1);
    });
}

// BLAS sees a row-major B as its transpose, which meets the transpose of T from the right.
void apply_triangle(const TriangularProduct& product) {
    const TriangularProduct& p = product;
    const bool from_right = p.b.op != 'N';
    const bool turned = (p.t.op != 'N') != from_right;
    const Uplo stored = p.t.op == 'N' ? p.uplo : transposed(p.uplo);
    const auto m = static_cast<BlasInt>(from_right ? p.size.cols : p.size.rows);
    const auto n = static_cast<BlasInt>(from_right ? p.size.rows : p.size.cols);
    const auto ldt = static_cast<BlasInt>(p.t.ld);
    const auto ldb = static_cast<BlasInt>(p.b.ld);
    Triangular* routine = p.inverts ? routine_for<Triangular>(p.type, {strsm_, dtrsm_, ctrsm_, ztrsm_})
                                    : routine_for<Triangular>(p.type, {strmm_, dtrmm_, ctrmm_, ztrmm_});
    with_type(p.type, [&](auto value) {
        const auto alpha = narrow<decltype(value)>(p.alpha);
        routine(from_right ? "R" : "L", stored == Uplo::lower ? "L" : "U", !turned ? "N" : (p.conjugates ? "C" : "T"),
                p.unit ? "U" : "N", &m, &n, &alpha, p.t.data, &ldt, p.b.data, &ldb, 1, 1, 1, 1);
    });
}

}  // namespace cosma
