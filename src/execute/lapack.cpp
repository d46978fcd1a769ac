#include "execute/lapack.hpp"

#include <cmath>

#include "execute/blas_int.hpp"

using cosma::BlasInt;

// The last arguments are the lengths that Fortran passes with its strings.
extern "C" {
using OnHalf = void(const char* uplo, const BlasInt* n, void* a, const BlasInt* lda, BlasInt* info, std::size_t);
using OnTriangle = void(const char* uplo, const char* diag, const BlasInt* n, void* a, const BlasInt* lda,
                        BlasInt* info, std::size_t, std::size_t);
// NOLINTBEGIN(readability-identifier-naming)
OnHalf spotrf_, dpotrf_, cpotrf_, zpotrf_, slauum_, dlauum_, clauum_, zlauum_;
OnTriangle strtri_, dtrtri_, ctrtri_, ztrtri_;
// NOLINTEND(readability-identifier-naming)
}

namespace cosma {
namespace {

// For each datatype.
struct Routines {
    std::array<OnHalf*, 4> potrf;
    std::array<OnHalf*, 4> lauum;
    std::array<OnTriangle*, 4> trtri;
};

#ifdef COSMA_WITHOUT_LAPACK
constexpr Routines routines{};
#else
constexpr Routines routines{
    {spotrf_, dpotrf_, cpotrf_, zpotrf_}, {slauum_, dlauum_, clauum_, zlauum_}, {strtri_, dtrtri_, ctrtri_, ztrtri_}};
#endif

// LAPACK sees a row-major matrix as its transpose. All three operations give the transposed result for that.
struct Arguments {
    explicit Arguments(const LocalHalf& half)
        : type(static_cast<int>(half.type) - 1),
          uplo((half.uplo == Uplo::lower) == (half.matrix.op == 'N') ? "L" : "U"),
          order(static_cast<BlasInt>(half.order)),
          ld(static_cast<BlasInt>(half.matrix.ld)) {}

    int type;
    const char* uplo;
    BlasInt order;
    BlasInt ld;
    BlasInt info = 0;
};

}  // namespace

bool has_lapack() { return routines.potrf.front() != nullptr; }

Index factor_locally(const LocalHalf& a) {
    Arguments is(a);
    routines.potrf.at(is.type)(is.uplo, &is.order, a.matrix.data, &is.ld, &is.info, 1);
    // Some LAPACKs, OpenBLAS's among them, take NaN for a positive pivot.
    const Index accepted = is.info == 0 ? a.order : is.info - 1;
    for (Index i = 0; i < accepted; ++i) {
        const Factor pivot = a.matrix.from({i, i}, element_of(a.type).bytes);
        if (std::isnan(load_scalar(a.type, pivot.data).real())) return i + 1;
    }
    return is.info;
}

void invert_locally(const LocalHalf& t, bool unit) {
    Arguments is(t);
    routines.trtri.at(is.type)(is.uplo, unit ? "U" : "N", &is.order, t.matrix.data, &is.ld, &is.info, 1, 1);
}

void square_locally(const LocalHalf& t) {
    Arguments is(t);
    routines.lauum.at(is.type)(is.uplo, &is.order, t.matrix.data, &is.ld, &is.info, 1);
}

}  // namespace cosma
