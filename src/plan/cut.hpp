#pragma once

#include <memory>

#include "layout/ordering.hpp"
#include "layout/structure.hpp"

namespace cosma {

using SharedOrdering = std::shared_ptr<const Ordering>;

// One dimension of the iteration space, cut into a range of positions for each brick, and that for each of its domains.
// The schedule cuts each of those again, into tiles or panels. It is all arithmetic: there is no table of domains.
class Cut {
public:
    // When to move the cuts onto the borders between owners, where the two counts divide each other.
    enum class Snap { never, if_balanced, always };

    struct Level {
        int count = 1;
        Snap snap = Snap::never;
    };

    Cut() = default;
    Cut(SharedOrdering ordering, Level bricks, Level within_brick);

    // For a triangle of C. Each domain is one part, so that its indices ascend, and the pieces of all domains end at
    // the same indices, so that all skip the same tiles.
    static Cut by_index(SharedOrdering ordering);

    const Ordering& ordering() const { return *ordering_; }
    int domains() const { return bricks_ * per_brick_; }
    Range domain(int which) const;
    Index longest() const { return longest_; }
    bool balanced() const;  // is no domain more than 2% longer than it need be?

    // Does each domain lie within one part of an axis that the ordering follows?
    bool nests_in(const Axis& axis) const;

    // The domains that share a position with the range, which is not empty.
    Range domains_meeting(Range range) const { return {around(range.begin), around(range.end - 1) + 1}; }
    // Those that lie mostly within it, or else the one around its middle.
    Range domains_within(Range range) const;

    // A count of pieces that is a multiple of this keeps each piece within one owner's part.
    Index parts_per_domain() const { return parts_per_domain_; }
    bool pieces_follow_parts(Index count) const {
        return parts_per_domain_ > 1 && modulo(count, parts_per_domain_) == 0;
    }

    // Pieces that follow the parts take them in rotation, so that every owner sends all along.
    Range piece(int domain, Index which, Index count) const;
    Index longest_piece(Index count) const;

    // Where each domain is one part: the indices of a domain, counted by position.
    Ascent ascent(int domain) const;

private:
    enum class Borders { even, bricks_at_parts, domains_at_parts };

    bool try_borders(Borders borders, int count, Snap snap);
    Range at_parts(int which, int count) const;
    Index measure();
    void count_parts_per_domain();
    int around(Index position) const;

    SharedOrdering ordering_;
    int bricks_ = 1;
    int per_brick_ = 1;
    Borders borders_ = Borders::even;
    bool by_index_ = false;
    Index longest_ = 0;
    Index parts_per_domain_ = 1;
    Index longest_part_ = 0;
};

}  // namespace cosma
