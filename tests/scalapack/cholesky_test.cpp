// The factorisations of libcosma_pblas, against exact results and against ScaLAPACK's own.
#include <gtest/gtest.h>

#include <cstdlib>
#include <set>

#include "array.hpp"

// Every argument is an address.
extern "C" {
using Routine = void(...);
Routine pzpotrf_, pzpotrs_, pzpotri_, pztrtri_;

int last_position = 0;
void pxerbla_(const void* /*context*/, const char* /*routine*/, const void* position, std::size_t /*length*/) {
    last_position = *static_cast<const int*>(position);
}
}

namespace cosma::test {
namespace {

class Factors : public testing::Test {
protected:
    // A grid reads the settings at its first call. So it is made, used and exited for one library.
    template <class Work>
    auto on_grid(bool of_scalapack, int seed, const Work& work) {
        setenv("COSMA_LEAVE_TO_SCALAPACK", of_scalapack ? "all" : "", 1);  // NOLINT(concurrency-mt-unsafe)
        random = Random(100 * seed + ranks);
        const BlacsGrid grid(random, 0, ranks);
        uplo = random.among({Uplo::lower, Uplo::upper});
        flag = uplo == Uplo::lower ? 'l' : 'U';
        return work(grid);
    }

    void TearDown() override { unsetenv("COSMA_LEAVE_TO_SCALAPACK"); }  // NOLINT(concurrency-mt-unsafe)

    Dense squared(const Dense& t) const {
        return uplo == Uplo::lower ? product(1, t, after_op('C', t)) : product(1, after_op('C', t), t);
    }
    Dense half(const Dense& a, Scalar other = 0) const { return merged(uplo, false, a, filled(a.rows, a.cols, other)); }

    int ranks = world(MPI_Comm_size);
    Random random{0};
    Uplo uplo = Uplo::lower;
    char flag = 'L';
    int info = 0;
};

double norm(const Dense& a) {
    double sum = 0;
    for (const Scalar value : a.values) sum += std::norm(value);
    return std::sqrt(sum);
}

Dense identity(Index n) {
    return tabulate(n, n, [](Index i, Index j) { return i == j ? 1.0 : 0.0; });
}

// With eigenvalues evenly spread in their logarithm, and two reflections to mix them.
Dense with_condition(Random& random, Index n, double condition) {
    Dense a = tabulate(
        n, n, [&](Index i, Index j) { return i == j ? std::pow(condition, -as_real(i * 7 % n) / as_real(n - 1)) : 0; });
    for (int reflection = 0; reflection < 2; ++reflection) {
        const Dense v = small_integers(random, type, n, 1);
        const Dense h = sum(1, identity(n), -2 / (norm(v) * norm(v)), product(1, v, after_op('C', v)));
        a = product(1, h, product(1, a, h));
    }
    return symmetric(a, Uplo::lower, true).meant;
}

TEST_F(Factors, AreExact) {
    for (int seed = 0; seed < 8; ++seed) {
        on_grid(false, seed, [&](const BlacsGrid& grid) {
            const int n = static_cast<int>(seed % 4 == 0 ? random.between(260, 330) : random.size(60));
            const int columns = static_cast<int>(random.size(40));
            const int block = random.among({1, 5, 32, 100});
            const Invertible t = invertible(random, type, n, uplo, false);
            const Dense x = small_integers(random, type, n, columns);
            Array a(random, grid, half(squared(t.matrix), 9), block);
            Array b(random, grid, product(1, squared(t.matrix), x), block);
            pzpotrf_(&flag, &n, MATRIX(a), &info);
            EXPECT_TRUE(info == 0 && a.equals(half(t.matrix, 9)));
            pzpotrs_(&flag, &n, &columns, MATRIX(a), MATRIX(b), &info);
            EXPECT_TRUE(info == 0 && b.equals(x));
            Array inverse = a;
            pztrtri_(&flag, "N", &n, MATRIX(inverse), &info);
            EXPECT_TRUE(info == 0 && inverse.equals(half(t.inverse, 9)));
            pzpotri_(&flag, &n, MATRIX(a), &info);
            EXPECT_TRUE(info == 0 && a.equals(half(squared(after_op('C', t.inverse)), 9)));

            Dense broken = identity(n);
            const Index where = random.below(n);
            broken.at(where, where) = 0;
            Array singular(random, grid, broken, block);
            pzpotri_(&flag, &n, MATRIX(singular), &info);
            EXPECT_EQ(info, where + 1);
            pzpotrf_(&flag, &n, MATRIX(singular), &info);
            EXPECT_EQ(info, where + 1);
        });
    }
}

// A few large elements decide a residual, so a single ratio scatters with the BLAS's order of summing.
TEST_F(Factors, HaveResidualsWithinTwiceScalapacksOnAverage) {
    if (ranks != 4) GTEST_SKIP() << "every rank repeats the serial products, so one count of ranks will do";
    constexpr int n = 300;
    std::array<double, 3> mean_ratios{1, 1, 1};
    for (const int exponent : {2, 7, 12}) {
        Random of_matrix(exponent);
        const Dense a = with_condition(of_matrix, n, std::pow(10, exponent));
        const auto residuals = [&](const BlacsGrid& grid) {
            Array factor(random, grid, a, 32);
            pzpotrf_(&flag, &n, MATRIX(factor), &info, 1L);
            EXPECT_EQ(info, 0);
            Array inverse = factor;
            Array inverse_of_factor = factor;
            pzpotri_(&flag, &n, MATRIX(inverse), &info, 1L);
            pztrtri_(&flag, "N", &n, MATRIX(inverse_of_factor), &info, 1L, 1L);
            const Dense t = half(factor.gathered(n, n));
            const auto from_identity = [](const Dense& x, const Dense& y) {
                return norm(sum(1, product(1, x, y), -1, identity(x.rows)));
            };
            return std::array{norm(sum(1, squared(t), -1, a)), from_identity(half(inverse_of_factor.gathered(n, n)), t),
                              from_identity(symmetric(inverse.gathered(n, n), uplo, true).meant, a)};
        };
        const std::array theirs = on_grid(true, exponent, residuals);
        const std::array ours = on_grid(false, exponent, residuals);
        for (std::size_t i = 0; i < ours.size(); ++i) mean_ratios.at(i) *= std::cbrt(ours.at(i) / theirs.at(i));
    }
    for (const double ratio : mean_ratios) EXPECT_LE(ratio, 2);
}

// p?potri is left out: ScaLAPACK 2.2.1 checks it wrongly. Since then, its checks are those of p?trtri.
TEST_F(Factors, RefuseWhatScalapackRefusesWithItsCodes) {
    const auto codes = [&](const BlacsGrid& grid) {
        std::vector<int> infos;
        for (int turn = 0; turn < 150; ++turn) {
            std::array<int, 24> v{4, 4, 3, 3, 1, grid.context, 8, 8, 2, 2, 0, 0, 8, 3, 3, 1, grid.context, 8, 8,
                                  2, 2, 0, 0, 8};
            const int routine = random.below(3);
            for (int fault = random.below(2); fault < 2; ++fault) {
                const int which = random.below(routine == 0 ? 24 : 13);
                const int value = static_cast<int>(random.between(-1, 9));
                const bool everywhere = !random.one_in(4);
                if (which != 5 && which != 16 && (everywhere || world(MPI_Comm_rank) == ranks - 1)) v[which] = value;
            }
            const char letter = random.one_in(10) ? '?' : flag;
            std::vector<Scalar> a(100, 1);
            std::vector<Scalar> b(100, 1);
            last_position = 0;
            if (routine == 0)
                pzpotrs_(&letter, &v[0], &v[1], a.data(), &v[2], &v[3], &v[4], b.data(), &v[13], &v[14], &v[15], &info);
            if (routine == 1) pzpotrf_(&letter, &v[0], a.data(), &v[2], &v[3], &v[4], &info);
            if (routine == 2)
                pztrtri_(&letter, random.one_in(10) ? "?" : "U", &v[0], a.data(), &v[2], &v[3], &v[4], &info);
            infos.push_back(std::min(info, 0));
            EXPECT_EQ(last_position, -infos.back());
        }
        return infos;
    };
    const std::vector<int> theirs = on_grid(true, 1, codes);
    const std::vector<int> ours = on_grid(false, 1, codes);
    for (std::size_t turn = 0; turn < theirs.size(); ++turn) EXPECT_EQ(ours.at(turn), theirs[turn]) << "turn " << turn;
    EXPECT_GT(std::set(theirs.begin(), theirs.end()).size(), 15U);
}

}  // namespace
}  // namespace cosma::test
