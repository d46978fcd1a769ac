#pragma once

#include "plan/flow.hpp"
#include "plan/load.hpp"

namespace cosma {

// Any multiply has a plan within this.
constexpr Index sufficient_memory = 64 << 10;

// What a multiply keeps to under a memory limit, unless more would spare the network.
inline Index usual_workspace(const Constraints& constraints, Index memory_limit) {
    return std::max(constraints.usual_share_of(memory_limit), sufficient_memory);
}

// The most staging room that one direction of one stream of messages gets under a memory limit.
Index staging_allowance(Index memory_limit);

// Messages are cut into chunks of whole columns, two of which fit the allowance.
Index chunk_bytes(Index memory_limit);

// A route has an entry for each fragment, which for a small tile outweighs its data. So a block has about this many
// at most.
Index most_fragments(Index memory_limit);

// Are the tiles so small that starting a message for each would cost more than copying it? Then those that one rank
// holds in a column of tiles make one fragment.
inline bool travels_in_bundles(const Layout& layout) {
    constexpr Index most_elements = 4096;
    return layout.tiled() && layout.rows().typical_stretch() * layout.cols().typical_stretch() <= most_elements;
}

// Roughly what a block of this size adds to a route, in fragments.
Index count_fragments(const Layout& layout, const Ordering& rows, const Ordering& cols, Extent block);

Error memory_limit_error(Index memory_limit, Index least_memory);

// Chooses where the staging room for sends lies. A window is made collectively, so its size is fixed by the limit.
void place_send_room(Buffers& buffers, const Constraints& constraints, const Nodes& nodes, Index memory_limit);

// As in Plan.
inline std::array<bool, 3> find_remote(const RankLoads& loads, const Buffers& buffers) {
    std::array<bool, 3> remote{};
    for (const Matrix x : matrices) remote[x] = loads[x].remote && buffers.count[x] > 0;
    return remote;
}

// Sizes the workspace that a schedule needs.
class BufferModel {
public:
    BufferModel(const Problem& problem, const Constraints& constraints, const Domains& domains, const RankLoads& loads,
                Index limit);

    Buffers size(const Schedule& schedule) const;

    Index limit() const { return limit_; }

    // Is it within the limit, with every block small enough for BLAS and for a chunk?
    bool fits(const Schedule& schedule, const Buffers& buffers) const;

    // Does any block cross more of a layout's tiles than one round should route, or than fit beside the buffers?
    bool crosses_too_many_tiles(const Schedule& schedule) const;

private:
    const Problem& problem_;
    const Constraints& constraints_;
    const Domains& domains_;
    const RankLoads& loads_;
    Index limit_;
    Index allowance_;
};

}  // namespace cosma
