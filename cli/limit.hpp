// The limit of a benchmark: each rank does its share of the work in one BLAS call, with no communication.
// For a routine that only moves data, it copies its share once.
#pragma once

#include "cli/arrays.hpp"

namespace cosma::cli {

class Limit {
public:
    explicit Limit(const Workload& workload);  // collective

    void run();

private:
    Workload share_;
    std::array<Array, 3> arrays_;
    Array alpha_, beta_;
};

}  // namespace cosma::cli
