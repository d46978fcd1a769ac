// Made-up nodes, and shared memory that is there, short or absent.
#include <sys/resource.h>
#include <sys/shm.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <numeric>

#include "checks.hpp"
#include "variable.hpp"

namespace capi_test {
namespace {

// Of this process.
struct SharedMemory {
    std::size_t most_bytes = SIZE_MAX;
    bool attaches = true;
    int made = 0;
    int asked = 0;
    std::size_t last_bytes = 0;
} shared_memory;

constexpr Shape large{420, 400, 380};  // enough for its panels to be shared

Handle handle_on_nodes(const char* ranks_per_node) {
    const Variable node("COSMA_NODE", ranks_per_node);
    const Handle handle;
    handle.use_all_ranks();
    return handle;
}

class OnNodes : public testing::Test {
protected:
    void SetUp() override {
        shared_memory = {};
        SKIP_BELOW_RANKS(3);
    }
    void TearDown() override { shared_memory = {}; }

    static bool any_was_made() { return reduce(shared_memory.made, MPI_SUM) > 0; }

    // With elements that make every sum round.
    static Product<> inexact_product(const Handle& handle) {
        Product<> product = make_product(handle, large);
        product.a.for_each(
            [](int64_t row, int64_t col, double& element) { element = 1.0 / static_cast<double>(3 + row + 7 * col); });
        return product;
    }

    static std::vector<double> result_of(const Product<>& product) {
        product.c.reset();
        must(product.run());
        return product.c.elements();
    }
};

template <class Call>
void expect_network_bytes_as_counted(const Call& call) {
    mpi_spy().counts = {};
    EXPECT_TRUE(works(call));
    const MpiCounts counts = mpi_spy().counts;
    int64_t counted = 0;
    for (int peer = 0; peer < world_size(); ++peer) {
        if (peer / 2 != world_rank() / 2) counted += counts.bytes_sent[peer] + counts.bytes_fetched[peer];
    }
    counted = reduce(counted, MPI_SUM);
    EXPECT_GT(counted, 0);
    EXPECT_EQ(call.handle.statistic(COSMA_STATISTIC_NODES), (world_size() + 1) / 2);
    EXPECT_EQ(reduce(call.handle.statistic(COSMA_STATISTIC_NETWORK_BYTES_SENT), MPI_SUM), counted);
    EXPECT_EQ(reduce(call.handle.statistic(COSMA_STATISTIC_NETWORK_BYTES_RECEIVED), MPI_SUM), counted);
}

TEST_F(OnNodes, PredictedBytesBetweenThemAreTheCountedOnes) {
    for (const cosma_transport_t transport : transports) {
        const Handle handle = handle_on_nodes("2");
        handle.set(COSMA_OPTION_TRANSPORT, transport);
        for (const Product<>& product : {make_product(handle, large), make_product(handle, {90, 80, 700}, 1),
                                         make_gram_product(handle, 96, 1200)}) {
            const int64_t predicted = product.query(COSMA_STATISTIC_NETWORK_BYTES_SENT);
            expect_network_bytes_as_counted(product);
            EXPECT_EQ(handle.statistic(COSMA_STATISTIC_NETWORK_BYTES_SENT), predicted);
        }
        for (int kind = 0; kind < 3; ++kind)
            expect_network_bytes_as_counted(make_redistribution(handle, {300, 290}, kind));
    }
    EXPECT_TRUE(any_was_made());
}

TEST_F(OnNodes, LongMessagesWithinOneBypassMpiAndARepeatAgreesOnce) {
    const Redistribution<> call = make_redistribution(handle_on_nodes("host"), {600, 590});
    must(call.run());
    mpi_spy().counts = {};
    must(call.run());
    const MpiCounts counts = mpi_spy().counts;
    EXPECT_EQ(counts.collectives, 1);
    const int64_t through_mpi = std::accumulate(counts.bytes_sent.begin(), counts.bytes_sent.end(), int64_t{0});
    EXPECT_LT(10 * reduce(through_mpi, MPI_SUM), reduce(call.handle.statistic(COSMA_STATISTIC_BYTES_SENT), MPI_SUM));
    EXPECT_TRUE(works(call));
}

TEST_F(OnNodes, ShortOrAbsentSharedMemoryChangesNoBit) {
    const std::vector<double> expected = result_of(inexact_product(handle_on_nodes("2")));
    ASSERT_TRUE(any_was_made());
    for (const bool attaches : {true, false}) {
        shared_memory = {};
        if (attaches && world_rank() == 0) shared_memory.most_bytes = 4096;
        if (!attaches && world_rank() == 1) shared_memory.attaches = false;
        const Product<> product = inexact_product(handle_on_nodes("2"));
        EXPECT_EQ(result_of(product), expected);
        const int asked = shared_memory.asked;
        EXPECT_EQ(result_of(product), expected);
        EXPECT_EQ(shared_memory.asked, asked);
    }
}

TEST_F(OnNodes, NoRankMapsItsNodesMemoryUnderALimitOnAddressSpace) {
    rlimit before{};
    getrlimit(RLIMIT_AS, &before);
    const rlimit finite{std::min(before.rlim_cur, rlim_t{1} << 60U), before.rlim_max};
    ASSERT_EQ(setrlimit(RLIMIT_AS, &finite), 0);
    EXPECT_TRUE(works(make_product(handle_on_nodes("2"), large)));
    setrlimit(RLIMIT_AS, &before);
    EXPECT_FALSE(any_was_made());
}

TEST_F(OnNodes, ResultsRepeatHoweverRanksAreDelayed) {
    const Product<> product = inexact_product(handle_on_nodes("2"));
    product.handle.set(COSMA_OPTION_MEMORY_LIMIT, 1 << 20);
    const std::vector<double> expected = result_of(product);
    for (std::uint32_t seed = 1; seed < 4; ++seed) {
        mpi_spy().delay_seed = seed * 100 + world_rank();
        EXPECT_EQ(result_of(product), expected);
        mpi_spy().delay_seed = 0;
    }
}

TEST_F(OnNodes, CallsThatGrowAfterALargeOneSeldomMakeItAnew) {
    const Handle handle = handle_on_nodes("host");
    must(make_product(handle, large).run());
    handle.set(COSMA_OPTION_MEMORY_LIMIT, 512 << 10);
    shared_memory = {};
    for (int64_t side = 40; side < 100; side += 3) must(make_product(handle, {side, side, side}).run());
    EXPECT_LE(shared_memory.asked, 4);
}

TEST_F(OnNodes, SharedMemoryCanBeTurnedOff) {
    const Variable off("COSMA_SHARED_MEMORY", world_rank() == 1 ? "off" : "");
    const Handle handle = handle_on_nodes("2");
    EXPECT_EQ(handle.option(COSMA_OPTION_SHARED_MEMORY), 0);
    EXPECT_TRUE(works(make_product(handle, large)));
    EXPECT_EQ(shared_memory.asked, 0);
}

TEST_F(OnNodes, TheHeapAndARanksShareOfItsNodesMemoryKeepToTheLimit) {
    const Handle handle = handle_on_nodes("host");
    const std::array products{make_product(handle, large), make_product(handle, {700, 650, 40}, 1),
                              make_gram_product(handle, 300, 900)};
    for (const int64_t limit : {4 << 20, 1 << 20}) {
        handle.set(COSMA_OPTION_MEMORY_LIMIT, limit);
        must(cosma_release_workspace(handle));
        const int64_t before = memory().live_bytes;
        for (const Product<>& product : products) {
            product.query(COSMA_STATISTIC_ROUNDS);
            EXPECT_TRUE(works(product));
            // The first rank makes the segment, which has a small header.
            const int64_t share = (static_cast<int64_t>(shared_memory.last_bytes) - 64) / world_size();
            EXPECT_LE(memory().live_bytes - before + share, limit);
        }
    }
    EXPECT_TRUE(any_was_made());
}

TEST_F(OnNodes, AFailedAllocationIsOneStatusOnAllAlsoWhereSharedMemoryIsRefused) {
    for (const std::size_t most_bytes : {SIZE_MAX, std::size_t{0}}) {
        shared_memory.most_bytes = most_bytes;
        const Product<> product = make_product(handle_on_nodes("2"), large);
        // With the plan made, the allocations left are those of the workspace.
        for (int successes = 0;; ++successes) {
            must(cosma_release_workspace(product.handle));
            product.query(COSMA_STATISTIC_ROUNDS);
            product.c.reset();
            memory().successes_left = world_rank() == 1 ? successes : -1;
            const cosma_status_t status = product.run();
            memory().successes_left = -1;
            if (reduce(status, MPI_MAX) == COSMA_SUCCESS) {
                EXPECT_GT(successes, 0);
                break;
            }
            EXPECT_TRUE(all_blame(1, status, COSMA_ERROR_OUT_OF_MEMORY, "out of memory"));
            EXPECT_TRUE(product.c.untouched());
        }
        EXPECT_TRUE(product.right());
    }
}

TEST_F(OnNodes, ASocketIsANodeOfItsOwn) {
    const Product<> product = make_product(handle_on_nodes(" Socket\r"), large);
    EXPECT_TRUE(works(product));
    EXPECT_EQ(reduce(product.handle.statistic(COSMA_STATISTIC_NODES), MPI_MIN),
              reduce(product.handle.statistic(COSMA_STATISTIC_NODES), MPI_MAX));
}

TEST_F(OnNodes, ASlowNetworkInThePricesKeepsASmallProductWhereItIs) {
    const auto ranks_used = [](const char* prices) {
        const Variable node("COSMA_NODE", "1");
        const Variable variable("COSMA_PRICES", prices);
        const Handle handle;
        const Layout on_first = on_one_rank(handle, 0, {2000, 2000});
        int64_t used = 0;
        must(cosma_query_gemm(handle, COSMA_DOUBLE, 'N', 'N', on_first.get(), on_first.get(), on_first.get(), 0,
                              COSMA_STATISTIC_RANKS_USED, &used));
        return used;
    };
    EXPECT_GT(ranks_used(""), 1);
    EXPECT_EQ(ranks_used(world_rank() == 2 ? " Port = 0.01, latency=50\r" : "port=25"), 1);
}

}  // namespace
}  // namespace capi_test

// These take the place of the C library's, to count and to refuse.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
#ifdef SYS_shmget
extern "C" int shmget(key_t key, std::size_t bytes, int flags) noexcept {
    using capi_test::shared_memory;
    if (capi_test::memory().metering) {
        ++shared_memory.asked;
        if (bytes > shared_memory.most_bytes) return errno = ENOSPC, -1;
        ++shared_memory.made;
        shared_memory.last_bytes = bytes;
    }
    return static_cast<int>(syscall(SYS_shmget, key, bytes, flags));
}

extern "C" void* shmat(int id, const void* address, int flags) noexcept {
    const bool refused = capi_test::memory().metering && !capi_test::shared_memory.attaches;
    return reinterpret_cast<void*>(refused ? -1 : syscall(SYS_shmat, id, address, flags));
}

extern "C" int shmdt(const void* address) noexcept {
    capi_test::shared_memory.last_bytes = 0;
    return static_cast<int>(syscall(SYS_shmdt, address));
}
#endif
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
