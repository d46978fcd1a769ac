#pragma once

#include <string>
#include <vector>

#include "algorithms/routine.hpp"
#include "cluster.hpp"

namespace simulation {

struct Request {
    std::optional<cosma::Routine> routine;  // or else gemm
    cosma::Sizes sizes{};
    cosma::Index block = 0;  // of a block-cyclic layout; 0 for the native one
    cosma::Constraints constraints;
    bool real_data = false;
    double give_up_seconds = 0;  // 0 for never
    int ticks = 1;               // of the simulated clock, in the flops of one round
    Cluster cluster;
};

// From words such as m=4096. All must be given, as simulator.py does.
Request parse_request(const std::vector<std::string>& words);

}  // namespace simulation
