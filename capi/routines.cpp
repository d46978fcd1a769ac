// The entry points of the routines beside gemm. They differ only in the order of their arguments.
#include "routine_call.hpp"

using cosma::call_routine;
using cosma::Datatype;
using cosma::RawOperand;
using cosma::RawScalar;
using cosma::Routine;

namespace {

// Real scalars come by value, and complex ones by address.
RawScalar scalar(const float& value, Datatype /*matrices*/) { return {&value, Datatype::float32}; }
RawScalar scalar(const double& value, Datatype /*matrices*/) { return {&value, Datatype::float64}; }
RawScalar scalar(const void* address, Datatype matrices) { return {address, matrices}; }

constexpr Datatype type_s = Datatype::float32;
constexpr Datatype type_d = Datatype::float64;
constexpr Datatype type_c = Datatype::complex64;
constexpr Datatype type_z = Datatype::complex128;

}  // namespace

// In these, `t` is a type's letter, `T` its elements, and `Alpha` and `Beta` its scalars as they are passed.
// NOLINTBEGIN(bugprone-macro-parentheses)
// clang-format off
#define MATRIX(T, x) T* x, int64_t ld##x, cosma_layout_t layout_##x
#define OPERAND(op, x) RawOperand{op, x, ld##x, layout_##x}
#define DEFINE(t, name, routine, parameters, ...)                                                                      \
    cosma_status_t cosma_##t##name parameters {                                                                        \
        constexpr Datatype type = type_##t;                                                                            \
        return call_routine(__func__, handle, {Routine::routine, type, __VA_ARGS__});                                  \
    }

#define GEMMT(t, T, Alpha)                                                                                             \
    DEFINE(t, gemmt, gemmt,                                                                                            \
           (cosma_handle_t handle, char uplo, char transa, char transb, Alpha alpha, MATRIX(const T, a),               \
            MATRIX(const T, b), Alpha beta, MATRIX(T, c)),                                                             \
           {'L', uplo}, scalar(alpha, type), scalar(beta, type), OPERAND(transa, a), OPERAND(transb, b),               \
           OPERAND('N', c))

#define SYMMETRIC_PRODUCT(t, name, T, Alpha)                                                                           \
    DEFINE(t, name, name,                                                                                              \
           (cosma_handle_t handle, char side, char uplo, Alpha alpha, MATRIX(const T, a), MATRIX(const T, b),          \
            Alpha beta, MATRIX(T, c)),                                                                                 \
           {side, uplo}, scalar(alpha, type), scalar(beta, type), OPERAND('N', a), OPERAND('N', b), OPERAND('N', c))

#define RANK_K(t, name, T, Alpha)                                                                                      \
    DEFINE(t, name, name,                                                                                              \
           (cosma_handle_t handle, char uplo, char trans, Alpha alpha, MATRIX(const T, a), Alpha beta, MATRIX(T, c)),  \
           {'L', uplo}, scalar(alpha, type), scalar(beta, type), OPERAND(trans, a), {}, OPERAND('N', c))

#define RANK_2K(t, name, T, Alpha, Beta)                                                                               \
    DEFINE(t, name, name,                                                                                              \
           (cosma_handle_t handle, char uplo, char trans, Alpha alpha, MATRIX(const T, a), MATRIX(const T, b),         \
            Beta beta, MATRIX(T, c)),                                                                                  \
           {'L', uplo}, scalar(alpha, type), scalar(beta, type), OPERAND(trans, a), OPERAND(trans, b), OPERAND('N', c))

#define TRIANGULAR(t, name, T, Alpha)                                                                                  \
    DEFINE(t, name, name,                                                                                              \
           (cosma_handle_t handle, char side, char uplo, char trans, char diag, Alpha alpha, MATRIX(const T, a),       \
            MATRIX(T, b)),                                                                                             \
           {side, uplo, diag}, scalar(alpha, type), {}, OPERAND(trans, a), {}, OPERAND('N', b))

#define TRADD(t, T, Alpha)                                                                                             \
    DEFINE(t, tradd, add,                                                                                              \
           (cosma_handle_t handle, char uplo, char trans, char diag, Alpha alpha, MATRIX(const T, a), Alpha beta,      \
            MATRIX(T, b)),                                                                                             \
           {'L', uplo, diag}, scalar(alpha, type), scalar(beta, type), OPERAND(trans, a), {}, OPERAND('N', b))

#define CHOLESKY(t, T)                                                                                                 \
    DEFINE(t, potrf, potrf, (cosma_handle_t handle, char uplo, MATRIX(T, a), int64_t* info),                           \
           {'L', uplo}, {}, {}, {}, {}, OPERAND('N', a), info)                                                         \
    DEFINE(t, potrs, potrs, (cosma_handle_t handle, char uplo, MATRIX(const T, a), MATRIX(T, b)),                      \
           {'L', uplo}, {}, {}, OPERAND('N', a), {}, OPERAND('N', b))                                                  \
    DEFINE(t, potri, potri, (cosma_handle_t handle, char uplo, MATRIX(T, a), int64_t* info),                           \
           {'L', uplo}, {}, {}, {}, {}, OPERAND('N', a), info)                                                         \
    DEFINE(t, trtri, trtri, (cosma_handle_t handle, char uplo, char diag, MATRIX(T, a), int64_t* info),                \
           {'L', uplo, diag}, {}, {}, {}, {}, OPERAND('N', a), info)

#define FOR_ANY_TYPE(t, T, Alpha)                                                                                      \
    GEMMT(t, T, Alpha)                                                                                                 \
    SYMMETRIC_PRODUCT(t, symm, T, Alpha)                                                                               \
    RANK_K(t, syrk, T, Alpha)                                                                                          \
    RANK_2K(t, syr2k, T, Alpha, Alpha)                                                                                 \
    TRIANGULAR(t, trmm, T, Alpha)                                                                                      \
    TRIANGULAR(t, trsm, T, Alpha)                                                                                      \
    TRADD(t, T, Alpha)                                                                                                 \
    CHOLESKY(t, T)

#define FOR_COMPLEX_TYPE(t, Real)                                                                                      \
    FOR_ANY_TYPE(t, void, const void*)                                                                                 \
    SYMMETRIC_PRODUCT(t, hemm, void, const void*)                                                                      \
    RANK_K(t, herk, void, Real)                                                                                        \
    RANK_2K(t, her2k, void, const void*, Real)
// clang-format on
// NOLINTEND(bugprone-macro-parentheses)

FOR_ANY_TYPE(s, float, float)
FOR_ANY_TYPE(d, double, double)
FOR_COMPLEX_TYPE(c, float)
FOR_COMPLEX_TYPE(z, double)
