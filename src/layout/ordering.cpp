#include "layout/ordering.hpp"

#include <utility>

namespace cosma {

Ordering::Ordering(const Axis& axis) : axis_(axis) {
    if (axis_.is_cyclic()) totals_ = axis_.totals();
}

Ordering::Ordering(const Axis& axis, Vector<int> parts) : Ordering(axis) {
    if (std::is_sorted(parts.begin(), parts.end())) return;
    parts_ = std::move(parts);
    turns_.resize(parts_.size());
    starts_.resize(parts_.size() + 1);
    for (int turn = 0; turn < axis_.parts(); ++turn) {
        turns_[parts_[turn]] = turn;
        starts_[turn + 1] = starts_[turn] + axis_.part_size(parts_[turn]);
    }
}

Index Ordering::start(int turn) const {
    if (!starts_.empty()) return starts_[turn];
    if (axis_.is_cyclic()) return totals_.below(turn);
    return turn == parts() ? size() : axis_.index_of(turn, 0);
}

int Ordering::turn_at(Index position) const {
    return static_cast<int>(
        last_not_above({0, parts() + 1}, position, [&](Index turn) { return start(static_cast<int>(turn)); }));
}

Range Ordering::positions_of(const Axis& other, int part) const {
    if (!natural()) return positions(turns_.empty() ? part : turns_[part]);
    const Index begin = other.index_of(part, 0);
    return {begin, begin + other.part_size(part)};
}

std::optional<Index> Ordering::overlap(Range range, const Axis& other, int part) const {
    if (other.parts() == 1 || range.empty()) return range.size();
    if (natural()) return other.count_below(part, range.end) - other.count_below(part, range.begin);
    if (follows(other)) return intersect(range, positions_of(other, part)).size();
    if (range.size() == size()) return other.part_size(part);
    return std::nullopt;
}

double Ordering::likely_overlap(Range range, const Axis& other, int part) const {
    if (const std::optional<Index> exact = overlap(range, other, part)) return as_real(*exact);
    // A range of many parts is a fair sample of the whole axis.
    constexpr int few = 16;
    const int first = turn_at(range.begin);
    if (first + few < parts() && start(first + few) < range.end) {
        return as_real(range.size()) * as_real(other.part_size(part)) / as_real(size());
    }
    double count = 0;
    for (int turn = first; start(turn) < range.end; ++turn) {
        count += as_real(intersect(range, positions(turn)).size()) * axis_.share_in(part_in_turn(turn), other, part);
    }
    return count;
}

}  // namespace cosma
