#include "solver_arguments.hpp"

namespace cosma::scalapack {
namespace {

// A descriptor's entries, as error codes number them. The entry for columns follows that for rows.
enum Entry { dtype = 1, ctxt = 2, size_entry = 3, block_entry = 5, source_entry = 7, lld = 9 };

// An argument's *code* is 100 times its position, plus its entry if it is a descriptor. The least code is reported.
constexpr int per_position = 100;
constexpr int no_code = per_position * per_position;

int code_of(int position, int entry = 0) { return per_position * position + entry; }
int info_of(int code) { return code % per_position == 0 ? -code / per_position : -code; }

// The earliest fault that this rank sees, and the values that all ranks must have in common.
class Findings {
public:
    bool is_clean() const { return code_ == no_code; }

    // Returns whether the rule holds.
    bool require(bool holds, int code, const char* rule) {
        if (!holds && code < code_) std::tie(code_, rule_) = std::pair(code, rule);
        return holds;
    }

    void expect_same(Index value, int code) {
        codes_.at(count_) = code;
        least_.at(1 + 2 * count_) = value;
        least_.at(2 + 2 * count_++) = ~value;
    }

    std::optional<BadArgument> agree(const Communicator& comm) {
        least_[0] = code_;
        comm.all_reduce(least_.data(), 1 + 2 * count_, MPI_MIN);
        require(false, static_cast<int>(least_[0]), "an argument is illegal on another rank");
        for (int i = 0; i < count_; ++i) {
            require(least_.at(1 + 2 * i) == ~least_.at(2 + 2 * i), codes_.at(i),
                    "an argument differs between the ranks");
        }
        if (is_clean()) return std::nullopt;
        return BadArgument{info_of(code_), {Fault::argument, "%s", rule_}};
    }

private:
    static constexpr int capacity = 24;

    int code_ = no_code;
    const char* rule_ = "";
    int count_ = 0;
    std::array<int, capacity> codes_{};
    std::array<Index, 1 + 2 * capacity> least_{};  // the code, then each value and its complement
};

// The rows or the columns of a matrix argument, with the codes of what describes them.
struct Dimension {
    Span span;
    int coordinate;
    int coordinates;
    int size_code;
    int start_code;
    int first_entry;  // add an Entry

    Index stored() const {
        const auto [size, first_block, block, source] = span.whole;
        return Axis::cyclic(std::clamp<Index>(size, 0, max_elements), block, block, source, coordinates)
            .stored(coordinate);
    }
};

void check_matrix(Findings& findings, const Submatrix& matrix, std::array<int, 2> size_positions, const Place& place) {
    const int descriptor = code_of(matrix.position);
    const Dimension rows{matrix.rows, place.row, place.rows, code_of(size_positions[0]), code_of(matrix.position - 2),
                         descriptor};
    const Dimension cols{matrix.cols,   place.col, place.cols, code_of(size_positions[1]), code_of(matrix.position - 1),
                         descriptor + 1};
    const auto both = [&](const auto& check) { return check(rows) && check(cols); };
    const auto has_size = [&](const Dimension& d) {
        return findings.require(d.span.size >= 0, d.size_code, "a size is below 0");
    };
    const auto has_start = [&](const Dimension& d) {
        return findings.require(d.span.start >= 1, d.start_code, "an offset is below 1");
    };
    const auto has_block = [&](const Dimension& d) {
        return findings.require(d.span.whole.block >= 1, d.first_entry + block_entry, "MB_ and NB_ must be at least 1");
    };
    const auto has_source = [&](const Dimension& d) {
        const int source = d.span.whole.source;
        return findings.require(source >= 0 && source < d.coordinates, d.first_entry + source_entry,
                                "RSRC_ and CSRC_ must be in the grid");
    };
    // Of these, only the first that fails counts.
    if (findings.require(matrix.type == 1, descriptor + dtype, "DTYPE_ must be 1") && both(has_size) &&
        both(has_start) && both(has_block) && both(has_source)) {
        findings.require(matrix.ld >= 1 && (matrix.ld >= rows.stored() || cols.stored() == 0), descriptor + lld,
                         "LLD_ must be at least 1, and at least the number of local rows");
    }

    const auto has_extent = [&](const Dimension& d) {
        return findings.require(d.span.whole.size >= (matrix.empty() ? 0 : 1), d.first_entry + size_entry,
                                "M_ or N_ is too small");
    };
    const auto starts_inside = [&](const Dimension& d) {
        return findings.require(d.span.start <= d.span.whole.size, d.start_code, "an offset lies beyond the matrix");
    };
    const bool has_edges = both(has_extent) && !matrix.empty() && both(starts_inside);
    for (const Dimension& d : {rows, cols}) {
        const auto& [whole, start, size] = d.span;
        if (has_edges)
            findings.require(size <= whole.size - (std::max(start, -max_elements) - 1), d.size_code,
                             "the submatrix runs past the matrix");
        findings.expect_same(size, d.size_code);
        findings.expect_same(start, d.start_code);
        findings.expect_same(whole.size, d.first_entry + size_entry);
        findings.expect_same(whole.block, d.first_entry + block_entry);
        findings.expect_same(whole.source, d.first_entry + source_entry);
    }
}

bool starts_a_block(const Span& span) { return (span.start - 1) % span.whole.block == 0; }

// COSMA needs none of this. But a program that runs with the drop-in should run without it too.
void check_alignment(Findings& findings, const SolverCall& call, const Place& place) {
    constexpr const char* unaligned = "the submatrix must start at the corner of a block";
    const Submatrix& a = call.a;
    const bool blames_column = call.routine == cosma_routine_potri || call.routine == cosma_routine_trtri;
    findings.require(starts_a_block(a.rows), code_of(a.position - (blames_column ? 1 : 2)), unaligned);
    findings.require(starts_a_block(a.cols), code_of(a.position - 1), unaligned);
    findings.require(a.rows.whole.block == a.cols.whole.block, code_of(a.position, block_entry + 1),
                     "the blocks must be square");
    if (!call.b) return;

    const Submatrix& b = *call.b;
    const auto grid_row = [&](const Span& rows) {
        return (rows.whole.source + (rows.start - 1) / rows.whole.block) % place.rows;
    };
    findings.require(starts_a_block(b.rows) && grid_row(b.rows) == grid_row(a.rows), code_of(b.position - 2),
                     "B must start at the top of a block, in the same row of the grid as A");
    findings.require(b.rows.whole.block == a.cols.whole.block, code_of(b.position, block_entry + 1),
                     "B's MB_ must be A's NB_");
    findings.require(b.context == a.context, code_of(b.position, ctxt), "B's CTXT_ must be A's");
}

}  // namespace

SolverCall::SolverCall(const Arguments& arguments) : routine(arguments.kind()), uplo(capital(arguments.flag(1))) {
    if (routine == cosma_routine_trtri) {
        diag = capital(arguments.flag(2));
        n_position = 3;
    }
    const int of_a = routine == cosma_routine_trtri || routine == cosma_routine_potrs ? 7 : 6;
    arguments.require_readable_integers(of_a);
    const auto read = [&](char name, int position, Index cols) {
        Submatrix matrix = arguments.short_submatrix(name, position, {arguments.integer(n_position), cols});
        matrix.type = arguments.integer(position);
        info_position = position + 1;
        return matrix;
    };
    a = read('A', of_a, arguments.integer(n_position));
    if (routine == cosma_routine_potrs) b = read('B', of_a + 4, arguments.integer(n_position + 1));
}

std::optional<BadArgument> SolverCall::check(const Place& place, const Communicator& comm) const {
    Findings findings;
    check_matrix(findings, a, {n_position, n_position}, place);
    if (b) check_matrix(findings, *b, {n_position, n_position + 1}, place);
    if (findings.is_clean()) {
        findings.require(uplo == 'U' || uplo == 'L', code_of(1), "UPLO must be U or L");
        findings.require(diag == 'N' || diag == 'U', code_of(2), "DIAG must be N or U");
        check_alignment(findings, *this, place);
    }
    findings.expect_same(uplo == 'U' ? 1 : 0, code_of(1));
    findings.expect_same(diag == 'N' ? 1 : 0, code_of(2));
    return findings.agree(comm);
}

BadArgument SolverCall::outside_grid() const {
    return {info_of(code_of(a.position, ctxt)),
            {Fault::argument, "DESCA(CTXT_) = %" PRId64 " is not a BLACS grid that this process is in", a.context}};
}

}  // namespace cosma::scalapack
