#pragma once

#include "algorithms/driver.hpp"

namespace cosma {

// A triangular solve or product sends each row of B down its column of the grid. If a column spans many nodes, as it
// does where nodes are filled row by row, it is cheaper to move B first to a grid whose columns span few.
class Regrouping {
public:
    // Empty unless the network gains more time than the two moves take.
    static std::optional<Regrouping> find(const Driver& driver, const Half& t, const Distributed& b, Index leaf);

    // As many columns at a time as fit in the scratch.
    Index turns() const { return turns_; }
    Range columns(Index turn) const { return Range{0, size_.cols}.piece(turn, turns_); }
    Layout layout(Index turn) const;

private:
    Regrouping(const Distributed& b, Index turns, std::shared_ptr<const Grid> grid)
        : size_{b.rows(), b.cols()}, row_major_(b.layout.row_major()), turns_(turns), grid_(std::move(grid)) {}

    Extent size_;
    bool row_major_;
    Index turns_;
    std::shared_ptr<const Grid> grid_;
};

}  // namespace cosma
