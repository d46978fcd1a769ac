#include "algorithms/routine.hpp"

#include "algorithms/alone.hpp"
#include "algorithms/cholesky.hpp"
#include "algorithms/symmetric.hpp"
#include "algorithms/triangular.hpp"
#include "execute/lapack.hpp"

namespace cosma {
namespace {

bool has_depth(Routine routine) { return routine == Routine::gemmt || is_rank_update(routine); }

}  // namespace

Outline RoutineCall::outline() const {
    return {name, output.size(), has_depth(routine) && a ? std::optional(a->size().cols) : std::nullopt};
}

double RoutineCall::elements() const {
    const auto count = [](const Operand& x) { return as_real(x.size().rows) * as_real(x.size().cols); };
    return (a ? count(*a) : 0) + (b ? count(*b) : 0) + count(output);
}

bool RoutineCall::computes() const {
    const Outline call = outline();
    return call.size.rows > 0 && call.size.cols > 0 && call.k != 0 && alpha != 0.0;
}

void only_scale(const RoutineCall& call, int rank) {
    if (call.beta == 1.0) return;
    if (is_rank_update(call.routine) && is_hermitian(call.routine)) {
        make_diagonal_real(call.type, Distributed::of(call.output), rank);
    }
    const bool is_sum = call.routine == Routine::add;
    const Uplo wanted = is_sum || has_depth(call.routine) ? call.uplo : Uplo::whole;
    scale_share(call.type, call.beta, call.output, rank, wanted, is_sum && call.unit);
}

void write_steps(Driver& driver, const RoutineCall& call) {
    if (needs_lapack(call.routine) && !has_lapack()) {
        throw Error(Fault::no_lapack, "this COSMA was built without LAPACK: configure it with LAPACK_LIBRARIES");
    }
    if (needs_no_message(call, driver.ranks())) {
        require_blas_can_compute(call, driver.rank());
        return driver.locally(
            [call, &kernel = driver.machine().kernel(), rank = driver.rank()] { compute_alone(kernel, call, rank); });
    }

    const Operand& stored_a = call.a.value_or(call.output);
    const Distributed a = Distributed::of(stored_a);
    const Distributed b = Distributed::of(call.b.value_or(call.output));
    const Distributed output = Distributed::of(call.output);
    const Half half_of_a{a, stored_a.op == 'N' ? call.uplo : transposed(call.uplo)};
    const Half half_of_output{output, call.uplo};
    const auto on_left = [&](const auto& matrix) { return call.from_right ? matrix.transposed() : matrix; };
    const bool hermitian = is_hermitian(call.routine);
    switch (call.routine) {
        case Routine::gemmt:
            return driver.multiply(call.alpha, a, b, call.beta, output, call.uplo);
        case Routine::symm:
        case Routine::hemm:
            return multiply_symmetric(driver, hermitian, call.alpha, on_left(half_of_a), on_left(b), call.beta,
                                      on_left(output));
        case Routine::syrk:
        case Routine::herk:
            return update_rank_k(driver, hermitian, call.alpha, a, call.beta, half_of_output);
        case Routine::syr2k:
        case Routine::her2k:
            return update_rank_2k(driver, hermitian, call.alpha, a, b, call.beta, half_of_output);
        case Routine::trmm:
            return multiply_triangular(driver, call.alpha, on_left(half_of_a), call.unit, on_left(output));
        case Routine::trsm:
            return solve_triangular(driver, call.alpha, on_left(half_of_a), call.unit, on_left(output));
        case Routine::add:
            return driver.add(call.alpha, a, call.beta, output, call.uplo, call.unit);
        case Routine::potrf:
            return factor_cholesky(driver, half_of_output);
        case Routine::potrs:
            return solve_with_factor(driver, half_of_a, output);
        case Routine::potri:
            return invert_from_factor(driver, half_of_output);
        case Routine::trtri:
            return invert_triangular(driver, half_of_output, call.unit);
    }
}

Index prepare_and_run(Engine& engine, const RoutineCall& call) {
    Driver driver(engine, call.type, call.elements());
    write_steps(driver, call);
    driver.prepare();
    return driver.run(call.outline());
}

}  // namespace cosma
