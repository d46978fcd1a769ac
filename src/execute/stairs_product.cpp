#include "execute/stairs_product.hpp"

#include "plan/kernel.hpp"
#include "transport/copy.hpp"

namespace cosma {
namespace {

Product block_of(const Product& product, Range rows, Range cols) {
    return product.slice(dim_m, rows).slice(dim_n, cols);
}

// The diagonal crosses this narrow block. So it is multiplied aside, and only what is wanted reaches C.
void multiply_edge(const Product& product, const Stairs& stairs, Range rows, Range cols) {
    constexpr Index side = kernel::stair_width;
    alignas(64) std::array<std::byte, side * side * sizeof(Scalar)> memory;
    const Index tallest = static_cast<Index>(memory.size()) / element_of(product.type).bytes / cols.size();
    const Index count = ceil_div(rows.size(), tallest);
    for (Index which = 0; which < count; ++which) {
        const Range part = rows.piece(which, count);
        const Product wanted = block_of(product, part, cols);
        Product aside = wanted;
        aside.alpha = 1;
        aside.beta = 0;
        aside.c = {memory.data(), 1, part.size()};
        multiply_locally(aside);
        copy_rectangle(product.type, {part.size(), cols.size()}, aside.c, wanted.c, {wanted.alpha, wanted.beta, false},
                       stairs.from({part.begin, cols.begin}));
    }
}

// The stairs drop between two blocks of the layout, so a cut there leaves the least on the edges.
Index middle_of(const Ascent& ascent, Range cols) {
    constexpr Index vector = 16;
    const Index even = cols.begin + round_up(cols.size() / 2, vector);
    const Index border = even - 1 + ascent.axis->stretch_at(ascent.index(even - 1)).length;
    return border - even <= cols.size() / 4 && border < cols.end ? border : even;
}

// The rows that all these columns want are one product. The others are left to the two halves of the columns.
// NOLINTNEXTLINE(misc-no-recursion)
void multiply_columns(const Product& product, const Stairs& stairs, Range rows, Range cols) {
    const auto [edge, body] = stairs.split(rows, cols);
    if (!body.empty()) multiply_locally(block_of(product, body, cols));
    if (edge.empty()) return;
    if (cols.size() <= kernel::stair_width) return multiply_edge(product, stairs, edge, cols);
    const Index middle = middle_of(stairs.cols, cols);
    multiply_columns(product, stairs, edge, {cols.begin, middle});
    multiply_columns(product, stairs, edge, {middle, cols.end});
}

}  // namespace

void multiply_stairs(const Product& product, const Stairs& stairs) {
    multiply_columns(product, stairs, {0, product.sizes[dim_m]}, {0, product.sizes[dim_n]});
}

}  // namespace cosma
