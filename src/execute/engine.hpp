#pragma once

#include "execute/agreement.hpp"
#include "execute/log.hpp"
#include "execute/program_cache.hpp"
#include "execute/redistribute.hpp"
#include "execute/settings.hpp"
#include "transport/finalize.hpp"

namespace cosma {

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
        all_or_none(comm, [&] {
            prepare();
            environment = Environment::read();
            engine.reset(new Engine());
        });
        engine->start(std::move(comm), environment);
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

    // Null if the call multiplies nothing. Valid until the next plan() or prepare().
    Programs* plan(const Gemm& call);
    Programs* prepare(const Gemm& call);

    // `gram` says that the ranks agreed that A is B. They need to ask only if there is a triangular program.
    void run(const Gemm& call, Programs* programs, bool gram);

    std::optional<Redistributor> prepare(const Transform& call);
    void run(const Transform& call, std::optional<Redistributor>& redistributor);

    void release();  // collective

    // Local, between calls. Lets engines that take turns share one workspace.
    void take_heap(Engine& idle) { workspace_.take_heap(idle.workspace_); }
    void release_heap() { workspace_.release_heap(); }

private:
    Engine() : workspace_(comm_) {}

    void start(Communicator comm, Environment environment);
    void close() noexcept override;

    Index window_bytes(const Buffers& buffers) const;
    void reserve(Index bytes, const Buffers& buffers, Index limit);
    void replace_workspace(const Buffers& buffers);
    template <class Work>
    void execute(const Buffers& buffers, const Work& work);
    LogEntry log_entry() const;

    Communicator comm_;
    Settings settings_;
    Workspace workspace_;
    ProgramCache cache_;
    Statistics last_;
    bool broken_ = false;
};

}  // namespace cosma
