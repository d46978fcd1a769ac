#include "transport/copy.hpp"

#include "transport/threads.hpp"
#include "transport/transposing_copy.hpp"

namespace cosma {
namespace {

// std::complex's own product checks for NaN, which keeps loops from being vectorised.
template <class T>
T times(T x, T y) {
    if constexpr (is_complex<T>) {
        return {x.real() * y.real() - x.imag() * y.imag(), x.real() * y.imag() + x.imag() * y.real()};
    } else {
        return x * y;
    }
}

template <class T, class Combine>
void copy_column(const Copy& copy, T* to, const T* from, const Combine& combine) {
    const Selection& rows = copy.rows.selection;
    const Side to_side = copy.to.side;
    const Side from_side = copy.from.side;
    for (const Run* run = copy.rows.runs; run != copy.rows.runs + rows.run_count; ++run) {
        T* target = to + run->start[to_side];
        const T* source = from + run->start[from_side];
        if (rows.dense[to_side] && rows.dense[from_side]) return copy_stretch(target, source, rows.size, combine);

        const Index to_step = run->step[to_side];
        const Index from_step = run->step[from_side];
        const Index length = run->length;
        const Index count = run->count;
        // The usual tiny blocks get loops of a known length.
        if (length == 1) {
            for (Index i = 0; i < count; ++i) combine(target[i * to_step], source[i * from_step]);
        } else if (length == 2) {
            for (Index i = 0; i < count; ++i) copy_stretch(target + i * to_step, source + i * from_step, 2, combine);
        } else if (length == 4) {
            for (Index i = 0; i < count; ++i) copy_stretch(target + i * to_step, source + i * from_step, 4, combine);
        } else {
            for (Index i = 0; i < count; ++i)
                copy_stretch(target + i * to_step, source + i * from_step, length, combine);
        }
    }
}

// Calls visit(to, from, count) for each stretch of columns that are neighbours at both ends, with the offsets of its
// first.
template <class Visit>
void for_each_stretch(const Copy& copy, Range wanted, const Visit& visit) {
    const CopyAxis cols = CopyAxis::cols(copy);
    cols.for_each_stretch(
        wanted, [&](Index to, Index from, Index count) { visit(to * cols.to_stride, from * cols.from_stride, count); });
}

// A processor foresees no jump to another column, and needs about a page to pick up speed there. So the start of a
// column in the caller's memory is asked for ahead of its turn.
template <class T>
void prefetch_column(const Copy& copy, const CopyEnd& end, const T* column) {
    constexpr Index page = 4096 / sizeof(T);
    constexpr Index line = Machine::line_bytes / sizeof(T);
    if (end.side != local_side || !copy.rows.selection.dense[local_side]) return;
    const T* const first = column + copy.rows.runs->start[local_side];
    for (Index i = 0; i < std::min(copy.rows.selection.size, page); i += line) __builtin_prefetch(first + i, 0, 2);
}

// Short columns are not worth a walk over their runs each, so the offsets of their rows are listed once.
constexpr Index short_column = 64;

struct RowOffsets {
    std::array<Index, short_column> to;
    std::array<Index, short_column> from;
    Index count = 0;

    explicit RowOffsets(const Copy& copy) {
        for (const Run* run = copy.rows.runs; run != copy.rows.runs + copy.rows.selection.run_count; ++run) {
            for (Index repeat = 0; repeat < run->count; ++repeat) {
                for (Index i = 0; i < run->length; ++i, ++count) {
                    const auto offset = [&](const CopyEnd& end) {
                        return (run->start[end.side] + repeat * run->step[end.side] + i) * end.view.row_stride;
                    };
                    to[count] = offset(copy.to);
                    from[count] = offset(copy.from);
                }
            }
        }
    }

    // Are `height` rows from this one on neighbours at both ends?
    bool adjoin(Index row, Index height) const {
        for (Index i = 1; i < height; ++i) {
            if (row + i >= count || to[row + i] != to[row] + i || from[row + i] != from[row] + i) return false;
        }
        return true;
    }
};

// The same few rows of many columns.
template <Index height, class T, class Combine>
void copy_band(T* __restrict to, Index to_stride, const T* __restrict from, Index from_stride, Index columns,
               const Combine& combine) {
    for (Index j = 0; j < columns; ++j, to += to_stride, from += from_stride) copy_stretch(to, from, height, combine);
}

template <class T, class Combine>
void copy_short_columns(const Copy& copy, Range wanted, T* __restrict to, const T* __restrict from,
                        const Combine& combine) {
    constexpr Index few = 8;
    constexpr Index cached = 32;
    const RowOffsets rows(copy);
    const Index to_stride = copy.to.view.col_stride;
    const Index from_stride = copy.from.view.col_stride;
    // Bands keep all their columns in cache at once, which large strides of a power of two do not allow.
    const bool in_bands = std::max(to_stride, from_stride) <= short_column;
    for_each_stretch(copy, wanted, [&](Index target, Index source, Index count) {
        while (in_bands && count >= few) {
            const Index columns = std::min(count, cached);
            for (Index i = 0; i < rows.count;) {
                const auto band = [&](auto height) {
                    copy_band<height()>(to + target + rows.to[i], to_stride, from + source + rows.from[i], from_stride,
                                        columns, combine);
                    return height();
                };
                i += rows.adjoin(i, 4)   ? band(std::integral_constant<Index, 4>())
                     : rows.adjoin(i, 2) ? band(std::integral_constant<Index, 2>())
                                         : band(std::integral_constant<Index, 1>());
            }
            count -= columns;
            target += columns * to_stride;
            source += columns * from_stride;
        }
        for (; count > 0; --count, target += to_stride, source += from_stride) {
            for (Index i = 0; i < rows.count; ++i) combine(to[target + rows.to[i]], from[source + rows.from[i]]);
        }
    });
}

template <class T, class Combine>
void copy_masked_columns(const Copy& copy, Range wanted, T* to, const T* from, const Combine& combine) {
    const CopyAxis cols = CopyAxis::cols(copy);
    const Selection& all = copy.rows.selection;
    const bool dense = all.dense[copy.to.side] && all.dense[copy.from.side];
    cols.for_each_stretch(wanted, [&](Index to_column, Index from_column, Index count) {
        copy.mask.for_each_column({0, max_elements}, {to_column, to_column + count}, [&](Index column, Range rows) {
            T* target = to + column * cols.to_stride;
            const T* source = from + (from_column + column - to_column) * cols.from_stride;
            const auto copy_wanted = [&](Index to_row, Index from_row, Index length) {
                const Range seen = intersect(rows, {to_row, to_row + length});
                if (!seen.empty())
                    copy_stretch(target + seen.begin, source + from_row + (seen.begin - to_row), seen.size(), combine);
            };
            if (dense)
                return copy_wanted(copy.rows.runs->start[copy.to.side], copy.rows.runs->start[copy.from.side],
                                   all.size);
            CopyAxis::rows(copy).for_each_stretch({0, all.size}, copy_wanted);
        });
    });
}

// Not inlined, so that only such a copy takes the stack for its tile.
template <class T, class Combine>
[[gnu::noinline]] void copy_across(const Copy& copy, Range wanted, const Combine& combine) {
    TransposingCopy<T>(copy).run(wanted, combine);
}

template <class T, class Combine>
void copy_piece(const Copy& copy, Range wanted, const Combine& combine) {
    auto* to = reinterpret_cast<T*>(copy.to.view.data);
    const auto* from = reinterpret_cast<const T*>(copy.from.view.data);
    const Index to_stride = copy.to.view.col_stride;
    const Index from_stride = copy.from.view.col_stride;
    const Selection& rows = copy.rows.selection;
    const bool transposing = copy.to.view.row_stride != 1 || copy.from.view.row_stride != 1;
    if (copy.mask.uplo != Uplo::whole) {
        return transposing ? copy_across<T>(copy, wanted, combine)
                           : copy_masked_columns(copy, wanted, to, from, combine);
    }
    const bool dense = !transposing && rows.dense[copy.to.side] && rows.dense[copy.from.side];

    if (dense && to_stride == rows.size && from_stride == rows.size) {
        to += copy.rows.runs->start[copy.to.side];
        from += copy.rows.runs->start[copy.from.side];
        return for_each_stretch(copy, wanted, [&](Index target, Index source, Index count) {
            copy_stretch(to + target, from + source, count * rows.size, combine);
        });
    }
    constexpr Index short_run = 12;
    if (rows.size <= short_column && (dense ? rows.size : copy.rows.runs->length) <= short_run) {
        return copy_short_columns(copy, wanted, to, from, combine);
    }
    if (transposing) return copy_across<T>(copy, wanted, combine);
    constexpr Index lead = 2;
    constexpr Index likely_cached = (64 << 10) / sizeof(T);
    const bool prefetches = rows.size * wanted.size() >= likely_cached;
    for_each_stretch(copy, wanted, [&](Index target, Index source, Index count) {
        for (; count > 0; --count, target += to_stride, source += from_stride) {
            if (prefetches && count > lead) {
                prefetch_column(copy, copy.from, from + source + lead * from_stride);
                prefetch_column(copy, copy.to, to + target + lead * to_stride);
            }
            copy_column(copy, to + target, from + source, combine);
        }
    });
}

// Of a piece so small that choosing a better loop would take longer than the copy.
template <class T, class Combine>
void copy_tiny_piece(const Copy& copy, Range wanted, const Combine& combine) {
    const View& to = copy.to.view;
    const View& from = copy.from.view;
    const Run& run = *copy.rows.runs;
    T* const target = reinterpret_cast<T*>(to.data) + run.start[copy.to.side] * to.row_stride;
    const T* const source = reinterpret_cast<const T*>(from.data) + run.start[copy.from.side] * from.row_stride;
    for_each_stretch(copy, wanted, [&](Index to_column, Index from_column, Index count) {
        for (; count > 0; --count, to_column += to.col_stride, from_column += from.col_stride) {
            for (Index i = 0; i < run.length; ++i)
                combine(target[to_column + i * to.row_stride], source[from_column + i * from.row_stride]);
        }
    });
}

// The copies of a bundle's members, one after the other.
class MemberCopies {
public:
    explicit MemberCopies(const Copy& whole)
        : whole_(whole),
          bundle_(*whole.bundled.bundle),
          member_(whole),
          element_bytes_(element_of(whole.type).bytes),
          origin_(bundle_.corner(whole.rows.selection.part)) {}

    const Copy* next() {
        if (done_ == bundle_.member_count) return nullptr;
        const Selector& selector = *whole_.bundled.selector;
        const Selection rows = selector[whole_.bundled.members[bundle_.first_member + done_++]];
        member_.rows = {selector.runs(rows), rows};
        member_.from.view.data = start(whole_.from, rows.part);
        member_.to.view.data = start(whole_.to, rows.part);
        if (whole_.to.side == local_side) member_.mask.rows.part = rows.part;
        packed_rows_ += rows.size;
        return &member_;
    }

private:
    std::byte* start(const CopyEnd& end, int part) const {
        if (end.side == panel_side) return end.view.data;
        if (end.side == packed_side) return end.view.from({packed_rows_, 0}, element_bytes_).data;
        const Extent corner = bundle_.corner(part);
        return end.view.from({corner.rows - origin_.rows, corner.cols - origin_.cols}, element_bytes_).data;
    }

    const Copy& whole_;
    const Bundle& bundle_;
    Copy member_;
    int element_bytes_;
    Extent origin_;
    int done_ = 0;
    Index packed_rows_ = 0;
};

template <class T, class Combine>
void copy_columns(const Copy& copy, Range wanted, const Combine& combine) {
    if (copy.bundled.bundle == nullptr) return copy_piece<T>(copy, wanted, combine);
    constexpr Index tiny = 64;
    MemberCopies members(copy);
    while (const Copy* member = members.next()) {
        const Index rows = member->rows.selection.size;
        const bool plain = member->rows.runs->length == rows && copy.mask.uplo == Uplo::whole;
        plain&& rows* wanted.size() <= tiny ? copy_tiny_piece<T>(*member, wanted, combine)
                                            : copy_piece<T>(*member, wanted, combine);
    }
}

template <class T, class Read>
void blend_columns(const Copy& copy, Range wanted, const Read& read) {
    const T alpha = narrow<T>(copy.blend.alpha);
    const T beta = narrow<T>(copy.blend.beta);
    const auto run = [&](const auto& combine) { copy_columns<T>(copy, wanted, combine); };
    // Factors of 0 and 1 are never multiplied by: that would turn an infinity into NaN.
    if (alpha == T(1) && beta == T(0)) return run([=](T& to, T from) { to = read(from); });
    if (alpha == T(1) && beta == T(1)) return run([=](T& to, T from) { to += read(from); });
    if (alpha == T(1)) return run([=](T& to, T from) { to = times(beta, to) + read(from); });
    if (beta == T(0)) return run([=](T& to, T from) { to = times(alpha, read(from)); });
    if (beta == T(1)) return run([=](T& to, T from) { to += times(alpha, read(from)); });
    run([=](T& to, T from) { to = times(beta, to) + times(alpha, read(from)); });
}

template <class T>
void perform_columns(const Copy& copy, Range wanted) {
    if (copy.blend.plain() && copy.past_cache && copy.to.view.row_stride == 1 && copy.from.view.row_stride == 1) {
        copy_columns<T>(copy, wanted, AssignPastCache());
        return past_cache::finish();
    }
    if (copy.blend.plain()) return copy_columns<T>(copy, wanted, Assign());
    if constexpr (is_complex<T>) {
        if (copy.blend.conjugate) return blend_columns<T>(copy, wanted, [](T value) { return std::conj(value); });
    }
    blend_columns<T>(copy, wanted, [](T value) { return value; });
}

}  // namespace

Index Indices::at(Index packed, Side side) const {
    const auto starts_later = [](Index wanted, const Run& run) { return wanted < run.start[packed_side]; };
    const Run& run = *(std::upper_bound(runs, runs + selection.run_count, packed, starts_later) - 1);
    const Index ahead = packed - run.start[packed_side];
    return run.start[side] + quotient(ahead, run.length) * run.step[side] + modulo(ahead, run.length);
}

std::byte* Copy::as_message(const CopyEnd& end) const {
    if (end.view.row_stride != 1 || !rows.selection.dense[end.side]) return nullptr;
    const bool columns_adjoin = cols.selection.dense[end.side] && end.view.col_stride == rows.selection.size;
    if (chunk.size() > 1 && !columns_adjoin) return nullptr;
    const Index column = chunk.begin == 0 ? cols.runs->start[end.side] : cols.at(chunk.begin, end.side);
    return end.view.from({rows.runs->start[end.side], column}, element_of(type).bytes).data;
}

void pack(Copy copy, std::byte* message) {
    copy.to = copy.packed(message);
    copy.blend = {};
    copy.mask = {};
    perform(copy);
}

void perform(const Copy& copy) {
    with_type(copy.type, [&](auto value) {
        using T = decltype(value);
        share_among_threads(copy.chunk, copy.rows.selection.size * Index{sizeof(T)},
                            [&](Range wanted) { perform_columns<T>(copy, wanted); });
    });
}

// NOLINTNEXTLINE(misc-no-recursion): once at most
void copy_rectangle(Datatype type, Extent size, View from, View to, const Blend& blend, const Stairs& mask) {
    if (from.row_stride != 1 && to.row_stride != 1) {
        return copy_rectangle(type, {size.cols, size.rows}, from.transposed(), to.transposed(), blend,
                              mask.transposed());
    }
    const Run rows{{}, {}, size.rows, 1};
    const Run cols{{}, {}, size.cols, 1};
    const auto all = [](const Run& run) {
        Indices indices{&run, {}};
        indices.selection.run_count = 1;
        indices.selection.size = run.length;
        return indices;
    };
    perform({type, all(rows), all(cols), {0, size.cols}, {from, local_side}, {to, local_side}, blend, mask});
}

void scale(Datatype type, Scalar beta, View matrix, Extent size, const Stairs& mask) {
    const Stairs stairs = matrix.row_stride != 1 ? mask.transposed() : mask;
    if (matrix.row_stride != 1) {
        matrix = matrix.transposed();
        size = {size.cols, size.rows};
    }
    with_type(type, [&](auto value) {
        using T = decltype(value);
        const T factor = narrow<T>(beta);
        share_among_threads({0, size.cols}, size.rows * Index{sizeof(T)}, [&](Range cols) {
            stairs.for_each_column({0, size.rows}, cols, [&](Index j, Range rows) {
                T* column = reinterpret_cast<T*>(matrix.data) + j * matrix.col_stride;
                for (Index i = rows.begin; i < rows.end; ++i)
                    column[i] = factor == T(0) ? T(0) : times(factor, column[i]);
            });
        });
    });
}

}  // namespace cosma
