// The routines beside p?gemm, checked against the ScaLAPACK that the referee is linked with.
#pragma once

#include "judge.hpp"
#include "matrix.hpp"

// Routines of one family take the same arguments.
enum class Family { rank_k, rank_2k, symmetric, triangular, transpose, geadd, tradd, gemr2d, trmr2d, cholesky, trtri };

inline Family family_of(const std::string& routine) {
    static const std::map<std::string, Family> families{
        {"syrk", Family::rank_k},     {"herk", Family::rank_k},     {"syr2k", Family::rank_2k},
        {"her2k", Family::rank_2k},   {"symm", Family::symmetric},  {"hemm", Family::symmetric},
        {"trmm", Family::triangular}, {"trsm", Family::triangular}, {"tran", Family::transpose},
        {"tranu", Family::transpose}, {"tranc", Family::transpose}, {"geadd", Family::geadd},
        {"tradd", Family::tradd},     {"gemr2d", Family::gemr2d},   {"trmr2d", Family::trmr2d},
        {"potrf", Family::cholesky},  {"potri", Family::cholesky},  {"trtri", Family::trtri}};
    if (families.count(routine) == 0) stop("unknown routine: " + routine);
    return families.at(routine);
}

// A call's flags and sizes. The output is m x n.
struct Shape {
    std::string routine;
    Family family;
    char op, side, uplo, diag;
    int m, n, k;

    explicit Shape(const Case& c)
        : routine(c.text("routine", "")),
          family(family_of(routine)),
          op(c.letter("op", 'N')),
          side(c.letter("side", 'L')),
          uplo(c.letter("uplo", 'U')),
          diag(c.letter("diag", 'N')),
          m(c.integer(is_update() || has_one_matrix() ? "n" : "m")),
          n(c.integer("n")),
          k(c.integer("k")) {}

    bool is_update() const { return family == Family::rank_k || family == Family::rank_2k; }
    bool has_one_matrix() const { return family == Family::cholesky || family == Family::trtri; }
    bool is_in_place() const { return family == Family::triangular || has_one_matrix(); }
    int order() const { return std::toupper(side) == 'L' ? m : n; }  // of a symmetric or triangular A

    Pair size_of_a() const {
        const bool transposed = std::toupper(op) != 'N' || family == Family::transpose;
        if (has_one_matrix()) return {0, 0};
        if (is_update()) return transposed ? Pair{k, n} : Pair{n, k};
        if (family == Family::symmetric || family == Family::triangular) return {order(), order()};
        if (family == Family::gemr2d || family == Family::trmr2d) return {m, n};
        return transposed ? Pair{n, m} : Pair{m, n};
    }

    Pair size_of_b() const {
        if (family == Family::rank_2k) return size_of_a();
        return family == Family::symmetric ? Pair{m, n} : Pair{0, 0};
    }
};

// A gemm of as many multiply-adds, or a copy of as many entries.
template <class T>
Work limit_of(const Shape& s, char type, int ranks) {
    const auto product = [&](int m, int n, int k) {
        return share_of_product<T>(type, 'N', 'N', {m, n, k}, T(1), ranks);
    };
    const auto part = [](int size, int parts) { return (size + parts - 1) / parts; };
    if (s.family == Family::rank_k) return product(s.n, part(s.n, 2), s.k);
    if (s.family == Family::rank_2k) return product(s.n, s.n, s.k);
    if (s.family == Family::symmetric) return product(s.m, s.n, s.order());
    if (s.family == Family::triangular) return product(s.m, s.n, part(s.order(), 2));
    if (s.routine == "potri") return product(s.n, s.n, part(s.n, 3));
    if (s.has_one_matrix()) return product(s.n, part(s.n, 2), part(s.n, 3));
    const bool triangle = s.family == Family::tradd || s.family == Family::trmr2d;
    return share_of_copy<T>(size_t(s.m) * s.n / (triangle ? 2 : 1), ranks);
}

// Returns INFO, or 0 if the routine has none. herk reads the real parts of alpha and beta, which come first.
template <class T>
int call_other(FortranRoutine routine, const Shape& s, T alpha, Matrix<T>& a, Matrix<T>& b, T beta, Matrix<T>& c,
               int context) {
    constexpr size_t one = one_letter;
    int info = 0;
    switch (s.family) {
        case Family::rank_k:
            routine(&s.uplo, &s.op, &s.n, &s.k, &alpha, SUBMATRIX(a), &beta, SUBMATRIX(c), one, one);
            break;
        case Family::rank_2k:
            routine(&s.uplo, &s.op, &s.n, &s.k, &alpha, SUBMATRIX(a), SUBMATRIX(b), &beta, SUBMATRIX(c), one, one);
            break;
        case Family::symmetric:
            routine(&s.side, &s.uplo, &s.m, &s.n, &alpha, SUBMATRIX(a), SUBMATRIX(b), &beta, SUBMATRIX(c), one, one);
            break;
        case Family::triangular:
            routine(&s.side, &s.uplo, &s.op, &s.diag, &s.m, &s.n, &alpha, SUBMATRIX(a), SUBMATRIX(c), one, one, one,
                    one);
            break;
        case Family::transpose:
            routine(&s.m, &s.n, &alpha, SUBMATRIX(a), &beta, SUBMATRIX(c));
            break;
        case Family::geadd:
            routine(&s.op, &s.m, &s.n, &alpha, SUBMATRIX(a), &beta, SUBMATRIX(c), one);
            break;
        case Family::tradd:
            routine(&s.uplo, &s.op, &s.m, &s.n, &alpha, SUBMATRIX(a), &beta, SUBMATRIX(c), one, one);
            break;
        case Family::gemr2d:
            routine(&s.m, &s.n, SUBMATRIX(a), SUBMATRIX(c), &context);
            break;
        case Family::trmr2d:
            routine(&s.uplo, &s.diag, &s.m, &s.n, SUBMATRIX(a), SUBMATRIX(c), &context, one, one);
            break;
        case Family::cholesky:
            routine(&s.uplo, &s.n, SUBMATRIX(c), &info, one);
            break;
        case Family::trtri:
            routine(&s.uplo, &s.diag, &s.n, SUBMATRIX(c), &info, one, one);
            break;
    }
    return info;
}

// To rounding. Both are NaN where a poisoned output is left alone, and nowhere else.
template <class T>
bool agrees(const std::vector<T>& got, const std::vector<T>& expected) {
    const auto is_nan = [](T value) { return std::isnan(std::real(value)) || std::isnan(std::imag(value)); };
    const double tolerance = std::is_same_v<decltype(std::abs(T())), float> ? 1e-4 : 1e-12;
    double scale = 1;
    for (const T value : expected)
        if (value != T(filler) && std::abs(value) > scale) scale = std::abs(value);
    return std::equal(got.begin(), got.end(), expected.begin(), [&](T ours, T theirs) {
        return is_nan(theirs) ? is_nan(ours) : std::abs(ours - theirs) <= tolerance * scale;
    });
}

template <class T>
int try_other(const Case& c, char type, const Grid& grid, const Grid& c_grid, const std::vector<Library>& libraries) {
    const Shape shape(c);
    const T alpha = narrow<T>(c.scalar("alpha", 1)), beta = narrow<T>(c.scalar("beta", 0));
    Content output = beta == T(0) && !shape.is_in_place() ? Content::poison : Content::integers;
    if (shape.has_one_matrix()) output = Content::dominant;
    Matrix<T> a(c, "a", shape.size_of_a(), grid,
                shape.family == Family::triangular ? Content::dominant : Content::integers);
    Matrix<T> b(c, "b", shape.size_of_b(), grid, Content::integers);
    Matrix<T> out(c, "c", {shape.m, shape.n}, c_grid, output);
    const std::vector<T> initial = out.data;

    Routine routine(type, shape.routine);
    int info = 0;
    Trial trial;
    trial.reset = [&] { std::copy(initial.begin(), initial.end(), out.data.begin()); };
    trial.call = [&](const Library& library) {
        info = call_other(routine.in(library), shape, alpha, a, b, beta, out, grid.context);
    };
    trial.call(linked_scalapack());
    const std::vector<T> expected = out.data;
    trial.is_right = [&] { return info == 0 && a.unchanged() && b.unchanged() && agrees(out.data, expected); };
    trial.make_limit = [&] { return limit_of<T>(shape, type, grid.ranks()); };
    trial.in_place = shape.is_in_place();
    trial.held_bytes = a.bytes() + b.bytes() + out.bytes();
    return judge(c, trial, grid.comm, libraries);
}
