// The limit that times are compared with: each rank does an even share of the work, and none communicates.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "library.hpp"

using Work = std::function<void()>;

// One call of the BLAS's gemm, with the longest of m, n and k divided among the ranks.
template <class T>
Work share_of_product(char type, char op_a, char op_b, std::array<int, 3> mnk, T beta, int ranks) {
    int& longest = *std::max_element(mnk.rbegin(), mnk.rend());
    longest = (longest + ranks - 1) / ranks;
    const int m = mnk[0], n = mnk[1], k = mnk[2];
    const auto gemm = reinterpret_cast<FortranRoutine>(dlsym(RTLD_DEFAULT, (type + std::string("gemm_")).c_str()));
    std::vector<T> a(size_t(m) * k, T(1)), b(size_t(k) * n, T(1)), c(size_t(m) * n);
    return [=]() mutable {
        const T one = 1;
        const int lda = op_a == 'N' ? m : k, ldb = op_b == 'N' ? k : n;
        gemm(&op_a, &op_b, &m, &n, &k, &one, a.data(), &lda, b.data(), &ldb, &beta, c.data(), &m, one_letter,
             one_letter);
    };
}

// For a routine that only moves data.
template <class T>
Work share_of_copy(size_t entries, int ranks) {
    std::vector<T> from(entries / ranks, T(1)), to = from;
    return [from, to]() mutable { std::copy(from.begin(), from.end(), to.begin()); };
}
