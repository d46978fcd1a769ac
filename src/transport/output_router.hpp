#pragma once

#include "plan/crews.hpp"
#include "plan/strips.hpp"
#include "transport/agenda.hpp"
#include "transport/route.hpp"

namespace cosma {

// Derives the transfers that sum finished tiles and take them to the owners of C: Reduce in the paper's Algorithm 1.
//
//     the ranks of a crew --> one of them for each band --> one crew for each strip --> the owners
//
// Either stage of summing may be left out. Contributions are added in an order that depends on the plan alone.
class OutputRouter {
public:
    OutputRouter(const Plan& plan, int rank, CrewTables& tables);

    void derive(Index tile, RoundRoute& into);

    const Agenda& agenda() const { return agenda_; }
    std::size_t bytes() const;

private:
    struct Summers {
        int line;
        std::shared_ptr<const CrewTable> table;
    };

    // A strip of a step's tile, and what tells its transfers apart.
    struct Portion {
        const Step& step;
        int line;
        Strip strip;
        Index item;
    };

    template <class RankAt>
    void sum(const Portion& portion, Reduction reduction, int level, int count, int place, const RankAt& rank_at,
             Route& route) const;
    template <class Visit>
    void for_each_transfer(const Portion& portion, int holder, Route& route, const Visit& visit) const;

    void contribute(const Step& step, Route& route) const;
    void deliver(const Portion& portion, Route& route) const;
    bool collect(const Step& step, const Summers& summers, Route& route) const;

    const Plan& plan_;
    int rank_;
    int domain_;
    Summers own_{};
    Vector<Summers> served_;
    Agenda agenda_;
};

}  // namespace cosma
