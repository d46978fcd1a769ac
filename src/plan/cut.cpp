#include "plan/cut.hpp"

#include <utility>

namespace cosma {

Cut::Cut(SharedOrdering ordering, Level bricks, Level within_brick)
    : ordering_(std::move(ordering)), bricks_(bricks.count), per_brick_(within_brick.count) {
    const Snap finest = per_brick_ == 1 ? bricks.snap : within_brick.snap;
    if (!try_borders(Borders::domains_at_parts, domains(), finest) &&
        (bricks_ == 1 || per_brick_ == 1 || !try_borders(Borders::bricks_at_parts, bricks_, bricks.snap))) {
        borders_ = Borders::even;
        longest_ = ceil_div(ordering_->size(), domains());
    }
    count_parts_per_domain();
}

Cut Cut::by_index(SharedOrdering ordering) {
    const int parts = ordering->parts();
    Cut cut(std::move(ordering), {parts, Snap::always}, {});
    cut.by_index_ = true;
    return cut;
}

bool Cut::try_borders(Borders borders, int count, Snap snap) {
    const int parts = ordering_->parts();
    if (snap == Snap::never || (parts % count != 0 && count % parts != 0)) return false;
    borders_ = borders;
    return measure() > 0 && (snap == Snap::always || balanced());
}

// Finds the longest domain, and returns the length of the shortest.
Index Cut::measure() {
    Index shortest = max_elements;
    longest_ = 0;
    const auto look_at = [&](int which) {
        const Index length = domain(std::min(which, domains() - 1)).size();
        longest_ = std::max(longest_, length);
        shortest = std::min(shortest, length);
    };
    if (ordering_->tapers() && domains() > 4) {
        // Lengths fall among the domains that meet the first part, and again among the rest.
        const int parts = ordering_->parts();
        const int first = borders_ == Borders::domains_at_parts ? std::max(1, domains() / parts)
                                                                : std::max(1, bricks_ / parts) * per_brick_;
        for (const int which : {0, first - 1, first, domains() - 1}) look_at(which);
    } else {
        for (int which = 0; which < domains(); ++which) look_at(which);
    }
    return shortest;
}

bool Cut::balanced() const {
    const Index even = ceil_div(ordering_->size(), domains());
    return longest_ <= even + even / 50;
}

Range Cut::at_parts(int which, int count) const {
    const int parts = ordering_->parts();
    if (parts == count) return ordering_->positions(which);
    if (parts > count)
        return {ordering_->start(which * (parts / count)), ordering_->start((which + 1) * (parts / count))};
    const int per_part = count / parts;
    return ordering_->positions(which / per_part).piece(which % per_part, per_part);
}

Range Cut::domain(int which) const {
    if (domains() == 1) return {0, ordering_->size()};
    if (borders_ == Borders::domains_at_parts) return at_parts(which, domains());
    if (borders_ == Borders::even) return Range{0, ordering_->size()}.piece(which, domains());
    return at_parts(which / per_brick_, bricks_).piece(which % per_brick_, per_brick_);
}

void Cut::count_parts_per_domain() {
    const int parts = ordering_->parts();
    if (parts <= domains() || parts % domains() != 0) return;
    const int count = parts / domains();
    for (int d = 1; d < domains() && borders_ != Borders::domains_at_parts; ++d) {
        if (domain(d).begin != ordering_->start(d * count)) return;
    }
    longest_part_ = ordering_->axis().longest_part();
    const bool similar = longest_part_ <= ceil_div(longest_, count) * 3 / 2;
    if (similar) parts_per_domain_ = count;
}

int Cut::around(Index position) const {
    const auto begin = [&](Index which) { return domain(static_cast<int>(which)).begin; };
    return static_cast<int>(last_not_above({0, domains()}, position, begin));
}

bool Cut::nests_in(const Axis& axis) const {
    if (axis.parts() > domains() || !ordering_->follows(axis)) return false;
    if (borders_ == Borders::domains_at_parts && ordering_->axis().congruent(axis)) return true;
    for (int part = 0; part < axis.parts(); ++part) {
        const Index border = ordering_->positions_of(axis, part).begin;
        if (domain(around(border)).begin != border) return false;
    }
    return true;
}

Range Cut::domains_within(Range range) const {
    int first = around(range.begin);
    int last = around(range.end - 1);
    if (domain(first).middle() < range.begin) ++first;
    if (domain(last).middle() >= range.end) --last;
    if (first > last) first = last = around(range.middle());
    return {first, last + 1};
}

Range Cut::piece(int domain, Index which, Index count) const {
    if (count == 1) return this->domain(domain);
    if (by_index_) {
        const Range indices = Range{0, ordering_->size()}.piece(which, count);
        return {ascent(domain).count_below(indices.begin), ascent(domain).count_below(indices.end)};
    }
    if (!pieces_follow_parts(count)) return this->domain(domain).piece(which, count);
    const auto turn = static_cast<int>(domain * parts_per_domain_ + modulo(which, parts_per_domain_));
    return ordering_->positions(turn).piece(quotient(which, parts_per_domain_), quotient(count, parts_per_domain_));
}

Index Cut::longest_piece(Index count) const {
    if (count == 1) return longest_;
    if (by_index_) return std::min(longest_, ordering_->axis().most_within(ceil_div(ordering_->size(), count)));
    if (pieces_follow_parts(count)) return ceil_div(longest_part_, quotient(count, parts_per_domain_));
    return ceil_div(longest_, count);
}

Ascent Cut::ascent(int domain) const {
    return {&ordering_->axis(), ordering_->part_in_turn(domain), -ordering_->start(domain)};
}

}  // namespace cosma
