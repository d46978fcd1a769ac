#include "collective.hpp"
#include "keys.hpp"

namespace cosma {
namespace {

using RawOperands = std::array<RawOperand, 3>;

Gemm checked_shapes(const cosma_handle_s& handle, Datatype type, const RawOperands& raw) {
    Gemm call;
    call.type = type;
    call.alpha = 1;
    call.a = checked_operand(handle, type, raw[matrix_a], "transa", names_a);
    call.b = checked_operand(handle, type, raw[matrix_b], "transb", names_b);
    call.c = checked_operand(handle, type, raw[matrix_c], "", names_c);
    const Extent a = call.a.size();
    const Extent b = call.b.size();
    const Extent c = call.c.size();
    if (a.rows != c.rows || a.cols != b.rows || b.cols != c.cols) {
        throw Error(Fault::argument,
                    "the shapes do not fit: op(A) is %" PRId64 " x %" PRId64 " (layout_a), op(B) is %" PRId64
                    " x %" PRId64 " (layout_b), C is %" PRId64 " x %" PRId64 " (layout_c)",
                    a.rows, a.cols, b.rows, b.cols, c.rows, c.cols);
    }
    check_sizes(call.sizes());
    return call;
}

void check_data(const Gemm& call, int rank) {
    const bool multiplies = call.multiplies();
    check_storage(call.a, names_a, call.type, rank, multiplies);
    check_storage(call.b, names_b, call.type, rank, multiplies);
    check_storage(call.c, names_c, call.type, rank, true);
    if (!multiplies) return;
    check_disjoint(call.c, names_c, call.a, names_a, call.type, rank);
    check_disjoint(call.c, names_c, call.b, names_b, call.type, rank);
}

void expect_same_call(Ballot& ballot, const Gemm& call, const RawOperands& raw) {
    ballot.expect_same("transa", call.a.op, Ballot::Kind::character);
    ballot.expect_same("transb", call.b.op, Ballot::Kind::character);
    expect_same_scalars(ballot, call.alpha, call.beta);
    expect_same_layout(ballot, names_a, *raw[matrix_a].layout);
    expect_same_layout(ballot, names_b, *raw[matrix_b].layout);
    expect_same_layout(ballot, names_c, *raw[matrix_c].layout);
}

cosma_status_t gemm(const char* function, cosma_handle_t handle, Datatype type, const void* alpha, const void* beta,
                    const RawOperands& operands) {
    return guard(function, handle, [&] {
        Engine& engine = usable_engine(handle);
        const int rank = engine.comm().rank();
        const char* routine = routine_name(function);
        Gemm call;
        Method general;
        Method gram;
        Ballot ballot = open_ballot(routine, engine.settings());
        ballot.attempt([&] {
            call = checked_shapes(*handle, type, operands);
            call.name = routine;
            call.alpha = checked_scalar(type, alpha, "alpha");
            call.beta = checked_scalar(type, beta, "beta");
            check_data(call, rank);
            expect_same_call(ballot, call, operands);
            general = engine.prepare(call, false);
            if (call.is_gram_on(rank) && engine.asks_whether_gram(call)) gram = engine.prepare(call, true);
            if (!gram) ballot.object();
        });
        engine.run(call, ballot.cast(engine.comm()) ? gram : general);
    });
}

}  // namespace
}  // namespace cosma

using cosma::Datatype;

cosma_status_t cosma_sgemm(cosma_handle_t handle, char transa, char transb, float alpha, const float* a, int64_t lda,
                           cosma_layout_t layout_a, const float* b, int64_t ldb, cosma_layout_t layout_b, float beta,
                           float* c, int64_t ldc, cosma_layout_t layout_c) {
    return cosma::gemm(__func__, handle, Datatype::float32, &alpha, &beta,
                       {{{transa, a, lda, layout_a}, {transb, b, ldb, layout_b}, {'N', c, ldc, layout_c}}});
}

cosma_status_t cosma_dgemm(cosma_handle_t handle, char transa, char transb, double alpha, const double* a, int64_t lda,
                           cosma_layout_t layout_a, const double* b, int64_t ldb, cosma_layout_t layout_b, double beta,
                           double* c, int64_t ldc, cosma_layout_t layout_c) {
    return cosma::gemm(__func__, handle, Datatype::float64, &alpha, &beta,
                       {{{transa, a, lda, layout_a}, {transb, b, ldb, layout_b}, {'N', c, ldc, layout_c}}});
}

cosma_status_t cosma_cgemm(cosma_handle_t handle, char transa, char transb, const void* alpha, const void* a,
                           int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb, cosma_layout_t layout_b,
                           const void* beta, void* c, int64_t ldc, cosma_layout_t layout_c) {
    return cosma::gemm(__func__, handle, Datatype::complex64, alpha, beta,
                       {{{transa, a, lda, layout_a}, {transb, b, ldb, layout_b}, {'N', c, ldc, layout_c}}});
}

cosma_status_t cosma_zgemm(cosma_handle_t handle, char transa, char transb, const void* alpha, const void* a,
                           int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb, cosma_layout_t layout_b,
                           const void* beta, void* c, int64_t ldc, cosma_layout_t layout_c) {
    return cosma::gemm(__func__, handle, Datatype::complex128, alpha, beta,
                       {{{transa, a, lda, layout_a}, {transb, b, ldb, layout_b}, {'N', c, ldc, layout_c}}});
}

cosma_status_t cosma_query_gemm(cosma_handle_t handle, cosma_datatype_t datatype, char transa, char transb,
                                cosma_layout_t layout_a, cosma_layout_t layout_b, cosma_layout_t layout_c, int a_is_b,
                                cosma_statistic_t statistic, int64_t* value) {
    return cosma::guard(__func__, handle, [&] {
        cosma::Engine& engine = *cosma::required(handle, "handle").engine;
        const cosma::Gemm call = cosma::checked_shapes(
            *handle, cosma::checked_datatype(cosma::raw(datatype)),
            {{{transa, nullptr, 1, layout_a}, {transb, nullptr, 1, layout_b}, {'N', nullptr, 1, layout_c}}});
        // Both are kept, as a call would need them.
        cosma::Statistics statistics = engine.foresee(call, false);
        if (a_is_b != 0 && engine.asks_whether_gram(call)) statistics = engine.foresee(call, true);
        cosma::required(value, "value") = cosma::read_statistic(statistics, cosma::raw(statistic));
    });
}
