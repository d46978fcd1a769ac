// The matrix is cut into a few *panels*. Each takes a triangular solve or product, one large update of the rest, and
// the same algorithm on its block of the diagonal. At a *leaf*, that block goes to one rank, which calls LAPACK.
//
// Halving would give larger products, but the solves would then cut each leaf's rows once on every level. On thousands
// of ranks, the time is that of the steps, and here there are about twice as many as a flat loop has.
#include "algorithms/cholesky.hpp"

#include "algorithms/symmetric.hpp"
#include "algorithms/triangular.hpp"
#include "execute/lapack.hpp"

namespace cosma {
namespace {

// How a matrix is cut, down to its leaves.
class Cutter {
public:
    // The other ranks wait while one works on a leaf. Leaves of an eighth of the order have 1/64 of the flops. Below
    // `least` their messages take longer than they do, and above `most` an update of that rank gets no faster.
    Cutter(const Driver& driver, const Half& whole) : alone_(driver.ranks() == 1) {
        constexpr Index most = 256;
        constexpr Index usual_block = 32;
        constexpr Index least = 128;
        const Index fitting = driver.largest_leaf_in_scratch();
        leaf_ = std::min(std::clamp(round_up(whole.order() / 8, usual_block), least, most), fitting);
    }

    bool is_leaf(const Half& a) const { return a.order() <= leaf_ || (alone_ && a.matrix.is_one_piece()); }

    // Panels are a whole number of leaves wide, so that they start where the usual blocks do.
    Vector<Range> panels(const Half& a) const {
        // The solves, which are slower than the updates, then have a tenth of the flops.
        constexpr Index most_panels = 20;
        const Index width = round_up(ceil_div(a.order(), most_panels), leaf_);
        Vector<Range> panels;
        for (Index first = 0; first < a.order(); first += width)
            panels.push_back({first, std::min(first + width, a.order())});
        return panels;
    }

private:
    bool alone_;
    Index leaf_;
};

// Has `work` done on the whole block, by those that hold it, or else on a copy at the holder of its corner.
template <class Work>
void work_on_leaf(Driver& driver, const Half& a, bool unit, const Work& work) {
    const Index order = a.order();
    Half whole = a;
    if (!a.matrix.is_one_piece()) {
        const Vector<int> worker{a.matrix.layout.holder_of_copy({0, 0}, 0)};
        const Layout layout =
            Layout::block_cyclic(share<Grid>(1, 1, worker, driver.ranks()), undivided(order), undivided(order));
        whole.matrix = {layout.with_order(a.matrix.layout.row_major()), driver.scratch({0, order * order}), order};
        driver.copy(a.matrix, whole.matrix, a.uplo, unit);
    }
    whole.matrix.require_blas_can_address(driver.rank());
    driver.locally([whole, work, type = driver.type(), rank = driver.rank()] {
        if (!whole.matrix.layout.holds_any(rank)) return Index{0};
        return work(whole.matrix, LocalHalf{type, whole.matrix.factor({0, 0}, type), whole.order(), whole.uplo});
    });
    if (!a.matrix.is_one_piece()) driver.copy(whole.matrix, a.matrix, a.uplo, unit);
}

// The transpose of a Hermitian matrix is Hermitian, and its lower factor is the transpose of the upper one.
Half as_lower(const Half& a) { return a.uplo == Uplo::lower ? a : a.transposed(); }

Half adjoint(const Driver& driver, const Half& t) {
    return {t.matrix.transposed(driver.element().complex), transposed(t.uplo)};
}

//     [A11    ]    L11 = factor(A11),  L21 = A21 inverse(L11'),  A22 -= L21 L21'
//     [A21 A22]    `before` is the order of what precedes A in the caller's matrix
// NOLINTNEXTLINE(misc-no-recursion)
void factor_lower(Driver& driver, const Cutter& cutter, const Half& a, Index before) {
    if (cutter.is_leaf(a)) {
        work_on_leaf(driver, a, false, [before, rank = driver.rank()](const Distributed& leaf, const LocalHalf& local) {
            make_diagonal_real(local.type, leaf, rank);
            const Index failed_at = factor_locally(local);
            return failed_at == 0 ? 0 : before + failed_at;
        });
        return driver.stop_if_failed();
    }
    for (const Range panel : cutter.panels(a)) {
        const Half l11 = a.on_diagonal(panel);
        factor_lower(driver, cutter, l11, before + panel.begin);
        const Range rest{panel.end, a.order()};
        if (rest.empty()) break;
        const Distributed l21 = a.matrix.block(rest, panel);
        solve_triangular(driver, 1, adjoint(driver, l11).transposed(), false, l21.transposed());
        update_rank_k(driver, driver.element().complex, -1, l21, 1, a.on_diagonal(rest));
    }
}

// Solves X T = I by substitution, so that X T - I is small, as in LAPACK. The columns of panels that are `done` hold X.
//
//     rest  [T00        ]    X21 = A21 inverse(T11),  A20 -= X21 T10
//     panel [T10 T11    ]    X11 = inverse(T11),      A10 = -X11 T10
//     done  [A20 A21 X22]    or the same upside down
// NOLINTNEXTLINE(misc-no-recursion)
void invert(Driver& driver, const Cutter& cutter, const Half& t, bool unit) {
    if (cutter.is_leaf(t)) {
        return work_on_leaf(driver, t, unit, [unit](const Distributed& /*leaf*/, const LocalHalf& local) {
            invert_locally(local, unit);
            return Index{0};
        });
    }
    Vector<Range> panels = cutter.panels(t);
    if (t.uplo == Uplo::lower) std::reverse(panels.begin(), panels.end());
    for (const Range panel : panels) {
        const Range earlier{0, panel.begin};
        const Range later{panel.end, t.order()};
        const Range done = t.uplo == Uplo::lower ? later : earlier;
        const Range rest = t.uplo == Uplo::lower ? earlier : later;
        const Half t11 = t.on_diagonal(panel);
        const Distributed t10 = t.matrix.block(panel, rest);
        if (!done.empty()) {
            const Distributed x21 = t.matrix.block(done, panel);
            solve_triangular(driver, 1, t11.transposed(), unit, x21.transposed());
            driver.multiply(-1, x21, t10, 1, t.matrix.block(done, rest));
        }
        invert(driver, cutter, t11, unit);
        if (!rest.empty()) multiply_triangular(driver, -1, t11, unit, t10);
    }
}

// L becomes L' L, which is the sum over the panels of rows.
//
//     [A00    ]    A00 += L10' L10,  A10 = L11' L10,  A11 = L11' L11
//     [L10 L11]
// NOLINTNEXTLINE(misc-no-recursion)
void square_lower(Driver& driver, const Cutter& cutter, const Half& l) {
    if (cutter.is_leaf(l)) {
        return work_on_leaf(driver, l, false, [](const Distributed& /*leaf*/, const LocalHalf& local) {
            square_locally(local);
            return Index{0};
        });
    }
    const bool complex = driver.element().complex;
    for (const Range panel : cutter.panels(l)) {
        const Half l11 = l.on_diagonal(panel);
        if (const Range done{0, panel.begin}; !done.empty()) {
            const Distributed l10 = l.matrix.block(panel, done);
            update_rank_k(driver, complex, 1, l10.transposed(complex), 1, l.on_diagonal(done));
            multiply_triangular(driver, 1, adjoint(driver, l11), false, l10);
        }
        square_lower(driver, cutter, l11);
    }
}

}  // namespace

void factor_cholesky(Driver& driver, const Half& a) { factor_lower(driver, Cutter(driver, a), as_lower(a), 0); }

void solve_with_factor(Driver& driver, const Half& factor, const Distributed& b) {
    const Half other = adjoint(driver, factor);
    const bool lower = factor.uplo == Uplo::lower;
    solve_triangular(driver, 1, lower ? factor : other, false, b);
    solve_triangular(driver, 1, lower ? other : factor, false, b);
}

void invert_triangular(Driver& driver, const Half& t, bool unit) {
    if (!unit) {
        driver.locally([matrix = t.matrix, type = driver.type(), rank = driver.rank()] {
            return find_first_zero_on_diagonal(type, matrix, rank);
        });
        driver.stop_if_failed();
    }
    invert(driver, Cutter(driver, t), t, unit);
}

void invert_from_factor(Driver& driver, const Half& factor) {
    invert_triangular(driver, factor, false);
    square_lower(driver, Cutter(driver, factor), as_lower(factor));
}

}  // namespace cosma
