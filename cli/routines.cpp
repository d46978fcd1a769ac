#include "cli/routines.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

namespace cosma::cli {
namespace {

template <class Type>
Type as(const Argument& argument) {
    if constexpr (std::is_pointer_v<Type>) {
        return static_cast<Type>(argument.pointer);
    } else {
        return static_cast<Type>(argument.number);
    }
}

template <class... Types, size_t... at>
cosma_status_t call(cosma_status_t (*function)(Types...), const std::vector<Argument>& arguments,
                    std::index_sequence<at...>) {
    return function(as<Types>(arguments.at(at))...);
}

// Arguments beyond the function's own are ignored: of the two potrs, only ScaLAPACK's has an info.
template <class... Types>
Function wrapped(cosma_status_t (*function)(Types...)) {
    return [function](const std::vector<Argument>& arguments) {
        return call(function, arguments, std::index_sequence_for<Types...>());
    };
}

Function wrapped(std::nullptr_t) { return nullptr; }

template <class... Pointers>
std::array<Function, 4> sdcz(Pointers... functions) {
    return {wrapped(functions)...};
}

std::vector<Routine> make_table() {
    constexpr auto side = Parameter::side, uplo = Parameter::uplo, transa = Parameter::transa,
                   transb = Parameter::transb, diag = Parameter::diag, m = Parameter::m, n = Parameter::n,
                   k = Parameter::k, alpha = Parameter::alpha, beta = Parameter::beta, a = Parameter::a,
                   b = Parameter::b, c = Parameter::c, info = Parameter::info;
    constexpr auto general = Structure::general, symmetric = Structure::symmetric, hermitian = Structure::hermitian,
                   triangular = Structure::triangular, cholesky = Structure::cholesky;
    const auto redistribute = sdcz(cosma_sredistribute, cosma_dredistribute, cosma_credistribute, cosma_zredistribute);
    // clang-format off
    return {
        {"gemm",  Form::product, general,    general,    1,       {transa, transb, m, n, k, alpha, a, b, beta, c},
         sdcz(cosma_sgemm, cosma_dgemm, cosma_cgemm, cosma_zgemm)},
        {"gemmt", Form::product, general,    triangular, 1.0 / 2, {uplo, transa, transb, n, k, alpha, a, b, beta, c},
         sdcz(cosma_sgemmt, cosma_dgemmt, cosma_cgemmt, cosma_zgemmt)},
        {"symm",  Form::apply,   symmetric,  general,    1,       {side, uplo, m, n, alpha, a, b, beta, c},
         sdcz(cosma_ssymm, cosma_dsymm, cosma_csymm, cosma_zsymm)},
        {"hemm",  Form::apply,   hermitian,  general,    1,       {side, uplo, m, n, alpha, a, b, beta, c},
         sdcz(nullptr, nullptr, cosma_chemm, cosma_zhemm)},
        {"syrk",  Form::rank_k,  general,    symmetric,  1.0 / 2, {uplo, transa, n, k, alpha, a, beta, c},
         sdcz(cosma_ssyrk, cosma_dsyrk, cosma_csyrk, cosma_zsyrk)},
        {"herk",  Form::rank_k,  general,    hermitian,  1.0 / 2, {uplo, transa, n, k, alpha, a, beta, c},
         sdcz(nullptr, nullptr, cosma_cherk, cosma_zherk)},
        {"syr2k", Form::rank_2k, general,    symmetric,  1,       {uplo, transa, n, k, alpha, a, b, beta, c},
         sdcz(cosma_ssyr2k, cosma_dsyr2k, cosma_csyr2k, cosma_zsyr2k)},
        {"her2k", Form::rank_2k, general,    hermitian,  1,       {uplo, transa, n, k, alpha, a, b, beta, c},
         sdcz(nullptr, nullptr, cosma_cher2k, cosma_zher2k)},
        {"trmm",  Form::apply,   triangular, general,    1.0 / 2, {side, uplo, transa, diag, m, n, alpha, a, c},
         sdcz(cosma_strmm, cosma_dtrmm, cosma_ctrmm, cosma_ztrmm)},
        {"trsm",  Form::solve,   triangular, general,    1.0 / 2, {side, uplo, transa, diag, m, n, alpha, a, c},
         sdcz(cosma_strsm, cosma_dtrsm, cosma_ctrsm, cosma_ztrsm)},
        {"geadd", Form::sum,     general,    general,    0,       {transa, m, n, alpha, a, beta, c},
         redistribute},
        {"tran",  Form::sum,     general,    general,    0,       {transa, m, n, alpha, a, beta, c},
         redistribute, transa},
        {"tradd", Form::sum,     general,    triangular, 0,       {uplo, transa, diag, m, n, alpha, a, beta, c},
         sdcz(cosma_stradd, cosma_dtradd, cosma_ctradd, cosma_ztradd), diag},
        {"potrf", Form::factor,  general,    hermitian,  1.0 / 6, {uplo, n, c, info},
         sdcz(cosma_spotrf, cosma_dpotrf, cosma_cpotrf, cosma_zpotrf)},
        {"potrs", Form::solve,   cholesky,   general,    1,       {uplo, m, n, a, c, info},
         sdcz(cosma_spotrs, cosma_dpotrs, cosma_cpotrs, cosma_zpotrs)},
        {"potri", Form::invert,  general,    cholesky,   1.0 / 3, {uplo, n, c, info},
         sdcz(cosma_spotri, cosma_dpotri, cosma_cpotri, cosma_zpotri)},
        {"trtri", Form::invert,  general,    triangular, 1.0 / 6, {uplo, diag, n, c, info},
         sdcz(cosma_strtri, cosma_dtrtri, cosma_ctrtri, cosma_ztrtri)},
    };
    // clang-format on
}

}  // namespace

bool Routine::takes(Parameter parameter) const {
    return std::find(parameters.begin(), parameters.end(), parameter) != parameters.end();
}

const std::vector<Routine>& routines() {
    static const std::vector<Routine> table = make_table();
    return table;
}

}  // namespace cosma::cli
