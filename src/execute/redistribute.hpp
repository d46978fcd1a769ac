#pragma once

#include "execute/multiply.hpp"
#include "transport/redistribution_router.hpp"

namespace cosma {

// One rank's part in a redistribution. Like a Program, it is rehearsed first, and then allocates nothing.
class Redistributor {
public:
    Redistributor(Redistribution plan, int rank);
    Redistributor(const Redistributor&) = delete;
    Redistributor& operator=(const Redistributor&) = delete;

    const Redistribution& plan() const { return plan_; }
    const Statistics& statistics() const { return statistics_; }
    std::size_t bytes() const;  // roughly, of its tables
    Index visits() const { return router_.visits(); }

    // Collective. The workspace must already be large enough.
    void run(LocalMatrix source, LocalMatrix target, const Cargo& cargo, Workspace& workspace);

private:
    static constexpr Index kept_rounds = 2;

    const Route& route(Index round);

    Redistribution plan_;
    RedistributionRouter router_;
    std::array<RoundRoute, kept_rounds> rounds_;
    Statistics statistics_;
};

}  // namespace cosma
