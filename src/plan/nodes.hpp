#pragma once

#include "layout/index.hpp"
#include "layout/memory.hpp"

namespace cosma {

// Some ranks, in a table that is kept elsewhere.
struct Ranks {
    const int* first = nullptr;
    int count = 0;

    const int* begin() const { return first; }
    const int* end() const { return first + count; }
    int operator[](Index which) const { return first[which]; }
};

// Which ranks share a node, and with it their memory and their network port.
class Nodes {
public:
    // Ranks with the same label share a node. Nodes are numbered in the order of their lowest ranks.
    explicit Nodes(const Vector<Index>& labels);
    static Nodes filled_in_turn(int ranks, int ranks_per_node);

    int count() const { return static_cast<int>(starts_.size()) - 1; }
    int ranks() const { return static_cast<int>(node_of_.size()); }
    int largest() const { return largest_; }  // in ranks
    int smallest() const { return smallest_; }
    Index fingerprint() const { return fingerprint_; }

    int of(int rank) const { return node_of_[rank]; }
    bool together(int rank, int other) const { return of(rank) == of(other); }
    Ranks members(int node) const {
        return {&members_[starts_[node]], starts_[node + 1] - starts_[node]};
    }                          // ascending
    int seat(int rank) const;  // among the members of its node

private:
    Vector<int> node_of_;
    Vector<int> members_;
    Vector<int> starts_;
    int largest_ = 0;
    int smallest_ = 0;
    Index fingerprint_ = 0;
};

}  // namespace cosma
