#include "plan/grid_fitting.hpp"

#include <cmath>

#include "plan/baselines.hpp"
#include "plan/buffers.hpp"
#include "plan/cost.hpp"

namespace cosma {
namespace {

// The side s of the largest square tile of C that a worker can take at once. A rank has s^2 + 4 s d words: the tile,
// and two panels each of A and B, of depth d. With a single layer, C may stay in place.
double tile_side(const GridRequest& request, bool buffered) {
    // Tiny limits all see the same grids, so that the least memory that a refusal states is enough.
    constexpr double beside_staging = 0.85;
    const double words =
        beside_staging * as_real(std::max(request.memory_limit, sufficient_memory)) / request.element_bytes;
    constexpr double panels = 4 * 64;
    const double side = std::sqrt(panels * panels / 4 + words) - panels / 2;
    return (buffered ? side : std::max(side, words / panels)) * std::sqrt(request.ranks_each);
}

std::array<double, 2> passes_over_inputs(const GridRequest& request, const GridShape& grid, double side) {
    const double i = as_real(ceil_div(request.sizes[dim_m], grid[dim_m]));
    const double j = as_real(ceil_div(request.sizes[dim_n], grid[dim_n]));
    if (request.gram && grid[dim_m] * grid[dim_n] == 1) {
        // One panel serves as both while a single rank can take the whole square. Otherwise it enters twice.
        const bool whole = i * std::sqrt(request.ranks_each) <= side;
        return {std::max(1.0, i / side), whole ? 0.0 : 1.0};
    }
    // With t_m x t_n tiles, A is fetched t_n times and B t_m times. That is least where the tiles are square.
    const double tiles = i * j / (side * side);
    if (tiles <= 1) return {1, 1};
    const double along_n = std::clamp(std::floor(j / side), 1.0, std::ceil(tiles));
    const std::array<double, 2> fewer{along_n, std::ceil(tiles / along_n)};
    const std::array<double, 2> more{along_n + 1, std::ceil(tiles / (along_n + 1))};
    return i * fewer[matrix_a] + j * fewer[matrix_b] <= i * more[matrix_a] + j * more[matrix_b] ? fewer : more;
}

class Shortlist {
public:
    Shortlist(const GridRequest& request, int count)
        : request_(request),
          ranking_{request.objective},
          count_(count),
          sides_{tile_side(request, request.gram), tile_side(request, true)} {
        grids_.reserve(count + 1);
    }

    // Returns false if it misses the list by far.
    bool offer(const GridShape& grid) {
        const Index i = ceil_div(request_.sizes[dim_m], grid[dim_m]);
        const Index j = ceil_div(request_.sizes[dim_n], grid[dim_n]);
        const Index k = ceil_div(request_.sizes[dim_k], grid[dim_k]);
        const std::array<double, 2> passes = passes_over_inputs(request_, grid, sides_[grid[dim_k] > 1 ? 1 : 0]);
        // The two faces of a product with its own transpose cannot both lie where they are needed.
        const Index own = request_.holds_its_share ? k : 0;
        const double of_a = as_real(i) * as_real(k - quotient(own, grid[dim_n])) * passes[matrix_a];
        const double of_b =
            as_real(j) * as_real(k - (request_.gram ? 0 : quotient(own, grid[dim_m]))) * passes[matrix_b];
        const double shares_of_c = grid[dim_k] - (request_.holds_its_share ? 1 : 0);
        const double wanted = request_.triangular ? 0.5 : 1;
        double again = 0;
        for (const Matrix x : input_matrices) again += std::max(0.0, passes[x] - 1) * count_words(request_.sizes, x);
        const auto with_share = [&](double share) {
            Cost cost = price_grid(request_, grid, as_real(i) * as_real(j) * as_real(k) * wanted,
                                   {of_a, of_b, share * wanted * shares_of_c});
            cost.seconds += again * request_.word_again;
            return cost;
        };
        const Cost if_even = with_share(as_real(i * j) / grid[dim_k]);
        if (has_room_for(if_even)) {
            const Extent shares = even_shares({i, j}, grid[dim_k]);
            insert(grid, with_share(as_real(ceil_div(i, shares.rows) * ceil_div(j, shares.cols))));
        }
        constexpr double near_miss = 0.8;
        return has_room_for({near_miss * if_even.seconds, 0, near_miss * if_even.words});
    }

    bool empty() const { return grids_.empty(); }
    Vector<FittedGrid> take() { return std::move(grids_); }

    bool has_room_for(const Cost& cost) const {
        return static_cast<int>(grids_.size()) < count_ || ranking_.prefers(cost, grids_.back().cost);
    }

private:
    void insert(const GridShape& grid, const Cost& cost) {
        if (!has_room_for(cost)) return;
        auto place = grids_.begin();
        for (; place != grids_.end() && !ranking_.prefers(cost, place->cost); ++place) {
            if (place->grid == grid) return;
        }
        grids_.insert(place, {grid, cost});
        if (static_cast<int>(grids_.size()) > count_) grids_.pop_back();
    }

    const GridRequest& request_;
    Ranking ranking_;
    int count_;
    std::array<double, 2> sides_;  // with one layer, and with several
    Vector<FittedGrid> grids_;
};

// Offers the grids of `fewest` to `most` workers. Every grid has two sides no longer than its third, so only those two
// are enumerated; unless `exhaustive`, the third is as long as the workers allow.
void offer_grids(Shortlist& shortlist, const Sizes& sizes, Index fewest, Index most, bool exhaustive) {
    for (const Dimension longest : dimensions) {
        const auto first = static_cast<Dimension>((longest + 1) % 3);
        const auto second = static_cast<Dimension>((longest + 2) % 3);
        for (Index a = 1; a <= sizes[first] && a * a <= most; ++a) {
            for (Index b = 1; b <= sizes[second] && a * b * std::max(a, b) <= most; ++b) {
                const Index top = std::min(quotient(most, a * b), sizes[longest]);
                const Index bottom =
                    std::max(ceil_div(fewest, a * b), exhaustive ? std::min(top, std::max(a, b)) : top);
                for (Index c = top; c >= bottom; --c) {
                    GridShape grid{};
                    grid[first] = static_cast<int>(a);
                    grid[second] = static_cast<int>(b);
                    grid[longest] = static_cast<int>(c);
                    if (!shortlist.offer(grid)) break;
                }
            }
        }
    }
}

GridRequest request_for(const Problem& problem, const Constraints& constraints, const Sizes& sizes, int workers) {
    GridRequest request{sizes, problem.element.bytes, workers, constraints.fewest_ranks(workers)};
    request.memory_limit = problem.memory_limit(constraints);
    request.objective = constraints.objective;
    request.algorithm = constraints.algorithm;
    request.triangular = problem.triangular();
    request.gram = problem.gram;
    request.term = problem.machine->term(problem.element);
    return request;
}

}  // namespace

GridRequest GridRequest::between_nodes(const Problem& problem, const Constraints& constraints, int team_size) {
    const Machine& machine = *problem.machine;
    GridRequest request = request_for(problem, constraints, problem.sizes(), problem.ranks() / team_size);
    request.fewest =
        std::min(request.workers, static_cast<int>(ceil_div(constraints.fewest_ranks(problem.ranks()), team_size)));
    request.ranks_each = team_size;
    request.holds_its_share = problem.layouts[matrix_c].origin().matrix >= 0;
    request.term /= team_size;
    request.message = machine.message_between_nodes();
    // Several teams of a node share its port.
    const double teams_per_port = std::max(1, problem.nodes().largest() / team_size);
    const double byte = (machine.byte_through_port() + machine.toll_per_byte()) * teams_per_port +
                        2 * machine.byte_copied() / team_size;
    request.word.fill(byte * problem.element.bytes);
    request.networked = &machine;
    return request;
}

GridRequest GridRequest::within_node(const Problem& problem, const Constraints& constraints, const Sizes& brick,
                                     int team_size) {
    const Machine& machine = *problem.machine;
    GridRequest request = request_for(problem, constraints, brick, team_size);
    request.message = Machine::message_within_node();
    request.word.fill(machine.byte_relocated() * problem.element.bytes);
    // A shared panel costs a rank little more than BLAS's own packing.
    for (const Matrix x : input_matrices) {
        if (constraints.shared_memory) request.word[x] = 2 * machine.byte_packed_by_blas() * problem.element.bytes;
    }
    return request;
}

std::array<double, 2> GridRequest::passes(const GridShape& grid) const {
    return passes_over_inputs(*this, grid, tile_side(*this, gram || grid[dim_k] > 1));
}

Cost price_grid(const GridRequest& request, const GridShape& grid, double terms, const std::array<double, 3>& words) {
    const int peers = grid[dim_m] + grid[dim_n] + grid[dim_k] - 3;
    Cost cost{terms * request.term + peers * request.message};
    for (const Matrix x : matrices) {
        cost.seconds += words[x] * request.word[x];
        cost.words += words[x];
    }
    if (request.networked != nullptr) {
        const double busy_share = as_real(count_domains(grid)) / request.workers;
        cost.seconds += request.networked->toll_for_idling(terms * request.term * busy_share, busy_share,
                                                           cost.words * request.element_bytes);
    }
    return cost;
}

Vector<FittedGrid> fit_grids(const GridRequest& request, int count) {
    Shortlist shortlist(request, count);
    if (request.algorithm != Algorithm::automatic) {
        shortlist.offer(baseline_grid(request));
        return shortlist.take();
    }
    const bool exhaustive = request.objective == Objective::volume;
    // The cap on idle ranks yields when the matrices are too small for it.
    for (Index fewest = request.fewest; shortlist.empty(); fewest = (fewest + 1) / 2) {
        // Small multiplies are faster on a fraction of the workers, but not where their flops alone would take longer.
        for (Index most = request.workers; most >= fewest; most = exhaustive ? 0 : most / 2) {
            if (!shortlist.has_room_for({count_terms(request.sizes) / 2 / as_real(most) * request.term})) break;
            offer_grids(shortlist, request.sizes, fewest, most, exhaustive);
        }
    }
    return shortlist.take();
}

bool plans_for_nodes(const Problem& problem, const Constraints& constraints) {
    return !problem.on_one_node() && constraints.algorithm == Algorithm::automatic &&
           constraints.objective == Objective::time;
}

GridRequest request_for_ranks(const Problem& problem, const Constraints& constraints) {
    if (!problem.on_one_node()) return GridRequest::between_nodes(problem, constraints, 1);
    return GridRequest::within_node(problem, constraints, problem.sizes(), problem.ranks());
}

Vector<GridShape> inner_grids(const Problem& problem, const Constraints& constraints, const GridShape& bricks,
                              int team_size) {
    if (team_size == 1) return {{1, 1, 1}};
    Sizes brick{};
    for (const Dimension d : dimensions) brick[d] = problem.size(d) / bricks[d];
    GridRequest request = GridRequest::within_node(problem, constraints, brick, team_size);
    request.holds_its_share = false;
    request.word_again =
        (problem.machine->byte_through_port() + problem.machine->toll_per_byte()) * problem.element.bytes;
    const Index fewest = ceil_div(constraints.fewest_ranks(problem.ranks()), count_domains(bricks));
    request.fewest = static_cast<int>(std::min<Index>(team_size, fewest));

    constexpr int grids_to_try = 4;
    Vector<GridShape> grids;
    // Only where k alone is cut does one panel serve as both A and B, and so enter the node just once.
    if (diagonal_needs_one_panel(problem, bricks) && brick[dim_k] >= team_size) grids.push_back({1, 1, team_size});
    for (const FittedGrid& fitted : fit_grids(request, grids_to_try)) {
        if (grids.empty() || fitted.grid != grids.front()) grids.push_back(fitted.grid);
    }
    return grids;
}

Extent even_shares(Extent face, int count) {
    Extent best{1, count};
    const auto largest = [&](Extent shares) {
        return ceil_div(face.rows, shares.rows) * ceil_div(face.cols, shares.cols);
    };
    const auto consider = [&](Extent shares) {
        if (as_real(largest(shares)) < 0.99 * as_real(largest(best))) best = shares;
    };
    for (Index rows = 1; rows * rows <= count; ++rows) {
        if (count % rows != 0) continue;
        consider({rows, count / rows});
        consider({count / rows, rows});
    }
    return best;
}

double seconds_to_fit_grids(int workers) {
    const double root = std::sqrt(workers);
    return 0.5e-6 * root * std::sqrt(std::sqrt(root));
}

}  // namespace cosma
