// The one line that COSMA_LOG asks for, of a call that may take the engine several steps.
#pragma once

#include "algorithms/driver.hpp"
#include "grid_state.hpp"
#include "request.hpp"

namespace cosma::scalapack {

class StepLog {
public:
    StepLog(const Request& request, const GridState& state, Extent size, std::optional<Index> k = std::nullopt)
        : routine_(request.arguments.routine()), state_(state), size_(size), k_(k), start_(MPI_Wtime()) {}

    // These do nothing unless there is a log or a summary.
    void nothing_moved() const;
    void handed_over() const;
    void done(const Engine& engine, const Driver& driver) const;  // collective

private:
    void count(Statistics statistics) const;
    void write(const Label& outcome) const;

    const char* routine_;
    const GridState& state_;
    Extent size_;
    std::optional<Index> k_;
    double start_;
};

}  // namespace cosma::scalapack
