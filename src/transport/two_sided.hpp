#pragma once

#include "transport/link.hpp"

namespace cosma {

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): the requests are completed by later calls.
class TwoSidedLink : public Link {
public:
    explicit TwoSidedLink(const Communicator& comm) : Link(Rooms::either), comm_(comm) {}

    void start_send(Message& message) override {
        check_mpi(MPI_Isend(message.data, message.bytes, MPI_BYTE, message.peer, message.stream, comm_.get(),
                            &message.request),
                  "MPI_Isend");
    }
    void start_receive(Message& message) override {
        check_mpi(MPI_Irecv(message.data, message.bytes, MPI_BYTE, message.peer, message.stream, comm_.get(),
                            &message.request),
                  "MPI_Irecv");
    }
    bool sent(Message& message) override { return is_done(message.request); }
    bool received(Message& message) override { return is_done(message.request); }

private:
    const Communicator& comm_;
};
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

}  // namespace cosma
