#include "folding.hpp"

#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <new>
#include <vector>

#include "execute/workspace.hpp"
#include "transport/segment.hpp"

namespace simulation {
namespace {

std::array<void*, 16> regions{};  // region i has 4^i MiB
bool folding = false;
bool making_workspace = false;

void* allocate(std::size_t bytes) {
    if (making_workspace) {
        making_workspace = false;  // SMPI allocates too
        return folded_memory(bytes);
    }
    void* memory = std::malloc(std::max<std::size_t>(bytes, 1));
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
}

void release(void* memory) {
    if (std::find(regions.begin(), regions.end(), memory) == regions.end()) std::free(memory);
}

}  // namespace

void* folded_memory(std::size_t bytes) {
    std::size_t which = 0;
    std::size_t size = 1 << 20;
    for (; size < bytes; size *= 4) ++which;
    if (regions.at(which) == nullptr) regions[which] = SMPI_SHARED_MALLOC(size);
    return regions[which];
}

void fold_workspaces() { folding = true; }

}  // namespace simulation

void* operator new(std::size_t bytes) { return simulation::allocate(bytes); }
void operator delete(void* memory) noexcept { simulation::release(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { simulation::release(memory); }

// Workspace::reserve_heap allocates once at most, and calls no MPI, so no other rank runs meanwhile.
extern "C" {

void __real__ZN5cosma9Workspace12reserve_heapERKNS_5NeedsE(cosma::Workspace* workspace, const cosma::Needs& needs);

void __wrap__ZN5cosma9Workspace12reserve_heapERKNS_5NeedsE(cosma::Workspace* workspace, const cosma::Needs& needs) {
    simulation::making_workspace = simulation::folding;
    __real__ZN5cosma9Workspace12reserve_heapERKNS_5NeedsE(workspace, needs);
    simulation::making_workspace = false;
}
}

// In place of transport/segment.cpp. All ranks live in one process, so a segment's key is its place in a list.
namespace cosma::segment {
namespace {

std::vector<std::vector<std::byte>> segments;

}  // namespace

std::byte* create(Index bytes, Key& key) noexcept {
    key = {static_cast<Index>(segments.size()), 0};
    if (!simulation::folding) segments.emplace_back(bytes);
    return attach(bytes, key);
}

std::byte* attach(Index bytes, const Key& key) noexcept {
    return simulation::folding ? static_cast<std::byte*>(simulation::folded_memory(bytes)) : segments[key[0]].data();
}

void detach(std::byte* /*memory*/) noexcept {}
void discard(std::byte* /*memory*/, Index /*bytes*/) noexcept {}

}  // namespace cosma::segment
