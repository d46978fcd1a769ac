#pragma once

#include <cstring>
#include <limits>

#include "layout/index.hpp"

namespace cosma::scalapack {

// The program's integers, and its ScaLAPACK's: of 4 bytes, or of 8 (ILP64).
struct Integers {
    int bytes;

    bool wide() const { return bytes == sizeof(std::int64_t); }

    Index read(const void* array, int entry = 0) const {
        return wide() ? load<std::int64_t>(array, entry) : load<std::int32_t>(array, entry);
    }

    void write(void* address, Index value) const {
        const Index memory = wide() ? value : slot(static_cast<int>(value));
        std::memcpy(address, &memory, bytes);
    }

    // Memory that starts with such an integer, and has room for either kind.
    Index slot(int value) const {
        Index memory = wide() ? value : 0;
        if (!wide()) std::memcpy(&memory, &value, sizeof value);
        return memory;
    }

private:
    // The array need not be aligned, if the program has the other size.
    template <class T>
    static Index load(const void* array, int entry) {
        T value = 0;
        std::memcpy(&value, static_cast<const char*>(array) + entry * sizeof(T), sizeof(T));
        return value;
    }
};

// For a context or a grid coordinate. What is out of range stays so.
inline int nearest_int(Index value) {
    return static_cast<int>(std::clamp<Index>(value, std::numeric_limits<int>::min(), std::numeric_limits<int>::max()));
}

}  // namespace cosma::scalapack
