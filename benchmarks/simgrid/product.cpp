#include "product.hpp"

#include <limits>

#include "elements.hpp"

namespace simulation {
namespace {

using cosma::Index;

double element(cosma::Matrix x, Index row, Index col) {
    if (x == cosma::matrix_c) return std::numeric_limits<double>::quiet_NaN();
    return static_cast<double>(((row + 3) * (col + 5 + x) + 31 * row) % 1009 - 504);
}

}  // namespace

std::vector<double> initial_share(const cosma::Layout& layout, cosma::Matrix x, int rank) {
    return share_of(layout, rank, [&](Index row, Index col) { return element(x, row, col); });
}

Index count_wrong_elements(const cosma::Layout& layout, const double* share, Index k, int rank) {
    Index wrong = 0;
    for_each_element(layout, rank, [&](Index row, Index col, Index place) {
        double sum = 0;
        for (Index l = 0; l < k; ++l) sum += element(cosma::matrix_a, row, l) * element(cosma::matrix_b, l, col);
        if (share[place] != sum) ++wrong;
    });
    return wrong;
}

}  // namespace simulation
