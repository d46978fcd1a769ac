// Local arrays of any of the four types, allocated by all ranks together.
#pragma once

#include <algorithm>
#include <complex>
#include <vector>

#include "cli/workload.hpp"

namespace cosma::cli {

// Stored by columns.
class Array {
public:
    Array() = default;
    Array(const Workload& workload, Dims size);

    Dims size() const { return size_; }
    int64_t ld() const { return std::max<int64_t>(1, size_[0]); }
    void* data() { return single_ ? static_cast<void*>(floats_.data()) : doubles_.data(); }

    std::complex<double> get(int64_t row, int64_t col) const {
        const size_t at = offset(row, col);
        return {part(at), parts_ == 2 ? part(at + 1) : 0};
    }

    void set(int64_t row, int64_t col, std::complex<double> value) {
        const size_t at = offset(row, col);
        set_part(at, value.real());
        if (parts_ == 2) set_part(at + 1, value.imag());
    }

private:
    size_t offset(int64_t row, int64_t col) const { return static_cast<size_t>(row + col * size_[0]) * parts_; }
    double part(size_t at) const { return single_ ? floats_[at] : doubles_[at]; }

    void set_part(size_t at, double value) {
        if (single_) {
            floats_[at] = static_cast<float>(value);
        } else {
            doubles_[at] = value;
        }
    }

    Dims size_{};
    bool single_ = false;
    size_t parts_ = 1;
    std::vector<float> floats_;
    std::vector<double> doubles_;
};

// One element, as gemm takes alpha and beta.
Array scalar(const Workload& workload, int64_t value);

// Collective. Fails on all ranks, before the kernel would kill one, if some node lacks the memory.
std::array<Array, 3> allocate_everywhere(const Workload& workload, const std::array<Dims, 3>& sizes);

}  // namespace cosma::cli
