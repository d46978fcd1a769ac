#include "blocked_loop.hpp"

#include <algorithm>
#include <vector>

#include "folding.hpp"
#include "kernels.hpp"
#include "timeline.hpp"
#include "transport/tree.hpp"

namespace simulation {
namespace {

using cosma::as_real;
using cosma::Index;
using cosma::Range;

// A dimension of the matrix, and of the process grid.
enum Way { rows, cols };
Way other(Way way) { return way == rows ? cols : rows; }

class Loop {
public:
    Loop(const cosma::Layout& layout, int rank)
        : layout_(layout), order_(layout.rows().size()), block_(layout.rows().stretch_at(0).length) {
        layout.for_each_piece(rank, [&](cosma::Piece piece) { here_ = {piece.row_part, piece.col_part}; });
    }

    void factor() const {
        for (Index first = 0; first < order_; first += block_) {
            const Range block = block_at(first);
            const Range after{block.end, order_};
            work_on_diagonal(block, cholesky_flops);
            apply_diagonal(block, rows, after);
            update_triangle(block, rows, after);
        }
    }

    // From the last block to the first, as src/algorithms/cholesky.cpp has it.
    void invert() const {
        for (Index first = (order_ - 1) / block_ * block_; first >= 0; first -= block_) {
            const Range block = block_at(first);
            const Range before{0, first};
            const Range after{block.end, order_};
            apply_diagonal(block, rows, after);
            update(block, after, before);
            work_on_diagonal(block, inverse_flops);
            apply_diagonal(block, cols, before);
        }
    }

    void square() const {
        for (Index first = 0; first < order_; first += block_) {
            const Range block = block_at(first);
            update_triangle(block, cols, {0, first});
            apply_diagonal(block, cols, {0, first});
            work_on_diagonal(block, cholesky_flops);
        }
    }

    void solve() const {
        for (Index first = 0; first < order_; first += block_) {
            const Range block = block_at(first);
            apply_diagonal(block, cols, {0, order_});
            update(block, {block.end, order_}, {0, order_});
        }
    }

private:
    Range block_at(Index first) const { return {first, std::min(first + block_, order_)}; }
    const cosma::Axis& axis(Way way) const { return way == rows ? layout_.rows() : layout_.cols(); }
    int owner(Way way, Range block) const { return axis(way).stretch_at(block.begin).part; }
    bool owns(Way way, Range block) const { return owner(way, block) == here_[way]; }

    Index held(Way way, Range range) const {
        if (here_[way] < 0) return 0;
        return axis(way).count_below(here_[way], range.end) - axis(way).count_below(here_[way], range.begin);
    }

    // Along a binomial tree, among the ranks that differ from this one in their part of `way`.
    void broadcast(Way way, int root, Index words) const {
        const int count = axis(way).parts();
        if (words == 0 || count == 1) return;
        const auto rank_of = [&](int place) {
            std::array<int, 2> parts = here_;
            parts[way] = (root + place) % count;
            return layout_.holder_of_copy({parts[rows], parts[cols]}, 0);
        };
        const auto bytes = static_cast<int>(words * sizeof(double));
        void* data = folded_memory(bytes);
        const cosma::TreeNode node((here_[way] - root + count) % count, count);
        if (here_[way] == root) {
            charge_copy(as_real(words), false);
        } else {
            MPI_Request request = MPI_REQUEST_NULL;
            MPI_Irecv(data, bytes, MPI_BYTE, rank_of(node.parent()), 0, MPI_COMM_WORLD, &request);
            MPI_Wait(&request, MPI_STATUS_IGNORE);
        }
        node.for_each_child(
            [&](int child, int /*height*/) { MPI_Send(data, bytes, MPI_BYTE, rank_of(child), 0, MPI_COMM_WORLD); });
    }

    void work_on_diagonal(Range block, double (*flops)(double)) const {
        if (owns(rows, block) && owns(cols, block)) charge_leaf(as_real(block.size()), flops(as_real(block.size())));
        end_stage(Stage::local);
    }

    // A trsm or trmm, by the owners of the panel that has `range` along `way`, and the block's indices across it.
    void apply_diagonal(Range block, Way way, Range range) const {
        if (range.empty()) return;
        const bool takes_part = owns(other(way), block);
        if (takes_part) broadcast(way, owner(way, block), block.size() * block.size());
        end_stage(Stage::copy);
        if (takes_part && held(way, range) > 0) charge_triangular(as_real(block.size()), as_real(held(way, range)));
        end_stage(Stage::local);
    }

    // Such a panel goes to all ranks that hold the same part of its range.
    void spread(Range block, Way way, Range range) const {
        broadcast(other(way), owner(other(way), block), held(way, range) * block.size());
    }

    void multiply(Range block, Range row_range, Range col_range, Index elements) const {
        const Index edges = held(rows, row_range) + held(cols, col_range);
        if (elements > 0) charge_update(as_real(elements), as_real(edges), as_real(block.size()));
        end_stage(Stage::product);
    }

    // C(row_range, col_range) += A(row_range, block) B(block, col_range)
    void update(Range block, Range row_range, Range col_range) const {
        if (row_range.empty() || col_range.empty()) return;
        spread(block, rows, row_range);
        spread(block, cols, col_range);
        multiply(block, row_range, col_range, held(rows, row_range) * held(cols, col_range));
    }

    // The lower triangle of C(range, range) gets a panel times its transpose. Once the panel is spread, each of its
    // blocks is on a rank that needs its transpose too, and goes from there to the others that do.
    void update_triangle(Range block, Way way, Range range) const {
        if (range.empty()) return;
        spread(block, way, range);
        std::vector<Index> lengths(axis(way).parts());  // that each root has for this rank
        Index elements = 0;
        for (Index first = range.begin; first < range.end; first += block_) {
            const Range part = block_at(first);
            if (owns(other(way), part)) lengths[owner(way, part)] += part.size();
            if (!owns(cols, part)) continue;
            elements += part.size() * held(rows, {part.end, range.end});
            if (owns(rows, part)) elements += part.size() * (part.size() + 1) / 2;
        }
        for (int root = 0; root < axis(way).parts(); ++root) broadcast(way, root, lengths[root] * block.size());
        multiply(block, range, range, elements);
    }

    const cosma::Layout& layout_;
    Index order_;
    Index block_;
    std::array<int, 2> here_{-1, -1};  // this rank's parts, if it holds any
};

}  // namespace

void run_blocked_loop(cosma::Routine routine, const cosma::Layout& layout, int rank) {
    using cosma::Routine;
    const Loop loop(layout, rank);
    if (routine == Routine::potrf) loop.factor();
    if (routine == Routine::trtri || routine == Routine::potri) loop.invert();
    if (routine == Routine::potri) loop.square();
    if (routine == Routine::trsm) loop.solve();
}

}  // namespace simulation
