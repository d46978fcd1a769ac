#include "plan/bounds.hpp"

#include <cmath>

namespace cosma {
namespace {

double terms_per_rank(const Sizes& sizes, int ranks) {
    return count_words(sizes, matrix_c) * static_cast<double>(sizes[dim_k]) / ranks;
}

double cube_face(double terms) { return std::cbrt(terms) * std::cbrt(terms); }

}  // namespace

double words_touched(const Sizes& sizes, int workers) {
    Sizes sorted = sizes;
    std::sort(sorted.begin(), sorted.end());
    const double k = as_real(sorted[0]);
    const double n = as_real(sorted[1]);
    const double m = as_real(sorted[2]);
    const double p = workers;
    if (k == 0) return 0;
    if (p <= m / n) return (m * n + m * k) / p + n * k;
    if (p <= m * n / (k * k)) return 2 * std::sqrt(m * n * k * k / p) + m * n / p;
    return 3 * cube_face(terms_per_rank(sizes, workers));
}

double ample_memory_bound(const Sizes& sizes, int ranks) {
    return ranks == 1 ? 0 : std::max(0.0, words_touched(sizes, ranks) - count_words(sizes) / ranks);
}

double theorem_2_bound(const Sizes& sizes, int ranks, double memory_words) {
    const double terms = terms_per_rank(sizes, ranks);
    if (memory_words >= cube_face(terms)) return 3 * cube_face(terms);
    return 2 * terms / std::sqrt(memory_words) + memory_words;
}

double lower_bound_words(const Sizes& sizes, int ranks, double workspace_words) {
    const double share = count_words(sizes) / ranks;
    return std::max(ample_memory_bound(sizes, ranks), theorem_2_bound(sizes, ranks, share + workspace_words) - share);
}

}  // namespace cosma
