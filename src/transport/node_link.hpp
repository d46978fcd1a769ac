#pragma once

#include <atomic>
#include <functional>

#include "plan/machine.hpp"
#include "transport/notice_link.hpp"

namespace cosma {

// Between ranks of one node, whose staging rooms lie in its shared memory. The receiver unpacks straight from where the
// sender packed, or from its tile. That saves the copy that MPI would make between the two, and the kernel's pinning of
// its pages.
class NodeLink : public NoticeLink {
public:
    explicit NodeLink(const Communicator& comm) : NoticeLink(Rooms::shared, comm) {}

    void seat(const Nodes& nodes) { nodes_ = &nodes; }
    void open(std::byte* node_memory, const std::byte* tiles, Index tile_bytes) {
        node_memory_ = node_memory;
        tiles_ = tiles;
        tiles_end_ = tiles + tile_bytes;
    }

    bool sends_from(const std::byte* data) const override {
        return !std::less<>()(data, tiles_) && std::less<>()(data, tiles_end_);
    }

    // A message that MPI sends at once is left to MPI, since its sender need not wait for a receipt.
    bool carries(int peer, Index bytes) const {
        return as_real(bytes) >= Machine::eager_bytes && nodes_->together(comm().rank(), peer);
    }

    bool received(Message& message) override {
        if (!is_done(message.request)) return false;
        std::atomic_thread_fence(std::memory_order_acquire);
        message.data = node_memory_ + message.displacement;
        return true;
    }

    // The sender posted its receive before the notice, so this does not wait.
    void release(Message& message) override {
        std::atomic_thread_fence(std::memory_order_release);
        check_mpi(MPI_Send(nullptr, 0, MPI_BYTE, message.peer, receipt_tag(message), comm().get()), "MPI_Send");
    }

private:
    MPI_Aint publish(const std::byte* data) override {
        std::atomic_thread_fence(std::memory_order_release);
        return data - node_memory_;
    }

    const Nodes* nodes_ = nullptr;
    std::byte* node_memory_ = nullptr;
    const std::byte* tiles_ = nullptr;  // of this rank, if they lie in the node's memory
    const std::byte* tiles_end_ = nullptr;
};

// The links of a call.
struct Links {
    Link* usual = nullptr;
    NodeLink* in_node = nullptr;  // null unless the staging rooms are shared

    Link& to(int peer, Index bytes) const {
        return in_node != nullptr && in_node->carries(peer, bytes) ? *in_node : *usual;
    }
};

}  // namespace cosma
