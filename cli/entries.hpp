// The matrices that the command works on. Entries are small whole numbers and a function of their position, so every
// sum is exact in floating point.
//
// A routine that divides gets the triangle L = D U T U^H, or its adjoint for uplo 'U'. The diagonals of D and U are
// pseudo-random: 1 or 2, and powers of i. T has ones on its diagonal and one constant below. So L has no zero to hide a
// missing term, its pivots divide exactly, and L L^H and both inverses are known entry by entry.
#pragma once

#include <complex>
#include <cstdint>

#include "cli/workload.hpp"

namespace cosma::cli {

// Pseudo-random bits for a position, from one of eight streams.
uint64_t scrambled(uint64_t stream, int64_t row, int64_t col);

class Entries {
public:
    using Number = std::complex<double>;

    explicit Entries(const Workload& workload);

    // Of A, B or the old C, with the half that its structure implies.
    Number given(Role role, int64_t row, int64_t col) const;

    // Of the inverse of the matrix that the routine solves with or inverts. A multiple of 1/4.
    Number inverse(int64_t row, int64_t col) const;

    Number triangle(int64_t row, int64_t col) const;  // of L, or its adjoint

private:
    Number random(Role role, int64_t row, int64_t col) const;
    Number phase(int64_t row, int64_t col) const;
    double pivot(int64_t index) const;
    double inverse_of_t(int64_t below_diagonal) const;

    Workload workload_;
    int64_t spacing_;  // of the nonzero entries of A along k
    double constant_;  // of T
};

}  // namespace cosma::cli
