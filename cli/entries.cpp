#include "cli/entries.hpp"

#include <algorithm>
#include <cmath>

namespace cosma::cli {
namespace {

// -2, -1, 1 or 2: with no zeros, no missing term goes unseen.
double small_number(uint64_t bits) {
    static constexpr std::array<double, 4> numbers = {-2, -1, 1, 2};
    return numbers[bits % 4];
}

// A long sum would outgrow the significand, so A then has zeros between its entries.
int64_t spacing_for_exact_sums(const Workload& workload) {
    const int64_t products = workload.routine->form == Form::rank_2k ? 2 : 1;
    const int64_t largest_term = 8 * products * std::max<int64_t>(1, std::abs(workload.alpha));
    const int64_t largest_sum = int64_t{1} << (workload.is_single() ? 23 : 52);
    return 1 + workload.k * largest_term / largest_sum;
}

}  // namespace

// The finaliser of SplitMix64.
uint64_t scrambled(uint64_t stream, int64_t row, int64_t col) {
    uint64_t bits = (static_cast<uint64_t>(row) * 8 + stream + 1) * 0x9e3779b97f4a7c15 +
                    static_cast<uint64_t>(col) * 0xd1342543de82ef95;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
}

// With the constant 1, the inverse of T is bidiagonal, which keeps a solution small. With 2, it has no zeros either.
Entries::Entries(const Workload& workload)
    : workload_(workload),
      spacing_(spacing_for_exact_sums(workload)),
      constant_(workload.routine->form == Form::solve ? 1 : 2) {}

Entries::Number Entries::random(Role role, int64_t row, int64_t col) const {
    if (workload_.a_is_b && role == Role::b) role = Role::a;
    if (role == Role::a && spacing_ > 1 && (row + col) % spacing_ != 0) return 0;
    const uint64_t bits = scrambled(static_cast<uint64_t>(role), row, col);
    return {small_number(bits), workload_.is_complex() ? small_number(bits >> 32) : 0};
}

Entries::Number Entries::given(Role role, int64_t row, int64_t col) const {
    const Structure structure = workload_.structure(role);
    if (structure == Structure::general) return random(role, row, col);

    const Form form = workload_.routine->form;
    if (form == Form::solve || form == Form::invert) return triangle(row, col);
    const auto [low, high] = std::minmax(row, col);
    if (form == Form::factor) {
        const double t_t = constant_ * constant_ * static_cast<double>(low) + (row == col ? 1 : constant_);
        return phase(row, col) * (pivot(row) * pivot(col) * t_t);
    }
    if (structure == Structure::triangular) {
        return workload_.stores(role, row, col) ? random(role, row, col) : Number(row == col ? 1 : 0);
    }
    const Number lower = random(role, high, low);
    if (structure == Structure::symmetric || row > col) return lower;
    return row == col ? Number(lower.real()) : std::conj(lower);
}

// U(row) conj(U(col))
Entries::Number Entries::phase(int64_t row, int64_t col) const {
    static constexpr std::array<Number, 4> powers_of_i = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    const uint64_t power = scrambled(5, row, 0) - scrambled(5, col, 0);
    return powers_of_i[(workload_.is_complex() ? power : 2 * power) % 4];
}

// D(index)
double Entries::pivot(int64_t index) const { return workload_.diag == 'U' || scrambled(6, index, 0) % 2 == 0 ? 1 : 2; }

Entries::Number Entries::triangle(int64_t row, int64_t col) const {
    if (!workload_.in_triangle(row, col)) return 0;
    return phase(row, col) * (pivot(std::max(row, col)) * (row == col ? 1 : constant_));
}

// 1, and then -c (1 - c)^(d - 1) at d below the diagonal, for the constant c.
double Entries::inverse_of_t(int64_t below_diagonal) const {
    if (below_diagonal <= 1) return below_diagonal == 0 ? 1 : -constant_;
    return constant_ == 1 ? 0 : below_diagonal % 2 == 0 ? 2 : -2;
}

Entries::Number Entries::inverse(int64_t row, int64_t col) const {
    const auto [low, high] = std::minmax(row, col);
    const int64_t distance = high - low;
    if (workload_.routine->a != Structure::cholesky && workload_.routine->c != Structure::cholesky) {
        return workload_.in_triangle(row, col) ? phase(row, col) * (inverse_of_t(distance) / pivot(low)) : 0;
    }
    // The inner product of two columns of the inverse of T. Below row `high`, its nonzero terms are all equal.
    const int64_t rows_below = workload_.k - 1 - high;
    const auto terms = static_cast<double>(constant_ == 1 ? std::min<int64_t>(1, rows_below) : rows_below);
    const double product = inverse_of_t(distance) + terms * inverse_of_t(1) * inverse_of_t(distance + 1);
    return phase(row, col) * (product / (pivot(row) * pivot(col)));
}

}  // namespace cosma::cli
