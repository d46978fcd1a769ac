#include "algorithms/distributed.hpp"

#include <cstring>

namespace cosma {

// Between two blocks of the layout, if that leaves the halves about even.
Half::Split Half::split() const {
    Index middle = order() / 2;
    const Index rest_of_block = matrix.layout.rows().stretch_at(middle - 1).length - 1;
    if (rest_of_block <= order() / 8) middle += rest_of_block;
    const Range top{0, middle};
    const Range bottom{middle, order()};
    return uplo == Uplo::lower ? Split{top, bottom} : Split{bottom, top};
}

void make_diagonal_real(Datatype type, const Distributed& matrix, int rank) {
    const Element element = element_of(type);
    if (!element.complex) return;
    const Layout& layout = matrix.layout;
    layout.for_each_piece(rank, [&](Piece piece) {
        const View local = matrix.local(piece, type);
        const Index width = layout.size(piece).cols;
        for (Index col = 0; col < width; ++col) {
            const Axis::Stretch row = layout.rows().stretch_at(layout.cols().index_of(piece.col_part, col));
            if (row.part != piece.row_part) continue;
            std::memset(local.from({row.local, col}, element.bytes).data + element.bytes / 2, 0, element.bytes / 2);
        }
    });
}

}  // namespace cosma
