#pragma once

#include "algorithms/distributed.hpp"
#include "execute/engine.hpp"

namespace cosma {

// One call of a routine that takes the engine several steps. All ranks take the same steps, which therefore depend on
// layouts and settings alone. A step may fail on one rank only, and its caller must then abort.
class Driver {
public:
    Driver(Engine& engine, Datatype type);
    Driver(const Driver&) = delete;
    Driver& operator=(const Driver&) = delete;
    ~Driver() { engine_.settings() = settings_; }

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

    // Memory for an algorithm's own matrices, taken from the engine's limit. Its contents last until it is asked for
    // again. All ranks must ask together, for `scratch_capacity` elements at most.
    Index scratch_capacity() const { return scratch_limit_ / element().bytes; }
    std::byte* scratch(Index elements);

    // This rank's bytes and rounds, summed over the steps so far, and the most workspace that one took.
    const Statistics& totals() const { return totals_; }

private:
    struct Free {
        void operator()(std::byte* memory) const { ::operator delete(memory); }
    };

    void count_step();

    Engine& engine_;
    Settings settings_;  // as the engine had them
    Datatype type_;
    Index scratch_limit_;
    std::unique_ptr<std::byte, Free> scratch_;
    Index scratch_bytes_ = 0;
    Statistics totals_;
};

}  // namespace cosma
