// What the copying loops share: the walk over a copy's indices, and the innermost loop.
#pragma once

#include <cstring>

#include "transport/copy.hpp"
#include "transport/past_cache.hpp"

namespace cosma {

struct Assign {
    template <class T>
    void operator()(T& to, T from) const {
        to = from;
    }
};

struct AssignPastCache : Assign {};

#ifdef __x86_64__
// A portable build has vectors of 16 bytes. Wider ones round alike, since nothing is fused.
template <class T, class Combine>
[[gnu::target("avx2")]] void combine_in_wide_vectors(T* __restrict to, const T* __restrict from, Index length,
                                                     Combine combine) {
    for (Index i = 0; i < length; ++i) combine(to[i], from[i]);
}
#endif

template <class T, class Combine>
void copy_stretch(T* __restrict to, const T* __restrict from, Index length, const Combine& combine) {
    constexpr Index worth_a_call = 128 / sizeof(T);
    if constexpr (std::is_same_v<Combine, AssignPastCache>) {
        if (length >= worth_a_call) {
            return past_cache::copy(reinterpret_cast<std::byte*>(to), reinterpret_cast<const std::byte*>(from),
                                    length * sizeof(T));
        }
    } else if constexpr (std::is_same_v<Combine, Assign>) {
        if (length >= worth_a_call) {
            std::memcpy(to, from, length * sizeof(T));  // the C library picks the widest vectors at run time
            return;
        }
    } else {
#ifdef __x86_64__
        if (length >= worth_a_call && __builtin_cpu_supports("avx2") != 0)
            return combine_in_wide_vectors(to, from, length, combine);
#endif
    }
    for (Index i = 0; i < length; ++i) combine(to[i], from[i]);
}

// The rows, or the columns, of a copy.
struct CopyAxis {
    const Indices& indices;
    Side to_side;
    Side from_side;
    Index to_stride;
    Index from_stride;
    Index first_packed;  // a packed end starts at this one

    static CopyAxis rows(const Copy& copy) {
        return {copy.rows, copy.to.side, copy.from.side, copy.to.view.row_stride, copy.from.view.row_stride, 0};
    }
    static CopyAxis cols(const Copy& copy) {
        return {copy.cols,       copy.to.side, copy.from.side, copy.to.view.col_stride, copy.from.view.col_stride,
                copy.chunk.begin};
    }

    // Calls visit(to, from, count) for each stretch of indices that are neighbours at both ends, with the numbers of
    // its first there. `wanted` counts on the packed side.
    template <class Visit>
    void for_each_stretch(Range wanted, const Visit& visit) const {
        for (const Run* run = indices.runs; run != indices.runs + indices.selection.run_count; ++run) {
            const Index first = run->start[packed_side];
            const Range seen = intersect(wanted, {first, first + run->length * run->count});
            if (seen.empty()) continue;
            Index repeat = quotient(seen.begin - first, run->length);
            Index within = seen.begin - first - repeat * run->length;
            const auto number = [&](Side side) {
                return run->start[side] + repeat * run->step[side] + within - (side == packed_side ? first_packed : 0);
            };
            for (Index left = seen.size(); left > 0; ++repeat, within = 0) {
                const Index count = std::min(left, run->length - within);
                visit(number(to_side), number(from_side), count);
                left -= count;
            }
        }
    }
};

}  // namespace cosma
