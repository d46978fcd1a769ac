// Indices, ranges of them, and their arithmetic.
#pragma once

#include <algorithm>
#include <cinttypes>
#include <cstdint>
#include <initializer_list>

namespace cosma {

using Index = std::int64_t;

// No matrix has more elements, so that its size in bytes and sums of a few indices fit an Index.
constexpr Index max_elements = Index{1} << 58;

// Of values that are not negative. Many processors divide 32 bits three times faster, which small calls notice.
inline Index quotient(Index value, Index divisor) {
    if (((value | divisor) >> 32) != 0) return value / divisor;
    return static_cast<std::uint32_t>(value) / static_cast<std::uint32_t>(divisor);
}

inline Index modulo(Index value, Index divisor) { return value - quotient(value, divisor) * divisor; }
inline Index ceil_div(Index value, Index divisor) { return quotient(value + divisor - 1, divisor); }
inline Index round_up(Index value, Index multiple) { return ceil_div(value, multiple) * multiple; }

inline double as_real(Index value) { return static_cast<double>(value); }

inline int ceil_log2(Index value) {
    int bits = 0;
    while ((Index{1} << bits) < value) ++bits;
    return bits;
}

struct Range {
    Index begin = 0;
    Index end = 0;

    Index size() const { return end - begin; }
    bool empty() const { return end == begin; }
    Index middle() const { return begin + size() / 2; }

    // One of `count` pieces whose sizes differ by at most one, the longer first.
    Range piece(Index which, Index count) const {
        const Index length = quotient(size(), count);
        const Index longer = size() - length * count;
        const Index start = begin + which * length + std::min(which, longer);
        return {start, start + length + (which < longer ? 1 : 0)};
    }

    friend bool operator==(Range left, Range right) { return left.begin == right.begin && left.end == right.end; }
};

inline Range intersect(Range left, Range right) {
    const Index begin = std::max(left.begin, right.begin);
    return {begin, std::max(begin, std::min(left.end, right.end))};
}

// The last number of the range whose key is at most `value`, or else its first. The keys must not decrease.
template <class Key>
Index last_not_above(Range range, Index value, const Key& key) {
    while (range.size() > 1) {
        const Index middle = range.middle();
        (key(middle) <= value ? range.begin : range.end) = middle;
    }
    return range.begin;
}

struct Block {
    Range rows;
    Range cols;

    bool empty() const { return rows.empty() || cols.empty(); }
    Index size() const { return rows.size() * cols.size(); }
};

// A 64-bit digest that is the same on every rank. It keys plans and compares arguments between ranks.
class Fingerprint {
public:
    Fingerprint() = default;
    Fingerprint(std::initializer_list<Index> values) {
        for (const Index value : values) add(value);
    }

    void add(Index value) {
        state_ = (state_ ^ static_cast<std::uint64_t>(value)) * 0xD6E8FEB86659FD93U;
        state_ = (state_ ^ (state_ >> 32U)) * 0x9FB21C651E98DF25U;
        state_ ^= state_ >> 29U;
    }
    Index value() const { return static_cast<Index>(state_); }
    Index choice(Index count) const { return modulo(static_cast<Index>(state_ >> 33U), count); }  // as if at random

private:
    std::uint64_t state_ = 0x2545F4914F6CDD1DU;
};

}  // namespace cosma
