// COSMA links no OpenMP runtime: merely loading one can bind the process to a core, and it may not be the program's.
//
// Idle OpenMP threads spin for milliseconds, on cores that other threads need. So packing takes the same kind of thread
// as BLAS does: the OpenMP team, if the process has a runtime and BLAS has no threads of its own, and otherwise threads
// of ours, which sleep.
#include "transport/threads.hpp"

#include <dlfcn.h>
#include <pthread.h>

#include <atomic>
#include <condition_variable>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <new>

namespace cosma {
namespace {

#ifdef COSMA_WITHOUT_THREADS
constexpr bool built_with_threads = false;
#else
constexpr bool built_with_threads = true;
#endif

// Threads take its pieces as they come, so nobody waits for one that is slow to wake.
struct Job {
    Index count;
    void (*run)(const void* work, Index which);
    const void* work;
    std::atomic<Index> next{0};

    void take_pieces() {
        for (Index which = next++; which < count; which = next++) run(work, which);
    }
};

template <class Function>
Function* loaded(const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

// The runtimes of GCC, LLVM and Intel all export what GCC compiles a parallel region to.
class OpenMp {
public:
    bool suits() const { return parallel_ != nullptr && in_parallel_ != nullptr && !blas_has_own_threads_; }
    bool in_parallel_region() const { return in_parallel_ != nullptr && in_parallel_() != 0; }

    // Always the whole team, since a change of size makes the runtime end threads and start them again.
    void run(Job& job) const {
        parallel_([](void* shared) { static_cast<Job*>(shared)->take_pieces(); }, &job, 0, 0);
    }

private:
    using Parallel = void(void (*body)(void*), void* shared, unsigned threads, unsigned flags);

    static bool is_openblas_on_pthreads() {
        auto* const threading = loaded<int()>("openblas_get_parallel");
        return threading != nullptr && threading() == 1;
    }

    Parallel* parallel_ = loaded<Parallel>("GOMP_parallel");
    int (*in_parallel_)() = loaded<int()>("omp_in_parallel");
    bool blas_has_own_threads_ = is_openblas_on_pthreads();
};

// Threads that sleep between jobs, and last as long as the process.
class Helpers {
public:
    // If the system refuses a thread, the others do its work.
    explicit Helpers(int count) {
        // They inherit this mask, so the program's signals go to the program's threads.
        sigset_t all;
        sigset_t before;
        sigfillset(&all);
        for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&all, fault);
        pthread_sigmask(SIG_BLOCK, &all, &before);
        pthread_t thread{};
        for (int i = 0; i < count && pthread_create(&thread, nullptr, serve, this) == 0; ++i) pthread_detach(thread);
        pthread_sigmask(SIG_SETMASK, &before, nullptr);
    }

    // They help one caller at a time. Another does its job alone.
    void run(Job& job) {
        const std::unique_lock only_caller(caller_, std::try_to_lock);
        if (!only_caller) return job.take_pieces();
        std::unique_lock lock(mutex_);
        job_ = &job;
        lock.unlock();
        for (Index i = 1; i < job.count; ++i) offered_.notify_one();
        job.take_pieces();
        lock.lock();
        job_ = nullptr;
        finished_.wait(lock, [&] { return working_ == 0; });
    }

private:
    [[noreturn]] static void* serve(void* helpers) {
        Helpers& self = *static_cast<Helpers*>(helpers);
        std::unique_lock lock(self.mutex_);
        for (;;) {
            self.offered_.wait(lock, [&] { return self.job_ != nullptr && self.job_->next < self.job_->count; });
            Job& job = *self.job_;
            ++self.working_;
            lock.unlock();
            job.take_pieces();
            lock.lock();
            if (--self.working_ == 0) self.finished_.notify_one();
        }
    }

    std::mutex caller_;
    std::mutex mutex_;  // guards the rest
    std::condition_variable offered_;
    std::condition_variable finished_;
    Job* job_ = nullptr;
    int working_ = 0;
};

}  // namespace

int thread_count() {
    static const int count = [] {
        constexpr long most = 1024;                          // more than a node has cores
        const char* value = std::getenv("OMP_NUM_THREADS");  // NOLINT(concurrency-mt-unsafe)
        return static_cast<int>(std::clamp(value == nullptr ? 1 : std::strtol(value, nullptr, 10), 1L, most));
    }();
    return count;
}

void run_on_threads(Index count, void (*run)(const void* work, Index which), const void* work) {
    Job job{count, run, work};
    static const OpenMp openmp;
    if (!built_with_threads || openmp.in_parallel_region()) return job.take_pieces();
    if (openmp.suits()) return openmp.run(job);
    // Never destroyed, since its threads wait in it.
    static auto* const helpers = new (std::nothrow) Helpers(thread_count() - 1);
    helpers != nullptr ? helpers->run(job) : job.take_pieces();
}

}  // namespace cosma
