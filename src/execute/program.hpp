#pragma once

#include "execute/statistics.hpp"
#include "transport/input_router.hpp"
#include "transport/output_router.hpp"
#include "transport/stream.hpp"

namespace cosma {

// One rank's part in a plan.
//
// Only the routes of a few rounds are kept, each derived when it is needed. Rehearsing all rounds counts their traffic
// and grows those routes to their full size. So running a program allocates nothing, and one of few rounds derives
// nothing either.
class Program {
public:
    static constexpr Index kept_rounds = Stream::max_routes;

    Program(Plan plan, int rank, CrewTables& tables);
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;

    // Readies it to run with its panels in shared memory, or without. Does nothing if it is ready for that.
    void rehearse(bool sharing);
    bool sharing() const { return sharing_; }
    int domain() const { return plan_.domains.domain_of(rank_); }
    int host_seat(Matrix x) const { return host_seats_[x]; }

    const Plan& plan() const { return plan_; }
    const Statistics& statistics() const { return statistics_; }
    std::size_t bytes() const;  // roughly, of its tables
    Index visits() const { return input_router_.agenda().visits() + output_router_.agenda().visits(); }

    // These overwrite the round, or the tile, that came kept_rounds before.
    const InputRound& inputs(Index round);
    const Route& outputs(Index tile);

    std::optional<Index> better_limit;  // found when first logged; 0 if more memory would not help

private:
    Plan plan_;
    int rank_;
    InputRouter input_router_;
    OutputRouter output_router_;
    std::array<int, 2> host_seats_{};
    std::array<InputRound, kept_rounds> inputs_;
    std::array<RoundRoute, kept_rounds> outputs_;
    Statistics statistics_;
    bool sharing_ = false;
    bool rehearsed_ = false;
};

}  // namespace cosma
