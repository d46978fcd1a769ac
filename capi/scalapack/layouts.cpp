#include "layouts.hpp"

#include <mutex>

#include "transport/communicator.hpp"

namespace cosma::scalapack {
namespace {

// Of the shapes that were met last. They outlive their grids, as engines do.
struct Known {
    std::mutex mutex;
    std::array<std::shared_ptr<Layouts>, 8> shapes;
    std::size_t added = 0;
};

// Never destroyed: a program may multiply or end MPI from a static destructor.
Known& known() {
    static auto* const shared = new Known;
    return *shared;
}

std::shared_ptr<const Grid> row_major_grid(int rows, int cols) {
    const int count = Grid::count_cells(rows, cols);
    Vector<int> ranks(count);
    for (int cell = 0; cell < count; ++cell) ranks[cell] = Place{rows, cols, cell % rows, cell / rows}.rank();
    return share<Grid>(rows, cols, std::move(ranks), count);
}

}  // namespace

Block local_block(const Layout& layout, int rank) {
    Block block;
    layout.for_each_piece(rank, [&](Piece piece) {
        const Extent corner = layout.offset(piece);
        const Extent size = layout.size(piece);
        block = {{corner.rows, corner.rows + size.rows}, {corner.cols, corner.cols + size.cols}};
    });
    return block;
}

std::shared_ptr<Layouts> Layouts::of(const Place& place) {
    const bool needs_its_own = threads_may_call_at_once();
    auto& [mutex, shapes, added] = known();
    const std::lock_guard lock(mutex);
    auto* found = std::find_if(shapes.begin(), shapes.end(), [&](auto& one) { return one && one->place_ == place; });
    if (found == shapes.end()) {
        found = &shapes[added++ % shapes.size()];
        *found = cosma::share<Layouts>(place, row_major_grid(place.rows, place.cols));
    }
    return needs_its_own ? cosma::share<Layouts>(place, (*found)->grid_) : *found;
}

void Layouts::forget_all() {
    const std::lock_guard lock(known().mutex);
    known().shapes = {};
}

Share Layouts::share(Matrix x, const Submatrix& matrix, char op) {
    Recent& recent = recent_[x];
    if (!matrix.rows.lies_like(recent.rows) || !matrix.cols.lies_like(recent.cols)) {
        recent.rows.start == 0 ? void(recent.layout = matrix.layout(grid_)) : matrix.reshape(recent.layout);
        recent.rows = matrix.rows;
        recent.cols = matrix.cols;
        recent.local = local_block(recent.layout, place_.rank());
    }
    return {{&recent.layout, matrix.data, matrix.ld, op}, recent.local};
}

}  // namespace cosma::scalapack
