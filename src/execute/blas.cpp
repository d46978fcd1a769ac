#include "execute/blas.hpp"

#include <dlfcn.h>

#include <limits>

#include "execute/blas_int.hpp"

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
using Gemv = void(const char* trans, const BlasInt* m, const BlasInt* n, const void* alpha, const void* a,
                  const BlasInt* lda, const void* x, const BlasInt* incx, const void* beta, void* y,
                  const BlasInt* incy, std::size_t);
using TwoFactors = void(const char* flag, const char* other_flag, const BlasInt* m, const BlasInt* n, const void* alpha,
                        const void* a, const BlasInt* lda, const void* b, const BlasInt* ldb, const void* beta, void* c,
                        const BlasInt* ldc, std::size_t, std::size_t);
// NOLINTBEGIN(readability-identifier-naming)
Triangular strmm_, dtrmm_, ctrmm_, ztrmm_, strsm_, dtrsm_, ctrsm_, ztrsm_;
Gemm sgemm_, dgemm_, cgemm_, zgemm_;
Gemv sgemv_, dgemv_, cgemv_, zgemv_;
RankUpdate ssyrk_, dsyrk_, csyrk_, zsyrk_, cherk_, zherk_;
TwoFactors ssymm_, dsymm_, csymm_, zsymm_, chemm_, zhemm_, ssyr2k_, dsyr2k_, csyr2k_, zsyr2k_, cher2k_, zher2k_;
// NOLINTEND(readability-identifier-naming)
}

namespace cosma {
namespace {

constexpr Index max_blas_int = std::numeric_limits<int>::max();

template <class Routine>
Routine* routine_for(Datatype type, const std::array<Routine*, 4>& routines) {
    return routines[static_cast<int>(type) - 1];
}

// Calls call(&alpha, &beta), with both in the datatype. A routine that takes real ones finds them in the real parts.
template <class Call>
void with_scalars(Datatype type, Scalar alpha, Scalar beta, const Call& call) {
    with_type(type, [&](auto value) {
        const std::array scalars{narrow<decltype(value)>(alpha), narrow<decltype(value)>(beta)};
        call(scalars.data(), scalars.data() + 1);
    });
}

const char* letter_of(Uplo uplo) { return uplo == Uplo::lower ? "L" : "U"; }

// With a single column, the leading dimension means nothing, and the least that BLAS accepts will do.
BlasInt blas_ld(Index ld, Index rows) { return static_cast<BlasInt>(ld > max_blas_int ? rows : ld); }

std::array<BlasInt, 3> blas_sizes(const Sizes& sizes) {
    return {static_cast<BlasInt>(sizes[dim_m]), static_cast<BlasInt>(sizes[dim_n]), static_cast<BlasInt>(sizes[dim_k])};
}

// symm and syr2k take the same arguments: two flags, m and one more size, and then as gemm does.
void call_with_two_factors(TwoFactors* routine, const std::array<const char*, 2>& flags, Dimension second,
                           const Product& p) {
    const std::array<BlasInt, 3> mnk = blas_sizes(p.sizes);
    const auto lda = static_cast<BlasInt>(p.a.ld);
    const auto ldb = static_cast<BlasInt>(p.b.ld);
    const auto ldc = static_cast<BlasInt>(p.c.col_stride);
    with_scalars(p.type, p.alpha, p.beta, [&](const void* alpha, const void* beta) {
        routine(flags[0], flags[1], &mnk[dim_m], &mnk[second], alpha, p.a.data, &lda, p.b.data, &ldb, beta, p.c.data,
                &ldc, 1, 1);
    });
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

void call_gemm(const Product& p) {
    const std::array<BlasInt, 3> mnk = blas_sizes(p.sizes);
    const BlasInt lda = blas_ld(p.a.ld, p.sizes[p.a.op == 'N' ? dim_m : dim_k]);
    const BlasInt ldb = blas_ld(p.b.ld, p.sizes[p.b.op == 'N' ? dim_k : dim_n]);
    const BlasInt ldc = blas_ld(p.c.col_stride, p.sizes[dim_m]);
    with_scalars(p.type, p.alpha, p.beta, [&](const void* alpha, const void* beta) {
        routine_for<Gemm>(p.type, {sgemm_, dgemm_, cgemm_, zgemm_})(&p.a.op, &p.b.op, &mnk[dim_m], &mnk[dim_n],
                                                                    &mnk[dim_k], alpha, p.a.data, &lda, p.b.data, &ldb,
                                                                    beta, p.c.data, &ldc, 1, 1);
    });
}

void call_gemv(Datatype type, char op, Extent stored, Scalar alpha, const Factor& matrix, Strided x, Strided y) {
    const std::array<BlasInt, 5> integers{static_cast<BlasInt>(stored.rows), static_cast<BlasInt>(stored.cols),
                                          static_cast<BlasInt>(matrix.ld), static_cast<BlasInt>(x.step),
                                          static_cast<BlasInt>(y.step)};
    const BlasInt* is = integers.data();
    with_scalars(type, alpha, 1, [&](const void* factor, const void* one) {
        routine_for<Gemv>(type, {sgemv_, dgemv_, cgemv_, zgemv_})(&op, is, is + 1, factor, matrix.data, is + 2, x.data,
                                                                  is + 3, one, y.data, is + 4, 1);
    });
}

bool fits_blas(Index ld) { return ld <= max_blas_int; }

void call_syrk(const Product& p, Uplo uplo, bool hermitian) {
    const std::array<BlasInt, 3> mnk = blas_sizes(p.sizes);
    const auto lda = static_cast<BlasInt>(p.a.ld);
    const auto ldc = static_cast<BlasInt>(p.c.col_stride);
    RankUpdate* update = hermitian ? routine_for<RankUpdate>(p.type, {ssyrk_, dsyrk_, cherk_, zherk_})
                                   : routine_for<RankUpdate>(p.type, {ssyrk_, dsyrk_, csyrk_, zsyrk_});
    with_scalars(p.type, p.alpha, p.beta, [&](const void* alpha, const void* beta) {
        update(letter_of(uplo), &p.a.op, &mnk[dim_m], &mnk[dim_k], alpha, p.a.data, &lda, beta, p.c.data, &ldc, 1, 1);
    });
}

void call_syr2k(const Product& p, Uplo uplo, bool hermitian) {
    call_with_two_factors(hermitian ? routine_for<TwoFactors>(p.type, {ssyr2k_, dsyr2k_, cher2k_, zher2k_})
                                    : routine_for<TwoFactors>(p.type, {ssyr2k_, dsyr2k_, csyr2k_, zsyr2k_}),
                          {letter_of(uplo), &p.a.op}, dim_k, p);
}

void call_symm(const Product& p, Matrix symmetric, Uplo uplo, bool hermitian) {
    Product in_order = p;
    if (symmetric == matrix_b) std::swap(in_order.a, in_order.b);
    call_with_two_factors(hermitian ? routine_for<TwoFactors>(p.type, {ssymm_, dsymm_, chemm_, zhemm_})
                                    : routine_for<TwoFactors>(p.type, {ssymm_, dsymm_, csymm_, zsymm_}),
                          {symmetric == matrix_a ? "L" : "R", letter_of(uplo)}, dim_n, in_order);
}

// BLAS sees a row-major B as its transpose, which meets the transpose of T from the right.
void call_triangular(const TriangularProduct& p) {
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
        routine(from_right ? "R" : "L", letter_of(stored), !turned ? "N" : (p.conjugates ? "C" : "T"),
                p.unit ? "U" : "N", &m, &n, &alpha, p.t.data, &ldt, p.b.data, &ldb, 1, 1, 1, 1);
    });
}

// By what else the library that serves dgemm exports. One that is linked statically may go unrecognised.
Blas find_blas() {
    static const Blas found = [] {
        Dl_info file{};
        const bool located = dladdr(reinterpret_cast<void*>(dgemm_), &file) != 0;
        void* const library = located ? dlopen(file.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
        const auto has_one_thread = [&](const char* counter) {
            auto* const count =
                reinterpret_cast<int (*)()>(dlsym(library != nullptr ? library : RTLD_DEFAULT, counter));
            return count != nullptr && count() == 1;
        };
        Blas blas = has_one_thread("openblas_get_num_threads") ? Blas::openblas : Blas::other;
#ifdef __x86_64__
        if (__builtin_cpu_is("amd") != 0 && has_one_thread("MKL_Get_Max_Threads")) blas = Blas::mkl_on_amd;
#endif
        if (library != nullptr) dlclose(library);
        return blas;
    }();
    return found;
}

}  // namespace cosma
