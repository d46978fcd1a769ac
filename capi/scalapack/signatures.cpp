#include "signatures.hpp"

namespace cosma::scalapack {
namespace {

// Where each argument is, from 1, or 0 if there is none. Matrices go by their descriptors. In every routine, those that
// it has come in this order.
struct Signature {
    int side, uplo, trans, diag, m, n, k, alpha, a, b, beta, output;
};

// In the order of cosma_routine.
// clang-format off
constexpr std::array<Signature, cosma_routine_potrf - cosma_routine_symm> signatures{{
//   side uplo trans diag  m  n  k  alpha   A   B  beta  output
    {1,   2,   0,    0,    3, 4, 0, 5,      9, 13, 14,   18},  // symm
    {1,   2,   0,    0,    3, 4, 0, 5,      9, 13, 14,   18},  // hemm
    {0,   1,   2,    0,    0, 3, 4, 5,      9,  0, 10,   14},  // syrk
    {0,   1,   2,    0,    0, 3, 4, 5,      9,  0, 10,   14},  // herk
    {0,   1,   2,    0,    0, 3, 4, 5,      9, 13, 14,   18},  // syr2k
    {0,   1,   2,    0,    0, 3, 4, 5,      9, 13, 14,   18},  // her2k
    {1,   2,   3,    4,    5, 6, 0, 7,     11,  0,  0,   15},  // trmm
    {1,   2,   3,    4,    5, 6, 0, 7,     11,  0,  0,   15},  // trsm
    {0,   0,   1,    0,    2, 3, 0, 4,      8,  0,  9,   13},  // geadd
    {0,   1,   2,    0,    3, 4, 0, 5,      9,  0, 10,   14},  // tradd
    {0,   0,   0,    0,    1, 2, 0, 3,      7,  0,  8,   12},  // tran and tranu
    {0,   0,   0,    0,    1, 2, 0, 3,      7,  0,  8,   12},  // tranc
}};
// clang-format on

const Signature& signature_of(const Arguments& arguments) {
    return signatures.at(arguments.kind() - cosma_routine_symm);
}

bool is_hermitian_update(cosma_routine routine) {
    return routine == cosma_routine_herk || routine == cosma_routine_her2k;
}

// As it is stored.
Extent size_of_a(const Signature& at, const Level3Call& call) {
    if (at.side != 0) return call.from_right ? Extent{call.n, call.n} : Extent{call.m, call.m};
    const Extent size{call.m, call.k.value_or(call.n)};
    return call.op == 'N' ? size : Extent{size.cols, size.rows};
}

}  // namespace

Level3Call read_level3(const Arguments& arguments) {
    const Signature& at = signature_of(arguments);
    const cosma_routine routine = arguments.kind();
    const auto says = [&](int position, char letter) {
        return position != 0 && capital(arguments.flag(position)) == letter;
    };
    arguments.require_readable_integers(at.a);

    Level3Call call;
    call.from_right = says(at.side, 'R');
    if (at.uplo != 0) call.uplo = says(at.uplo, 'U') ? Uplo::upper : Uplo::lower;
    if (at.trans != 0) call.op = normalized_op(arguments.flag(at.trans), arguments.type());
    if (routine == cosma_routine_tran) call.op = 'T';
    if (routine == cosma_routine_tranc) call.op = 'C';
    call.unit = says(at.diag, 'U');
    call.n = arguments.integer(at.n);
    call.m = at.m != 0 ? arguments.integer(at.m) : call.n;
    if (at.k != 0) call.k = arguments.integer(at.k);
    call.alpha = routine == cosma_routine_herk ? arguments.real_scalar(at.alpha) : arguments.scalar(at.alpha);
    if (at.beta != 0)
        call.beta = is_hermitian_update(routine) ? arguments.real_scalar(at.beta) : arguments.scalar(at.beta);

    const Extent size{call.m, call.n};
    call.a = arguments.submatrix('A', at.a, size_of_a(at, call));
    if (at.b != 0) call.b = arguments.submatrix('B', at.b, call.k ? size_of_a(at, call) : size);
    call.output = arguments.submatrix(at.beta != 0 ? 'C' : 'B', at.output, size);
    return call;
}

void check_level3(const Arguments& arguments, const Level3Call& call, const Place& place) {
    const Signature& at = signature_of(arguments);
    const auto check_letters = [&](int position, const char* name, const char* letters) {
        if (position != 0) check_flag(position, name, arguments.flag(position), letters);
    };
    check_grid(call.a, place);
    check_letters(at.side, "SIDE", "LR");
    check_letters(at.uplo, "UPLO", "UL");
    if (call.k && element_of(arguments.type()).complex) {
        check_letters(at.trans, "TRANS", is_hermitian_update(arguments.kind()) ? "NC" : "NT");
    } else if (at.trans != 0) {
        check_op(at.trans, "TRANS", arguments.flag(at.trans));
    }
    check_letters(at.diag, "DIAG", "NU");
    if (at.m != 0) check_size(at.m, "M", call.m);
    check_size(at.n, "N", call.n);
    if (call.k) check_size(at.k, "K", *call.k);
    check_matrix(call.a, call.a, place);
    if (call.b) check_matrix(*call.b, call.a, place);
    check_matrix(call.output, call.a, place);
}

}  // namespace cosma::scalapack
