#include "algorithms/symmetric.hpp"

#include "plan/cut.hpp"

namespace cosma {
namespace {

// The first two stretches of an axis set the pattern.
Blocking blocking_like(const Axis& axis) {
    const Index first = axis.stretch_at(0).length;
    return {axis.size(), first, first < axis.size() ? axis.stretch_at(first).length : first, 0};
}

// For a copy of a block with arrays of its own. Of a block-cyclic matrix, every element stays on its rank.
Layout layout_like(const Layout& model) {
    const int ranks = model.rank_count();
    const int rows = model.tiled() ? 1 : model.rows().parts();
    const int cols = model.tiled() ? ranks : model.cols().parts();
    Vector<int> holders(Grid::count_cells(rows, cols));
    for (int cell = 0; cell < rows * cols; ++cell) {
        holders[cell] = model.tiled() ? cell : model.holder_of_copy({cell % rows, cell / rows}, 0);
    }
    const Index width = model.cols().size();
    const Blocking slabs{width, ceil_div(width, ranks), ceil_div(width, ranks), 0};
    return Layout::block_cyclic(share<Grid>(rows, cols, std::move(holders), ranks), blocking_like(model.rows()),
                                model.tiled() ? slabs : blocking_like(model.cols()))
        .with_order(model.row_major());
}

// Filling in the other triangle costs a copy, which only a wide B repays. Below this order, more steps cost more.
Index widest_to_fill_in(const Driver& driver, const Distributed& b) {
    constexpr double side_on_a_rank = 256;
    return std::max(b.cols(), static_cast<Index>(side_on_a_rank * std::sqrt(driver.ranks())));
}

// Before an update, since they may be NaN, and after it, since the terms that cancel there may round differently.
void drop_imaginary_parts(Driver& driver, bool hermitian, const Half& c) {
    if (!hermitian) return;
    driver.locally(
        [type = driver.type(), matrix = c.matrix, rank = driver.rank()] { make_diagonal_real(type, matrix, rank); });
}

// Multiplies by a whole copy of A, if there is room for one.
bool multiply_filled_in(Driver& driver, bool hermitian, Scalar alpha, const Half& a, const Distributed& b, Scalar beta,
                        const Distributed& c) {
    if (a.order() > widest_to_fill_in(driver, b)) return false;
    const Layout layout = layout_like(a.matrix.layout);
    const Extent most{longest_part(Ordering(layout.rows())), longest_part(Ordering(layout.cols()))};
    if (most.rows * most.cols > driver.scratch_capacity()) return false;

    const Distributed whole{layout, driver.scratch({0, most.rows * most.cols}),
                            layout.row_major() ? most.cols : most.rows};
    driver.copy(a.matrix, whole, a.uplo);
    driver.copy(a.matrix.transposed(hermitian), whole, transposed(a.uplo), true);
    drop_imaginary_parts(driver, hermitian, {whole, a.uplo});
    driver.multiply(alpha, whole, b, beta, c);
    return true;
}

}  // namespace

//     [C1]    [A11  S' ] [B1]
//     [C2] += [S    A22] [B2]     where S, which is stored, is used in place
// NOLINTNEXTLINE(misc-no-recursion)
void multiply_symmetric(Driver& driver, bool hermitian, Scalar alpha, const Half& a, const Distributed& b, Scalar beta,
                        const Distributed& c) {
    if (multiply_filled_in(driver, hermitian, alpha, a, b, beta, c)) return;
    const auto [one, two] = a.split();
    for (const Range half : {one, two}) {
        multiply_symmetric(driver, hermitian, alpha, a.on_diagonal(half), b.some_rows(half), beta, c.some_rows(half));
    }
    const Distributed stored = a.matrix.block(two, one);
    driver.multiply(alpha, stored, b.some_rows(one), 1, c.some_rows(two));
    driver.multiply(alpha, stored.transposed(hermitian), b.some_rows(two), 1, c.some_rows(one));
}

void update_rank_k(Driver& driver, bool hermitian, Scalar alpha, const Distributed& a, Scalar beta, const Half& c) {
    drop_imaginary_parts(driver, hermitian, c);
    driver.multiply(alpha, a, a.transposed(hermitian), beta, c.matrix, c.uplo, true);
    drop_imaginary_parts(driver, hermitian, c);
}

void update_rank_2k(Driver& driver, bool hermitian, Scalar alpha, const Distributed& a, const Distributed& b,
                    Scalar beta, const Half& c) {
    drop_imaginary_parts(driver, hermitian, c);
    driver.multiply(alpha, a, b.transposed(hermitian), beta, c.matrix, c.uplo);
    driver.multiply(hermitian ? std::conj(alpha) : alpha, b, a.transposed(hermitian), 1, c.matrix, c.uplo);
    drop_imaginary_parts(driver, hermitian, c);
}

}  // namespace cosma
