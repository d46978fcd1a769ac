#include "cli/freivalds.hpp"

#include <cmath>
#include <limits>

#include "cli/world.hpp"

namespace cosma::cli {
namespace {

// Fills the part of the result that must stay as it is. A NaN would hide an addition to it.
constexpr double untouched = 99;

uint64_t row_weight(int64_t row) { return scrambled(3, row, 0) | 1; }
uint64_t col_weight(int64_t col) { return scrambled(4, col, 0) | 1; }

bool is_whole(double value) {
    return std::abs(value) < 0x1p53 && static_cast<double>(static_cast<int64_t>(value)) == value;
}

Residue residue_of(std::complex<double> whole) {
    return {static_cast<uint64_t>(static_cast<int64_t>(whole.real())),
            static_cast<uint64_t>(static_cast<int64_t>(whole.imag()))};
}

Residue sum_over_ranks(Residue part) {
    std::array<uint64_t, 2> sum = {part.real, part.imag};
    // Summed here, because vectorised MPI reductions may saturate where they should wrap around.
    std::vector<uint64_t> parts(2 * static_cast<size_t>(world_size()));
    MPI_Allgather(sum.data(), 2, MPI_UINT64_T, parts.data(), 2, MPI_UINT64_T, MPI_COMM_WORLD);
    Residue total;
    for (size_t i = 0; i < parts.size(); i += 2) total += {parts[i], parts[i + 1]};
    return total;
}

// A matrix is a function of row and column.
template <class Matrix>
auto op(char trans, Matrix matrix) {
    return [trans, matrix](int64_t row, int64_t col) {
        const std::complex<double> value = trans == 'N' ? matrix(row, col) : matrix(col, row);
        return trans == 'C' ? std::conj(value) : value;
    };
}

}  // namespace

Freivalds::Freivalds(const Workload& workload)
    : workload_(workload),
      entries_(workload),
      denominator_(workload.routine->form == Form::solve || workload.routine->form == Form::invert ? 4 : 1) {
    expected_ = sum_over_ranks(workload.m > 0 && workload.n > 0 ? expected_part() : Residue());
}

// This rank's part of the fingerprint of what the result stores of left times right.
template <class Left, class Right>
Residue Freivalds::part_of_product(Left left, Right right) const {
    const int ranks = world_size();
    Residue part;
    for (int64_t l = world_rank(); l < workload_.k; l += ranks) {
        const auto y_left = [&](int64_t i) { return residue_of(left(i, l)) * row_weight(i); };
        const auto right_x = [&](int64_t j) { return residue_of(right(l, j)) * col_weight(j); };
        Residue ya, bx;
        if (workload_.routine->c == Structure::general) {
            for (int64_t i = 0; i < workload_.m; ++i) ya += y_left(i);
            for (int64_t j = 0; j < workload_.n; ++j) bx += right_x(j);
            part += ya * bx;
            continue;
        }
        // Row i of a lower triangle meets the columns up to i, and column i of an upper one the rows up to i.
        for (int64_t i = 0; i < workload_.n; ++i) {
            const Residue row = y_left(i), col = right_x(i);
            part += workload_.uplo == 'L' ? row * (bx += col) : (ya += row) * col;
        }
    }
    return part;
}

// Likewise of one matrix.
template <class Matrix>
Residue Freivalds::part_of(Matrix matrix) const {
    const int ranks = world_size();
    Residue part;
    for (int64_t j = world_rank(); j < workload_.n; j += ranks) {
        Residue yc;
        for (int64_t i = 0; i < workload_.m; ++i) {
            if (workload_.stores(Role::c, i, j)) yc += residue_of(matrix(i, j)) * row_weight(i);
        }
        part += yc * col_weight(j);
    }
    return part;
}

Residue Freivalds::expected_part() const {
    const Routine& routine = *workload_.routine;
    const auto given = [this](Role role) {
        return [this, role](int64_t row, int64_t col) { return entries_.given(role, row, col); };
    };
    const auto inverse = [this](int64_t row, int64_t col) { return denominator_ * entries_.inverse(row, col); };
    const auto from_its_side = [&](const auto& square) {
        const auto other = given(routine.is_in_place() ? Role::c : Role::b);
        return workload_.side == 'L' ? part_of_product(square, other) : part_of_product(other, square);
    };
    const auto a = op(workload_.transa, given(Role::a));
    const char mirror = routine.c == Structure::hermitian ? 'C' : 'T';

    Residue part;
    switch (routine.form) {
        case Form::product:
            part = part_of_product(a, op(workload_.transb, given(Role::b)));
            break;
        case Form::rank_k:
            part = part_of_product(a, op(mirror, a));
            break;
        case Form::rank_2k: {
            const auto b = op(workload_.transa, given(Role::b));
            part = part_of_product(a, op(mirror, b));
            part += part_of_product(b, op(mirror, a));
            break;
        }
        case Form::apply:
            part = from_its_side(a);
            break;
        case Form::solve:
            part = from_its_side(op(workload_.transa, inverse));
            break;
        case Form::sum:
            part = part_of(a);
            break;
        case Form::factor:
            part = part_of([this](int64_t row, int64_t col) { return entries_.triangle(row, col); });
            break;
        case Form::invert:
            part = part_of(inverse);
            break;
    }
    part = part * static_cast<uint64_t>(workload_.alpha);
    if (workload_.beta != 0) part += part_of(given(Role::c)) * static_cast<uint64_t>(workload_.beta);
    return part;
}

// What must not be read is NaN. With beta = 0 that includes C, all of which must then be written.
std::complex<double> Freivalds::entry(Role role, int64_t row, int64_t col) const {
    constexpr double unread = std::numeric_limits<double>::quiet_NaN();
    if (!workload_.stores(role, row, col)) return role == Role::c ? untouched : unread;
    if (role == Role::c && workload_.beta == 0 && !workload_.routine->is_in_place()) return unread;
    return entries_.given(role, row, col);
}

void Freivalds::add(int64_t row, int64_t col, std::complex<double> value) {
    const std::complex<double> scaled = denominator_ * value;
    if (!workload_.stores(Role::c, row, col)) {
        all_plausible_ &= value == untouched;
    } else if (is_whole(scaled.real()) && is_whole(scaled.imag())) {
        found_ += residue_of(scaled) * (row_weight(row) * col_weight(col));
    } else {
        all_plausible_ = false;
    }
}

bool Freivalds::verdict() {
    const bool matches = sum_over_ranks(found_) == expected_;
    const bool right = on_all_ranks(all_plausible_) && matches;
    found_ = {};
    all_plausible_ = true;
    return right;
}

}  // namespace cosma::cli
