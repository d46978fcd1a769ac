#include "plan/slicing.hpp"

#include "plan/kernel.hpp"

namespace cosma {
namespace {

// Enough for a message's handshake and for the chunks that wait behind it.
constexpr Index most_slices = 6;

}  // namespace

Range Slicing::operator[](Index which) const {
    if (count == 1) return {0, length};
    const Range granules = Range{0, ceil_div(length, granule)}.piece(which, count);
    return {granules.begin * granule, std::min(granules.end * granule, length)};
}

Slicing slice_step(const Plan& plan, const Step& step, Index round) {
    const Index depth = step.ranges[dim_k].size();
    const auto travels = [&](Matrix x) {
        return plan.remote[x] && (plan.buffers.count[x] > 1 || !plan.schedule.shared);
    };
    const bool panels_travel = round + 1 < plan.rounds() && (travels(matrix_a) || travels(matrix_b));
    const bool tile_travels = round >= plan.rounds_per_tile() && plan.remote[matrix_c];
    if (!plan.schedule.overlap || (!panels_travel && !tile_travels)) return {dim_k, depth, 1, 1};

    // Slices of k are free, since BLAS cuts it anyway.
    Slicing finest{dim_k, depth, std::max<Index>(1, depth / Kernel::depth), Kernel::register_block};
    for (const Dimension d : {dim_n, dim_m}) {
        const Index width = step.ranges[d].size();
        const Index count = std::min(width / Kernel::narrowest_slice[d], most_slices);
        if (!step.diagonal && count > finest.count) finest = {d, width, count, Kernel::register_block};
    }
    return finest;
}

}  // namespace cosma
