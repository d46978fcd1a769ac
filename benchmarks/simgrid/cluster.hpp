#pragma once

namespace simulation {

// What the program must know of the modelled cluster. clusters.py has the values, and gives SimGrid the network.
struct Cluster {
    int ranks_per_node = 1;
    int threads = 1;                     // of a rank
    double flops_per_second = 0;         // of a thread
    double memory_bytes_per_second = 0;  // that a thread reads or writes
    double port_bytes_per_second = 0;

    int node_of(int rank) const { return rank / ranks_per_node; }
};

}  // namespace simulation
