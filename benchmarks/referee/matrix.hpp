// A block-cyclic matrix whose entries are a function of their position, so that any rank knows any of them.
#pragma once

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "grid.hpp"

template <class T>
constexpr bool is_complex = !std::is_floating_point_v<T>;

template <class T>
T narrow(Exact value) {
    if constexpr (is_complex<T>) {
        return T(value);
    } else {
        return static_cast<T>(value.real());
    }
}

// A hash, from -2 to 2.
inline int small_integer(uint64_t seed, uint64_t i, uint64_t j) {
    uint64_t hash = ((seed + i) * 0x9E3779B97F4A7C15U) ^ ((j + 1) * 0xC2B2AE3D27D4EB4FU);
    hash = (hash ^ (hash >> 29)) * 0xBF58476D1CE4E5B9U;
    return static_cast<int>(((hash >> 32) * 5) >> 32) - 2;
}

// What the submatrix holds at the start.
enum class Content {
    integers,
    poison,   // NaN, which the routine must not read
    dominant  // a heavy, real diagonal: either triangle can be solved with, or factored
};

// What the rest of the array holds.
constexpr int filler = 77;

// The routine works on a submatrix. Indices i and j count from its corner, and are -1 outside it.
template <class T>
struct Matrix {
    uint64_t seed;
    Content content;
    Pair size, offset;                       // of the submatrix
    int ia, ja;                              // the offset from 1, as ScaLAPACK takes it
    std::array<std::vector<int>, 2> global;  // for each local row, and column, its index in the whole matrix
    std::array<int, 9> descriptor{};
    size_t ld = 0;
    std::vector<T> data;

    // `name` is a, b or c.
    Matrix(const Case& c, const std::string& name, Pair size, const Grid& grid, Content content)
        : seed(static_cast<uint64_t>(name[0]) << 40),
          content(content),
          size(size),
          offset(c.pair(name + "_off", {0, 0})),
          ia(offset[0] + 1),
          ja(offset[1] + 1) {
        const Pair block = c.pair(name + "_block", c.pair("block", {64, 64}));
        const Pair source = c.pair(name + "_src", {0, 0}), tail = c.pair("tail", {0, 0});
        Pair whole{};
        for (const int axis : {0, 1}) {
            whole[axis] = offset[axis] + size[axis] + tail[axis];
            for (int index = 0; index < whole[axis]; ++index) {
                const int owner = (source[axis] + index / block[axis]) % grid.shape[axis];
                if (source[axis] < 0 || owner == grid.me[axis]) global[axis].push_back(index);
            }
        }
        ld = std::max<size_t>(1, global[0].size()) + c.integer("pad");
        descriptor = {1, grid.context, whole[0], whole[1], block[0], block[1], source[0], source[1], int(ld)};
        data.resize(std::max<size_t>(1, ld * global[1].size()));
        reset();
    }

    double bytes() const { return static_cast<double>(data.size() * sizeof(T)); }

    Exact entry(int i, int j) const {
        const bool dominant = content == Content::dominant;
        if (dominant && i == j) return 2 + i % 3;
        const int row = offset[0] + i, col = offset[1] + j;
        const Exact value(small_integer(seed, row, col), is_complex<T> ? small_integer(~seed, row, col) : 0);
        return dominant ? value / (2.0 * size[0]) : value;
    }

    Exact entry_after(char op, int i, int j) const {
        if (std::toupper(op) == 'N') return entry(i, j);
        return std::toupper(op) == 'T' ? entry(j, i) : std::conj(entry(j, i));
    }

    T initial(int i, int j) const {
        if (i < 0 || j < 0) return T(filler);
        return content == Content::poison ? T(NAN) : narrow<T>(entry(i, j));
    }

    // The i of a local row, or the j of a local column.
    int index_of(int axis, size_t local) const {
        const int index = local < global[axis].size() ? global[axis][local] - offset[axis] : -1;
        return index >= 0 && index < size[axis] ? index : -1;
    }

    // Calls visit(local row, i, j, value) on the whole array, padding included.
    template <class Visit>
    void each(Visit visit) {
        for (size_t col = 0; col < global[1].size(); ++col)
            for (size_t row = 0; row < ld; ++row) visit(row, index_of(0, row), index_of(1, col), data[row + col * ld]);
    }

    void reset() {
        each([&](size_t, int i, int j, T& value) { value = initial(i, j); });
    }

    bool unchanged() { return has_initial_bits(true); }
    bool unchanged_around_submatrix() { return has_initial_bits(false); }

private:
    bool has_initial_bits(bool submatrix_too) {
        bool same = true;
        each([&](size_t, int i, int j, const T& value) {
            const T before = initial(i, j);
            // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): NaN must equal itself
            if (submatrix_too || i < 0 || j < 0) same &= std::memcmp(&before, &value, sizeof(T)) == 0;
        });
        return same;
    }
};

// The four arguments by which ScaLAPACK takes a matrix.
#define SUBMATRIX(x) (x).data.data(), &(x).ia, &(x).ja, (x).descriptor.data()
