// Seeded random calls of the routines beside gemm, over all layouts and made-up nodes, compared exactly.
#include <gtest/gtest.h>

#include <numeric>

#include "algorithms/cholesky.hpp"
#include "algorithms/symmetric.hpp"
#include "algorithms/triangular.hpp"
#include "engine/cases.hpp"
#include "engine/share.hpp"
#include "engine/structured.hpp"
#include "execute/lapack.hpp"

namespace cosma::test {
namespace {

// What a routine sees after its op, which it may have to undo to find how the matrix is stored.
struct Argument {
    Dense stored;
    char op;
    Share share;

    Distributed view() { return Distributed::of(share.operand(op)); }
    bool equals(const Dense& matrix) const { return share.equals(after_op(op, matrix)); }
    bool unchanged() const { return share.has_the_bits_of(stored); }
};

class Algorithms : public testing::Test {
protected:
    template <class Check>
    void for_each_case(const Check& check) {
        for (int number = 0; number < (case_count + 9) / 10; ++number) {
            SCOPED_TRACE("seed " + std::to_string(first_seed + number) + ", rank " + std::to_string(rank));
            const int seed = (first_seed + number) * 100 + ranks;
            random = Random(seed);
            type = static_cast<Datatype>(random.between(1, 4));
            engine->settings().constraints = random.constraints({Constraints::automatic, 2 << 20, 200 << 10, 96 << 10});
            grid = random.grid(ranks);
            if (number % 4 == 0) engine->assume(Random(seed).machine(ranks));
            if (number % 4 == 3) {  // so that small steps take one round
                engine->assume(random.single_node(ranks));
                engine->settings().constraints = random.usual_constraints({Constraints::automatic, 2 << 20});
            }
            uplo = random.among({Uplo::lower, Uplo::upper});
            hermitian = element_of(type).complex && random.one_in(2);
            alpha = random.one_in(2) ? 1 : small_integer(random, type) + 3.0;
            beta = random.one_in(2) ? random.among<Scalar>({0, 1}) : small_integer(random, type);
            Driver driver(*engine, type, 0);
            check(driver);
        }
    }

    // Returns the order at which it failed.
    Index run(Driver& driver) {
        driver.prepare();
        const Index failed_at = driver.run({});
        const Index limit = engine->settings().constraints.limit_for(0, ranks);
        EXPECT_LE(engine->last_statistics().workspace_bytes, limit);
        return failed_at;
    }

    Dense values(Index rows, Index cols) { return small_integers(random, type, rows, cols); }

    Argument argument(const Dense& matrix, char op) {
        const Dense stored = after_op(op, matrix);
        return {stored,
                op,
                {random.layout(stored.rows, stored.cols, grid), stored, type, rank, (random.below(3) + rank) % 3}};
    }
    Argument input(const Dense& matrix) { return argument(matrix, normalized_op(random.among({'N', 'T', 'C'}), type)); }
    Argument output(const Dense& matrix) { return argument(matrix, random.among({'N', 'T'})); }

    // With NaN where beta = 0 says that it is not read.
    Dense before(const Dense& c, Uplo wanted, bool strict = false) const {
        return beta == 0.0 ? merged(wanted, strict, filled(c.rows, c.cols, poison), c) : c;
    }

    void check_update(Driver& driver, bool twice) {
        const Index n = random.size(130);
        const Index k = random.size(random.one_in(8) ? 600 : 100);
        if (hermitian) beta.imag(0);
        if (hermitian && !twice) alpha.imag(0);
        const char flip = hermitian ? 'C' : 'T';
        const Dense a = values(n, k);
        const Dense b = twice ? values(n, k) : a;
        const Dense c = hermitian ? with_imaginary_diagonal(values(n, n), 0) : values(n, n);
        Argument local_a = argument(a, random.among({'N', flip}));
        Argument local_b = argument(b, local_a.op);
        Argument local_c = output(hermitian ? with_imaginary_diagonal(before(c, uplo), NAN) : before(c, uplo));

        const Half half{local_c.view(), uplo};
        twice ? update_rank_2k(driver, hermitian, alpha, local_a.view(), local_b.view(), beta, half)
              : update_rank_k(driver, hermitian, alpha, local_a.view(), beta, half);
        run(driver);

        Dense update = product(alpha, a, after_op(flip, b));
        if (twice) update = sum(1, update, 1, after_op(flip, update));
        EXPECT_TRUE(local_c.equals(merged(uplo, false, sum(1, update, beta, c), c)));
        EXPECT_TRUE(local_a.unchanged() && local_b.unchanged());
    }

    void check_triangular(Driver& driver, bool inverts) {
        const bool unit = random.one_in(2);
        const Structured t = triangular(random, type, random.size(random.one_in(10) ? 300 : 100), uplo, unit);
        const Dense x = values(t.meant.rows, random.size(t.meant.rows < 30 ? 2000 : 100));
        const Dense tx = product(1, t.meant, x);
        Argument local_t = input(t.stored);
        Argument local_b = output(inverts ? tx : x);
        (inverts ? solve_triangular : multiply_triangular)(driver, alpha, {local_t.view(), uplo}, unit, local_b.view());
        run(driver);
        EXPECT_TRUE(local_b.equals(sum(alpha, inverts ? x : tx, 0, x)));
        EXPECT_TRUE(local_t.unchanged());
    }

    std::unique_ptr<Engine> engine = Engine::create(MPI_COMM_WORLD, [] {});
    int rank = engine->comm().rank();
    int ranks = engine->comm().size();
    Random random{0};
    Datatype type = Datatype::float64;
    std::shared_ptr<const Grid> grid;
    Uplo uplo = Uplo::lower;
    bool hermitian = false;
    Scalar alpha;
    Scalar beta;
};

TEST_F(Algorithms, TrianglesAreAddedExactly) {
    for_each_case([&](Driver& driver) {
        const Index most = random.one_in(8) ? 600 : 100;  // only large ones are cut into strips
        const Dense a = values(random.size(most), random.size(most));
        const Dense b = values(a.rows, a.cols);
        const bool strict = random.one_in(2);
        Argument local_a = input(merged(uplo, strict, a, filled(a.rows, a.cols, poison)));
        Argument local_b = output(before(b, uplo, strict));
        driver.add(alpha, local_a.view(), beta, local_b.view(), uplo, strict);
        run(driver);
        EXPECT_TRUE(local_b.equals(merged(uplo, strict, sum(alpha, a, beta, b), b)));
        EXPECT_TRUE(local_a.unchanged());
    });
}

TEST_F(Algorithms, OneTriangleOfAProductIsExact) {
    for_each_case([&](Driver& driver) {
        const Dense a = values(random.size(130), random.size(130));
        const Dense b = values(a.cols, a.rows);
        const Dense c = values(a.rows, a.rows);
        Argument local_a = input(a);
        Argument local_b = input(b);
        Argument local_c = output(before(c, uplo));
        driver.multiply(alpha, local_a.view(), local_b.view(), beta, local_c.view(), uplo);
        run(driver);
        EXPECT_TRUE(local_c.equals(merged(uplo, false, sum(1, product(alpha, a, b), beta, c), c)));
    });
}

TEST_F(Algorithms, RankKUpdatesAreExact) {
    for_each_case([&](Driver& driver) { check_update(driver, false); });
}

TEST_F(Algorithms, Rank2KUpdatesAreExact) {
    for_each_case([&](Driver& driver) { check_update(driver, true); });
}

TEST_F(Algorithms, SymmetricProductsAreExact) {
    for_each_case([&](Driver& driver) {
        const Index order = random.size(130);
        const Structured a = symmetric(values(order, order), uplo, hermitian);
        const Dense b = values(order, random.size(100));
        const Dense c = values(order, b.cols);
        Argument local_a = output(a.stored);
        Argument local_b = input(b);
        Argument local_c = output(before(c, Uplo::whole));
        multiply_symmetric(driver, hermitian, alpha, {local_a.view(), uplo}, local_b.view(), beta, local_c.view());
        run(driver);
        EXPECT_TRUE(local_c.equals(sum(1, product(alpha, a.meant, b), beta, c)));
        EXPECT_TRUE(local_a.unchanged() && local_b.unchanged());
    });
}

TEST_F(Algorithms, TriangularProductsAreExact) {
    for_each_case([&](Driver& driver) { check_triangular(driver, false); });
}

TEST_F(Algorithms, TriangularSolvesAreExact) {
    for_each_case([&](Driver& driver) { check_triangular(driver, true); });
}

// Nodes of two ranks are the rows of the grid, so each column of B lies on all of them.
TEST_F(Algorithms, RegroupingBSparesASlowNetwork) {
    if (ranks != 4) GTEST_SKIP() << "it is written for two nodes of two ranks";
    constexpr Index order = 300;
    grid = share<Grid>(2, 2, Vector<int>{0, 2, 1, 3}, ranks);
    const Layout layout = Layout::block_cyclic(grid, {order, 16, 16, 0}, {order, 16, 16, 0});
    const Structured t = triangular(random, type, order, uplo, false);
    const Dense x = values(order, order);
    const Dense tx = product(1, t.meant, x);
    const auto network_bytes = [&](double port, bool inverts) {
        Prices prices;
        prices.port = port;
        engine->assume(Machine(Nodes::filled_in_turn(ranks, 2), 1, prices));
        Argument local_t{t.stored, 'N', {layout, t.stored, type, rank, 0}};
        Argument local_b{x, 'N', {layout, inverts ? tx : x, type, rank, 1}};
        Driver driver(*engine, type, 0);
        (inverts ? solve_triangular : multiply_triangular)(driver, 1, {local_t.view(), uplo}, false, local_b.view());
        run(driver);
        EXPECT_TRUE(local_b.equals(inverts ? x : tx));
        Index bytes = engine->last_statistics().network_bytes_sent;
        engine->comm().all_reduce(&bytes, 1, MPI_SUM);
        return bytes;
    };
    for (const bool inverts : {false, true}) EXPECT_LT(network_bytes(0.1, inverts), network_bytes(1000, inverts));
}

TEST_F(Algorithms, CopiesForManyNodesGoDownATree) {
    if (ranks < 8) GTEST_SKIP() << "a tree takes 8 nodes";
    constexpr Index order = 200;
    engine->assume(Machine(Nodes::filled_in_turn(ranks, 1)));
    Vector<int> all(ranks);
    std::iota(all.begin(), all.end(), 0);
    grid = share<Grid>(1, ranks, all, ranks);
    const Layout on_one = Layout::block_cyclic(grid, undivided(order), undivided(order));
    const Layout on_each = Layout::block_cyclic(grid, undivided(order), undivided(order, Axis::replicated_source));
    const Dense a = values(order, order);
    const Dense b = values(order, order);
    for (const Uplo wanted : {Uplo::whole, Uplo::lower}) {
        Argument from{a, 'N', {on_one, a, type, rank, 0}};
        Argument to{b, 'N', {on_each, b, type, rank, 1}};
        Driver driver(*engine, type, 0);
        driver.add(2, from.view(), 0, to.view(), wanted);
        run(driver);
        EXPECT_TRUE(to.equals(merged(wanted, false, sum(2, a, 0, b), b)));
        EXPECT_LE(engine->last_statistics().network_bytes_sent, 3 * order * order * element_of(type).bytes);
    }
}

// Under the small memory limits, leaves have an order of 30 to 70, so these have several panels.
class Cholesky : public Algorithms {
protected:
    void SetUp() override {
        if (!has_lapack()) GTEST_SKIP() << "built without LAPACK";
    }

    Invertible factor(bool unit = false) {
        return invertible(random, type, random.size(random.one_in(10) ? 300 : 150), uplo, unit);
    }

    // The matrix that has this factor.
    Dense squared(const Dense& t) const {
        return uplo == Uplo::lower ? product(1, t, after_op('C', t)) : product(1, after_op('C', t), t);
    }

    Dense stored(const Dense& matrix, bool strict = false) const {
        return merged(uplo, strict, matrix, filled(matrix.rows, matrix.cols, other_half));
    }

    static constexpr Scalar other_half = 77;
};

TEST_F(Cholesky, FactorsAreExact) {
    for_each_case([&](Driver& driver) {
        const Dense t = factor().matrix;
        const Dense a = stored(squared(t));
        Argument local = output(element_of(type).complex ? with_imaginary_diagonal(a, NAN) : a);
        factor_cholesky(driver, {local.view(), uplo});
        EXPECT_EQ(run(driver), 0);
        EXPECT_TRUE(local.equals(stored(t)));
    });
}

TEST_F(Cholesky, AllRanksLearnTheFirstMinorThatIsNotPositive) {
    for_each_case([&](Driver& driver) {
        const Dense t = factor().matrix;
        Dense a = squared(t);
        const Index i = random.between(0, a.rows - 1);
        const Index j = random.between(0, i);
        if (random.one_in(2)) {
            a.at(i, j) = a.at(j, i) = NAN;
        } else {
            a.at(i, i) -= t.at(i, i) * t.at(i, i) + as_real(random.below(2));
        }
        if (i + 1 < a.rows) a.at(a.rows - 1, a.rows - 1) = -1;
        Argument local = output(stored(a));
        factor_cholesky(driver, {local.view(), uplo});
        EXPECT_EQ(run(driver), i + 1);
    });
}

TEST_F(Cholesky, SolutionsAreExact) {
    for_each_case([&](Driver& driver) {
        const Dense t = factor().matrix;
        const Dense x = values(t.rows, random.size(60));
        Argument local_t = output(merged(uplo, false, t, filled(t.rows, t.rows, poison)));
        Argument local_b = output(product(1, squared(t), x));
        solve_with_factor(driver, {local_t.view(), uplo}, local_b.view());
        run(driver);
        EXPECT_TRUE(local_b.equals(x) && local_t.unchanged());
    });
}

TEST_F(Cholesky, InversesOfTrianglesAreExact) {
    for_each_case([&](Driver& driver) {
        const bool unit = random.one_in(2);
        const Invertible t = factor(unit);
        Argument local = output(stored(t.matrix, unit));
        invert_triangular(driver, {local.view(), uplo}, unit);
        EXPECT_EQ(run(driver), 0);
        EXPECT_TRUE(local.equals(stored(t.inverse, unit)));
    });
}

TEST_F(Cholesky, InversesFromFactorsAreExact) {
    for_each_case([&](Driver& driver) {
        const Invertible t = factor();
        Argument local = output(stored(t.matrix));
        invert_from_factor(driver, {local.view(), uplo});
        EXPECT_EQ(run(driver), 0);
        EXPECT_TRUE(local.equals(stored(squared(after_op('C', t.inverse)))));
    });
}

TEST_F(Cholesky, ASingularTriangleIsNamedAndLeftAsItWas) {
    for_each_case([&](Driver& driver) {
        Dense t = factor().matrix;
        const Index i = random.between(0, t.rows - 1);
        t.at(i, i) = t.at(t.rows - 1, t.rows - 1) = 0;
        Argument local = output(stored(t));
        invert_from_factor(driver, {local.view(), uplo});
        EXPECT_EQ(run(driver), i + 1);
        EXPECT_TRUE(local.unchanged());
    });
}

}  // namespace
}  // namespace cosma::test
