#include "triangles.hpp"

#include "elements.hpp"

namespace simulation {
namespace {

using cosma::as_real;
using cosma::Index;
using cosma::Routine;

constexpr double unused = -7;  // above the diagonal

double scale(Index row) { return as_real(Index{1} << row % 3); }
double triangle(Index row, Index col) { return row < col ? unused : scale(row); }

double before(Routine routine, Index row, Index col) {
    if (routine == Routine::trsm) return scale(row) * as_real((row + 1) * (col + 1));
    if (routine == Routine::potrf && row >= col) return scale(row) * scale(col) * as_real(col + 1);
    return triangle(row, col);
}

// The inverse of L has two diagonals.
double after(Routine routine, Index row, Index col, Index order) {
    if (routine == Routine::trsm) return as_real(col + 1);
    if (routine == Routine::potrf || row < col) return triangle(row, col);
    if (row > col + 1) return 0;
    const double inverse = (row == col ? 1 : -1) / scale(col);
    if (routine == Routine::trtri) return inverse;
    return inverse / scale(row) * (row == col && row < order - 1 ? 2 : 1);
}

}  // namespace

std::vector<double> share_of_triangle(const cosma::Layout& layout, int rank) {
    return share_of(layout, rank, triangle);
}

std::vector<double> share_before(Routine routine, const cosma::Layout& layout, int rank) {
    return share_of(layout, rank, [&](Index row, Index col) { return before(routine, row, col); });
}

Index count_wrong_after(Routine routine, const cosma::Layout& layout, const double* share, int rank) {
    Index wrong = 0;
    for_each_element(layout, rank, [&](Index row, Index col, Index place) {
        if (share[place] != after(routine, row, col, layout.rows().size())) ++wrong;
    });
    return wrong;
}

}  // namespace simulation
