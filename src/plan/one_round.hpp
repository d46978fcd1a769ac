// A product that moves so little that a search would take longer than it could save needs none. One matrix, chosen by a
// closed formula, stays with its owners, and the others travel straight to them and back, in a single round.
#pragma once

#include "plan/plan.hpp"
#include "plan/sketch.hpp"

namespace cosma {

// The holder of each piece of the matrix that stays is a *worker*. Its domain is that piece times all of the third
// dimension.
struct OneRound {
    static constexpr int most_pieces = 16;  // of a matrix. Among more ranks, trees and crews repay the search.
    static constexpr int most_runs = 64;    // that the selections of one rank have, along one axis of one matrix

    Matrix stays = matrix_c;
    std::optional<Matrix> leader;  // whose owners order the third dimension; without one, the indices do
    std::array<bool, 2> panel_row_major{};
    std::array<bool, 3> remote{};  // as in Plan
    Buffers buffers;               // none for a matrix that every worker can use where it lies
    Index memory_limit = 0;
    double seconds = 0;  // these two as in Cost
    double words = 0;
};

// Empty for any other product. It allocates nothing.
std::optional<OneRound> plan_one_round(const Sketch& product, const Constraints& constraints);

}  // namespace cosma
