#pragma once

#include "execute/blas.hpp"
#include "execute/call.hpp"

namespace cosma {

// Where a local array starts. One in a driver's scratch has no place until the steps run.
class Address {
public:
    explicit Address(std::byte* known) : known_(known) {}
    Address(std::byte* const& scratch, Index offset) : scratch_(&scratch), offset_(offset) {}

    std::byte* get() const { return scratch_ == nullptr || *scratch_ == nullptr ? known_ : *scratch_ + offset_; }

private:
    std::byte* known_ = nullptr;
    std::byte* const* scratch_ = nullptr;
    Index offset_ = 0;
};

// A view of a distributed matrix. Its blocks and its transpose are views too, so that an algorithm is written for one
// side and one op: X A = B is transpose(A) transpose(X) = transpose(B).
struct Distributed {
    Layout layout;
    Address data;
    Index ld = 1;
    bool conjugated = false;  // only of an input of a complex type

    static Distributed of(const Operand& operand) {  // after its op
        return {operand.layout_after_op(), Address(operand.bytes()), operand.ld, operand.op == 'C'};
    }

    Index rows() const { return layout.rows().size(); }
    Index cols() const { return layout.cols().size(); }
    bool empty() const { return rows() == 0 || cols() == 0; }
    bool is_one_piece() const { return layout.rows().parts() == 1 && layout.cols().parts() == 1; }

    Distributed block(Range rows, Range cols) const {
        return {layout.submatrix(rows.begin, cols.begin, rows.size(), cols.size()), data, ld, conjugated};
    }
    Distributed some_rows(Range range) const { return block(range, {0, cols()}); }
    Distributed some_cols(Range range) const { return block({0, rows()}, range); }
    Distributed transposed(bool conjugate = false) const {
        return {layout.transposed(), data, ld, conjugated != conjugate};
    }

    // This rank's memory, from the corner of a piece that it holds.
    View local(Piece piece, Datatype type) const {
        return View::stored(data.get(), ld, layout.row_major()).from(layout.offset(piece), element_of(type).bytes);
    }

    // The same for BLAS. Whether it is conjugated is left to the caller.
    Factor factor(Piece piece, Datatype type) const {
        return {local(piece, type).data, ld, layout.row_major() ? 'T' : 'N'};
    }
};

void require_blas_can_address(const Layout& layout, Index ld, int rank);

// A dimension that is one block.
inline Blocking undivided(Index size, int source = 0) { return {size, size, size, source}; }

// A square matrix of which only one triangle is stored. The other may hold anything.
struct Half {
    Distributed matrix;
    Uplo uplo;

    Index order() const { return matrix.rows(); }
    Half transposed() const { return {matrix.transposed(), cosma::transposed(uplo)}; }

    // Where it is cut in two. The block (`beside`, `alone`) is the stored one, so the rows of `alone` have nothing
    // stored outside their block on the diagonal.
    struct Split {
        Range alone;
        Range beside;
    };
    Split split() const;
    // So many ranges that cover it, in order. If even ones are no wider than `fitting`, nor are these.
    Vector<Range> panels(Index count, Index fitting = 0) const;
    Half on_diagonal(Range range) const { return {matrix.block(range, range), uplo}; }
};

// For a copy of a matrix, with arrays of its own. Unless the matrix is in tiles, every element stays on its ranks.
Layout layout_for_copy(const Layout& model);

// Is it cheaper to take the columns of B to the owners of this square matrix, and to sum there, than to move that?
bool outweighs(const Half& a, const Distributed& b);

// Sets the imaginary parts of this rank's share of the diagonal to 0.
void make_diagonal_real(Datatype type, const Distributed& matrix, int rank);

// Of this rank's share of the diagonal, counting from 1. It is 0 if there is none.
Index find_first_zero_on_diagonal(Datatype type, const Distributed& matrix, int rank);

}  // namespace cosma
