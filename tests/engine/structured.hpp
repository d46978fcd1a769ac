// Whole matrices with a structure, for serial results.
#pragma once

#include "engine/oracle.hpp"
#include "support/random.hpp"

namespace cosma::test {

constexpr Scalar poison{NAN, NAN};

template <class Value>
Dense tabulate(Index rows, Index cols, const Value& value) {
    Dense dense{rows, cols};
    for (Index j = 0; j < cols; ++j) {
        for (Index i = 0; i < rows; ++i) dense.at(i, j) = value(i, j);
    }
    return dense;
}

inline bool is_in(Uplo uplo, bool strict, Index i, Index j) {
    return uplo == Uplo::whole || (i == j ? !strict : (i > j) == (uplo == Uplo::lower));
}

// `inside` within a triangle, and `outside` elsewhere.
inline Dense merged(Uplo uplo, bool strict, const Dense& inside, const Dense& outside) {
    return tabulate(inside.rows, inside.cols,
                    [&](Index i, Index j) { return (is_in(uplo, strict, i, j) ? inside : outside).at(i, j); });
}

inline Dense filled(Index rows, Index cols, Scalar value) {
    return tabulate(rows, cols, [&](Index, Index) { return value; });
}

inline Dense after_op(char op, const Dense& a) {
    if (op == 'N') return a;
    return tabulate(a.cols, a.rows, [&](Index i, Index j) { return op == 'C' ? std::conj(a.at(j, i)) : a.at(j, i); });
}

inline Dense with_imaginary_diagonal(Dense a, double value) {
    for (Index i = 0; i < a.rows; ++i) a.at(i, i).imag(value);
    return a;
}

inline Dense sum(Scalar alpha, const Dense& a, Scalar beta, const Dense& b) {
    return tabulate(b.rows, b.cols, [&](Index i, Index j) { return alpha * a.at(i, j) + beta * b.at(i, j); });
}

inline Dense product(Scalar alpha, const Dense& a, const Dense& b) {
    Dense c{a.rows, b.cols};
    serial_gemm('N', 'N', alpha, a, b, 0, c);
    return c;
}

inline Scalar small_integer(Random& random, Datatype type) {
    const double real = as_real(random.between(-2, 2));
    return {real, element_of(type).complex ? as_real(random.between(-2, 2)) : 0};
}

inline Dense small_integers(Random& random, Datatype type, Index rows, Index cols) {
    return tabulate(rows, cols, [&](Index, Index) { return small_integer(random, type); });
}

// A matrix as it is meant, and as it is stored, with NaN wherever it may not be read.
struct Structured {
    Dense meant;
    Dense stored;
};

inline Structured symmetric(const Dense& values, Uplo uplo, bool hermitian) {
    const Dense whole = merged(uplo, false, values, after_op(hermitian ? 'C' : 'T', values));
    const Dense stored = merged(uplo, false, values, filled(values.rows, values.cols, poison));
    if (!hermitian) return {whole, stored};
    return {with_imaginary_diagonal(whole, 0), with_imaginary_diagonal(stored, NAN)};
}

// Dividing by its diagonal is exact.
inline Structured triangular(Random& random, Datatype type, Index order, Uplo uplo, bool unit) {
    Dense values = small_integers(random, type, order, order);
    const Scalar other = element_of(type).complex ? Scalar(0, 1) : -1;
    for (Index i = 0; i < order; ++i) values.at(i, i) = unit ? 1 : random.among<Scalar>({1, -2, other});
    return {merged(uplo, false, values, filled(order, order, 0)),
            merged(uplo, unit, values, filled(order, order, poison))};
}

struct Invertible {
    Dense matrix;
    Dense inverse;
};

// (I + N) D, where D has 1 or 2 on its diagonal. N has its rows and its columns in two disjoint sets, so N N = 0, and
// the inverse is exactly inverse(D) (I - N). N is sparse enough for sums of products to stay exact in single precision.
inline Invertible invertible(Random& random, Datatype type, Index order, Uplo uplo, bool unit) {
    std::vector<bool> is_row(order);
    std::vector<double> diagonal(order);
    for (Index i = 0; i < order; ++i) {
        is_row[i] = random.one_in(2);
        diagonal[i] = unit ? 1 : as_real(random.between(1, 2));
    }
    const Dense n = tabulate(order, order, [&](Index i, Index j) {
        return is_in(uplo, true, i, j) && is_row[i] && !is_row[j] && random.one_in(3) ? small_integer(random, type) : 0;
    });
    return {tabulate(order, order, [&](Index i, Index j) { return (i == j ? 1 : n.at(i, j)) * diagonal[j]; }),
            tabulate(order, order, [&](Index i, Index j) { return (i == j ? 1 : -n.at(i, j)) / diagonal[i]; })};
}

}  // namespace cosma::test
