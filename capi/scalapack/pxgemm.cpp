// p?gemm(TRANSA, TRANSB, M, N, K, ALPHA, A, IA, JA, DESCA, B, IB, JB, DESCB, BETA, C, IC, JC, DESCC)
#include <atomic>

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

void require_data(const Share& share, char name) {
    if (share.operand.data != nullptr || share.local.empty()) return;
    throw Error(Fault::argument, "%c is a null pointer, but this process holds part of the submatrix", name);
}

// A call that multiplies nothing is local, as it is in ScaLAPACK.
void only_scale(const Gemm& call, const GridState& state) {
    const double start = state.settings().log ? MPI_Wtime() : 0;
    scale_share(call.type, call.beta, call.c, state.rank());
    state.log_unplanned(call, start);
}

void log_handover(const Gemm& call, Index threshold) {
    const auto [m, n, k] = call.sizes();
    write_line(Label("cosma: %s op=%c%c m=%" PRId64 " n=%" PRId64 " k=%" PRId64
                     " plan=scalapack (COSMA_DIM_THRESHOLD=%" PRId64 ")",
                     call.name, call.a.op, call.b.op, m, n, k, threshold)
                   .text());
}

// The product is that of A and B as they were before the call.
void multiply_into_input(Gemm call, const Share& c, GridState& state) {
    std::optional<OutputCopy> copy;
    try {
        call.c = copy.emplace(call.type, c, call.beta != 0.0).operand();
    } catch (const Error&) {
        static std::atomic<bool> warned{false};
        if (!warned.exchange(true)) {
            write_line(Label("cosma: warning in %s: C overlaps A or B, which PBLAS forbids, and there is no memory for "
                             "a copy of it. The product may be wrong",
                             call.name)
                           .text());
        }
    }
    state.multiply(call);
    if (copy) copy->write_back();
}

cosma_function_t* run(const Request& request, const Matrices& matrices, GridState& state) {
    const Arguments& arguments = request.arguments;
    const Datatype type = arguments.type();
    Layouts& layouts = state.layouts();
    const Share a = layouts.share(matrix_a, matrices[matrix_a], normalized_op(arguments.flag(at_transa), type));
    const Share b = layouts.share(matrix_b, matrices[matrix_b], normalized_op(arguments.flag(at_transb), type));
    const Share c = layouts.share(matrix_c, matrices[matrix_c], 'N');
    const Gemm call{arguments.routine(), type,     arguments.scalar(at_alpha), arguments.scalar(at_beta), a.operand,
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
    if (cosma_function_t* theirs =
            std::min({m, n, k}) < settings.dim_threshold ? request.scalapack_routine() : nullptr) {
        if (settings.log && state.rank() == 0) log_handover(call, settings.dim_threshold);
        return theirs;
    }
    overlap(type, c, a) || overlap(type, c, b) ? multiply_into_input(call, c, state) : state.multiply(call);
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
