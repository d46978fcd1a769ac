#include "plan/search.hpp"

#include <utility>

namespace cosma {

Budget::Budget(const Problem& problem, const Constraints& constraints)
    : nodes_(problem.nodes()),
      unbounded_(constraints.objective == Objective::volume),
      native_(problem.layouts[matrix_c].origin().matrix >= 0),
      share_of_toll_(constraints.seldom_repeated ? 0.05 : 0.5) {
    expect({problem.ideal_seconds()});
}

// A better plan can save little of the flops, but much of the network. The first few dozen candidates find most of it.
void Budget::expect(const Cost& cost) {
    constexpr double allowance = 4e-6;
    constexpr double first_few_dozen = 1e-3;
    allowed_ =
        allowance + std::min(0.04 * cost.seconds + share_of_toll_ * cost.toll, first_few_dozen) + 0.004 * cost.seconds;
}

Survey Budget::survey() const {
    // Shares differ by a block or so, and a few dozen of them show the largest.
    constexpr double most_ranks = 64;
    constexpr double most_nodes = 16;
    if (unbounded_) return {4 * static_cast<int>(most_ranks), static_cast<int>(most_nodes), true};
    const double seconds = allowed_ / 16;
    // A few ranks, or a few small nodes, are looked at in any case: that takes no longer than a message.
    const double ranks = std::clamp(seconds / per_rank_measured, 8.0, most_ranks);
    const double nodes = std::max(seconds / per_rank_of_node_measured, most_ranks) / nodes_.largest();
    return {static_cast<int>(ranks), static_cast<int>(std::clamp(nodes, 1.0, most_nodes)),
            native_ || nodes_.ranks() <= most_ranks || nodes_.ranks() * per_rank_measured <= seconds};
}

double Budget::seconds_to_measure_nodes(const Survey& survey) const {
    if (nodes_.count() == 1) return 0;
    return std::min(survey.nodes, nodes_.count()) * (per_rank_measured + nodes_.largest() * per_rank_of_node_measured);
}

// Loads are estimates, good to a few percent. And a port takes the last few bytes in less time than a few handshakes.
double tolerated_network_words(double words, int element_bytes) {
    constexpr double negligible_bytes = 64 << 10;
    return 1.03 * words + negligible_bytes / element_bytes;
}

Search::Search(const Problem& problem, const Constraints& constraints, Index memory_limit)
    : constraints_(constraints),
      limit_(memory_limit),
      element_bytes_(problem.element.bytes),
      ranking_{constraints.objective},
      budget_(problem, constraints) {}

void Search::expect_network_words(double words) {
    ranking_.network_cap = tolerated_network_words(words, element_bytes_);
}

void Search::consider(const Problem& problem, Domains domains) {
    const Survey survey = budget_.survey();
    const Loads loads{measure_ranks(problem, domains, survey), measure_nodes(problem, domains, survey)};
    budget_.spend(Budget::per_candidate + std::min(survey.ranks, problem.ranks()) * Budget::per_rank_measured +
                  budget_.seconds_to_measure_nodes(survey));

    // Until it is known what other domains would send, these are held to the least that they can.
    Ranking ranking = ranking_;
    if (std::isinf(ranking.network_cap)) {
        const double least = least_network_words(problem, loads.nodes, fewest_passes(problem, domains.grid));
        ranking.network_cap = tolerated_network_words(least, element_bytes_);
    }
    Scheduler scheduler(problem, constraints_, domains, loads, ranking, limit_);
    if (best_ && !could_win(scheduler.floor())) return;
    const std::optional<PricedSchedule> priced = scheduler.cheapest();
    budget_.spend(Budget::per_schedule * scheduler.schedules_priced());
    if (!priced) {
        least_memory_ = std::min(least_memory_, scheduler.least_memory());
    } else if (could_win(priced->cost)) {
        const std::array<bool, 3> remote = find_remote(loads.ranks, priced->buffers);
        best_ = Plan{problem, std::move(domains), priced->schedule, priced->buffers, remote, priced->cost, limit_};
        budget_.expect(priced->cost);
    }
}

Plan Search::take() {
    if (!best_) throw memory_limit_error(limit_, least_memory_);
    return std::move(*best_);
}

}  // namespace cosma
