#include "algorithms/driver.hpp"

#include "plan/buffers.hpp"
#include "transport/copy.hpp"

namespace cosma {
namespace {

// On thousands of ranks a program has tables of some 100 kB, so only this many are held at once.
constexpr Index batch_size = 128;

// With a third of this for scratch, any step still has a plan.
constexpr Index least_limit_with_scratch = sufficient_memory * 3 / 2;

void cover(Needs& most, const Needs& step) {
    most.heap = std::max(most.heap, step.heap);
    most.window = std::max(most.window, step.window);
    most.shared = std::max(most.shared, step.shared);
}

const Buffers* buffers_of(const RoutineStep& step) {
    if (const auto* sum = std::get_if<SumStep>(&step)) return sum->program ? &sum->program->plan().buffers() : nullptr;
    const auto* product = std::get_if<ProductStep>(&step);
    return product != nullptr && product->program ? &product->program->plan().buffers : nullptr;
}

void drop_program(RoutineStep& step) {
    if (auto* sum = std::get_if<SumStep>(&step)) sum->program.reset();
    if (auto* product = std::get_if<ProductStep>(&step)) product->program.reset();
}

}  // namespace

// Nobody has said that the memory of an automatic limit is there. Like a multiply, which must gain much to take the
// last third, a routine keeps to the first two.
Driver::Driver(Engine& engine, Datatype type, double elements)
    : engine_(engine),
      type_(type),
      start_(MPI_Wtime()),
      ceiling_(engine.settings().constraints.limit_for(elements * element().bytes, ranks())),
      limit_(engine.settings().constraints.memory_limit == Constraints::automatic ? ceiling_ / 3 * 2 : ceiling_),
      constraints_(engine.settings().constraints) {}

// NOLINTNEXTLINE(misc-no-recursion): once at most
void Driver::multiply(Scalar alpha, const Distributed& a, const Distributed& b, Scalar beta, const Distributed& c,
                      Uplo wanted, bool gram) {
    if (c.empty()) return;
    if (c.layout.row_major()) {
        return multiply(alpha, b.transposed(), a.transposed(), beta, c.transposed(), transposed(wanted), gram);
    }
    Multiplication work{alpha, Input(a), Input(b), beta, c, wanted, gram};
    const Gemm call = work.call(type_);
    const bool suits_blas = call.multiplies() && !call.a.layout->row_major() && !call.b.layout->row_major();
    if (const std::optional<int> worker = suits_blas ? call.lone_worker() : std::nullopt) {
        return locally([work, type = type_, mine = *worker == rank()] {
            if (mine) multiply_alone(work.call(type));
        });
    }
    steps_.emplace_back(ProductStep{std::move(work), nullptr});
}

// Between equal layouts there is nothing to plan.
void Driver::add(Scalar alpha, const Distributed& a, Scalar beta, const Distributed& b, Uplo wanted, bool strict) {
    if (alpha != 0.0 && a.layout.fingerprint() == b.layout.fingerprint()) {
        return locally([=, type = type_, rank = rank()] {
            b.layout.for_each_piece(rank, [&](Piece piece) {
                copy_rectangle(type, b.layout.size(piece), a.local(piece, type), b.local(piece, type),
                               {alpha, beta, a.conjugated}, stairs_of(b.layout, piece, wanted, strict));
            });
        });
    }
    steps_.emplace_back(SumStep{{alpha, Input(a), beta, b, wanted, strict}, nullptr});
}

// With 16 MiB a rank, blocks are over 1,000 wide, and BLAS gains nothing from wider ones.
Index Driver::scratch_capacity() const {
    constexpr Index plenty = 16 << 20;
    if (limit_ < least_limit_with_scratch) throw memory_limit_error(limit_, least_limit_with_scratch);
    return std::min(limit_ / 3 - Buffers::alignment, plenty) / element().bytes;
}

Index Driver::largest_leaf_in_scratch() const {
    return static_cast<Index>(std::sqrt(as_real(scratch_capacity()) * 3 / 4));
}

Address Driver::scratch(Range elements) {
    // With room to align it.
    scratch_bytes_ = std::max(scratch_bytes_, elements.end * element().bytes + Buffers::alignment);
    return {scratch_, elements.begin * element().bytes};
}

void Driver::prepare() {
    constraints_.memory_limit = limit_ - scratch_bytes_;
    for (std::size_t i = 0; i < steps_.size(); ++i) {
        plan(steps_[i]);
        if (const Buffers* buffers = buffers_of(steps_[i])) {
            cover(most_sharing_, Needs::of(*buffers, true, limit_));
            cover(most_alone_, Needs::of(*buffers, false, limit_));
        }
        if (i >= batch_size) drop_program(steps_[i]);
    }
    // One step may need the most heap, and another the most shared memory.
    const Index together = most_sharing_.heap + most_sharing_.window + most_sharing_.shared;
    sharing_ = engine_.may_share(most_sharing_.shared) && together <= constraints_.memory_limit;
    ready(batch_from(0));
    engine_.reserve(needs());
}

Range Driver::batch_from(Index first) const {
    return {first, std::min(first + batch_size, static_cast<Index>(steps_.size()))};
}

void Driver::plan(RoutineStep& step) const {
    const auto plan_once = [&](auto* planned) {
        if (planned != nullptr && !planned->program)
            planned->program = engine_.plan_step(planned->work.call(type_), constraints_);
    };
    plan_once(std::get_if<SumStep>(&step));
    plan_once(std::get_if<ProductStep>(&step));
}

void Driver::ready(Range batch) {
    for (Index i = batch.begin; i < batch.end; ++i) {
        plan(steps_[i]);
        const auto* product = std::get_if<ProductStep>(&steps_[i]);
        if (product == nullptr || !product->program) continue;
        product->program->rehearse(sharing_ && product->program->plan().buffers.shared_panel_bytes() > 0);
    }
}

// The scratch follows the steps' buffers on the heap.
Needs Driver::needs() const {
    const Needs& most = sharing_ ? most_sharing_ : most_alone_;
    Needs needs{most.heap + scratch_bytes_, most.window, most.shared, ceiling_};
    // A larger window serves as well, and making one is slow.
    const Index window = constraints_.transport == Transport::one_sided ? engine_.window_bytes() : 0;
    if (window > needs.window && needs.heap + window + needs.shared <= ceiling_) needs.window = window;
    return needs;
}

Index Driver::run(const Outline& call) {
    engine_.occupy(needs(), [this] {
        sharing_ = false;
        ready(batch_from(0));
        return needs();
    });
    const Needs held = needs();
    totals_.workspace_bytes = held.heap + most_alone_.window + held.shared;
    if (scratch_bytes_ > 0) scratch_ = align_up(engine_.heap() + held.heap - scratch_bytes_, Buffers::alignment);

    for (Index i = 0; i < static_cast<Index>(steps_.size()); ++i) {
        if (i > 0 && i % batch_size == 0) all_or_none(engine_.comm(), [&] { ready(batch_from(i)); });
        if (!perform(steps_[i])) break;
        drop_program(steps_[i]);
    }
    engine_.report(call, totals_, start_);
    return failed_at_;
}

// Returns whether to go on.
bool Driver::perform(RoutineStep& step) {
    const auto let_engine_run = [&](const auto* planned) {
        if (planned == nullptr) return;
        engine_.perform(planned->work.call(type_), planned->program.get());
        if (planned->program) count(planned->program->statistics());
    };
    let_engine_run(std::get_if<SumStep>(&step));
    let_engine_run(std::get_if<ProductStep>(&step));
    if (const auto* local = std::get_if<LocalStep>(&step)) {
        if (const Index order = local->work(); order > 0) failed_at_ = order;
    }
    if (!std::holds_alternative<VerdictStep>(step)) return true;

    Index first = failed_at_ > 0 ? failed_at_ : max_elements;
    engine_.comm().all_reduce(&first, 1, MPI_MIN);
    failed_at_ = first < max_elements ? first : 0;
    return failed_at_ == 0;
}

void Driver::count(const Statistics& step) {
    totals_.ranks_used = std::max(totals_.ranks_used, step.ranks_used);
    totals_.rounds += step.rounds;
    totals_.bytes_sent += step.bytes_sent;
    totals_.bytes_received += step.bytes_received;
    totals_.network_bytes_sent += step.network_bytes_sent;
    totals_.network_bytes_received += step.network_bytes_received;
    totals_.flops += step.flops;
}

}  // namespace cosma
