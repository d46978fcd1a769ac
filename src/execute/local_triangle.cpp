#include "execute/local_triangle.hpp"

#include "execute/local_product.hpp"
#include "transport/copy.hpp"

namespace cosma {
namespace {

// Where a triangle that is wider than a register block is halved: the block (`beside`, `alone`) is in it.
struct Halves {
    Range alone;
    Range beside;

    Halves(Index order, Uplo uplo) : alone{0, round_up(order / 2, Kernel::register_block)}, beside{alone.end, order} {
        if (uplo == Uplo::upper) std::swap(alone, beside);
    }
};

// Both triangles of a real block, of which only one reaches C.
void multiply_square_aside(const Product& product, Uplo uplo) {
    alignas(64) std::array<std::byte, Kernel::register_block * Kernel::register_block * sizeof(double)> memory;
    const Index order = product.sizes[dim_m];
    const View aside{memory.data(), 1, order};
    call_gemm({product.type, product.sizes, product.alpha, product.a, product.b, 0, aside});
    const Axis side = Axis::cyclic(order, 1, 1, 0, 1);
    copy_rectangle(product.type, {order, order}, aside, product.c, {1, product.beta}, {uplo, false, {&side}, {&side}});
}

}  // namespace

// NOLINTNEXTLINE(misc-no-recursion)
void multiply_triangle(const Kernel& kernel, const Product& product, Uplo uplo, bool hermitian) {
    const Index order = product.sizes[dim_m];
    const bool complex = element_of(product.type).complex;
    if (!kernel.halves_triangles || (complex && order <= 2 * Kernel::register_block))
        return call_syrk(product, uplo, hermitian);
    if (order <= Kernel::register_block) return multiply_square_aside(product, uplo);
    // Every level packs A again, so it is taken in slices that stay in cache.
    if (const Index slices = product.sizes[dim_k] / Kernel::depth; slices > 1) {
        for (Index i = 0; i < slices; ++i) {
            multiply_triangle(kernel, product.slice(dim_k, Range{0, product.sizes[dim_k]}.piece(i, slices)), uplo,
                              hermitian);
        }
        return;
    }
    const auto [alone, beside] = Halves(order, uplo);
    const auto block = [&](Range rows, Range cols) { return product.slice(dim_m, rows).slice(dim_n, cols); };
    multiply_triangle(kernel, block(alone, alone), uplo, hermitian);
    call_gemm(block(beside, alone));
    multiply_triangle(kernel, block(beside, beside), uplo, hermitian);
}

//     [T11    ] [B1]
//     [T21 T22] [B2]     or the same upside down
// NOLINTNEXTLINE(misc-no-recursion)
void apply_triangle(const Kernel& kernel, const TriangularProduct& product) {
    const TriangularProduct& p = product;
    if (!kernel.halves_triangles || p.size.rows <= Kernel::register_block) return call_triangular(p);
    const int bytes = element_of(p.type).bytes;
    const Halves halves(p.size.rows, p.uplo);
    const Range one = halves.alone;
    const Range two = halves.beside;
    const auto on_diagonal = [&](Range range, Scalar alpha) {
        return TriangularProduct{p.type,
                                 p.inverts,
                                 alpha,
                                 p.t.from({range.begin, range.begin}, bytes),
                                 p.conjugates,
                                 p.uplo,
                                 p.unit,
                                 p.b.from({range.begin, 0}, bytes),
                                 {range.size(), p.size.cols}};
    };
    // B2 = alpha T21 B1 + beta B2, which is transposed if B is row-major.
    const auto update = [&](Scalar alpha, Scalar beta) {
        const bool from_right = p.b.op != 'N';
        const bool turned = (p.t.op != 'N') != from_right;
        const Factor t21{p.t.from({two.begin, one.begin}, bytes).data, p.t.ld,
                         !turned ? 'N' : (p.conjugates ? 'C' : 'T')};
        const Factor b1{p.b.from({one.begin, 0}, bytes).data, p.b.ld, 'N'};
        const View b2{p.b.from({two.begin, 0}, bytes).data, 1, p.b.ld};
        multiply_locally(kernel,
                         from_right ? Product{p.type, {p.size.cols, two.size(), one.size()}, alpha, b1, t21, beta, b2}
                                    : Product{p.type, {two.size(), p.size.cols, one.size()}, alpha, t21, b1, beta, b2});
    };
    apply_triangle(kernel, on_diagonal(p.inverts ? one : two, p.alpha));
    p.inverts ? update(-1, p.alpha) : update(p.alpha, 1);
    apply_triangle(kernel, on_diagonal(p.inverts ? two : one, p.inverts ? 1 : p.alpha));
}

// In the order of LAPACK's own blocked routine, and so with its error bound.
//
//     [T11    ]    X22 = inverse(T22),  X21 = -X22 T21 inverse(T11),  X11 = inverse(T11)
//     [T21 T22]    or the same upside down
// NOLINTNEXTLINE(misc-no-recursion)
void invert_triangle(const Kernel& kernel, const LocalHalf& t, bool unit) {
    if (!kernel.halves_inverses || t.order <= Kernel::register_block) return invert_locally(t, unit);
    const Halves halves(t.order, t.uplo);
    const auto block = [&](Range rows, Range cols) {
        return t.matrix.from({rows.begin, cols.begin}, element_of(t.type).bytes);
    };
    const LocalHalf t11{t.type, block(halves.alone, halves.alone), halves.alone.size(), t.uplo};
    const LocalHalf t22{t.type, block(halves.beside, halves.beside), halves.beside.size(), t.uplo};
    const Factor t21 = block(halves.beside, halves.alone);
    invert_triangle(kernel, t22, unit);
    call_triangular({t.type, false, -1, t22.matrix, false, t.uplo, unit, t21, {t22.order, t11.order}});
    call_triangular({t.type,
                     true,
                     1,
                     t11.matrix.transposed(false),
                     false,
                     transposed(t.uplo),
                     unit,
                     t21.transposed(false),
                     {t11.order, t22.order}});
    invert_triangle(kernel, t11, unit);
}

}  // namespace cosma
