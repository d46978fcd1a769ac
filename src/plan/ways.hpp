#pragma once

#include "plan/cost.hpp"

namespace cosma {

// Chooses how the panels and tiles of a schedule travel: directly or along trees, staggered or not, and how summed.
class WayFinder {
public:
    WayFinder(const Problem& problem, const Constraints& constraints, const Domains& domains, const Loads& loads,
              const CostModel& model, const Ranking& ranking)
        : problem_(problem),
          constraints_(constraints),
          domains_(domains),
          loads_(loads),
          model_(model),
          ranking_(ranking) {}

    Schedule cheapest(Schedule schedule, const Flows& flows) const;

private:
    bool cheaper(const Burden& x, const Burden& y) const;
    bool may_use_tree(Matrix x) const;
    Burden choose_broadcasts(Schedule& schedule, const Flows& flows) const;
    Summation cheapest_summation(Schedule schedule, const Flow& flow) const;

    const Problem& problem_;
    const Constraints& constraints_;
    const Domains& domains_;
    const Loads& loads_;
    const CostModel& model_;
    const Ranking& ranking_;
};

}  // namespace cosma
