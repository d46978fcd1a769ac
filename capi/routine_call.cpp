#include "routine_call.hpp"

namespace cosma {
namespace {

// Is it the first of the two capitals?
bool is_first_of(const char* letters, char flag, const char* name) {
    for (const int which : {0, 1}) {
        if (flag == letters[which] || flag == letters[which] - 'A' + 'a') return which == 0;
    }
    refuse_flag(name, flag, Label("%c or %c", letters[0], letters[1]).text());
}

const OperandNames& names_of_output(const RawRoutineCall& raw) {
    if (!raw.a) return names_a;
    return raw.b || is_rank_update(raw.routine) ? names_c : names_b;
}

RoutineCall checked_arguments(const cosma_handle_s& handle, const RawRoutineCall& raw) {
    RoutineCall call;
    call.routine = raw.routine;
    call.type = raw.type;
    call.from_right = !is_first_of("LR", raw.flags.side, "side");
    call.uplo = is_first_of("LU", raw.flags.uplo, "uplo") ? Uplo::lower : Uplo::upper;
    call.unit = !is_first_of("NU", raw.flags.diag, "diag");
    if (raw.a && is_rank_update(raw.routine) && element_of(raw.type).complex) {
        is_first_of(is_hermitian(raw.routine) ? "NC" : "NT", raw.a->trans, "trans");
    }
    if (raw.alpha.type) call.alpha = checked_scalar(*raw.alpha.type, raw.alpha.address, "alpha");
    if (raw.beta.type) call.beta = checked_scalar(*raw.beta.type, raw.beta.address, "beta");
    const bool has_two_ops = raw.routine == Routine::gemmt;
    if (raw.a) call.a = checked_operand(handle, raw.type, *raw.a, has_two_ops ? "transa" : "trans", names_a);
    if (raw.b) call.b = checked_operand(handle, raw.type, *raw.b, has_two_ops ? "transb" : "trans", names_b);
    call.output = checked_operand(handle, raw.type, raw.output, "", names_of_output(raw));
    return call;
}

void require_size(const Operand& operand, const OperandNames& names, Extent wanted) {
    const Extent size = operand.size();
    if (size.rows == wanted.rows && size.cols == wanted.cols) return;
    throw Error(Fault::argument,
                "the shapes do not fit: %s%s is %" PRId64 " x %" PRId64 " (%s), but must be %" PRId64 " x %" PRId64,
                operand.op == 'N' ? "" : "the transpose of ", names.data, size.rows, size.cols, names.layout,
                wanted.rows, wanted.cols);
}

void check_shapes(const RoutineCall& call, const OperandNames& output_names) {
    const auto [m, n] = call.output.size();
    const std::optional<Index> k = call.outline().k;
    if (k || !call.a) require_size(call.output, output_names, {m, m});
    if (!call.a) return;

    const Index order = call.from_right ? n : m;
    const Extent of_a = k ? Extent{m, *k} : (call.routine == Routine::add ? Extent{m, n} : Extent{order, order});
    require_size(*call.a, names_a, of_a);
    if (!call.b) return;
    require_size(*call.b, names_b, call.routine == Routine::gemmt ? Extent{of_a.cols, n} : (k ? of_a : Extent{m, n}));
}

void check_data(const RoutineCall& call, const OperandNames& output_names, int rank) {
    check_storage(call.output, output_names, call.type, rank, true);
    for (const auto& [input, names] : {std::pair(call.a, names_a), std::pair(call.b, names_b)}) {
        if (!input) continue;
        check_storage(*input, names, call.type, rank, call.computes());
        if (call.computes()) check_disjoint(call.output, output_names, *input, names, call.type, rank);
    }
}

void expect_same_call(Ballot& ballot, const RoutineCall& call, const RawRoutineCall& raw) {
    const auto expect_flag = [&](const char* name, char flag) {
        ballot.expect_same(name, flag, Ballot::Kind::character);
    };
    expect_flag("side", call.from_right ? 'R' : 'L');
    expect_flag("uplo", call.uplo == Uplo::lower ? 'L' : 'U');
    expect_flag("diag", call.unit ? 'U' : 'N');
    if (call.a) expect_flag(call.routine == Routine::gemmt ? "transa" : "trans", call.a->op);
    if (call.b) expect_flag("transb", call.b->op);
    expect_same_scalars(ballot, call.alpha, call.beta);
    if (raw.a) expect_same_layout(ballot, names_a, *raw.a->layout);
    if (raw.b) expect_same_layout(ballot, names_b, *raw.b->layout);
    expect_same_layout(ballot, names_of_output(raw), *raw.output.layout);
}

Error failure_at(Routine routine, Index order) {
    if (routine == Routine::potrf) {
        return {Fault::not_positive_definite, "the leading minor of order %" PRId64 " is not positive definite", order};
    }
    return {Fault::singular, "the leading minor of order %" PRId64 " is singular: its last diagonal element is 0",
            order};
}

}  // namespace

cosma_status_t call_routine(const char* function, cosma_handle_t handle, const RawRoutineCall& raw) {
    if (raw.info != nullptr) *raw.info = 0;
    return guard(function, handle, [&] {
        Engine& engine = usable_engine(handle);
        RoutineCall call;
        std::optional<Driver> driver;
        Ballot ballot = open_ballot(routine_name(function), engine.settings());
        ballot.attempt([&] {
            call = checked_arguments(*handle, raw);
            call.name = routine_name(function);
            check_shapes(call, names_of_output(raw));
            check_data(call, names_of_output(raw), engine.comm().rank());
            expect_same_call(ballot, call, raw);
            write_steps(driver.emplace(engine, call.type, call.elements()), call);
            driver->prepare();
        });
        ballot.cast(engine.comm());
        const Index failed_at = driver->run(call.outline());  // NOLINT(*-unchecked-optional-access): the ballot passed
        if (failed_at == 0) return;
        if (raw.info != nullptr) *raw.info = failed_at;
        throw failure_at(call.routine, failed_at);
    });
}

}  // namespace cosma
