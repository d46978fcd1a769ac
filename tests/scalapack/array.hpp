// BLACS grids, and matrices on them, for the tests of libcosma_pblas.
#pragma once

#include "engine/structured.hpp"
#include "scalapack.h"

namespace cosma::test {

constexpr Datatype type = Datatype::complex128;

inline int world(int (*ask)(MPI_Comm, int*)) {
    int answer = 0;
    ask(MPI_COMM_WORLD, &answer);
    return answer;
}

// Of so many ranks, from the first on, and round to 0.
struct BlacsGrid {
    int context = Csys2blacs_handle(MPI_COMM_WORLD);
    std::array<int, 2> shape;
    std::array<int, 2> place{-1, -1};

    BlacsGrid(Random& random, int first, int count) {
        do shape[0] = random.below(count) + 1;
        while (count % shape[0] != 0);
        shape[1] = count / shape[0];
        std::vector<int> ranks(count);
        for (int i = 0; i < count; ++i) ranks[i] = (first + i) % world(MPI_Comm_size);
        Cblacs_gridmap(&context, ranks.data(), shape[0], shape[0], shape[1]);
        if (std::count(ranks.begin(), ranks.end(), world(MPI_Comm_rank)) == 0) context = -1;
        if (context != -1) Cblacs_gridinfo(context, &shape[0], &shape[1], &place[0], &place[1]);
    }
    BlacsGrid(const BlacsGrid&) = delete;
    BlacsGrid& operator=(const BlacsGrid&) = delete;
    ~BlacsGrid() {
        if (context != -1) Cblacs_gridexit(context);
    }
};

// A submatrix of a block-cyclic matrix whose other elements are guards.
class Array {
public:
    // With a `square_block`, it is aligned as ScaLAPACK's solvers demand.
    Array(Random& random, const BlacsGrid& grid, const Dense& matrix, int square_block = 0)
        : descriptor{1, grid.context} {
        for (const int side : {0, 1}) {
            start[side] = 1 + (square_block > 0 ? square_block : random.below(7));
            const int size = descriptor[2 + side] =
                start[side] + static_cast<int>(side == 0 ? matrix.rows : matrix.cols);
            const int block = descriptor[4 + side] =
                square_block > 0 ? square_block : random.among({1, 3, 8, 32, 1000});
            const int source = descriptor[6 + side] =
                square_block > 0 && side == 0 ? 0 : random.below(grid.shape[side]);
            for (int i = 0; i < size; ++i) {
                if ((source + i / block) % grid.shape[side] == grid.place[side])
                    held_[side].push_back(i + 1 - start[side]);
            }
        }
        descriptor[8] = static_cast<int>(held_[0].size()) + 1;
        data = image_of(matrix);
        if (grid.context == -1) descriptor = {-7, -1, -7, -7, -7, -7, -7, -7, -7};
    }

    bool equals(const Dense& matrix) const { return data == image_of(matrix); }

    // Collective.
    Dense gathered(Index rows, Index cols) const {
        Dense whole{rows, cols};
        for_each_element(whole, [&](std::size_t at, Index i, Index j) { whole.at(i, j) = data[at]; });
        MPI_Allreduce(MPI_IN_PLACE, whole.values.data(), static_cast<int>(2 * rows * cols), MPI_DOUBLE, MPI_SUM,
                      MPI_COMM_WORLD);
        return whole;
    }

    std::vector<Scalar> data;
    std::array<int, 2> start{};
    std::array<int, 9> descriptor;

private:
    template <class Visit>
    void for_each_element(const Dense& matrix, const Visit& visit) const {
        for (std::size_t col = 0; col < held_[1].size(); ++col) {
            for (std::size_t row = 0; row < held_[0].size(); ++row) {
                const Index i = held_[0][row];
                const Index j = held_[1][col];
                if (i >= 0 && i < matrix.rows && j >= 0 && j < matrix.cols)
                    visit(row + col * (held_[0].size() + 1), i, j);
            }
        }
    }

    std::vector<Scalar> image_of(const Dense& matrix) const {
        std::vector<Scalar> image((held_[0].size() + 1) * held_[1].size(), 77);
        for_each_element(matrix, [&](std::size_t at, Index i, Index j) { image[at] = matrix.at(i, j); });
        return image;
    }

    std::array<std::vector<int>, 2> held_;  // counted from the corner of the submatrix
};

#define MATRIX(x) (x).data.data(), &(x).start[0], &(x).start[1], (x).descriptor.data()

}  // namespace cosma::test
