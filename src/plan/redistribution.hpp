#pragma once

#include "plan/plan.hpp"

namespace cosma {

// B = alpha A + beta B, where A is already op(A). Both have the same size, which is not empty.
struct Move {
    Layout source;
    Layout target;
    Element element;
    std::shared_ptr<const Machine> machine;
    bool conjugates = false;
    bool overwrites = false;  // beta is 0
};

// The plan for moving a matrix from one layout to another. In each round, every rank takes a batch of its pieces of the
// target, and fetches one window of each.
class Redistribution {
public:
    // Throws if the memory limit is too small.
    Redistribution(Move move, const Constraints& constraints);

    const Layout& source() const { return move_.source; }
    const Layout& target() const { return move_.target; }
    const Nodes& nodes() const { return move_.machine->nodes(); }
    Element element() const { return move_.element; }
    bool conjugates() const { return move_.conjugates; }

    // If so, one copy of a replicated target on each node can pass its result on to the others.
    bool copies_end_alike() const { return move_.overwrites; }
    int count_ranks_used() const;

    const Ordering& rows() const { return rows_; }
    const Ordering& cols() const { return cols_; }
    const Buffers& buffers() const { return buffers_; }

    Index memory_limit() const { return limit_; }
    Index rounds() const { return batches_ * windows_.rows * windows_.cols; }
    Range batch(Index round) const;                // among a rank's cells of the target
    Extent window_offset(Index round) const;       // within a piece
    Block window(Piece piece, Index round) const;  // in positions; empty once the piece is done

private:
    Move move_;
    Ordering rows_;
    Ordering cols_;
    Buffers buffers_;
    Index limit_;
    Index side_;
    Extent windows_;
    Index batch_size_;
    Index batches_ = 1;
};

}  // namespace cosma
