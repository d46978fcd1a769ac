#include "plan/slicing.hpp"

#include "plan/kernel.hpp"

namespace cosma {
namespace {

// Every slice of m, or of n, makes BLAS pack the other factor again, which costs a few percent at these widths.
constexpr std::array<Index, 2> narrowest_slice{4096, 768};

// Enough for a message's handshake and for the chunks that wait behind it.
constexpr Index most_slices = 6;

constexpr Index register_block = 48;  // a multiple of those of the usual BLAS kernels

// When one side of C is tiny, BLAS spends longer packing the large factor than multiplying it. Slices of that factor
// that stay in cache are faster, and small enough for the kernels that some libraries have that do not pack at all.
std::optional<Slicing> slice_for_cache(const Plan& plan, const Step& step) {
    constexpr Index tiny = 8;
    constexpr Index small = 32;
    constexpr Index terms_in_a_slice = 900'000;
    const Index m = step.ranges[dim_m].size();
    const Index n = step.ranges[dim_n].size();
    const Index k = step.ranges[dim_k].size();
    if (std::min(m, n) > small || step.diagonal || plan.problem.ranks() == 1) return std::nullopt;
    const Matrix large = m > n ? matrix_a : matrix_b;
    const bool row_major = plan.problem.panel_row_major(large);
    const Dimension outer = std::max(m, n) <= small ? dim_k : row_major ? row_dimension(large) : col_dimension(large);

    // Packing reads all of its k at once, and a processor prefetches only so many streams from beyond its cache.
    // A complex product has the arithmetic to hide twice the sweeps over C.
    const Index streams = plan.problem.element.complex && large == matrix_b ? 16 : 32;
    const Index cached = 2 * kernel::cache_bytes / plan.problem.element.bytes;
    if (outer == dim_k && std::max(m, n) > small && std::max(m, n) * k > cached && m * n <= cached &&
        (large == matrix_b || n <= tiny)) {
        return Slicing{dim_k, k, ceil_div(k, streams), 4};
    }
    if (plan.problem.element.complex) return std::nullopt;

    // Slices of k sweep C again and again, which only a small C, or one of few rows, can afford.
    const bool pays =
        outer == dim_k ? std::max(m, n) <= small || m <= tiny : std::min(m, n) <= tiny || large == matrix_b;
    const Index length = step.ranges[outer].size();
    const Index count = ceil_div(m * n * k, terms_in_a_slice);
    if (!pays || count < 2 || length / count < 2 * tiny) return std::nullopt;
    return Slicing{outer, length, count, 4};
}

}  // namespace

Range Slicing::operator[](Index which) const {
    const Range granules = Range{0, ceil_div(length, granule)}.piece(which, count);
    return {granules.begin * granule, std::min(granules.end * granule, length)};
}

Slicing slice_step(const Plan& plan, const Step& step, Index round) {
    if (const std::optional<Slicing> slicing = slice_for_cache(plan, step)) return *slicing;
    const Index depth = step.ranges[dim_k].size();
    const auto travels = [&](Matrix x) {
        return plan.remote[x] && (plan.buffers.count[x] > 1 || !plan.schedule.shared);
    };
    const bool panels_travel = round + 1 < plan.rounds() && (travels(matrix_a) || travels(matrix_b));
    const bool tile_travels = round >= plan.rounds_per_tile() && plan.remote[matrix_c];
    if (!plan.schedule.overlap || (!panels_travel && !tile_travels)) return {dim_k, depth, 1, 1};

    // Slices of k are free, since BLAS cuts it anyway.
    Slicing finest{dim_k, depth, std::max<Index>(1, depth / kernel::depth), register_block};
    for (const Dimension d : {dim_n, dim_m}) {
        const Index width = step.ranges[d].size();
        const Index count = std::min(width / narrowest_slice[d], most_slices);
        if (!step.diagonal && count > finest.count) finest = {d, width, count, register_block};
    }
    return finest;
}

}  // namespace cosma
