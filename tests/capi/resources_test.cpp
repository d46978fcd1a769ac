// Traffic and memory, as counted outside the library.
#include <cmath>

#include "checks.hpp"

namespace capi_test {
namespace {

constexpr std::initializer_list<int64_t> limits{COSMA_AUTO, COSMA_UNLIMITED, 256 << 10, 48 << 10};
constexpr std::initializer_list<Shape> shapes{{90, 80, 70}, {30, 34, 500}, {300, 30, 34}, {130, 120, 9}};

struct Traffic {
    int64_t sent = 0;
    int64_t received = 0;
};

// Collective. This rank's bytes since the counts were cleared.
Traffic counted_traffic() {
    MpiCounts& counts = mpi_spy().counts;
    Traffic traffic;
    for (int peer = 0; peer < world_size(); ++peer) {
        traffic.sent += counts.bytes_sent[peer];
        traffic.received += counts.bytes_fetched[peer];
    }
    for (auto* by_peer : {&counts.bytes_sent, &counts.bytes_fetched}) {
        reduce_all(by_peer->data(), world_size(), MPI_SUM);
    }
    return {traffic.sent + counts.bytes_fetched[world_rank()], traffic.received + counts.bytes_sent[world_rank()]};
}

// The most memory that a call adds at any time.
template <class Call>
int64_t peak_of(const Call& call) {
    const int64_t before = memory().peak_bytes = memory().live_bytes;
    EXPECT_TRUE(works(call));
    return memory().peak_bytes - before;
}

// The spies see the heap and MPI, but not the memory that a node shares. nodes_test.cpp looks at that.
Handle handle_without_shared_memory() {
    const Handle handle;
    handle.set(COSMA_OPTION_SHARED_MEMORY, 0);
    return handle;
}

template <class Test>
void for_each_setting(const Test& test) {
    for (const cosma_transport_t transport : transports) {
        for (const int64_t limit : limits) {
            SCOPED_TRACE("transport " + std::to_string(transport) + ", limit " + std::to_string(limit));
            const Handle handle = handle_without_shared_memory();
            handle.use_all_ranks();
            handle.set(COSMA_OPTION_TRANSPORT, transport);
            handle.set(COSMA_OPTION_MEMORY_LIMIT, limit);
            test(handle, limit < 0 ? int64_t{64} << 20 : limit);
        }
    }
}

template <class T>
void expect_as_predicted(const Product<T>& product, int64_t limit) {
    must(cosma_release_workspace(product.handle));
    // This also makes the plan, so that the call allocates its workspace and nothing else.
    const int64_t workspace = product.query(COSMA_STATISTIC_WORKSPACE_BYTES);
    mpi_spy().counts = {};
    EXPECT_EQ(peak_of(product), workspace);
    EXPECT_LE(workspace, limit);

    const Traffic traffic = counted_traffic();
    EXPECT_EQ(traffic.sent, product.query(COSMA_STATISTIC_BYTES_SENT));
    EXPECT_EQ(traffic.received, product.query(COSMA_STATISTIC_BYTES_RECEIVED));
    EXPECT_EQ(reduce(traffic.sent, MPI_SUM) > 0, world_size() > 1);
    for (int key = COSMA_STATISTIC_GRID_M; key < COSMA_STATISTIC_NANOSECONDS; ++key) {
        const auto statistic = static_cast<cosma_statistic_t>(key);
        EXPECT_EQ(product.handle.statistic(statistic), product.query(statistic)) << "statistic " << key;
    }
}

TEST(Prediction, IsWhatAMultiplyUses) {
    int kind = 0;
    for_each_setting([&](const Handle& handle, int64_t limit) {
        for (const Shape shape : shapes) expect_as_predicted(make_product(handle, shape, kind++ % 5), limit);
        expect_as_predicted(make_product<Complex>(handle, {60, 70, 80}), limit);
    });
}

TEST(Prediction, IsWhatASymmetricMultiplyUses) {
    for_each_setting(
        [](const Handle& handle, int64_t limit) { expect_as_predicted(make_gram_product(handle, 96, 1200), limit); });
}

TEST(Prediction, HoldsForTheBaselines) {
    const Handle handle = handle_without_shared_memory();
    for (const cosma_algorithm_t algorithm : {COSMA_ALGORITHM_SUMMA, COSMA_ALGORITHM_25D, COSMA_ALGORITHM_CARMA}) {
        handle.set(COSMA_OPTION_ALGORITHM, algorithm);
        expect_as_predicted(make_product(handle, {90, 80, 70}), 64 << 20);
    }
}

TEST(Statistics, AreWhatARedistributionUsed) {
    int kind = 0;
    for_each_setting([&](const Handle& handle, int64_t limit) {
        const Redistribution<> call = make_redistribution(handle, {300, 290}, kind++);
        const int64_t before = memory().live_bytes;
        mpi_spy().counts = {};
        EXPECT_TRUE(works(call));
        const Traffic traffic = counted_traffic();
        EXPECT_EQ(traffic.sent, handle.statistic(COSMA_STATISTIC_BYTES_SENT));
        EXPECT_EQ(traffic.received, handle.statistic(COSMA_STATISTIC_BYTES_RECEIVED));
        const int64_t workspace = handle.statistic(COSMA_STATISTIC_WORKSPACE_BYTES);
        const int64_t routes = memory().live_bytes - before - workspace;
        EXPECT_TRUE(routes > 0 && routes < 32 << 10) << routes;
        EXPECT_LE(workspace, limit);

        const int64_t allocations = memory().allocations;
        EXPECT_TRUE(works(call));
        EXPECT_EQ(memory().allocations, allocations);
    });
}

TEST(MemoryLimit, HoldsAcrossCallsAndChangesOfOptions) {
    const Handle handle;
    handle.use_all_ranks();
    std::vector<Product<>> products;
    for (const Shape shape : shapes) products.push_back(make_product(handle, shape));
    const int64_t before = memory().live_bytes;
    std::size_t turn = 0;
    for (const int64_t limit : {4 << 20, 64 << 10, 160 << 10, 40 << 10}) {
        handle.set(COSMA_OPTION_MEMORY_LIMIT, limit);
        for (const int transport : {2, 1, 1, 2, 2}) {
            handle.set(COSMA_OPTION_TRANSPORT, transport);
            const Product<>& product = products[turn++ % products.size()];
            product.query(COSMA_STATISTIC_ROUNDS);
            // What was taken under a higher limit is still there when the call begins.
            const int64_t held = memory().live_bytes - before;
            EXPECT_LE(held + peak_of(product), std::max(held, limit));
            EXPECT_LE(memory().live_bytes - before, limit);
        }
    }
    must(cosma_release_workspace(handle));
    EXPECT_EQ(memory().live_bytes, before);
}

Layout small_tiles(const Handle& handle, int64_t side, int64_t tile) {
    std::vector<int64_t> splits;
    for (int64_t split = 0; split <= side; split += tile) splits.push_back(split);
    std::vector<int> owners((splits.size() - 1) * (splits.size() - 1));
    for (std::size_t cell = 0; cell < owners.size(); ++cell) owners[cell] = static_cast<int>(cell / 7) % world_size();
    return tiles(handle, splits, splits, owners);
}

// The route of a small tile is larger than its data, and the first call's peak includes the routes.
TEST(MemoryLimit, SmallTilesDoNotSwellThePlan) {
    constexpr int64_t limit = 2 << 20;
    constexpr int64_t side = 420;
    const Handle handle;
    handle.set(COSMA_OPTION_MEMORY_LIMIT, limit);
    const Matrix<double> a(small_tiles(handle, side, 2), 1);
    const Matrix<double> b(layout_of_kind(handle, 0, {side, side}), 2);
    const Matrix<double> c(small_tiles(handle, side, 3), 3);
    EXPECT_LE(peak_of(Redistribution<>{handle, b, c}), limit);
    EXPECT_LE(peak_of(Redistribution<>{handle, a, c, 'T'}), limit);
    EXPECT_LE(peak_of(Product<>{handle, a, b, c}), limit);
    EXPECT_LE(peak_of(Redistribution<>{handle, a, b}), limit);
}

// The old window and a heap that takes the whole limit must not be held together.
TEST(MemoryLimit, HoldsWhileTheTransportChanges) {
    SKIP_BELOW_RANKS(2);
    const Product<> product = make_product(Handle(), {120, 110, 100});
    const Handle& handle = product.handle;
    handle.use_all_ranks();
    handle.set(COSMA_OPTION_MEMORY_LIMIT, 100 << 10);
    const int64_t workspace = product.query(COSMA_STATISTIC_WORKSPACE_BYTES);
    handle.set(COSMA_OPTION_TRANSPORT, COSMA_TRANSPORT_ONE_SIDED);
    const int64_t with_window = product.query(COSMA_STATISTIC_WORKSPACE_BYTES);
    EXPECT_EQ(peak_of(product), with_window);
    handle.set(COSMA_OPTION_TRANSPORT, COSMA_TRANSPORT_TWO_SIDED);
    EXPECT_EQ(with_window + peak_of(product), std::max(with_window, workspace));
}

template <class Call>
void expect_least_memory_to_be_exact(const Call& call) {
    const auto stated_least = [&](int64_t limit) {
        call.handle.set(COSMA_OPTION_MEMORY_LIMIT, limit);
        call.output().reset();
        EXPECT_TRUE(all_blame(0, call.run(), COSMA_ERROR_MEMORY_LIMIT, "needs at least "));
        EXPECT_TRUE(call.output().untouched());
        const std::string message = cosma_last_error(call.handle);
        return std::stoll(message.substr(message.find("at least ") + std::string("at least ").size()));
    };
    const int64_t least = stated_least(0);
    EXPECT_EQ(stated_least(least - 1), least);
    call.handle.set(COSMA_OPTION_MEMORY_LIMIT, least);
    EXPECT_TRUE(works(call));
    EXPECT_LE(call.handle.statistic(COSMA_STATISTIC_WORKSPACE_BYTES), least);
}

TEST(MemoryLimit, TheLeastThatARefusalStatesWorksAndAByteLessDoesNot) {
    SKIP_BELOW_RANKS(2);
    for (const cosma_transport_t transport : transports) {
        const Handle handle;
        handle.set(COSMA_OPTION_TRANSPORT, transport);
        for (int kind = 0; kind < layout_kinds; ++kind) {
            SCOPED_TRACE(kind);
            expect_least_memory_to_be_exact(make_product(handle, {40 + 9 * kind, 50, 90 - 17 * kind}, kind));
        }
        expect_least_memory_to_be_exact(make_product<Complex>(handle, {50, 40, 70}));
        expect_least_memory_to_be_exact(make_gram_product(handle, 48, 500));
        expect_least_memory_to_be_exact(make_redistribution(handle, {90, 80}));
        expect_least_memory_to_be_exact(make_redistribution(handle, {9, 8}));
    }
}

TEST(MemoryLimit, UnderTightLimitsTrafficFollowsTheorem2) {
    SKIP_BELOW_RANKS(2);
    const Handle handle;
    const Layout square = layout_of_kind(handle, 0, {2048, 2048});
    int64_t words_before = 0;
    for (const int64_t limit : {4 << 20, 1 << 20, 256 << 10}) {
        handle.set(COSMA_OPTION_MEMORY_LIMIT, limit);
        int64_t bytes = 0;
        must(cosma_query_gemm(handle, COSMA_DOUBLE, 'N', 'N', square.get(), square.get(), square.get(), 0,
                              COSMA_STATISTIC_BYTES_RECEIVED, &bytes));
        const int64_t words = reduce(bytes, MPI_MAX) / 8;
        EXPECT_GE(words, words_before);
        // Theorem 2 for a rank that owns nothing. Panels take room beside the tile, and tiles come in whole numbers.
        const double bound = 2 * std::pow(2048.0, 3) / world_size() / std::sqrt(static_cast<double>(limit) / 8);
        EXPECT_LE(words, 2 * bound);
        if (limit >= 4 << 20) {
            EXPECT_LE(words, 2 * 2048 * 2048);  // where the bound is loose: no more than all of A and B
        }
        words_before = words;
    }
}

TEST(Workspace, ARepeatedCallAllocatesNothing) {
    for_each_setting([](const Handle& handle, int64_t /*limit*/) {
        const std::array products{make_product(handle, {20, 20, 20}), make_product(handle, {90, 80, 70}, 2),
                                  make_gram_product(handle, 64, 800)};
        for (const Product<>& product : products) must(product.run());
        const int64_t before = memory().allocations;
        for (const Product<>& product : products) EXPECT_TRUE(works(product));
        EXPECT_EQ(memory().allocations, before);
    });
}

TEST(Workspace, CachesStayBoundedOverManyShapes) {
    // The caches are local, so more ranks would only add waiting.
    const int calls = world_size() == 1 ? 100'000 : 400;
    const Handle handle;
    const Product<> whole = make_product(handle, {50, 50, 50});
    const int64_t before = memory().live_bytes;
    const int objects = mpi_spy().live_objects;
    int64_t early_peak = 0;
    memory().peak_bytes = before;
    for (int call = 0; call < calls; ++call) {
        // The places differ too, so that no two calls are alike while all stay small.
        const Shape shape{1 + call % 11, 1 + call % 13, 1 + call % 17};
        const Layout a = submatrix(whole.a.layout(), call % 23, 0, {shape.m, shape.k});
        const Layout b = submatrix(whole.b.layout(), 0, call % 29, {shape.k, shape.n});
        const Layout c = submatrix(whole.c.layout(), 0, 0, {shape.m, shape.n});
        Arguments<double> arguments = whole.arguments();
        arguments.a.layout = a.get();
        arguments.b.layout = b.get();
        arguments.c.layout = c.get();
        arguments.beta = 0;
        must(metered([&] { return arguments.gemm(); }));
        if (call == 150) early_peak = memory().peak_bytes - before;
    }
    EXPECT_LE(memory().peak_bytes - before, early_peak * 3 / 2);
    EXPECT_LE(memory().peak_bytes - before, 4 << 20);
    EXPECT_EQ(mpi_spy().live_objects, objects);
}

template <class T>
void expect_half_the_work(const Handle& handle, char transa, char transb, T alpha) {
    SCOPED_TRACE(std::string({transa, transb}));
    Product<T> product = make_gram_product<T>(handle, 256, 1500, transa, transb);
    product.alpha = alpha;
    const auto measure = [&] {
        mpi_spy().counts = {};
        EXPECT_TRUE(works(product));
        return std::pair(static_cast<double>(reduce(handle.statistic(COSMA_STATISTIC_FLOPS), MPI_SUM)),
                         static_cast<double>(reduce(counted_traffic().sent, MPI_SUM)));
    };
    const auto [flops, bytes] = measure();
    EXPECT_EQ(handle.statistic(COSMA_STATISTIC_SYMMETRIC), 1);

    product.b = Matrix<T>(product.a.layout(), 1);
    const auto [full_flops, full_bytes] = measure();
    EXPECT_EQ(handle.statistic(COSMA_STATISTIC_SYMMETRIC), 0);
    EXPECT_LE(flops, 0.55 * full_flops);
    // Summing takes half the traffic, but the sum must still reach the owners of both halves of C.
    EXPECT_LE(bytes, (0.55 + 1.0 / world_size()) * full_bytes);
}

TEST(Symmetric, TakesAboutHalfTheFlopsAndTraffic) {
    const Handle handle;
    handle.set(COSMA_OPTION_SHARED_MEMORY, 0);  // so that all traffic is counted
    expect_half_the_work<double>(handle, 'T', 'N', 2);
    expect_half_the_work<float>(handle, 'N', 'T', -1);
    expect_half_the_work<Complex>(handle, 'C', 'N', {1, 2});
    expect_half_the_work<std::complex<float>>(handle, 'N', 'T', {0, 1});
}

TEST(Symmetric, IsNotAssumedWhenOnlySomeRanksPassEqualPointers) {
    SKIP_BELOW_RANKS(2);
    const Handle handle;
    for (const int apart : {0, world_size() - 1}) {
        Product<> product = make_gram_product(handle, 96, 1200);
        EXPECT_TRUE(works(product));
        EXPECT_EQ(handle.statistic(COSMA_STATISTIC_SYMMETRIC), 1);

        // Only this rank's share of B is doubled, so a mirrored triangle would be wrong.
        if (world_rank() == apart) {
            product.b = Matrix<double>(product.a.layout(), 1);
            product.b.for_each([](int64_t /*row*/, int64_t col, double& element) { element *= col % 2 == 0 ? 2 : 1; });
        }
        Product<> reference = product;
        reference.a = Matrix<double>(product.a.layout(), 1);
        reference.c = Matrix<double>(product.c.layout(), 3);
        product.c.reset();
        must(reference.run());
        must(product.run());
        EXPECT_EQ(handle.statistic(COSMA_STATISTIC_SYMMETRIC), 0);
        EXPECT_EQ(product.c.elements(), reference.c.elements());
        EXPECT_GT(reduce(product.right() ? 0 : 1, MPI_SUM), 0);
    }
}

TEST(Symmetric, RanksWithoutDataMayPassAnything) {
    SKIP_BELOW_RANKS(2);
    const Handle handle;
    const Matrix<double> a(cyclic(grid(handle, world_size() - 1, 1), {1500, 128}, 16), 1);
    const Product<> product{handle, a, a, {layout_of_kind(handle, 0, {128, 128}), 3}, 'T', 'N'};
    Arguments<double> call = product.arguments();
    double unused = 0;
    if (a.data() == nullptr) call.b = {'N', &unused, 7, call.b.layout};
    EXPECT_EQ(call.gemm(), COSMA_SUCCESS);
    EXPECT_TRUE(product.right());
    EXPECT_EQ(handle.statistic(COSMA_STATISTIC_SYMMETRIC), 1);
}

TEST(Lifetimes, AnyOrderOfDestructionFreesEverything) {
    const int64_t bytes = memory().live_bytes;
    const int objects = mpi_spy().live_objects;
    std::array<int, 4> order{0, 1, 2, 3};
    int transport = 0;
    do {
        cosma_handle_t handle = nullptr;
        cosma_grid_t row = nullptr;
        cosma_layout_t parent = nullptr;
        cosma_layout_t view = nullptr;
        std::vector<double> a(256, 1);
        std::vector<double> c(256, 0);
        must(metered([&] { return cosma_create(MPI_COMM_WORLD, &handle); }));
        must(cosma_set_option(handle, COSMA_OPTION_TRANSPORT, 1 + transport++ % 2));
        must(metered([&] { return cosma_grid_create(handle, 1, world_size(), COSMA_ROW_MAJOR, &row); }));
        must(metered([&] { return cosma_layout_block_cyclic(row, 16, 16, 2, 2, 0, 0, &parent); }));
        must(metered([&] { return cosma_layout_submatrix(parent, 1, 1, 12, 12, &view); }));
        must(metered([&] {
            return cosma_dgemm(handle, 'N', 'N', 1, a.data(), 16, view, a.data(), 16, view, 0, c.data(), 16, view);
        }));
        for (const int which : order) {
            if (which == 0) must(cosma_destroy(&handle));
            if (which == 1) must(cosma_grid_destroy(&row));
            if (which == 2) must(cosma_layout_destroy(&parent));
            if (which == 3) must(cosma_layout_destroy(&view));
            // Whatever is left still works.
            cosma_layout_t made = nullptr;
            if (row != nullptr) must(cosma_layout_block_cyclic(row, 4, 4, 1, 1, 0, 0, &made));
            must(cosma_layout_destroy(&made));
            if (view != nullptr) must(cosma_layout_submatrix(view, 1, 1, 3, 2, &made));
            if (made != nullptr) {
                EXPECT_TRUE((size_of(own(made)) == Size{3, 2}));
            }
        }
        EXPECT_TRUE(handle == nullptr && row == nullptr && parent == nullptr && view == nullptr);
        EXPECT_EQ(memory().live_bytes, bytes);
        EXPECT_EQ(mpi_spy().live_objects, objects);
    } while (std::next_permutation(order.begin(), order.end()));
}

TEST(Lifetimes, ANewHandleAtAnOldAddressDoesNotAdoptItsLayouts) {
    const Matrix<double> orphan(layout_of_kind(Handle(), 0, {8, 8}), 1);
    const Handle handle;
    const Redistribution<> call{handle, orphan, {layout_of_kind(handle, 0, {8, 8}), 2}};
    EXPECT_TRUE(all_blame(0, call.run(), COSMA_ERROR_ARGUMENT, "layout_a belongs to another handle"));
}

TEST(Lifetimes, NullHandles) {
    const Product<> product = make_product(Handle(), {4, 4, 4});
    Arguments<double> call = product.arguments();
    call.handle = nullptr;
    int number = 0;
    int64_t value = 0;
    cosma_grid_t grid = nullptr;
    cosma_layout_t layout = nullptr;
    const auto expect_null = [](cosma_status_t status) { EXPECT_TRUE(invalid(status, "handle is NULL")); };
    expect_null(call.gemm());
    expect_null(call.redistribute());
    expect_null(cosma_get_rank(nullptr, &number));
    expect_null(cosma_get_rank_count(nullptr, &number));
    expect_null(cosma_set_option(nullptr, COSMA_OPTION_LOG, 1));
    expect_null(cosma_get_option(nullptr, COSMA_OPTION_LOG, &value));
    expect_null(cosma_get_statistic(nullptr, COSMA_STATISTIC_ROUNDS, &value));
    expect_null(cosma_release_workspace(nullptr));
    expect_null(cosma_grid_create(nullptr, 1, 1, COSMA_ROW_MAJOR, &grid));
    expect_null(cosma_grid_from_map(nullptr, 1, 1, &number, &grid));
    expect_null(cosma_layout_tiles(nullptr, 1, 1, &value, &value, &number, &layout));
    expect_null(cosma_layout_native(nullptr, COSMA_DOUBLE, 'N', 'N', 1, 1, 1, &layout, &layout, &layout));
    expect_null(cosma_query_gemm(nullptr, COSMA_DOUBLE, 'N', 'N', call.a.layout, call.b.layout, call.c.layout, 0,
                                 COSMA_STATISTIC_ROUNDS, &value));
    expect_null(cosma_destroy(nullptr));
    EXPECT_TRUE(invalid(cosma_grid_destroy(nullptr), "grid is NULL"));
    EXPECT_TRUE(invalid(cosma_layout_destroy(nullptr), "layout is NULL"));

    EXPECT_EQ(cosma_destroy(&call.handle), COSMA_SUCCESS);
    EXPECT_EQ(cosma_grid_destroy(&grid), COSMA_SUCCESS);
    EXPECT_EQ(cosma_layout_destroy(&layout), COSMA_SUCCESS);
}

}  // namespace
}  // namespace capi_test
