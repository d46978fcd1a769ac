#pragma once

#include <cstddef>

#include "plan/nodes.hpp"
#include "transport/communicator.hpp"

namespace cosma {

// A slice of memory for each rank of a node, which all of them can read and write.
class NodeMemory {
public:
    NodeMemory() = default;
    NodeMemory(const NodeMemory&) = delete;
    NodeMemory& operator=(const NodeMemory&) = delete;
    ~NodeMemory() { release(); }

    // Collective. Gives every rank of every node a slice of this size, or none to any: then it returns false.
    bool acquire(const Communicator& comm, const Nodes& nodes, Index slice_bytes);
    void release() noexcept;  // local

    // Local, between calls. This rank's slice stays, but all but its start takes no memory until it is written again.
    void discard() noexcept;
    void mark_used(Index bytes) { used_ = std::max(used_, bytes); }

    Index slice_bytes() const { return slice_bytes_; }
    std::byte* own_slice() const { return slice(seat_); }
    std::byte* slice(int seat) const { return memory_ + seat * slice_bytes_; }

private:
    std::byte* memory_ = nullptr;
    Index slice_bytes_ = 0;
    int seat_ = 0;
    Index used_ = 0;
};

}  // namespace cosma
