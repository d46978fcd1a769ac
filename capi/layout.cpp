// Making and destroying layouts.
#include <utility>

#include "guard.hpp"
#include "plan/native.hpp"

using cosma::cleared;
using cosma::guard;
using cosma::Label;
using cosma::Layout;
using cosma::required;

namespace {

cosma_layout_t wrap(Layout layout, const cosma::Membership& membership, const Label& label) {
    cosma::Vector<cosma::Piece> pieces;
    layout.for_each_piece(membership.rank, [&](cosma::Piece piece) { pieces.push_back(piece); });
    return new cosma_layout_s{{}, std::move(layout), membership, std::move(pieces), label};
}

// For layouts that are made of tables, too long to show.
cosma_layout_t wrap_tables(Layout layout, const cosma::Membership& membership, const char* kind) {
    const Label label("%" PRId64 " x %" PRId64 " in %s, checksum %08x", layout.rows().size(), layout.cols().size(),
                      kind, cosma::checksum(layout.fingerprint()));
    return wrap(std::move(layout), membership, label);
}

cosma_status_t block_cyclic(const char* function, cosma_grid_t grid, cosma::Blocking rows, cosma::Blocking cols,
                            cosma_layout_t* layout) {
    return guard(function, nullptr, [&] {
        cosma_layout_t& made = cleared(layout, "layout");
        required(grid, "grid");
        const Label label("%" PRId64 " x %" PRId64 " in blocks of %" PRId64 " x %" PRId64 ", the first %" PRId64
                          " x %" PRId64 " at (%d, %d) of a %s",
                          rows.size, cols.size, rows.block, cols.block, rows.first_block, cols.first_block, rows.source,
                          cols.source, grid->label.text());
        made = wrap(Layout::block_cyclic(grid->grid, rows, cols), grid->membership, label);
    });
}

}  // namespace

cosma_status_t cosma_layout_block_cyclic(cosma_grid_t grid, int64_t rows, int64_t cols, int64_t row_block,
                                         int64_t col_block, int row_source, int col_source, cosma_layout_t* layout) {
    return block_cyclic(__func__, grid, {rows, row_block, row_block, row_source},
                        {cols, col_block, col_block, col_source}, layout);
}

cosma_status_t cosma_layout_block_cyclic_first(cosma_grid_t grid, int64_t rows, int64_t cols, int64_t first_row_block,
                                               int64_t first_col_block, int64_t row_block, int64_t col_block,
                                               int row_source, int col_source, cosma_layout_t* layout) {
    return block_cyclic(__func__, grid, {rows, first_row_block, row_block, row_source},
                        {cols, first_col_block, col_block, col_source}, layout);
}

cosma_status_t cosma_layout_slabs(cosma_grid_t grid, const int64_t* row_splits, const int64_t* col_splits,
                                  cosma_layout_t* layout) {
    return guard(__func__, nullptr, [&] {
        cosma_layout_t& made = cleared(layout, "layout");
        required(grid, "grid");
        made = wrap_tables(Layout::slabs(grid->grid, row_splits, col_splits), grid->membership, "slabs");
    });
}

cosma_status_t cosma_layout_tiles(cosma_handle_t handle, int row_tiles, int col_tiles, const int64_t* row_splits,
                                  const int64_t* col_splits, const int* owners, cosma_layout_t* layout) {
    return guard(__func__, handle, [&] {
        cosma_layout_t& made = cleared(layout, "layout");
        const cosma::Membership& membership = required(handle, "handle").membership;
        const int tiles = cosma::Grid::count_cells(row_tiles, col_tiles);
        required(owners, "owners");
        auto table = cosma::share<cosma::Grid>(row_tiles, col_tiles, cosma::Vector<int>(owners, owners + tiles),
                                               membership.ranks);
        made = wrap_tables(Layout::tiles(std::move(table), row_splits, col_splits), membership, "tiles");
    });
}

cosma_status_t cosma_layout_native(cosma_handle_t handle, cosma_datatype_t datatype, char transa, char transb,
                                   int64_t m, int64_t n, int64_t k, cosma_layout_t* layout_a, cosma_layout_t* layout_b,
                                   cosma_layout_t* layout_c) {
    return guard(__func__, handle, [&] {
        const std::array results{layout_a, layout_b, layout_c};
        for (cosma_layout_t* result : results) {
            if (result != nullptr) *result = nullptr;
        }
        required(layout_a, "layout_a");
        required(layout_b, "layout_b");
        required(layout_c, "layout_c");
        const cosma::Membership& membership = required(handle, "handle").membership;
        const cosma::Datatype type = cosma::checked_datatype(cosma::raw(datatype));
        const std::array ops{cosma::checked_op(transa, type, "transa"), cosma::checked_op(transb, type, "transb"), 'N'};
        const std::array<Layout, 3> layouts = cosma::native_layouts(
            {m, n, k}, cosma::element_of(type), handle->engine->machine(), handle->engine->settings().constraints);
        std::array<std::unique_ptr<cosma_layout_s>, 3> made;
        for (const cosma::Matrix x : cosma::matrices) {
            Layout stored = ops[x] == 'N' ? layouts[x] : layouts[x].transposed().with_order(false);
            made[x].reset(wrap_tables(std::move(stored), membership, "a native layout"));
        }
        for (const cosma::Matrix x : cosma::matrices) *results[x] = made[x].release();
    });
}

cosma_status_t cosma_layout_submatrix(cosma_layout_t parent, int64_t row, int64_t col, int64_t rows, int64_t cols,
                                      cosma_layout_t* view) {
    return guard(__func__, nullptr, [&] {
        cosma_layout_t& made = cleared(view, "view");
        required(parent, "parent");
        const Label label("%" PRId64 " x %" PRId64 " from (%" PRId64 ", %" PRId64 ") of %s", rows, cols, row, col,
                          parent->label.text());
        made = wrap(parent->layout.submatrix(row, col, rows, cols), parent->membership, label);
    });
}

cosma_status_t cosma_layout_with_order(cosma_layout_t parent, cosma_order_t order, cosma_layout_t* layout) {
    return guard(__func__, nullptr, [&] {
        cosma_layout_t& made = cleared(layout, "layout");
        required(parent, "parent");
        const bool row_major = cosma::checked_row_major(cosma::raw(order));
        const Label label("%s %s", row_major ? "row-major" : "column-major", parent->label.text());
        made = wrap(parent->layout.with_order(row_major), parent->membership, label);
    });
}

cosma_status_t cosma_layout_destroy(cosma_layout_t* layout) {
    return guard(__func__, nullptr, [&] { delete std::exchange(required(layout, "layout"), nullptr); });
}
