#pragma once

#include "plan/nodes.hpp"
#include "transport/communicator.hpp"

namespace cosma {

// What counts as a node: a whole host, a socket of one, or so many of its ranks.
struct NodeRule {
    static constexpr Index socket = 0;
    static constexpr Index host = max_elements;

    Index ranks = host;
};

// Collective, and allocates nothing. Fills in a label for each rank, which is the same for those that share a node.
void label_nodes(const Communicator& comm, NodeRule rule, Index* labels);

}  // namespace cosma
