#include "plan/bricks.hpp"

#include <utility>

namespace cosma {
namespace {

constexpr int grids_to_try = 12;
constexpr std::size_t bricks_to_keep = 4;

class BrickSearch {
public:
    BrickSearch(const Problem& problem, const Constraints& constraints, Aligner& aligner, Search& search)
        : problem_(problem), constraints_(constraints), aligner_(aligner), search_(search), budget_(search.budget()) {}

    void try_team_size(int size) {
        request_ = GridRequest::between_nodes(problem_, constraints_, size);
        if (!goes_on(seconds_to_fit_grids(request_.workers))) return;
        budget_.spend(seconds_to_fit_grids(request_.workers));
        teams_ = share<Teams>(problem_.nodes(), size);
        tried_.clear();
        const Vector<FittedGrid> fitted = fit_grids(request_, grids_to_try);

        // The best grid by the formula, then those that the layouts suggest, then the rest.
        const Matrix largest = aligner_.largest_first().front();
        if (grid_that_keeps(largest) != fitted.front().grid) try_grid(fitted.front().grid, largest);
        for (const Matrix x : aligner_.largest_first()) {
            if (const std::optional<GridShape> grid = grid_that_keeps(x))
                try_grid(*grid, x, problem_.layouts[x].on_every_rank());
        }
        for (const FittedGrid& next : fitted) {
            for (const Matrix anchor : aligner_.largest_first()) try_grid(next.grid, anchor);
        }
    }

    Vector<Bricks> take() {
        const double fewest = words_to_expect();
        search_.expect_network_words(fewest);
        const double cap = tolerated_network_words(fewest, problem_.element.bytes);
        const auto sends_more = [&](const Bricks& bricks) { return bricks.network > cap; };
        found_.erase(std::remove_if(found_.begin(), found_.end(), sends_more), found_.end());
        const auto is_near_tie = [&](const Bricks& bricks) {
            return bricks.seconds <= near_tie * found_.front().seconds;
        };
        found_.erase(std::partition_point(found_.begin(), found_.end(), is_near_tie), found_.end());
        found_.resize(std::min(found_.size(), bricks_to_keep));
        return std::move(found_);
    }

private:
    double words_to_expect() const {
        Vector<std::pair<double, double>> choices;  // seconds and words
        for (const Bricks& bricks : found_) choices.emplace_back(bricks.seconds, bricks.network);
        if (const std::optional<Plan>& plan = search_.best()) {
            choices.emplace_back(price(plan->domains, plan->cost.network), plan->cost.network);
        }
        auto [least_seconds, words] = *std::min_element(choices.begin(), choices.end());
        for (const auto& [seconds, fewer] : choices) {
            if (seconds <= jitter * least_seconds) words = std::min(words, fewer);
        }
        // And where the network matters, no balance is worth sending more than ScaLAPACK would.
        constexpr double matters = 0.1;
        const double toll = words * problem_.element.bytes * problem_.machine->toll_per_byte();
        return toll >= matters * problem_.ideal_seconds() ? std::min(words, words_in_place_) : words;
    }

    bool goes_on(double seconds) const { return (found_.empty() && !search_.best()) || budget_.can_afford(seconds); }

    // The grid on which each node keeps its share of matrix x, in as many layers as there are teams for it.
    std::optional<GridShape> grid_that_keeps(Matrix x) {
        GridShape grid{1, 1, 1};
        for (const Dimension d : {row_dimension(x), col_dimension(x)}) grid[d] = aligner_.count_runs(x, d);
        const Index holders = Index{grid[row_dimension(x)]} * grid[col_dimension(x)];
        if (holders > request_.workers) return std::nullopt;
        grid[across(x)] = static_cast<int>(std::min(request_.workers / holders, problem_.size(across(x))));
        return count_domains(grid) >= request_.fewest ? std::optional(grid) : std::nullopt;
    }

    // For so many terms on each of so many ranks, and `words` for each node, of which the busy ones get more.
    double price(double terms, double ranks, double words) const {
        const Machine& machine = *problem_.machine;
        const double moving = machine.byte_through_port() + 2 * machine.byte_copied() / problem_.nodes().largest();
        const double byte = moving * std::max(1.0, problem_.ranks() / ranks);
        return terms * (problem_.triangular() ? 0.5 : 1) * machine.term(problem_.element) +
               words * problem_.element.bytes * byte + problem_.toll(words, ranks);
    }

    double price(const Domains& domains, double words, int ranks_per_domain = 1) const {
        return price(domains.most_terms() / ranks_per_domain, as_real(domains.count()) * ranks_per_domain, words);
    }

    // Even if each node held nothing that it does not need, would these bricks be too dear, and send no less?
    bool is_hopeless(const GridShape& grid) const {
        if (found_.empty()) return false;
        const std::array<double, 2> passes = request_.passes(grid);
        double words = 0;
        for (const Matrix x : matrices) {
            const double share = x == matrix_c ? (problem_.triangular() ? 0.5 : 1) : passes[x];
            const double crews = std::max(1, grid[across(x)] * request_.ranks_each / problem_.nodes().largest());
            const double copies = x == matrix_c ? 1 : problem_.layouts[x].copies();
            words +=
                share * count_words(problem_.sizes(), x) * std::max(0.0, crews - copies) / problem_.nodes().count();
        }
        const double ranks = as_real(count_domains(grid)) * request_.ranks_each;
        const double seconds = price(count_terms(problem_.sizes()) / ranks, ranks, words);
        const Bricks& best = found_.front();
        return seconds > (words < best.network ? jitter : 1) * best.seconds;
    }

    // `in_place` says that the anchor can stay with its nodes, as in one of ScaLAPACK's own algorithms.
    void try_grid(const GridShape& grid, Matrix anchor, bool in_place = false) {
        if (!goes_on(0) || (!in_place && is_hopeless(grid))) return;
        if (std::find(tried_.begin(), tried_.end(), std::pair(grid, anchor)) != tried_.end()) return;
        tried_.emplace_back(grid, anchor);
        const int asked = teams_->count() * std::min(teams_->size(), Teams::spokesmen);
        for (const Alignment& alignment : aligner_.alignments(grid, anchor)) {
            for (const Cut::Snap snap : {Cut::Snap::always, Cut::Snap::if_balanced}) {
                if (!goes_on(0)) return;
                const Levels levels{grid, {1, 1, 1}, snap};
                Domains bricks = cut_bricks(alignment, levels);
                const bool balanced = bricks.balanced();
                const bool too_uneven = bricks.most_terms() > near_tie * count_terms(problem_.sizes()) / bricks.count();
                if (too_uneven && !balanced && !in_place) continue;
                const Preference preference = afford_placing(alignment, asked, budget_);
                const double words = measure(std::move(bricks), alignment, levels, preference);
                if (in_place) words_in_place_ = std::min(words_in_place_, words);
                if (!balanced) continue;
                if (preference) break;
                // Teams that are taken in order are no nearer their data under another alignment.
                for (const Matrix x : matrices) tried_.emplace_back(grid, x);
                return;
            }
        }
    }

    // Keeps the bricks, and returns the words that they send a node.
    double measure(Domains bricks, const Alignment& alignment, const Levels& levels, const Preference& preference) {
        Vector<int> team_of = place_teams(problem_, bricks, *teams_, preference);
        bricks.placement = crowd_bricks(*teams_, team_of);
        const Survey survey = budget_.survey();
        const NodeLoads loads = measure_nodes(problem_, bricks, survey, teams_->size());
        budget_.spend(Budget::per_candidate + problem_.ranks() * Budget::per_rank_placed_in_order +
                      budget_.seconds_to_measure_nodes(survey));

        const double network = least_network_words(problem_, loads, request_.passes(bricks.grid));
        const double seconds =
            price(bricks, network, teams_->size()) + price_grid(request_, bricks.grid, 0, {}).seconds;
        const auto is_no_dearer = [&](const Bricks& other) { return other.seconds <= seconds; };
        const auto place = std::partition_point(found_.begin(), found_.end(), is_no_dearer);
        if (place == found_.begin() && !search_.best()) {
            const double toll = network * problem_.element.bytes * problem_.machine->toll_per_byte();
            budget_.expect({seconds - toll, 0, 0, network, toll});
        }
        found_.insert(place, {teams_, alignment, levels, std::move(team_of), seconds, network});
        return network;
    }

    // Ranks differ in speed by more than this, so a finer balance of the flops is worth no word.
    static constexpr double jitter = 1.02;

    // What happens within the nodes, which is not priced here, seldom makes up for more.
    static constexpr double near_tie = 1.1;

    const Problem& problem_;
    const Constraints& constraints_;
    Aligner& aligner_;
    Search& search_;
    Budget& budget_;
    GridRequest request_;
    std::shared_ptr<const Teams> teams_;
    Vector<std::pair<GridShape, Matrix>> tried_;
    Vector<Bricks> found_;  // the cheapest first
    double words_in_place_ = std::numeric_limits<double>::infinity();
};

}  // namespace

Preference afford_placing(const Alignment& alignment, int ranks, Budget& budget) {
    constexpr int few = 64;
    const double seconds = ranks * Budget::per_rank_placed_near_data;
    const bool affordable = ranks <= few || budget.is_trifle(seconds);
    budget.spend(affordable ? seconds : ranks * Budget::per_rank_placed_in_order);
    return affordable ? Preference(alignment.preference) : std::nullopt;
}

Vector<Bricks> choose_bricks(const Problem& problem, const Constraints& constraints, Aligner& aligner, Search& search) {
    search.budget().start_stage(0.75);
    BrickSearch bricks(problem, constraints, aligner, search);
    for (const int size : team_sizes(problem.nodes())) bricks.try_team_size(size);
    search.budget().start_stage(0.25);
    return bricks.take();
}

}  // namespace cosma
