// p?gemr2d(M, N, A, IA, JA, DESCA, B, IB, JB, DESCB, ICTXT), and p?trmr2d, which has UPLO and DIAG before those.
//
// A and B may lie on any two grids within ICTXT. A rank outside one of them knows nothing of that matrix, so the ranks
// first tell each other. These routines are not PBLAS's: they have no error codes, and end the program.
#include <limits>

#include "step_log.hpp"

namespace cosma::scalapack {
namespace {

// In p?gemr2d.
enum Position { at_m = 1, at_n, at_desca = 6, at_descb = 10, at_context };

constexpr Index unknown = std::numeric_limits<Index>::max();

// One of the two matrices, as this rank sees it.
struct End {
    char name;
    Place place;
    Submatrix matrix{};  // if it is in the grid
};

End read_end(const Request& request, char name, int position, Extent size) {
    End end{name, request.blacs.place_in(nearest_int(request.arguments.context(position)))};
    if (!end.place.in_grid()) return end;
    end.matrix = request.arguments.short_submatrix(name, position, size);
    check_matrix(end.matrix, end.matrix, end.place);
    return end;
}

// What the ranks know of one matrix. The least of each entry over all ranks is what they know together.
class Census {
public:
    static Index length(int ranks) { return first_cell + ranks; }

    Census(char name, Index* entries, int ranks) : name_(name), entries_(entries), ranks_(ranks) {}

    void enter(const End& end, int rank) {
        if (!end.place.in_grid()) return;
        enter_axis(0, end.matrix.rows, end.place.rows);
        enter_axis(facts, end.matrix.cols, end.place.cols);
        if (end.place.rank_count() <= ranks_)
            entries_[first_cell + end.place.row + end.place.col * end.place.rows] = rank;
    }

    // Throws on all ranks alike.
    Layout layout() const {
        if (entries_[coordinates] == unknown)
            throw Error(Fault::argument, "no process of ICTXT is in the grid of %c", name_);
        for (int i = 0; i < 2 * facts; ++i) {
            if (entries_[i] == -entries_[negated + i]) continue;
            throw Error(Fault::mismatch, "the processes that hold %c disagree on M, N, I%c, J%c, DESC%c or its grid",
                        name_, name_, name_, name_);
        }
        const auto rows = static_cast<int>(entries_[coordinates]);
        const auto cols = static_cast<int>(entries_[facts + coordinates]);
        const Index* cells = entries_ + first_cell;
        const int count = rows * cols;
        if (count > ranks_ || std::find(cells, cells + count, unknown) != cells + count) {
            throw Error(Fault::argument, "ICTXT lacks a process of the grid of %c", name_);
        }
        Submatrix matrix{};
        matrix.rows = span(entries_);
        matrix.cols = span(entries_ + facts);
        return matrix.layout(share<Grid>(rows, cols, Vector<int>(cells, cells + count), ranks_));
    }

private:
    // For the rows, and for the columns. Then the same negated, whose least shows the greatest. Then each cell's rank.
    enum Fact { coordinates, block, source, start, size, facts };
    static constexpr int negated = 2 * facts;
    static constexpr int first_cell = 2 * negated;

    void enter_axis(int first, const Span& span, int count) {
        const std::array<Index, facts> told{count, count == 1 ? 1 : span.whole.block, span.whole.source, span.start,
                                            span.size};
        for (int i = 0; i < facts; ++i) {
            entries_[first + i] = told[i];
            entries_[negated + first + i] = -told[i];
        }
    }

    static Span span(const Index* told) {
        return {{0, told[block], told[block], static_cast<int>(told[source])}, told[start], told[size]};
    }

    char name_;
    Index* entries_;
    int ranks_;
};

// Collective.
std::array<Layout, 2> find_layouts(const Communicator& comm, const End& a, const End& b) {
    const Index length = Census::length(comm.size());
    Vector<Index> entries(2 * length, unknown);
    Census of_a('A', entries.data(), comm.size());
    Census of_b('B', entries.data() + length, comm.size());
    of_a.enter(a, comm.rank());
    of_b.enter(b, comm.rank());
    comm.all_reduce(entries.data(), static_cast<int>(entries.size()), MPI_MIN);
    return {of_a.layout(), of_b.layout()};
}

Share share_of(const End& end, const Layout& layout, int rank) {
    const Share share{{&layout, end.matrix.data, std::max<Index>(end.matrix.ld, 1), 'N'}, local_block(layout, rank)};
    require_data(share, end.name);
    return share;
}

// Unlike PBLAS's, p?trmr2d's trapezoid is never smaller than a triangle with a rectangle: a tall upper one, or a wide
// lower one, has its diagonal end in the last corner.
void copy_trapezoid(Driver& driver, const Distributed& a, const Distributed& b, Uplo uplo, bool strict) {
    const Extent excess{uplo == Uplo::upper ? std::max<Index>(b.rows() - b.cols(), 0) : 0,
                        uplo == Uplo::lower ? std::max<Index>(b.cols() - b.rows(), 0) : 0};
    if (excess.rows > 0) driver.copy(a.some_rows({0, excess.rows}), b.some_rows({0, excess.rows}));
    if (excess.cols > 0) driver.copy(a.some_cols({0, excess.cols}), b.some_cols({0, excess.cols}));
    const Block rest{{excess.rows, b.rows()}, {excess.cols, b.cols()}};
    driver.copy(a.block(rest.rows, rest.cols), b.block(rest.rows, rest.cols), uplo, strict);
}

cosma_function_t* run(const Request& request) {
    const Arguments& arguments = request.arguments;
    const bool triangular = arguments.kind() == cosma_routine_trmr2d || arguments.kind() == cosma_routine_c_trmr2d;
    const int flags = triangular ? 2 : 0;
    const Extent size{arguments.integer(flags + at_m), arguments.integer(flags + at_n)};
    if (size.rows == 0 || size.cols == 0) return nullptr;
    if (triangular) check_flag(1, "UPLO", arguments.flag(1), "UL");
    if (triangular) check_flag(2, "DIAG", arguments.flag(2), "NU");
    check_size(flags + at_m, "M", size.rows);
    check_size(flags + at_n, "N", size.cols);
    const int context = nearest_int(arguments.integer(flags + at_context));
    const Place place = request.blacs.place_in(context);
    if (!place.in_grid())
        throw Error(Fault::argument, "ICTXT = %d is not a BLACS grid that this process is in", context);

    GridState& state = GridState::of(request.blacs, context, place);
    const StepLog log(request, state, size);
    if (cosma_function_t* theirs = request.handed_over(state.agree_on_settings(), std::min(size.rows, size.cols))) {
        log.handed_over();
        return theirs;
    }
    const End from = read_end(request, 'A', flags + at_desca, size);
    const End to = read_end(request, 'B', flags + at_descb, size);
    const EngineClaim::Lease engine = state.lease();
    engine->require_usable();
    const std::array<Layout, 2> layouts = find_layouts(engine->comm(), from, to);
    const Share a = share_of(from, layouts[0], state.rank());
    const Share b = share_of(to, layouts[1], state.rank());

    const Datatype type = arguments.type();
    const SafeOutput safe(arguments.routine(), type, b, overlap(type, a, b), triangular);
    const Uplo uplo = !triangular ? Uplo::whole : (capital(arguments.flag(1)) == 'U' ? Uplo::upper : Uplo::lower);
    Driver driver(*engine, type, 2 * as_real(size.rows) * as_real(size.cols));
    copy_trapezoid(driver, Distributed::of(a.operand), Distributed::of(safe.operand()), uplo,
                   triangular && capital(arguments.flag(2)) == 'U');
    driver.prepare();
    driver.run(log.outline());
    safe.write_back();
    return nullptr;
}

}  // namespace

cosma_function_t* copy_between_grids(const Request& request) {
    try {
        return run(request);
    } catch (const BadArgument& bad) {
        throw Error(bad.cause);
    }
}

}  // namespace cosma::scalapack
