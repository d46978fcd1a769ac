// What plans send between nodes, counted exactly on made-up clusters.
#include <gtest/gtest.h>

#include <cstdlib>

#include "execute/program.hpp"
#include "plan/bounds.hpp"
#include "plan/planner.hpp"
#include "support/cyclic.hpp"
#include "support/random.hpp"
#include "transport/redistribution_router.hpp"

namespace cosma::test {
namespace {

constexpr double words_in_a_megabyte = 1e6 / 8;

Problem on(Problem problem, SharedMachine machine) {
    problem.machine = std::move(machine);
    return problem;
}

Plan plan_of(const Problem& problem, bool gram) { return (gram ? make_gram_plan : make_plan)(problem, {}); }

// As ScaLAPACK at its best: one matrix stays in place, and each line of ranks gets a word once a node.
double words_with_a_matrix_in_place(const Problem& problem) {
    double fewest = INFINITY;
    for (const Matrix x : matrices) {
        Constraints constraints;
        constraints.stationary = x;
        constraints.memory_limit = Constraints::unlimited;
        // One that lies on a few ranks only would leave the others idle.
        if (problem.layouts[x].on_every_rank())
            fewest = std::min(fewest, as_real(network_words(make_plan(problem, constraints))));
    }
    return fewest;
}

// A process grid whose nodes are rectangles of it, and the same data with one rank in the place of each node.
struct Cluster {
    Extent nodes;
    Extent node;
    bool dealt;  // a node's ranks lie apart, as they do when ranks are dealt round robin

    int rows() const { return static_cast<int>(nodes.rows * node.rows); }
    int cols() const { return static_cast<int>(nodes.cols * node.cols); }

    SharedMachine machine() const {
        Vector<Index> labels(Grid::count_cells(rows(), cols()));
        for (int rank = 0; rank < rows() * cols(); ++rank) {
            const Index row = rank / cols();
            const Index col = rank % cols();
            labels[rank] = dealt ? row % nodes.rows * nodes.cols + col % nodes.cols
                                 : row / node.rows * nodes.cols + col / node.cols;
        }
        return share<Machine>(Nodes(labels));
    }

    Problem of_nodes(const Problem& problem, Index block, const char* op) const {
        const auto grid_rows = static_cast<int>(nodes.rows);
        const auto grid_cols = static_cast<int>(nodes.cols);
        const Extent blocks = dealt ? Extent{block, block} : Extent{block * node.rows, block * node.cols};
        Problem coarse = on(problem, cluster(grid_rows * grid_cols, 1));
        for (const Matrix x : matrices) {
            const bool turned = x != matrix_c && op[x] == 'T';
            const Layout stored = turned ? problem.layouts[x].transposed() : problem.layouts[x];
            const Layout layout = cyclic(grid_rows, grid_cols, stored.rows().size(), stored.cols().size(), blocks);
            coarse.layouts[x] = turned ? layout.transposed() : layout;
        }
        return coarse;
    }
};

// A call of a few milliseconds cannot afford the whole search, so a few may miss the mark, but not by far.
// COSMA_TEST_SWEEP sets another number of cases.
TEST(BetweenNodes, PlansSendLittleMoreThanOneRankANodeWouldAndNoMoreThanScalapack) {
    const char* wanted = std::getenv("COSMA_TEST_SWEEP");  // NOLINT(concurrency-mt-unsafe)
    const int cases = wanted == nullptr ? 300 : std::stoi(wanted);
    int misses = 0;
    double worst = 0;
    for (int seed = 0; seed < cases; ++seed) {
        Random random(seed);
        const Cluster machine{
            random.among<Extent>({{2, 1}, {1, 2}, {3, 1}, {4, 1}, {1, 4}, {2, 2}, {6, 1}, {8, 1}, {4, 2}}),
            random.among<Extent>({{1, 2}, {1, 4}, {2, 2}, {2, 3}, {1, 8}, {2, 8}, {8, 1}, {4, 8}}), random.one_in(3)};
        const bool gram = random.one_in(4);
        Sizes sizes{};
        for (Index& size : sizes) size = random.between(256, 512) << random.below(4);
        if (random.one_in(2)) sizes[gram ? dim_k : random.below(3)] *= random.between(4, 32);
        // A larger square would not fit a rank's workspace, and then A enters a node both as A and as B.
        if (gram) sizes[dim_n] = sizes[dim_m] = std::min<Index>(sizes[dim_m], 2400);
        const char* op = gram ? random.among({"NT", "TN"}) : random.among({"NN", "NN", "NT", "TN", "TT"});
        const Index block = random.among({8, 16, 32, 64});

        const Problem problem = on(cyclic_problem(machine.rows(), machine.cols(), sizes, block, op), machine.machine());
        const Plan plan = plan_of(problem, gram);
        const Plan of_nodes = plan_of(machine.of_nodes(problem, block, op), gram);
        const auto shown = [](const GridShape& grid) { return Label("%dx%dx%d", grid[0], grid[1], grid[2]); };
        SCOPED_TRACE(Label("seed %d: %" PRId64 " %" PRId64 " %" PRId64 " %s gram %d block %" PRId64
                           " grid %dx%d nodes %" PRId64 "x%" PRId64 " dealt %d: %s against %s",
                           seed, sizes[0], sizes[1], sizes[2], op, gram ? 1 : 0, block, machine.rows(), machine.cols(),
                           machine.nodes.rows, machine.nodes.cols, machine.dealt ? 1 : 0,
                           shown(plan.domains.grid).text(), shown(of_nodes.domains.grid).text())
                         .text());
        const double words = as_real(network_words(plan));
        double allowed = 1.15 * as_real(network_words(of_nodes));
        const bool network_matters = plan.cost.toll > problem.ideal_seconds() / 8;
        if (network_matters) allowed = std::min(allowed, 1.05 * words_with_a_matrix_in_place(problem));
        const double ratio = words / (allowed + words_in_a_megabyte);
        EXPECT_LE(ratio, 1.25);
        misses += ratio > 1 ? 1 : 0;
        worst = std::max(worst, ratio);
    }
    EXPECT_LE(misses, cases / 50);
    std::printf("%d of %d cases miss the mark, and the worst is %.2f times it\n", misses, cases, worst);
}

TEST(BetweenNodes, UnevenNodesKeepTheirRanksBusyAndSendNoMoreThanScalapack) {
    for (const int per_node : {5, 12, 22, 36, 48}) {
        for (const Sizes& sizes : {Sizes{4096, 4096, 4096}, Sizes{1024, 1024, 65536}, Sizes{65536, 1024, 1024}}) {
            SCOPED_TRACE(Label("%d a node, m = %" PRId64, per_node, sizes[dim_m]).text());
            const Problem problem = on(cyclic_problem(8, 8, sizes), cluster(64, per_node));
            const Plan plan = make_plan(problem, {});
            EXPECT_GE(plan.domains.count(), 56);
            EXPECT_LE(as_real(network_words(plan)), 1.05 * words_with_a_matrix_in_place(problem));
        }
    }
}

TEST(BetweenNodes, AtThePapersScaleANodeReceivesLittleMoreThanItMustTouch) {
    Random random(1);
    for (const Sizes& sizes :
         {Sizes{16384, 16384, 16384}, Sizes{17408, 17408, 3735552}, Sizes{3735552, 17408, 17408}}) {
        for (const Extent grid : {Extent{32, 64}, Extent{1, 4096}, Extent{96, 96}, Extent{128, 144}}) {
            const auto ranks = static_cast<int>(grid.rows * grid.cols);
            const int per_node = random.among({36, 48, 64, 100, 128});
            const char* op = random.among({"NN", "NT", "TN", "TT"});
            SCOPED_TRACE(Label("m = %" PRId64 ", %s, %d ranks, %d a node", sizes[dim_m], op, ranks, per_node).text());
            const Problem problem = on(cyclic_problem(static_cast<int>(grid.rows), static_cast<int>(grid.cols), sizes,
                                                      grid.rows == 1 ? 4 : 64, op),
                                       cluster(ranks, per_node));
            const Traffic traffic = count_traffic(make_plan(problem, {}));
            EXPECT_LE(as_real(traffic.most_for_a_node()), 1.3 * words_touched(sizes, problem.nodes().count()));
        }
    }
}

TEST(BetweenNodes, TheNativeLayoutFollowsTheNodes) {
    for (const Sizes& sizes : {Sizes{8192, 8192, 8192}, Sizes{2048, 2048, 262144}, Sizes{32768, 32768, 512}}) {
        Vector<Index> round_robin(512);
        for (int rank = 0; rank < 512; ++rank) round_robin[rank] = rank % 16;
        for (const SharedMachine& machine : {cluster(512, 32), SharedMachine(share<Machine>(Nodes(round_robin)))}) {
            const Traffic traffic = count_traffic(make_native_plan(sizes, real, machine, {}));
            EXPECT_LE(as_real(traffic.most_for_a_node()), 1.15 * ample_memory_bound(sizes, 16)) << sizes[dim_m];
        }
    }
}

TEST(BetweenNodes, NoRankCarriesItsNodesTraffic) {
    for (const Sizes& sizes : {Sizes{4096, 4096, 4096}, Sizes{1024, 1024, 65536}, Sizes{16384, 16384, 256}}) {
        const Plan plan = make_plan(on(cyclic_problem(8, 8, sizes), cluster(64, 16)), {});
        CrewTables tables;
        Index sum = 0;
        Index most = 0;
        for (int rank = 0; rank < 64; ++rank) {
            Program program(plan, rank, tables);
            program.rehearse(true);
            sum += program.statistics().network_bytes_received;
            most = std::max(most, program.statistics().network_bytes_received);
        }
        EXPECT_GT(most, 0);
        EXPECT_LE(most, 2 * sum / 64) << sizes[dim_m];
    }
}

TEST(BetweenNodes, NoNodeIdlesForWordsThatTheMultiplyHides) {
    for (const int nodes : {3, 5, 7, 9}) {
        const Plan plan = make_native_plan({12000, 12000, 12000}, real, cluster(24 * nodes, 24), {});
        EXPECT_GT(plan.domains.count(), 24 * (nodes - 1)) << nodes << " nodes";
    }
}

TEST(BetweenNodes, ANativeMatrixThatOneRankNeedsIsKnownToStay) {
    const Plan plan = make_native_plan({300000, 100, 100}, real, cluster(300, 4), {});
    ASSERT_EQ(plan.domains.grid[dim_n] * plan.domains.grid[dim_k], 1);
    EXPECT_FALSE(plan.remote[matrix_a] || plan.remote[matrix_c]);
}

TEST(WithinANode, AThirdOfTheAutomaticLimitIsLeftAlone) {
    Random random(3);
    for (int trial = 0; trial < 40; ++trial) {
        const int cols = random.among({2, 3, 8});
        const Sizes sizes{random.size(20000), random.size(20000), random.size(20000)};
        const Plan plan = make_plan(on(cyclic_problem(2, cols, sizes), cluster(2 * cols, 2 * cols)), {});
        EXPECT_LE(plan.buffers.total(), plan.memory_limit / 3 * 2) << "trial " << trial;
    }
}

TEST(BetweenNodes, MoreThreadsMakeTheNetworkCountForMore) {
    const auto plan_with = [](int threads) {
        return make_plan(
            on(cyclic_problem(1, 13, {8192, 8192, 8192}), share<Machine>(Nodes::filled_in_turn(13, 1), threads)), {});
    };
    const Plan lone = plan_with(1);
    const Plan threaded = plan_with(16);
    EXPECT_LT(threaded.cost.seconds, lone.cost.seconds / 4);
    EXPECT_EQ(lone.domains.count(), 13);
    EXPECT_LT(network_words(threaded), network_words(lone));
}

Index network_words_to_move(const Layout& from, const Layout& to, const SharedMachine& machine) {
    const Redistribution plan({from, to, real, machine, false, true}, {});
    Index words = 0;
    for (int rank = 0; rank < machine->nodes().ranks(); ++rank) {
        Route route;
        RedistributionRouter(plan, rank).derive(0, route);
        words += route.tally(machine->nodes(), rank).received_from_network;
    }
    return words;
}

TEST(BetweenNodes, ARedistributedWordEntersANodeOnceAndComesFromANearCopy) {
    constexpr Index side = 512;
    Vector<int> ranks(16);
    std::iota(ranks.begin(), ranks.end(), 0);
    const auto replicated = [&](int col_source) {
        return Layout::block_cyclic(share<Grid>(8, 2, ranks, 16), {side, 8, 8, Axis::replicated_source},
                                    {side, 8, 8, col_source});
    };
    const Layout spread = cyclic(4, 4, side, side, 8);
    EXPECT_EQ(network_words_to_move(spread, replicated(Axis::replicated_source), cluster(16, 4)), 3 * side * side);

    Vector<Index> round_robin(16);
    for (int rank = 0; rank < 16; ++rank) round_robin[rank] = rank % 4;
    EXPECT_EQ(network_words_to_move(replicated(0), spread, share<Machine>(Nodes(round_robin))), 0);
}

// Steps are counted, not time: the lines that a rank looks at, beside the transfers that it finds.
TEST(RepeatedCall, VisitsOnlyThePeersThatItHas) {
    Constraints constraints;
    constraints.stationary = matrix_c;
    constraints.staggered_panels = true;
    constraints.memory_limit = 4 << 20;
    for (const int side : {8, 32}) {
        const Index size = Index{512} * side;
        const Problem problem = cyclic_problem(side, 2 * side, {size, size, size}, 32, "TN");
        CrewTables tables;
        Program program(make_plan(problem, constraints), 5, tables);
        program.rehearse(false);
        ASSERT_GT(program.plan().rounds(), Program::kept_rounds);

        const Index before = program.visits();
        Index sends = 0;
        for (Index round = 0; round < program.plan().rounds(); ++round)
            sends += Index(program.inputs(round).route.sends().size());
        EXPECT_GT(program.visits(), before);
        EXPECT_LE(program.visits() - before, sends + 2 * program.plan().rounds()) << side;
    }
}

TEST(RepeatedCall, OfARedistributionVisitsOnlyItsPeers) {
    const Layout square = cyclic(128, 128, 65536, 65536, 32);
    const Redistribution plan({square.transposed(), square, real, cluster(16384, 64)}, {});
    RedistributionRouter router(plan, 1000);
    Route route;
    router.derive(0, route);
    EXPECT_EQ(route.sends().size(), 1U);
    EXPECT_EQ(router.visits(), 2);
}

}  // namespace
}  // namespace cosma::test
