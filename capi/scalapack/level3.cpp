// The level-3 routines beside p?gemm.
#include "algorithms/symmetric.hpp"
#include "algorithms/triangular.hpp"
#include "signatures.hpp"
#include "step_log.hpp"

namespace cosma::scalapack {
namespace {

bool is_hermitian(cosma_routine routine) {
    return routine == cosma_routine_hemm || routine == cosma_routine_herk || routine == cosma_routine_her2k;
}

// Where there is a side, `uplo` describes A.
Uplo wanted_of_output(cosma_routine routine, const Level3Call& call) {
    return call.k || routine == cosma_routine_tradd ? call.uplo : Uplo::whole;
}

// A and B come after their op.
void compute(Driver& driver, cosma_routine routine, const Level3Call& call, const Distributed& a, const Distributed& b,
             const Distributed& output) {
    const bool hermitian = is_hermitian(routine);
    const auto on_left = [&](const auto& matrix) { return call.from_right ? matrix.transposed() : matrix; };
    const auto half_of_a = [&] { return on_left(Half{a, call.op == 'N' ? call.uplo : transposed(call.uplo)}); };
    switch (routine) {
        case cosma_routine_symm:
        case cosma_routine_hemm:
            return multiply_symmetric(driver, hermitian, call.alpha, half_of_a(), on_left(b), call.beta,
                                      on_left(output));
        case cosma_routine_syrk:
        case cosma_routine_herk:
            return update_rank_k(driver, hermitian, call.alpha, a, call.beta, {output, call.uplo});
        case cosma_routine_syr2k:
        case cosma_routine_her2k:
            return update_rank_2k(driver, hermitian, call.alpha, a, b, call.beta, {output, call.uplo});
        case cosma_routine_trmm:
            return multiply_triangular(driver, call.alpha, half_of_a(), call.unit, on_left(output));
        case cosma_routine_trsm:
            return solve_triangular(driver, call.alpha, half_of_a(), call.unit, on_left(output));
        default:
            return driver.add(call.alpha, a, call.beta, output, call.uplo);
    }
}

// Such a call is local, as it is in ScaLAPACK.
void only_scale(const Arguments& arguments, const Level3Call& call, const Share& output, int rank) {
    if (call.beta == 1.0) return;
    require_data(output, call.output.name);
    if (call.k && is_hermitian(arguments.kind()))
        make_diagonal_real(arguments.type(), Distributed::of(output.operand), rank);
    scale_share(arguments.type(), call.beta, output.operand, rank, wanted_of_output(arguments.kind(), call));
}

cosma_function_t* run(const Request& request, const Level3Call& call, GridState& state) {
    const Arguments& arguments = request.arguments;
    const Datatype type = arguments.type();
    const StepLog log(request, state, {call.m, call.n}, call.k);
    const Share output = state.layouts().share(matrix_c, call.output, 'N');
    const Index least_size = std::min({call.m, call.n, call.k.value_or(call.n)});
    if (least_size == 0 || call.alpha == 0.0) {
        only_scale(arguments, call, output, state.rank());
        log.nothing_moved();
        return nullptr;
    }
    const Share a = state.layouts().share(matrix_a, call.a, call.op);
    const Share b = call.b ? state.layouts().share(matrix_b, *call.b, call.op) : a;
    require_data(a, 'A');
    require_data(b, 'B');
    require_data(output, call.output.name);
    if (cosma_function_t* theirs = request.handed_over(state.agree_on_settings(), least_size)) {
        log.handed_over();
        return theirs;
    }

    const SafeOutput safe(arguments.routine(), type, output, overlap(type, output, a) || overlap(type, output, b),
                          true);
    const EngineClaim::Lease engine = state.lease();
    engine->require_usable();
    Driver driver(*engine, type);
    compute(driver, arguments.kind(), call, Distributed::of(a.operand), Distributed::of(b.operand),
            Distributed::of(safe.operand()));
    safe.write_back();
    log.done(*engine, driver);
    return nullptr;
}

}  // namespace

cosma_function_t* level3(const Request& request) {
    const Level3Call call = read_level3(request.arguments);
    const int context = nearest_int(call.a.context);
    const Place place = request.blacs.place_in(context);
    try {
        check_level3(request.arguments, call, place);
    } catch (const BadArgument& bad) {
        request.refuse(bad, call.a);
        return nullptr;
    }
    return run(request, call, GridState::of(request.blacs, context, place));
}

}  // namespace cosma::scalapack
