#include "transport/redistribution_router.hpp"

#include "transport/copy.hpp"
#include "transport/relay.hpp"

namespace cosma {
namespace {

Vector<int> parts_met(const Axis& from, int part, const Axis& to) {
    const Ordering ordering(from);
    Selector selector;
    const Selector::Found found = selector.select(ordering, ordering.positions(part), to, Selector::every_part);
    Vector<int> parts;
    parts.reserve(found.last - found.first);
    for (int i = found.first; i < found.last; ++i) parts.push_back(selector[i].part);
    return parts;
}

Range span_in_block(const Selection& selection, const Selector& selector) {
    const Indices indices{selector.runs(selection), selection};
    return {indices.at(0, panel_side), indices.at(selection.size - 1, panel_side) + 1};
}

// Is none of the fragment wanted? On a large grid, a fragment is a single block, and nearly half of them are not.
bool lies_beyond(const Stairs& stairs, const Transfer& transfer, const Selector& selector) {
    if (transfer.bundle >= 0) return false;
    return stairs.split(span_in_block(transfer.rows, selector), span_in_block(transfer.cols, selector)).both().empty();
}

bool comes_before(Piece x, Piece y) { return std::tie(x.col_part, x.row_part) < std::tie(y.col_part, y.row_part); }

}  // namespace

RedistributionRouter::RedistributionRouter(const Redistribution& plan, int rank) : plan_(plan), rank_(rank) {
    const Layout& source = plan.source();
    const Layout& target = plan.target();
    if (!source.tiled() && !target.tiled()) {
        source.for_each_piece(rank, [&](Piece piece) {
            rows_met_ = parts_met(source.rows(), piece.row_part, target.rows());
            cols_met_ = parts_met(source.cols(), piece.col_part, target.cols());
        });
    }
    if (target.copies() == 1) return;

    Vector<Piece> pieces;
    const auto add = [&](Piece piece) { pieces.push_back(piece); };
    target.for_each_piece(rank, add);
    for_each_served(0, add);
    std::sort(pieces.begin(), pieces.end(), comes_before);
    for (const Piece piece : pieces) {
        if (!copies_.empty() && !comes_before(copies_.back().first, piece)) continue;
        Vector<int> holders(target.copies());
        for (int copy = 0; copy < target.copies(); ++copy) holders[copy] = target.holder_of_copy(piece, copy);
        copies_.emplace_back(piece, CrewTable(std::move(holders), plan.copies_end_alike() ? &plan.nodes() : nullptr));
    }
}

std::size_t RedistributionRouter::bytes() const {
    std::size_t sum = capacity_bytes(rows_met_, cols_met_, copies_);
    for (const auto& [piece, table] : copies_) sum += table.bytes();
    return sum;
}

// The pieces of the target that may want some of what this rank holds.
template <class Visit>
void RedistributionRouter::for_each_served(Index round, const Visit& visit) const {
    const Layout& target = plan_.target();
    if (!plan_.source().tiled() && !target.tiled()) {
        for (const int col : cols_met_) {
            for (const int row : rows_met_) visit(Piece{row, col});
        }
        return;
    }
    for (int reader = 0; reader < target.rank_count() && plan_.source().count_cells(rank_) > 0; ++reader) {
        target.for_each_piece(reader, plan_.batch(round), [&](Piece piece) {
            if (target.holder_of_copy(piece, 0) == reader) visit(piece);
        });
    }
}

// Calls visit(the holders of the piece, transfer) for each fragment of its window. Returns whether there was any.
template <class Visit>
bool RedistributionRouter::for_each_transfer(Piece wanted, Index round, int holder, Route& route, const Visit& visit) {
    ++visits_;
    const Layout& source = plan_.source();
    const Layout& target = plan_.target();
    const int only_holder = target.holder_of_copy(wanted, 0);
    constexpr std::array starts{0, 1};
    const auto is_earlier = [&](const auto& entry) { return comes_before(entry.first, wanted); };
    const Crews crews = copies_.empty()
                            ? Crews(&only_holder, starts.data(), 1, nullptr)
                            : std::partition_point(copies_.begin(), copies_.end(), is_earlier)->second.crews();

    const Extent corner = target.offset(wanted);
    bool any = false;
    plan_.for_each_block(wanted, round, [&](const Block& block, Extent within, bool crossed, int number) {
        const bool masks = crossed && holder == Route::any_holder;
        const Stairs stairs = plan_.stairs(wanted).from(within);
        const int mask = masks ? route.add_mask(stairs) : -1;
        const auto describe = [&](Piece piece, Transfer& transfer) {
            if (crossed && lies_beyond(stairs, transfer, route.selector())) return;
            any = true;
            transfer.from = {caller_a, local_side, source.offset(piece)};
            transfer.to = {caller_c, panel_side, {corner.rows + within.rows, corner.cols + within.cols}};
            transfer.merge = Merge::first_delivery;
            transfer.conjugate = plan_.conjugates();
            transfer.mask = mask;
            transfer.turn = {0, 0, wanted.col_part, wanted.row_part + Index{number} * target.rows().parts(), piece};
            visit(crews, transfer);
        };
        route.for_each_fragment(source, plan_.rows(), plan_.cols(), block, source.row_major(), holder, describe);
    });
    return any;
}

void RedistributionRouter::derive(Index round, Route& route) {
    route.clear();
    const Layout& source = plan_.source();
    const Broadcast way = plan_.way();
    const Relay relay{source, plan_.nodes(), way, false, plan_.element().bytes, rank_, route};

    plan_.target().for_each_piece(rank_, plan_.batch(round), [&](Piece wanted) {
        for_each_transfer(wanted, round, Route::any_holder, route, [&](const Crews& crews, const Transfer& transfer) {
            source.holds(rank_, transfer.turn.piece) ? route.deliver_here(transfer) : relay.fetch(crews, transfer);
        });
    });
    for_each_served(round, [&](Piece wanted) {
        const int selections = route.selector().count();
        const auto serve = [&](const Crews& crews, const Transfer& transfer) { relay.serve(crews, transfer); };
        // Or every rank would keep an entry for every tile of the target.
        if (!for_each_transfer(wanted, round, rank_, route, serve)) route.selector().forget_from(selections);
    });
    route.finish();
}

}  // namespace cosma
