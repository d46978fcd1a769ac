#pragma once

#include "plan/plan.hpp"

namespace cosma {

// How the pieces of a domain meet the owners of a matrix along one dimension.
//
//     owners of k      0 0 1 1 2 2 3 3
//     panels           |---|---|---|---|     owners = 1, skew = 4: in each round, one owner of four does all the
//     sending
struct Spread {
    double owners;   // met by one piece
    double skew;     // the domain meets this many times more: so many times their mean load falls on those few
    double stretch;  // length of a run of indices that is consecutive in both
    bool aligned;    // does each piece lie in one owner's part, in its local order?
    bool whole;      // and is it all of that part?
    bool ragged;     // do the owners' runs in a piece end at odd places, which are not those of cache lines?
};

// What a rank does with one matrix over the whole multiply.
struct Flow {
    double passes;       // over its face; for C, the share of it that is wanted
    double blocks;       // panels fetched, or tiles finished
    double block_words;  // in the largest
    Spread inner;        // along the dimension that is contiguous in memory
    Spread outer;
    double skew_along_k;
    bool in_place;  // where the rank holds a block, does BLAS use it there?

    double owners() const { return inner.owners * outer.owners; }
    double skew() const { return inner.skew * outer.skew; }
};

using Flows = std::array<Flow, 3>;

// Works out the flows of any schedule on one set of domains.
class FlowModel {
public:
    FlowModel(const Problem& problem, const Domains& domains);

    Flows flows(const Schedule& schedule) const;

private:
    Spread spread(Matrix x, Dimension d, Index pieces) const;
    double wanted_share(const Schedule& schedule) const;

    const Problem& problem_;
    const Domains& domains_;
    std::array<std::array<bool, 3>, 3> nested_{};  // by matrix and dimension
};

// The largest block of matrix x in any step.
inline Extent largest_block(const Domains& domains, const Schedule& schedule, Matrix x) {
    const auto longest = [&](Dimension d) { return domains.cuts[d].longest_piece(schedule.pieces[d]); };
    return {longest(row_dimension(x)), longest(col_dimension(x))};
}

}  // namespace cosma
