#include "plan/planner.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "plan/bounds.hpp"
#include "plan/native.hpp"
#include "plan/traffic.hpp"
#include "support/cyclic.hpp"
#include "transport/redistribution_router.hpp"

namespace cosma::test {
namespace {

constexpr Index mebibyte = 1 << 20;

Constraints least_volume(Index memory_limit = Constraints::unlimited) {
    Constraints constraints;
    constraints.objective = Objective::volume;
    constraints.memory_limit = memory_limit;
    return constraints;
}

double native_words(const Sizes& sizes, int ranks, const Constraints& constraints) {
    return static_cast<double>(
        count_traffic(make_native_plan(sizes, real, cluster(ranks, 1), constraints)).most_for_a_rank());
}

TEST(Bounds, AreContinuousAndMatchTheCube) {
    EXPECT_DOUBLE_EQ(ample_memory_bound({400, 400, 400}, 64), 3 * 100.0 * 100 - 3 * 400.0 * 400 / 64);
    EXPECT_DOUBLE_EQ(ample_memory_bound({100, 100, 6400}, 4), 100.0 * 100 * 3 / 4);
    EXPECT_DOUBLE_EQ(ample_memory_bound({1000, 1000, 10}, 4), 2 * 500.0 * 10 / 2);
    EXPECT_NEAR(theorem_2_bound({400, 400, 400}, 64, 9999.999), theorem_2_bound({400, 400, 400}, 64, 1e9), 1e-3);
    EXPECT_DOUBLE_EQ(theorem_2_bound({400, 400, 400}, 64, 2500), 2e6 / 50 + 2500);
}

TEST(NativePlan, IsCloseToTheTightBound) {
    double log_sum = 0;
    int count = 0;
    for (const Sizes& sizes : {Sizes{16384, 16384, 16384}, Sizes{17408, 17408, 3735552}, Sizes{3735552, 17408, 17408},
                               Sizes{131072, 131072, 512}}) {
        for (const int ranks : {65, 94, 127, 256, 509, 1024, 2198, 4099, 9217, 18432}) {
            const double ratio = native_words(sizes, ranks, least_volume()) / ample_memory_bound(sizes, ranks);
            EXPECT_LE(ratio, 1.15) << sizes[0] << " x " << sizes[1] << " x " << sizes[2] << " on " << ranks;
            EXPECT_GE(ratio, 0.99);
            log_sum += std::log(ratio);
            ++count;
        }
    }
    EXPECT_LE(std::exp(log_sum / count), 1.04);
}

TEST(NativePlan, AnExtraRankCostsNoWords) {
    for (const int ranks : {64, 9216}) {
        const Sizes cube{16384, 16384, 16384};
        EXPECT_LE(native_words(cube, ranks + 1, least_volume()), native_words(cube, ranks, least_volume()));
    }
}

TEST(NativePlan, KeepsToTheCapOnIdleRanks) {
    Constraints constraints = least_volume();
    EXPECT_EQ(make_native_plan({16384, 16384, 16384}, real, cluster(65, 1), constraints).domains.grid,
              (GridShape{4, 4, 4}));
    constraints.max_idle_percent = 0;
    EXPECT_EQ(make_native_plan({16384, 16384, 16384}, real, cluster(65, 1), constraints).domains.count(), 65);
    EXPECT_EQ(make_native_plan({2, 2, 2}, real, cluster(65, 1), constraints).domains.count(), 8);
}

TEST(NativePlan, PlansHugeShapes) {
    EXPECT_GT(native_words({34816, 34816, 13893632}, 18432, {}), ample_memory_bound({34816, 34816, 13893632}, 18432));
    const Plan plan = make_native_plan({17408, 17408, 3473408}, real, cluster(2048, 1), least_volume(256 * mebibyte));
    EXPECT_LE(plan.buffers.total(), 256 * mebibyte);
    EXPECT_THROW(make_native_plan({Index{1} << 22, Index{1} << 22, Index{1} << 22}, real, cluster(8, 1), {}), Error);
}

TEST(NativePlan, PlansForAMillionRanks) {
    const Plan plan = make_native_plan({17408, 17408, 3735552}, real, cluster(1'000'003, 1), least_volume());
    EXPECT_GE(plan.domains.count(), 850'003);
}

TEST(NativePlan, RefusesATinyLimitRatherThanUseOneRank) {
    Constraints constraints;
    constraints.memory_limit = 0;
    EXPECT_THROW(make_native_plan({8192, 8192, 256}, real, cluster(8, 1), constraints), Error);
}

TEST(NativePlan, StaysEvenWithMoreLayersThanColumns) {
    const Sizes sizes{2048, 2048, 3735552};
    EXPECT_LE(native_words(sizes, 18432, least_volume()), 1.05 * ample_memory_bound(sizes, 18432));
}

TEST(NativePlan, IsFoundAgainFromItsLayouts) {
    const Plan plan = make_native_plan({3000, 2000, 9000}, real, cluster(23, 1), {});
    const Plan again = make_plan(plan.problem, {});
    EXPECT_EQ(again.domains.grid, plan.domains.grid);
    EXPECT_EQ(again.schedule.pieces, plan.schedule.pieces);
    EXPECT_EQ(total_words(again), total_words(plan));
}

TEST(NativePlan, BaselinesHaveTheirGrids) {
    const auto grid = [](Algorithm algorithm, const Sizes& sizes, int ranks) {
        Constraints constraints = least_volume();
        constraints.algorithm = algorithm;
        return make_native_plan(sizes, real, cluster(ranks, 1), constraints).domains.grid;
    };
    EXPECT_EQ(grid(Algorithm::summa, {4096, 4096, 4096}, 65), (GridShape{8, 8, 1}));
    EXPECT_EQ(grid(Algorithm::two_and_a_half_d, {4096, 4096, 4096}, 64), (GridShape{4, 4, 4}));
    EXPECT_EQ(grid(Algorithm::carma, {1024, 1024, 65536}, 100), (GridShape{1, 1, 64}));
}

// C lies on other ranks than its domain's, so its tiles must fit the workspace, as Theorem 2 assumes.
TEST(MemoryLimit, TrafficFollowsTheorem2) {
    Problem problem = cyclic_problem(4, 4, {8192, 8192, 8192});
    const auto apart = [](int first, Index block) {
        Vector<int> ranks(16);
        std::iota(ranks.begin(), ranks.end(), first);
        return Layout::block_cyclic(share<Grid>(4, 4, ranks, 256), {8192, block, block, 0}, {8192, block, block, 0});
    };
    problem.layouts = {apart(0, 32), apart(16, 32), apart(32, 32)};
    problem.machine = cluster(256, 1);
    Constraints constraints = least_volume();
    for (const Index limit : {mebibyte / 4, mebibyte / 2, mebibyte, 2 * mebibyte}) {
        constraints.memory_limit = limit;
        const Plan plan = make_plan(problem, constraints);
        const int used = plan.domains.count();
        const double ratio = static_cast<double>(total_words(plan)) / used /
                             theorem_2_bound(problem.sizes(), used, static_cast<double>(limit) / 8);
        EXPECT_LE(plan.buffers.total(), limit);
        EXPECT_GE(ratio, 1) << limit;
        EXPECT_LE(ratio, 1.6) << limit;
    }
}

TEST(MemoryLimit, WhatARefusalAsksForIsEnoughForEveryAlgorithm) {
    const Problem problem = cyclic_problem(2, 4, {64, 64, 64}, 16);
    for (const Algorithm algorithm :
         {Algorithm::automatic, Algorithm::summa, Algorithm::two_and_a_half_d, Algorithm::carma}) {
        Constraints constraints;
        constraints.algorithm = algorithm;
        constraints.memory_limit = 0;
        try {
            make_plan(problem, constraints);
            ADD_FAILURE() << "planned without memory";
        } catch (const Error& error) {
            const std::string text = error.what();
            constraints.memory_limit = std::stoll(text.substr(text.find("at least ") + 9));
        }
        EXPECT_NO_THROW(make_plan(problem, constraints));
        --constraints.memory_limit;
        EXPECT_THROW(make_plan(problem, constraints), Error);
    }
}

TEST(MemoryLimit, DefaultIsHalfAShareButAtLeast64MiB) {
    EXPECT_EQ(Constraints().limit_for(1e6, 4), 64 * mebibyte);
    EXPECT_EQ(Constraints().limit_for(8e9, 4), 1'000'000'000);
}

TEST(BlockCyclicPlan, LeavesTheLargestMatrixWhereItIs) {
    const Plan flat = make_plan(cyclic_problem(4, 4, {4096, 4096, 128}), {});
    EXPECT_FALSE(flat.remote[matrix_c]);
    EXPECT_EQ(flat.buffers.count[matrix_c], 0);
    EXPECT_EQ(total_words(flat), 2 * 3 * 4096 * 128);
}

TEST(BlockCyclicPlan, FollowsUnevenSharesOfCRatherThanCopyIt) {
    const Plan plan = make_plan(cyclic_problem(1, 2, {326, 402, 7}, 16), {});
    EXPECT_EQ(plan.buffers.count[matrix_c], 0);
}

TEST(BlockCyclicPlan, LeavesAPoorGrid) {
    constexpr Index side = 2048;
    EXPECT_LT(total_words(make_plan(cyclic_problem(1, 16, {side, side, side}), {})), 7 * side * side);
    EXPECT_LT(total_words(make_plan(cyclic_problem(1, 13, {side, side, side}), {})), 7 * side * side);
}

TEST(BlockCyclicPlan, SendsColumnsAloneOnlyWhereTheyDoNotAdjoin) {
    const Plan cut_columns = make_plan(cyclic_problem(1, 2, {131072, 256, 256}), {});
    EXPECT_GT(cut_columns.schedule.pieces[dim_m], 1);
    EXPECT_TRUE(cut_columns.schedule.inputs[matrix_a].by_column);

    Constraints ample;
    ample.memory_limit = Constraints::unlimited;
    const Plan whole_columns = make_plan(cyclic_problem(1, 2, {4200, 4200, 4200}), ample);
    EXPECT_EQ(whole_columns.schedule.pieces[dim_m], 1);
    EXPECT_FALSE(whole_columns.schedule.inputs[matrix_a].by_column);
}

TEST(BlockCyclicPlan, OneRankMakesOneBlasCall) {
    const Plan plan = make_plan(cyclic_problem(1, 1, {5000, 4000, 3000}), {});
    EXPECT_EQ(plan.rounds(), 1);
    EXPECT_EQ(plan.buffers.total(), 0);
}

TEST(BlockCyclicPlan, ALopsidedOwnerBroadcastsAlongTrees) {
    const Plan plan = make_plan(cyclic_problem(32, 32, {100'000, 100'000, 64}, 64), {});
    EXPECT_TRUE(plan.schedule.inputs[matrix_a].tree && plan.schedule.inputs[matrix_b].tree);
}

TEST(BlockCyclicPlan, ALopsidedOwnerOfCGetsItSummed) {
    const auto reduction = [](Index side) {
        const Layout a = cyclic(1, 256, side, 1 << 20, 1024);
        return make_plan({{a, a.transposed(), cyclic(1, 256, side, side, 1024)}, {}, real, cluster(256, 1)}, {})
            .schedule.output.among;
    };
    EXPECT_EQ(reduction(16), Reduction::tree);
    EXPECT_EQ(reduction(512), Reduction::scatter);
}

TEST(Redistribution, KeepsNothingForTheTilesOfOthers) {
    constexpr int side = 200;
    constexpr int ranks = 400;
    std::vector<Index> splits(side + 1);
    std::iota(splits.begin(), splits.end(), 0);
    Vector<int> owners(Grid::count_cells(side, side));
    for (std::size_t tile = 0; tile < owners.size(); ++tile) owners[tile] = static_cast<int>(tile % ranks);
    const Layout tiles = Layout::tiles(share<Grid>(side, side, owners, ranks), splits.data(), splits.data());
    Route route;
    const Redistribution plan({tiles.transposed(), tiles, real, cluster(ranks, 1)}, {});
    RedistributionRouter(plan, 7).derive(0, route);
    EXPECT_GT(route.tally(plan.nodes(), 7).sent, 0);
    EXPECT_LT(route.bytes(), 256 << 10);
}

TEST(Redistribution, SendsOneMessageForAColumnOfSmallTiles) {
    constexpr int side = 40;
    std::vector<Index> splits(side + 1);
    std::iota(splits.begin(), splits.end(), 0);
    Vector<int> owners(Grid::count_cells(side, side));
    for (std::size_t tile = 0; tile < owners.size(); ++tile) owners[tile] = static_cast<int>(tile % 2);
    const Layout tiles = Layout::tiles(share<Grid>(side, side, owners, 2), splits.data(), splits.data());
    Route route;
    const Redistribution plan({tiles, cyclic(1, 2, side, side, side), real, cluster(2, 1)}, {});
    RedistributionRouter(plan, 1).derive(0, route);
    EXPECT_EQ(route.tally(plan.nodes(), 1).sent, side * side / 2);
    EXPECT_EQ(route.sends().size(), std::size_t{side});
}

TEST(TriangularPlan, HalvesTheTraffic) {
    const Layout s = cyclic(1, 16, 1088, 14592, 456);
    const Problem problem{{s, s.transposed(), cyclic(1, 16, 1088, 1088, 34)}, {}, real, cluster(16, 1)};
    const Plan triangular = make_gram_plan(problem, {});
    EXPECT_TRUE(triangular.problem.gram);
    EXPECT_LT(total_words(triangular), 0.6 * static_cast<double>(total_words(make_plan(problem, {}))));
}

TEST(TriangularPlan, OfADeepUpdateCutsOnlyK) {
    const Layout a = cyclic(2, 1, 46, 30000, 32);
    Problem problem{{a, a.transposed(), cyclic(2, 1, 46, 46, 32)}, {}, real, cluster(2, 2)};
    problem.wanted = Uplo::upper;
    problem.gram = true;
    EXPECT_EQ(make_plan(problem, {}).domains.grid, (GridShape{1, 1, 2}));
}

TEST(WithinANode, OwnersDoNotWriteTheSameCacheLinesOfAPanel) {
    const Layout b = cyclic(2, 1, 3, 22000, 2);
    const Problem problem{
        {cyclic(2, 1, 12, 22000, 2), b.transposed(), cyclic(2, 1, 12, 3, 2)}, {}, real, cluster(2, 2)};
    EXPECT_EQ(make_plan(problem, {}).buffers.shared_panel_bytes(), 0);
}

TEST(WithinANode, AMessageOfJust4KiBIsNotLeftToMpi) {
    const Layout square = cyclic(1, 2, 32, 32, 8);
    const Plan plan = make_plan({{square, square, square}, {}, real, cluster(2, 2)}, {});
    EXPECT_EQ(plan.buffers.inputs.send_bytes, 4096);
    EXPECT_EQ(plan.buffers.send_room, SendRoom::node);
}

}  // namespace
}  // namespace cosma::test
