#include "layout/layout.hpp"

#include <utility>

namespace cosma {
namespace {

void check_size(Index rows, Index cols) {
    if (std::max(rows, cols) <= Index{1} << 29) return;  // without a division
    if (std::max(rows, cols) <= max_elements && (rows == 0 || cols <= max_elements / rows)) return;
    throw Error(Fault::overflow, "a matrix of %" PRId64 " x %" PRId64 " is too large: the limit is 2^58 elements", rows,
                cols);
}

void check_blocking(const char* name, const Blocking& blocking, int coordinates) {
    if (blocking.size < 0) throw Error(Fault::argument, "%ss = %" PRId64 " is negative", name, blocking.size);
    if (blocking.block < 1) {
        throw Error(Fault::argument, "%s_block = %" PRId64 " must be at least 1", name, blocking.block);
    }
    if (blocking.first_block < 1) {
        throw Error(Fault::argument, "first_%s_block = %" PRId64 " must be at least 1", name, blocking.first_block);
    }
    if (blocking.source < Axis::replicated_source || blocking.source >= coordinates) {
        throw Error(Fault::argument, "%s_source = %d must be 0 to %d, or -1 to replicate", name, blocking.source,
                    coordinates - 1);
    }
}

Vector<Index> checked_splits(const char* name, const Index* splits, int coordinates) {
    if (splits == nullptr) throw Error(Fault::argument, "%s is NULL", name);
    if (splits[0] != 0) throw Error(Fault::argument, "%s[0] = %" PRId64 " must be 0", name, splits[0]);
    for (int i = 1; i <= coordinates; ++i) {
        if (splits[i] >= splits[i - 1]) continue;
        throw Error(Fault::argument, "%s[%d] = %" PRId64 " is below the entry before it, %" PRId64, name, i, splits[i],
                    splits[i - 1]);
    }
    return {splits, splits + coordinates + 1};
}

Range checked_window(const char* name, Index begin, Index size, const Axis& axis) {
    if (begin >= 0 && size >= 0 && begin <= axis.size() - size) return {begin, begin + size};
    throw Error(Fault::argument, "%s = %" PRId64 " with %ss = %" PRId64 " is not within the parent's %" PRId64 " %ss",
                name, begin, name, size, axis.size(), name);
}

}  // namespace

Layout::Layout(std::shared_ptr<const Grid> grid, Axis rows, Axis cols)
    : grid_(std::move(grid)), rows_(std::move(rows)), cols_(std::move(cols)) {}

Layout Layout::block_cyclic(std::shared_ptr<const Grid> grid, Blocking rows, Blocking cols) {
    check_blocking("row", rows, grid->rows());
    check_blocking("col", cols, grid->cols());
    check_size(rows.size, cols.size);
    Axis row_axis = Axis::cyclic(rows.size, rows.first_block, rows.block, rows.source, grid->rows());
    Axis col_axis = Axis::cyclic(cols.size, cols.first_block, cols.block, cols.source, grid->cols());
    return {std::move(grid), std::move(row_axis), std::move(col_axis)};
}

Layout Layout::slabs(std::shared_ptr<const Grid> grid, const Index* row_splits, const Index* col_splits) {
    Vector<Index> rows = checked_splits("row_splits", row_splits, grid->rows());
    Vector<Index> cols = checked_splits("col_splits", col_splits, grid->cols());
    check_size(rows.back(), cols.back());
    return {std::move(grid), Axis::split(std::move(rows)), Axis::split(std::move(cols))};
}

Layout Layout::tiles(std::shared_ptr<const Grid> owners, const Index* row_splits, const Index* col_splits) {
    Layout layout = slabs(std::move(owners), row_splits, col_splits);
    const Grid& grid = *layout.grid_;
    Vector<Index> offsets(Grid::count_cells(grid.rows(), grid.cols()));
    for (int rank = 0; rank < grid.rank_count(); ++rank) {
        Extent array;
        for (const int cell : grid.cells_of(rank)) {
            offsets[cell] = array.cols;
            array.rows = std::max(array.rows, layout.rows_.stored(grid.position(cell).row));
            array.cols += layout.cols_.stored(grid.position(cell).col);
            check_size(array.rows, array.cols);
        }
    }
    layout.tile_offsets_ = share<Vector<Index>>(std::move(offsets));
    return layout;
}

void Layout::reshape(const Blocking& rows, const Blocking& cols, const Block& window) {
    check_size(rows.size, cols.size);
    rows_ = Axis(rows, grid_->rows(), window.rows);
    cols_ = Axis(cols, grid_->cols(), window.cols);
}

Layout Layout::submatrix(Index row, Index col, Index rows, Index cols) const {
    Layout view = with_origin({});
    view.rows_ = rows_.window(checked_window("row", row, rows, rows_));
    view.cols_ = cols_.window(checked_window("col", col, cols, cols_));
    return view;
}

Layout Layout::transposed() const {
    Layout layout = *this;
    std::swap(layout.rows_, layout.cols_);
    layout.transposed_ = !transposed_;
    layout.row_major_ = !row_major_;
    layout.origin_.transposed = !origin_.transposed;
    return layout;
}

Layout Layout::with_order(bool row_major) const {
    Layout layout = *this;
    layout.row_major_ = row_major;
    return layout;
}

Layout Layout::with_origin(Origin origin) const {
    Layout layout = *this;
    layout.origin_ = origin;
    return layout;
}

Layout Layout::compacted() const {
    Layout layout = with_origin({});
    layout.rows_ = rows_.compacted();
    layout.cols_ = cols_.compacted();
    return layout;
}

bool Layout::lies_like(const Layout& other) const {
    if (const std::optional<int> holder = only_holder()) return holder == other.only_holder();
    return grid_->fingerprint() == other.grid_->fingerprint() && transposed_ == other.transposed_ &&
           rows_.lies_like(other.rows_) && cols_.lies_like(other.cols_);
}

Index Layout::fingerprint() const {
    const int flags = (transposed_ ? 1 : 0) + (row_major_ ? 2 : 0) + (tiled() ? 4 : 0);
    Fingerprint digest{grid_->fingerprint(), rows_.fingerprint(), cols_.fingerprint(), flags};
    if (origin_.matrix >= 0) {
        for (const int value : origin_.grid) digest.add(value);
        for (const int value : origin_.bricks) digest.add(value);
        digest.add(origin_.team_size);
        digest.add(origin_.matrix);
    }
    return digest.value();
}

Extent Layout::storage(int rank) const {
    Extent array;
    for (const int cell : grid_->cells_of(rank)) {
        const Grid::Position at = oriented(grid_->position(cell));
        const Index before = tiled() ? (*tile_offsets_)[cell] : 0;
        array.rows = std::max(array.rows, rows_.stored(at.row) + (transposed_ ? before : 0));
        array.cols = std::max(array.cols, cols_.stored(at.col) + (transposed_ ? 0 : before));
    }
    return array;
}

Extent Layout::local_size(int rank) const {
    const Grid::Position at = oriented(grid_->position_of(rank));
    if (at.row < 0) return {};
    const Piece piece{rows_.part_at(at.row), cols_.part_at(at.col)};
    return {piece.row_part < 0 ? 0 : rows_.part_size(piece.row_part),
            piece.col_part < 0 ? 0 : cols_.part_size(piece.col_part)};
}

Extent Layout::offset(Piece piece) const {
    const Grid::Position at{rows_.coordinate(piece.row_part), cols_.coordinate(piece.col_part)};
    Extent offset{rows_.origin(at.row), cols_.origin(at.col)};
    if (tiled()) (transposed_ ? offset.rows : offset.cols) += (*tile_offsets_)[grid_->cell(oriented(at))];
    return offset;
}

int Layout::holder(Piece piece, int reader) const {
    Grid::Position at{rows_.coordinate(piece.row_part), cols_.coordinate(piece.col_part)};
    if (rows_.replicated() || cols_.replicated()) {
        const Grid::Position near = oriented(grid_->position_of(reader));
        if (near.row < 0) return holder_of_copy(piece, reader % copies());
        if (rows_.replicated()) at.row = near.row;
        if (cols_.replicated()) at.col = near.col;
    }
    return grid_->rank_at(oriented(at));
}

int Layout::rank_below(Piece piece, int steps) const {
    const int row = (rows_.coordinate(piece.row_part) + steps) % grid_height();
    return grid_->rank_at(oriented({row, cols_.coordinate(piece.col_part)}));
}

std::optional<Index> Layout::grid_line(bool along_rows, Piece through) const {
    if (!(along_rows ? rows_ : cols_).fills_coordinates() || copies() > 1 || tiled()) return std::nullopt;
    const int fixed = along_rows ? cols_.coordinate(through.col_part) : rows_.coordinate(through.row_part);
    return Fingerprint{grid_->fingerprint(), along_rows != transposed_ ? 1 : 0, fixed}.value();
}

bool Layout::holds_any(int rank) const {
    bool any = false;
    for_each_piece(rank, [&](Piece /*piece*/) { any = true; });
    return any;
}

}  // namespace cosma
