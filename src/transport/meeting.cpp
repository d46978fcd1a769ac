#include "transport/meeting.hpp"

#include <atomic>

#include "transport/tree.hpp"

namespace cosma {

void Meeting::seat(MPI_Comm comm, Ranks node, int seat) {
    comm_ = comm;
    count_ = 0;
    const TreeNode here(seat, node.count);
    here.for_each_child([&](int child, int /*height*/) { signals_[count_++] = {node[child], false}; });
    if (seat != 0) {
        signals_[count_++] = {node[here.parent()], true};
        signals_[count_++] = {node[here.parent()], false};
    }
    here.for_each_child([&](int child, int /*height*/) { signals_[count_++] = {node[child], true}; });
    next_ = count_;
}

void Meeting::begin() {
    std::atomic_thread_fence(std::memory_order_release);
    next_ = 0;
}

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): the requests are completed by later calls.
bool Meeting::over() {
    while (is_done(request_)) {
        if (next_ == count_) {
            std::atomic_thread_fence(std::memory_order_acquire);
            return true;
        }
        const auto [peer, sent] = signals_[next_++];
        if (sent) {
            check_mpi(MPI_Isend(nullptr, 0, MPI_BYTE, peer, meeting_tag, comm_, &request_), "MPI_Isend");
        } else {
            check_mpi(MPI_Irecv(nullptr, 0, MPI_BYTE, peer, meeting_tag, comm_, &request_), "MPI_Irecv");
        }
    }
    return false;
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

void Meeting::abandon() noexcept {
    if (request_ != MPI_REQUEST_NULL) {
        if (!signals_[next_ - 1].sent) MPI_Cancel(&request_);
        MPI_Request_free(&request_);
    }
    next_ = count_;
}

}  // namespace cosma
