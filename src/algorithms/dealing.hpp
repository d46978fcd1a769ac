#pragma once

#include "algorithms/distributed.hpp"

namespace cosma {

// How the whole columns of a matrix are dealt out to *workers*, a few blocks to each in every turn.
class Dealing {
public:
    // To about so many workers, each of which has room for that many columns at once.
    Dealing(const Layout& matrix, int workers, Index room);

    const std::shared_ptr<const Grid>& workers() const { return workers_; }  // one row
    Index widest() const { return block_ * blocks_; }                        // of a worker's slab
    Index turns() const { return ceil_div(skipped_ + size_.cols, span()); }
    Range columns(Index turn) const;
    Layout slabs(Index turn) const;

private:
    bool deal_within_grid_columns(const Layout& matrix, int workers, Index room);
    void deal_in_order(const Layout& matrix, int workers, Index room);
    Index span() const { return widest() * workers_->cols(); }

    Extent size_;
    std::shared_ptr<const Grid> workers_;
    Index block_ = 1;
    Index blocks_ = 1;
    Index skipped_ = 0;  // the columns that would precede the first, if that were at the start of a block
};

}  // namespace cosma
