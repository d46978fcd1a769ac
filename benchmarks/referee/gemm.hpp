// p?gemm, checked in exact arithmetic with no other library's help.
#pragma once

#include "judge.hpp"
#include "matrix.hpp"

// Freivalds' check of this rank's part of C: (C - beta C_before) x = alpha op(A) (op(B) x), where x is a weight for
// each column that the rank holds, and 0 for the others.
template <class T>
bool is_product(char op_a, char op_b, int k, Exact alpha, const Matrix<T>& a, const Matrix<T>& b, Exact beta,
                Matrix<T>& c) {
    const auto x = [](int j) { return 1.0 + j * 2654435761U % 13; };
    std::vector<Exact> left_side(c.ld), bx(k);
    c.each([&](size_t row, int i, int j, const T& value) {
        if (i >= 0 && j >= 0) left_side[row] += (Exact(value) - beta * c.entry(i, j)) * x(j);
    });
    for (size_t col = 0; col < c.global[1].size(); ++col) {
        const int j = c.index_of(1, col);
        for (int l = 0; j >= 0 && l < k; ++l) bx[l] += b.entry_after(op_b, l, j) * x(j);
    }
    for (size_t row = 0; row < c.ld; ++row) {
        const int i = c.index_of(0, row);
        Exact abx = 0;
        for (int l = 0; i >= 0 && l < k; ++l) abx += a.entry_after(op_a, i, l) * bx[l];
        if (left_side[row] != alpha * abx) return false;
    }
    return true;
}

template <class T>
int try_gemm(const Case& c, char type, const Grid& grid, const std::vector<Library>& libraries) {
    const int m = c.integer("m"), n = c.integer("n"), k = c.integer("k");
    const char op_a = c.text("op", "NN")[0], op_b = c.text("op", "NN")[1];
    const T alpha = narrow<T>(c.scalar("alpha", 1)), beta = narrow<T>(c.scalar("beta", 0));
    const bool b_is_a = c.number("same", 0) != 0;

    const auto stored = [](char op, Pair size) { return std::toupper(op) == 'N' ? size : Pair{size[1], size[0]}; };
    const auto scaled_by = [](T factor) { return factor == T(0) ? Content::poison : Content::integers; };
    Matrix<T> a(c, "a", stored(op_a, {m, k}), grid, scaled_by(alpha));
    Matrix<T> own_b(c, "b", b_is_a ? Pair{0, 0} : stored(op_b, {k, n}), grid, scaled_by(alpha));
    Matrix<T>& b = b_is_a ? a : own_b;
    Matrix<T> out(c, "c", {m, n}, grid, scaled_by(beta));

    Routine gemm(type, "gemm");
    Trial trial;
    trial.reset = [&] { out.reset(); };
    trial.call = [&](const Library& library) {
        gemm.in(library)(&op_a, &op_b, &m, &n, &k, &alpha, SUBMATRIX(a), SUBMATRIX(b), &beta, SUBMATRIX(out),
                         one_letter, one_letter);
    };
    trial.is_right = [&] {
        return a.unchanged() && b.unchanged() && out.unchanged_around_submatrix() &&
               is_product(op_a, op_b, k, Exact(alpha), a, b, Exact(beta), out);
    };
    trial.make_limit = [&] { return share_of_product<T>(type, op_a, op_b, {m, n, k}, beta, grid.ranks()); };
    trial.held_bytes = a.bytes() + own_b.bytes() + out.bytes();
    return judge(c, trial, grid.comm, libraries);
}
