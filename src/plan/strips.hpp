// How a finished tile is cut to be summed: into *bands* among the ranks of a crew, and each band into *strips* among
// the crews. Both are some columns of the tile, with only the rows that are wanted there.
#pragma once

#include "plan/plan.hpp"

namespace cosma {

struct Strip {
    Range cols;
    Stairs::Rows rows;
    int summer;  // of a band, a place in the crew, to be taken modulo its size; of a strip, a crew

    Block block() const { return {rows.both(), cols}; }
};

class Strips {
public:
    static Strips bands(const Plan& plan, int domain, const Step& step);
    Strips within(Index band, int crews) const;

    Index count() const { return count_; }
    Strip operator[](Index which) const;

private:
    Strips(const Summation& summation, const Stairs& stairs, const Block& block)
        : summation_(summation), stairs_(stairs), block_(block) {}

    void share_among(int summers, bool hugs);

    Summation summation_;
    Stairs stairs_;
    Block block_;
    Index count_ = 1;
    int summers_ = 1;
    Index first_summer_ = 0;
    int modulus_ = 1;
};

// Calls visit(block, the stairs cross it, it is the mirror image, a number below 4) for each block of C that a summed
// strip yields. The block is that of the tile, also for an image.
template <class Visit>
void for_each_delivery(const Plan& plan, const Strip& strip, const Visit& visit) {
    for (int number = 0; number < (plan.problem.mirrored ? 4 : 2); ++number) {
        const bool on_edge = number % 2 == 1;
        const Block block{on_edge ? strip.rows.edge : strip.rows.body, strip.cols};
        if (!block.empty()) visit(block, on_edge, number >= 2, number);
    }
}

}  // namespace cosma
