#include "algorithms/alone.hpp"

#include "execute/local_triangle.hpp"

namespace cosma {
namespace {

Transform as_sum(const RoutineCall& call) {
    return {"", call.type, call.alpha, call.beta, call.a.value_or(call.output), call.output, call.uplo, call.unit};
}

Index depth_of(const RoutineCall& call) {
    const Extent size = call.output.size();
    return call.outline().k.value_or(call.from_right ? size.cols : size.rows);
}

void apply_triangle_alone(const Kernel& kernel, const RoutineCall& call, Factor t, Factor b) {
    const Uplo uplo = t.op == 'N' ? call.uplo : transposed(call.uplo);
    const auto [m, n] = call.output.size();
    const bool conjugates = t.op == 'C';
    t.op = (t.op != 'N') != call.from_right ? 'T' : 'N';
    b.op = call.from_right ? 'T' : 'N';
    apply_triangle(kernel, {call.type, call.routine == Routine::trsm, call.alpha, t, conjugates,
                            call.from_right ? transposed(uplo) : uplo, call.unit, b,
                            call.from_right ? Extent{n, m} : Extent{m, n}});
}

void call_blas(const Kernel& kernel, const RoutineCall& call, int rank) {
    const bool hermitian = is_hermitian(call.routine);
    const Factor a = call.a.value_or(call.output).whole(call.type);
    const Factor b = call.b.value_or(call.output).whole(call.type);
    const auto [m, n] = call.output.size();
    Product product{
        call.type, {m, n, depth_of(call)}, call.alpha, a, b, call.beta, call.output.whole(call.type).view()};
    if (call.routine == Routine::trmm || call.routine == Routine::trsm) return apply_triangle_alone(kernel, call, a, b);
    if (!is_rank_update(call.routine)) {
        if (call.from_right) std::swap(product.a, product.b);
        return call_symm(product, call.from_right ? matrix_b : matrix_a, call.uplo, hermitian);
    }
    if (hermitian) make_diagonal_real(call.type, Distributed::of(call.output), rank);
    if (call.b) {
        call_syr2k(product, call.uplo, hermitian);
    } else {
        product.b = a.transposed(hermitian);
        multiply_triangle(kernel, product, call.uplo, hermitian);
    }
    if (hermitian) make_diagonal_real(call.type, Distributed::of(call.output), rank);
}

}  // namespace

bool needs_no_message(const RoutineCall& call, int ranks) {
    if (!call.computes()) return true;
    if (call.routine == Routine::add) return as_sum(call).is_local();
    if (call.routine == Routine::gemmt || is_of_cholesky(call.routine)) return false;
    const auto [m, n] = call.output.size();
    const double terms = ranks == 1 ? 0 : as_real(m) * as_real(n) * as_real(depth_of(call));
    const Layout* a = call.a.value_or(call.output).layout;
    return find_lone_worker({a, call.b.value_or(call.output).layout, call.output.layout}, terms).has_value();
}

void require_blas_can_compute(const RoutineCall& call, int rank) {
    if (call.routine == Routine::add || !call.computes()) return;
    for (const Operand& matrix : {call.a.value_or(call.output), call.b.value_or(call.output), call.output}) {
        require_blas_can_address(*matrix.layout, matrix.ld, rank);
    }
}

void compute_alone(const Kernel& kernel, const RoutineCall& call, int rank) {
    if (!call.computes()) return only_scale(call, rank);
    if (call.routine == Routine::add) return add_in_place(as_sum(call), rank);
    if (call.output.layout->only_holder() == rank) call_blas(kernel, call, rank);
}

}  // namespace cosma
