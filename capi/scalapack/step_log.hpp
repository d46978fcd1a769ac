// The line that COSMA_LOG asks for, of a routine beside p?gemm that does not reach the engine.
#pragma once

#include "algorithms/routine.hpp"
#include "grid_state.hpp"
#include "request.hpp"

namespace cosma::scalapack {

class StepLog {
public:
    StepLog(const Request& request, const GridState& state, Extent size, std::optional<Index> k = std::nullopt)
        : call_{request.arguments.routine(), size, k}, state_(state), start_(state.start_of_call()) {}

    const Outline& outline() const { return call_; }

    // These do nothing unless there is a log or a summary.
    void nothing_moved() const;
    void handed_over(const char* reason = nullptr) const;  // by default, the settings

private:
    bool writes() const { return state_.settings().log && state_.rank() == 0; }

    Outline call_;
    const GridState& state_;
    double start_;
};

}  // namespace cosma::scalapack
