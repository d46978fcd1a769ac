#include "execute/stairs_product.hpp"

#include <cstring>

#include "execute/local_product.hpp"
#include "execute/local_triangle.hpp"
#include "transport/copy.hpp"

namespace cosma {
namespace {

// The stairs drop between two blocks of the layout, so a cut there leaves the least on the edges.
Index middle_of(const Ascent& ascent, Range cols) {
    constexpr Index vector = 16;
    const Index even = cols.begin + round_up(cols.size() / 2, vector);
    const Index border = even - 1 + ascent.axis->stretch_at(ascent.index(even - 1)).length;
    return border - even <= cols.size() / 4 && border < cols.end ? border : even;
}

class StairsProduct {
public:
    StairsProduct(const Kernel& kernel, const Product& product, Matrix x, const Stairs& stairs, Diagonal diagonal)
        : kernel_(kernel),
          product_(product),
          x_(x),
          stairs_(stairs),
          diagonal_(diagonal),
          bytes_(element_of(product.type).bytes) {}

    // The rows that all these columns have are one product. The others are left to the two halves of the columns.
    // NOLINTNEXTLINE(misc-no-recursion)
    void multiply_columns(Range rows, Range cols) {
        const auto [edge, body] = stairs_.split(rows, cols);
        if (!body.empty()) multiply_locally(kernel_, block(body, cols));
        if (edge.empty()) return;
        if (cols.size() <= Kernel::stair_width) return multiply_edge(edge, cols);
        const Index middle = middle_of(stairs_.cols, cols);
        multiply_columns(edge, {cols.begin, middle});
        multiply_columns(edge, {middle, cols.end});
    }

private:
    Product block(Range rows, Range cols) const {
        return product_.slice(row_dimension(x_), rows).slice(col_dimension(x_), cols);
    }

    // The diagonal crosses this narrow block, so a copy takes its place in the product.
    void multiply_edge(Range rows, Range cols) {
        const Index tallest = static_cast<Index>(aside_.size()) / bytes_ / cols.size();
        const Index count = ceil_div(rows.size(), tallest);
        for (Index which = 0; which < count; ++which) {
            const Range part = rows.piece(which, count);
            const Stairs stairs = stairs_.from({part.begin, cols.begin});
            x_ == matrix_c ? multiply_aside(block(part, cols), stairs) : multiply_filled(block(part, cols), stairs);
        }
    }

    // Only what is wanted reaches C.
    void multiply_aside(const Product& wanted, const Stairs& stairs) {
        Product aside = wanted;
        aside.alpha = 1;
        aside.beta = 0;
        aside.c = {aside_.data(), 1, wanted.sizes[dim_m]};
        multiply_locally(kernel_, aside);
        copy_rectangle(wanted.type, {wanted.sizes[dim_m], wanted.sizes[dim_n]}, aside.c, wanted.c,
                       {wanted.alpha, wanted.beta, false}, stairs);
    }

    // The copy of the input has zeros beyond the stairs.
    void multiply_filled(Product filled, Stairs stairs) {
        Factor& factor = x_ == matrix_a ? filled.a : filled.b;
        const View stored = factor.view();
        const Extent size{filled.sizes[row_dimension(x_)], filled.sizes[col_dimension(x_)]};
        factor = {aside_.data(), factor.op == 'N' ? size.rows : size.cols, factor.op};
        std::memset(aside_.data(), 0, size.rows * size.cols * bytes_);
        stairs.strict = diagonal_ == Diagonal::unit || diagonal_ == Diagonal::zero;
        copy_rectangle(filled.type, size, stored, factor.view(), {}, stairs);
        if (diagonal_ == Diagonal::unit || diagonal_ == Diagonal::real) mend_diagonal(factor.view(), size, stairs);
        multiply_locally(kernel_, filled);
    }

    void mend_diagonal(View copy, Extent size, const Stairs& stairs) const {
        for (Index col = 0; col < size.cols; ++col) {
            const Range row = stairs.split({0, size.rows}, {col, col + 1}).edge;
            if (row.empty()) continue;
            with_type(product_.type, [&](auto zero) {
                auto& element = *reinterpret_cast<decltype(zero)*>(copy.from({row.begin, col}, bytes_).data);
                element = narrow<decltype(zero)>(diagonal_ == Diagonal::unit ? 1 : Scalar(element).real());
            });
        }
    }

    const Kernel& kernel_;
    const Product& product_;
    Matrix x_;
    const Stairs& stairs_;
    Diagonal diagonal_;
    int bytes_;
    alignas(64) std::array<std::byte, Kernel::stair_width * Kernel::stair_width * sizeof(Scalar)> aside_;
};

}  // namespace

void multiply_structured(const Kernel& kernel, const Product& product, const LocalStructure& structure) {
    const auto& [x, stairs, diagonal, gram, hermitian] = structure;
    if (stairs.uplo == Uplo::whole) return multiply_locally(kernel, product);
    if (gram && product.sizes[dim_k] > 0 && fits_blas(product.a.ld) && fits_blas(product.c.col_stride)) {
        return multiply_triangle(kernel, product, stairs.uplo, hermitian);
    }
    // The blocks of an input add to the same elements of C, and may miss some.
    Product rest = product;
    if (x != matrix_c && product.beta != 1.0) {
        scale(product.type, product.beta, product.c, {product.sizes[dim_m], product.sizes[dim_n]});
        rest.beta = 1;
    }
    const Range rows{0, product.sizes[row_dimension(x)]};
    const Range cols{0, product.sizes[col_dimension(x)]};
    if (!cols.empty()) StairsProduct(kernel, rest, x, stairs, diagonal).multiply_columns(rows, cols);
}

}  // namespace cosma
