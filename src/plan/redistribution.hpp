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
    Uplo wanted = Uplo::whole;
    bool strict = false;  // without the diagonal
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
    Broadcast way() const;  // to those copies
    int count_ranks_used() const;

    const Ordering& rows() const { return rows_; }
    const Ordering& cols() const { return cols_; }
    const Buffers& buffers() const { return buffers_; }

    Index memory_limit() const { return limit_; }
    Index rounds() const { return batches_ * windows_.rows * windows_.cols; }
    Range batch(Index round) const;                // among a rank's cells of the target
    Extent window_offset(Index round) const;       // within a piece
    Block window(Piece piece, Index round) const;  // in positions; empty once the piece is done

    // What is wanted of a piece, counted from its corner.
    Stairs stairs(Piece piece) const { return stairs_of(target(), piece, move_.wanted, move_.strict); }

    // Calls visit(block, its corner within the piece, the diagonal crosses it, a number below `most_blocks`) for blocks
    // that cover what is wanted of a window. Under a triangle, they are strips of columns that hug the diagonal.
    static constexpr int most_blocks = 16;
    template <class Visit>
    void for_each_block(Piece piece, Index round, const Visit& visit) const {
        const Block all = window(piece, round);
        if (all.empty()) return;
        const Extent first = window_offset(round);
        if (move_.wanted == Uplo::whole) return visit(all, first, false, 0);

        const auto visit_local = [&](Range rows, Range cols, bool crossed, int number) {
            const Extent shift{all.rows.begin - first.rows, all.cols.begin - first.cols};
            const Block block{{rows.begin + shift.rows, rows.end + shift.rows},
                              {cols.begin + shift.cols, cols.end + shift.cols}};
            if (!block.empty()) visit(block, Extent{rows.begin, cols.begin}, crossed, number);
        };
        const int strips = count_strips(all);
        for (int strip = 0; strip < strips; ++strip) {
            const Range cols = Range{first.cols, first.cols + all.cols.size()}.piece(strip, strips);
            const Stairs::Rows rows = stairs(piece).split({first.rows, first.rows + all.rows.size()}, cols);
            if (strips > 1) visit_local(rows.body, cols, false, 2 * strip + 1);
            visit_local(strips > 1 ? rows.edge : rows.both(), cols, !rows.edge.empty(), 2 * strip);
        }
    }

private:
    void keep_window_in_cache(Extent longest);
    int count_strips(const Block& window) const;

    Move move_;
    Ordering rows_;
    Ordering cols_;
    Buffers buffers_;
    Index limit_;
    Extent side_;  // of a window
    Extent windows_;
    Index fragments_;  // at most, in one window
    Index batch_size_;
    Index batches_ = 1;
};

}  // namespace cosma
