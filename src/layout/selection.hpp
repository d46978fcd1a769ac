#pragma once

#include <array>

#include "layout/ordering.hpp"

namespace cosma {

// Three ways to number the indices of a selection.
enum Side {
    panel_side,   // from the start of the range of positions
    local_side,   // within the owner's part
    packed_side,  // one after the other, as in a message
    side_count
};

// `count` repeats of `length` indices that are consecutive on every side.
struct Run {
    std::array<Index, side_count> start;
    std::array<Index, side_count> step;
    Index length;
    Index count;
};

// The indices that a range of positions shares with one part of an axis.
struct Selection {
    int part = 0;
    int first_run = 0;
    int run_count = 0;
    std::array<bool, side_count> dense{true, true, true};  // are they consecutive on that side?
    Index size = 0;
};

// Makes selections and keeps their runs. After clear() it reuses its memory.
class Selector {
public:
    static constexpr int every_part = -1;

    // Selections [first, last), one for each part that the range meets.
    struct Found {
        int first = 0;
        int last = 0;
    };

    void clear();
    void reserve(int runs);  // it then allocates nothing, and moves no run, until it has more
    Found select(const Ordering& ordering, Range range, const Axis& axis, int only_part);
    Selection interval(Index size);  // 0 to size - 1 on every side

    int count() const { return static_cast<int>(selections_.size()); }
    int count_runs() const { return static_cast<int>(runs_.size()); }
    void forget_from(int first);  // drops the selections made since there were that many

    Selection operator[](int which) const { return selections_[which]; }
    const Run* runs(const Selection& selection) const { return runs_.data() + selection.first_run; }
    std::size_t bytes() const { return capacity_bytes(runs_, selections_, atoms_); }

private:
    struct Atom {
        int part;
        Index panel;
        Index local;
        Index length;
    };
    struct Query {
        const Ordering* ordering = nullptr;
        const Axis* axis = nullptr;
        Range range;
        int only_part = 0;
        Found found;
    };

    void select_natural(Range range, const Axis& axis, int only_part);
    void select_followed(const Ordering& ordering, Range range, int only_part);
    void select_undistributed(const Ordering& ordering, Range range);
    void select_by_walking(const Ordering& ordering, Range range, const Axis& axis, int only_part);
    void open(int part);
    void append(Index panel, Index local, Index length, Index count = 1, Index panel_step = 0, Index local_step = 0);

    Vector<Run> runs_;
    Vector<Selection> selections_;
    Vector<Atom> atoms_;
    std::array<Query, 8> recent_{};  // ranks in a line of the grid ask the same question
    unsigned queries_ = 0;
};

}  // namespace cosma
