#pragma once

#include "plan/nodes.hpp"
#include "transport/link.hpp"

namespace cosma {

// A barrier among the ranks of a node that does not block, so that messages keep moving while a rank waits.
// Empty messages go up a binomial tree and down again, which needs no communicator of the node's own.
class Meeting {
public:
    void seat(MPI_Comm comm, Ranks node, int seat);

    void begin();
    bool over();  // moves it along

    MPI_Request* awaited() { return next_ == count_ && request_ == MPI_REQUEST_NULL ? nullptr : &request_; }
    void abandon() noexcept;  // after an MPI error

private:
    struct Signal {
        int peer;
        bool sent;
    };

    MPI_Comm comm_ = MPI_COMM_NULL;
    std::array<Signal, 64> signals_{};  // two for each edge
    int count_ = 0;
    int next_ = 0;
    MPI_Request request_ = MPI_REQUEST_NULL;
};

}  // namespace cosma
