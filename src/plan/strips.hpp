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
    static Strips first_sent(const Plan& plan, int domain, const Step& step);  // the bands, or else the strips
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

// A block of a summed strip, on its way to the owners of C.
struct Delivery {
    Block block;  // in the tile, also for an image
    bool image;   // it goes to the mirror image of its place
    bool masked;  // the diagonal crosses it, and only one side is written
    int number;   // below 4
};

// Where a tile is a square on the diagonal of a mirrored C, so are its edges. They are mirrored within the tile.
inline bool mirrors_edges(const Plan& plan, const Step& step) { return step.one_panel && plan.problem.mirrored; }

template <class Visit>
void for_each_delivery(const Plan& plan, const Step& step, const Strip& strip, const Visit& visit) {
    const Range edge = mirrors_edges(plan, step) ? Range{} : strip.rows.edge;
    const std::array rows{edge.empty() ? strip.rows.both() : strip.rows.body, edge, strip.rows.body, edge};
    for (int number = 0; number < (plan.problem.mirrored ? 4 : 2); ++number) {
        if (!rows[number].empty()) visit(Delivery{{rows[number], strip.cols}, number >= 2, number % 2 == 1, number});
    }
}

}  // namespace cosma
