// Counts what the ranks receive, at MPI's profiling interface, and charges them for it.
#pragma once

#include "cluster.hpp"
#include "plan/plan.hpp"

namespace simulation {

struct Received {
    cosma::Index bytes = 0;
    cosma::Index network_bytes = 0;
    cosma::Index messages = 0;
};

void count_traffic(const Cluster& modelled, int ranks);

// Prints null and ends the run, as soon as some port or core has more left to do than it can by this simulated time.
// So a baseline that cannot be the best one is not simulated to its end. The plan must share no memory.
void give_up_if_later(const cosma::Plan& plan, double time);

Received received_by(int rank);
cosma::Index most_messages_to_a_rank();
cosma::Index most_bytes_into_a_node();  // from other nodes

}  // namespace simulation
