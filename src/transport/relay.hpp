// How a fragment, which one rank holds, reaches all the crews that need it. Here a word of A or B crosses
// between nodes; those of C cross in OutputRouter.
//
//     holder --+--> the crew on its own node
//              +--> one *fetcher* in each other crew, directly or down a tree --> the rest of that crew
//
// A large fragment is cut into shares, each with its own fetchers. Where a crew's panel lies in shared memory, the
// steps within a node need no message: the fetcher receives into it, and the holder makes a Deposit.
#pragma once

#include "plan/crews.hpp"
#include "plan/plan.hpp"
#include "transport/route.hpp"

namespace cosma {

struct Relay {
    const Layout& layout;  // of the holders
    const Nodes& nodes;
    const Broadcast& way;
    bool shared;
    int element_bytes;
    int rank;
    Route& route;

    // These take the transfer from the holder's array to its place at a reader. This rank's own copy is not theirs.
    void serve(const Crews& crews, const Transfer& transfer) const;  // if this rank holds the fragment
    void fetch(const Crews& crews, const Transfer& transfer) const;  // if it is in one of the crews, and does not
};

}  // namespace cosma
