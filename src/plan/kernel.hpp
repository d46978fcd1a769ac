// What the planner assumes of BLAS, and of the cache that it works in.
#pragma once

#include <array>

#include "layout/index.hpp"

namespace cosma::kernel {

// BLAS packs A and B, and packs them again for every further tile. Narrow tiles cost it less than short ones.
// These are multiples of the first packing.
constexpr std::array<double, 2> repacking{2.0 / 3, 2};

// It reads and writes C once for each panel, and cuts deeper panels to about this depth itself. In the workspace such a
// sweep is cheaper than in the caller's memory, which seldom has huge pages.
constexpr Index depth = 384;
inline double sweeping(bool in_place) { return in_place ? 2.0 / 3 : 0.4; }

// Stairs are multiplied in steps this wide: narrower products would spend longer packing than they save.
constexpr Index stair_width = 48;

// A panel that leaves half of a core's cache to the next is still there when it is read, which saves some of each copy.
constexpr Index cache_bytes = 1 << 20;
constexpr Index cached_panel_bytes = cache_bytes / 2;
inline double copy_share(double panel_bytes) {
    return 0.7 + 0.3 * std::clamp(panel_bytes / cached_panel_bytes - 1, 0.0, 1.0);
}

}  // namespace cosma::kernel
