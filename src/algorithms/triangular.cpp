// T is halved until it is small enough for every rank to hold, and the blocks off its diagonal go to the engine. At a
// *leaf*, the columns of B are independent: each *worker* gets a copy of the triangle and whole columns, and calls
// BLAS.
#include "algorithms/triangular.hpp"

#include "algorithms/dealing.hpp"
#include "plan/cut.hpp"

namespace cosma {
namespace {

class Triangular {
public:
    Triangular(Driver& driver, bool inverts, bool unit) : driver_(driver), inverts_(inverts), unit_(unit) {}

    //     [T11    ] [B1]
    //     [T21 T22] [B2]     or the same upside down
    // NOLINTNEXTLINE(misc-no-recursion)
    void apply(Scalar alpha, const Half& t, const Distributed& b) {
        if (needs_no_copy(t, b)) return apply_here(alpha, t, b);
        if (t.order() <= largest_leaf(b)) return apply_leaf(alpha, t, b);
        const auto [one, two] = t.split();
        const Distributed t21 = t.matrix.block(two, one);
        const Distributed b1 = b.some_rows(one);
        const Distributed b2 = b.some_rows(two);
        if (inverts_) {
            apply(alpha, t.on_diagonal(one), b1);
            driver_.multiply(-1, t21, b1, alpha, b2);
            apply(1, t.on_diagonal(two), b2);
        } else {
            apply(alpha, t.on_diagonal(two), b2);
            driver_.multiply(alpha, t21, b1, 1, b2);
            apply(alpha, t.on_diagonal(one), b1);
        }
    }

private:
    // Over all leaves, a worker receives half a leaf's order in words for each row of B. The products bring it about
    // n / sqrt(ranks), so leaves of that order add little. Very small ones would only add steps.
    Index largest_leaf(const Distributed& b) const {
        constexpr double worth_its_steps = 256;
        const double balanced = as_real(b.cols()) / std::sqrt(driver_.ranks());
        return std::min(driver_.largest_leaf_in_scratch(), static_cast<Index>(std::max(worth_its_steps, balanced)));
    }

    // Does every rank with some of B hold whole columns, and is the spread of those good enough to leave them there?
    bool stays_in_place(const Distributed& b) const {
        const Layout& layout = b.layout;
        if (layout.rows().parts() > 1 || layout.copies() > 1 || layout.tiled()) return false;
        const Machine& machine = driver_.machine();
        const double most = as_real(longest_part(Ordering(layout.cols())));
        const double column = as_real(b.rows()) * as_real(b.rows()) / 2 * machine.term(driver_.element());
        const double saved = (most - as_real(b.cols()) / count_workers(b)) * column;
        const double there_and_back = 2 * (most * as_real(b.rows()) * driver_.element().bytes *
                                               (machine.byte_within_node() + 2 * machine.byte_copied()) +
                                           ceil_log2(driver_.ranks()) * machine.message_between_nodes());
        return saved <= there_and_back;
    }

    // Each must have columns enough for BLAS, and bytes enough for a message.
    int count_workers(const Distributed& b) const {
        constexpr Index least_cols = 16;
        constexpr Index least_bytes = 16 << 10;
        const Index by_bytes = b.rows() * b.cols() * driver_.element().bytes / least_bytes;
        return static_cast<int>(std::clamp<Index>(std::min(b.cols() / least_cols, by_bytes), 1, driver_.ranks()));
    }

    // Is all of it on one rank, and best left there?
    bool needs_no_copy(const Half& t, const Distributed& b) const {
        const Layout& layout = t.matrix.layout;
        return t.matrix.is_one_piece() && b.is_one_piece() &&
               layout.holds(b.layout.holder_of_copy({0, 0}, 0), {0, 0}) &&
               (!t.matrix.conjugated || layout.row_major() != b.layout.row_major()) && stays_in_place(b);
    }

    // For whole columns of B, on ranks that hold all of T.
    void apply_here(Scalar alpha, const Half& t, const Distributed& b) const {
        const int rank = driver_.rank();
        if (b.layout.holds_any(rank)) t.matrix.require_blas_can_address(rank);
        b.require_blas_can_address(rank);
        driver_.locally([=, type = driver_.type(), inverts = inverts_, unit = unit_] {
            b.layout.for_each_piece(rank, [&](Piece piece) {
                apply_triangle({type, inverts, alpha, t.matrix.factor({0, 0}, type), t.matrix.conjugated, t.uplo, unit,
                                b.factor(piece, type), b.layout.size(piece)});
            });
        });
    }

    // As one row of ranks.
    std::shared_ptr<const Grid> holders_of(const Distributed& b) const {
        const int count = b.layout.cols().parts();
        Vector<int> ranks(count);
        for (int i = 0; i < count; ++i) ranks[i] = b.layout.holder_of_copy({0, i}, 0);
        return share<Grid>(1, count, std::move(ranks), driver_.ranks());
    }

    // To the start of the scratch. Copies lie as their originals do, by rows or by columns, so nothing is transposed.
    Half copy_to_each(const Half& t, const std::shared_ptr<const Grid>& workers) {
        const Index order = t.order();
        const Layout everywhere =
            Layout::block_cyclic(workers, undivided(order), undivided(order, Axis::replicated_source));
        const Distributed copy{everywhere.with_order(t.matrix.layout.row_major()), driver_.scratch({0, order * order}),
                               order};
        driver_.copy(t.matrix, copy, t.uplo, unit_);
        return {copy, t.uplo};
    }

    void apply_leaf(Scalar alpha, const Half& t, const Distributed& b) {
        if (stays_in_place(b)) return apply_here(alpha, copy_to_each(t, holders_of(b)), b);

        const Index order = t.order();
        const Index room = std::min(driver_.scratch_capacity() - order * order, driver_.scratch_capacity() / 4) / order;
        const Dealing dealing(b.layout, count_workers(b), std::max<Index>(room, 1));
        const Half triangle = copy_to_each(t, dealing.workers());
        const Address memory = driver_.scratch({order * order, order * (order + dealing.widest())});
        const bool row_major = b.layout.row_major();
        for (Index turn = 0; turn < dealing.turns(); ++turn) {
            const Distributed cols = b.some_cols(dealing.columns(turn));
            const Distributed slabs{dealing.slabs(turn).with_order(row_major), memory,
                                    row_major ? dealing.widest() : order};
            driver_.copy(cols, slabs);
            apply_here(alpha, triangle, slabs);
            driver_.copy(slabs, cols);
        }
    }

    Driver& driver_;
    bool inverts_;
    bool unit_;
};

}  // namespace

void multiply_triangular(Driver& driver, Scalar alpha, const Half& t, bool unit, const Distributed& b) {
    Triangular(driver, false, unit).apply(alpha, t, b);
}

void solve_triangular(Driver& driver, Scalar alpha, const Half& t, bool unit, const Distributed& b) {
    Triangular(driver, true, unit).apply(alpha, t, b);
}

}  // namespace cosma
