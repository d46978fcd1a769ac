// Grids that suit a shape (sections 6.3 and 7.1), ranked by a closed formula before any layout is looked at.
// The same formula cuts the iteration space into bricks for the nodes, and a brick into domains for its ranks.
#pragma once

#include "plan/plan.hpp"

namespace cosma {

// The workers are ranks, or teams of them.
struct GridRequest {
    Sizes sizes;
    int element_bytes = 8;
    int workers = 1;
    int fewest = 1;          // that must get work, if the sizes allow it
    int ranks_each = 1;      // in a worker
    Index memory_limit = 0;  // of a rank
    Objective objective = Objective::time;
    Algorithm algorithm = Algorithm::automatic;
    bool triangular = false;
    bool gram = false;
    // Is each face shared evenly among the workers that need it, as in the native layout? From a block-cyclic one, a
    // node holds little of its faces, whatever the grid.
    bool holds_its_share = true;

    // In seconds, for one worker.
    double term = 0;
    double message = 0;
    std::array<double, 3> word{};        // of each matrix
    double word_again = 0;               // of A or B, which all workers together fetch once more from outside
    const Machine* networked = nullptr;  // if the workers are on different nodes, and idle ones pay a toll

    // For teams of that size on different nodes, and for the ranks of one team on its brick.
    static GridRequest between_nodes(const Problem& problem, const Constraints& constraints, int team_size);
    static GridRequest within_node(const Problem& problem, const Constraints& constraints, const Sizes& brick,
                                   int team_size);

    // How often a worker fetches its faces of A and B, if its memory does not hold its face of C.
    std::array<double, 2> passes(const GridShape& grid) const;
};

struct FittedGrid {
    GridShape grid;
    Cost cost;
};

// The `count` most promising grids, best first, or the one grid of a baseline. Workers are left idle where that pays.
Vector<FittedGrid> fit_grids(const GridRequest& request, int count);

// Is the plan made in two levels? The baselines and the objective of volume know only ranks.
bool plans_for_nodes(const Problem& problem, const Constraints& constraints);
GridRequest request_for_ranks(const Problem& problem, const Constraints& constraints);

// The most promising ways to cut each of these bricks for the ranks of its team.
Vector<GridShape> inner_grids(const Problem& problem, const Constraints& constraints, const GridShape& bricks,
                              int team_size);

// The price of the flops, of the messages, and of so many words of each matrix.
Cost price_grid(const GridRequest& request, const GridShape& grid, double terms, const std::array<double, 3>& words);

// Into how many rows and columns of shares to cut a face. Whole columns, unless they would be uneven.
Extent even_shares(Extent face, int count);

// Roughly how long fit_grids takes.
double seconds_to_fit_grids(int workers);

}  // namespace cosma
