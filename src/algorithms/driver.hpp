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

    // C = alpha T B + beta C, where T is a triangle that can stay with its owners.
    void multiply(Scalar alpha, const Half& t, Diagonal diagonal, const Distributed& b, Scalar beta,
                  const Distributed& c);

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

    bool has_scratch() const;               // if not, the next two throw
    Index scratch_capacity() const;         // in elements, of what is not taken
    Index largest_leaf_in_scratch() const;  // the order of a square that leaves a quarter for the columns beside it

    // Plans all steps, and reserves the workspace that serves them all.
    void prepare();

    // Returns, on all ranks, the order of the first minor at which a local step failed, or 0.
    Index run(const Outline& call);

private:
    friend class Scratch;

    void multiply(Multiplication work);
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
    Index scratch_taken_ = 0;  // in elements, while the steps are written
    Index scratch_bytes_ = 0;  // the most at any time
    Needs most_sharing_;       // the most that any step needs of each kind of memory, with shared panels ...
    Needs most_alone_;         // ... and without
    bool sharing_ = false;
    Index failed_at_ = 0;
    Statistics totals_;
};

// Memory for an algorithm's own matrices, within the memory limit, for the steps that are written while this lives.
// All ranks ask alike.
class Scratch {
public:
    Scratch(Driver& driver, Index elements);
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() { driver_.scratch_taken_ = first_; }

    // The elements that each rank must have room for, to hold its piece. The layout is not of tiles, nor a view.
    static Index elements_for(const Layout& layout);
    static bool has_room_for(const Driver& driver, const Layout& layout);
    Distributed matrix(const Layout& layout) const;

private:
    Driver& driver_;
    Index first_;
};

}  // namespace cosma
