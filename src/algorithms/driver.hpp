#pragma once

#include "algorithms/step.hpp"

namespace cosma {

// One call of a routine that takes several steps. An algorithm writes them down, and touches no data. All ranks write
// the same steps, which therefore depend on layouts and settings alone.
//
// Then come the engine's two halves: prepare() is local and may throw, the ranks agree, and run() is collective.
class Driver {
public:
    // The automatic memory limit follows from the number of elements in the call's matrices.
    Driver(Engine& engine, Datatype type, double elements);
    Driver(const Driver&) = delete;
    Driver& operator=(const Driver&) = delete;

    Datatype type() const { return type_; }
    Element element() const { return element_of(type_); }
    int rank() const { return engine_.comm().rank(); }
    int ranks() const { return engine_.comm().size(); }
    const Machine& machine() const { return *engine_.machine(); }

    // C = alpha A B + beta C. With `gram`, B is the transpose of A, conjugated or not.
    void multiply(Scalar alpha, const Distributed& a, const Distributed& b, Scalar beta, const Distributed& c,
                  Uplo wanted = Uplo::whole, bool gram = false);

    // B = alpha A + beta B
    void add(Scalar alpha, const Distributed& a, Scalar beta, const Distributed& b, Uplo wanted = Uplo::whole,
             bool strict = false);
    void copy(const Distributed& a, const Distributed& b, Uplo wanted = Uplo::whole, bool strict = false) {
        add(1, a, 0, b, wanted, strict);
    }

    // Work for each rank alone, which must capture by value. It may return the order of a minor at which it failed.
    template <class Work>
    void locally(Work work) {
        if constexpr (std::is_void_v<decltype(work())>) {
            locally([work = std::move(work)] { return work(), Index{0}; });
        } else {
            steps_.emplace_back(LocalStep{std::move(work)});
        }
    }
    void stop_if_failed() { steps_.emplace_back(VerdictStep{}); }

    // Memory for an algorithm's own matrices, within the memory limit. All steps share it, and all ranks ask alike.
    Index scratch_capacity() const;
    Index largest_leaf_in_scratch() const;  // the order of a square that leaves a quarter for the columns beside it
    Address scratch(Range elements);

    // Plans all steps, and reserves the workspace that serves them all.
    void prepare();

    // Returns, on all ranks, the order of the first minor at which a local step failed, or 0.
    Index run(const Outline& call);

private:
    Range batch_from(Index first) const;
    void plan(RoutineStep& step) const;
    void ready(Range batch);
    Needs needs() const;
    bool perform(RoutineStep& step);
    void count(const Statistics& step);

    Engine& engine_;
    Datatype type_;
    double start_;
    Index ceiling_;            // on the workspace, with what earlier calls have left of it
    Index limit_;              // on what this call takes
    Constraints constraints_;  // of the steps, which get what the scratch leaves
    Vector<RoutineStep> steps_;
    std::byte* scratch_ = nullptr;
    Index scratch_bytes_ = 0;
    Needs most_sharing_;  // the most that any step needs of each kind of memory, with shared panels ...
    Needs most_alone_;    // ... and without
    bool sharing_ = false;
    Index failed_at_ = 0;
    Statistics totals_;
};

}  // namespace cosma
