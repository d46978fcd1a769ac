// A copy whose ends are not both column-major.
//
// Memory is fast only in long stretches, and the two ends have theirs at right angles. So a *tile* is read along the
// source's stretches, turned in a buffer that stays in cache, and written along the target's.
#pragma once

#include "transport/stretches.hpp"

namespace cosma {

template <class T>
class TransposingCopy {
public:
    explicit TransposingCopy(const Copy& copy)
        : copy_(copy),
          lines_are_rows_(copy.to.view.row_stride != 1),
          lines_(lines_are_rows_ ? CopyAxis::rows(copy) : CopyAxis::cols(copy)),
          along_(lines_are_rows_ ? CopyAxis::cols(copy) : CopyAxis::rows(copy)),
          mask_(lines_are_rows_ ? copy.mask.transposed() : copy.mask) {}

    template <class Combine>
    void run(Range columns, const Combine& combine) {
        const Range rows{0, copy_.rows.selection.size};
        const Range lines = lines_are_rows_ ? rows : columns;
        const Range along = lines_are_rows_ ? columns : rows;
        for (Index line = lines.begin; line < lines.end; line += side) {
            tile_lines_.list(lines_, {line, std::min(line + side, lines.end)});
            for (Index first = along.begin; first < along.end; first += side) {
                tile_along_.list(along_, {first, std::min(first + side, along.end)});
                if (!is_any_wanted()) continue;
                read_tile();
                write_tile(combine);
            }
        }
    }

private:
    // A stretch of 1 KiB amortises the walk to its page, and the buffer fits any second-level cache.
    static constexpr int side = sizeof(T) > 8 ? 64 : 128;
    static constexpr int per_cache_line = Machine::line_bytes / sizeof(T);
    static constexpr int pitch = side + per_cache_line;  // or a tile's column would fall in a few cache sets
    static constexpr int group = 4;                      // of the source's stretches, read side by side

    // The numbers of a tile's indices at both ends, and where its stretches in the target end.
    struct Numbers {
        std::array<Index, side> to;
        std::array<Index, side> from;
        std::array<int, side> ends;
        Range span;  // in the target, where the numbers need not ascend
        int count = 0;
        int stretches = 0;

        void list(const CopyAxis& axis, Range wanted) {
            count = stretches = 0;
            axis.for_each_stretch(wanted, [&](Index target, Index source, Index length) {
                if (count == 0 || to[count - 1] + 1 != target) ++stretches;
                span = count == 0 ? Range{target, target + length}
                                  : Range{std::min(span.begin, target), std::max(span.end, target + length)};
                for (Index i = 0; i < length; ++i, ++count) {
                    to[count] = target + i;
                    from[count] = source + i;
                }
                ends[stretches - 1] = count;
            });
        }
    };

    bool is_any_wanted() const {
        return mask_.uplo == Uplo::whole || !mask_.split(tile_along_.span, tile_lines_.span).both().empty();
    }

    // Beyond the end of the tile, a group repeats its last.
    std::array<const T*, group> sources(int first) const {
        std::array<const T*, group> starts;
        for (int j = 0; j < group; ++j) {
            const Index number = tile_along_.from[std::min(first + j, tile_along_.count - 1)];
            starts[j] = reinterpret_cast<const T*>(copy_.from.view.data) + number * along_.from_stride;
        }
        return starts;
    }

    // No processor foresees the jump to the next stretch, so that is asked for ahead of its turn.
    void read_tile() {
        const Index stride = lines_.from_stride;
        const int lines = tile_lines_.count;
        for (int j = 0; j < tile_along_.count; j += group) {
            const std::array<const T*, group> from = sources(j);
            const std::array<const T*, group> next = sources(j + group);
            T* __restrict to = tile() + j;
            for (int first = 0; first < lines; first += per_cache_line) {
                for (const T* start : next) __builtin_prefetch(start + tile_lines_.from[first] * stride);
                for (int i = first; i < std::min(first + per_cache_line, lines); ++i, to += pitch) {
                    const Index offset = tile_lines_.from[i] * stride;
                    for (int k = 0; k < group; ++k) to[k] = from[k][offset];
                }
            }
        }
    }

    template <class Combine>
    void write_tile(const Combine& combine) {
        constexpr int lead = 2;
        const auto target_line = [&](int i) {
            return reinterpret_cast<T*>(copy_.to.view.data) +
                   tile_lines_.to[std::min(i, tile_lines_.count - 1)] * lines_.to_stride;
        };
        const int length = tile_along_.count;
        for (int i = 0; i < tile_lines_.count; ++i) {
            const T* const ahead = target_line(i + lead);
            for (int j = 0; j < length; j += per_cache_line) __builtin_prefetch(ahead + tile_along_.to[j], 1);
            __builtin_prefetch(ahead + tile_along_.to[length - 1], 1);

            T* const to = target_line(i);
            const T* const from = tile() + i * pitch;
            const Range wanted = mask_.wanted(tile_along_.span, tile_lines_.to[i]);
            if (tile_along_.stretches > length / 4 && wanted.size() == tile_along_.span.size()) {
                for (int j = 0; j < length; ++j) combine(to[tile_along_.to[j]], from[j]);
                continue;
            }
            for (int stretch = 0, j = 0; stretch < tile_along_.stretches; j = tile_along_.ends[stretch++]) {
                const Index first = tile_along_.to[j];
                const Range seen = intersect(wanted, {first, first + tile_along_.ends[stretch] - j});
                if (!seen.empty()) copy_stretch(to + seen.begin, from + j + (seen.begin - first), seen.size(), combine);
            }
        }
    }

    T* tile() { return reinterpret_cast<T*>(memory_.data()); }

    const Copy& copy_;
    bool lines_are_rows_;
    CopyAxis lines_;  // of the target, along each of which its elements are neighbours
    CopyAxis along_;
    Stairs mask_;  // with the lines as its columns
    Numbers tile_lines_;
    Numbers tile_along_;
    alignas(64) std::array<std::byte, sizeof(T) * side * pitch> memory_;
};

}  // namespace cosma
