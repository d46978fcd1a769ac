// p?gemm(TRANSA, TRANSB, M, N, K, ALPHA, A, IA, JA, DESCA, B, IB, JB, DESCB, BETA, C, IC, JC, DESCC)
#include "grid_state.hpp"
#include "request.hpp"
#include "transport/standard_error.hpp"

namespace cosma::scalapack {
namespace {

enum Position {
    at_transa = 1,
    at_transb,
    at_m,
    at_n,
    at_k,
    at_alpha,
    at_desca = 10,
    at_descb = 14,
    at_beta,
    at_descc = 19
};

using Matrices = std::array<Submatrix, 3>;

Matrices read_matrices(const Arguments& arguments) {
    const auto before_op = [&](Position flag, Extent size) {
        return normalized_op(arguments.flag(flag), arguments.type()) == 'N' ? size : Extent{size.cols, size.rows};
    };
    arguments.require_readable_integers(at_desca);
    const Index m = arguments.integer(at_m);
    const Index n = arguments.integer(at_n);
    const Index k = arguments.integer(at_k);
    return {arguments.submatrix('A', at_desca, before_op(at_transa, {m, k})),
            arguments.submatrix('B', at_descb, before_op(at_transb, {k, n})),
            arguments.submatrix('C', at_descc, {m, n})};
}

void check(const Arguments& arguments, const Matrices& matrices, const Place& place) {
    check_grid(matrices[matrix_a], place);
    check_op(at_transa, "TRANSA", arguments.flag(at_transa));
    check_op(at_transb, "TRANSB", arguments.flag(at_transb));
    check_size(at_m, "M", arguments.integer(at_m));
    check_size(at_n, "N", arguments.integer(at_n));
    check_size(at_k, "K", arguments.integer(at_k));
    for (const Submatrix& matrix : matrices) check_matrix(matrix, matrices[matrix_a], place);
}

// A call that multiplies nothing is local, as it is in ScaLAPACK.
void only_scale(const Gemm& call, const GridState& state) {
    const double start = state.start_of_call();
    scale_share(call.type, call.beta, call.c, state.rank());
    state.log_unplanned(call, start);
}

void log_handover(const Gemm& call, const Settings& settings) {
    const auto [m, n, k] = call.sizes();
    write_line(Label("cosma: %s op=%c%c m=%" PRId64 " n=%" PRId64 " k=%" PRId64 " plan=scalapack (%s)", call.name,
                     call.a.op, call.b.op, m, n, k, reason_for_handover(call.name, settings).text())
                   .text());
}

cosma_function_t* run(const Request& request, const Matrices& matrices, GridState& state) {
    const Arguments& arguments = request.arguments;
    const Datatype type = arguments.type();
    Layouts& layouts = state.layouts();
    const Share a = layouts.share(matrix_a, matrices[matrix_a], normalized_op(arguments.flag(at_transa), type));
    const Share b = layouts.share(matrix_b, matrices[matrix_b], normalized_op(arguments.flag(at_transb), type));
    const Share c = layouts.share(matrix_c, matrices[matrix_c], 'N');
    Gemm call{arguments.routine(), type,     arguments.scalar(at_alpha), arguments.scalar(at_beta), a.operand,
              b.operand,           c.operand};
    if (!call.multiplies()) {
        if (call.beta != 1.0) require_data(c, 'C');
        only_scale(call, state);
        return nullptr;
    }
    require_data(a, 'A');
    require_data(b, 'B');
    require_data(c, 'C');

    const Settings& settings = state.agree_on_settings();
    const auto [m, n, k] = call.sizes();
    if (cosma_function_t* theirs = request.handed_over(settings, std::min({m, n, k}))) {
        if (settings.log && state.rank() == 0) log_handover(call, settings);
        return theirs;
    }
    const SafeOutput output(call.name, type, c, overlap(type, c, a) || overlap(type, c, b), call.beta != 0.0);
    call.c = output.operand();
    state.multiply(call);
    output.write_back();
    return nullptr;
}

}  // namespace

cosma_function_t* pxgemm(const Request& request) {
    const Matrices matrices = read_matrices(request.arguments);
    const int context = nearest_int(matrices[matrix_a].context);
    const Place place = request.blacs.place_in(context);
    try {
        check(request.arguments, matrices, place);
    } catch (const BadArgument& bad) {
        request.refuse(bad, matrices[matrix_a]);
        return nullptr;
    }
    return run(request, matrices, GridState::of(request.blacs, context, place));
}

}  // namespace cosma::scalapack
