#include "calls.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <sstream>

#ifdef TEST_ILP64
extern "C" pxgemm_t cosma_psgemm, cosma_pdgemm, cosma_pcgemm, cosma_pzgemm;
#else
#include "cosma_prefixed_pxgemm.h"
#endif

namespace drop_in {
namespace {

enum Operand { a, b, c };

// The global index of each local one, found by dealing the blocks out.
std::vector<int> local_indices(const Dimension& dimension, int coordinate, int coordinates) {
    std::vector<int> indices;
    for (int i = 0; i < dimension.size; ++i) {
        const int block = i < dimension.first_block ? 0 : 1 + (i - dimension.first_block) / dimension.block;
        if (dimension.source < 0 || (dimension.source + block) % coordinates == coordinate) indices.push_back(i);
    }
    return indices;
}

double element(std::uint32_t matrix, std::uint32_t row, std::uint32_t col, std::uint32_t part) {
    std::uint32_t hash = ((matrix * 2 + part) * 7919 + row) * 2654435761U + col;
    hash = (hash ^ (hash >> 15U)) * 2246822519U;
    return static_cast<int>((hash >> 13U) % 7) - 3;
}

Reals scalar(char type, std::complex<double> value) {
    Reals reals(type, 1);
    reals.set(0, value.real());
    if (reals.per_element() == 2) reals.set(1, value.imag());
    return reals;
}

std::array<blacs_int, 11> descriptor_of(const Matrix& matrix, blacs_int context, int ld) {
    const auto [rows, cols] = matrix.dimensions;
    if (!matrix.long_descriptor)
        return {1, context, rows.size, cols.size, rows.block, cols.block, rows.source, cols.source, ld};
    return {2,          context,     rows.size,   cols.size, rows.first_block, cols.first_block, rows.block,
            cols.block, rows.source, cols.source, ld};
}

bool is_inside(const Call& call, int operand, int matrix, int row, int col) {
    const auto& [its_matrix, start] = call.windows[operand];
    const auto [rows, cols] = call.size_of(operand);
    return its_matrix == matrix && row >= start[0] && row < start[0] + rows && col >= start[1] && col < start[1] + cols;
}

// What may not be read, but for the rest of C's matrix: NaN there would hide a stray update.
bool is_poisoned(const Call& call, int matrix, int row, int col) {
    if (is_inside(call, c, matrix, row, col)) return call.beta == 0.0;
    if (is_inside(call, a, matrix, row, col) || is_inside(call, b, matrix, row, col)) return call.alpha == 0.0;
    return matrix != call.windows[c].matrix;
}

Matrix draw_matrix(Random& random, const BlacsGrid& grid, std::array<int, 2> least) {
    Matrix matrix{{}, random.one_in(2), random.one_of({0, 0, 1, 5})};
    for (const int side : {0, 1}) {
        const int block = random.one_of({1, 2, 3, 5, 8, 16, 32, 100});
        matrix.dimensions[side] = {least[side] + random.one_of({0, 0, 1, 9}),
                                   matrix.long_descriptor ? random.between(1, 2 * block) : block, block,
                                   random.one_in(8) ? -1 : random.between(0, grid.size[side] - 1)};
    }
    return matrix;
}

// Adds a matrix that holds the operands one below the other.
void draw_holder(Random& random, const BlacsGrid& grid, Call& call, std::initializer_list<int> operands) {
    std::array<int, 2> end{};
    for (const int operand : operands) {
        const std::array start{end[0] + random.one_of({0, 0, 1, 7, 32}), random.one_of({0, 0, 1, 7, 32})};
        call.windows[operand] = {static_cast<int>(call.matrices.size()), start};
        end = {start[0] + call.size_of(operand)[0], std::max(end[1], start[1] + call.size_of(operand)[1])};
    }
    call.matrices.push_back(draw_matrix(random, grid, end));
}

Matrix square_blocks(int rows, int cols, int block) { return {{{{rows, block, block, 0}, {cols, block, block, 0}}}}; }

template <class T, class Routine>
void call_as(Routine* routine, Arguments& with) {
    const auto array = [&](int operand) { return static_cast<T*>(with.arrays[with.array_of[operand]].data()); };
    const auto& [ia, ja] = with.offsets[a];
    const auto& [ib, jb] = with.offsets[b];
    const auto& [ic, jc] = with.offsets[c];
    const auto& [m, n, k] = with.sizes;
    routine(&with.trans[a], &with.trans[b], &m, &n, &k, static_cast<T*>(with.alpha.data()), array(a), &ia, &ja,
            with.descriptors[a].data(), array(b), &ib, &jb, with.descriptors[b].data(),
            static_cast<T*>(with.beta.data()), array(c), &ic, &jc, with.descriptors[c].data());
}

}  // namespace

int world_rank() {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

int world_size() {
    int size = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    return size;
}

int on_any_rank(int value) {
    PMPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    return value;
}

BlacsGrid::BlacsGrid(int rows, int cols, const char* order, MPI_Comm comm)
    : context(Csys2blacs_handle(comm)), size{rows, cols} {
    const blacs_int system = context;
    Cblacs_gridinit(&context, order, rows, cols);
    Cfree_blacs_system_handle(system);
    find_me();
}

BlacsGrid::BlacsGrid(int rows, int cols, const std::vector<blacs_int>& ranks, MPI_Comm comm)
    : context(Csys2blacs_handle(comm)), size{rows, cols} {
    const blacs_int system = context;
    Cblacs_gridmap(&context, ranks.data(), rows, rows, cols);
    Cfree_blacs_system_handle(system);
    find_me();
}

void BlacsGrid::find_me() {
    std::array<blacs_int, 4> info{};
    Cblacs_gridinfo(context, &info[0], &info[1], &info[2], &info[3]);
    me = {static_cast<int>(info[2]), static_cast<int>(info[3])};
}

BlacsGrid::~BlacsGrid() {
    if (has_me()) Cblacs_gridexit(context);
}

BlacsGrid BlacsGrid::draw(Random& random, MPI_Comm comm) {
    int count = 0;
    MPI_Comm_size(comm, &count);
    const int rows = random.between(1, count);
    const int cols = random.one_in(4) ? random.between(1, count / rows) : count / rows;
    if (random.one_in(2)) return {rows, cols, random.one_of({"Row", "Col"}), comm};
    std::vector<blacs_int> ranks(count);
    std::iota(ranks.begin(), ranks.end(), 0);
    for (int i = 1; i < count; ++i) std::swap(ranks[i], ranks[random.between(0, i)]);
    return {rows, cols, ranks, comm};
}

Call Call::plain(int m, int n, int k, int block) {
    return {'d',
            {'N', 'N'},
            m,
            n,
            k,
            1,
            0,
            {square_blocks(m, k, block), square_blocks(k, n, block), square_blocks(m, n, block)},
            {{{0, {}}, {1, {}}, {2, {}}}}};
}

Call Call::gram(int n, int k, int block) {
    return {'d',
            {'N', 'T'},
            n,
            n,
            k,
            1,
            0,
            {square_blocks(n, k, block), square_blocks(n, n, block)},
            {{{0, {}}, {0, {}}, {1, {}}}}};
}

Call Call::draw(Random& random, const BlacsGrid& grid, int largest) {
    Call call;
    call.type = random.one_of({'s', 'd', 'c', 'z'});
    for (char& flag : call.trans) flag = random.one_of({'N', 'N', 'n', 'T', 't', 'C', 'c'});
    for (int* size : {&call.m, &call.n, &call.k}) {
        *size = random.one_in(25) ? 0 : random.between(1, random.one_of({3, 20, largest, largest}));
    }
    for (std::complex<double>* scalar : {&call.alpha, &call.beta}) {
        const bool has_imaginary_part = (call.type == 'c' || call.type == 'z') && random.one_in(2);
        *scalar = {random.one_of({1.0, 1.0, -1.0, 2.0, 0.5, -3.0, 0.0}), has_imaginary_part ? 2.0 : 0.0};
    }
    if (random.one_in(4)) call.beta = 0;

    if (random.one_in(5)) {
        draw_holder(random, grid, call, {a, b, c});
    } else if (random.one_in(4)) {
        call.n = call.m;
        call.k *= 4;
        call.trans = {'N', random.one_of({'T', 'C'})};
        if (random.one_in(2)) std::swap(call.trans[a], call.trans[b]);
        for (const int operand : {a, c}) draw_holder(random, grid, call, {operand});
        call.windows[b] = call.windows[a];
    } else {
        for (const int operand : {a, b, c}) draw_holder(random, grid, call, {operand});
    }
    return call;
}

std::array<int, 2> Call::size_of(int operand) const {
    if (operand == c) return {m, n};
    const std::array size = operand == a ? std::array{m, k} : std::array{k, n};
    return trans[operand] == 'N' || trans[operand] == 'n' ? size : std::array{size[1], size[0]};
}

std::string Call::text() const {
    std::ostringstream text;
    text << 'p' << type << "gemm " << trans[a] << trans[b] << " m=" << m << " n=" << n << " k=" << k
         << " alpha=" << alpha << " beta=" << beta;
    for (const auto& [matrix, start] : windows) {
        text << "\n  matrix " << matrix << " from " << start[0] << ',' << start[1];
        for (const auto& [size, first_block, block, source] : matrices[matrix].dimensions) {
            text << " {size " << size << ", first " << first_block << ", block " << block << ", source " << source
                 << '}';
        }
    }
    return text.str();
}

Reals::Reals(char type, std::size_t elements) : per_element_(type == 'c' || type == 'z' ? 2 : 1) {
    if (type == 's' || type == 'c') {
        floats_.resize(elements * per_element_, NAN);
    } else {
        doubles_.resize(elements * per_element_, NAN);
    }
}

void Reals::set(std::size_t i, double value) {
    if (floats_.empty()) {
        doubles_[i] = value;
    } else {
        floats_[i] = static_cast<float>(value);
    }
}

Arguments::Arguments(const Call& call, const BlacsGrid& grid, Library library)
    : library(library),
      type(call.type),
      trans(call.trans),
      sizes{call.m, call.n, call.k},
      alpha(scalar(type, call.alpha)),
      beta(scalar(type, call.beta)) {
    for (int index = 0; index < static_cast<int>(call.matrices.size()); ++index) {
        const Matrix& matrix = call.matrices[index];
        const std::vector<int> rows = local_indices(matrix.dimensions[0], grid.me[0], grid.size[0]);
        const std::vector<int> cols = local_indices(matrix.dimensions[1], grid.me[1], grid.size[1]);
        // PBLAS allows a rank without columns an LLD of 1, but ScaLAPACK then passes it on to a BLAS that may not.
        const bool may_be_1 = cols.empty() && library == Library::cosma;
        const std::size_t ld = may_be_1 ? 1 : std::max<std::size_t>(rows.size() + matrix.padding, 1);
        Reals& array = arrays.emplace_back(type, ld * cols.size());
        if (index == call.windows[c].matrix) in_result.resize(ld * cols.size());

        for (std::size_t j = 0; j < cols.size(); ++j) {
            for (std::size_t i = 0; i < rows.size(); ++i) {
                if (is_inside(call, c, index, rows[i], cols[j])) in_result[i + j * ld] = true;
                if (library == Library::cosma && is_poisoned(call, index, rows[i], cols[j])) continue;
                for (int part = 0; part < array.per_element(); ++part) {
                    array.set((i + j * ld) * array.per_element() + part, element(index, rows[i], cols[j], part));
                }
            }
        }
        for (const int operand : {a, b, c}) {
            const Window& window = call.windows[operand];
            if (window.matrix != index) continue;
            array_of[operand] = index;
            offsets[operand] = {window.start[0] + 1, window.start[1] + 1};
            descriptors[operand] = descriptor_of(matrix, grid.context, static_cast<int>(ld));
        }
    }
}

void Arguments::multiply() {
    const bool ours = library == Library::cosma;
    if (type == 's') return ours ? call_as<float>(cosma_psgemm, *this) : call_as<void>(psgemm_, *this);
    if (type == 'd') return ours ? call_as<double>(cosma_pdgemm, *this) : call_as<void>(pdgemm_, *this);
    if (type == 'c') return call_as<void>(ours ? cosma_pcgemm : pcgemm_, *this);
    call_as<void>(ours ? cosma_pzgemm : pzgemm_, *this);
}

void Arguments::copy_input(int operand) {
    arrays.push_back(Reals(arrays[array_of[operand]]));
    array_of[operand] = static_cast<int>(arrays.size()) - 1;
}

int Arguments::count_wrong(const Arguments& before, const Arguments& expected) const {
    int wrong = 0;
    for (int index = 0; index < static_cast<int>(arrays.size()); ++index) {
        const Reals& array = arrays[index];
        for (std::size_t i = 0; i < array.size(); ++i) {
            const double old = before.arrays[index].get(i);
            if (index == array_of[c] && in_result[i / array.per_element()]) {
                wrong += array.get(i) == expected.arrays[index].get(i) ? 0 : 1;
            } else {
                wrong += array.get(i) == old || (std::isnan(array.get(i)) && std::isnan(old)) ? 0 : 1;
            }
        }
    }
    return wrong;
}

int count_wrong(const Call& call, const BlacsGrid& grid, bool copy_b) {
    if (!grid.has_me()) return 0;
    Arguments expected(call, grid, Library::scalapack);
    expected.multiply();
    Arguments before(call, grid, Library::cosma);
    if (copy_b) before.copy_input(b);
    Arguments ours = before;
    ours.multiply();
    return ours.count_wrong(before, expected);
}

}  // namespace drop_in
