// The threads that pack and unpack. They never call MPI.
#pragma once

#include "layout/index.hpp"

namespace cosma {

// The threads that the user asked for a rank, through OMP_NUM_THREADS, else 1. OpenMP's own default, a thread for every
// core in every rank, would overload the node.
int thread_count();

// Calls run(work, which) once for each `which` below `count`, on any of the threads, and waits for all.
void run_on_threads(Index count, void (*run)(const void* work, Index which), const void* work);

// Calls work(range) on pieces of `items`, in parallel if they are large enough to gain. It must not throw.
template <class Work>
void share_among_threads(Range items, Index bytes_each, const Work& work) {
    constexpr Index bytes_per_thread = 128 << 10;  // less is copied in the time that a thread takes to wake
    const Index useful = std::min(items.size(), items.size() * bytes_each / bytes_per_thread);
    if (useful < 2 || thread_count() == 1) return work(items);

    const Index count = std::min<Index>(useful, thread_count());
    const auto on_piece = [&](Index which) { work(items.piece(which, count)); };
    const auto run = [](const void* erased, Index which) { (*static_cast<decltype(&on_piece)>(erased))(which); };
    run_on_threads(count, run, &on_piece);
}

}  // namespace cosma
