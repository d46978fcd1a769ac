#include "transport/window_turn.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>

namespace cosma {
namespace {

#ifdef OMPI_MAJOR_VERSION
constexpr bool threads_collide = true;
constexpr bool names_collide = OMPI_MAJOR_VERSION < 5;
#else
constexpr bool threads_collide = false;
constexpr bool names_collide = false;
#endif

std::mutex& turn_in_process() {
    static std::mutex turn;
    return turn;
}

bool leaves_out_ranks(const Communicator& comm) {
    int all = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &all);
    return comm.size() < all;
}

bool is_first_on_node(const Communicator& comm) {
    MPI_Comm node = MPI_COMM_NULL;
    check_mpi(MPI_Comm_split_type(comm.get(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node), "MPI_Comm_split_type");
    int rank = 0;
    MPI_Comm_rank(node, &rank);
    MPI_Comm_free(&node);
    return rank == 0;
}

// Locking a folder leaves no file behind. The launcher's own keeps other jobs out of it.
int open_folder_of_job() {
    const char* folder = std::getenv("PMIX_SERVER_TMPDIR");  // NOLINT(concurrency-mt-unsafe)
    const int descriptor = folder == nullptr ? -1 : open(folder, O_RDONLY | O_CLOEXEC);
    return descriptor >= 0 ? descriptor : open("/dev/shm", O_RDONLY | O_CLOEXEC);
}

}  // namespace

// A group takes the locks of all its processes and nodes or none, so two groups cannot wait for each other.
WindowTurn::WindowTurn(const Communicator& comm) : WindowTurn() {
    if (!threads_collide) return;
    if (names_collide && leaves_out_ranks(comm) && is_first_on_node(comm)) lock_ = open_folder_of_job();

    constexpr int most_attempts = 1000;
    constexpr int longest_pause_log2 = 18;  // in microseconds
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        process_ = {turn_in_process(), std::try_to_lock};
        const bool busy = !process_ || (lock_ >= 0 && flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK);
        // The second entry gives the whole group one random pause.
        const auto group = static_cast<Index>(reinterpret_cast<std::intptr_t>(&comm));
        std::array<Index, 2> most{busy ? 1 : 0, Fingerprint{getpid(), group, attempt}.value()};
        comm.all_reduce(most.data(), most.size(), MPI_MAX);
        if (most[0] == 0) return;
        process_ = {};
        if (lock_ >= 0) flock(lock_, LOCK_UN);
        usleep(most[1] & ((1 << std::min(10 + attempt, longest_pause_log2)) - 1));
    }
    throw Error(Fault::mpi, "cannot make a window: another group of ranks has been making one for minutes");
}

WindowTurn::~WindowTurn() {
    if (lock_ >= 0) close(lock_);
}

}  // namespace cosma
