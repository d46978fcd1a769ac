#include "layout/axis.hpp"

#include <numeric>
#include <utility>

namespace cosma {

Axis Axis::cyclic(Index size, Index first_block, Index block, int source, int coordinates) {
    return {{size, first_block, block, source}, coordinates, {0, size}};
}

Axis::Axis(const Blocking& blocking, int coordinates, Range window)
    : whole_size_(blocking.size),
      coordinates_(blocking.source == replicated_source ? 1 : coordinates),
      replicated_(blocking.source == replicated_source && coordinates > 1) {
    const Index longest = std::max<Index>(blocking.size, 1);
    whole_ = coordinates_ == 1
                 ? Deal{longest, longest, 0}
                 : Deal{std::min(blocking.first_block, longest), std::min(blocking.block, longest), blocking.source};
    focus(window);
}

Axis Axis::split(Vector<Index> boundaries) {
    Axis axis;
    axis.whole_size_ = boundaries.back();
    axis.coordinates_ = static_cast<int>(boundaries.size()) - 1;
    axis.boundaries_ = share<Vector<Index>>(std::move(boundaries));
    axis.focus({0, axis.whole_size_});
    return axis;
}

Axis Axis::window(Range range) const {
    Axis axis = *this;
    axis.focus({begin_ + range.begin, begin_ + range.end});
    return axis;
}

Axis Axis::compacted() const {
    if (boundaries_) {
        Vector<Index> boundaries = *boundaries_;
        for (Index& border : boundaries) border = std::clamp<Index>(border - begin_, 0, size_);
        return split(std::move(boundaries));
    }
    Axis axis = *this;
    axis.whole_ = view_;
    axis.whole_size_ = size_;
    axis.begin_ = 0;
    return axis;
}

void Axis::focus(Range range) {
    begin_ = range.begin;
    size_ = range.size();
    if (boundaries_) return focus_splits();

    view_ = whole_;
    view_.first -= begin_;
    if (view_.first <= 0) {
        const Index passed = 1 + quotient(-view_.first, view_.block);
        view_.first += passed * view_.block;
        view_.source = static_cast<int>(modulo(view_.source + passed, coordinates_));
    }
    view_.first = std::min(view_.first, std::max<Index>(size_, 1));
    const Index blocks = size_ == 0 ? 0 : 1 + ceil_div(size_ - view_.first, view_.block);
    parts_ = static_cast<int>(std::min<Index>(blocks, coordinates_));
    consecutive_ = blocks <= coordinates_;
}

void Axis::focus_splits() {
    Splits splits;
    Fingerprint digest;
    Fingerprint shape;
    for (int coordinate = 0; coordinate < coordinates_; ++coordinate) {
        const Range whole{(*boundaries_)[coordinate], (*boundaries_)[coordinate + 1]};
        const Range seen = intersect(whole, {begin_, begin_ + size_});
        digest.add(whole.end);
        if (seen.empty()) continue;
        splits.starts.push_back(seen.begin - begin_);
        splits.coordinates.push_back(coordinate);
        shape.add(seen.size());
    }
    splits.starts.push_back(size_);
    splits.fingerprint = digest.value();
    splits.shape = shape.value();
    parts_ = static_cast<int>(splits.coordinates.size());
    splits_ = share<Splits>(std::move(splits));
}

bool Axis::lies_like(const Axis& other) const {
    if (!congruent(other) || replicated_ != other.replicated_) return false;
    if (splits_ && other.splits_) return splits_->coordinates == other.splits_->coordinates;
    return parts_ == 0 || coordinate(0) == other.coordinate(0);
}

Index Axis::fingerprint() const {
    if (splits_) return Fingerprint{splits_->fingerprint, begin_, size_}.value();
    return Fingerprint{whole_.first, whole_.block, replicated_ ? replicated_source : whole_.source, begin_, size_}
        .value();
}

int Axis::split_part_at(int coordinate) const {
    const Vector<int>& held = splits_->coordinates;
    if (!held.empty() && held.back() - held.front() == parts_ - 1) {
        return coordinate >= held.front() && coordinate <= held.back() ? coordinate - held.front() : -1;
    }
    const auto found = std::lower_bound(held.begin(), held.end(), coordinate);
    return found != held.end() && *found == coordinate ? static_cast<int>(found - held.begin()) : -1;
}

// Here and below, indices are shifted as if the first block had the size of the others.
Index Axis::dealt_below(const Deal& deal, int part, Index index) const {
    if (index <= deal.first) return part == 0 ? index : 0;
    const Index shift = deal.first - deal.block;
    const Index blocks = quotient(index - shift, deal.block);
    const Index cycles = quotient(blocks, coordinates_);
    const Index last_part = blocks - cycles * coordinates_;
    Index count = cycles * deal.block + (part == 0 ? shift : 0);
    if (part < last_part) count += deal.block;
    if (part == last_part) count += index - shift - blocks * deal.block;
    return count;
}

Index Axis::count_below(int part, Index index) const {
    if (!splits_) return dealt_below(view_, part, index);
    return intersect({splits_->starts[part], splits_->starts[part + 1]}, {0, index}).size();
}

Index Axis::longest_of_several() const {
    if (!splits_) {  // after the first, no part is longer
        const Totals sums = totals();
        return std::max(sums.below(1), sums.below(2) - sums.below(1));
    }
    Index longest = 0;
    for (int part = 0; part < parts_; ++part) longest = std::max(longest, part_size(part));
    return longest;
}

Axis::Totals Axis::totals() const {
    if (parts_ <= 1) return {size_};
    const Index shift = view_.first - view_.block;
    const Index blocks = quotient(size_ - shift, view_.block);
    const Index cycles = quotient(blocks, coordinates_);
    return {cycles * view_.block, view_.block, blocks - cycles * coordinates_, size_ - shift - blocks * view_.block,
            shift};
}

Index Axis::most_within(Index length) const {
    if (consecutive_) return length;
    const Index period = view_.block * coordinates_;
    const Index regular = quotient(length, period) * view_.block + std::min(modulo(length, period), view_.block);
    return std::min(length, regular + std::max<Index>(0, view_.first - view_.block));
}

double Axis::share_in(int part, const Axis& other, int other_part) const {
    if (consecutive_ || other.consecutive_) {
        const auto count = [](const Axis& stretched, int stretch, const Axis& axis, int which) {
            const Index begin = stretched.index_of(stretch, 0);
            return axis.count_below(which, begin + stretched.part_size(stretch)) - axis.count_below(which, begin);
        };
        const Index both = consecutive_ ? count(*this, part, other, other_part) : count(other, other_part, *this, part);
        return as_real(both) / as_real(part_size(part));
    }
    if (view_.first > view_.block || other.view_.first > other.view_.block) return 1.0 / other.parts_;

    if (view_.first == other.view_.first && view_.block == other.view_.block) {
        const int common = std::gcd(coordinates_, other.coordinates_);
        return (part - other_part) % common == 0 ? as_real(common) / other.coordinates_ : 0;
    }

    // Both parts repeat. Over a common period, an index of one block meets an index of the other exactly if the two
    // are equal modulo the gcd of the periods.
    const Index other_period = other.view_.block * other.coordinates_;
    const Index gcd = std::gcd(view_.block * coordinates_, other_period);
    const auto left_over = [gcd](const Deal& deal, int which) {
        const Index begin = modulo(deal.first + (which - 1) * deal.block + round_up(deal.block, gcd), gcd);
        return Range{begin, begin + modulo(deal.block, gcd)};
    };
    const Range ours = left_over(view_, part);
    const Range theirs = left_over(other.view_, other_part);
    double pairs = as_real(quotient(view_.block, gcd)) * as_real(other.view_.block) +
                   as_real(ours.size()) * as_real(quotient(other.view_.block, gcd));
    for (const Index turn : {-gcd, Index{0}, gcd}) {
        pairs += as_real(intersect(ours, {theirs.begin + turn, theirs.end + turn}).size());
    }
    return pairs / as_real(view_.block) / as_real(quotient(other_period, gcd));
}

Index Axis::stored_below(int coordinate, Index index) const {
    if (boundaries_) return intersect({(*boundaries_)[coordinate], (*boundaries_)[coordinate + 1]}, {0, index}).size();
    const int part = replicated_ ? 0 : coordinate - whole_.source;
    return dealt_below(whole_, part < 0 ? part + coordinates_ : part, index);
}

Index Axis::index_of(int part, Index local) const {
    if (splits_) return splits_->starts[part] + local;
    if (part == 0 && local < view_.first) return local;
    const Index shift = view_.first - view_.block;
    const Index shifted = part == 0 ? local - shift : local;
    const Index cycles = quotient(shifted, view_.block);
    return (cycles * (coordinates_ - 1) + part) * view_.block + shifted + shift;
}

Axis::Stretch Axis::stretch_at(Index index) const {
    if (splits_) {
        const auto next = std::upper_bound(splits_->starts.begin(), splits_->starts.end(), index);
        return {static_cast<int>(next - splits_->starts.begin()) - 1, index - *(next - 1), *next - index};
    }
    if (index < view_.first) return {0, index, view_.first - index};
    const Index shift = view_.first - view_.block;
    const Index blocks = quotient(index - shift, view_.block);
    const Index within = index - shift - blocks * view_.block;
    const Index cycles = quotient(blocks, coordinates_);
    const auto part = static_cast<int>(blocks - cycles * coordinates_);
    return {part, cycles * view_.block + within + (part == 0 ? shift : 0),
            std::min(view_.block - within, size_ - index)};
}

Axis::Comb Axis::comb_at(int part, Range locals) const {
    const Index index = index_of(part, locals.begin);
    if (consecutive_) return {index, locals.size(), 1, 0};
    const Index length = std::min(stretch_at(index).length, locals.size());
    if (length != view_.block || locals.size() < 2 * length) return {index, length, 1, 0};
    return {index, length, quotient(locals.size(), length), length * coordinates_};
}

}  // namespace cosma
