// Run with OMP_NUM_THREADS=3, once for each kind of process: see CMakeLists.txt.
#include "transport/threads.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#ifdef _OPENMP
#include <omp.h>
#endif

#ifdef BLAS_HAS_OWN_THREADS
extern "C" int openblas_get_parallel() { return BLAS_HAS_OWN_THREADS; }
#endif

namespace cosma {
namespace {

constexpr Index large = 1 << 20;

bool in_openmp_team() {
#ifdef _OPENMP
    return omp_in_parallel() != 0;
#else
    return false;
#endif
}

TEST(Threads, AllWorkAtOnceAndAreOfTheKindThatBlasUses) {
    ASSERT_EQ(thread_count(), 3);
    std::atomic<int> arrived{0};
    std::atomic<int> met_the_others{0};
    std::atomic<int> in_team{0};
    const auto give_up = std::chrono::steady_clock::now() + std::chrono::seconds(20);
    share_among_threads({0, 3}, large, [&](Range /*piece*/) {
        for (++arrived; arrived < 3 && std::chrono::steady_clock::now() < give_up;) std::this_thread::yield();
        met_the_others += arrived == 3 ? 1 : 0;
        in_team += in_openmp_team() ? 1 : 0;
    });
    EXPECT_EQ(met_the_others, 3);
    EXPECT_EQ(in_team, EXPECT_OPENMP ? 3 : 0);
}

TEST(Threads, CallersOnSeveralThreadsGetEachItemDoneOnce) {
    const auto call_often = [] {
        for (Index size = 0; size < 100; ++size) {
            std::vector<int> visits(size);
            share_among_threads({0, size}, large, [&](Range piece) {
                for (Index i = piece.begin; i < piece.end; ++i) ++visits[i];
            });
            EXPECT_EQ(visits, std::vector<int>(size, 1));
        }
    };
    std::thread other(call_often);
    call_often();
    other.join();
}

}  // namespace
}  // namespace cosma
