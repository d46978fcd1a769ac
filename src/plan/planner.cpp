#include "plan/planner.hpp"

#include <utility>

#include "plan/bricks.hpp"
#include "plan/native.hpp"
#include "plan/one_round.hpp"

namespace cosma {
namespace {

class Planner {
public:
    // The cost of a plan that was made without a search is too rough to be `compared` with others.
    Planner(const Problem& problem, const Constraints& constraints, bool compared)
        : problem_(problem),
          constraints_(constraints),
          compared_(compared),
          aligner_(problem),
          search_(problem, constraints, problem.memory_limit(constraints)) {}

    Search& run() {
        if (const std::optional<Matrix> x = problem_.triangular_input(); x || constraints_.stationary) {
            leave_in_place(x ? *x : *constraints_.stationary);
            return search_;
        }
        if (std::optional<Domains> domains = native_domains(problem_, constraints_)) {
            search_.consider(problem_, std::move(*domains));
            return search_;
        }
        if (take_one_round()) return search_;

        // The plans that the layouts suggest are the likeliest to win, and the first is all that a small call affords.
        const auto [largest, middle, smallest] = aligner_.largest_first();
        const int ways = may_stay(largest) ? aligner_.count_stationary(largest) : 0;
        if (ways > 0) leave_in_place(largest, 0);
        const bool good_enough = is_good_enough(largest);
        const bool two_levels = plans_for_nodes(problem_, constraints_);
        if (two_levels && !good_enough) search_nodes_first();
        if (ways > 1) leave_in_place(largest, 1);
        if (good_enough) return search_;

        // Cutting only k lets A serve as B too, which no owner's grid shows. So there, the fitted grids come first.
        if (!two_levels && problem_.gram) search_ranks();
        for (const Matrix x : {middle, smallest}) {
            if (may_stay(x)) leave_in_place(x);
        }
        if (!two_levels && !problem_.gram) search_ranks();
        return search_;
    }

private:
    // The engine runs such a product without a Plan. This one describes it, to those who ask.
    bool take_one_round() {
        if (compared_ || problem_.triangular()) return false;
        const std::optional<OneRound> round = plan_one_round(Sketch::of(problem_), constraints_);
        if (!round) return false;
        Schedule schedule;
        schedule.overlap = constraints_.overlap;
        search_.adopt({problem_,
                       aligner_.stationary(round->stays, 0),
                       schedule,
                       round->buffers,
                       round->remote,
                       {round->seconds, round->seconds, round->words},
                       round->memory_limit});
        return true;
    }

    Index count_pieces(Matrix x) const {
        return Index{problem_.layouts[x].rows().parts()} * problem_.layouts[x].cols().parts();
    }

    bool may_stay(Matrix x) const {
        return constraints_.algorithm == Algorithm::automatic && aligner_.count_stationary(x) > 0 &&
               count_pieces(x) >= constraints_.fewest_ranks(problem_.ranks());
    }

    // By the flops alone.
    bool could_win(Index ranks) const {
        return search_.goes_on() && search_.could_win({problem_.ideal_seconds() * problem_.ranks() / as_real(ranks)});
    }

    void leave_in_place(Matrix x, int way) {
        if (could_win(count_pieces(x))) search_.consider(problem_, aligner_.stationary(x, way));
    }

    void leave_in_place(Matrix x) {
        for (int way = 0; way < aligner_.count_stationary(x); ++way) leave_in_place(x, way);
    }

    // Any other plan moves about half of the largest matrix, or more. Is that more than this one moves in all, and
    // dearer than the time that it loses to uneven shares?
    bool is_good_enough(Matrix largest) const {
        const std::optional<Plan>& plan = search_.best();
        if (!plan || constraints_.objective == Objective::volume || problem_.triangular()) return false;
        const Machine& machine = *problem_.machine;
        const double moved = count_words(problem_.sizes(), largest) / 2 / problem_.ranks();
        const double moving = moved * problem_.element.bytes * machine.byte_relocated();
        const double lost = plan->domains.most_terms() * machine.term(problem_.element) - problem_.ideal_seconds();
        return lost <= moving && plan->cost.words <= moved && plan->cost.network <= moved * problem_.nodes().largest();
    }

    // Tries the domains with the cuts on the owners' borders, and where that is lopsided, with even cuts too.
    template <class Place>
    void try_levels(const Alignment& alignment, Levels levels, Cut::Snap Levels::*snap, const Place& place) {
        for (const Cut::Snap choice : {Cut::Snap::always, Cut::Snap::if_balanced}) {
            levels.*snap = choice;
            Domains domains = cut_domains(problem_, alignment, levels);
            const bool balanced = domains.balanced() && !problem_.triangular();
            domains.placement = place(domains, afford_placing(alignment, problem_.ranks(), search_.budget()));
            search_.consider(problem_, std::move(domains));
            if (balanced) return;
        }
    }

    // With a single level: each rank is a team, and its domain a brick.
    void search_ranks() {
        const int ranks = problem_.ranks();
        if (!search_.goes_on(seconds_to_fit_grids(ranks))) return;
        search_.budget().spend(seconds_to_fit_grids(ranks));
        const Teams teams(problem_.nodes(), 1);
        const auto place = [&](const Domains& domains, const Preference& preference) {
            return crowd_bricks(teams, place_teams(problem_, domains, teams, preference));
        };
        Vector<std::pair<GridShape, Matrix>> tried;
        const auto try_grid = [&](const GridShape& grid, Matrix anchor) {
            if (!could_win(count_domains(grid)) || std::count(tried.begin(), tried.end(), std::pair(grid, anchor)) > 0)
                return;
            tried.emplace_back(grid, anchor);
            const bool stayed = may_stay(anchor) && grid == grid_of_owners(anchor, 1) && !problem_.triangular();
            for (const Alignment& alignment : aligner_.alignments(grid, anchor)) {
                if (!search_.goes_on() || (stayed && cut_bricks(alignment, {grid}).balanced())) return;
                try_levels(alignment, {grid}, &Levels::brick_snap, place);
            }
        };

        constexpr int grids_to_try = 12;
        const Vector<FittedGrid> grids = fit_grids(request_for_ranks(problem_, constraints_), grids_to_try);
        if (problem_.gram && !grids.empty()) try_grid(grids.front().grid, aligner_.largest_first().front());
        for (const Matrix x : aligner_.largest_first()) {
            if (constraints_.algorithm != Algorithm::automatic || count_pieces(x) > ranks) continue;
            const GridShape grid = grid_of_owners(x, ranks / static_cast<int>(count_pieces(x)));
            if (count_domains(grid) >= constraints_.fewest_ranks(ranks)) try_grid(grid, x);
        }
        for (const Matrix anchor : aligner_.largest_first()) {
            for (const FittedGrid& fitted : grids) try_grid(fitted.grid, anchor);
        }
    }

    // The grid on which matrix x stays where it is, with `depth` domains on each of its pieces.
    GridShape grid_of_owners(Matrix x, int depth) const {
        GridShape grid{};
        for (const Dimension d : {row_dimension(x), col_dimension(x)}) grid[d] = problem_.axis(x, d).parts();
        grid[across(x)] = static_cast<int>(std::min<Index>(depth, problem_.size(across(x))));
        return grid;
    }

    void search_nodes_first() {
        const Vector<Bricks> shortlist = choose_bricks(problem_, constraints_, aligner_, search_);
        // The first bricks are cut in any case, or choosing them would have been in vain.
        for (const Bricks& bricks : shortlist) {
            const auto place = [&](const Domains& domains, const Preference& preference) {
                return place_ranks(problem_, domains, bricks.levels.bricks, *bricks.teams, bricks.team_of, preference);
            };
            Levels levels = bricks.levels;
            for (const GridShape& inner : inner_grids(problem_, constraints_, levels.bricks, bricks.teams->size())) {
                levels.inner = inner;
                try_levels(bricks.alignment, levels, &Levels::inner_snap, place);
                if (!search_.goes_on() && search_.meets_expectation()) return;
            }
            if (!search_.goes_on()) return;
        }
    }

    const Problem& problem_;
    const Constraints& constraints_;
    bool compared_;
    Aligner aligner_;
    Search search_;
};

}  // namespace

Plan make_plan(const Problem& problem, const Constraints& constraints) {
    return Planner(problem, constraints, false).run().take();
}

bool gram_would_pay(const Sizes& sizes, Element element, const Machine& machine, const Constraints& constraints) {
    if (constraints.algorithm != Algorithm::automatic || constraints.stationary) return false;
    const int ranks = machine.nodes().ranks();
    const double saved = count_terms(sizes) / ranks * machine.term(element) / 2;
    const double agreeing = machine.message_between_nodes() * ceil_log2(ranks);
    return constraints.prefer_triangle || saved > agreeing;
}

Plan make_gram_plan(const Problem& problem, const Constraints& constraints) {
    Plan general = Planner(problem, constraints, true).run().take();
    Problem triangle = problem;
    triangle.wanted = Uplo::lower;
    triangle.gram = triangle.mirrored = true;
    Planner planner(triangle, constraints, true);
    Search& search = planner.run();
    if (!search.best()) return general;

    // Half the flops are worth what a mirror costs the network, but not a worse plan for the nodes.
    const double fewer = std::min(general.cost.network, search.best()->cost.network);
    const Ranking ranking{constraints.objective, tolerated_network_words(fewer, problem.element.bytes)};
    const bool general_wins = ranking.prefers(general.cost, search.best()->cost);
    return general_wins && !constraints.prefer_triangle ? std::move(general) : search.take();
}

}  // namespace cosma
