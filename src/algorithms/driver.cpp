#include "algorithms/driver.hpp"

#include "plan/buffers.hpp"

namespace cosma {
namespace {

// On thousands of ranks a program has tables of some 100 kB. So those of a batch of steps are held, and later ones only
// while they take little. Any others are made again when their batch comes.
constexpr Index batch_size = 128;
constexpr std::size_t most_bytes_held_early = 8 << 20;

// This leaves some scratch beside what any step has a plan within.
constexpr Index least_limit_with_scratch = sufficient_memory * 3 / 2;

void cover(Needs& most, const Needs& step) {
    most.heap = std::max(most.heap, step.heap);
    most.window = std::max(most.window, step.window);
    most.shared = std::max(most.shared, step.shared);
}

const Buffers* buffers_of(const RoutineStep& step) {
    if (const auto* sum = std::get_if<SumStep>(&step)) return sum->program ? &sum->program->plan().buffers() : nullptr;
    const auto* product = std::get_if<ProductStep>(&step);
    return product != nullptr && product->method ? &product->method.buffers() : nullptr;
}

std::size_t bytes_of_program(const RoutineStep& step) {
    if (const auto* sum = std::get_if<SumStep>(&step)) return sum->program ? sum->program->bytes() : 0;
    const auto* product = std::get_if<ProductStep>(&step);
    return product != nullptr && product->method.program ? product->method.program->bytes() : 0;
}

void drop_program(RoutineStep& step) {
    if (auto* sum = std::get_if<SumStep>(&step)) sum->program.reset();
    if (auto* product = std::get_if<ProductStep>(&step)) product->method.program.reset();
}

}  // namespace

Driver::Driver(Engine& engine, Datatype type, double elements)
    : engine_(engine),
      type_(type),
      start_(MPI_Wtime()),
      ceiling_(engine.settings().constraints.limit_for(elements * element().bytes, ranks())),
      limit_(engine.settings().constraints.usual_share_of(ceiling_)),
      constraints_(engine.settings().constraints) {
    constexpr std::size_t usual_steps = 4;
    steps_.reserve(usual_steps);
    constraints_.seldom_repeated = true;
}

void Driver::multiply(Scalar alpha, const Distributed& a, const Distributed& b, Scalar beta, const Distributed& c,
                      Uplo wanted, bool gram) {
    if (!c.empty()) multiply(Multiplication::of(alpha, a, b, beta, c, wanted, gram, {}));
}

void Driver::multiply(Scalar alpha, const Half& t, Diagonal diagonal, const Distributed& b, Scalar beta,
                      const Distributed& c) {
    multiply(Multiplication::of(alpha, t.matrix, b, beta, c, Uplo::whole, false, {t.uplo, diagonal}));
}

void Driver::multiply(Multiplication work) {
    const Gemm call = work.call(type_);
    const std::optional<int> worker = call.multiplies() ? call.lone_worker() : std::nullopt;
    if (!worker) {
        steps_.emplace_back(ProductStep{std::move(work), {}});
        return;
    }
    locally([work = std::move(work), type = type_, &kernel = machine().kernel(), mine = *worker == rank()] {
        if (mine) multiply_alone(kernel, work.call(type));
    });
}

void Driver::add(Scalar alpha, const Distributed& a, Scalar beta, const Distributed& b, Uplo wanted, bool strict) {
    Addition work{alpha, Input(a), beta, b, wanted, strict};
    if (alpha == 0.0 || !a.layout.lies_like(b.layout)) {
        steps_.emplace_back(SumStep{std::move(work), nullptr});
        return;
    }
    locally([work = std::move(work), type = type_, rank = rank()] { add_in_place(work.call(type), rank); });
}

bool Driver::has_scratch() const { return limit_ >= least_limit_with_scratch; }

Index Driver::scratch_capacity() const {
    if (!has_scratch()) throw memory_limit_error(limit_, least_limit_with_scratch);
    const Index for_steps = std::max(limit_ / 2, sufficient_memory);
    return (limit_ - for_steps - Buffers::alignment) / element().bytes - scratch_taken_;
}

// With 16 MiB a rank, leaves are over 1,000 wide, and BLAS gains nothing from wider ones.
Index Driver::largest_leaf_in_scratch() const {
    constexpr Index plenty = 16 << 20;
    return static_cast<Index>(std::sqrt(as_real(std::min(scratch_capacity(), plenty / element().bytes)) * 3 / 4));
}

Scratch::Scratch(Driver& driver, Index elements) : driver_(driver), first_(driver.scratch_taken_) {
    driver.scratch_taken_ += elements;
    // With room to align it.
    const Index bytes = driver.scratch_taken_ * driver.element().bytes + Buffers::alignment;
    driver.scratch_bytes_ = std::max(driver.scratch_bytes_, bytes);
}

bool Scratch::has_room_for(const Driver& driver, const Layout& layout) {
    return elements_for(layout) <= driver.scratch_capacity();
}

Index Scratch::elements_for(const Layout& layout) {
    const Extent most = layout.longest_piece();
    return most.rows * most.cols;
}

Distributed Scratch::matrix(const Layout& layout) const {
    const Extent most = layout.longest_piece();
    return {layout, {driver_.scratch_, first_ * driver_.element().bytes}, layout.row_major() ? most.cols : most.rows};
}

void Driver::prepare() {
    constraints_.memory_limit = limit_ - scratch_bytes_;
    std::size_t held_early = 0;
    for (std::size_t i = 0; i < steps_.size(); ++i) {
        plan(steps_[i]);
        if (const Buffers* buffers = buffers_of(steps_[i])) {
            cover(most_sharing_, Needs::of(*buffers, true, limit_));
            cover(most_alone_, Needs::of(*buffers, false, limit_));
        }
        if (i >= batch_size) held_early += bytes_of_program(steps_[i]);
        if (held_early > most_bytes_held_early) drop_program(steps_[i]);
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
    if (auto* sum = std::get_if<SumStep>(&step); sum != nullptr && !sum->program)
        sum->program = engine_.plan_step(sum->work.call(type_), constraints_);
    if (auto* product = std::get_if<ProductStep>(&step); product != nullptr && !product->method)
        product->method = engine_.plan_step(product->work.call(type_), constraints_);
}

void Driver::ready(Range batch) {
    for (Index i = batch.begin; i < batch.end; ++i) {
        plan(steps_[i]);
        const auto* product = std::get_if<ProductStep>(&steps_[i]);
        if (product == nullptr || !product->method.program) continue;
        product->method.program->rehearse(sharing_ && product->method.buffers().shared_panel_bytes() > 0);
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
    if (const auto* sum = std::get_if<SumStep>(&step))
        count(engine_.perform(sum->work.call(type_), sum->program.get()));
    if (const auto* product = std::get_if<ProductStep>(&step))
        count(engine_.perform(product->work.call(type_), product->method));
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
