#include "plan/native.hpp"

#include <utility>

#include "plan/baselines.hpp"
#include "plan/placing.hpp"
#include "plan/planner.hpp"
#include "plan/search.hpp"

namespace cosma {
namespace {

using Origin = Layout::Origin;

Vector<Index> boundaries(Index size, int domains, int shares) {
    Vector<Index> bounds{0};
    bounds.reserve(static_cast<std::size_t>(domains) * shares + 1);
    for (int d = 0; d < domains; ++d) {
        const Range domain = Range{0, size}.piece(d, domains);
        for (int s = 0; s < shares; ++s) bounds.push_back(domain.piece(s, shares).end);
    }
    return bounds;
}

// A and B are shared along k, so that a panel has few owners.
Extent native_shares(const Sizes& sizes, const GridShape& grid, Matrix x) {
    const int sharers = grid[across(x)];
    if (x != matrix_c) return x == matrix_a ? Extent{1, sharers} : Extent{sharers, 1};
    return even_shares({ceil_div(sizes[dim_m], grid[dim_m]), ceil_div(sizes[dim_n], grid[dim_n])}, sharers);
}

// Teams take the bricks in order, and their ranks the domains.
Placement place_in_order(const Problem& problem, const Origin& origin) {
    Domains domains;
    domains.grid = origin.bricks;
    const Teams teams(problem.nodes(), origin.team_size);
    const Vector<int> team_of = place_teams(problem, domains, teams, std::nullopt);
    domains.grid = origin.grid;
    return place_ranks(problem, domains, origin.bricks, teams, team_of, std::nullopt);
}

Layout native_layout(const Problem& problem, const Placement& placement, Origin origin, Matrix x) {
    const Sizes sizes = problem.sizes();
    const GridShape& grid = origin.grid;
    const Dimension rows = row_dimension(x);
    const Dimension cols = col_dimension(x);
    const Extent shares = native_shares(sizes, grid, x);
    const auto row_shares = static_cast<int>(shares.rows);
    const auto col_shares = static_cast<int>(shares.cols);

    Vector<int> owners;
    owners.reserve(count_domains(grid));
    for (int col = 0; col < grid[cols] * col_shares; ++col) {
        for (int row = 0; row < grid[rows] * row_shares; ++row) {
            const int sharer = row % row_shares + col % col_shares * row_shares;
            owners.push_back(placement.rank_of(row / row_shares * stride_along(grid, rows) +
                                               col / col_shares * stride_along(grid, cols) +
                                               sharer * stride_along(grid, across(x))));
        }
    }
    origin.matrix = x;
    auto table = share<Grid>(grid[rows] * row_shares, grid[cols] * col_shares, std::move(owners), problem.ranks());
    return Layout::slabs(std::move(table), boundaries(sizes[rows], grid[rows], row_shares).data(),
                         boundaries(sizes[cols], grid[cols], col_shares).data())
        .with_origin(origin);
}

// The same problem in the native layouts of a grid.
Problem laid_out(const Problem& shapes, const Placement& placement, const Origin& origin) {
    Problem problem = shapes;
    for (const Matrix x : matrices) problem.layouts[x] = native_layout(shapes, placement, origin, x);
    return problem;
}

// Its layouts only give the sizes, and say that they will be native.
Problem shapes_of(const Sizes& sizes, Element element, const SharedMachine& machine) {
    check_sizes(sizes);
    const auto grid = share<Grid>(1, 1, Vector<int>{0}, machine->nodes().ranks());
    Problem problem{{}, {}, element, machine};
    for (const Matrix x : matrices) {
        problem.layouts[x] =
            Layout::block_cyclic(grid, {sizes[row_dimension(x)], 1, 1, 0}, {sizes[col_dimension(x)], 1, 1, 0})
                .with_origin({{}, {}, 1, x});
    }
    return problem;
}

Domains domains_for(const Problem& problem, const GridShape& grid, Placement placement) {
    Domains domains{grid, {}, std::move(placement)};
    for (const Dimension d : dimensions) {
        // The finer of the two axes, so that tiles and panels can follow its parts.
        const Axis& one = problem.axis(d == dim_n ? matrix_b : matrix_a, d);
        const Axis& other = problem.axis(d == dim_k ? matrix_b : matrix_c, d);
        domains.cuts[d] = Cut(share<Ordering>(one.parts() >= other.parts() ? one : other), {grid[d]}, {});
    }
    return domains;
}

// The most promising grids, in one level or in two.
Vector<Origin> candidates(const Problem& shapes, const Constraints& constraints, int count) {
    Vector<Origin> origins;
    if (!plans_for_nodes(shapes, constraints)) {
        for (const FittedGrid& fitted : fit_grids(request_for_ranks(shapes, constraints), count)) {
            origins.push_back({fitted.grid, fitted.grid, 1});
        }
        return origins;
    }
    for (const int team_size : team_sizes(shapes.nodes())) {
        const int grids = std::max(1, team_size == 1 ? count : count / 4);
        for (const FittedGrid& bricks : fit_grids(GridRequest::between_nodes(shapes, constraints, team_size), grids)) {
            for (GridShape grid : inner_grids(shapes, constraints, bricks.grid, team_size)) {
                for (const Dimension d : dimensions) grid[d] *= bricks.grid[d];
                origins.push_back({grid, bricks.grid, team_size});
            }
        }
    }
    return origins;
}

}  // namespace

Plan make_native_plan(const Sizes& sizes, Element element, const SharedMachine& machine,
                      const Constraints& constraints) {
    const Problem shapes = shapes_of(sizes, element, machine);
    const Index limit = shapes.memory_limit(constraints);
    // Making the layouts of a grid takes time in proportion to the ranks.
    const int grids = std::clamp(300'000 / shapes.ranks(), 1, 16);
    // Under a limit too small for any workspace, one rank holding everything would be the only plan, and a trap.
    Search search(shapes, constraints, std::max(limit, sufficient_memory));
    for (const Origin& origin : candidates(shapes, constraints, grids)) {
        Placement placement = place_in_order(shapes, origin);
        const Problem problem = laid_out(shapes, placement, origin);
        search.consider(problem, domains_for(problem, origin.grid, std::move(placement)));
    }
    return make_plan(search.take().problem, constraints);
}

std::array<Layout, 3> native_layouts(const Sizes& sizes, Element element, const SharedMachine& machine,
                                     Constraints constraints) {
    if (constraints.memory_limit >= 0) constraints.memory_limit = std::max(constraints.memory_limit, sufficient_memory);
    const Problem shapes = shapes_of(sizes, element, machine);
    if (std::min({sizes[dim_m], sizes[dim_n], sizes[dim_k]}) > 0) {
        return make_native_plan(sizes, element, machine, constraints).problem.layouts;
    }
    // Nothing is multiplied, but the one matrix that is not empty should still be spread out.
    GridShape grid{1, 1, 1};
    grid[std::max_element(sizes.begin(), sizes.end()) - sizes.begin()] = shapes.ranks();
    const Origin origin{grid, grid, 1};
    return laid_out(shapes, place_in_order(shapes, origin), origin).layouts;
}

std::optional<Domains> native_domains(const Problem& problem, const Constraints& constraints) {
    const Origin& origin = problem.layouts[matrix_c].origin();
    const bool native = std::all_of(matrices.begin(), matrices.end(), [&](Matrix x) {
        const Origin& other = problem.layouts[x].origin();
        return other.matrix == x && !other.transposed && other.grid == origin.grid && other.bricks == origin.bricks &&
               other.team_size == origin.team_size;
    });
    if (!native || problem.triangular()) return std::nullopt;
    const bool forced = constraints.algorithm != Algorithm::automatic;
    if (forced && baseline_grid(request_for_ranks(problem, constraints)) != origin.grid) return std::nullopt;
    return domains_for(problem, origin.grid, place_in_order(problem, origin));
}

}  // namespace cosma
