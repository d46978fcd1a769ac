// The limit of a benchmark: each rank does its share of the work in one BLAS call, with no communication.
#pragma once

#include "cli/arrays.hpp"

namespace cosma::cli {

class Limit {
public:
    explicit Limit(const Workload& workload);  // collective

    void multiply();

private:
    Workload share_;
    std::array<Array, 3> arrays_;
    Array alpha_, beta_;
};

}  // namespace cosma::cli
