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
        try_grid(fitted.front().grid, aligner_.largest_first().front());
        for (const Matrix x : aligner_.largest_first()) {
            if (const std::optional<GridShape> grid = grid_that_keeps(x)) try_grid(*grid, x);
        }
        for (const FittedGrid& next : fitted) {
            for (const Matrix anchor : aligner_.largest_first()) try_grid(next.grid, anchor);
        }
    }

    Vector<Bricks> take() {
        std::stable_sort(found_.begin(), found_.end(),
                         [](const Bricks& x, const Bricks& y) { return x.seconds < y.seconds; });
        double fewest = found_.empty() ? std::numeric_limits<double>::infinity() : found_.front().network;
        if (const std::optional<Plan>& plan = search_.best()) {
            if (found_.empty() || price(plan->domains, plan->cost.network) < found_.front().seconds) {
                fewest = plan->cost.network;
            }
        }
        search_.expect_network_words(fewest);
        const double cap = tolerated_network_words(fewest, problem_.element.bytes);
        const auto sends_more = [&](const Bricks& bricks) { return bricks.network > cap; };
        found_.erase(std::remove_if(found_.begin(), found_.end(), sends_more), found_.end());
        found_.resize(std::min(found_.size(), bricks_to_keep));
        return std::move(found_);
    }

private:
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

    // With `words` for each node on average, of which the busy ones get more.
    double price(const Domains& domains, double words, int ranks_per_domain = 1) const {
        const double busy_share = std::min(1.0, as_real(domains.count()) * ranks_per_domain / problem_.ranks());
        const double terms = domains.largest_face(matrix_c) * as_real(domains.cuts[dim_k].longest()) *
                             (problem_.triangular() ? 0.5 : 1) / ranks_per_domain;
        const Machine& machine = *problem_.machine;
        const double byte =
            (machine.byte_through_port() + 2 * machine.byte_copied() / problem_.nodes().largest()) / busy_share +
            machine.toll_per_byte();
        return terms * machine.term(problem_.element) + words * problem_.element.bytes * byte;
    }

    // As if each node held nothing that it does not need.
    bool could_be_kept(const GridShape& grid) const {
        if (found_.empty()) return true;
        const std::array<double, 2> passes = request_.passes(grid);
        double words = 0;
        for (const Matrix x : matrices) {
            const double share = x == matrix_c ? (problem_.triangular() ? 0.5 : 1) : passes[x];
            const double crews = std::max(1, grid[across(x)] * request_.ranks_each / problem_.nodes().largest());
            const double copies = x == matrix_c ? 1 : problem_.layouts[x].copies();
            words +=
                share * count_words(problem_.sizes(), x) * std::max(0.0, crews - copies) / problem_.nodes().count();
        }
        const double flops = problem_.ideal_seconds() * problem_.ranks() / request_.ranks_each / count_domains(grid);
        const double least = flops + words * problem_.element.bytes *
                                         (problem_.machine->byte_through_port() + problem_.machine->toll_per_byte());
        return least <= near_tie * least_seconds_;
    }

    void try_grid(const GridShape& grid, Matrix anchor) {
        if (!goes_on(0) || !could_be_kept(grid)) return;
        if (std::find(tried_.begin(), tried_.end(), std::pair(grid, anchor)) != tried_.end()) return;
        tried_.emplace_back(grid, anchor);
        for (const Alignment& alignment : aligner_.alignments(grid, anchor)) {
            for (const Cut::Snap snap : {Cut::Snap::always, Cut::Snap::if_balanced}) {
                if (!goes_on(0)) return;
                const Levels levels{grid, {1, 1, 1}, snap};
                Domains bricks = cut_bricks(alignment, levels);
                const bool balanced = bricks.balanced();
                const bool near_data = measure(std::move(bricks), alignment, levels);
                // Teams that are taken in order are no nearer their data under another alignment.
                if (!near_data && balanced) {
                    for (const Matrix x : matrices) tried_.emplace_back(grid, x);
                    return;
                }
                if (balanced) break;
            }
        }
    }

    // Returns whether the teams were placed near their data.
    bool measure(Domains bricks, const Alignment& alignment, const Levels& levels) {
        const Preference preference = afford_placing(alignment, problem_.ranks(), budget_);
        Vector<int> team_of = place_teams(problem_, bricks, *teams_, preference);
        bricks.placement = crowd_bricks(*teams_, team_of);
        const Survey survey = budget_.survey();
        const NodeLoads loads = measure_nodes(problem_, bricks, survey, teams_->size());
        budget_.spend(Budget::per_candidate + budget_.seconds_to_measure_nodes(survey));

        const double network = least_network_words(problem_, loads, request_.passes(bricks.grid));
        const double seconds =
            price(bricks, network, teams_->size()) + price_grid(request_, bricks.grid, 0, {}).seconds;
        if (found_.empty() || seconds < least_seconds_) {
            least_seconds_ = seconds;
            const double toll = network * problem_.element.bytes * problem_.machine->toll_per_byte();
            if (!search_.best()) budget_.expect({seconds - toll, 0, 0, network, toll});
        }
        if (seconds <= near_tie * least_seconds_) {
            found_.push_back({teams_, alignment, levels, std::move(team_of), seconds, network});
        }
        return preference.has_value();
    }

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
    Vector<Bricks> found_;
    double least_seconds_ = 0;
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
    BrickSearch bricks(problem, constraints, aligner, search);
    for (const int size : team_sizes(problem.nodes())) bricks.try_team_size(size);
    return bricks.take();
}

}  // namespace cosma
