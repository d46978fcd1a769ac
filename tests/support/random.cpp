#include "support/random.hpp"

#include <numeric>

namespace cosma::test {

std::shared_ptr<const Grid> Random::grid(int ranks) {
    const int members = one_in(4) ? 1 + below(ranks) : ranks;
    int rows = 1 + below(members);
    while (members % rows != 0) --rows;
    const int cols = members / rows;
    Vector<int> order(ranks);
    std::iota(order.begin(), order.end(), 0);
    for (int i = one_in(2) ? ranks - 1 : 0; i > 0; --i) std::swap(order[i], order[below(i + 1)]);
    order.resize(members);
    return one_in(2) ? share<Grid>(rows, cols, order, ranks) : share<Grid>(cols, rows, order, ranks);
}

Blocking Random::blocking(Index size, int coordinates) {
    const Index block = one_in(3) ? this->size(size + 3) : usual_block_;
    const Index first = one_in(6) ? this->size(3 * block) : block;
    return {size, first, block, one_in(12) ? Axis::replicated_source : (one_in(2) ? below(coordinates) : 0)};
}

std::vector<Index> Random::splits(Index size, int coordinates) {
    std::vector<Index> bounds{0, size};
    const bool even = one_in(2);
    for (int i = 1; i < coordinates; ++i) bounds.push_back(even ? size * i / coordinates : between(0, size));
    std::sort(bounds.begin(), bounds.end());
    return bounds;
}

Layout Random::layout(Index rows, Index cols, const std::shared_ptr<const Grid>& usual_grid) {
    const int ranks = usual_grid->rank_count();
    const bool view = one_in(3);
    const auto margin = [&] { return view ? between(0, 11) : 0; };
    const Extent corner{margin(), margin()};
    const Extent whole{corner.rows + rows + margin(), corner.cols + cols + margin()};
    std::shared_ptr<const Grid> on = one_in(4) ? grid(ranks) : usual_grid;

    Layout layout;
    const int kind = below(6);
    if (kind == 0) {
        const int most_tiles = one_in(2) ? 5 : 24;  // many small ones travel in bundles
        const int row_tiles = 1 + below(most_tiles);
        const int col_tiles = 1 + below(most_tiles);
        Vector<int> owners(Grid::count_cells(row_tiles, col_tiles));
        for (int& owner : owners) owner = below(ranks);
        on = share<Grid>(row_tiles, col_tiles, owners, ranks);
    }
    if (kind <= 1) {
        const std::vector<Index> row_splits = splits(whole.rows, on->rows());
        const std::vector<Index> col_splits = splits(whole.cols, on->cols());
        layout = (kind == 0 ? Layout::tiles : Layout::slabs)(on, row_splits.data(), col_splits.data());
    } else {
        const Blocking row_blocking = blocking(whole.rows, on->rows());
        layout = Layout::block_cyclic(on, row_blocking, blocking(whole.cols, on->cols()));
    }
    return layout.submatrix(corner.rows, corner.cols, rows, cols).with_order(one_in(5));
}

Machine Random::machine(int ranks) {
    const int kind = below(6);
    const Index count = size(std::max(2, ranks / 2)) + 1;
    Vector<Index> labels(ranks);
    for (int rank = 0; rank < ranks; ++rank) {
        const std::array<Index, 6> choices{0, rank, rank / count, rank / count, rank % count, between(1, count)};
        labels[rank] = choices[kind];
    }
    Prices prices;
    if (one_in(3)) prices.gflops = 0.01;  // small products then spread out as large ones would
    const int threads = among({1, 1, 16});
    return Machine(Nodes(labels), threads, prices, Kernel::of(among({Blas::other, Blas::openblas, Blas::mkl_on_amd})));
}

Machine Random::single_node(int ranks) {
    return Machine(Nodes::filled_in_turn(ranks, ranks), 1, {}, Kernel::of(among({Blas::other, Blas::openblas})));
}

Constraints Random::usual_constraints(std::initializer_list<Index> memory_limits) {
    Constraints constraints;
    constraints.memory_limit = among(memory_limits);
    constraints.transport = one_in(3) ? Transport::one_sided : Transport::two_sided;
    constraints.overlap = !one_in(5);
    return constraints;
}

Constraints Random::constraints(std::initializer_list<Index> memory_limits) {
    Constraints constraints = usual_constraints(memory_limits);
    if (one_in(6)) return constraints;
    if (one_in(3)) constraints.algorithm = among({Algorithm::summa, Algorithm::two_and_a_half_d, Algorithm::carma});
    if (one_in(3)) constraints.objective = Objective::volume;
    if (one_in(2)) constraints.max_idle_percent = among({0, 3, 30});
    if (one_in(2)) constraints.broadcast_trees = true;
    if (one_in(2)) constraints.reduction = among({Reduction::direct, Reduction::scatter, Reduction::tree});
    if (one_in(2)) constraints.reduction_in_node = among({Reduction::scatter, Reduction::tree});
    if (one_in(2)) constraints.staggered_panels = true;
    if (one_in(2)) constraints.shared_panels = true;
    constraints.shared_memory = !one_in(5);
    constraints.prefer_triangle = !one_in(4);
    return constraints;
}

}  // namespace cosma::test
