// A BLACS process grid.
#pragma once

#include <vector>

#include "case.hpp"

extern "C" {
void Cblacs_get(int context, int what, int* value);
void Cblacs_gridmap(int* context, int* ranks, int ld, int rows, int cols);
void Cblacs_gridinfo(int context, int* rows, int* cols, int* row, int* col);
void Cblacs_gridexit(int context);
}

struct Grid {
    int context = 0;
    Pair shape{};
    Pair me{-1, -1};
    MPI_Comm comm = MPI_COMM_NULL;  // stays null on a rank that the grid leaves out

    int ranks() const { return shape[0] * shape[1]; }
};

// Collective over all ranks. `key` is that of the grid's shape.
inline Grid make_grid(const Case& c, const std::string& key) {
    int rank = 0, ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    Grid grid;
    grid.shape = c.pair(key, {1, ranks});
    if (grid.ranks() > ranks) c.refuse("too few ranks for");

    auto [rows, cols] = grid.shape;
    const std::string order = c.text("order", "row");
    std::vector<int> map(grid.ranks());
    for (int row = 0; row < rows; ++row) {
        for (int col = 0; col < cols; ++col) {
            const int by_rows = row * cols + col, by_cols = row + col * rows;
            map[by_cols] = order == "row" ? by_rows : order == "col" ? by_cols : ranks - 1 - by_rows;
        }
    }
    Cblacs_get(-1, 0, &grid.context);
    Cblacs_gridmap(&grid.context, map.data(), rows, rows, cols);
    if (grid.context >= 0) Cblacs_gridinfo(grid.context, &rows, &cols, &grid.me[0], &grid.me[1]);
    MPI_Comm_split(MPI_COMM_WORLD, grid.me[0] < 0 ? MPI_UNDEFINED : 0, rank, &grid.comm);
    return grid;
}

inline void free_grid(Grid& grid) {
    MPI_Comm_free(&grid.comm);
    Cblacs_gridexit(grid.context);
}
