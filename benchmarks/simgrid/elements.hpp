#pragma once

#include <vector>

#include "layout/layout.hpp"

namespace simulation {

// Calls visit(row, col, place in the local array).
template <class Visit>
void for_each_element(const cosma::Layout& layout, int rank, const Visit& visit) {
    using cosma::Index;
    const Index ld = layout.storage(rank).rows;
    layout.for_each_piece(rank, [&](cosma::Piece piece) {
        const cosma::Extent corner = layout.offset(piece);
        const cosma::Extent size = layout.size(piece);
        for (Index j = 0; j < size.cols; ++j) {
            for (Index i = 0; i < size.rows; ++i) {
                visit(layout.rows().index_of(piece.row_part, i), layout.cols().index_of(piece.col_part, j),
                      corner.rows + i + (corner.cols + j) * ld);
            }
        }
    });
}

// This rank's local array of the matrix with these values(row, col).
template <class Values>
std::vector<double> share_of(const cosma::Layout& layout, int rank, const Values& values) {
    using cosma::Index;
    const cosma::Extent size = layout.storage(rank);
    std::vector<double> share(size.rows * size.cols);
    for_each_element(layout, rank, [&](Index row, Index col, Index place) { share[place] = values(row, col); });
    return share;
}

}  // namespace simulation
