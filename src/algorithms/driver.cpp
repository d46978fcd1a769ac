#include "algorithms/driver.hpp"

namespace cosma {
namespace {

// A view as the engine takes it: as it is stored, with an op.
class Input {
public:
    explicit Input(const Distributed& view)
        : view_(view),
          op_(view.conjugated ? 'C' : (view.layout.row_major() ? 'T' : 'N')),
          layout_(op_ == 'N' ? view.layout : view.layout.transposed()) {}

    Operand operand() const { return {&layout_, view_.data, view_.ld, op_}; }
    bool column_major() const { return !layout_.row_major(); }

private:
    const Distributed& view_;
    char op_;
    Layout layout_;
};

Operand output(const Distributed& view) { return {&view.layout, view.data, view.ld, 'N'}; }

// With 16 MiB a rank, blocks are over 1,000 wide, and BLAS gains nothing from wider ones.
Index scratch_limit(const Constraints& constraints) {
    constexpr Index plenty = 16 << 20;
    constexpr Index least = 256;  // so that an algorithm gets as far as the engine, which refuses such a limit
    return constraints.memory_limit < 0 ? plenty : std::clamp(constraints.memory_limit / 4, least, plenty);
}

}  // namespace

Driver::Driver(Engine& engine, Datatype type)
    : engine_(engine), settings_(engine.settings()), type_(type), scratch_limit_(scratch_limit(settings_.constraints)) {
    engine_.settings().log = engine_.settings().summary = false;  // the steps are not the user's calls
}

// NOLINTNEXTLINE(misc-no-recursion): once at most
void Driver::multiply(Scalar alpha, const Distributed& a, const Distributed& b, Scalar beta, const Distributed& c,
                      Uplo wanted, bool gram) {
    if (c.layout.row_major()) {
        return multiply(alpha, b.transposed(), a.transposed(), beta, c.transposed(), transposed(wanted), gram);
    }
    const Input left(a);
    const Input right(b);
    const Gemm call{"", type_, alpha, beta, left.operand(), right.operand(), output(c), wanted, gram};
    if (call.multiplies() && left.column_major() && right.column_major()) {
        if (const std::optional<int> worker = call.lone_worker()) {
            if (*worker == rank()) multiply_alone(call);
            return;
        }
    }
    engine_.run(call, engine_.prepare(call, false).get());
    count_step();
}

void Driver::add(Scalar alpha, const Distributed& a, Scalar beta, const Distributed& b, Uplo wanted, bool strict) {
    const Input source(a);
    const Transform call{"", type_, alpha, beta, source.operand(), output(b), wanted, strict};
    engine_.run(call, engine_.prepare(call).get());
    count_step();
}

std::byte* Driver::scratch(Index elements) {
    if (const Index limit = settings_.constraints.memory_limit; limit > scratch_limit_) {
        engine_.settings().constraints.memory_limit = limit - scratch_limit_;
    }
    if (const Index bytes = elements * element().bytes; bytes > scratch_bytes_) {
        scratch_.reset();
        scratch_.reset(static_cast<std::byte*>(allocate_bytes(bytes)));
        scratch_bytes_ = bytes;
    }
    return scratch_.get();
}

void Driver::count_step() {
    const Statistics& step = engine_.last_statistics();
    totals_.rounds += step.rounds;
    totals_.bytes_sent += step.bytes_sent;
    totals_.network_bytes_sent += step.network_bytes_sent;
    totals_.workspace_bytes = std::max(totals_.workspace_bytes, step.workspace_bytes + scratch_bytes_);
}

}  // namespace cosma
