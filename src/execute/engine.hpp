#pragma once

#include <functional>

#include "execute/agreement.hpp"
#include "execute/log.hpp"
#include "execute/multiply_once.hpp"
#include "execute/program_cache.hpp"
#include "execute/redistribute.hpp"
#include "execute/settings.hpp"
#include "transport/finalize.hpp"

namespace cosma {

// How a product is to run: in one round, or by a program. It has neither if it multiplies nothing.
struct Method {
    std::optional<OneRound> one_round;
    std::shared_ptr<Program> program;

    explicit operator bool() const { return one_round || program; }
    const Buffers& buffers() const { return one_round ? one_round->buffers : program->plan().buffers; }
    Index memory_limit() const { return one_round ? one_round->memory_limit : program->plan().memory_limit; }
};

// Everything that is kept for one communicator: its settings, its programs and its workspace.
//
// A call has two halves. prepare() is local: it plans and allocates, and may throw on one rank alone. run() is
// collective, and fails on all ranks before it moves data, unless MPI fails. Between the two, the ranks agree that all
// have prepared, or abort.
class Engine final : public Allocated, private ClosedAtFinalize {
public:
    // Collective, and fails on all ranks or on none. `prepare` is the caller's own local work, which may also throw.
    template <class Work>
    static std::unique_ptr<Engine> create(MPI_Comm parent, const Work& prepare) {
        Communicator comm(parent);
        std::unique_ptr<Engine> engine;
        Environment environment;
        Vector<Index> labels;
        all_or_none(comm, [&] {
            prepare();
            environment = Environment::read();
            engine.reset(new Engine());
            labels.resize(comm.size());
        });
        engine->start(std::move(comm), environment, labels);
        return engine;
    }

    Engine(const Engine&) = delete;
    Engine(Engine&&) = delete;
    Engine& operator=(const Engine&) = delete;
    Engine& operator=(Engine&&) = delete;
    ~Engine() override { close(); }  // collective, unless MPI has ended

    // Throws once MPI has ended, or has failed in an earlier call.
    void require_usable() const;

    // After an MPI error, messages may be left on their way. They may still reach the workspace, or match those of a
    // communicator that takes the place of this one. So a broken engine must not be destroyed while MPI runs.
    void mark_broken() { broken_ = true; }
    bool broken() const { return broken_; }

    const Communicator& comm() const { return comm_; }
    Settings& settings() { return settings_; }
    const Statistics& last_statistics() const { return last_; }

    const std::shared_ptr<const Machine>& machine() const { return machine_; }

    // Collective. Plans for this machine from now on. The ranks of each of its nodes must share a host.
    void assume(Machine machine);

    // Is it worth asking whether B is the transpose of A? The same on every rank.
    // Each rank's answer is Gemm::is_gram_on. It travels in the C API's ballot, or in a poll where there is no ballot.
    bool asks_whether_gram(const Gemm& call) const;

    // With `gram`, the method serves only if the ranks then agree that A is B.
    Method prepare(const Gemm& call, bool gram);
    void run(const Gemm& call, const Method& method) { run(call, method, MPI_Wtime()); }
    Statistics foresee(const Gemm& call, bool gram);  // local

    // Both halves, for a caller that aborts if any rank fails.
    void prepare_and_run(const Gemm& call);

    std::shared_ptr<Redistributor> prepare(const Transform& call);
    void run(const Transform& call, Redistributor* redistributor);

    // The same in finer parts, for a routine of several steps that reserves once for all of them. The steps' programs
    // have a cache of their own, so that they do not push out the caller's.
    Method plan_step(const Gemm& call, const Constraints& constraints);
    std::shared_ptr<Redistributor> plan_step(const Transform& call, const Constraints& constraints);
    bool may_share(Index bytes) const { return bytes > 0 && bytes < refused_shared_bytes_; }
    void reserve(const Needs& needs);  // local, before the ranks agree
    // Collective, after they have. If shared memory is refused, `do_without` is called, and returns the new needs.
    void occupy(const Needs& needs, const std::function<Needs()>& do_without);
    Index window_bytes() const { return workspace_.window_bytes(); }
    std::byte* heap() const { return workspace_.heap(); }
    Statistics perform(const Gemm& call, const Method& method);
    Statistics perform(const Transform& call, Redistributor* redistributor);
    void report(const Outline& call, const Statistics& totals, double start);  // collective if there is a log

    void release();  // collective

    // Local, between calls. Lets engines that take turns share one workspace.
    void take_heap(Engine& idle) { workspace_.take_heap(idle.workspace_); }
    void release_heap() { workspace_.release_heap(); }

private:
    Engine() : workspace_(comm_) {}

    void start(Communicator comm, Environment environment, Vector<Index>& labels);
    void close() noexcept override;

    Method plan(const Gemm& call, bool gram, const Constraints& constraints, ProgramCache& cache);
    std::shared_ptr<Program> find_program(const Gemm& call, bool gram, const Constraints& constraints,
                                          ProgramCache& cache);
    std::shared_ptr<Redistributor> plan(const Transform& call, const Constraints& constraints, ProgramCache& cache);
    bool shares_panels(const Plan& plan) const;
    Needs needs(const Buffers& buffers, Index limit) const;
    Needs needs(const Method& method) const { return needs(method.buffers(), method.memory_limit()); }
    Needs needs(const Redistributor& program) const {
        return needs(program.plan().buffers(), program.plan().memory_limit());
    }
    void run(const Gemm& call, const Method& method, std::optional<double> start);
    template <class Work>
    void execute(const Work& work);
    void record(const char* name, const Statistics& statistics, std::optional<double> start);
    LogEntry log_entry() const;

    Communicator comm_;
    Settings settings_;
    std::shared_ptr<const Machine> machine_;
    Workspace workspace_;
    Index refused_shared_bytes_ = max_elements;  // so much, or more, is not asked for again
    OneRoundRunner one_round_;
    CrewTables crew_tables_;
    ProgramCache cache_{64};
    ProgramCache step_cache_{512};
    Statistics last_;
    bool broken_ = false;
};

}  // namespace cosma
