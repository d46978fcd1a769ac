#pragma once

#include "transport/agenda.hpp"
#include "transport/relay.hpp"

namespace cosma {

// What a rank needs to know for the multiply of one round.
struct InputRound {
    Index round = -1;
    Step step;
    std::array<std::optional<Extent>, 3> in_place;  // the corner in the caller's array
    Route route;
};

// Derives the transfers that bring each rank its panels of A and B: DistrData in the paper's Algorithm 1.
class InputRouter {
public:
    InputRouter(const Plan& plan, int rank, CrewTables& tables);

    // With `sharing`, the panels that the plan puts in shared memory are there.
    void derive(Index round, bool sharing, InputRound& into);

    // The rank of this node in whose buffers this rank's shared panels of matrix x lie.
    int host_seat(Matrix x) const { return own_[x] ? host_seat(*own_[x]) : 0; }

    const Agenda& agenda() const { return agenda_; }
    std::size_t bytes() const;

private:
    // Crews that need the same panel in every round: those of a line, or a single one if they are staggered.
    struct Audience {
        Matrix x;
        int line;
        int domain;  // of any of its ranks
        Crews crews;
    };

    Crews crews_of_line(Matrix x, int line, CrewTables& tables);
    Audience audience(Matrix x, int line, const Crews& crews, int which) const;
    int host_seat(const Audience& audience) const;
    Relay relay(Matrix x, bool sharing, Route& route) const;

    template <class Visit>
    void for_each_transfer(Matrix x, Index item, const Block& block, int holder, Route& route,
                           const Visit& visit) const;
    void fetch(Matrix x, Index round, bool sharing, InputRound& into) const;
    bool serve(const Audience& audience, Index round, bool sharing, InputRound& into) const;

    const Plan& plan_;
    int rank_;
    int domain_;
    Vector<std::shared_ptr<const CrewTable>> tables_;
    std::array<std::optional<Audience>, 2> own_;
    Vector<Audience> served_;
    Agenda agenda_;
};

}  // namespace cosma
