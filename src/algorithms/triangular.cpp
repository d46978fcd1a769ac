// T is cut until its blocks on the diagonal are small enough for every rank to hold, and those off the diagonal go to
// the engine. At a *leaf*, the columns of B are independent: each *worker* gets a copy of the triangle and whole
// columns, and calls BLAS.
#include "algorithms/triangular.hpp"

#include "algorithms/dealing.hpp"
#include "algorithms/regrouping.hpp"
#include "execute/local_triangle.hpp"

namespace cosma {
namespace {

class Triangular {
public:
    Triangular(Driver& driver, bool inverts, bool unit) : driver_(driver), inverts_(inverts), unit_(unit) {}

    // On a copy of B, some columns at a time, where that spares the network.
    void apply_anywhere(Scalar alpha, const Half& t, const Distributed& b) {
        const std::optional<Regrouping> regrouping =
            is_one_step(t, b) ? std::nullopt : Regrouping::find(driver_, t, b, largest_leaf(b));
        if (!regrouping) return apply(alpha, t, b);
        for (Index turn = 0; turn < regrouping->turns(); ++turn) {
            const Distributed cols = b.some_cols(regrouping->columns(turn));
            const Layout layout = regrouping->layout(turn);
            const Scratch scratch(driver_, Scratch::elements_for(layout));
            driver_.copy(cols, scratch.matrix(layout));
            apply(alpha, t, scratch.matrix(layout));
            driver_.copy(scratch.matrix(layout), cols);
        }
    }

private:
    bool is_one_step(const Half& t, const Distributed& b) const {
        return needs_no_copy(t, b) || t.order() <= largest_leaf(b);
    }

    // NOLINTNEXTLINE(misc-no-recursion)
    void apply(Scalar alpha, const Half& t, const Distributed& b) {
        if (needs_no_copy(t, b)) return apply_here(alpha, t, b);
        if (!inverts_ && outweighs(t, b) && multiply_a_copy(alpha, t, b)) return;
        if (t.order() <= largest_leaf(b)) return apply_leaf(alpha, t, b);

        // Where T moves, leaf after leaf sends each row of B out once. Where it stays, each cut sums the rest of B.
        constexpr Index thin = 4;
        Vector<Range> panels =
            t.panels(t.order() > thin * b.cols() ? 2 : ceil_div(t.order(), largest_leaf(b)), largest_leaf(b));
        if (inverts_ == (t.uplo == Uplo::upper)) std::reverse(panels.begin(), panels.end());

        //     panel [T11    ] [B1]    trsm, downwards:  B1 = inverse(T11) B1,  B2 -= T21 B1
        //     rest  [T21 T22] [B2]    trmm, upwards:    B2 += T21 B1,  B1 = T11 B1            or the same upside down
        for (const Range panel : panels) {
            const Range rest = t.uplo == Uplo::lower ? Range{panel.end, t.order()} : Range{0, panel.begin};
            const Distributed b1 = b.some_rows(panel);
            if (inverts_) apply(alpha, t.on_diagonal(panel), b1);
            driver_.multiply(inverts_ ? -1 : alpha, t.matrix.block(rest, panel), b1, inverts_ ? alpha : 1,
                             b.some_rows(rest));
            if (!inverts_) apply(alpha, t.on_diagonal(panel), b1);
            if (inverts_) alpha = 1;
        }
    }

    // B = alpha T (a copy of B) is one product, if there is room for the copy.
    bool multiply_a_copy(Scalar alpha, const Half& t, const Distributed& b) {
        const Layout layout = layout_for_copy(b.layout);
        if (!Scratch::has_room_for(driver_, layout)) return false;
        const Scratch scratch(driver_, Scratch::elements_for(layout));
        driver_.copy(b, scratch.matrix(layout));
        driver_.multiply(alpha, t, unit_ ? Diagonal::unit : Diagonal::stored, scratch.matrix(layout), 0, b);
        return true;
    }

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
        const double most = as_real(layout.cols().longest_part());
        const double column = as_real(b.rows()) * as_real(b.rows()) / 2 * machine.term(driver_.element());
        const double saved = (most - as_real(b.cols()) / count_workers(b)) * column;
        const double there_and_back =
            2 * (most * as_real(b.rows()) * driver_.element().bytes * machine.byte_relocated() +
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
        if (b.layout.holds_any(rank)) require_blas_can_address(t.matrix.layout, t.matrix.ld, rank);
        require_blas_can_address(b.layout, b.ld, rank);
        driver_.locally(
            [=, type = driver_.type(), &kernel = driver_.machine().kernel(), inverts = inverts_, unit = unit_] {
                b.layout.for_each_piece(rank, [&](Piece piece) {
                    apply_triangle(kernel, {type, inverts, alpha, t.matrix.factor({0, 0}, type), t.matrix.conjugated,
                                            t.uplo, unit, b.factor(piece, type), b.layout.size(piece)});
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

    // Copies lie as their originals do, by rows or by columns, so nothing is transposed.
    Half copy_to_each(const Half& t, const std::shared_ptr<const Grid>& workers, const Scratch& scratch) {
        const Layout everywhere =
            Layout::block_cyclic(workers, undivided(t.order()), undivided(t.order(), Axis::replicated_source));
        const Distributed copy = scratch.matrix(everywhere.with_order(t.matrix.layout.row_major()));
        driver_.copy(t.matrix, copy, t.uplo, unit_);
        return {copy, t.uplo};
    }

    void apply_leaf(Scalar alpha, const Half& t, const Distributed& b) {
        const Index order = t.order();
        const Scratch for_triangle(driver_, order * order);
        if (stays_in_place(b)) return apply_here(alpha, copy_to_each(t, holders_of(b), for_triangle), b);

        // A slab that stays in cache between its copies and BLAS, but is wide enough to repay packing the triangle
        // again.
        const Index cached = 4 * Kernel::cache_bytes / driver_.element().bytes;
        const Index room = std::min(driver_.scratch_capacity(), cached) / order;
        const Dealing dealing(b.layout, count_workers(b), std::max<Index>(room, 1));
        const Half triangle = copy_to_each(t, dealing.workers(), for_triangle);
        const Scratch for_slabs(driver_, order * dealing.widest());
        for (Index turn = 0; turn < dealing.turns(); ++turn) {
            const Distributed cols = b.some_cols(dealing.columns(turn));
            const Distributed slabs = for_slabs.matrix(dealing.slabs(turn).with_order(b.layout.row_major()));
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
    Triangular(driver, false, unit).apply_anywhere(alpha, t, b);
}

void solve_triangular(Driver& driver, Scalar alpha, const Half& t, bool unit, const Distributed& b) {
    Triangular(driver, true, unit).apply_anywhere(alpha, t, b);
}

}  // namespace cosma
