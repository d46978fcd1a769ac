// Seeded random calls over all layouts, transports and memory limits, compared exactly with a serial result.
// usage: mpirun engine_test [MULTIPLIES [FIRST_SEED]]
#include <gtest/gtest.h>

#include <map>

#include "engine/cases.hpp"
#include "engine/share.hpp"
#include "execute/engine.hpp"
#include "plan/native.hpp"
#include "plan/planner.hpp"
#include "plan/slicing.hpp"
#include "plan/traffic.hpp"
#include "support/random.hpp"

namespace cosma::test {
namespace {

const Scalar not_a_number(NAN, NAN);

class RandomCalls : public testing::Test {
protected:
    void begin_case(int number) {
        random = Random((first_seed + number) * 100 + ranks);
        type = static_cast<Datatype>(random.between(1, 4));
        engine->settings().constraints = random.constraints(
            {Constraints::automatic, Constraints::unlimited, 2 << 20, 200 << 10, 64 << 10, 64 << 10});
        grid = random.grid(ranks);
        // Not for every case, so that a workspace also serves calls that it was not made for.
        if (number % 4 == 0) engine->assume(Random((first_seed + number) * 100 + ranks).machine(ranks));
    }

    Scalar scalar() {
        const auto real = static_cast<double>(random.between(-2, 2));
        return {real, element_of(type).complex ? static_cast<double>(random.between(-2, 2)) : 0};
    }
    Scalar coefficient() { return random.one_in(2) ? scalar() : Scalar(random.one_in(3) ? 0 : 1); }
    char op() { return normalized_op(random.among({'N', 'T', 'C'}), type); }
    Index size(Index most) { return random.one_in(40) ? 0 : random.size(most); }

    Dense matrix(const Layout& layout, bool unread) {
        Dense dense{layout.rows().size(), layout.cols().size()};
        for (Scalar& value : dense.values) value = unread ? not_a_number : scalar();
        return dense;
    }

    Layout layout(Index rows, Index cols, char op) {
        return op == 'N' ? random.layout(rows, cols, grid) : random.layout(cols, rows, grid);
    }

    Share share(const Layout& layout, const Dense& dense) {
        return {layout, dense, type, rank, random.one_in(2) ? 0 : (random.below(3) + rank) % 3};
    }

    std::array<Layout, 3> layouts(const Sizes& sizes, char transa, char transb) {
        const auto [m, n, k] = sizes;
        if (!random.one_in(6)) return {layout(m, k, transa), layout(k, n, transb), layout(m, n, 'N')};
        std::array<Layout, 3> native =
            native_layouts(sizes, element_of(type), engine->machine(), engine->settings().constraints);
        if (transa != 'N') native[matrix_a] = native[matrix_a].transposed().with_order(false);
        if (transb != 'N') native[matrix_b] = native[matrix_b].transposed().with_order(false);
        return native;
    }

    Method multiply(const Gemm& call, bool gram) {
        Method method = engine->prepare(call, gram && engine->asks_whether_gram(call));
        engine->run(call, method);
        return method;
    }

    // Now and then one side is long and the others short, as in the calls that are sliced, or sent by columns.
    Sizes any_sizes(bool gram) {
        if (gram && random.one_in(3)) return {random.between(150, 260), 0, size(130)};
        if (gram || !random.one_in(10))
            return {size(130), size(130), random.one_in(3) ? random.between(300, 1200) : size(130)};
        Sizes sizes{size(16), size(16), size(16)};
        sizes[random.below(3)] = random.between(5000, 20'000);
        return sizes;
    }

    // One matrix outgrows the cache, and so is copied by several threads, and multiplied in slices.
    Sizes large_sizes() {
        Sizes sizes{random.between(700, 1100), random.between(700, 1100), random.between(700, 1100)};
        sizes[random.below(3)] = random.between(1, 12);
        return sizes;
    }

    void check_multiply(Sizes sizes, bool gram) {
        char transa = op();
        char transb = op();
        if (gram) {
            sizes[dim_n] = sizes[dim_m];
            transa = normalized_op(random.among({'T', 'C'}), type);
            transb = 'N';
            if (random.one_in(2)) std::swap(transa, transb);
        }
        const Scalar alpha = random.one_in(4) ? coefficient() : Scalar(random.among({1, 1, -2}));
        const Scalar beta = random.one_in(3) ? 0 : coefficient();
        std::array<Layout, 3> where = layouts(sizes, transa, transb);
        if (gram) where[matrix_b] = where[matrix_a];

        const Dense a = matrix(where[matrix_a], alpha == 0.0);
        const Dense b = gram ? a : matrix(where[matrix_b], alpha == 0.0);
        Dense c = matrix(where[matrix_c], beta == 0.0);
        Share local_a = share(where[matrix_a], a);
        Share local_b = share(where[matrix_b], b);
        Share local_c = share(where[matrix_c], c);
        Gemm call{"gemm", type, alpha, beta, local_a.operand(transa), (gram ? local_a : local_b).operand(transb), {}};

        // The same call on NaN first, which leaves NaN in the workspace and makes the real call a repeat.
        if (random.one_in(2)) {
            Share poison_a = share(where[matrix_a], matrix(where[matrix_a], true));
            Share poison_b = share(where[matrix_b], matrix(where[matrix_b], true));
            Share scratch = local_c;
            multiply({"gemm", type, alpha, beta, poison_a.operand(transa), (gram ? poison_a : poison_b).operand(transb),
                      scratch.operand('N')},
                     gram);
        }
        call.c = local_c.operand('N');
        const Method method = multiply(call, gram);

        serial_gemm(transa, transb, alpha, a, b, beta, c);
        EXPECT_TRUE(local_c.equals(c));
        EXPECT_TRUE(local_a.has_the_bits_of(a) && local_b.has_the_bits_of(b));
        if (!method) return;
        const Traffic traffic =
            count_traffic(method.program ? method.program->plan()
                                         : make_plan(call.problem(engine->machine()), engine->settings().constraints));
        const Statistics& statistics = engine->last_statistics();
        EXPECT_EQ(statistics.bytes_received, traffic.of_rank[rank] * element_of(type).bytes);
        const Nodes& nodes = engine->machine()->nodes();
        Vector<Index> entered(nodes.count());
        entered[nodes.of(rank)] = statistics.network_bytes_received / element_of(type).bytes;
        engine->comm().all_reduce(entered.data(), nodes.count(), MPI_SUM);
        EXPECT_EQ(entered, traffic.of_node);
        method.program ? note_mechanisms(*method.program) : check_one_round(call, *method.one_round);
    }

    void check_one_round(const Gemm& call, const OneRound& round) {
        const auto figures = [](const Statistics& s) {
            return std::tuple(s.grid, s.ranks_used, s.nodes, s.rounds, s.workspace_bytes, s.bytes_sent,
                              s.bytes_received, s.network_bytes_sent, s.network_bytes_received, s.flops);
        };
        EXPECT_EQ(figures(engine->last_statistics()), figures(engine->foresee(call, false)));
        ++stayed[round.stays];
    }

    void note_mechanisms(const Program& program) {
        const Plan& plan = program.plan();
        const Schedule& schedule = plan.schedule;
        const GridShape& domains = plan.domains.grid;
        sliced += slice_step(plan, plan.step(0, 0), 0).count > 1 ? 1 : 0;
        seen["several tiles"] += schedule.pieces[dim_m] * schedule.pieces[dim_n] > 1;
        seen["several panels"] += schedule.pieces[dim_k] > 1;
        seen["triangle"] += plan.problem.gram;
        seen["transposed product, for a row-major C"] += plan.problem.flipped;
        if (ranks < 2) return;
        seen["triangle in several tiles"] += plan.problem.gram && schedule.pieces[dim_m] > 1;
        seen["shared panels"] += program.sharing();
        seen["triangle dealt out in a layer"] += plan.problem.gram && domains[dim_m] * domains[dim_n] > 1;
        if (ranks < 4) return;
        const bool two_levels = !plan.problem.on_one_node() && plan.problem.nodes().largest() > 1;
        for (const bool sharing : {false, true}) {
            const std::string where = sharing ? " between nodes that share" : " between nodes that do not share";
            const bool applies = two_levels && program.sharing() == sharing;
            seen["broadcast tree" + where] +=
                applies && (schedule.inputs[matrix_a].tree || schedule.inputs[matrix_b].tree);
            seen["staggered panels" + where] += applies && schedule.pieces[dim_k] > 1 && schedule.staggered;
        }
        for (const auto& [name, reduction] :
             {std::pair("direct", Reduction::direct), {"scatter", Reduction::scatter}, {"tree", Reduction::tree}}) {
            seen[std::string("reduction among crews: ") + name] +=
                domains[dim_k] > 1 && schedule.output.among == reduction;
            seen[std::string("reduction in a node: ") + name] +=
                domains[dim_k] > 1 && schedule.output.in_node == reduction;
        }
    }

    void check_redistribution() {
        const Index rows = size(300);
        const Index cols = size(300);
        const char trans = op();
        const Scalar alpha = coefficient();
        const Scalar beta = random.one_in(2) ? 0 : coefficient();
        const Layout from = layout(rows, cols, trans);
        const Layout to = layout(rows, cols, 'N');
        const Dense a = matrix(from, alpha == 0.0);
        Dense b = matrix(to, beta == 0.0);
        Share local_a = share(from, a);
        Share local_b = share(to, b);

        const Transform call{"redistribute", type, alpha, beta, local_a.operand(trans), local_b.operand('N')};
        engine->run(call, engine->prepare(call).get());

        for (Index j = 0; j < cols; ++j) {
            for (Index i = 0; i < rows; ++i) {
                const Scalar value = trans == 'N' ? a.at(i, j) : (trans == 'T' ? a.at(j, i) : std::conj(a.at(j, i)));
                b.at(i, j) = (alpha == 0.0 ? 0 : alpha * value) + (beta == 0.0 ? 0 : beta * b.at(i, j));
            }
        }
        EXPECT_TRUE(local_b.equals(b));
        EXPECT_TRUE(local_a.has_the_bits_of(a));
    }

    std::unique_ptr<Engine> engine = Engine::create(MPI_COMM_WORLD, [] {});
    int rank = engine->comm().rank();
    int ranks = engine->comm().size();
    Random random{0};
    Datatype type = Datatype::float64;
    std::shared_ptr<const Grid> grid;
    std::map<std::string, int> seen;
    int sliced = 0;
    std::array<int, 3> stayed{};  // in products of one round
};

TEST_F(RandomCalls, MultipliesAreExact) {
    for (int number = 0; number < case_count; ++number) {
        SCOPED_TRACE("seed " + std::to_string(first_seed + number) + ", rank " + std::to_string(rank));
        begin_case(number);
        const bool gram = random.one_in(4);
        check_multiply(any_sizes(gram), gram);
    }
    if (case_count < 300) return;
    for (const auto& [mechanism, count] : seen) EXPECT_GT(count, 0) << "no case had: " << mechanism;
}

TEST_F(RandomCalls, LargeThinMultipliesAreExact) {
    if (ranks != 2 && ranks != 4)
        GTEST_SKIP() << "these are slow to check, and two or four ranks reach all their paths";
    for (int number = 0; number < case_count / 10; ++number) {
        SCOPED_TRACE("seed " + std::to_string(first_seed + number) + ", rank " + std::to_string(rank));
        begin_case(number);
        engine->settings().constraints.memory_limit = Constraints::automatic;
        check_multiply(large_sizes(), false);
    }
    if (case_count >= 300) {
        EXPECT_GT(sliced, 0);
    }
}

TEST_F(RandomCalls, MultipliesOfOneRoundAreExact) {
    for (int number = 0; number < case_count / 2; ++number) {
        SCOPED_TRACE("seed " + std::to_string(first_seed + number) + ", rank " + std::to_string(rank));
        begin_case(number);
        if (number % 4 == 0) engine->assume(random.single_node(ranks));
        engine->settings().constraints = random.usual_constraints({Constraints::automatic, 200 << 10});
        Sizes sizes{size(70), size(70), size(70)};
        if (random.one_in(4)) sizes[random.below(3)] = size(1500);
        check_multiply(sizes, false);
    }
    if (case_count < 300 || ranks < 2) return;
    for (const Matrix x : matrices) EXPECT_GT(stayed[x], 0) << "matrix " << x << " never stayed";
}

TEST_F(RandomCalls, RedistributionsAreExact) {
    for (int number = 0; number < (case_count + 3) / 4; ++number) {
        SCOPED_TRACE("seed " + std::to_string(first_seed + number) + ", rank " + std::to_string(rank));
        begin_case(number);
        check_redistribution();
    }
}

}  // namespace
}  // namespace cosma::test

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    // An exception on one rank must end the job, not leave the others waiting.
    testing::GTEST_FLAG(catch_exceptions) = false;
    testing::GTEST_FLAG(brief) = true;
    testing::InitGoogleTest(&argc, argv);
    if (argc > 1) cosma::test::case_count = std::stoi(argv[1]);
    if (argc > 2) cosma::test::first_seed = std::stoi(argv[2]);
    const int status = RUN_ALL_TESTS();
    MPI_Finalize();
    return status;
}
