// The kinds of argument that PBLAS routines have, and its rules for each.
#pragma once

#include "blacs.hpp"
#include "execute/call.hpp"

namespace cosma::scalapack {

// The rows, or the columns, of a submatrix.
struct Span {
    Blocking whole;  // as the descriptor has it
    Index start;     // from 1
    Index size;

    // Is each index at the same place in both? What lies beyond the span has no bearing on that.
    bool lies_like(const Span& other) const {
        return start == other.start && size == other.size && whole.first_block == other.whole.first_block &&
               whole.block == other.whole.block && whole.source == other.whole.source;
    }
};

// One matrix argument, as stored: before its op.
struct Submatrix {
    char name;
    int position;  // of its descriptor among the arguments, from 1. The array and two offsets come just before.
    const void* data;
    Index type;
    Index context;
    Span rows;
    Span cols;
    Index ld;

    bool empty() const { return rows.size == 0 || cols.size == 0; }
    Layout layout(const std::shared_ptr<const Grid>& grid) const;  // once checked
    void reshape(Layout& layout) const;                            // the same, in the place of another on that grid
};

// The arguments of a call, by their position from 1, as PBLAS's error codes number them.
class Arguments {
public:
    Arguments(const cosma_call& call, Integers integers) : call_(call), integers_(integers) {}

    const char* routine() const { return call_.name; }
    cosma_routine kind() const { return call_.routine; }
    Datatype type() const;

    char flag(int position) const { return *static_cast<const char*>(at(position)); }
    Index integer(int position) const { return integers_.read(at(position)); }
    void set_integer(int position, Index value) const {
        integers_.write(const_cast<void*>(at(position)), value);
    }  // NOLINT(*-const-cast)
    Scalar scalar(int position) const { return load_scalar(type(), at(position)); }
    Scalar real_scalar(int position) const;  // of the same precision

    // Reads no further than the context if the descriptor's type is unknown.
    Submatrix submatrix(char name, int position, Extent size) const;

    // For the routines that take every descriptor to have 9 entries, whatever its type says.
    Submatrix short_submatrix(char name, int position, Extent size) const;
    Index context(int position) const { return integers_.read(at(position), 1); }

    // Does that descriptor look like integers of the other size? Such a one is never legal.
    bool has_other_integer_size(int position) const;

    // Comes before any integer is read. Throws if that descriptor shows them to be shorter than the front's.
    void require_readable_integers(int position) const;

private:
    Submatrix read_submatrix(char name, int position, Extent size, Index type) const;
    const void* at(int position) const { return call_.arguments[position - 1]; }

    const cosma_call& call_;
    Integers integers_;
};

// Whatever the locale.
inline char capital(char flag) { return flag >= 'a' && flag <= 'z' ? static_cast<char>(flag - 'a' + 'A') : flag; }

// What a check throws. PBLAS reports the earliest argument at fault, so a routine checks in their order.
struct BadArgument {
    int info;  // PBLAS's code
    Error cause;
};

// These are local. `first` is the call's first matrix, and `place` is this rank's in its grid.
void check_grid(const Submatrix& first, const Place& place);
void check_op(int position, const char* name, char flag);
void check_flag(int position, const char* name, char flag, const char* letters);  // two capitals
void check_size(int position, const char* name, Index size);
void check_matrix(const Submatrix& matrix, const Submatrix& first, const Place& place);

}  // namespace cosma::scalapack
