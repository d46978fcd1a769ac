#pragma once

#include "plan/buffers.hpp"
#include "plan/ways.hpp"

namespace cosma {

struct PricedSchedule {
    Schedule schedule;
    Buffers buffers;
    Cost cost;
};

// Chooses the tiles and panels for one set of domains: the paper's sequential schedule (section 5), with its trade of
// memory against words and rounds (section 6.3).
class Scheduler {
public:
    Scheduler(const Problem& problem, const Constraints& constraints, const Domains& domains, const Loads& loads,
              const Ranking& ranking, Index memory_limit);

    std::optional<PricedSchedule> cheapest();  // empty if none fits the limit
    Cost floor() const { return cost_model_.floor(); }
    Index least_memory() const;
    int schedules_priced() const { return priced_; }

private:
    using Found = std::optional<PricedSchedule>;

    Index most_pieces(Dimension d) const;
    Schedule with_pieces(Schedule schedule, Dimension d, Index pieces) const;
    Schedule finest() const;
    bool fits(const Schedule& schedule) const;
    bool may_share(const Schedule& schedule) const;
    std::optional<Index> depth_that_stays_in_cache() const;
    bool keep_better(Found& best, const Found& other) const;

    // Each of these varies one more thing, and returns the cheapest that it finds.
    Found priced(const Schedule& schedule);
    Found over_tiles_m(const Schedule& schedule);
    Found over_tiles(const Schedule& schedule, bool memory_binds);
    Found over_panels(const Schedule& schedule);

    const Problem& problem_;
    const Constraints& constraints_;
    const Domains& domains_;
    const Ranking& ranking_;
    BufferModel buffer_model_;
    CostModel cost_model_;
    WayFinder way_finder_;
    int priced_ = 0;
};

}  // namespace cosma
