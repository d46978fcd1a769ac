// Exact counts of the words that a plan moves, without deriving its messages.
#pragma once

#include "plan/plan.hpp"

namespace cosma {

struct Traffic {
    Vector<Index> of_rank;  // received from other ranks
    Vector<Index> of_node;  // received from other nodes

    Index most_for_a_rank() const { return *std::max_element(of_rank.begin(), of_rank.end()); }
    Index most_for_a_node() const { return *std::max_element(of_node.begin(), of_node.end()); }
};

// Takes time in proportion to the ranks, at least.
Traffic count_traffic(const Plan& plan);

}  // namespace cosma
