#include "plan/baselines.hpp"

#include <cmath>

#include "plan/buffers.hpp"

namespace cosma {
namespace {

// Sides that differ by at most a factor of two, on as many of the ranks as that allows.
GridShape squarish_layers(int ranks, int layers) {
    const int per_layer = ranks / layers;
    GridShape best{1, 1, layers};
    for (int rows = static_cast<int>(std::sqrt(per_layer)); rows >= 1; --rows) {
        const GridShape grid{rows, std::min(per_layer / rows, 2 * rows), layers};
        if (count_domains(grid) > count_domains(best)) best = grid;
    }
    return best;
}

// c = pS / (mk + nk) layers, where S is a rank's share and its workspace; at most the cube root of p, which is 3D.
GridShape two_and_a_half_d(const GridRequest& request) {
    const double workspace =
        static_cast<double>(std::max(request.memory_limit, sufficient_memory)) / request.element_bytes;
    const double copies = (count_words(request.sizes) + workspace * request.workers) /
                          (count_words(request.sizes, matrix_a) + count_words(request.sizes, matrix_b));
    int layers = 1;
    while (layers + 1 <= copies && Index{layers + 1} * (layers + 1) * (layers + 1) <= request.workers) ++layers;
    return squarish_layers(request.workers, layers);
}

GridShape recursive(const GridRequest& request) {
    GridShape grid{1, 1, 1};
    while (count_domains(grid) <= request.workers / 2) {
        const Dimension longest = *std::max_element(
            dimensions.begin(), dimensions.end(),
            [&](Dimension x, Dimension y) { return request.sizes[x] / grid[x] < request.sizes[y] / grid[y]; });
        grid[longest] *= 2;
    }
    return grid;
}

}  // namespace

GridShape baseline_grid(const GridRequest& request) {
    GridShape grid = squarish_layers(request.workers, 1);
    if (request.algorithm == Algorithm::two_and_a_half_d) grid = two_and_a_half_d(request);
    if (request.algorithm == Algorithm::carma) {
        grid = recursive(request);
    } else if (request.sizes[dim_m] > request.sizes[dim_n]) {
        std::swap(grid[dim_m], grid[dim_n]);
    }
    for (const Dimension d : dimensions) grid[d] = static_cast<int>(std::min<Index>(grid[d], request.sizes[d]));
    return grid;
}

}  // namespace cosma
