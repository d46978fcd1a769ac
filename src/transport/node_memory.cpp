#include "transport/node_memory.hpp"

#include <utility>

#include "transport/link.hpp"
#include "transport/segment.hpp"

namespace cosma {

bool NodeMemory::acquire(const Communicator& comm, const Nodes& nodes, Index slice_bytes) {
    release();
    const Ranks node = nodes.members(nodes.of(comm.rank()));
    const Index bytes = slice_bytes * node.count;
    seat_ = nodes.seat(comm.rank());
    segment::Key key{};
    if (seat_ == 0) {
        memory_ = segment::create(bytes, key);
        for (int seat = 1; seat < node.count; ++seat) {
            check_mpi(MPI_Send(key.data(), key.size(), MPI_INT64_T, node[seat], segment_tag, comm.get()), "MPI_Send");
        }
    } else {
        check_mpi(MPI_Recv(key.data(), key.size(), MPI_INT64_T, node[0], segment_tag, comm.get(), MPI_STATUS_IGNORE),
                  "MPI_Recv");
        memory_ = segment::attach(bytes, key);
    }
    Index everywhere = memory_ != nullptr ? 1 : 0;
    comm.all_reduce(&everywhere, 1, MPI_MIN);
    slice_bytes_ = slice_bytes;
    if (everywhere == 0) release();
    return everywhere != 0;
}

void NodeMemory::release() noexcept {
    if (memory_ != nullptr) segment::detach(std::exchange(memory_, nullptr));
    slice_bytes_ = 0;
    used_ = 0;
}

void NodeMemory::discard() noexcept {
    // Enough for the tile and the staging of a middling call, which would spend longer on its page faults than on its
    // copies.
    constexpr Index kept = 1 << 20;
    if (std::exchange(used_, 0) > kept) segment::discard(own_slice() + kept, slice_bytes_ - kept);
}

}  // namespace cosma
