// The level-3 routines beside p?gemm.
#include "algorithms/alone.hpp"
#include "signatures.hpp"
#include "step_log.hpp"

namespace cosma::scalapack {
namespace {

// In the order of cosma_routine. The rest are sums.
Routine routine_of(cosma_routine routine) {
    constexpr std::array products{Routine::symm,  Routine::hemm,  Routine::syrk, Routine::herk,
                                  Routine::syr2k, Routine::her2k, Routine::trmm, Routine::trsm};
    return routine <= cosma_routine_trsm ? products.at(routine - cosma_routine_symm) : Routine::add;
}

cosma_function_t* run(const Request& request, const Level3Call& read, GridState& state) {
    const Arguments& arguments = request.arguments;
    const StepLog log(request, state, {read.m, read.n}, read.k);
    const Share output = state.layouts().share(matrix_c, read.output, 'N');
    RoutineCall call{arguments.routine(),
                     routine_of(arguments.kind()),
                     arguments.type(),
                     read.from_right,
                     read.uplo,
                     read.unit,
                     read.alpha,
                     read.beta,
                     {},
                     {},
                     output.operand};
    const Index least_size = std::min({read.m, read.n, read.k.value_or(read.n)});
    if (least_size == 0 || call.alpha == 0.0) {
        // Such a call is local, as it is in ScaLAPACK.
        if (call.beta != 1.0) require_data(output, read.output.name);
        only_scale(call, state.rank());
        log.nothing_moved();
        return nullptr;
    }
    const Share a = state.layouts().share(matrix_a, read.a, read.op);
    const Share b = read.b ? state.layouts().share(matrix_b, *read.b, read.op) : a;
    require_data(a, 'A');
    require_data(b, 'B');
    require_data(output, read.output.name);
    if (cosma_function_t* theirs = request.handed_over(state.agree_on_settings(), least_size)) {
        log.handed_over();
        return theirs;
    }

    const SafeOutput safe(call.name, call.type, output, overlap(call.type, output, a) || overlap(call.type, output, b),
                          true);
    call.a = a.operand;
    if (read.b) call.b = b.operand;
    call.output = safe.operand();
    if (needs_no_message(call, state.rank_count())) {
        require_blas_can_compute(call, state.rank());
        compute_alone(state.settings().kernel, call, state.rank());
        log.nothing_moved();
    } else {
        const EngineClaim::Lease engine = state.lease();
        engine->require_usable();
        prepare_and_run(*engine, call);
    }
    safe.write_back();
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
