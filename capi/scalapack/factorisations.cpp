// p?potrf, p?potrs, p?potri and p?trtri. Unlike PBLAS, they agree on a bad argument and return it in INFO.
#include "execute/lapack.hpp"
#include "solver_arguments.hpp"
#include "step_log.hpp"

namespace cosma::scalapack {
namespace {

Routine routine_of(cosma_routine routine) {
    if (routine == cosma_routine_potrf) return Routine::potrf;
    if (routine == cosma_routine_potrs) return Routine::potrs;
    return routine == cosma_routine_potri ? Routine::potri : Routine::trtri;
}

// Returns INFO.
Index compute(const Arguments& arguments, const SolverCall& solver, GridState& state, Engine& engine) {
    RoutineCall call;
    call.name = arguments.routine();
    call.routine = routine_of(arguments.kind());
    call.type = arguments.type();
    call.uplo = solver.uplo == 'U' ? Uplo::upper : Uplo::lower;
    call.unit = solver.diag == 'U';
    const Share a = state.layouts().share(matrix_a, solver.a, 'N');
    const Share output = solver.b ? state.layouts().share(matrix_c, *solver.b, 'N') : a;
    require_data(a, 'A');
    require_data(output, 'B');
    const SafeOutput safe(call.name, call.type, output, solver.b && overlap(call.type, output, a), true);
    if (solver.b) call.a = a.operand;
    call.output = safe.operand();
    const Index failed_at = prepare_and_run(engine, call);
    safe.write_back();
    return failed_at;
}

}  // namespace

cosma_function_t* factorisation(const Request& request) {
    const Arguments& arguments = request.arguments;
    const SolverCall solver(arguments);
    const int context = nearest_int(solver.a.context);
    const Place place = request.blacs.place_in(context);
    const auto refuse = [&](const BadArgument& bad) {
        request.report_to_scalapack(bad, solver.a);
        arguments.set_integer(solver.info_position, bad.info);
        return nullptr;
    };
    if (!place.in_grid()) return refuse(solver.outside_grid());

    GridState& state = GridState::of(request.blacs, context, place);
    const Submatrix& output = solver.b.value_or(solver.a);
    const StepLog log(request, state, {output.rows.size, output.cols.size});
    if (needs_lapack(routine_of(arguments.kind())) && !has_lapack()) {
        if (cosma_function_t* theirs = request.scalapack_routine()) return log.handed_over("no LAPACK"), theirs;
    }
    const Settings& settings = state.agree_on_settings();
    if (cosma_function_t* theirs = request.handed_over(settings, max_elements)) return log.handed_over(), theirs;

    const EngineClaim::Lease engine = state.lease();
    engine->require_usable();
    if (const std::optional<BadArgument> bad = solver.check(place, engine->comm())) return refuse(*bad);
    // Only now are the sizes known to be the same on all ranks, so that all or none hand the call over.
    const Index least_size = std::min(output.rows.size, output.cols.size);
    if (cosma_function_t* theirs = request.handed_over(settings, least_size)) return log.handed_over(), theirs;

    if (output.empty()) log.nothing_moved();
    arguments.set_integer(solver.info_position, output.empty() ? 0 : compute(arguments, solver, state, *engine));
    return nullptr;
}

}  // namespace cosma::scalapack
