// Block-cyclic problems on made-up clusters.
#pragma once

#include <numeric>

#include "plan/native.hpp"
#include "plan/traffic.hpp"

namespace cosma::test {

constexpr Element real{8, false};

inline SharedMachine cluster(int ranks, int ranks_per_node) {
    return share<Machine>(Nodes::filled_in_turn(ranks, ranks_per_node));
}

// Ranks count along the rows of the grid.
inline Layout cyclic(int grid_rows, int grid_cols, Index rows, Index cols, Extent block) {
    Vector<int> ranks(Grid::count_cells(grid_rows, grid_cols));
    for (int cell = 0; cell < grid_rows * grid_cols; ++cell)
        ranks[cell] = cell % grid_rows * grid_cols + cell / grid_rows;
    return Layout::block_cyclic(share<Grid>(grid_rows, grid_cols, ranks, grid_rows * grid_cols),
                                {rows, block.rows, block.rows, 0}, {cols, block.cols, block.cols, 0});
}

inline Layout cyclic(int grid_rows, int grid_cols, Index rows, Index cols, Index block) {
    return cyclic(grid_rows, grid_cols, rows, cols, Extent{block, block});
}

// With one rank a node. `op` is NN, NT, TN or TT.
inline Problem cyclic_problem(int grid_rows, int grid_cols, const Sizes& sizes, Index block = 32,
                              const char* op = "NN") {
    Problem problem{{}, {}, real, cluster(grid_rows * grid_cols, 1)};
    for (const Matrix x : matrices) {
        const Index rows = sizes[row_dimension(x)];
        const Index cols = sizes[col_dimension(x)];
        problem.layouts[x] = x != matrix_c && op[x] == 'T'
                                 ? cyclic(grid_rows, grid_cols, cols, rows, block).transposed()
                                 : cyclic(grid_rows, grid_cols, rows, cols, block);
    }
    return problem;
}

inline Index total(const Vector<Index>& words) { return std::accumulate(words.begin(), words.end(), Index{0}); }
inline Index total_words(const Plan& plan) { return total(count_traffic(plan).of_rank); }
inline Index network_words(const Plan& plan) { return total(count_traffic(plan).of_node); }

}  // namespace cosma::test
