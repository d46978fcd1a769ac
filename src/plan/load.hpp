// How the matrices lie relative to a set of domains: for the ranks, and for the nodes.
//
// Ranks and nodes are sampled, so that the time does not grow with their number, and overlaps of unrelated block sizes
// are estimated. Only the flags must be right, and they err on the safe side.
#pragma once

#include "plan/domains.hpp"

namespace cosma {

// Each figure is in words, on the rank where it is largest.
struct Load {
    double face = 0;          // what a domain needs, or yields
    double missing = 0;       // of that, what its rank does not hold
    double present = 0;       // and what it does
    double held = 0;          // a rank's share of the matrix
    double served = 0;        // what it sends to other domains, or gets from them, if each needs its face once
    double mean_missing = 0;  // over all ranks
    bool remote = false;      // may anything cross between ranks?
    bool resident = false;    // can every rank hand its whole face to BLAS where it lies?
};

// Likewise for a node, whose face is the union of its ranks' faces.
struct NodeLoad {
    double face = 0;
    double missing = 0;
    double held = 0;
    double kept = 1;  // the share of what it holds that lies in its face
    double mean_face = 0;
    double mean_missing = 0;
    double crew = 1;   // ranks of a node that have the same face, on average
    double ranks = 1;  // of a node that have any
};

using RankLoads = std::array<Load, 3>;
using NodeLoads = std::array<NodeLoad, 3>;

struct Loads {
    RankLoads ranks;
    NodeLoads nodes;
};

// How closely to look.
struct Survey {
    int ranks;
    int nodes;
    bool proves_locality;  // may it visit all ranks, where the sample lacks nothing?
};

RankLoads measure_ranks(const Problem& problem, const Domains& domains, const Survey& survey);
NodeLoads measure_nodes(const Problem& problem, const Domains& domains, const Survey& survey, int ranks_per_domain = 1);

// Number `which` of a sample of `count` among `all`: one from each of so many equal runs. Its place in the run varies,
// lest it fall in step with a grid.
inline int sampled(int which, int count, int all) {
    if (count >= all) return which;
    const Range run = Range{0, all}.piece(which, count);
    return static_cast<int>(run.begin + (which == 0 ? 0 : Fingerprint{which}.choice(run.size())));
}

}  // namespace cosma
