// Results must not depend on stale memory, on timing, on the caller's use of MPI, or on the size of an offset.
#include <cmath>
#include <limits>
#include <thread>

#include "../support/fortran_handles.h"
#include "checks.hpp"

namespace capi_test {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr double infinity = std::numeric_limits<double>::infinity();

// Each transport, with one round and with many.
template <class Test>
void for_each_setting(const Test& test) {
    for (const cosma_transport_t transport : transports) {
        for (const int64_t limit : {int64_t{COSMA_AUTO}, int64_t{40} << 10}) {
            SCOPED_TRACE("transport " + std::to_string(transport) + ", limit " + std::to_string(limit));
            const Handle handle;
            handle.use_all_ranks();
            handle.set(COSMA_OPTION_TRANSPORT, transport);
            handle.set(COSMA_OPTION_MEMORY_LIMIT, limit);
            test(handle);
        }
    }
}

std::vector<Product<>> assorted_products(const Handle& handle) {
    return {make_product(handle, {60, 50, 70}), make_product(handle, {20, 24, 500}, 1),
            make_product(handle, {70, 60, 5}, 3), make_gram_product(handle, 70, 900)};
}

TEST(StaleMemory, OldOutputIsNotReadWithBetaZero) {
    for_each_setting([](const Handle& handle) {
        std::vector<Product<>> products = assorted_products(handle);
        products.push_back(make_product(handle, {20, 20, 0}));
        products.push_back(make_product(handle, {20, 20, 20}));
        products.back().alpha = 0;
        for (Product<>& product : products) {
            product.beta = 0;
            product.c.fill(not_a_number);
            must(product.run());
            EXPECT_TRUE(product.right());
        }

        Redistribution<> redistribution = make_redistribution(handle, {60, 50});
        redistribution.beta = 0;
        redistribution.b.fill(not_a_number);
        must(redistribution.run());
        EXPECT_TRUE(redistribution.right());
    });
}

TEST(StaleMemory, InputsAreNotReadWithAlphaZero) {
    Product<> product = make_product(Handle(), {30, 30, 30});
    product.alpha = 0;
    product.a.fill(not_a_number);
    product.b.fill(infinity);
    EXPECT_TRUE(works(product));

    Redistribution<> redistribution = make_redistribution(product.handle, {30, 30});
    redistribution.alpha = 0;
    redistribution.a.fill(not_a_number);
    EXPECT_TRUE(works(redistribution));
}

TEST(StaleMemory, NanLeftInTheWorkspaceReachesNoResult) {
    for_each_setting([](const Handle& handle) {
        const Product<> poison = make_product(handle, {110, 100, 120}, 1);
        poison.a.fill(not_a_number);
        poison.b.fill(not_a_number);
        for (const Product<>& product : assorted_products(handle)) {
            must(poison.run());
            EXPECT_TRUE(works(product));
        }
    });
}

TEST(StaleMemory, RealNanAndInfinityPropagateAsInBlas) {
    for_each_setting([](const Handle& handle) {
        for (Product<> product : {make_product(handle, {60, 50, 70}), make_product(handle, {20, 24, 500}, 1)}) {
            product.alpha = -2;
            product.a.assign([](int64_t row, int64_t col) { return row == 3 && col == 41 ? not_a_number : 1; });
            product.b.assign([](int64_t row, int64_t col) { return row == 9 && col == 17 ? infinity : 1; });
            product.c.assign([](int64_t row, int64_t col) { return row == 5 && col == 2 ? -infinity : 1; });
            must(product.run());
            const double ordinary = -2 * static_cast<double>(size_of(product.a.layout()).cols) - 3;
            int wrong = 0;
            product.c.for_each([&](int64_t row, int64_t col, double element) {
                const double expected = col == 17 ? -infinity : (row == 5 && col == 2 ? infinity : ordinary);
                if (row == 3 ? !std::isnan(element) : element != expected) ++wrong;
            });
            EXPECT_EQ(wrong, 0);
        }
    });
}

TEST(Reproducibility, TheSameBitsHoweverRanksAreDelayed) {
    SKIP_BELOW_RANKS(2);
    // Sums of these round differently in every order.
    const auto awkward = [](int64_t row, int64_t col) { return std::sin(static_cast<double>(row * 131 + col * 17)); };
    int most_layers = 0;
    for_each_setting([&](const Handle& handle) {
        for (const Product<>& product : assorted_products(handle)) {
            product.a.assign(awkward);
            product.b.assign(awkward);
            std::vector<double> first;
            for (const int trial : {0, 1, 2}) {
                product.c.assign(awkward);
                // The last trial also has a new plan and a new workspace.
                if (trial == 2) must(cosma_release_workspace(handle));
                mpi_spy().delay_seed = trial * (1000 + world_rank());
                must(product.run());
                mpi_spy().delay_seed = 0;
                if (trial == 0) first = product.c.elements();
                EXPECT_TRUE(product.c.elements() == first);
            }
            most_layers = std::max(most_layers, static_cast<int>(handle.statistic(COSMA_STATISTIC_GRID_K)));
        }
    });
    EXPECT_EQ(most_layers, world_size()) << "no case summed contributions from all ranks";
}

TEST(CallersMpi, APendingWildcardReceiveGetsNothingOfOurs) {
    int word = -1;
    MPI_Request wildcard = MPI_REQUEST_NULL;
    PMPI_Irecv(&word, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &wildcard);
    for_each_setting([](const Handle& handle) { EXPECT_TRUE(works(make_product(handle, {60, 50, 70}))); });
    int arrived = 0;
    PMPI_Test(&wildcard, &arrived, MPI_STATUS_IGNORE);
    EXPECT_EQ(arrived, 0);
    const int own = 42;
    PMPI_Send(&own, 1, MPI_INT, world_rank(), 0, MPI_COMM_WORLD);
    PMPI_Wait(&wildcard, MPI_STATUS_IGNORE);
    EXPECT_EQ(word, own);
    PMPI_Barrier(MPI_COMM_WORLD);  // before another test sends anything
}

TEST(CallersMpi, ItsPendingMessagesAreNotTakenForOurs) {
    constexpr std::array<int, 8> tags{0, 1, 2, 3, 4, 5, 6, 7};
    std::array<MPI_Request, tags.size()> sends{};
    for (const int& tag : tags) {
        PMPI_Isend(&tag, 1, MPI_INT, (world_rank() + 1) % world_size(), tag, MPI_COMM_WORLD, &sends[tag]);
    }
    for_each_setting([](const Handle& handle) { EXPECT_TRUE(works(make_product(handle, {60, 50, 70}))); });
    for (const int tag : tags) {
        int word = -1;
        PMPI_Recv(&word, 1, MPI_INT, MPI_ANY_SOURCE, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        EXPECT_EQ(word, tag);
    }
    for (MPI_Request& send : sends) PMPI_Wait(&send, MPI_STATUS_IGNORE);
}

void fail_on_error(MPI_Comm* /*comm*/, int* code, ...) { ADD_FAILURE() << "MPI error " << *code; }

TEST(CallersMpi, ItsErrorHandlersAreLeftAlone) {
    const auto has_handler = [](MPI_Comm comm, MPI_Errhandler expected) {
        MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
        PMPI_Comm_get_errhandler(comm, &handler);
        const bool same = handler == expected;
        PMPI_Errhandler_free(&handler);
        return same;
    };
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Errhandler own = MPI_ERRHANDLER_NULL;
    PMPI_Comm_dup(MPI_COMM_WORLD, &comm);
    PMPI_Comm_create_errhandler(fail_on_error, &own);
    PMPI_Comm_set_errhandler(comm, own);
    const Handle handle(comm);
    EXPECT_TRUE(works(make_product(handle, {30, 30, 30})));
    EXPECT_TRUE(has_handler(comm, own));
    EXPECT_TRUE(has_handler(MPI_COMM_WORLD, MPI_ERRORS_ARE_FATAL));
    EXPECT_TRUE(has_handler(MPI_COMM_SELF, MPI_ERRORS_ARE_FATAL));

    // Nor does the handle need the communicator to stay.
    PMPI_Comm_free(&comm);
    PMPI_Errhandler_free(&own);
    EXPECT_TRUE(works(make_product(handle, {30, 30, 30})));
}

TEST(CallersMpi, UnusableCommunicatorsAreRefused) {
    cosma_handle_t handle = nullptr;
    EXPECT_TRUE(invalid(cosma_create(MPI_COMM_NULL, &handle), "comm is null"));
    EXPECT_TRUE(invalid(cosma_create_f(MPI_Comm_c2f(MPI_COMM_NULL), &handle), "comm is null"));
    SKIP_BELOW_RANKS(2);
    MPI_Comm half = MPI_COMM_NULL;
    MPI_Comm bridge = MPI_COMM_NULL;
    PMPI_Comm_split(MPI_COMM_WORLD, world_rank() % 2, 0, &half);
    PMPI_Intercomm_create(half, 0, MPI_COMM_WORLD, 1 - world_rank() % 2, 0, &bridge);
    EXPECT_TRUE(invalid(cosma_create(bridge, &handle), "intercommunicator"));
    PMPI_Comm_free(&bridge);
    PMPI_Comm_free(&half);
}

// Null on the ranks with no color. The ranks are in reverse order.
std::unique_ptr<Handle> handle_on_part(int color, cosma_transport_t transport) {
    MPI_Comm part = MPI_COMM_NULL;
    PMPI_Comm_split(MPI_COMM_WORLD, color, -world_rank(), &part);
    if (part == MPI_COMM_NULL) return nullptr;
    auto handle = std::make_unique<Handle>(part);
    PMPI_Comm_free(&part);
    handle->use_all_ranks();
    handle->set(COSMA_OPTION_TRANSPORT, transport);
    return handle;
}

TEST(CallersMpi, HandlesOnOverlappingAndOnDisjointCommunicators) {
    SKIP_BELOW_RANKS(3);
    for (const cosma_transport_t transport : transports) {
        const std::array handles{handle_on_part(world_rank() > 0 ? 0 : MPI_UNDEFINED, transport),
                                 handle_on_part(world_rank() < world_size() - 1 ? 0 : MPI_UNDEFINED, transport),
                                 handle_on_part(world_rank() % 2, transport), handle_on_part(0, transport)};
        for (int kind = 0; kind < layout_kinds; ++kind) {
            for (const std::unique_ptr<Handle>& handle : handles) {
                if (!handle) continue;
                // Disjoint groups make their windows at the same moment, and multiply different shapes.
                must(cosma_release_workspace(*handle));
                const int group = &handle == &handles[2] ? world_rank() % 2 : 0;
                EXPECT_TRUE(works(make_product(*handle, {60 + 9 * group, 50, 70}, kind)));
            }
        }
    }
}

TEST(Threads, EachUsesAHandleOfItsOwn) {
    int provided = 0;
    MPI_Query_thread(&provided);
    if (provided != MPI_THREAD_MULTIPLE) GTEST_SKIP() << "needs --threads, and MPI_THREAD_MULTIPLE";
    std::array<MPI_Comm, 2> comms{};
    for (MPI_Comm& comm : comms) PMPI_Comm_dup(MPI_COMM_WORLD, &comm);
    const auto work = [&](int thread) {
        for (int turn = 0; turn < 6; ++turn) {
            const Handle handle(comms[thread]);
            handle.use_all_ranks();
            handle.set(COSMA_OPTION_TRANSPORT, 1 + turn % 2);
            const Product<> product = make_product(handle, {60 + thread, 50, 70}, turn);
            Arguments<double> bad = product.arguments();
            bad.a.ld = -thread;
            const cosma_status_t status = bad.gemm();
            EXPECT_TRUE(works(product));
            // The other thread's failures have not replaced this one's.
            EXPECT_TRUE(invalid(status, "lda = " + std::to_string(-thread)));
        }
#ifdef OPEN_MPI
        EXPECT_EQ(mpi_spy().counts.windows_made_beside_another, 0);
#endif
    };
    std::thread other(work, 1);
    work(0);
    other.join();
    for (MPI_Comm& comm : comms) PMPI_Comm_free(&comm);
}

// The leading dimensions are huge, but only a page or two of each column is touched.
TEST(LargeOffsets, InSparselyUsedArrays) {
    const Handle handle;
    handle.use_all_ranks();
    const Grid column = grid(handle, world_size(), 1);
    for (const auto& [side, ld] : {std::pair<int64_t, int64_t>(20, 1 << 27), {3, (int64_t{1} << 31) + 5}}) {
        const Layout layout = cyclic(column, {side, side}, 2);
        Product<float> product{handle, {layout, 1, ld}, {layout, 2, ld}, {layout, 3, ld}};
        EXPECT_TRUE(works(product));
        product.transa = 'T';
        EXPECT_TRUE(works(product));
        EXPECT_TRUE(works(Redistribution<float>{handle, product.a, product.b, 'T'}));
    }
}

// A is the last 2 GiB of an array of 9 on rank 0, and the other ranks fetch their panels from there.
TEST(Slow, MultiplyAcrossTheOffsetOfTwoBillionElements) {
    SKIP_BELOW_RANKS(2);
    constexpr int64_t m = 46'400;
    constexpr int64_t skipped = 40'000;
    constexpr int64_t k = 12'000;
    static_assert(m * skipped < int64_t{1} << 31 && m * (skipped + k) > int64_t{1} << 31);
    const Handle handle;
    handle.set(COSMA_OPTION_ALGORITHM, COSMA_ALGORITHM_CARMA);
    const Product<float> product{handle,
                                 {submatrix(on_one_rank(handle, 0, {m, skipped + k}), 0, skipped, {m, k}), 1},
                                 {layout_of_kind(handle, 0, {k, 3}), 2},
                                 {layout_of_kind(handle, 1, {m, 3}), 3}};
    EXPECT_TRUE(works(product));
    EXPECT_GT(reduce(handle.statistic(COSMA_STATISTIC_BYTES_SENT), MPI_MAX), m * k);
}

TEST(Slow, TransferAboveTwoGibibytes) {
    SKIP_BELOW_RANKS(2);
    const Handle handle;
    handle.set(COSMA_OPTION_MEMORY_LIMIT, COSMA_UNLIMITED);
    const Size size{17'000, 17'000};
    const Redistribution<> call{
        handle, {on_one_rank(handle, 0, size), 1, size.rows}, {on_one_rank(handle, 1, size), 2, size.rows}, 'N', 1, 0};
    for (const cosma_transport_t transport : transports) {
        handle.set(COSMA_OPTION_TRANSPORT, transport);
        EXPECT_TRUE(works(call));
        EXPECT_GT(reduce(handle.statistic(COSMA_STATISTIC_BYTES_RECEIVED), MPI_MAX), int64_t{1} << 31);
    }
}

}  // namespace
}  // namespace capi_test
