// The outer level of a plan: a brick of the iteration space for each node, chosen by what crosses the network.
#pragma once

#include "plan/alignment.hpp"
#include "plan/grid_fitting.hpp"
#include "plan/placing.hpp"
#include "plan/search.hpp"

namespace cosma {

struct Bricks {
    std::shared_ptr<const Teams> teams;
    Alignment alignment;
    Levels levels;
    Vector<int> team_of;
    double seconds = 0;  // of flops and of the network, with its toll
    double network = 0;  // as in Cost
};

// The cheapest bricks, and a few that send hardly more, the cheapest first. If the search already has a plan that
// sends clearly less than any bricks would, none. Tells the search how few words it can expect.
Vector<Bricks> choose_bricks(const Problem& problem, const Constraints& constraints, Aligner& aligner, Search& search);

// Ranks are placed near their data only where the budget allows it. It spends what the placing will cost.
Preference afford_placing(const Alignment& alignment, int ranks, Budget& budget);

}  // namespace cosma
