#pragma once

#include <optional>

#include "layout/axis.hpp"

namespace cosma {

// The indices of one dimension, listed part after part. A *position* counts along this list.
//
// A product does not care about the order of its indices, so the planner cuts ranges of positions rather than of
// indices. Such a range is a strided set of indices that follows the owners of the axis.
class Ordering {
public:
    // The parts in their own order. This takes no table, however many they are.
    explicit Ordering(const Axis& axis);
    // The parts in any order.
    Ordering(const Axis& axis, Vector<int> parts);

    const Axis& axis() const { return axis_; }
    Index size() const { return axis_.size(); }
    int parts() const { return axis_.parts(); }
    bool natural() const { return axis_.consecutive() && parts_.empty(); }  // is every position its own index?
    bool tapers() const { return axis_.is_cyclic() && parts_.empty(); }     // after the first, no part is longer
    bool same_as(const Ordering& other) const { return axis_.congruent(other.axis_) && parts_ == other.parts_; }

    // A *turn* is a part's place in the list.
    Index start(int turn) const;
    Range positions(int turn) const { return {start(turn), start(turn + 1)}; }
    int part_in_turn(int turn) const { return parts_.empty() ? turn : parts_[turn]; }
    int turn_at(Index position) const;

    // Does every part of `other` take one range of positions, in its local order? If so, which?
    bool follows(const Axis& other) const { return natural() ? other.consecutive() : axis_.congruent(other); }
    Range positions_of(const Axis& other, int part) const;

    // How many of these positions lie in a part of `other`. Empty where that would take a walk over the blocks.
    std::optional<Index> overlap(Range range, const Axis& other, int part) const;
    // The same, or else an estimate that is 0 only if there are none.
    double likely_overlap(Range range, const Axis& other, int part) const;

private:
    Axis axis_;
    Axis::Totals totals_;
    // Empty for the parts in their own order.
    Vector<int> parts_;     // by turn
    Vector<int> turns_;     // by part
    Vector<Index> starts_;  // by turn
};

}  // namespace cosma
