#pragma once

#include <array>
#include <memory>
#include <optional>

#include "layout/axis.hpp"
#include "layout/grid.hpp"

namespace cosma {

// One part of the rows times one part of the columns. It is a rectangle in the local array of each rank that holds it.
struct Piece {
    int row_part;
    int col_part;
};

struct Extent {
    Index rows = 0;
    Index cols = 0;
};

// Which rank holds each element of a matrix, and where in its local array. The factories throw on bad input.
class Layout {
public:
    // Marks the layouts that were made for one grid of domains, so that the planner need not find it again.
    struct Origin {
        std::array<int, 3> grid{};
        std::array<int, 3> bricks{};
        int team_size = 1;
        int matrix = -1;
        bool transposed = false;
    };

    Layout() = default;
    static Layout block_cyclic(std::shared_ptr<const Grid> grid, Blocking rows, Blocking cols);
    static Layout slabs(std::shared_ptr<const Grid> grid, const Index* row_splits, const Index* col_splits);
    static Layout tiles(std::shared_ptr<const Grid> owners, const Index* row_splits, const Index* col_splits);

    // In place, for a solver's many small calls: a block-cyclic layout becomes a window of another on the same grid.
    // Only the size is checked.
    void reshape(const Blocking& rows, const Blocking& cols, const Block& window);

    Layout submatrix(Index row, Index col, Index rows, Index cols) const;
    Layout transposed() const;  // the same memory, read as the transpose
    Layout with_order(bool row_major) const;
    Layout with_origin(Origin origin) const;
    Layout compacted() const;  // the same holders, with arrays that hold only this view; not for tiles

    const Axis& rows() const { return rows_; }
    const Axis& cols() const { return cols_; }
    bool row_major() const { return row_major_; }
    bool tiled() const { return tile_offsets_ != nullptr; }
    const Origin& origin() const { return origin_; }
    int rank_count() const { return grid_->rank_count(); }
    int copies() const { return row_copies() * col_copies(); }
    bool has_a_piece_a_rank() const { return !tiled() && copies() == 1; }  // at most, and each piece only once
    std::optional<int> only_holder() const {                               // if all of it is one such piece
        if (rows_.parts() != 1 || cols_.parts() != 1 || copies() > 1) return std::nullopt;
        return holder_of_copy({0, 0}, 0);
    }
    bool lies_like(const Layout& other) const;  // true only if both have the same pieces on the same ranks
    Index fingerprint() const;
    std::size_t bytes() const {  // of the tables of its tiles, which a copy keeps alive
        return tiled() ? tile_offsets_->size() * (sizeof(Index) + 2 * sizeof(int)) : 0;
    }

    Extent storage(int rank) const;  // of the whole local array
    Extent local_size(int rank) const;
    Extent size(Piece piece) const { return {rows_.part_size(piece.row_part), cols_.part_size(piece.col_part)}; }
    Extent longest_piece() const { return {rows_.longest_part(), cols_.longest_part()}; }
    Extent offset(Piece piece) const;  // in the local array

    int holder(Piece piece, int reader) const;  // of several, the reader itself or one in its grid row or column
    int holder_of_copy(Piece piece, int copy) const {
        Grid::Position at{rows_.coordinate(piece.row_part), cols_.coordinate(piece.col_part)};
        if (copy > 0) at = {at.row + copy % row_copies(), at.col + copy / row_copies()};
        return grid_->rank_at(oriented(at));
    }
    int grid_height() const { return oriented({grid_->rows(), grid_->cols()}).row; }
    int rank_below(Piece piece, int steps) const;  // down its holder's column of the grid, and round to the top
    bool holds_any(int rank) const;
    bool on_every_rank() const {  // false where that would take a search
        return !tiled() && Index{rows_.parts()} * cols_.parts() * copies() == rank_count();
    }
    bool holds(int rank, Piece piece) const { return holder(piece, rank) == rank; }

    // Names the ranks that hold all the row parts of one column part, or the other way round, whatever the view.
    // Empty unless they are a whole column, or row, of the process grid.
    std::optional<Index> grid_line(bool along_rows, Piece through) const;

    Index count_cells(int rank) const { return grid_->cells_of(rank).size(); }  // each holds one piece or none

    template <class Visit>
    void for_each_piece(int rank, const Visit& visit) const {
        for_each_piece(rank, {0, count_cells(rank)}, visit);
    }

    template <class Visit>
    void for_each_piece(int rank, Range among_cells, const Visit& visit) const {
        const Grid::Cells cells = grid_->cells_of(rank);
        for (Index which = among_cells.begin; which < std::min(among_cells.end, cells.size()); ++which) {
            const Grid::Position at = oriented(grid_->position(cells.first[which]));
            const Piece piece{rows_.part_at(at.row), cols_.part_at(at.col)};
            if (piece.row_part >= 0 && piece.col_part >= 0) visit(piece);
        }
    }

private:
    Layout(std::shared_ptr<const Grid> grid, Axis rows, Axis cols);

    Grid::Position oriented(Grid::Position at) const { return transposed_ ? Grid::Position{at.col, at.row} : at; }
    int row_copies() const { return rows_.replicated() ? oriented({grid_->rows(), grid_->cols()}).row : 1; }
    int col_copies() const { return cols_.replicated() ? oriented({grid_->rows(), grid_->cols()}).col : 1; }

    std::shared_ptr<const Grid> grid_;
    Axis rows_;
    Axis cols_;
    bool transposed_ = false;  // rows_ runs along the grid's columns
    bool row_major_ = false;
    std::shared_ptr<const Vector<Index>> tile_offsets_;  // for each cell, the width of its owner's earlier tiles
    Origin origin_;
};

}  // namespace cosma
