// A product as its call has it. It says what a Problem does, but refers to the caller's layouts: copying them would be
// much of a tiny call.
#pragma once

#include "plan/problem.hpp"

namespace cosma {

using Parts = std::array<int, 3>;  // one along each dimension, of which a matrix has two

struct Sketch {
    std::array<const Layout*, 3> stored{};
    std::array<bool, 3> turned{};  // is the matrix the transpose of what is stored?
    std::array<bool, 2> conjugated{};
    Element element;
    const Machine* machine = nullptr;
    bool flipped = false;
    Uplo wanted = Uplo::whole;
    std::array<Structure, 2> structures{};

    static Sketch of(const Problem& problem) {
        const auto& [a, b, c] = problem.layouts;
        return {{&a, &b, &c},          {},
                problem.conjugated,    problem.element,
                problem.machine.get(), problem.flipped,
                problem.wanted,        problem.structures};
    }

    const Axis& axis(Matrix x, Dimension d) const {
        return (d == row_dimension(x)) != turned[x] ? stored[x]->rows() : stored[x]->cols();
    }
    Sizes sizes() const {
        return {axis(matrix_c, dim_m).size(), axis(matrix_c, dim_n).size(), axis(matrix_a, dim_k).size()};
    }
    bool row_major(Matrix x) const { return stored[x]->row_major() != turned[x]; }

    // The next three are for layouts that have a piece a rank.
    int holder(Matrix x, const Parts& at) const { return stored[x]->holder_of_copy(stored_piece(x, at), 0); }

    std::optional<Parts> piece_of(Matrix x, int rank) const {
        std::optional<Parts> at;
        stored[x]->for_each_piece(rank, [&](Piece piece) {
            at.emplace();
            (*at)[row_dimension(x)] = turned[x] ? piece.col_part : piece.row_part;
            (*at)[col_dimension(x)] = turned[x] ? piece.row_part : piece.col_part;
        });
        return at;
    }

    Extent offset(Matrix x, const Parts& at) const {
        const Extent corner = stored[x]->offset(stored_piece(x, at));
        return turned[x] ? Extent{corner.cols, corner.rows} : corner;
    }

private:
    Piece stored_piece(Matrix x, const Parts& at) const {
        const Piece piece{at[row_dimension(x)], at[col_dimension(x)]};
        return turned[x] ? Piece{piece.col_part, piece.row_part} : piece;
    }
};

}  // namespace cosma
