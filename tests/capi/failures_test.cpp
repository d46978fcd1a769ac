// What a collective call does when something is wrong on one rank.
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <functional>
#include <limits>

#include "checks.hpp"

namespace capi_test {
namespace {

constexpr Shape small{70, 66, 68};

int last_rank() { return world_size() - 1; }

struct Mistake {
    std::string words;
    std::function<void(Arguments<double>&)> spoil;
};

// Lets one rank make each mistake in turn.
template <class Call>
void expect_refusals(const Call& call, cosma_status_t (Arguments<double>::*routine)() const, int culprit,
                     cosma_status_t status, const std::vector<Mistake>& mistakes) {
    for (const Mistake& mistake : mistakes) {
        SCOPED_TRACE(mistake.words);
        call.output().reset();
        Arguments<double> arguments = call.arguments();
        if (world_rank() == culprit) mistake.spoil(arguments);
        EXPECT_TRUE(all_blame(culprit, (arguments.*routine)(), status, mistake.words));
        EXPECT_STREQ(cosma_last_error(call.handle), cosma_last_error(nullptr));
        EXPECT_TRUE(call.output().untouched());
        EXPECT_TRUE(works(call));
    }
}

TEST(Mistake, BadArgumentOfAMultiply) {
    const Handle handle;
    const Handle other;
    const Product<> product = make_product(handle, small);
    const Layout foreign = layout_of_kind(other, 0, {70, 68});
    const Layout narrow = layout_of_kind(handle, 0, {70, 65});
    for (const int culprit : {0, last_rank()}) {
        expect_refusals(product, &Arguments<double>::gemm, culprit, COSMA_ERROR_ARGUMENT,
                        {{"transa = 'X'", [](auto& call) { call.a.trans = 'X'; }},
                         {"transb = character 0", [](auto& call) { call.b.trans = 0; }},
                         {"lda = 2 must be at least", [](auto& call) { call.a.ld = 2; }},
                         {"ldb = 0 must be at least", [](auto& call) { call.b.ld = 0; }},
                         {"ldc = -5 must be at least", [](auto& call) { call.c.ld = -5; }},
                         {"ldc = ", [](auto& call) { call.c.ld -= 4; }},
                         {": a is NULL", [](auto& call) { call.a.data = nullptr; }},
                         {": b is NULL", [](auto& call) { call.b.data = nullptr; }},
                         {": c is NULL", [](auto& call) { call.c.data = nullptr; }},
                         {"layout_b is NULL", [](auto& call) { call.b.layout = nullptr; }},
                         {"layout_a belongs to another handle", [&](auto& call) { call.a.layout = foreign.get(); }},
                         {"C is 70 x 65 (layout_c)", [&](auto& call) { call.c.layout = narrow.get(); }},
                         {"op(A) is 68 x 70", [](auto& call) { call.a.trans = 't'; }},
                         {"shares an element with a = ", [](auto& call) { call.a.data = call.c.data; }},
                         {"shares an element with b = ", [](auto& call) { call.b.data = call.c.data + 1; }},
                         {"is not aligned", [](auto& call) {
                              call.a.data = reinterpret_cast<double*>(reinterpret_cast<char*>(call.a.data) + 1);
                          }}});
    }
}

TEST(Mistake, BadArgumentOfARedistribution) {
    const Handle handle;
    const Redistribution<> call = make_redistribution(handle, {70, 66});
    expect_refusals(call, &Arguments<double>::redistribute, last_rank(), COSMA_ERROR_ARGUMENT,
                    {{"trans = '?'", [](auto& call) { call.a.trans = '?'; }},
                     {"lda = 1 must be at least", [](auto& call) { call.a.ld = 1; }},
                     {"ldb = 1 must be at least", [](auto& call) { call.b.ld = 1; }},
                     {": a is NULL", [](auto& call) { call.a.data = nullptr; }},
                     {": b is NULL", [](auto& call) { call.b.data = nullptr; }},
                     {"layout_b is NULL", [](auto& call) { call.b.layout = nullptr; }},
                     {"op(A) is 66 x 70", [](auto& call) { call.a.trans = 'T'; }},
                     {"shares an element with a = ", [](auto& call) { call.a.data = call.b.data; }}});
}

TEST(Mistake, NullComplexScalar) {
    const Handle handle;
    const Product<Complex> product = make_product<Complex>(handle, small);
    const Arguments<Complex> call = product.arguments();
    const cosma_status_t status = cosma_zgemm(
        handle, 'N', 'N', &call.alpha, call.a.data, call.a.ld, call.a.layout, call.b.data, call.b.ld, call.b.layout,
        world_rank() == last_rank() ? nullptr : &call.beta, call.c.data, call.c.ld, call.c.layout);
    EXPECT_TRUE(all_blame(last_rank(), status, COSMA_ERROR_ARGUMENT, "beta is NULL"));
    EXPECT_TRUE(product.c.untouched());
}

TEST(Mistake, TheLowestRankAtFaultIsNamed) {
    SKIP_BELOW_RANKS(3);
    const Product<> product = make_product(Handle(), small);
    Arguments<double> call = product.arguments();
    if (world_rank() > 0) call.a.ld = -world_rank();
    EXPECT_TRUE(all_blame(1, call.gemm(), COSMA_ERROR_ARGUMENT, "lda = -1"));
}

TEST(Mistake, ValueThatDiffersBetweenRanks) {
    SKIP_BELOW_RANKS(2);
    const Handle handle;
    const Size size{64, 64};
    const Product<> product = make_product(handle, {64, 64, 64});
    const Layout other_block = cyclic(squarest_grid(handle), size, 4);
    const Layout other_source = cyclic(squarest_grid(handle), size, 8, 0, 1);
    const Layout shifted = submatrix(cyclic(squarest_grid(handle), {65, 64}, 8), 1, 0, size);
    const Matrix<double> by_rows(with_order(product.a.layout(), COSMA_ROW_MAJOR), 1);
    const Matrix<double> in_slabs(layout_of_kind(handle, 1, size), 1);
    const Matrix<double> in_other_block(other_block, 1);
    const Matrix<double> at_other_source(other_source, 1);
    const Matrix<double> in_view(shifted, 1);
    const auto operand = [](const Matrix<double>& matrix) { return Arguments<double>::operand(matrix); };
    expect_refusals(product, &Arguments<double>::gemm, last_rank(), COSMA_ERROR_MISMATCH,
                    {{"alpha = 2.5 differs from rank 0's 2", [](auto& call) { call.alpha = 2.5; }},
                     {"alpha = 0 differs", [](auto& call) { call.alpha = 0; }},
                     {"beta = 1 differs from rank 0's -3", [](auto& call) { call.beta = 1; }},
                     {"transb = 'T' differs from rank 0's 'N'", [](auto& call) { call.b.trans = 'T'; }},
                     {"layout_a = [64 x 64 in blocks of 4 x 4", [&](auto& call) { call.a = operand(in_other_block); }},
                     {"rank 0's [64 x 64 in blocks of 8 x 8", [&](auto& call) { call.b = operand(in_other_block); }},
                     {"at (0, 1) of a", [&](auto& call) { call.c = operand(at_other_source); }},
                     {"layout_b = [64 x 64 from (1, 0) of 65 x 64", [&](auto& call) { call.b = operand(in_view); }},
                     {"layout_c = [row-major 64 x 64", [&](auto& call) { call.c = operand(by_rows); }},
                     {"layout_a = [64 x 64 in slabs", [&](auto& call) { call.a = operand(in_slabs); }}});

    expect_refusals(make_redistribution(handle, size), &Arguments<double>::redistribute, last_rank(),
                    COSMA_ERROR_MISMATCH,
                    {{"alpha = 1 differs", [](auto& call) { call.alpha = 1; }},
                     {"trans = 'T' differs", [](auto& call) { call.a.trans = 'T'; }},
                     {"layout_b = [64 x 64 in blocks", [&](auto& call) { call.b = operand(in_other_block); }}});
}

TEST(Mistake, TablesThatDifferBetweenRanks) {
    SKIP_BELOW_RANKS(2);
    const Handle handle;
    const bool odd = world_rank() == last_rank();
    const std::vector<int> map{odd ? 1 : 0, odd ? 0 : 1};
    cosma_grid_t mapped = nullptr;
    must(cosma_grid_from_map(handle, 2, 1, map.data(), &mapped));
    for (const Layout& layout : {cyclic(own(mapped), {8, 8}, 2), slabs(grid(handle, 2, 1), {0, odd ? 3 : 4, 8}, {0, 8}),
                                 tiles(handle, {0, 4, 8}, {0, 8}, map)}) {
        const Redistribution<> call{handle, {layout, 1}, {layout_of_kind(handle, 0, {8, 8}), 2}};
        EXPECT_TRUE(all_blame(last_rank(), call.run(), COSMA_ERROR_MISMATCH, "checksum"));
    }
}

TEST(Mistake, ImaginaryPartThatDiffersBetweenRanks) {
    SKIP_BELOW_RANKS(2);
    Product<Complex> product = make_product<Complex>(Handle(), small);
    product.alpha = {2, world_rank() == 1 ? 0.5 : 1};
    EXPECT_TRUE(all_blame(1, product.run(), COSMA_ERROR_MISMATCH, "alpha's imaginary part = 0.5"));
}

TEST(Mistake, OptionThatDiffersBetweenRanks) {
    SKIP_BELOW_RANKS(2);
    const Handle handle;
    const Product<> product = make_product(handle, small);
    const std::vector<std::tuple<cosma_option_t, int64_t, std::string>> changes{
        {COSMA_OPTION_MEMORY_LIMIT, 1 << 20, "COSMA_OPTION_MEMORY_LIMIT = 1048576"},
        {COSMA_OPTION_TRANSPORT, COSMA_TRANSPORT_ONE_SIDED, "COSMA_OPTION_TRANSPORT = 2"},
        {COSMA_OPTION_OVERLAP, 0, "COSMA_OPTION_OVERLAP = 0"},
        {COSMA_OPTION_ALGORITHM, COSMA_ALGORITHM_CARMA, "COSMA_OPTION_ALGORITHM = 3"},
        {COSMA_OPTION_OBJECTIVE, COSMA_OBJECTIVE_VOLUME, "COSMA_OPTION_OBJECTIVE = 2"},
        {COSMA_OPTION_MAX_IDLE_PERCENT, 3, "COSMA_OPTION_MAX_IDLE_PERCENT = 3"},
        {COSMA_OPTION_LOG, 1, "COSMA_OPTION_LOG = 1"}};
    for (const auto& [option, value, words] : changes) {
        const int64_t before = handle.option(option);
        if (world_rank() == 1) handle.set(option, value);
        product.c.reset();
        EXPECT_TRUE(all_blame(1, product.run(), COSMA_ERROR_MISMATCH, words));
        EXPECT_TRUE(product.c.untouched());
        handle.set(option, before);
        EXPECT_TRUE(works(product));
    }
}

TEST(Mistake, RanksCallDifferentFunctions) {
    SKIP_BELOW_RANKS(2);
    const Handle handle;
    const Product<> product = make_product(handle, small);
    const Product<float> single = make_product<float>(handle, small);
    const Redistribution<> redistribution = make_redistribution(handle, {9, 9});
    const bool odd = world_rank() == 1;
    EXPECT_TRUE(all_blame(1, odd ? single.run() : product.run(), COSMA_ERROR_MISMATCH,
                          "the function called = [sgemm] differs from rank 0's [dgemm]"));
    EXPECT_TRUE(all_blame(1, odd ? redistribution.run() : product.run(), COSMA_ERROR_MISMATCH, "[dredistribute]"));
    EXPECT_TRUE(all_blame(1, odd ? product.run() : cosma_release_workspace(handle), COSMA_ERROR_MISMATCH,
                          "[release_workspace]"));
    EXPECT_TRUE(product.c.untouched());
    EXPECT_TRUE(works(product));
}

TEST(Mistake, CallersShareTheirOwn) {
    const Handle handle;
    const Product<> product = make_product(handle, small);
    const Redistribution<> redistribution = make_redistribution(handle, {9, 9});
    const bool last = world_rank() == last_rank();
    const auto give_up = [&] { return cosma_agree(handle, COSMA_ERROR_OUT_OF_MEMORY, "100% full"); };
    const auto succeed = [&] { return cosma_agree(handle, COSMA_SUCCESS, nullptr); };
    EXPECT_EQ(succeed(), COSMA_SUCCESS);
    EXPECT_TRUE(all_blame(last_rank(), last ? give_up() : succeed(), COSMA_ERROR_OUT_OF_MEMORY, "100% full"));
    EXPECT_TRUE(all_blame(last_rank(), last ? give_up() : product.run(), COSMA_ERROR_OUT_OF_MEMORY, "100% full"));
    EXPECT_TRUE(all_blame(last_rank(), last ? give_up() : redistribution.run(), COSMA_ERROR_OUT_OF_MEMORY, "full"));
    EXPECT_TRUE(all_blame(0, cosma_agree(handle, COSMA_ERROR_OVERFLOW, nullptr), COSMA_ERROR_OVERFLOW, "too large"));
    EXPECT_TRUE(all_blame(0, cosma_agree(handle, static_cast<cosma_status_t>(15), ""), COSMA_ERROR_ARGUMENT, "= 15"));
    EXPECT_TRUE(product.c.untouched());
    EXPECT_TRUE(works(product));
}

TEST(Mistake, NoPlaceForTheNewHandle) {
    const int objects = mpi_spy().live_objects;
    cosma_handle_t handle = nullptr;
    EXPECT_TRUE(all_blame(last_rank(), cosma_create(MPI_COMM_WORLD, world_rank() == last_rank() ? nullptr : &handle),
                          COSMA_ERROR_ARGUMENT, "handle is NULL"));
    EXPECT_EQ(handle, nullptr);
    EXPECT_EQ(mpi_spy().live_objects, objects);
}

TEST(NoMistake, SpellingsOfOneValue) {
    Product<> product = make_product(Handle(), {40, 40, 40});
    product.transa = 'T';
    product.beta = 0;
    Arguments<double> call = product.arguments();
    call.a.trans = "cTtC"[world_rank() % 4];
    call.b.trans = "nN"[world_rank() % 2];
    call.beta = world_rank() % 2 == 0 ? -0.0 : 0.0;
    EXPECT_EQ(call.gemm(), COSMA_SUCCESS);
    EXPECT_TRUE(product.right());
}

TEST(NoMistake, NullWhereNothingIsHeldOrRead) {
    const Handle handle;
    const Product<> lopsided{handle,
                             {on_one_rank(handle, 0, {9, 7}), 1},
                             {on_one_rank(handle, last_rank(), {7, 8}), 2},
                             {on_one_rank(handle, last_rank() / 2, {9, 8}), 3}};
    EXPECT_EQ(lopsided.a.data() == nullptr, world_rank() != 0);
    EXPECT_TRUE(works(lopsided));

    Product<> unread = make_product(handle, small);
    unread.alpha = 0;
    Arguments<double> call = unread.arguments();
    call.a.data = call.b.data = nullptr;
    EXPECT_EQ(call.gemm(), COSMA_SUCCESS);
    EXPECT_TRUE(unread.right());

    for (const Shape empty : {Shape{0, 9, 9}, Shape{9, 0, 9}, Shape{9, 9, 0}, Shape{0, 0, 0}}) {
        for (int kind = 0; kind < layout_kinds; ++kind) EXPECT_TRUE(works(make_product(handle, empty, kind)));
    }
}

// The trailing update of a factorization: A below, B beside, and C in the corner of one matrix.
TEST(Views, AreRefusedOnlyIfTheyShareAnElement) {
    const Handle handle;
    for (int kind = 0; kind < layout_kinds; ++kind) {
        SCOPED_TRACE(kind);
        const Matrix<double> whole(layout_of_kind(handle, kind, {50, 50}), 0);
        Product<> update{handle, whole.view(11, 0, {39, 11}, 1), whole.view(0, 11, {11, 39}, 2),
                         whole.view(11, 11, {39, 39}, 3)};
        EXPECT_TRUE(works(update));
        EXPECT_TRUE(update.a.untouched() && update.b.untouched());

        const Product<> corner{handle, whole.view(0, 0, {20, 20}, 1), whole.view(0, 20, {20, 1}, 2),
                               whole.view(19, 19, {20, 1}, 3)};
        EXPECT_TRUE(refused(corner.run(), COSMA_ERROR_ARGUMENT, "shares an element with a"));
    }
}

TEST(Agreement, CostsOneSmallCollective) {
    SKIP_BELOW_RANKS(2);
    const auto expect_one = [](const auto& call, bool first_too) {
        for (const bool counted : {first_too, true}) {
            mpi_spy().counts = {};
            must(call.run());
            if (!counted) continue;
            EXPECT_EQ(mpi_spy().counts.collectives, 1);
            EXPECT_LE(mpi_spy().counts.collective_bytes, 64);
        }
    };
    for (const cosma_transport_t transport : transports) {
        const Handle handle;
        handle.set(COSMA_OPTION_TRANSPORT, transport);
        handle.set(COSMA_OPTION_SHARED_MEMORY, 0);
        // Only the first call of a handle has a window to make.
        expect_one(make_product(handle, small), transport == COSMA_TRANSPORT_TWO_SIDED);
        expect_one(make_gram_product(handle, 96, 2000), true);
        expect_one(make_redistribution(handle, {70, 66}), true);
    }
}

// Refuses the culprit's first allocation, then its second, and so on, until `attempt` needs no more.
template <class Attempt, class Check>
void fail_each_allocation(int culprit, const Attempt& attempt, const Check& check) {
    for (int64_t turn = 0;; ++turn) {
        memory().refused_bytes = -1;
        memory().successes_left = world_rank() == culprit ? turn : -1;
        const cosma_status_t status = attempt();
        memory().successes_left = -1;
        const int64_t bytes = reduce(memory().refused_bytes, MPI_MAX);
        if (bytes < 0) {
            EXPECT_EQ(status, COSMA_SUCCESS);
            EXPECT_GT(turn, 0);
            return;
        }
        SCOPED_TRACE("allocation " + std::to_string(turn));
        check(status, "cannot allocate " + std::to_string(bytes) + " bytes");
    }
}

template <class Call>
void fail_each_allocation_of(const Call& call, int culprit) {
    must(cosma_release_workspace(call.handle));
    const int64_t before = memory().live_bytes;
    fail_each_allocation(
        culprit, [&] { return call.run(); },
        [&](cosma_status_t status, const std::string& words) {
            EXPECT_TRUE(all_blame(culprit, status, COSMA_ERROR_OUT_OF_MEMORY, words));
            EXPECT_TRUE(call.output().untouched());
            must(cosma_release_workspace(call.handle));
            EXPECT_EQ(memory().live_bytes, before);
        });
    EXPECT_TRUE(call.right());
}

TEST(OutOfMemory, AtEachAllocationOfAMultiply) {
    const Handle handle;
    fail_each_allocation_of(make_product(handle, {20, 18, 19}), 0);
    handle.set(COSMA_OPTION_TRANSPORT, COSMA_TRANSPORT_ONE_SIDED);
    handle.set(COSMA_OPTION_MEMORY_LIMIT, 32 << 10);
    fail_each_allocation_of(make_product(handle, {40, 38, 39}, 2), last_rank());
}

TEST(OutOfMemory, AtEachAllocationOfASymmetricMultiply) {
    if (world_size() > 2) GTEST_SKIP() << "more ranks only repeat the same allocations";
    const Handle handle;
    fail_each_allocation_of(make_gram_product(handle, 64, 1000), last_rank());
    EXPECT_EQ(handle.statistic(COSMA_STATISTIC_SYMMETRIC), 1);
}

TEST(OutOfMemory, AtEachAllocationOfARedistribution) {
    for (const cosma_transport_t transport : transports) {
        const Handle handle;
        handle.set(COSMA_OPTION_TRANSPORT, transport);
        handle.set(COSMA_OPTION_MEMORY_LIMIT, 32 << 10);
        fail_each_allocation_of(make_redistribution(handle, {30, 28}, 1), last_rank());
    }
}

TEST(OutOfMemory, AtEachAllocationOfARoutineOfSeveralSteps) {
    const Handle handle;
    const Matrix<double> t(cyclic(squarest_grid(handle), {12, 12}, 4), 1);
    const Matrix<double> b(layout_of_kind(handle, 2, {12, 9}), 2);
    const auto call = [&] {
        must(cosma_release_workspace(handle));
        return metered([&] {
            return cosma_dtrmm(handle, 'L', 'U', 'N', 'N', 1, t.data(), t.ld(), t.layout().get(), b.data(), b.ld(),
                               b.layout().get());
        });
    };
    fail_each_allocation(last_rank(), call, [&](cosma_status_t status, const std::string& /*words*/) {
        EXPECT_TRUE(all_blame(last_rank(), status, COSMA_ERROR_OUT_OF_MEMORY, "out of memory"));
        EXPECT_TRUE(b.untouched());
    });
}

TEST(OutOfMemory, AtEachAllocationOfANewHandle) {
    const int64_t bytes = memory().live_bytes;
    const int objects = mpi_spy().live_objects;
    cosma_handle_t handle = nullptr;
    fail_each_allocation(
        last_rank(), [&] { return metered([&] { return cosma_create(MPI_COMM_WORLD, &handle); }); },
        [&](cosma_status_t status, const std::string& words) {
            EXPECT_TRUE(all_blame(last_rank(), status, COSMA_ERROR_OUT_OF_MEMORY, words));
            EXPECT_EQ(handle, nullptr);
            EXPECT_EQ(memory().live_bytes, bytes);
            EXPECT_EQ(mpi_spy().live_objects, objects);
        });
    must(cosma_destroy(&handle));
}

TEST(OutOfMemory, AtEachAllocationOfALocalCall) {
    const Handle handle;
    const Grid single = grid(handle, 1, 1);
    const Layout parent = layout_of_kind(handle, 2, {9, 9});
    const std::array<int64_t, 2> splits{0, 5};
    const int owner = 0;
    cosma_grid_t made_grid = nullptr;
    std::array<cosma_layout_t, 3> made{};
    cosma_layout_t* out = made.data();
    const std::vector<std::function<cosma_status_t()>> calls{
        [&] { return cosma_grid_create(handle, 1, 1, COSMA_ROW_MAJOR, &made_grid); },
        [&] { return cosma_grid_from_map(handle, 1, 1, &owner, &made_grid); },
        [&] { return cosma_layout_block_cyclic(single.get(), 5, 5, 2, 2, 0, 0, out); },
        [&] { return cosma_layout_slabs(single.get(), splits.data(), splits.data(), out); },
        [&] { return cosma_layout_tiles(handle, 1, 1, splits.data(), splits.data(), &owner, out); },
        [&] { return cosma_layout_submatrix(parent.get(), 1, 1, 7, 7, out); },
        [&] { return cosma_layout_with_order(parent.get(), COSMA_ROW_MAJOR, out); },
        [&] { return cosma_layout_native(handle, COSMA_DOUBLE, 'T', 'N', 9, 9, 9, out, out + 1, out + 2); }};
    const int64_t before = memory().live_bytes;
    for (const auto& call : calls) {
        // Every rank fails by itself, with no collective to wait for.
        for (int64_t turn = 0;; ++turn) {
            memory().successes_left = turn;
            const cosma_status_t status = metered(call);
            if (std::exchange(memory().successes_left, -1) >= 0) break;
            EXPECT_TRUE(refused(status, COSMA_ERROR_OUT_OF_MEMORY, std::to_string(memory().refused_bytes) + " bytes"));
            EXPECT_TRUE(made_grid == nullptr && made == decltype(made){});
            EXPECT_EQ(memory().live_bytes, before);
        }
        EXPECT_TRUE(made_grid != nullptr || made[0] != nullptr);
        must(cosma_grid_destroy(&made_grid));
        for (cosma_layout_t& layout : made) must(cosma_layout_destroy(&layout));
    }
}

TEST(OutOfMemory, WhenMpiRefusesTheWindow) {
    SKIP_BELOW_RANKS(2);
    const Product<> product = make_product(Handle(), small);
    product.handle.set(COSMA_OPTION_TRANSPORT, COSMA_TRANSPORT_ONE_SIDED);
    mpi_spy().failing = "MPI_Win_allocate";
    EXPECT_TRUE(all_blame(0, product.run(), COSMA_ERROR_OUT_OF_MEMORY, "cannot allocate a window of 4194304 bytes"));
    EXPECT_TRUE(product.c.untouched());
    EXPECT_TRUE(works(product));
}

// What `ulimit -v` does, but on one rank, and to a little above what the process has already.
TEST(AddressSpaceLimit, GivesAStatusAndASmallerMemoryLimitWorks) {
    SKIP_BELOW_RANKS(2);
    int64_t pages = 0;
    if (!(std::ifstream("/proc/self/statm") >> pages)) GTEST_SKIP() << "needs /proc/self/statm";
    for (const cosma_transport_t transport : transports) {
        const Handle handle;
        handle.set(COSMA_OPTION_TRANSPORT, transport);
        const Product<> product = make_product(handle, {900, 900, 600});
        // MPI and BLAS take their own memory on first use.
        handle.set(COSMA_OPTION_MEMORY_LIMIT, 256 << 10);
        EXPECT_TRUE(works(product));
        must(cosma_release_workspace(handle));
        product.c.reset();

        rlimit original{};
        getrlimit(RLIMIT_AS, &original);
        rlimit tight = original;
        std::ifstream("/proc/self/statm") >> pages;
        tight.rlim_cur = pages * sysconf(_SC_PAGESIZE) + (1 << 20);
        if (world_rank() == 1) setrlimit(RLIMIT_AS, &tight);

        handle.set(COSMA_OPTION_MEMORY_LIMIT, COSMA_UNLIMITED);
        EXPECT_TRUE(all_blame(1, product.run(), COSMA_ERROR_OUT_OF_MEMORY, " bytes"));
        EXPECT_TRUE(product.c.untouched());
        handle.set(COSMA_OPTION_MEMORY_LIMIT, 256 << 10);
        EXPECT_TRUE(works(product));
        setrlimit(RLIMIT_AS, &original);
    }
}

TEST(Overflow, IsRefusedBeforeAnyPlanning) {
    constexpr int64_t largest = std::numeric_limits<int64_t>::max();
    const Handle handle;
    const Grid all = squarest_grid(handle);
    std::array<cosma_layout_t, 3> made{};
    cosma_layout_t* out = made.data();
    for (const Size size : {Size{int64_t{1} << 32, int64_t{1} << 32}, Size{largest, 2}, Size{0, largest},
                            Size{int64_t{1} << 29, (int64_t{1} << 29) + 1}}) {
        EXPECT_TRUE(refused(cosma_layout_block_cyclic(all.get(), size.rows, size.cols, 1, 1, 0, 0, out),
                            COSMA_ERROR_OVERFLOW, std::to_string(size.cols)));
    }
    EXPECT_TRUE(refused(cosma_layout_native(handle, COSMA_DOUBLE, 'N', 'N', largest, largest, 1, out, out + 1, out + 2),
                        COSMA_ERROR_OVERFLOW, "too large"));

    // Each matrix is within bounds, but m n k is not.
    const Layout huge = cyclic(all, {1 << 21, 1 << 21}, 64);
    int64_t value = 0;
    double element = 0;
    EXPECT_TRUE(refused(cosma_query_gemm(handle, COSMA_DOUBLE, 'N', 'N', huge.get(), huge.get(), huge.get(), 0,
                                         COSMA_STATISTIC_ROUNDS, &value),
                        COSMA_ERROR_OVERFLOW, "m = 2097152"));
    EXPECT_TRUE(all_blame(0,
                          cosma_dgemm(handle, 'N', 'N', 1, &element, 1 << 21, huge.get(), &element, 1 << 21, huge.get(),
                                      0, &element, 1 << 21, huge.get()),
                          COSMA_ERROR_OVERFLOW, "m = 2097152"));

    expect_refusals(make_product(handle, small), &Arguments<double>::gemm, last_rank(), COSMA_ERROR_OVERFLOW,
                    {{"lda = 9223372036854775807", [](auto& call) { call.a.ld = largest; }}});
}

// These leave messages and MPI objects behind, so they run in a process of their own.
void expect_mpi_error(const Handle& handle, cosma_status_t status, const std::string& function) {
    EXPECT_TRUE(refused(status, COSMA_ERROR_MPI, function + " failed"));
    EXPECT_TRUE(refused(cosma_release_workspace(handle), COSMA_ERROR_MPI, "can only be destroyed"));
}

TEST(MpiError, BecomesAStatusOnTheRankThatMeetsIt) {
    SKIP_BELOW_RANKS(2);
    for (const auto& [function, culprit] : {std::pair("MPI_Isend", 0), {"MPI_Test", 0}, {"MPI_Allreduce", 2}}) {
        const Handle handle;
        const Redistribution<> call{handle, {on_one_rank(handle, 0, {5, 5}), 1}, {on_one_rank(handle, 1, {5, 5}), 2}};
        if (world_rank() == culprit) mpi_spy().failing = function;
        const cosma_status_t status = call.run();
        if (world_rank() == culprit) {
            expect_mpi_error(handle, status, function);
        } else {
            EXPECT_EQ(status, COSMA_SUCCESS);
            EXPECT_TRUE(call.right());
        }
        PMPI_Barrier(MPI_COMM_WORLD);
    }
}

TEST(MpiError, LeavesNoMessageForALaterHandle) {
    SKIP_BELOW_RANKS(2);
    std::vector<Product<>> spoiled;
    for (const cosma_transport_t transport : transports) {
        for (const char* function : {"MPI_Allreduce", "MPI_Irecv", "MPI_Isend", "MPI_Test"}) {
            SCOPED_TRACE(function);
            Product<>& product = spoiled.emplace_back(make_product(Handle(), small));
            product.handle.use_all_ranks();
            product.handle.set(COSMA_OPTION_TRANSPORT, transport);
            mpi_spy().failing = function;
            expect_mpi_error(product.handle, product.run(), function);

            // The matrices stay, since MPI may still be using them.
            product.handle = Handle();
            const Product<> next = make_product(Handle(), {50, 52, 54});
            next.handle.use_all_ranks();
            EXPECT_TRUE(works(next));
        }
    }
}

TEST(MpiError, WhileCreatingAHandle) {
    cosma_handle_t handle = nullptr;
    mpi_spy().failing = "MPI_Comm_dup";
    EXPECT_TRUE(refused(cosma_create(MPI_COMM_WORLD, &handle), COSMA_ERROR_MPI, "MPI_Comm_dup failed"));
    EXPECT_EQ(handle, nullptr);
}

}  // namespace
}  // namespace capi_test
