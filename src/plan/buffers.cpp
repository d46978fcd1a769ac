#include "plan/buffers.hpp"

namespace cosma {
namespace {

// Roughly how many parts of an axis meet `length` positions of an ordering.
Index count_parts_met(const Axis& axis, const Ordering& ordering, Index length) {
    const double spread = ordering.axis().consecutive() ? 1 : ordering.parts();
    const double stretches = static_cast<double>(length) * spread / static_cast<double>(axis.typical_stretch());
    return std::min(length, static_cast<Index>(std::min<double>(axis.parts(), stretches + 1)));
}

}  // namespace

Index staging_allowance(Index memory_limit) {
    // A power of two, so that the one-sided window survives small changes of the default limit.
    constexpr Index least = 4 << 10;
    Index allowance = 8 << 20;
    while (allowance > least && allowance > memory_limit / 32) allowance /= 2;
    return allowance;
}

Index chunk_bytes(Index memory_limit) { return std::min<Index>(staging_allowance(memory_limit) / 2, 1 << 20); }

Index most_fragments(Index memory_limit) { return std::max<Index>(256, memory_limit >> 13); }

Index count_fragments(const Layout& layout, const Ordering& rows, const Ordering& cols, Extent block) {
    const Index down = count_parts_met(layout.rows(), rows, block.rows);
    const Index along = count_parts_met(layout.cols(), cols, block.cols);
    if (down * along == 0 || !travels_in_bundles(layout)) return down * along;
    // Bundles run either way, as the message does. A member takes 4 bytes, where a fragment takes some 200.
    constexpr Index members_per_fragment = 48;
    const Index ranks = layout.rank_count();
    const Index bundles = std::max(along * std::min(down, ranks), down * std::min(along, ranks));
    return std::min(down * along, bundles + down * along / members_per_fragment);
}

Error memory_limit_error(Index memory_limit, Index least_memory) {
    return {Fault::memory_limit,
            "the memory limit of %" PRId64 " bytes is too small: this call needs at least %" PRId64 " bytes%s",
            memory_limit, least_memory, memory_limit == 0 ? "; the word for no limit is \"unlimited\"" : ""};
}

void place_send_room(Buffers& buffers, const Constraints& constraints, const Nodes& nodes, Index memory_limit) {
    if (constraints.transport == Transport::one_sided && nodes.ranks() > 1) {
        buffers.send_room = SendRoom::window;
        buffers.inputs.send_bytes = buffers.outputs.send_bytes = staging_allowance(memory_limit);
    } else if (constraints.shared_memory && nodes.largest() > 1) {
        const Index most = std::max(buffers.inputs.send_bytes, buffers.outputs.send_bytes);
        if (as_real(most) >= Machine::eager_bytes) buffers.send_room = SendRoom::node;
    }
}

BufferModel::BufferModel(const Problem& problem, const Constraints& constraints, const Domains& domains,
                         const RankLoads& loads, Index limit)
    : problem_(problem),
      constraints_(constraints),
      domains_(domains),
      loads_(loads),
      limit_(limit),
      allowance_(staging_allowance(limit)) {}

Buffers BufferModel::size(const Schedule& schedule) const {
    const auto [tiles_m, tiles_n, panels] = schedule.pieces;
    const std::array<bool, 3> changes{panels > 1 || tiles_m > 1, panels > 1 || tiles_n > 1,
                                      schedule.spare_tile && tiles_m * tiles_n > 1};
    Buffers buffers;
    buffers.chunk_bytes = chunk_bytes(limit_);
    for (const Matrix x : matrices) {
        const Load& load = loads_[x];
        if (load.resident || (x != matrix_c && count_passes(problem_, domains_.grid, schedule, x) == 0)) continue;
        const Extent block = largest_block(domains_, schedule, x);
        // Capped, so that the sums for an absurd schedule cannot overflow.
        const Index bytes = std::min(block.rows * block.cols * problem_.element.bytes, max_elements);
        buffers.bytes[x] = round_up(bytes, Buffers::alignment);
        buffers.shared[x] = schedule.shared && x != matrix_c && load.remote && problem_.layouts[x].copies() == 1;
        // On a single node, nothing reaches a shared panel while the ranks multiply.
        const bool fills_meanwhile = schedule.overlap && load.remote && !(buffers.shared[x] && problem_.on_one_node());
        buffers.count[x] = fills_meanwhile && changes[x] ? 2 : 1;
        if (!load.remote) continue;

        // Twice a block lets small multiplies start all their messages at once, even from a lopsided owner.
        Staging& staging = x == matrix_c ? buffers.outputs : buffers.inputs;
        staging.send_bytes = staging.receive_bytes = std::min(staging.send_bytes + 2 * buffers.bytes[x], allowance_);
    }
    place_send_room(buffers, constraints_, problem_.nodes(), limit_);
    return buffers;
}

bool BufferModel::fits(const Schedule& schedule, const Buffers& buffers) const {
    if (buffers.total() > limit_) return false;
    return std::all_of(matrices.begin(), matrices.end(), [&](Matrix x) {
        const Extent block = largest_block(domains_, schedule, x);
        const Index column = problem_.layouts[x].row_major() ? block.cols : block.rows;
        return std::max(block.rows, block.cols) <= Kernel::longest_side &&
               (!loads_[x].remote || column * problem_.element.bytes <= buffers.chunk_bytes);
    });
}

bool BufferModel::crosses_too_many_tiles(const Schedule& schedule) const {
    constexpr Index bytes_per_fragment = 2 << 10;  // 250 bytes in each of four rounds kept, in tables that double
    Index route_bytes = 0;
    for (const Matrix x : matrices) {
        const Layout& layout = problem_.layouts[x];
        if (!layout.tiled()) continue;
        const Index fragments =
            count_fragments(layout, domains_.ordering(row_dimension(x)), domains_.ordering(col_dimension(x)),
                            largest_block(domains_, schedule, x));
        if (fragments > most_fragments(limit_)) return true;
        route_bytes += fragments * bytes_per_fragment;
    }
    return route_bytes > 0 && size(schedule).total() + route_bytes > limit_;
}

}  // namespace cosma
