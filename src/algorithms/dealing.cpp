#include "algorithms/dealing.hpp"

namespace cosma {

Dealing::Dealing(const Layout& matrix, int workers, Index room) : size_{matrix.rows().size(), matrix.cols().size()} {
    if (!deal_within_grid_columns(matrix, workers, room)) deal_in_order(matrix, workers, room);
}

// A column stays in its column of the grid, whose ranks are few, and often share a node. Each of the matrix's blocks
// is cut into `shares` for different ranks there, until the workers' loads are about even.
bool Dealing::deal_within_grid_columns(const Layout& matrix, int workers, Index room) {
    const Axis& cols = matrix.cols();
    if (!cols.is_cyclic() || cols.parts() == 1 || matrix.tiled() || matrix.copies() > 1) return false;
    const int parts = cols.parts();
    const Index first = cols.stretch_at(0).length;
    const Index whole_block = std::max(first, cols.stretch_at(first).length);
    const int height = std::min(matrix.grid_height(), static_cast<int>(ceil_div(workers, parts)));
    const Index tolerated = ceil_div(size_.cols, workers) * 5 / 4;
    for (int shares = 1; shares <= height; ++shares) {
        if (whole_block % shares != 0) continue;
        const int each = height / shares * shares;
        block_ = whole_block / shares;
        skipped_ = whole_block - first;
        const Index blocks = ceil_div(ceil_div(skipped_ + size_.cols, block_), Index{each} * parts);
        if (blocks * block_ > tolerated || block_ > room) continue;

        blocks_ = ceil_div(blocks, ceil_div(blocks, room / block_));
        Vector<int> ranks(static_cast<std::size_t>(each) * parts);
        for (int i = 0; i < each * parts; ++i) {
            const int original = i / shares;
            ranks[i] = matrix.rank_below({0, original % parts}, original / parts * shares + i % shares);
        }
        workers_ = share<Grid>(1, each * parts, std::move(ranks), matrix.rank_count());
        return true;
    }
    return false;
}

// One block each, from the first holder on.
void Dealing::deal_in_order(const Layout& matrix, int workers, Index room) {
    const Index all = ceil_div(size_.cols, workers);
    block_ = ceil_div(all, ceil_div(all, room));
    skipped_ = 0;
    const int first = matrix.holder_of_copy({0, 0}, 0);
    Vector<int> ranks(workers);
    for (int i = 0; i < workers; ++i) ranks[i] = (first + i) % matrix.rank_count();
    workers_ = share<Grid>(1, workers, std::move(ranks), matrix.rank_count());
}

Range Dealing::columns(Index turn) const {
    return intersect({turn * span() - skipped_, (turn + 1) * span() - skipped_}, {0, size_.cols});
}

Layout Dealing::slabs(Index turn) const {
    const Index skipped = turn == 0 ? skipped_ : 0;
    const Blocking cols{columns(turn).size(), block_ - skipped % block_, block_, static_cast<int>(skipped / block_)};
    return Layout::block_cyclic(workers_, undivided(size_.rows), cols);
}

}  // namespace cosma
