#include "plan/alignment.hpp"

#include <numeric>

namespace cosma {
namespace {

// An axis that deals the indices round to so many domains. If it can, it repeats when the owners' axis does, so that a
// domain has the same few owners all along.
Axis dealt_axis(const Axis& owners, int domains) {
    constexpr Index cycles = 8;  // so many steps leave no domain's stairs much over half its square
    constexpr Index usual_block = 32;
    const Index size = owners.size();
    const Index period = owners.typical_stretch() * owners.parts();
    if (!owners.consecutive() && period % domains == 0 && period <= size / cycles) {
        const Index block = period / domains;
        return Axis::cyclic(size, modulo(owners.stretch_at(0).length - 1, block) + 1, block, 0, domains);
    }
    const Index block = std::clamp<Index>(size / cycles / domains, 1, usual_block);
    return Axis::cyclic(size, block, block, 0, domains);
}

Cut cut_for_triangle(const SharedOrdering& ordering, int domains, Cut::Snap snap) {
    const Axis& owners = ordering->axis();
    if (owners.parts() == domains && (domains == 1 || snap == Cut::Snap::always)) return Cut::by_index(ordering);
    return Cut::by_index(share<Ordering>(dealt_axis(owners, domains)));
}

}  // namespace

Domains cut_bricks(const Alignment& alignment, const Levels& levels) {
    Domains domains;
    for (const Dimension d : dimensions) {
        domains.grid[d] = levels.bricks[d] * levels.inner[d];
        domains.cuts[d] =
            Cut(alignment.orderings[d], {levels.bricks[d], levels.brick_snap}, {levels.inner[d], levels.inner_snap});
    }
    return domains;
}

Domains cut_domains(const Problem& problem, const Alignment& alignment, const Levels& levels) {
    Domains domains = cut_bricks(alignment, levels);
    if (!problem.triangular()) return domains;
    for (const Dimension d : {dim_m, dim_n}) {
        const Cut::Snap snap = levels.inner[d] > 1 ? levels.inner_snap : levels.brick_snap;
        domains.cuts[d] = cut_for_triangle(alignment.orderings[d], domains.grid[d], snap);
    }
    return domains;
}

Aligner::Aligner(const Problem& problem) : problem_(problem), by_size_(cosma::largest_first(problem.sizes())) {}

std::array<Matrix, 3> Aligner::preference(Matrix anchor) const {
    std::array<Matrix, 3> order = by_size_;
    auto* place = std::find(order.begin(), order.end(), anchor);
    std::rotate(order.begin(), place, place + 1);
    return order;
}

const SharedOrdering& Aligner::plain(Matrix x, Dimension d) {
    SharedOrdering& kept = plain_[x][d];
    if (!kept) kept = share<Ordering>(problem_.axis(x, d));
    return kept;
}

const Aligner::Runs& Aligner::by_node(Matrix x, Dimension d) {
    Runs& runs = by_node_[x][d];
    if (runs.ordering) return runs;
    const Axis& axis = problem_.axis(x, d);
    const Nodes& nodes = problem_.nodes();
    const bool grouped = nodes.count() > 1 && nodes.largest() > 1 && !problem_.layouts[x].tiled();
    // A part goes with the node that holds its first piece. Nodes sorts by such labels, in the order of their coming.
    Vector<Index> labels(axis.parts());
    for (int part = 0; part < axis.parts(); ++part) {
        const Piece first = d == row_dimension(x) ? Piece{part, 0} : Piece{0, part};
        labels[part] = grouped ? nodes.of(problem_.layouts[x].holder_of_copy(first, 0)) : part;
    }
    const Nodes groups(labels);
    runs.parts.reserve(labels.size());
    runs.starts.reserve(groups.count() + 1);
    for (int group = 0; group < groups.count(); ++group) {
        runs.starts.push_back(static_cast<int>(runs.parts.size()));
        for (const int part : groups.members(group)) runs.parts.push_back(part);
    }
    runs.starts.push_back(axis.parts());
    runs.ordering = grouped ? share<Ordering>(axis, runs.parts) : plain(x, d);
    return runs;
}

// The runs are dealt round before they are listed: for 2 hands, 0 2 4 1 3 5. Cuts of that list cross the cuts of the
// plain one, so a node can be aligned with both.
SharedOrdering Aligner::dealt(Matrix x, Dimension d, int hands) {
    const Runs& runs = by_node(x, d);
    Vector<int> parts;
    parts.reserve(runs.parts.size());
    for (int hand = 0; hand < hands; ++hand) {
        for (int run = hand; run < count_runs(x, d); run += hands) {
            parts.insert(parts.end(), runs.parts.begin() + runs.starts[run], runs.parts.begin() + runs.starts[run + 1]);
        }
    }
    return share<Ordering>(problem_.axis(x, d), std::move(parts));
}

int Aligner::count_stationary(Matrix x) const {
    const Layout& layout = problem_.layouts[x];
    if (!layout.has_a_piece_a_rank()) return 0;
    const auto [anchor, second, third] = preference(x);
    return problem_.axis(second, across(x)).congruent(problem_.axis(third, across(x))) ? 1 : 2;
}

Domains Aligner::stationary(Matrix x, int which) {
    Alignment alignment{{}, preference(x)};
    Levels levels;
    for (const Dimension d : dimensions) {
        alignment.orderings[d] = plain(d == across(x) ? alignment.preference[1 + which] : x, d);
        levels.bricks[d] = d == across(x) ? 1 : problem_.axis(x, d).parts();
    }
    Domains domains = cut_domains(problem_, alignment, levels);
    domains.placement = Placement(problem_.layouts[x], x);
    return domains;
}

Vector<Alignment> Aligner::alignments(const GridShape& grid, Matrix anchor) {
    const Dimension third = across(anchor);
    const std::array<Matrix, 3> order = preference(anchor);
    Vector<Alignment> found;
    const auto add = [&](Matrix other, const SharedOrdering& ordering) {
        const auto is_same = [&](const Alignment& earlier) { return earlier.orderings[third]->same_as(*ordering); };
        if (std::any_of(found.begin(), found.end(), is_same)) return;
        Alignment& alignment = found.emplace_back();
        alignment.preference = {anchor, other, static_cast<Matrix>(3 - anchor - other)};
        for (const Dimension d : dimensions)
            alignment.orderings[d] = d == third ? ordering : by_node(anchor, d).ordering;
    };
    for (const Matrix other : {order[1], order[2]}) add(other, by_node(other, third).ordering);
    if (grid[third] == 1) return found;

    // Where the third dimension runs along the same nodes as one of the anchor's, plain cuts of the two would coincide.
    for (const Matrix other : {order[1], order[2]}) {
        const int runs = count_runs(other, third);
        for (const Dimension d : {row_dimension(anchor), col_dimension(anchor)}) {
            if (grid[d] == 1 || grid[d] == runs || runs % grid[d] != 0 || runs != count_runs(anchor, d)) continue;
            add(other, dealt(other, third, runs / grid[d]));
        }
    }
    return found;
}

}  // namespace cosma
