#pragma once

#include "plan/crews.hpp"
#include "plan/redistribution.hpp"
#include "transport/route.hpp"

namespace cosma {

// Derives one rank's transfers in each round of a redistribution, from caller_a straight to caller_c.
class RedistributionRouter {
public:
    RedistributionRouter(const Redistribution& plan, int rank);

    void derive(Index round, Route& route);

    Index visits() const { return visits_; }  // to pieces of the target, so far
    std::size_t bytes() const;

private:
    template <class Visit>
    void for_each_served(Index round, const Visit& visit) const;
    template <class Visit>
    bool for_each_transfer(Piece wanted, Index round, int holder, Route& route, const Visit& visit);

    const Redistribution& plan_;
    int rank_;
    // The parts of the target that meet this rank's piece of the source. Unused if either layout is of tiles.
    Vector<int> rows_met_;
    Vector<int> cols_met_;
    Vector<std::pair<Piece, CrewTable>>
        copies_;  // the holders of each piece that concerns this rank, if it has several
    Index visits_ = 0;
};

}  // namespace cosma
