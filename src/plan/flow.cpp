#include "plan/flow.hpp"

#include "plan/kernel.hpp"

namespace cosma {
namespace {

bool has_odd_blocks(const Axis& axis, Index words_in_a_line) {
    return !axis.consecutive() && (axis.typical_stretch() | axis.stretch_at(0).length) % words_in_a_line != 0;
}

}  // namespace

FlowModel::FlowModel(const Problem& problem, const Domains& domains) : problem_(problem), domains_(domains) {
    for (const Matrix x : matrices) {
        for (const Dimension d : {row_dimension(x), col_dimension(x)}) {
            nested_[x][d] = domains.cuts[d].nests_in(problem.axis(x, d));
        }
    }
}

Spread FlowModel::spread(Matrix x, Dimension d, Index pieces) const {
    const Cut& cut = domains_.cuts[d];
    const Ordering& ordering = cut.ordering();
    const Axis& axis = problem_.axis(x, d);
    const Index piece = cut.longest_piece(pieces);
    const Index parts = axis.parts();
    const Index line = Machine::line_bytes / problem_.element.bytes;

    if (ordering.follows(axis)) {
        const Index reach = ceil_div(parts, cut.domains());
        const bool aligned = nested_[x][d] || (cut.pieces_follow_parts(pieces) && parts == ordering.parts());
        const Index owners = aligned ? 1 : std::min(parts, ceil_div(reach, pieces) + (reach % pieces == 0 ? 0 : 1));
        // A piece that straddles two owners may still have nearly all of its words from one.
        return {as_real(owners),
                as_real(std::min(reach, pieces)),
                as_real(piece) / as_real(owners),
                aligned,
                pieces * cut.domains() <= parts,
                owners > 1 && (piece % line != 0 || axis.longest_part() % line != 0)};
    }
    Index stretch = std::min(piece, axis.typical_stretch());
    if (!ordering.natural()) stretch = std::min(stretch, ordering.axis().typical_stretch());
    const Index owners = std::min(parts, ceil_div(piece, stretch));
    const Index reach = std::min(parts, ceil_div(cut.longest(), stretch));
    return {as_real(owners),
            as_real(reach) / as_real(owners),
            as_real(stretch),
            false,
            ordering.natural() && pieces * cut.domains() == 1,
            owners > 1 && (piece % line != 0 || has_odd_blocks(axis, line) || has_odd_blocks(ordering.axis(), line))};
}

// Of T x T tiles, T (T - 1) / 2 are whole, and T are stairs: a half, and half a step more.
double FlowModel::wanted_share(const Schedule& schedule) const {
    if (!problem_.triangular()) return 1;
    double step = 0;  // as a share of the tile's side
    for (const Dimension d : {dim_m, dim_n}) {
        const Cut& cut = domains_.cuts[d];
        Index width = diagonal_needs_one_panel(problem_, domains_.grid) ? 0 : Kernel::stair_width;
        if (cut.domains() > 1) width += cut.ordering().axis().typical_stretch();
        step = std::max(step, as_real(width) / as_real(cut.longest_piece(schedule.pieces[d])));
    }
    const double side = as_real(schedule.pieces[dim_m]);
    return (side + std::min(step, 1.0)) / (2 * side);
}

Flows FlowModel::flows(const Schedule& schedule) const {
    Flows flows;
    for (const Matrix x : matrices) {
        const Dimension rows = row_dimension(x);
        const Dimension cols = col_dimension(x);
        const Extent block = largest_block(domains_, schedule, x);
        Flow& flow = flows[x];
        flow.inner = spread(x, rows, schedule.pieces[rows]);
        flow.outer = spread(x, cols, schedule.pieces[cols]);
        flow.skew_along_k = x == matrix_a ? flow.outer.skew : flow.inner.skew;
        if (problem_.layouts[x].row_major()) std::swap(flow.inner, flow.outer);
        flow.block_words = as_real(block.rows) * as_real(block.cols);
        flow.in_place = flow.inner.aligned && flow.outer.aligned && blas_can_address(problem_, x);
        if (x == matrix_c) {
            flow.passes = wanted_share(schedule);
            flow.blocks = as_real(count_tiles(problem_, schedule));
        } else {
            flow.passes = count_passes(problem_, domains_.grid, schedule, x);
            flow.blocks = flow.passes * as_real(schedule.pieces[rows]) * as_real(schedule.pieces[cols]);
        }
    }
    return flows;
}

}  // namespace cosma
