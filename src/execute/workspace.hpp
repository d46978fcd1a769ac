#pragma once

#include "transport/burst.hpp"
#include "transport/exchange.hpp"
#include "transport/node_memory.hpp"
#include "transport/one_sided.hpp"
#include "transport/two_sided.hpp"

namespace cosma {

// What a call needs, by the kind of memory, and the limit on all of it together.
struct Needs {
    Index heap = 0;
    Index window = 0;
    Index shared = 0;
    Index limit = 0;

    static Needs of(const Buffers& buffers, bool sharing, Index limit) {
        const Index shared = sharing ? buffers.shared_bytes() : 0;
        return {buffers.total() - buffers.window_bytes() - shared, buffers.window_bytes(), shared, limit};
    }
};

// All the memory that a call uses beside the caller's matrices. It is kept for the next call.
//
// The heap is this rank's own affair. The window and the shared memory are made collectively, and have the same size on
// all ranks at all times, so that all know without asking when they must be made anew.
class Workspace {
public:
    explicit Workspace(const Communicator& comm) : comm_(comm), two_sided_(comm), one_sided_(comm), in_node_(comm) {}

    void seat(const Nodes& nodes);

    // Do the window and the shared memory serve as they are? The same on all ranks.
    bool suits(const Needs& needs) const;

    // Local. Makes room on the heap, giving back first what would exceed the limit.
    void reserve_heap(const Needs& needs);
    std::byte* heap() const { return heap_.get(); }  // the buffers start here
    void release_heap();
    void take_heap(Workspace& other);  // in place of its own

    // Collective if the size changes.
    void resize_window(Index bytes) { one_sided_.resize(bytes); }
    Index window_bytes() const { return one_sided_.size(); }
    void forget_window() { one_sided_.forget(); }

    // Collective. Makes the shared memory suit the needs, or returns false on all ranks and leaves none.
    bool share(const Needs& needs, const Nodes& nodes);
    void release_shared() { shared_.release(); }

    // Lays the buffers out, and readies the exchange for a call.
    Exchange& open(const Buffers& buffers, bool shares_panels, const Cargo& cargo);
    std::array<Burst, 2>& open_bursts(const Buffers& buffers);  // for the inputs, and for the output

    // One in shared memory may be that of any rank of the node.
    std::byte* buffer(Matrix x, int which, int seat = 0) const {
        return buffers_[x][which] + (is_shared_[x] ? seat * shared_.slice_bytes() : 0);
    }

    // After an MPI error.
    void abandon() noexcept;

private:
    struct Free {
        void operator()(std::byte* memory) const { ::operator delete(memory); }
    };

    bool shared_suits(const Needs& needs) const;
    template <class Open>
    void lay_out(const Buffers& buffers, bool shares_panels, const Open& open);

    const Communicator& comm_;
    TwoSidedLink two_sided_;
    OneSidedLink one_sided_;
    NodeLink in_node_;
    NodeMemory shared_;
    std::unique_ptr<std::byte, Free> heap_;
    Index heap_bytes_ = 0;
    std::array<std::array<std::byte*, 2>, 3> buffers_{};
    std::array<bool, 3> is_shared_{};
    Exchange exchange_;
    std::array<Burst, 2> bursts_;
};

}  // namespace cosma
