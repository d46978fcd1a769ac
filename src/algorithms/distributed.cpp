#include "algorithms/distributed.hpp"

#include <cstring>
#include <numeric>

namespace cosma {
namespace {

// Calls visit(index, address) for this rank's share of the diagonal.
template <class Visit>
void for_each_on_diagonal(Datatype type, const Distributed& matrix, int rank, const Visit& visit) {
    const Layout& layout = matrix.layout;
    layout.for_each_piece(rank, [&](Piece piece) {
        const View local = matrix.local(piece, type);
        const Index width = layout.size(piece).cols;
        for (Index col = 0; col < width; ++col) {
            const Index index = layout.cols().index_of(piece.col_part, col);
            const Axis::Stretch row = layout.rows().stretch_at(index);
            if (row.part == piece.row_part) visit(index, local.from({row.local, col}, element_of(type).bytes).data);
        }
    });
}

}  // namespace

void require_blas_can_address(const Layout& layout, Index ld, int rank) {
    layout.for_each_piece(rank, [&](Piece piece) {
        if (fits_blas(std::max({ld, layout.size(piece).rows, layout.size(piece).cols}))) return;
        throw Error(Fault::overflow, "a local size or leading dimension is too large for BLAS's 32-bit integers");
    });
}

// Between two blocks of the layout, if that leaves them about even.
Vector<Range> Half::panels(Index count, Index fitting) const {
    Vector<Range> panels;
    for (Index which = 0, first = 0; which < count; ++which) {
        const Range even = Range{0, order()}.piece(which, count);
        const Index rest_of_block = matrix.layout.rows().stretch_at(even.end - 1).length - 1;
        const bool would_not_fit = even.size() <= fitting && even.end + rest_of_block - first > fitting;
        const bool snaps = rest_of_block <= even.size() / 4 && !would_not_fit;
        panels.push_back({first, even.end + (snaps ? rest_of_block : 0)});
        first = panels.back().end;
    }
    return panels;
}

Half::Split Half::split() const {
    const Vector<Range> halves = panels(2);
    return uplo == Uplo::lower ? Split{halves[0], halves[1]} : Split{halves[1], halves[0]};
}

Layout layout_for_copy(const Layout& model) {
    if (!model.tiled()) return model.compacted();
    const int ranks = model.rank_count();
    Vector<int> holders(ranks);
    std::iota(holders.begin(), holders.end(), 0);
    const Index width = ceil_div(model.cols().size(), ranks);
    return Layout::block_cyclic(share<Grid>(1, ranks, std::move(holders), ranks), undivided(model.rows().size()),
                                {model.cols().size(), width, width, 0})
        .with_order(model.row_major());
}

// Each word of B goes to a column of A's grid, and each of the result is summed along a row of it.
bool outweighs(const Half& a, const Distributed& b) {
    const Layout& layout = a.matrix.layout;
    return layout.has_a_piece_a_rank() && b.cols() * (layout.rows().parts() + layout.cols().parts()) <= a.order();
}

void make_diagonal_real(Datatype type, const Distributed& matrix, int rank) {
    const Element element = element_of(type);
    if (!element.complex) return;
    for_each_on_diagonal(type, matrix, rank, [&](Index /*index*/, std::byte* value) {
        std::memset(value + element.bytes / 2, 0, element.bytes / 2);
    });
}

Index find_first_zero_on_diagonal(Datatype type, const Distributed& matrix, int rank) {
    Index first = 0;
    for_each_on_diagonal(type, matrix, rank, [&](Index index, const std::byte* value) {
        if (load_scalar(type, value) == 0.0 && (first == 0 || index < first)) first = index + 1;
    });
    return first;
}

}  // namespace cosma
