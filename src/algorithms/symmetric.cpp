#include "algorithms/symmetric.hpp"

namespace cosma {
namespace {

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
    const Layout layout = layout_for_copy(a.matrix.layout);
    if (!Scratch::has_room_for(driver, layout)) return false;

    const Scratch scratch(driver, Scratch::elements_for(layout));
    const Distributed whole = scratch.matrix(layout);
    driver.copy(a.matrix, whole, a.uplo);
    driver.copy(a.matrix.transposed(hermitian), whole, transposed(a.uplo), true);
    drop_imaginary_parts(driver, hermitian, {whole, a.uplo});
    driver.multiply(alpha, whole, b, beta, c);
    return true;
}

// C = W + W' + beta C with W = alpha A B', which has the flops of two triangles, but fetches A and B only once. If W
// does not fit, C is halved. NOLINTNEXTLINE(misc-no-recursion)
void update_by_folding(Driver& driver, bool hermitian, Scalar alpha, const Distributed& a, const Distributed& b,
                       Scalar beta, const Half& c) {
    const Layout layout = layout_for_copy(c.matrix.layout);
    if (Scratch::has_room_for(driver, layout)) {
        const Scratch scratch(driver, Scratch::elements_for(layout));
        const Distributed w = scratch.matrix(layout);
        driver.multiply(alpha, a, b.transposed(hermitian), 0, w);
        driver.add(1, w, beta, c.matrix, c.uplo);
        driver.add(1, w.transposed(hermitian), 1, c.matrix, c.uplo);
        return;
    }
    const auto [one, two] = c.split();
    for (const Range half : {one, two}) {
        update_by_folding(driver, hermitian, alpha, a.some_rows(half), b.some_rows(half), beta, c.on_diagonal(half));
    }
    const Distributed stored = c.matrix.block(two, one);
    driver.multiply(alpha, a.some_rows(two), b.some_rows(one).transposed(hermitian), beta, stored);
    driver.multiply(hermitian ? std::conj(alpha) : alpha, b.some_rows(two), a.some_rows(one).transposed(hermitian), 1,
                    stored);
}

}  // namespace

//     [C1]    [A11  S' ] [B1]
//     [C2] += [S    A22] [B2]     where S, which is stored, is used in place
// NOLINTNEXTLINE(misc-no-recursion)
void multiply_symmetric(Driver& driver, bool hermitian, Scalar alpha, const Half& a, const Distributed& b, Scalar beta,
                        const Distributed& c) {
    if (outweighs(a, b) && !a.matrix.is_one_piece()) {
        driver.multiply(alpha, a, hermitian ? Diagonal::real : Diagonal::stored, b, beta, c);
        return driver.multiply(alpha, {a.matrix.transposed(hermitian), transposed(a.uplo)}, Diagonal::zero, b, 1, c);
    }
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
    // Transposing W moves as much as fetching A and B again does, if they have half as many columns.
    if (2 * a.cols() >= c.order() && driver.has_scratch()) {
        update_by_folding(driver, hermitian, alpha, a, b, beta, c);
    } else {
        driver.multiply(alpha, a, b.transposed(hermitian), beta, c.matrix, c.uplo);
        driver.multiply(hermitian ? std::conj(alpha) : alpha, b, a.transposed(hermitian), 1, c.matrix, c.uplo);
    }
    drop_imaginary_parts(driver, hermitian, c);
}

}  // namespace cosma
