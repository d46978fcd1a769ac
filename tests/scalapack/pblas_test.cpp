// libcosma_pblas, called as a program calls it, against serial results. Matrices hold small integers, so that results
// are exact, and NaN wherever PBLAS says that they are not read.
#include <gtest/gtest.h>

#include "array.hpp"

// Every argument is an address.
extern "C" {
using Routine = void(...);
Routine pzsymm_, pzhemm_, pzsyrk_, pzherk_, pzsyr2k_, pzher2k_, pztrmm_, pztrsm_, pzgeadd_, pztradd_, pztranu_,
    pztranc_, pzgemr2d_, pztrmr2d_;
void Cpzgemr2d(int, int, void*, int, int, int*, void*, int, int, int*, int);
void Cpztrmr2d(const char*, const char*, int, int, void*, int, int, int*, void*, int, int, int*, int);

int last_info = 0;
void PB_Cabort(int /*context*/, char* /*routine*/, int info) { last_info = info; }
}

namespace cosma::test {
namespace {

class Pblas : public testing::Test {
protected:
    template <class Check>
    void for_each_case(const Check& check, int count = 24) {
        for (int seed = 0; seed < count; ++seed) {
            SCOPED_TRACE("seed " + std::to_string(seed));
            random = Random(100 * seed + ranks);
            grid.emplace(random, random.below(ranks), ranks);
            m = static_cast<int>(random.size(seed % 8 == 0 ? 400 : 60));
            n = static_cast<int>(random.size(seed % 8 == 0 ? 300 : 60));
            side = random.among({'L', 'r'});
            uplo_flag = random.among({'U', 'l'});
            uplo = uplo_flag == 'U' ? Uplo::upper : Uplo::lower;
            op = random.among({'N', 'T', 'C'});
            diag = random.among({'n', 'U'});
            alpha = random.one_in(8) ? 0 : small_integer(random, type) + 3.0;
            beta = random.one_in(3) ? 0 : small_integer(random, type) + 4.0;
            check(seed % 2 == 0);
        }
    }

    Dense values(Index rows, Index cols) { return small_integers(random, type, rows, cols); }
    Array array(const Dense& matrix) { return {random, *grid, matrix}; }
    Array input(const Dense& matrix) { return array(alpha == 0.0 ? filled(matrix.rows, matrix.cols, poison) : matrix); }
    Dense before(const Dense& c, Uplo wanted) const {
        return beta == 0.0 ? merged(wanted, false, filled(c.rows, c.cols, poison), c) : c;
    }
    int order() const { return side == 'L' ? m : n; }
    Dense from_side(const Dense& a, const Dense& b) const { return side == 'L' ? product(1, a, b) : product(1, b, a); }

    int ranks = world(MPI_Comm_size);
    Random random{0};
    std::optional<BlacsGrid> grid;
    int m = 0;
    int n = 0;
    char side = 'L';
    char uplo_flag = 'U';
    char op = 'N';
    char diag = 'N';
    Uplo uplo = Uplo::upper;
    Scalar alpha;
    Scalar beta;
};

TEST_F(Pblas, SymmAndHemm) {
    for_each_case([&](bool hermitian) {
        const Structured a = symmetric(values(order(), order()), uplo, hermitian);
        const Dense b = values(m, n);
        const Dense c = values(m, n);
        Array local_a = input(a.stored);
        Array local_b = input(b);
        Array local_c = array(before(c, Uplo::whole));
        (hermitian ? pzhemm_ : pzsymm_)(&side, &uplo_flag, &m, &n, &alpha, MATRIX(local_a), MATRIX(local_b), &beta,
                                        MATRIX(local_c));
        EXPECT_TRUE(local_c.equals(sum(alpha, from_side(a.meant, b), beta, c)));
    });
}

TEST_F(Pblas, RankUpdates) {
    for_each_case([&](bool hermitian) {
        const bool twice = random.one_in(2);
        const char flip = hermitian ? 'C' : 'T';
        if (op != 'N') op = flip;
        const Dense a = values(n, m);
        const Dense b = twice ? values(n, m) : a;
        const Dense c = hermitian ? with_imaginary_diagonal(values(n, n), 0) : values(n, n);
        Array local_a = input(after_op(op, a));
        Array local_b = input(after_op(op, b));
        Array local_c = array(hermitian ? with_imaginary_diagonal(before(c, uplo), NAN) : before(c, uplo));
        if (twice) {
            (hermitian ? pzher2k_ : pzsyr2k_)(&uplo_flag, &op, &n, &m, &alpha, MATRIX(local_a), MATRIX(local_b), &beta,
                                              MATRIX(local_c));
        } else {
            (hermitian ? pzherk_ : pzsyrk_)(&uplo_flag, &op, &n, &m, &alpha, MATRIX(local_a), &beta, MATRIX(local_c));
        }
        // A real scalar is only the first half of ours.
        Dense update = product(hermitian && !twice ? alpha.real() : alpha, a, after_op(flip, b));
        if (twice) update = sum(1, update, 1, after_op(flip, update));
        EXPECT_TRUE(local_c.equals(merged(uplo, false, sum(1, update, hermitian ? beta.real() : beta, c), c)));
    });
}

TEST_F(Pblas, TrmmAndTrsm) {
    for_each_case([&](bool inverts) {
        const Structured t = triangular(random, type, order(), uplo, diag == 'U');
        const Dense x = values(m, n);
        const Dense tx = from_side(after_op(op, t.meant), x);
        Array local_t = input(t.stored);
        Array local_b = input(inverts ? tx : x);
        (inverts ? pztrsm_ : pztrmm_)(&side, &uplo_flag, &op, &diag, &m, &n, &alpha, MATRIX(local_t), MATRIX(local_b));
        EXPECT_TRUE(local_b.equals(sum(alpha, inverts ? x : tx, 0, x)));
    });
}

// A random triangle's condition number grows exponentially with its order. Substitution still leaves a residual within
// order * epsilon * |T| |X| in every element, where a product with an inverse does not.
TEST_F(Pblas, TrsmIsBackwardStable) {
    const auto magnitudes = [](const Dense& a) {
        return tabulate(a.rows, a.cols, [&](Index i, Index j) { return std::abs(a.at(i, j)); });
    };
    const auto check = [&](bool /*even*/) {
        m = n = 300;
        const auto fraction = [&](Index, Index) {
            return as_real(random.between(1, 1000) * random.among({-1, 1})) / 997;
        };
        const Dense t = merged(uplo, false, tabulate(m, m, fraction), filled(m, m, 0));
        const Dense b = from_side(after_op(op, t), tabulate(m, n, fraction));
        Array local_t = array(t);
        Array local_b = array(b);
        alpha = 1;
        pztrsm_(&side, &uplo_flag, &op, "N", &m, &n, &alpha, MATRIX(local_t), MATRIX(local_b));
        const Dense x = local_b.gathered(m, n);
        const Dense residual = sum(1, from_side(after_op(op, t), x), -1, b);
        const Dense bound = from_side(magnitudes(after_op(op, t)), magnitudes(x));
        const auto is_within = [&](Scalar error, Scalar scale) {
            return std::abs(error) <= m * std::numeric_limits<double>::epsilon() * scale.real();
        };
        EXPECT_TRUE(std::equal(residual.values.begin(), residual.values.end(), bound.values.begin(), is_within));
    };
    for_each_case(check, 2);
}

TEST_F(Pblas, SumsAndTransposes) {
    for_each_case([&](bool is_triangular) {
        const Uplo wanted = is_triangular ? uplo : Uplo::whole;
        const Dense a = values(m, n);
        const Dense c = values(m, n);
        Array local_a = input(after_op(op, merged(wanted, false, a, filled(m, n, poison))));
        Array local_c = array(before(c, wanted));
        if (is_triangular) {
            pztradd_(&uplo_flag, &op, &m, &n, &alpha, MATRIX(local_a), &beta, MATRIX(local_c));
        } else if (op == 'N' || random.one_in(3)) {
            pzgeadd_(&op, &m, &n, &alpha, MATRIX(local_a), &beta, MATRIX(local_c));
        } else {
            (op == 'C' ? pztranc_ : pztranu_)(&m, &n, &alpha, MATRIX(local_a), &beta, MATRIX(local_c));
        }
        EXPECT_TRUE(local_c.equals(merged(wanted, false, sum(alpha, a, beta, c), c)));
    });
}

TEST_F(Pblas, AnOutputMayBeItsOwnInput) {
    const auto check = [&](bool is_triangular) {
        const Dense a = values(n, n);
        Array local = array(a);
        is_triangular ? pztradd_(&uplo_flag, &op, &n, &n, &alpha, MATRIX(local), &beta, MATRIX(local))
                      : pzgeadd_(&op, &n, &n, &alpha, MATRIX(local), &beta, MATRIX(local));
        EXPECT_TRUE(
            local.equals(merged(is_triangular ? uplo : Uplo::whole, false, sum(alpha, after_op(op, a), beta, a), a)));
    };
    for_each_case(check, 12);
}

TEST_F(Pblas, CopiesBetweenAnyGrids) {
    for_each_case([&](bool is_triangular) {
        const int first = random.below(ranks);
        const int count = 1 + random.below(ranks);
        const bool disjoint = count < ranks && random.one_in(2);
        const int other_count = 1 + random.below(disjoint ? ranks - count : ranks);
        const BlacsGrid from(random, first, count);
        const BlacsGrid to(random, disjoint ? first + count : 0, other_count);
        const Dense a = values(m, n);
        const Dense b = values(m, n);
        Array x(random, from, a);
        Array y(random, to, b);
        const int all = grid->context;
        if (const bool from_c = random.one_in(2); from_c && is_triangular) {
            Cpztrmr2d(&uplo_flag, &diag, m, n, x.data.data(), x.start[0], x.start[1], x.descriptor.data(),
                      y.data.data(), y.start[0], y.start[1], y.descriptor.data(), all);
        } else if (from_c) {
            Cpzgemr2d(m, n, x.data.data(), x.start[0], x.start[1], x.descriptor.data(), y.data.data(), y.start[0],
                      y.start[1], y.descriptor.data(), all);
        } else {
            is_triangular ? pztrmr2d_(&uplo_flag, &diag, &m, &n, MATRIX(x), MATRIX(y), &all)
                          : pzgemr2d_(&m, &n, MATRIX(x), MATRIX(y), &all);
        }
        const int shift = uplo == Uplo::upper ? std::max(m - n, 0) : std::min(m - n, 0);
        EXPECT_TRUE(y.equals(tabulate(m, n, [&](Index i, Index j) {
            return (!is_triangular || is_in(uplo, diag == 'U', i, j + shift) ? a : b).at(i, j);
        })));
    });
}

TEST_F(Pblas, BadArgumentsGetTheirCodesAndChangeNothing) {
    const auto check = [&](bool /*even*/) {
        const Dense c = values(n, n);
        Array a = array(c);
        Array out = array(c);
        const int negative = -1;
        const int too_many = n + 2;
        pzherk_("U", "T", &n, &n, &alpha, MATRIX(a), &beta, MATRIX(out));
        EXPECT_EQ(last_info, -2);
        pzsyrk_("U", "N", &n, &negative, &alpha, MATRIX(a), &beta, MATRIX(out));
        EXPECT_EQ(last_info, -4);
        pzhemm_("?", "?", &n, &n, &alpha, MATRIX(a), MATRIX(a), &beta, MATRIX(out));
        EXPECT_EQ(last_info, -1);
        pztranc_(&too_many, &n, &alpha, MATRIX(a), &beta, MATRIX(out));
        EXPECT_EQ(last_info, -6);
        out.descriptor[8] = 0;
        pztrsm_("L", "U", "N", "N", &n, &n, &alpha, MATRIX(a), MATRIX(out));
        EXPECT_EQ(last_info, -1511);
        EXPECT_TRUE(out.equals(c));
    };
    for_each_case(check, 1);
}

}  // namespace
}  // namespace cosma::test

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    testing::GTEST_FLAG(brief) = true;
    testing::InitGoogleTest(&argc, argv);
    const int status = RUN_ALL_TESTS();
    MPI_Finalize();
    return status;
}
