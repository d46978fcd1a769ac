// Triangles of a matrix, in the matrix's own indices.
#pragma once

#include "layout/layout.hpp"

namespace cosma {

// The elements (i, j) that count: all, those with i >= j, or those with i <= j.
enum class Uplo { whole, lower, upper };

constexpr Uplo transposed(Uplo uplo) {
    if (uplo == Uplo::whole) return uplo;
    return uplo == Uplo::lower ? Uplo::upper : Uplo::lower;
}

enum class Diagonal { stored, real, unit, zero };  // the last three read only its real part, or none of it

// What an input of a product stands for: its stored triangle, with zeros beyond it.
struct Structure {
    Uplo uplo = Uplo::whole;
    Diagonal diagonal = Diagonal::stored;

    bool triangular() const { return uplo != Uplo::whole; }
    Structure transposed() const { return {cosma::transposed(uplo), diagonal}; }
    Index fingerprint() const { return 4 * static_cast<Index>(uplo) + static_cast<Index>(diagonal); }
};

// The indices of one part of an axis from local index `first` on, as rows or columns of a local block. They ascend.
struct Ascent {
    const Axis* axis = nullptr;
    int part = 0;
    Index first = 0;

    Index index(Index which) const { return axis->index_of(part, first + which); }
    Index count_below(Index index) const { return axis->count_below(part, std::min(index, axis->size())) - first; }
};

// How a triangle cuts a local block. Of a matrix that is dealt out in blocks, a rank sees it as stairs:
//
//     x . . .     For the two middle columns, the rows of the *edge* are wanted in some columns at most,
//     x e . .     and those of the *body* lie wholly off the diagonal, inside the triangle.
//     x e e .
//     x b b x
struct Stairs {
    struct Rows {
        Range edge;
        Range body;

        Range both() const { return {std::min(edge.begin, body.begin), std::max(edge.end, body.end)}; }
    };

    Uplo uplo = Uplo::whole;
    bool strict = false;  // without the diagonal
    Ascent rows;
    Ascent cols;

    // Of the given rows. `columns` is not empty.
    Rows split(Range among, Range columns) const {
        if (uplo == Uplo::whole) return {{among.begin, among.begin}, among};
        const Range edge{clamped(cols.index(columns.begin), among), clamped(cols.index(columns.end - 1) + 1, among)};
        return {edge, uplo == Uplo::lower ? Range{edge.end, among.end} : Range{among.begin, edge.begin}};
    }

    // Those of the given rows that are wanted in one column.
    Range wanted(Range among, Index column) const {
        if (uplo == Uplo::whole) return among;
        const bool past_diagonal = strict == (uplo == Uplo::lower);
        const Index border = clamped(cols.index(column) + (past_diagonal ? 1 : 0), among);
        return uplo == Uplo::lower ? Range{border, among.end} : Range{among.begin, border};
    }

    // Calls visit(column, wanted(among, column)) for each, with less arithmetic: along a stretch of indices, the border
    // stays where it is, or moves by one row a column.
    template <class Visit>
    void for_each_column(Range among, Range columns, const Visit& visit) const {
        const Index past_diagonal = strict == (uplo == Uplo::lower) ? 1 : 0;
        for (Index column = columns.begin; column < columns.end;) {
            if (uplo == Uplo::whole) {
                visit(column++, among);
                continue;
            }
            const Index index = cols.index(column);
            const Axis::Stretch beside =
                index < rows.axis->size() ? rows.axis->stretch_at(index) : Axis::Stretch{-1, 0, max_elements};
            const Index slope = beside.part == rows.part ? 1 : 0;
            const Index end =
                std::min(columns.end, column + std::min(beside.length, cols.axis->stretch_at(index).length));
            Index border = slope == 1 ? beside.local - rows.first + past_diagonal : rows.count_below(index);
            for (; column < end; ++column, border += slope) {
                const Index within = std::clamp(border, among.begin, among.end);
                visit(column, uplo == Uplo::lower ? Range{within, among.end} : Range{among.begin, within});
            }
        }
    }

    Index count(const Block& block) const {  // the elements that are wanted
        if (uplo == Uplo::whole) return block.size();
        Index elements = 0;
        for_each_column(block.rows, block.cols, [&](Index /*column*/, Range seen) { elements += seen.size(); });
        return elements;
    }

    Stairs transposed() const { return {cosma::transposed(uplo), strict, cols, rows}; }

    // The same stairs, with rows and columns counted from this corner.
    Stairs from(Extent corner) const {
        Stairs moved = *this;
        moved.rows.first += corner.rows;
        moved.cols.first += corner.cols;
        return moved;
    }

private:
    Index clamped(Index index, Range among) const {
        return std::clamp(rows.count_below(index), among.begin, among.end);
    }
};

// Counted from the corner of a piece.
inline Stairs stairs_of(const Layout& layout, Piece piece, Uplo uplo, bool strict) {
    return {uplo, strict, {&layout.rows(), piece.row_part, 0}, {&layout.cols(), piece.col_part, 0}};
}

}  // namespace cosma
