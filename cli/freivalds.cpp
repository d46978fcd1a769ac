#include "cli/freivalds.hpp"

#include <algorithm>
#include <cmath>

#include "cli/world.hpp"

namespace cosma::cli {
namespace {

// The finaliser of SplitMix64, over a stream and a position.
uint64_t scrambled(uint64_t stream, int64_t row, int64_t col) {
    uint64_t bits = (static_cast<uint64_t>(row) * 8 + stream + 1) * 0x9e3779b97f4a7c15 +
                    static_cast<uint64_t>(col) * 0xd1342543de82ef95;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
}

uint64_t row_weight(int64_t row) { return scrambled(3, row, 0) | 1; }
uint64_t col_weight(int64_t col) { return scrambled(4, col, 0) | 1; }

// -2, -1, 1 or 2: with no zeros, no missing term goes unseen.
double small_number(uint64_t bits) {
    static constexpr std::array<double, 4> numbers = {-2, -1, 1, 2};
    return numbers[bits % 4];
}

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

// A long sum would outgrow the significand, so A then has zeros between its entries.
int64_t spacing_for_exact_sums(const Workload& workload) {
    const int64_t largest_term = 8 * std::max<int64_t>(1, std::abs(workload.alpha));
    const int64_t largest_sum = int64_t{1} << (workload.is_single() ? 23 : 52);
    return 1 + workload.k * largest_term / largest_sum;
}

}  // namespace

Freivalds::Freivalds(const Workload& workload) : workload_(workload), spacing_(spacing_for_exact_sums(workload)) {
    const int rank = world_rank();
    const int ranks = world_size();
    Residue part;
    for (int64_t l = rank; l < workload.k && workload.m > 0 && workload.n > 0; l += ranks) {
        Residue ya, bx;
        for (int64_t i = 0; i < workload.m; ++i) ya += op_entry(Role::a, workload.transa, i, l) * row_weight(i);
        for (int64_t j = 0; j < workload.n; ++j) bx += op_entry(Role::b, workload.transb, l, j) * col_weight(j);
        part += ya * bx * static_cast<uint64_t>(workload.alpha);
    }
    for (int64_t j = rank; j < workload.n && workload.m > 0 && workload.beta != 0; j += ranks) {
        Residue yc;
        for (int64_t i = 0; i < workload.m; ++i) yc += op_entry(Role::c, 'N', i, j) * row_weight(i);
        part += yc * col_weight(j) * static_cast<uint64_t>(workload.beta);
    }
    expected_ = sum_over_ranks(part);
}

std::complex<double> Freivalds::entry(Role role, int64_t row, int64_t col) const {
    if (workload_.a_is_b && role == Role::b) role = Role::a;
    if (role == Role::a && spacing_ > 1 && (row + col) % spacing_ != 0) return 0;
    const uint64_t bits = scrambled(static_cast<uint64_t>(role), row, col);
    return {small_number(bits), workload_.is_complex() ? small_number(bits >> 32) : 0};
}

Residue Freivalds::op_entry(Role role, char trans, int64_t row, int64_t col) const {
    const std::complex<double> value = trans == 'N' ? entry(role, row, col) : entry(role, col, row);
    return residue_of(trans == 'C' ? std::conj(value) : value);
}

void Freivalds::add(int64_t row, int64_t col, std::complex<double> value) {
    if (is_whole(value.real()) && is_whole(value.imag())) {
        found_ += residue_of(value) * (row_weight(row) * col_weight(col));
    } else {
        all_whole_ = false;
    }
}

bool Freivalds::verdict() {
    const bool matches = sum_over_ranks(found_) == expected_;
    const bool right = on_all_ranks(all_whole_) && matches;
    found_ = {};
    all_whole_ = true;
    return right;
}

}  // namespace cosma::cli
