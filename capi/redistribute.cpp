#include "collective.hpp"

namespace cosma {
namespace {

void check(const Transform& call, int rank) {
    const Extent a = call.a.size();
    const Extent b = call.b.size();
    if (a.rows != b.rows || a.cols != b.cols) {
        throw Error(Fault::argument,
                    "the shapes do not fit: op(A) is %" PRId64 " x %" PRId64 " (layout_a), B is %" PRId64 " x %" PRId64
                    " (layout_b)",
                    a.rows, a.cols, b.rows, b.cols);
    }
    check_storage(call.a, names_a, call.type, rank, call.moves());
    check_storage(call.b, names_b, call.type, rank, true);
    if (call.moves()) check_disjoint(call.b, names_b, call.a, names_a, call.type, rank);
}

cosma_status_t redistribute(const char* function, cosma_handle_t handle, Datatype type, const void* alpha,
                            const void* beta, const RawOperand& a, const RawOperand& b) {
    return guard(function, handle, [&] {
        Engine& engine = usable_engine(handle);
        const char* routine = routine_name(function);
        Transform call;
        std::shared_ptr<Redistributor> redistributor;
        Ballot ballot = open_ballot(routine, engine.settings());
        ballot.attempt([&] {
            call = {routine,
                    type,
                    checked_scalar(type, alpha, "alpha"),
                    checked_scalar(type, beta, "beta"),
                    checked_operand(*handle, type, a, "trans", names_a),
                    checked_operand(*handle, type, b, "", names_b)};
            check(call, engine.comm().rank());
            ballot.expect_same("trans", call.a.op, Ballot::Kind::character);
            expect_same_scalars(ballot, call.alpha, call.beta);
            expect_same_layout(ballot, names_a, *a.layout);
            expect_same_layout(ballot, names_b, *b.layout);
            redistributor = engine.prepare(call);
        });
        ballot.cast(engine.comm());
        engine.run(call, redistributor.get());
    });
}

}  // namespace
}  // namespace cosma

using cosma::Datatype;

cosma_status_t cosma_sredistribute(cosma_handle_t handle, char trans, float alpha, const float* a, int64_t lda,
                                   cosma_layout_t layout_a, float beta, float* b, int64_t ldb,
                                   cosma_layout_t layout_b) {
    return cosma::redistribute(__func__, handle, Datatype::float32, &alpha, &beta, {trans, a, lda, layout_a},
                               {'N', b, ldb, layout_b});
}

cosma_status_t cosma_dredistribute(cosma_handle_t handle, char trans, double alpha, const double* a, int64_t lda,
                                   cosma_layout_t layout_a, double beta, double* b, int64_t ldb,
                                   cosma_layout_t layout_b) {
    return cosma::redistribute(__func__, handle, Datatype::float64, &alpha, &beta, {trans, a, lda, layout_a},
                               {'N', b, ldb, layout_b});
}

cosma_status_t cosma_credistribute(cosma_handle_t handle, char trans, const void* alpha, const void* a, int64_t lda,
                                   cosma_layout_t layout_a, const void* beta, void* b, int64_t ldb,
                                   cosma_layout_t layout_b) {
    return cosma::redistribute(__func__, handle, Datatype::complex64, alpha, beta, {trans, a, lda, layout_a},
                               {'N', b, ldb, layout_b});
}

cosma_status_t cosma_zredistribute(cosma_handle_t handle, char trans, const void* alpha, const void* a, int64_t lda,
                                   cosma_layout_t layout_a, const void* beta, void* b, int64_t ldb,
                                   cosma_layout_t layout_b) {
    return cosma::redistribute(__func__, handle, Datatype::complex128, alpha, beta, {trans, a, lda, layout_a},
                               {'N', b, ldb, layout_b});
}
