// The nodes of the job, and measurements of the network between them. Every call is collective.
#pragma once

#include <cstddef>
#include <vector>

namespace cosma::cli {

struct Nodes {
    std::vector<std::vector<int>> ranks;  // of each node, in MPI_COMM_WORLD
    size_t mine = 0;                      // this rank is ranks[mine][place]
    size_t place = 0;
};

// Ranks that can share memory are one node.
Nodes find_nodes();

// These need two nodes or more.
double port_bytes_per_second(const Nodes& nodes);  // into a node, while it sends as much
double seconds_per_small_message(const Nodes& nodes);

}  // namespace cosma::cli
