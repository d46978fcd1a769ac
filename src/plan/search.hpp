#pragma once

#include "plan/scheduler.hpp"

namespace cosma {

// What a search may spend on itself. Solvers change shape on every call, so it is a small share of the multiply.
// The time is modelled, so that all ranks agree.
class Budget {
public:
    Budget(const Problem& problem, const Constraints& constraints);

    // The multiply now looks like costing this.
    void expect(const Cost& cost);

    bool can_afford(double seconds) const { return unbounded_ || spent_ + seconds <= allowed_; }
    void spend(double seconds) { spent_ += seconds; }

    // A new stage of the search starts with this share of the budget, whatever the ones before have spent.
    void start_stage(double share) { spent_ = (1 - share) * allowed_; }

    // Is it cheap enough to do for each of several candidates?
    bool is_trifle(double seconds) const { return unbounded_ || seconds <= allowed_ / 8; }

    // How closely a candidate can be looked at, and what the looking costs.
    Survey survey() const;
    double seconds_to_measure_nodes(const Survey& survey) const;

    // What the search itself costs.
    static constexpr double per_candidate = 2e-6;
    static constexpr double per_rank_measured = 0.3e-6;
    static constexpr double per_rank_of_node_measured = 0.2e-6;
    static constexpr double per_rank_placed_near_data = 0.6e-6;
    static constexpr double per_rank_placed_in_order = 4e-9;
    static constexpr double per_schedule = 1e-6;

private:
    const Nodes& nodes_;
    bool unbounded_;
    bool native_;  // then placing the ranks visits them all anyway
    double share_of_toll_;
    double allowed_ = 0;
    double spent_ = 0;
};

// Keeps the cheapest plan among the sets of domains that it is shown.
class Search {
public:
    Search(const Problem& problem, const Constraints& constraints, Index memory_limit);

    // The problem is that of the constructor, but perhaps for its layouts.
    void consider(const Problem& problem, Domains domains);

    void adopt(Plan plan) { best_ = std::move(plan); }

    // Could a plan that costs no less than this still win?
    bool could_win(const Cost& at_least) const { return !best_ || ranking_.prefers(at_least, best_->cost); }

    // Until it has a plan, it goes on whatever that costs.
    bool goes_on(double seconds = 0) const { return !best_ || budget_.can_afford(seconds); }
    Budget& budget() { return budget_; }

    // From now on, a plan that sends a node clearly more than so many words loses to one that does not.
    void expect_network_words(double words);

    bool meets_expectation() const { return best_ && best_->cost.network <= ranking_.network_cap; }

    const std::optional<Plan>& best() const { return best_; }

    // Throws if nothing fitted the memory limit.
    Plan take();

private:
    const Constraints& constraints_;
    Index limit_;
    int element_bytes_;
    Ranking ranking_;
    Budget budget_;
    std::optional<Plan> best_;
    Index least_memory_ = max_elements;
};

// The most words that are not clearly more than these.
double tolerated_network_words(double words, int element_bytes);

}  // namespace cosma
