#include "plan/redistribution.hpp"

#include <utility>

#include "plan/buffers.hpp"

namespace cosma {

Redistribution::Redistribution(Move move, const Constraints& constraints)
    : move_(std::move(move)), rows_(target().rows()), cols_(target().cols()) {
    const int ranks = target().rank_count();
    const Element element = move_.element;
    const Index bytes = rows_.size() * cols_.size() * element.bytes;
    limit_ = constraints.limit_for(2 * static_cast<double>(bytes), ranks);

    buffers_.chunk_bytes = chunk_bytes(limit_);
    if (ranks > 1) {
        const Index staging = std::min(staging_allowance(limit_), round_up(bytes, Buffers::alignment));
        buffers_.inputs = {staging, staging};
    }
    place_send_room(buffers_, constraints, nodes(), limit_);
    if (buffers_.total() > limit_) throw memory_limit_error(limit_, buffers_.total());

    const Extent longest = target().longest_piece();
    const auto fragments_in_window = [&] {
        return count_fragments(source(), rows_, cols_,
                               {std::min(side_.rows, longest.rows), std::min(side_.cols, longest.cols)});
    };
    const Index most = most_fragments(limit_) / 4;  // unlike a multiply, this moves no more in more rounds
    side_.rows = side_.cols = buffers_.chunk_bytes / element.bytes;
    while (source().tiled() && fragments_in_window() > most) side_ = {side_.rows / 2, side_.cols / 2};
    if (source().row_major() != target().row_major()) keep_window_in_cache(longest);
    windows_ = {ceil_div(longest.rows, side_.rows), ceil_div(longest.cols, side_.cols)};

    fragments_ = fragments_in_window();
    batch_size_ = ceil_div(most, fragments_);
    for (int rank = 0; rank < ranks && target().tiled(); ++rank) {
        batches_ = std::max(batches_, ceil_div(target().count_cells(rank), batch_size_));
    }
}

// Each owner's message fills only some of each of the target's lines. In a small window, the next finds them still in
// cache. A square one has long stretches at both ends of a transpose. It still has a whole chunk from each owner.
void Redistribution::keep_window_in_cache(Extent longest) {
    constexpr Index usual_block = 64;
    const Index elements =
        buffers_.chunk_bytes / move_.element.bytes * count_fragments(source(), rows_, cols_, longest);
    const auto square = static_cast<Index>(std::sqrt(as_real(elements)));
    const auto side_beside = [&](Index other) { return round_up(elements / std::min(square, other), usual_block); };
    side_ = {std::min(side_.rows, side_beside(longest.cols)), std::min(side_.cols, side_beside(longest.rows))};
}

// Over so many nodes, a holder's port would take longer than the few hops of a tree.
Broadcast Redistribution::way() const {
    constexpr int many_nodes = 8;
    if (!copies_end_alike() || target().copies() == 1) return {};
    Broadcast way;
    way.tree = source().copies() == 1 && std::min(target().copies(), nodes().count()) >= many_nodes;
    way.crew_size = std::min(target().copies(), nodes().largest());
    return way;
}

int Redistribution::count_ranks_used() const {
    const int ranks = target().rank_count();
    if (source().on_every_rank() || target().on_every_rank()) return ranks;
    int used = 0;
    if (source().tiled() || target().tiled()) {
        for (int rank = 0; rank < ranks; ++rank) used += source().holds_any(rank) || target().holds_any(rank) ? 1 : 0;
        return used;
    }
    const auto holders = [](const Layout& layout) {
        return layout.rows().parts() * layout.cols().parts() * layout.copies();
    };
    const Layout& few = holders(source()) < holders(target()) ? source() : target();
    const Layout& many = &few == &source() ? target() : source();
    for (int i = 0; i < holders(few); ++i) {
        const int piece = i / few.copies();
        const int rank = few.holder_of_copy({piece % few.rows().parts(), piece / few.rows().parts()}, i % few.copies());
        used += many.holds_any(rank) ? 0 : 1;
    }
    return used + holders(many);
}

// Each strip costs every owner two more messages, which must be long enough to be worth their handshakes.
int Redistribution::count_strips(const Block& window) const {
    constexpr Index least_bytes = 64 << 10;
    const Index affordable = window.size() * move_.element.bytes / fragments_ / least_bytes;
    return static_cast<int>(std::clamp<Index>(affordable, 1, std::min<Index>(most_blocks / 2, window.cols.size())));
}

Range Redistribution::batch(Index round) const {
    const Index first = modulo(round, batches_) * batch_size_;
    return {first, first + batch_size_};
}

Extent Redistribution::window_offset(Index round) const {
    const Index window = quotient(round, batches_);
    return {modulo(window, windows_.rows) * side_.rows, quotient(window, windows_.rows) * side_.cols};
}

Block Redistribution::window(Piece piece, Index round) const {
    const auto within = [&](Range part, Index offset, Index side) {
        return intersect(part, {part.begin + offset, part.begin + offset + side});
    };
    const Extent offset = window_offset(round);
    return {within(rows_.positions(piece.row_part), offset.rows, side_.rows),
            within(cols_.positions(piece.col_part), offset.cols, side_.cols)};
}

}  // namespace cosma
