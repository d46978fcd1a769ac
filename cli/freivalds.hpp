// The matrices that the command multiplies, and Freivalds' test of their product.
//
// Entries are small whole numbers and a function of their position, so every sum is exact in floating point. The test
// compares the fingerprint y^T C x, for pseudo-random odd x and y modulo 2^64, with alpha (y^T A)(B x) + beta y^T C0 x.
// That side comes from the function alone, never from the library or its layouts. A single wrong element always shows.
#pragma once

#include <complex>
#include <cstdint>

#include "cli/workload.hpp"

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

    // An element of A, B or the old C, as stored.
    std::complex<double> entry(Role role, int64_t row, int64_t col) const;

    // Takes in one of this rank's elements of the result.
    void add(int64_t row, int64_t col, std::complex<double> value);

    // Collective. Whether the elements added since the last verdict, on all ranks, are the right result.
    bool verdict();

private:
    Residue op_entry(Role role, char trans, int64_t row, int64_t col) const;

    Workload workload_;
    int64_t spacing_;  // of the nonzero entries of A along k
    Residue expected_, found_;
    bool all_whole_ = true;
};

}  // namespace cosma::cli
