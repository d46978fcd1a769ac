#include "transport/notice_link.hpp"

#include <utility>

namespace cosma {

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): the requests are completed by later calls.
void NoticeLink::start_send(Message& message) {
    message.displacement = publish(message.data);
    check_mpi(MPI_Irecv(nullptr, 0, MPI_BYTE, message.peer, receipt_tag(message), comm_.get(), &message.next_request),
              "MPI_Irecv");
    check_mpi(
        MPI_Isend(&message.displacement, 1, MPI_AINT, message.peer, notice_tag(message), comm_.get(), &message.request),
        "MPI_Isend");
}

void NoticeLink::start_receive(Message& message) {
    check_mpi(
        MPI_Irecv(&message.displacement, 1, MPI_AINT, message.peer, notice_tag(message), comm_.get(), &message.request),
        "MPI_Irecv");
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

bool NoticeLink::sent(Message& message) {
    if (!is_done(message.request)) return false;
    message.request = std::exchange(message.next_request, MPI_REQUEST_NULL);
    return is_done(message.request);
}

}  // namespace cosma
