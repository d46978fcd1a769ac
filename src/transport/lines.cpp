#include "transport/lines.hpp"

namespace cosma {
namespace {

// The domains of a cut that may meet the rows, or the columns, that this rank holds.
Vector<int> domains_meeting(const Cut& cut, const Layout& layout, bool rows, int rank) {
    if (cut.domains() == 1) return {0};
    const Axis& axis = rows ? layout.rows() : layout.cols();
    Vector<int> parts;
    layout.for_each_piece(rank, [&](Piece piece) { parts.push_back(rows ? piece.row_part : piece.col_part); });
    keep_distinct(parts);

    Vector<int> found;
    if (cut.ordering().follows(axis)) {
        for (const int part : parts) {
            const Range met = cut.domains_meeting(cut.ordering().positions_of(axis, part));
            for (Index domain = met.begin; domain < met.end; ++domain) found.push_back(static_cast<int>(domain));
        }
        keep_distinct(found);
        return found;
    }
    for (int domain = 0; domain < cut.domains(); ++domain) {
        const auto meets = [&](int part) { return cut.ordering().likely_overlap(cut.domain(domain), axis, part) > 0; };
        if (std::any_of(parts.begin(), parts.end(), meets)) found.push_back(domain);
    }
    return found;
}

}  // namespace

std::optional<Extent> find_in_place(const Plan& plan, Matrix x, const Block& block, int rank, Route& scratch) {
    std::optional<Extent> corner;
    if (!plan.allows_in_place(x)) return corner;
    const Layout& layout = plan.problem.layouts[x];
    const Ordering& down = plan.domains.ordering(row_dimension(x));
    const Ordering& along = plan.domains.ordering(col_dimension(x));
    if (layout.tiled()) {  // a block that meets several tiles is not worth a walk over them
        const auto meets_several = [&](const Ordering& ordering, Range range, const Axis& axis) {
            const Selector::Found found = scratch.selector().select(ordering, range, axis, Selector::every_part);
            return found.last - found.first > 1;
        };
        if (meets_several(down, block.rows, layout.rows()) || meets_several(along, block.cols, layout.cols()))
            return corner;
    }
    const auto look = [&](Piece piece, const Transfer& transfer) {
        const Selection& rows = transfer.rows;
        const Selection& cols = transfer.cols;
        if (rows.size * cols.size != block.size() || !rows.dense[local_side] || !cols.dense[local_side]) return;
        const Extent offset = layout.offset(piece);
        corner = {offset.rows + scratch.selector().runs(rows)->start[local_side],
                  offset.cols + scratch.selector().runs(cols)->start[local_side]};
    };
    scratch.for_each_fragment(layout, down, along, block, false, rank, look);
    return corner;
}

Vector<int> find_lines_served(const Plan& plan, Matrix x, int rank) {
    const Layout& layout = plan.problem.layouts[x];
    const Domains& domains = plan.domains;
    Vector<int> lines;
    if (!layout.holds_any(rank)) return lines;
    const Dimension down = row_dimension(x);
    const Dimension along = col_dimension(x);
    for (const bool image : {false, true}) {
        if (image && (x != matrix_c || !plan.problem.mirrored)) break;
        const Vector<int> rows = domains_meeting(domains.cuts[down], layout, !image, rank);
        for (const int col : domains_meeting(domains.cuts[along], layout, image, rank)) {
            for (const int row : rows) lines.push_back(row * domains.stride(down) + col * domains.stride(along));
        }
    }
    keep_distinct(lines);
    return lines;
}

}  // namespace cosma
