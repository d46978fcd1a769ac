#pragma once

#include "plan/domains.hpp"

namespace cosma {

// Ranks that need the same words, or that hold parts of the same sums. Those of one node form a *crew*, which fetches
// each word once, and sums before it sends. This is a view of a CrewTable.
class Crews {
public:
    // Without nodes, each crew is a single rank, and knows no neighbours.
    Crews(const int* ranks, const int* starts, int count, const Nodes* nodes)
        : ranks_(ranks), starts_(starts), count_(count), nodes_(nodes) {}

    int count() const { return count_; }
    Ranks operator[](int which) const { return {ranks_ + starts_[which], starts_[which + 1] - starts_[which]}; }

    // One of them alone, which all ranks of its node are near.
    Crews only(int which, const Nodes& nodes) const { return {ranks_, starts_ + which, 1, &nodes}; }

    // The crew on this rank's node, whether or not the rank is in it.
    std::optional<int> near(int rank) const;

private:
    const int* ranks_;
    const int* starts_;
    int count_;
    const Nodes* nodes_;
};

// Where a rank stands in a crew, if it is in it.
std::optional<int> place_in(Ranks crew, int rank);

class CrewTable {
public:
    CrewTable(Vector<int> ranks, const Nodes* nodes);  // with null for crews of one rank each

    Crews crews() const { return {ranks_.data(), starts_.data(), static_cast<int>(starts_.size()) - 1, nodes_}; }
    std::size_t bytes() const { return capacity_bytes(ranks_, starts_); }

private:
    Vector<int> ranks_;  // by node, and then ascending
    Vector<int> starts_;
    const Nodes* nodes_;
};

// Makes the tables for lines of domains. Solvers change shape on every call but keep their process grid, so those for
// its rows and columns are kept. All must be for the same nodes, which outlive them.
class CrewTables {
public:
    std::shared_ptr<const CrewTable> of_line(const Domains& domains, int domain, Matrix x, const Nodes* nodes);

private:
    struct Kept {
        Index key = 0;
        std::shared_ptr<const CrewTable> table;
    };

    std::array<Kept, 8> kept_;
    unsigned made_ = 0;
};

}  // namespace cosma
