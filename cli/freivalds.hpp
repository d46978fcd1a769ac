// Freivalds' test of a result, in exact arithmetic.
//
// It compares the fingerprint y^T C x, for pseudo-random odd x and y modulo 2^64, with what the routine's formula
// gives: for gemm, alpha (y^T A)(B x) + beta y^T C0 x. That side comes from the entries' function alone, never from the
// library or its layouts. A single wrong element always shows.
#pragma once

#include <complex>
#include <cstdint>

#include "cli/entries.hpp"

namespace cosma::cli {

// A complex whole number modulo 2^64.
struct Residue {
    uint64_t real = 0, imag = 0;

    Residue& operator+=(Residue other) { return *this = {real + other.real, imag + other.imag}; }
    Residue operator*(uint64_t factor) const { return {real * factor, imag * factor}; }
    Residue operator*(Residue other) const {
        return {real * other.real - imag * other.imag, real * other.imag + imag * other.real};
    }
    bool operator==(Residue other) const { return real == other.real && imag == other.imag; }
};

class Freivalds {
public:
    explicit Freivalds(const Workload& workload);  // collective

    // What an element of A, B or C holds before the call.
    std::complex<double> entry(Role role, int64_t row, int64_t col) const;

    // Takes in one of this rank's elements of the result.
    void add(int64_t row, int64_t col, std::complex<double> value);

    // Collective. Whether the elements added since the last verdict, on all ranks, are the right result.
    bool verdict();

private:
    Residue expected_part() const;
    template <class Left, class Right>
    Residue part_of_product(Left left, Right right) const;
    template <class Matrix>
    Residue part_of(Matrix matrix) const;

    Workload workload_;
    Entries entries_;
    double denominator_;  // makes the result whole
    Residue expected_, found_;
    bool all_plausible_ = true;
};

}  // namespace cosma::cli
