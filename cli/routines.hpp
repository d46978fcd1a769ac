// The table of routines. Flags, sizes, the check and the calls of both libraries all follow from it.
#pragma once

#include <cosma.h>

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace cosma::cli {

// c is the matrix that receives the result, whatever BLAS calls it.
enum class Parameter { side, uplo, transa, transb, diag, m, n, k, alpha, beta, a, b, c, info };

enum class Form {
    product,  // C = alpha op(A) op(B) + beta C
    rank_k,   // C = alpha op(A) op(A)' + beta C
    rank_2k,  // C = alpha op(A) op(B)' + alpha op(B) op(A)' + beta C
    apply,    // C = alpha op(A) B + beta C, or from the right; without a B, in place
    solve,    // C = alpha inverse(op(A)) C, or from the right
    sum,      // C = alpha op(A) + beta C
    factor,   // C = L, where C = L L'
    invert    // C = inverse(C)
};

// All but the first store one triangle. The last is a triangle L that stands for L L'.
enum class Structure { general, symmetric, hermitian, triangular, cholesky };

// One argument of a C function, which takes the member of the type that it declares.
struct Argument {
    int64_t number = 0;
    void* pointer = nullptr;
};
using Function = std::function<cosma_status_t(const std::vector<Argument>&)>;

struct Routine {
    std::string name;
    Form form;
    Structure a, c;
    double work;                        // its multiply-adds, over m n k
    std::vector<Parameter> parameters;  // in the order of BLAS
    std::array<Function, 4> functions;  // for s, d, c and z
    std::optional<Parameter> not_in_scalapack = std::nullopt;

    bool takes(Parameter parameter) const;
    bool is_gemm() const { return name == "gemm"; }
    bool is_square() const { return !takes(Parameter::m); }
    bool is_in_place() const { return !takes(Parameter::beta); }
    bool needs_complex() const { return !functions.front(); }
};

// gemm comes first.
const std::vector<Routine>& routines();

}  // namespace cosma::cli
