#include "plan/plan.hpp"

namespace cosma {
namespace {

// The ranks of a node must be at the same panel to share it, so they all go by the first that has a domain.
int pacemaker(const Plan& plan, int domain) {
    const Nodes& nodes = plan.problem.nodes();
    if (nodes.count() == 1 || nodes.largest() == 1) return domain;
    for (const int rank : nodes.members(nodes.of(plan.domains.rank_of(domain)))) {
        if (const int first = plan.domains.domain_of(rank); first != Domains::idle) return first;
    }
    return domain;
}

// Those who need the same panels start at different ones, as in Cannon's algorithm, so that all owners send at once.
Index staggered_panel(const Plan& plan, int domain, Index turn) {
    const Domains& domains = plan.domains;
    const Cut& cut = domains.cuts[dim_k];
    const Index panels = plan.schedule.pieces[dim_k];
    const Index period = cut.pieces_follow_parts(panels) ? cut.parts_per_domain() : panels;
    const int leader = pacemaker(plan, domain);
    Index shift = 0;
    for (const Dimension d : {dim_m, dim_n}) shift += quotient(domains.coordinate(leader, d) * period, domains.grid[d]);
    // The first owner is usually the rank itself. Taking its last panel first gives the others' a head start.
    const Index last_of_first_owner = panels - period;
    if (turn <= last_of_first_owner) turn = turn == 0 ? last_of_first_owner : turn - 1;
    return modulo(turn + shift, panels);
}

// Tile t of a lower triangle is in the row r with r (r + 1) / 2 <= t < (r + 1) (r + 2) / 2.
Extent tile_of_triangle(Uplo uplo, Index tile, Index side) {
    const auto before = [](Index row) { return row * (row + 1) / 2; };
    const Index row = last_not_above({0, side}, tile, before);
    const Index col = tile - before(row);
    return uplo == Uplo::lower ? Extent{row, col} : Extent{col, row};
}

}  // namespace

Index Buffers::exposed_tile_bytes() const {
    const bool exposed =
        send_room == SendRoom::node && outputs.send_bytes > 0 && bytes[matrix_c] <= Kernel::cache_bytes;
    return exposed ? count[matrix_c] * bytes[matrix_c] : 0;
}

Index Buffers::shared_panel_bytes() const {
    Index sum = 0;
    for (const Matrix x : input_matrices) sum += shared[x] ? count[x] * bytes[x] : 0;
    return sum;
}

Index Buffers::total() const {
    Index sum = inputs.send_bytes + outputs.send_bytes + inputs.receive_bytes + outputs.receive_bytes;
    for (const Matrix x : matrices) sum += count[x] * bytes[x];
    return sum == 0 ? 0 : sum + alignment;
}

Index count_tiles(const Problem& problem, const Schedule& schedule) {
    const Index tiles_m = schedule.pieces[dim_m];
    return problem.triangular() ? tiles_m * (tiles_m + 1) / 2 : tiles_m * schedule.pieces[dim_n];
}

bool diagonal_needs_one_panel(const Problem& problem, const GridShape& grid) {
    return problem.gram && grid[dim_m] == 1 && grid[dim_n] == 1;
}

double count_passes(const Problem& problem, const GridShape& grid, const Schedule& schedule, Matrix x) {
    const auto [tiles_m, tiles_n, panels] = schedule.pieces;
    if (problem.triangular()) {
        return as_real(x == matrix_b && diagonal_needs_one_panel(problem, grid) ? tiles_m - 1 : tiles_m + 1) / 2;
    }
    if (x == matrix_a) return panels == 1 && tiles_m == 1 ? 1 : as_real(tiles_n);
    return panels == 1 ? 1 : as_real(tiles_m);
}

bool blas_can_address(const Problem& problem, Matrix x) {
    if (x != matrix_c) return problem.panel_row_major(x) == problem.layouts[x].row_major();
    // A mirror image is made of the product alone. And copies of C must all round alike, so none takes the short cut.
    return !problem.mirrored && problem.layouts[x].copies() == 1;
}

GridShape Plan::reported_grid() const {
    GridShape grid = domains.grid;
    if (problem.flipped) std::swap(grid[dim_m], grid[dim_n]);
    return grid;
}

Index Plan::rounds() const { return count_tiles(problem, schedule) * rounds_per_tile(); }

Step Plan::step(int domain, Index round) const {
    const auto [tiles_m, tiles_n, panels] = schedule.pieces;
    const Index tile = quotient(round, panels);
    const Index turn = round - tile * panels;
    Step step;
    step.opens_tile = turn == 0;
    step.closes_tile = turn == panels - 1;

    Extent at;
    if (problem.triangular()) {
        at = tile_of_triangle(problem.wanted, tile, tiles_m);
        step.diagonal = at.rows == at.cols;
        step.one_panel = step.diagonal && diagonal_needs_one_panel(problem, domains.grid);
        step.fetches = {true, !step.one_panel};
    } else {
        at.cols = quotient(tile, tiles_m);
        at.rows = tile - at.cols * tiles_m;
        step.fetches = {panels > 1 || tiles_m > 1 || at.cols == 0, panels > 1 || at.rows == 0};
    }
    if (domain == Domains::idle) return step;

    const std::array<Index, 3> which{at.rows, at.cols,
                                     schedule.staggered ? staggered_panel(*this, domain, turn) : turn};
    for (const Dimension d : dimensions) {
        step.ranges[d] = domains.cuts[d].piece(domains.coordinate(domain, d), which[d], schedule.pieces[d]);
    }
    return step;
}

Stairs Plan::stairs(int domain, const Step& step) const {
    if (!step.diagonal) return {};
    const auto ascent = [&](Dimension d) { return domains.cuts[d].ascent(domains.coordinate(domain, d)); };
    return {problem.wanted, false, ascent(dim_m), ascent(dim_n)};
}

Stairs Plan::stairs(int domain, Matrix triangular_input) const {
    const Matrix x = triangular_input;
    const auto ascent = [&](Dimension d) { return domains.cuts[d].ascent(domains.coordinate(domain, d)); };
    return {problem.structures[x].uplo, false, ascent(row_dimension(x)), ascent(col_dimension(x))};
}

bool Plan::allows_in_place(Matrix x) const {
    return (x != matrix_c || schedule.output.direct()) && blas_can_address(problem, x);
}

}  // namespace cosma
