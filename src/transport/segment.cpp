#include "transport/segment.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/shm.h>
#include <unistd.h>

#include <chrono>
#include <cstring>

namespace cosma::segment {
namespace {

// A segment starts with a password, since in another container the same number may name another segment.
constexpr Index header_bytes = 64;
enum { number, password };

// Every rank maps its whole node's memory. Under `ulimit -v`, which some batch systems set to one rank's share, that
// would take the room of BLAS, which may hang for want of it.
bool address_space_is_limited() {
    rlimit limit{};
    return getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

std::byte* map(int id) {
    void* memory = shmat(id, nullptr, 0);
    return reinterpret_cast<std::intptr_t>(memory) == -1 ? nullptr : static_cast<std::byte*>(memory);
}

}  // namespace

std::byte* create(Index bytes, Key& key) noexcept {
    const int id = address_space_is_limited() ? -1 : shmget(IPC_PRIVATE, header_bytes + bytes, IPC_CREAT | 0600);
    key = {id, Fingerprint{getpid(), std::chrono::steady_clock::now().time_since_epoch().count()}.value()};
    if (id < 0) return nullptr;
    std::byte* memory = map(id);
    // Linux lets others attach it even now. Elsewhere they fail, and use messages.
    shmctl(id, IPC_RMID, nullptr);
    if (memory == nullptr) return nullptr;
    std::memcpy(memory, &key[password], sizeof(Index));
    return memory + header_bytes;
}

std::byte* attach(Index bytes, const Key& key) noexcept {
    const auto id = static_cast<int>(key[number]);
    if (id < 0 || address_space_is_limited()) return nullptr;
    shmid_ds status{};
    if (shmctl(id, IPC_STAT, &status) != 0 || static_cast<Index>(status.shm_segsz) != header_bytes + bytes) {
        return nullptr;
    }
    std::byte* memory = map(id);
    if (memory == nullptr) return nullptr;
    if (std::memcmp(memory, &key[password], sizeof(Index)) == 0) return memory + header_bytes;
    shmdt(memory);
    return nullptr;
}

void detach(std::byte* memory) noexcept { shmdt(memory - header_bytes); }

void discard([[maybe_unused]] std::byte* memory, [[maybe_unused]] Index bytes) noexcept {
#ifdef MADV_REMOVE
    const Index page = sysconf(_SC_PAGESIZE);
    const auto address = reinterpret_cast<std::intptr_t>(memory);
    const Index skipped = round_up(address, page) - address;
    if (bytes - skipped >= page) madvise(memory + skipped, (bytes - skipped) / page * page, MADV_REMOVE);
#endif
}

}  // namespace cosma::segment
