// The routines beside gemm: that each argument reaches its place, and what they promise beside their results.
// tests/engine/algorithms_test.cpp tries their arithmetic on many more cases.
#include <functional>

#include "checks.hpp"
#include "heap_spy.hpp"

#define ARGUMENTS(x) (x).data(), (x).ld(), (x).layout().get()

namespace capi_test {
namespace {

using Complex = std::complex<double>;
using Values = std::function<Complex(int64_t, int64_t)>;

constexpr Complex alpha{2, 1};
constexpr Complex beta{-1, 3};
constexpr int64_t m = 23;
constexpr int64_t n = 14;

Values of(const Matrix<Complex>& x, char op = 'N') {
    return [=](int64_t i, int64_t j) { return x.initial(i, j, op); };
}

Values times(const Values& a, const Values& b, int64_t depth) {
    return [=](int64_t i, int64_t j) {
        Complex sum = 0;
        for (int64_t k = 0; k < depth; ++k) sum += a(i, k) * b(k, j);
        return sum;
    };
}

// Does C hold scale * update + beta C in its upper triangle, or everywhere, and is the rest as it was?
bool is_updated(const Matrix<Complex>& c, bool upper_only, Complex scale, const Values& update, Complex of_c = beta) {
    return c.count_unlike([&](int64_t i, int64_t j) {
        return upper_only && i > j ? c.initial(i, j) : scale * update(i, j) + of_c * c.initial(i, j);
    }) == 0;
}

// min(i, j) + 1, whose factor is a triangle of ones.
Matrix<double> positive_definite(const Layout& layout) {
    Matrix<double> a(layout, 0);
    a.assign([](int64_t i, int64_t j) { return static_cast<double>(std::min(i, j) + 1); });
    return a;
}

class Routines : public testing::Test {
protected:
    Matrix<Complex> matrix(int64_t rows, int64_t cols) {
        ++made;
        return {layout_of_kind(handle, made % layout_kinds, {rows, cols}), made};
    }

    Handle handle;
    int made = 0;
};

class Factors : public Routines {
protected:
    void SetUp() override {
        const Matrix<double> one = positive_definite(on_one_rank(handle, 0, {1, 1}));
        if (cosma_dpotrf(handle, 'L', ARGUMENTS(one), nullptr) == COSMA_ERROR_NO_LAPACK)
            GTEST_SKIP() << cosma_last_error(handle);
    }

    int64_t info = -1;
};

TEST_F(Routines, OneTriangleOfAProductOrASum) {
    const auto a = matrix(n, m);
    const auto b = matrix(m, n);
    const auto c = matrix(m, m);
    must(cosma_zgemmt(handle, 'u', 'C', 'T', &alpha, ARGUMENTS(a), ARGUMENTS(b), &beta, ARGUMENTS(c)));
    EXPECT_TRUE(is_updated(c, true, alpha, times(of(a, 'C'), of(b, 'T'), n)));

    must(cosma_ztradd(handle, 'L', 'C', 'U', &alpha, ARGUMENTS(a), &beta, ARGUMENTS(b)));
    EXPECT_EQ(b.count_unlike([&](int64_t i, int64_t j) {
        return i > j ? alpha * a.initial(i, j, 'C') + beta * b.initial(i, j) : b.initial(i, j);
    }),
              0);
}

TEST_F(Routines, SymmetricProducts) {
    for (const char flip : {'T', 'C'}) {
        const auto a = matrix(n, n);
        const auto b = matrix(m, n);
        const auto c = matrix(m, n);
        must((flip == 'T' ? cosma_zsymm : cosma_zhemm)(handle, 'R', 'L', &alpha, ARGUMENTS(a), ARGUMENTS(b), &beta,
                                                       ARGUMENTS(c)));
        const Values whole = [&](int64_t i, int64_t j) {
            return i == j && flip == 'C' ? a.initial(i, i).real() : a.initial(i, j, i > j ? 'N' : flip);
        };
        EXPECT_TRUE(is_updated(c, false, alpha, times(of(b), whole, n)));
    }
}

TEST_F(Routines, RankUpdates) {
    const auto a = matrix(n, m);
    const auto b = matrix(n, m);
    const auto c = matrix(m, m);
    must(cosma_zsyrk(handle, 'U', 'T', &alpha, ARGUMENTS(a), &beta, ARGUMENTS(c)));
    EXPECT_TRUE(is_updated(c, true, alpha, times(of(a, 'T'), of(a), n)));

    c.reset();
    must(cosma_zsyr2k(handle, 'U', 'T', &alpha, ARGUMENTS(a), ARGUMENTS(b), &beta, ARGUMENTS(c)));
    const Values once = times(of(a, 'T'), of(b), n);
    EXPECT_TRUE(is_updated(c, true, alpha, [&](int64_t i, int64_t j) { return once(i, j) + once(j, i); }));

    c.reset();
    must(cosma_zherk(handle, 'U', 'C', 2, ARGUMENTS(a), 0, ARGUMENTS(c)));
    EXPECT_TRUE(is_updated(c, true, 2, times(of(a, 'C'), of(a), n), 0));

    c.reset();
    must(cosma_zher2k(handle, 'U', 'C', &alpha, ARGUMENTS(a), ARGUMENTS(b), 0, ARGUMENTS(c)));
    const Values half = times(of(a, 'C'), of(b), n);
    const Values both = [&](int64_t i, int64_t j) { return alpha * half(i, j) + std::conj(alpha * half(j, i)); };
    EXPECT_TRUE(is_updated(c, true, 1, both, 0));
}

TEST_F(Routines, ASolveUndoesATriangularProduct) {
    const auto a = matrix(n, n);
    const auto b = matrix(m, n);
    const Values t = [&](int64_t i, int64_t j) { return i < j ? a.initial(i, j, 'C') : Complex(i == j ? 1 : 0); };
    must(cosma_ztrmm(handle, 'R', 'L', 'C', 'U', &alpha, ARGUMENTS(a), ARGUMENTS(b)));
    EXPECT_TRUE(is_updated(b, false, alpha, times(of(b), t, n), 0));
    must(cosma_ztrsm(handle, 'R', 'L', 'C', 'U', &beta, ARGUMENTS(a), ARGUMENTS(b)));
    EXPECT_TRUE(is_updated(b, false, alpha * beta, of(b), 0));
}

TEST_F(Routines, WithAlphaZeroTheInputsMayBeNull) {
    const auto a = matrix(m, n);
    const auto c = matrix(m, m);
    const Complex nothing = 0;
    must(cosma_zsyrk(handle, 'U', 'N', &nothing, nullptr, a.ld(), a.layout().get(), &beta, ARGUMENTS(c)));
    EXPECT_TRUE(is_updated(c, true, 0, of(c)));
}

TEST_F(Routines, ARepeatedCallOfSeveralStepsAgreesOnceEvenBetweenMultiplies) {
    SKIP_BELOW_RANKS(2);
    for (const cosma_transport_t transport : {COSMA_TRANSPORT_TWO_SIDED, COSMA_TRANSPORT_ONE_SIDED}) {
        handle.set(COSMA_OPTION_TRANSPORT, transport);
        const Product<> product = make_product(handle, {40, 38, 39});
        const auto a = matrix(m, m);
        const auto b = matrix(m, n);
        for (const bool counted : {false, true}) {
            mpi_spy().counts = {};
            must(product.run());
            must(cosma_ztrmm(handle, 'L', 'L', 'N', 'N', &alpha, ARGUMENTS(a), ARGUMENTS(b)));
            EXPECT_TRUE(!counted || mpi_spy().counts.collectives == 2) << mpi_spy().counts.collectives;
        }
    }
}

TEST_F(Routines, BadArgumentsAreNamedAndChangeNothing) {
    const auto a = matrix(m, m);
    const auto b = matrix(m, n);
    const auto trsm = [&](char side, char diag) {
        return cosma_ztrsm(handle, side, 'L', 'N', diag, &alpha, ARGUMENTS(a), ARGUMENTS(b));
    };
    EXPECT_TRUE(invalid(trsm('X', 'N'), "side = 'X' must be L or R"));
    EXPECT_TRUE(invalid(trsm('R', 'N'), "a is 23 x 23 (layout_a), but must be 14 x 14"));
    EXPECT_TRUE(all_blame(world_size() - 1, trsm('L', world_rank() == world_size() - 1 ? '\0' : 'N'),
                          COSMA_ERROR_ARGUMENT, "diag = character 0"));
    EXPECT_TRUE(invalid(cosma_zherk(handle, 'U', 'T', 1, ARGUMENTS(b), 1, ARGUMENTS(a)), "trans = 'T' must be N or C"));
    EXPECT_TRUE(invalid(cosma_zsyrk(handle, 'U', 'N', &alpha, ARGUMENTS(a), &beta, ARGUMENTS(a)), "shares an element"));
    EXPECT_TRUE(invalid(cosma_zsyrk(handle, 'U', 'N', &alpha, ARGUMENTS(b), nullptr, ARGUMENTS(a)), "beta is NULL"));
    EXPECT_TRUE(
        invalid(cosma_zpotrf(handle, 'U', ARGUMENTS(b), nullptr), "a is 23 x 14 (layout_a), but must be 23 x 23"));
    if (world_size() > 1) {
        EXPECT_TRUE(all_blame(1, trsm('L', world_rank() == 1 ? 'U' : 'N'), COSMA_ERROR_MISMATCH, "diag = 'U' differs"));
    }
    handle.set(COSMA_OPTION_MEMORY_LIMIT, 1000);
    if (world_size() > 1) {
        EXPECT_TRUE(refused(trsm('L', 'N'), COSMA_ERROR_MEMORY_LIMIT, "needs at least 98304 bytes"));
    }
    EXPECT_TRUE(a.untouched() && b.untouched());
}

TEST_F(Factors, AFactorSolvesAndInvertsOnEveryLayoutInTheLeastMemory) {
    constexpr int64_t order = 170;
    constexpr int64_t limit = 96 << 10;
    handle.set(COSMA_OPTION_MEMORY_LIMIT, limit);
    for (int kind = 0; kind < layout_kinds; ++kind) {
        const Matrix<double> a = positive_definite(layout_of_kind(handle, kind, {order, order}));
        const Matrix<double> b = positive_definite(layout_of_kind(handle, (kind + 1) % layout_kinds, {order, 5}));
        must(cosma_dpotrf(handle, 'U', ARGUMENTS(a), &info));
        EXPECT_EQ(info, 0);
        EXPECT_LE(handle.statistic(COSMA_STATISTIC_WORKSPACE_BYTES), limit);
        EXPECT_EQ(a.count_unlike([](int64_t i, int64_t j) { return i > j ? j + 1 : 1; }), 0);

        must(cosma_dpotrs(handle, 'U', ARGUMENTS(a), ARGUMENTS(b)));
        EXPECT_EQ(b.count_unlike([](int64_t i, int64_t j) { return i == j ? 1 : 0; }), 0);

        must(cosma_dpotri(handle, 'U', ARGUMENTS(a), nullptr));
        const auto inverse = [](int64_t i, int64_t j) {
            return i == j ? (i + 1 < order ? 2 : 1) : (i + 1 == j ? -1 : 0);
        };
        EXPECT_EQ(a.count_unlike([&](int64_t i, int64_t j) { return i > j ? j + 1 : inverse(i, j); }), 0);
    }
}

TEST_F(Factors, AFailureGivesItsOrderAndLeavesWhatTheHeaderSays) {
    constexpr int64_t bad = 280;
    const Matrix<double> a = positive_definite(cyclic(squarest_grid(handle), {300, 300}, 16));
    a.for_each([](int64_t i, int64_t j, double& value) { value -= i == bad && j == bad ? 1 : 0; });
    EXPECT_TRUE(
        refused(cosma_dpotrf(handle, 'L', ARGUMENTS(a), &info), COSMA_ERROR_NOT_POSITIVE_DEFINITE, "order 281"));
    EXPECT_EQ(info, bad + 1);
    a.for_each([](int64_t i, int64_t j, double value) { EXPECT_TRUE(i < j || i >= bad || value == 1); });

    const auto singular = [](int64_t i, int64_t j) { return i == bad && j == bad ? 0 : 2; };
    a.assign(singular);
    EXPECT_TRUE(refused(cosma_dtrtri(handle, 'L', 'N', ARGUMENTS(a), &info), COSMA_ERROR_SINGULAR, "order 281"));
    EXPECT_EQ(info, bad + 1);
    EXPECT_EQ(a.count_unlike(singular), 0);
}

TEST_F(Factors, ManyStepsLeaveTheCallersPlansInTheCache) {
    handle.set(COSMA_OPTION_MEMORY_LIMIT, 96 << 10);
    const Product<> product = make_product(handle, {40, 38, 39});
    const Matrix<double> a = positive_definite(cyclic(squarest_grid(handle), {900, 900}, 8));
    must(product.run());
    must(cosma_dpotrf(handle, 'L', ARGUMENTS(a), nullptr));
    const int64_t allocations = memory().allocations;
    must(product.run());
    EXPECT_LE(memory().allocations - allocations, 1);  // the workspace may change
}

}  // namespace
}  // namespace capi_test
