#include "execute/engine.hpp"

#include <utility>

#include "execute/summary.hpp"
#include "plan/planner.hpp"

namespace cosma {
namespace {

LocalMatrix local_matrix(const Operand& operand) { return {operand.bytes(), operand.ld}; }

enum Kind { general_kind, gram_kind, redistribution_kind };

Index key(Index call, const Constraints& constraints, Kind kind) {
    return Fingerprint{call, constraints.fingerprint(), kind}.value();
}

}  // namespace

void Engine::start(Communicator comm, Environment environment, Vector<Index>& labels) {
    comm_ = std::move(comm);
    comm_.all_reduce(environment.entries().data(), static_cast<int>(environment.entries().size()), MPI_MIN);
    settings_ = environment.settings();
    label_nodes(comm_, settings_.node_rule, labels.data());
    all_or_none(comm_, [&] {
        machine_ = share<Machine>(Nodes(labels), settings_.threads, settings_.prices, settings_.kernel);
    });
    workspace_.seat(machine_->nodes());
    enlist(comm_);
}

void Engine::assume(Machine machine) {
    release();
    machine_ = share<Machine>(std::move(machine));
    workspace_.seat(machine_->nodes());
}

void Engine::close() noexcept {
    try {
        // Messages may still reach a broken engine's heap. But the other ranks wait for it to free its window.
        if (mpi_is_running()) broken_ ? workspace_.resize_window(0) : release();
    } catch (const Error&) {
        broken_ = true;
    }
    comm_.close();
}

void Engine::require_usable() const {
    if (comm_.get() == MPI_COMM_NULL) throw Error(Fault::mpi_not_running, "called after MPI_Finalize");
    if (broken_) throw Error(Fault::mpi, "MPI failed in an earlier call, so this handle can only be destroyed");
}

void Engine::release() {
    cache_.clear();
    step_cache_.clear();
    one_round_ = {};
    crew_tables_ = {};
    workspace_.release_shared();
    workspace_.release_heap();
    workspace_.resize_window(0);
    refused_shared_bytes_ = max_elements;
}

bool Engine::shares_panels(const Plan& plan) const {
    return plan.buffers.shared_panel_bytes() > 0 && may_share(plan.buffers.shared_bytes());
}

Needs Engine::needs(const Buffers& buffers, Index limit) const {
    return Needs::of(buffers, may_share(buffers.shared_bytes()), limit);
}

// A window or shared memory can be made only once the ranks have agreed. The heap waits for them, since it may not fit
// beside the old ones.
void Engine::reserve(const Needs& needs) {
    if (workspace_.suits(needs)) workspace_.reserve_heap(needs);
}

void Engine::occupy(const Needs& needs, const std::function<Needs()>& do_without) {
    if (workspace_.suits(needs)) return;
    const bool new_window = needs.window != workspace_.window_bytes();
    workspace_.release_heap();
    if (new_window) workspace_.resize_window(0);
    const bool refused = !workspace_.share(needs, machine_->nodes());
    if (refused) refused_shared_bytes_ = needs.shared;
    all_or_none(comm_, [&] {
        workspace_.reserve_heap(refused ? do_without() : needs);
        // MPI may hang if it runs out of memory on one rank, so see first whether the room is there.
        if (new_window && needs.window > 0) ::operator delete(allocate_bytes(needs.window));
    });
    if (!new_window || needs.window == 0) return;
    try {
        all_or_none(comm_, [&] { workspace_.resize_window(needs.window); });
    } catch (const Error&) {
        workspace_.forget_window();
        throw;
    }
}

bool Engine::asks_whether_gram(const Gemm& call) const {
    return call.multiplies() && call.may_be_gram() &&
           gram_would_pay(call.sizes(), element_of(call.type), *machine_, settings_.constraints);
}

Method Engine::plan_step(const Gemm& call, const Constraints& constraints) {
    return plan(call, false, constraints, step_cache_);
}

Method Engine::plan(const Gemm& call, bool gram, const Constraints& constraints, ProgramCache& cache) {
    if (!call.multiplies()) return {};
    Method method{gram ? std::nullopt : plan_one_round(call.sketch(*machine_), constraints), nullptr};
    if (method.one_round) {
        one_round_.reserve();
    } else {
        method.program = find_program(call, gram, constraints, cache);
    }
    return method;
}

std::shared_ptr<Program> Engine::find_program(const Gemm& call, bool gram, const Constraints& constraints,
                                              ProgramCache& cache) {
    const auto make = [&] {
        const Problem problem = call.problem(machine_);
        check_sizes(problem.sizes());
        auto made = share<Program>(gram ? make_gram_plan(problem, constraints) : make_plan(problem, constraints),
                                   comm_.rank(), crew_tables_);
        made->rehearse(shares_panels(made->plan()));
        return made;
    };
    return cache.find_or_make<Program>(key(call.fingerprint(), constraints, gram ? gram_kind : general_kind), make);
}

Method Engine::prepare(const Gemm& call, bool gram) {
    Method method = plan(call, gram, settings_.constraints, cache_);
    if (method.program) method.program->rehearse(shares_panels(method.program->plan()));
    if (method) reserve(needs(method));
    return method;
}

// A product of one round has the same figures as the program for its Plan.
Statistics Engine::foresee(const Gemm& call, bool gram) {
    Statistics statistics;
    if (call.multiplies()) {
        const std::shared_ptr<Program> program = find_program(call, gram, settings_.constraints, cache_);
        program->rehearse(shares_panels(program->plan()));
        statistics = program->statistics();
    }
    statistics.nodes = machine_->nodes().count();
    return statistics;
}

std::shared_ptr<Redistributor> Engine::plan(const Transform& call, const Constraints& constraints,
                                            ProgramCache& cache) {
    if (!call.moves()) return nullptr;
    return cache.find_or_make<Redistributor>(key(call.fingerprint(), constraints, redistribution_kind), [&] {
        Move move{call.a.layout_after_op(), *call.b.layout,   element_of(call.type), machine_,
                  call.a.op == 'C',         call.beta == 0.0, call.wanted,           call.strict};
        return share<Redistributor>(Redistribution(std::move(move), constraints), comm_.rank());
    });
}

std::shared_ptr<Redistributor> Engine::plan_step(const Transform& call, const Constraints& constraints) {
    return plan(call, constraints, step_cache_);
}

std::shared_ptr<Redistributor> Engine::prepare(const Transform& call) {
    std::shared_ptr<Redistributor> redistributor = plan(call, settings_.constraints, cache_);
    if (redistributor) reserve(needs(*redistributor));
    return redistributor;
}

template <class Work>
void Engine::execute(const Work& work) {
    try {
        work();
    } catch (...) {
        broken_ = true;
        workspace_.abandon();
        throw;
    }
}

// A rank that sees two matrices knows the answer, and goes ahead while its vote travels. It must still vote, since
// another may have been passed the same array twice. A rank that holds none of A has to wait, and so then all do.
void Engine::prepare_and_run(const Gemm& call) {
    const auto multiply = [&](bool gram) {
        const Method method = prepare(call, gram);
        // Such a caller reads no statistics, and a tiny call notices the clock.
        run(call, method, settings_.log || settings_.summary ? std::optional(MPI_Wtime()) : std::nullopt);
    };
    if (!asks_whether_gram(call)) return multiply(false);
    const bool here = call.is_gram_on(comm_.rank());
    Poll poll(comm_, here);
    const bool gram = (here || !call.a.layout->on_every_rank()) && poll.unanimous();
    multiply(gram);
    poll.unanimous();
}

Statistics Engine::perform(const Gemm& call, const Method& method) {
    Statistics statistics;
    if (!method) {
        scale_share(call.type, call.beta, call.c, comm_.rank(), call.wanted);
        return statistics;
    }
    const auto [a, b, c] = call.in_problem_order();
    const std::array local{local_matrix(*a), local_matrix(*b), local_matrix(*c)};
    const Cargo cargo{call.type, call.alpha, call.beta, method.buffers().chunk_bytes, machine_->threads()};
    execute([&] {
        if (method.one_round) {
            statistics =
                one_round_.run(call.sketch(*machine_), *method.one_round, comm_.rank(), local, cargo, workspace_);
        } else {
            multiply(*method.program, local, cargo, workspace_);
            statistics = method.program->statistics();
        }
    });
    return statistics;
}

Statistics Engine::perform(const Transform& call, Redistributor* redistributor) {
    if (redistributor == nullptr) {
        scale_share(call.type, call.beta, call.b, comm_.rank(), call.wanted, call.strict);
        return {};
    }
    const Cargo cargo{call.type, call.alpha, call.beta, redistributor->plan().buffers().chunk_bytes,
                      machine_->threads()};
    execute([&] { redistributor->run(local_matrix(call.a), local_matrix(call.b), cargo, workspace_); });
    return redistributor->statistics();
}

void Engine::run(const Gemm& call, const Method& method, std::optional<double> start) {
    Program* const program = method.program.get();
    if (method) {
        // Where shared memory is refused, the program keeps its plan, and its panels go to the heap.
        occupy(needs(method), [this, &method] {
            if (method.program) method.program->rehearse(false);
            return needs(method);
        });
    }
    record(call.name, perform(call, method), start);
    if (!settings_.log) return;

    LogEntry entry = log_entry();
    if (comm_.rank() != 0) return;
    if (program != nullptr) {
        entry.plan = &program->plan();
        if (!program->better_limit) program->better_limit = find_better_limit(*entry.plan, settings_.constraints);
        entry.better_limit = *program->better_limit;
        entry.sharing = program->sharing();
    }
    write_log(call, entry);
}

void Engine::run(const Transform& call, Redistributor* redistributor) {
    const double start = MPI_Wtime();
    if (redistributor != nullptr)
        occupy(needs(*redistributor), [this, redistributor] { return needs(*redistributor); });
    record(call.name, perform(call, redistributor), start);
    if (!settings_.log) return;

    const LogEntry entry = log_entry();
    if (comm_.rank() == 0) write_log(call, entry);
}

void Engine::report(const Outline& call, const Statistics& totals, double start) {
    record(call.name, totals, start);
    if (!settings_.log) return;

    const LogEntry entry = log_entry();
    if (comm_.rank() == 0) write_log(call, entry);
}

void Engine::record(const char* name, const Statistics& statistics, std::optional<double> start) {
    last_ = statistics;
    last_.nodes = machine_->nodes().count();
    if (start) last_.seconds = MPI_Wtime() - *start;
    if (settings_.summary) add_to_summary(name, last_);
}

LogEntry Engine::log_entry() const {
    LogEntry entry{last_, comm_.size(), settings_.constraints.transport};
    std::array bytes{last_.bytes_sent, last_.network_bytes_sent};
    comm_.all_reduce(bytes.data(), bytes.size(), MPI_SUM);
    entry.statistics.bytes_sent = bytes[0];
    entry.statistics.network_bytes_sent = bytes[1];
    return entry;
}

}  // namespace cosma
