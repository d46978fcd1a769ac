// The matrix is cut into *panels*. Of each, the block on the diagonal, a *leaf*, goes to one rank, which calls LAPACK.
// Then come a triangular solve or product, and one large update of the rest.
//
// Halving, or wider panels that are cut again, would give deeper products. But BLAS gains nothing from those, and the
// solves would send each row once on every level.
#include "algorithms/cholesky.hpp"

#include "algorithms/symmetric.hpp"
#include "algorithms/triangular.hpp"
#include "execute/local_triangle.hpp"

namespace cosma {
namespace {

// The other ranks wait while one works on a leaf. Leaves of an eighth of the order have 1/64 of the flops. Below
// `least` their messages take longer than they do, and above `most` an update gets no faster. They start where the
// usual blocks do.
Vector<Range> cut_into_panels(const Driver& driver, const Half& a) {
    constexpr Index most = 256;
    constexpr Index least = 128;
    constexpr Index usual_block = 32;
    if (driver.ranks() == 1 && a.matrix.is_one_piece()) return {{0, a.order()}};
    const Index width =
        std::min(std::clamp(round_up(a.order() / 8, usual_block), least, most), driver.largest_leaf_in_scratch());
    Vector<Range> panels;
    for (Index first = 0; first < a.order(); first += width)
        panels.push_back({first, std::min(first + width, a.order())});
    return panels;
}

// Has `work` done on the whole block, by those that hold it, or else on a copy at the holder of its corner.
template <class Work>
void work_on_leaf(Driver& driver, const Half& a, bool unit, const Work& work) {
    const Index order = a.order();
    Half whole = a;
    const Scratch scratch(driver, a.matrix.is_one_piece() ? 0 : order * order);
    if (!a.matrix.is_one_piece()) {
        const Vector<int> worker{a.matrix.layout.holder_of_copy({0, 0}, 0)};
        const Layout layout =
            Layout::block_cyclic(share<Grid>(1, 1, worker, driver.ranks()), undivided(order), undivided(order));
        whole.matrix = scratch.matrix(layout.with_order(a.matrix.layout.row_major()));
        driver.copy(a.matrix, whole.matrix, a.uplo, unit);
    }
    require_blas_can_address(whole.matrix.layout, whole.matrix.ld, driver.rank());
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

// Solves X T = I by substitution, so that X T - I is small, as in LAPACK. The columns of panels that are `done` hold X.
//
//     rest  [T00        ]    X21 = A21 inverse(T11),  A20 -= X21 T10
//     panel [T10 T11    ]    X11 = inverse(T11),      A10 = -X11 T10
//     done  [A20 A21 X22]    or the same upside down
void invert(Driver& driver, const Half& t, bool unit) {
    Vector<Range> panels = cut_into_panels(driver, t);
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
        work_on_leaf(driver, t11, unit,
                     [unit, &kernel = driver.machine().kernel()](const Distributed& /*leaf*/, const LocalHalf& local) {
                         invert_triangle(kernel, local, unit);
                         return Index{0};
                     });
        if (!rest.empty()) multiply_triangular(driver, -1, t11, unit, t10);
    }
}

// L becomes L' L, which is the sum over the panels of rows.
//
//     [A00    ]    A00 += L10' L10,  A10 = L11' L10,  A11 = L11' L11
//     [L10 L11]
void square_lower(Driver& driver, const Half& l) {
    const bool complex = driver.element().complex;
    for (const Range panel : cut_into_panels(driver, l)) {
        const Half l11 = l.on_diagonal(panel);
        if (const Range done{0, panel.begin}; !done.empty()) {
            const Distributed l10 = l.matrix.block(panel, done);
            update_rank_k(driver, complex, 1, l10.transposed(complex), 1, l.on_diagonal(done));
            multiply_triangular(driver, 1, adjoint(driver, l11), false, l10);
        }
        work_on_leaf(driver, l11, false, [](const Distributed& /*leaf*/, const LocalHalf& local) {
            square_locally(local);
            return Index{0};
        });
    }
}

}  // namespace

//     [A11    ]    L11 = factor(A11),  L21 = A21 inverse(L11'),  A22 -= L21 L21'
//     [A21 A22]
void factor_cholesky(Driver& driver, const Half& a) {
    const Half lower = as_lower(a);
    for (const Range panel : cut_into_panels(driver, a)) {
        const Half l11 = lower.on_diagonal(panel);
        work_on_leaf(driver, l11, false,
                     [panel, rank = driver.rank()](const Distributed& leaf, const LocalHalf& local) {
                         make_diagonal_real(local.type, leaf, rank);
                         const Index failed_at = factor_locally(local);
                         return failed_at == 0 ? 0 : panel.begin + failed_at;
                     });
        driver.stop_if_failed();
        const Range rest{panel.end, a.order()};
        if (rest.empty()) break;
        const Distributed l21 = lower.matrix.block(rest, panel);
        solve_triangular(driver, 1, adjoint(driver, l11).transposed(), false, l21.transposed());
        update_rank_k(driver, driver.element().complex, -1, l21, 1, lower.on_diagonal(rest));
    }
}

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
    invert(driver, t, unit);
}

void invert_from_factor(Driver& driver, const Half& factor) {
    invert_triangular(driver, factor, false);
    square_lower(driver, as_lower(factor));
}

}  // namespace cosma
