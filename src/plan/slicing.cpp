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

// Slices of k are free, since BLAS cuts it anyway.
Slicing finest_slicing(const Sizes& sizes, bool only_k) {
    Slicing finest{dim_k, sizes[dim_k], std::max<Index>(1, sizes[dim_k] / Kernel::depth), Kernel::register_block};
    for (const Dimension d : {dim_n, dim_m}) {
        const Index count = std::min(sizes[d] / Kernel::narrowest_slice[d], most_slices);
        if (!only_k && count > finest.count) finest = {d, sizes[d], count, Kernel::register_block};
    }
    return finest;
}

Slicing slice_step(const Plan& plan, const Step& step, Index round) {
    const auto travels = [&](Matrix x) {
        return plan.remote[x] && (plan.buffers.count[x] > 1 || !plan.schedule.shared);
    };
    const bool panels_travel = round + 1 < plan.rounds() && (travels(matrix_a) || travels(matrix_b));
    const bool tile_travels = round >= plan.rounds_per_tile() && plan.remote[matrix_c];
    const Sizes sizes{step.ranges[dim_m].size(), step.ranges[dim_n].size(), step.ranges[dim_k].size()};
    if (!plan.schedule.overlap || (!panels_travel && !tile_travels)) return {dim_k, sizes[dim_k], 1, 1};
    return finest_slicing(sizes, step.diagonal);
}

}  // namespace cosma
