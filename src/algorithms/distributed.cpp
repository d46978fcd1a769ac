#include "algorithms/distributed.hpp"

#include <cstring>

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

void Distributed::require_blas_can_address(int rank) const {
    layout.for_each_piece(rank, [&](Piece piece) {
        if (fits_blas(std::max({ld, layout.size(piece).rows, layout.size(piece).cols}))) return;
        throw Error(Fault::overflow, "a local size or leading dimension is too large for BLAS's 32-bit integers");
    });
}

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
