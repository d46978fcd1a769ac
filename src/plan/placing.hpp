// Gives bricks to teams of ranks, and the domains of a brick to the ranks of its team.
#pragma once

#include "plan/domains.hpp"

namespace cosma {

// A *team* is the ranks that work on one brick: as a rule, a node. Teams are all of one size, so uneven nodes give
// several, or pool the ranks that they have left over.
class Teams {
public:
    // So many ranks of a team, its first and its last among them, show where its data lies.
    static constexpr int spokesmen = 4;

    Teams(const Nodes& nodes, int size);

    int size() const { return size_; }
    int count() const { return static_cast<int>(ranks_.size()) / size_; }
    int undivided() const { return undivided_; }  // the first so many lie each within one node
    Ranks operator[](int which) const { return {&ranks_[static_cast<std::size_t>(which) * size_], size_}; }
    int all_ranks() const { return static_cast<int>(ranks_.size()); }

private:
    int size_;
    int undivided_ = 0;
    Vector<int> ranks_;
};

// The sizes of team that suit these nodes, the likeliest first.
Vector<int> team_sizes(const Nodes& nodes);

// The matrices whose data a rank should be near, the most wanted first. Without one, ranks are taken in order.
using Preference = std::optional<std::array<Matrix, 3>>;

// The team of each domain of `bricks`, whose own placement is not looked at.
Vector<int> place_teams(const Problem& problem, const Domains& bricks, const Teams& teams,
                        const Preference& preference);

// Puts all the ranks of a team on its brick. That is no plan, but shows what would cross between nodes.
Placement crowd_bricks(const Teams& teams, const Vector<int>& team_of);

// `domains` cuts each of the bricks alike.
Placement place_ranks(const Problem& problem, const Domains& domains, const GridShape& bricks, const Teams& teams,
                      const Vector<int>& team_of, const Preference& preference);

}  // namespace cosma
