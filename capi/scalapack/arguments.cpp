#include "arguments.hpp"

#include <cctype>

namespace cosma::scalapack {
namespace {

constexpr int short_type = 1;  // 9 entries
constexpr int long_type = 2;   // 11 entries: the first block has a size of its own

// Error codes number a descriptor's entries as the long type does. The entry for columns follows that for rows.
enum Entry { dtype = 1, ctxt = 2, size_entry = 3, first_block_entry = 5, block_entry = 7, source_entry = 9, lld = 11 };

class MatrixCheck {
public:
    explicit MatrixCheck(const Submatrix& matrix) : matrix_(matrix), name_(matrix.name), position_(matrix.position) {}

    // In the order of the arguments and entries, since the earliest fault is the one reported.
    void run(Index context, const Place& place) const {
        const bool readable = matrix_.type == short_type || matrix_.type == long_type;
        const bool has_edges = readable && matrix_.context == context && !matrix_.empty() &&
                               matrix_.rows.whole.size > 0 && matrix_.cols.whole.size > 0;
        for (const int side : {0, 1}) check_offset(side, has_edges);
        if (!readable) refuse_entry(dtype, "DTYPE", matrix_.type, "must be 1 or", long_type);
        if (matrix_.context != context) refuse_entry(ctxt, "CTXT", matrix_.context, "must be A's,", context);
        const Index least_size = matrix_.empty() ? 0 : 1;
        const bool is_long = matrix_.type == long_type;
        require_at_least(size_entry, "M", whole(0).size, least_size);
        require_at_least(size_entry + 1, "N", whole(1).size, least_size);
        require_at_least(first_block_entry, is_long ? "IMB" : "MB", whole(0).first_block, 1);
        require_at_least(first_block_entry + 1, is_long ? "INB" : "NB", whole(1).first_block, 1);
        require_at_least(block_entry, "MB", whole(0).block, 1);
        require_at_least(block_entry + 1, "NB", whole(1).block, 1);
        check_source(0, "RSRC", place.rows);
        check_source(1, "CSRC", place.cols);
        check_ld(place);
    }

private:
    const Span& span(int side) const { return side == 0 ? matrix_.rows : matrix_.cols; }
    const Blocking& whole(int side) const { return span(side).whole; }

    void check_offset(int side, bool has_edges) const {
        const auto [blocking, start, size] = span(side);
        const int info = -(position_ - 2 + side);
        if (start < 1) {
            throw BadArgument{info,
                              {Fault::argument, "%c%c = %" PRId64 " must be at least 1", "IJ"[side], name_, start}};
        }
        if (!has_edges || size <= blocking.size - (start - 1)) return;
        throw BadArgument{
            info,
            {Fault::argument, "%" PRId64 " %s from %c%c = %" PRId64 " run past DESC%c(%c_) = %" PRId64, size,
             side == 0 ? "rows" : "columns", "IJ"[side], name_, start, name_, "MN"[side], blocking.size}};
    }

    void check_source(int side, const char* name, int coordinates) const {
        const int source = whole(side).source;
        if (source >= Axis::replicated_source && source < coordinates) return;
        refuse_entry(source_entry + side, name, source, "must be -1, to replicate, or 0 to", coordinates - 1);
    }

    Index stored(int side, int coordinate, int coordinates) const {
        const auto [size, first_block, block, source] = whole(side);
        return Axis::cyclic(std::min(size, max_elements), first_block, block, source, coordinates).stored(coordinate);
    }

    void check_ld(const Place& place) const {
        require_at_least(lld, "LLD", matrix_.ld, 1);
        if (matrix_.empty() || matrix_.ld >= whole(0).size) return;
        const Index rows = stored(0, place.row, place.rows);
        if (matrix_.ld < rows && stored(1, place.col, place.cols) > 0) {
            refuse_entry(lld, "LLD", matrix_.ld, "must be at least the number of local rows,", rows);
        }
    }

    void require_at_least(int entry, const char* name, Index value, Index least) const {
        if (value < least) refuse_entry(entry, name, value, "must be at least", least);
    }

    [[noreturn]] void refuse_entry(int entry, const char* name, Index value, const char* rule, Index bound) const {
        throw BadArgument{-(100 * position_ + entry),
                          {Fault::argument, "DESC%c(%s_) = %" PRId64 " %s %" PRId64, name_, name, value, rule, bound}};
    }

    const Submatrix& matrix_;
    char name_;
    int position_;
};

// The matrix up to the end of the span, so that submatrices that lie alike have one fingerprint.
Blocking cut_after(const Span& span) {
    Blocking blocking = span.whole;
    blocking.size = span.size == 0 ? 0 : span.start - 1 + span.size;
    return blocking;
}

[[noreturn]] void refuse_flag(int position, const char* name, char flag, const char* choices) {
    const auto code = static_cast<unsigned char>(flag);
    if (std::isprint(code) != 0) {
        throw BadArgument{-position, {Fault::argument, "%s = '%c' must be %s", name, flag, choices}};
    }
    throw BadArgument{-position, {Fault::argument, "%s = character %d must be %s", name, code, choices}};
}

}  // namespace

Datatype Arguments::type() const {
    const char letter = call_.name[1];
    if (letter == 's') return Datatype::float32;
    if (letter == 'd') return Datatype::float64;
    return letter == 'c' ? Datatype::complex64 : Datatype::complex128;
}

Scalar Arguments::real_scalar(int position) const {
    const bool single = type() == Datatype::float32 || type() == Datatype::complex64;
    return load_scalar(single ? Datatype::float32 : Datatype::float64, at(position));
}

Submatrix Arguments::submatrix(char name, int position, Extent size) const {
    return read_submatrix(name, position, size, integer(position));
}

Submatrix Arguments::short_submatrix(char name, int position, Extent size) const {
    return read_submatrix(name, position, size, short_type);
}

Submatrix Arguments::read_submatrix(char name, int position, Extent size, Index type) const {
    const auto entry = [&](int index) { return integers_.read(at(position), index); };
    Submatrix matrix{name,
                     position,
                     at(position - 3),
                     type,
                     entry(1),
                     {{}, integer(position - 2), size.rows},
                     {{}, integer(position - 1), size.cols},
                     0};
    if (matrix.type != short_type && matrix.type != long_type) return matrix;
    const int blocks = matrix.type == short_type ? 4 : 6;
    matrix.rows.whole = {entry(2), entry(4), entry(blocks), nearest_int(entry(blocks + 2))};
    matrix.cols.whole = {entry(3), entry(5), entry(blocks + 1), nearest_int(entry(blocks + 3))};
    matrix.ld = entry(blocks + 4);
    return matrix;
}

// In pieces of 4 bytes, with the low bytes first, a descriptor starts
//
//     32 bits:   type  context  M        N  MB  NB
//     64 bits:   type  0        context  0  M   0   N  0
//
// so the upper halves of M and N fall where 32-bit entries have a block size and a source.
bool Arguments::has_other_integer_size(int position) const {
    const auto half = [&](int index) { return Integers{4}.read(at(position), index); };
    const auto is_type = [](Index value) { return value == short_type || value == long_type; };
    if (integers_.wide()) return is_type(half(0)) && (half(1) != 0 || half(3) > 0);
    constexpr int low = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 0 : 1;
    constexpr int high = 1 - low;
    return is_type(half(low)) && half(high) == 0 && half(4 + high) == 0 && half(6 + high) == 0;
}

void Arguments::require_readable_integers(int position) const {
    if (!integers_.wide() || !has_other_integer_size(position)) return;
    throw Error(
        Fault::argument,
        "the program seems to be built with 32-bit integers: use libcosma_pxgemm, or libcosma_pblas, without _ilp64");
}

Layout Submatrix::layout(const std::shared_ptr<const Grid>& grid) const {
    Layout layout = Layout::block_cyclic(grid, cut_after(rows), cut_after(cols));
    reshape(layout);
    return layout;
}

void Submatrix::reshape(Layout& layout) const {
    const Blocking down = cut_after(rows);
    const Blocking along = cut_after(cols);
    layout.reshape(down, along, {{down.size - rows.size, down.size}, {along.size - cols.size, along.size}});
}

void check_grid(const Submatrix& first, const Place& place) {
    if (place.in_grid()) return;
    throw BadArgument{-(100 * first.position + ctxt),
                      {Fault::argument, "DESC%c(CTXT_) = %" PRId64 " is not a BLACS grid that this process is in",
                       first.name, first.context}};
}

void check_op(int position, const char* name, char flag) {
    if (normalized_op(flag, Datatype::float64) != 0) return;
    refuse_flag(position, name, flag, "N, T or C");
}

void check_flag(int position, const char* name, char flag, const char* letters) {
    if (capital(flag) == letters[0] || capital(flag) == letters[1]) return;
    refuse_flag(position, name, flag, Label("%c or %c", letters[0], letters[1]).text());
}

void check_size(int position, const char* name, Index size) {
    if (size < 0) throw BadArgument{-position, {Fault::argument, "%s = %" PRId64 " must be at least 0", name, size}};
}

void check_matrix(const Submatrix& matrix, const Submatrix& first, const Place& place) {
    MatrixCheck(matrix).run(first.context, place);
}

}  // namespace cosma::scalapack
