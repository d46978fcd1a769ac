// The local kernel: all that COSMA assumes of BLAS, and of the cache that it works in.
#pragma once

#include <array>

#include "layout/index.hpp"

namespace cosma {

// Those that have habits of their own, on one thread: small calls would leave more threads idle. Ranks that differ
// agree on the first.
enum class Blas { other, openblas, mkl_on_amd };

struct Kernel {
    // What holds for any BLAS that packs its factors.

    static constexpr Index longest_side = Index{1} << 30;  // of a product, since its integers may have 32 bits

    // It packs A and B again for every further tile. Narrow tiles cost it less than short ones. These are multiples of
    // the first packing.
    static constexpr std::array<double, 2> repacking{2.0 / 3, 2};

    // So a slice of m, or of n, costs a few percent at these widths.
    static constexpr std::array<Index, 2> narrowest_slice{4096, 768};
    static constexpr Index register_block = 48;  // a multiple of those of the usual kernels

    // It reads and writes C once for each panel, and cuts deeper panels to about this depth itself. In the workspace
    // such a sweep is cheaper than in the caller's memory, which seldom has huge pages.
    static constexpr Index depth = 384;
    static double sweeping(bool in_place) { return in_place ? 2.0 / 3 : 0.4; }

    // Stairs are multiplied in steps this wide: narrower products would spend longer packing than they save.
    static constexpr Index stair_width = 48;

    // A panel that leaves half of a core's cache to the next is still there when it is read, which saves some of each
    // copy.
    static constexpr Index cache_bytes = 1 << 20;
    static constexpr Index cached_panel_bytes = cache_bytes / 2;
    static double copy_share(double panel_bytes) {
        return 0.7 + 0.3 * std::clamp(panel_bytes / cached_panel_bytes - 1, 0.0, 1.0);
    }

    static constexpr Index last_cache_bytes = 32 << 20;  // which several cores share: more comes from memory

    // The habits of one BLAS. By default it has none, and gets each product in one call, as the data lies.

    // Its gemm is slow on a thin product. So about this many columns or rows go to gemv, which reads the large factor
    // in place.
    Index most_vectors = 0;
    // Its gemm always packs that factor, which takes longer than the flops. So gemv wins in more cases, and wider
    // products are faster in slices that stay in cache, and with the thin factor lying the other way.
    bool packs_thin_products = false;
    // Its syrk, trmm and trsm are slower than its gemm, so triangles are halved until that has most of their flops.
    bool halves_triangles = false;
    // Its trtri works column by column on a few hundred of them, so triangles are halved for that.
    bool halves_inverses = false;

    static Kernel of(Blas blas) {
        Kernel kernel;
        if (blas == Blas::other) return kernel;
        kernel.most_vectors = 3;
        kernel.packs_thin_products = kernel.halves_inverses = blas == Blas::openblas;
        kernel.halves_triangles = blas == Blas::mkl_on_amd;
        return kernel;
    }
};

}  // namespace cosma
