#include "plan/problem.hpp"

#include <limits>

namespace cosma {

Index Constraints::limit_for(double data_bytes, int ranks) const {
    constexpr Index most = Index{1} << 62;
    constexpr double least_default = 64 << 20;
    if (memory_limit == unlimited) return most;
    if (memory_limit != automatic) return std::min(memory_limit, most);
    return static_cast<Index>(std::clamp(data_bytes / ranks / 2, least_default, static_cast<double>(most)));
}

// Nobody has said that the memory of an automatic limit is there, so it must also cover what a call adds to a process
// beside its workspace: BLAS's packed blocks, MPI's buffers and the plan's tables. Those take up to some 20 MB, which
// is a third of the least automatic limit.
Index Constraints::usual_share_of(Index limit) const { return memory_limit == automatic ? limit / 3 * 2 : limit; }

bool Constraints::leave_all_choices() const {
    return algorithm == Algorithm::automatic && objective == Objective::time && max_idle_percent == automatic &&
           !broadcast_trees && !staggered_panels && !shared_panels && !reduction && !reduction_in_node && !stationary;
}

int Constraints::fewest_ranks(int ranks) const {
    // Without a cap, the least volume is that of one rank working alone.
    const Index usual = objective == Objective::volume ? 15 : 100;
    const Index idle = ranks * (max_idle_percent == automatic ? usual : max_idle_percent) / 100;
    return std::max(1, ranks - static_cast<int>(idle));
}

Index Constraints::fingerprint() const {
    Index choices = 0;
    const auto add = [&](auto choice) { choices = 8 * choices + static_cast<Index>(choice); };
    const auto add_optional = [&](const auto& choice) { add(choice ? 1 + static_cast<Index>(*choice) : 0); };
    add(transport);
    add(algorithm);
    add(objective);
    for (const bool flag : {overlap, shared_memory, seldom_repeated, prefer_triangle}) add(flag);
    for (const auto& choice : {broadcast_trees, staggered_panels, shared_panels}) add_optional(choice);
    for (const auto& choice : {reduction, reduction_in_node}) add_optional(choice);
    add_optional(stationary);
    return Fingerprint{memory_limit, max_idle_percent, choices}.value();
}

double Problem::ideal_seconds() const {
    return count_terms(sizes()) * (triangular() ? 0.5 : 1) / ranks() * machine->term(element);
}

double Problem::toll(double words, double busy_ranks) const {
    const double bytes = words * element.bytes;
    if (bytes == 0) return 0;
    return bytes * machine->toll_per_byte() + machine->toll_for_idling(ideal_seconds(), busy_ranks / ranks(), bytes);
}

Index Problem::memory_limit(const Constraints& constraints) const {
    return constraints.limit_for(count_words(sizes()) * element.bytes, ranks());
}

bool Problem::panel_row_major(Matrix x) const {
    if (x == matrix_c) return false;
    if (conjugated[x]) return true;
    const bool feeds_herk = gram && x == matrix_a && conjugated[matrix_b];
    const std::array row_major{layouts[matrix_a].row_major(), layouts[matrix_b].row_major()};
    return !feeds_herk && row_major[x] && keeps_row_major(x, row_major, sizes(), *machine);
}

// C goes both ways when it moves, so it wins a tie.
std::array<Matrix, 3> largest_first(const Sizes& sizes) {
    const std::array weights{count_words(sizes, matrix_a), count_words(sizes, matrix_b),
                             1.5 * count_words(sizes, matrix_c)};
    std::array order{matrix_c, matrix_b, matrix_a};
    for (const int i : {0, 1, 0}) {
        if (weights[order[i]] < weights[order[i + 1]]) std::swap(order[i], order[i + 1]);
    }
    return order;
}

bool keeps_row_major(Matrix x, const std::array<bool, 2>& row_major, const Sizes& sizes, const Machine& machine) {
    const int ranks = machine.nodes().ranks();
    if (ranks == 1 || !machine.kernel().packs_thin_products) return true;

    // A few columns cost nothing to turn. Such a BLAS is fastest at a shallow update with A running along m, and at a
    // narrow product with both factors running along k.
    constexpr Index few = 8;
    const auto [m, n, k] = sizes;
    const bool worth_turning =
        x == matrix_a ? k <= few && n >= 2 * few * k * ranks : row_major[matrix_a] && n <= few && m >= few * few * n;
    return !worth_turning;
}

void check_sizes(const Sizes& sizes) {
    const auto [m, n, k] = sizes;
    if (std::min({m, n, k}) < 0) {
        throw Error(Fault::argument, "m = %" PRId64 ", n = %" PRId64 ", k = %" PRId64 ": none may be negative", m, n,
                    k);
    }
    const auto fits = [](Index left, Index right, Index limit) { return left == 0 || right <= limit / left; };
    constexpr Index surely_small = Index{1} << 20;
    if (std::max({m, n, k}) < surely_small) return;
    if (std::max({m, n, k}) <= max_elements && fits(m, n, max_elements) && fits(m, k, max_elements) &&
        fits(n, k, max_elements) && fits(m * n, k, std::numeric_limits<Index>::max())) {
        return;
    }
    throw Error(Fault::overflow,
                "m = %" PRId64 ", n = %" PRId64 ", k = %" PRId64
                " is too large: the limits are 2^58 elements a matrix, and 2^63 - 1 for m n k",
                m, n, k);
}

}  // namespace cosma
