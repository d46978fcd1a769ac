// Threads multiply at once, each on a grid of its own over the same ranks. Exits with 1 if a result is wrong.
#include <cstdio>
#include <list>
#include <thread>

#include "calls.hpp"

namespace drop_in {
namespace {

// ScaLAPACK is not safe for threads, so its result is found beforehand.
struct Work {
    Work(const Call& call) : before(call, grid, Library::cosma), expected(call, grid, Library::scalapack) {
        expected.multiply();
    }

    // The pauses differ between ranks, which therefore meet the grids in different orders.
    void repeat(unsigned seed) {
        Random random(seed);
        for (int i = 0; i < 30; ++i) {
            std::this_thread::sleep_for(std::chrono::microseconds(random.between(0, 500)));
            Arguments ours = before;
            ours.multiply();
            wrong += ours.count_wrong(before, expected);
        }
    }

    BlacsGrid grid{1, world_size()};
    Arguments before;
    Arguments expected;
    int wrong = 0;
};

int count_wrong_on_threads() {
    std::list<Work> works;
    for (const int k : {20, 30, 40}) {
        // One after another, they come to share an engine.
        Arguments first = works.emplace_back(Call::plain(30, 30, k, 4)).before;
        first.multiply();
    }
    std::list<std::thread> threads;
    for (Work& work : works)
        threads.emplace_back(&Work::repeat, &work, std::size_t{10} * world_rank() + threads.size());
    for (std::thread& thread : threads) thread.join();
    int wrong = 0;
    for (const Work& work : works) wrong += work.wrong;
    return wrong;
}

}  // namespace
}  // namespace drop_in

extern "C" const char* __lsan_default_suppressions() { return "leak:libscalapack\nleak:libmpi\n"; }

int main(int argc, char** argv) {
    int level = MPI_THREAD_SINGLE;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &level);
    const bool supported = level == MPI_THREAD_MULTIPLE;
    const int wrong = supported ? drop_in::count_wrong_on_threads() : 0;
    if (!supported) std::puts("SKIPPED: this MPI has no MPI_THREAD_MULTIPLE");
    if (wrong != 0) std::fprintf(stderr, "%d elements are wrong\n", wrong);
    MPI_Finalize();
    return wrong == 0 ? 0 : 1;
}
