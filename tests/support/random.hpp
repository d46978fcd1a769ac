// Seeded random layouts and constraints, the same on every rank.
#pragma once

#include <random>

#include "plan/problem.hpp"

namespace cosma::test {

class Random {
public:
    explicit Random(std::uint64_t seed) : bits_(seed) {}

    Index between(Index least, Index most) { return least + static_cast<Index>(bits_() % (most - least + 1)); }
    int below(int count) { return static_cast<int>(between(0, count - 1)); }
    bool one_in(int count) { return below(count) == 0; }

    template <class T>
    T among(std::initializer_list<T> choices) {
        return choices.begin()[below(static_cast<int>(choices.size()))];
    }

    // Small values are as likely as large ones.
    Index size(Index most) { return between(1, std::max<Index>(1, most >> among({0, 0, 0, 1, 2, 4}))); }

    std::shared_ptr<const Grid> grid(int ranks);

    // Block-cyclic, slabs or tiles; perhaps replicated, a view or row-major. It often lies on `usual_grid`.
    Layout layout(Index rows, Index cols, const std::shared_ptr<const Grid>& usual_grid);

    // One node, one rank a node, or nodes that are filled in turn, dealt round, or uneven.
    Machine machine(int ranks);

    Machine single_node(int ranks);
    Constraints usual_constraints(std::initializer_list<Index> memory_limits);  // which leave the planner all choices
    Constraints constraints(std::initializer_list<Index> memory_limits);

private:
    Blocking blocking(Index size, int coordinates);
    std::vector<Index> splits(Index size, int coordinates);

    std::mt19937_64 bits_;
    Index usual_block_ = between(1, 9);
};

}  // namespace cosma::test
