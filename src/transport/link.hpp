#pragma once

#include <cstddef>

#include "transport/communicator.hpp"

namespace cosma {

// The tags on an engine's communicator. Below these, one for each of the two streams.
constexpr int first_control_tag = 2;  // a NoticeLink has two for each stream
constexpr int meeting_tag = 6;
constexpr int segment_tag = 7;

// One contiguous message on its way. A link takes it through one or more requests.
struct Message {
    std::byte* data = nullptr;
    int bytes = 0;
    int peer = 0;
    int stream = 0;  // messages of one stream between two ranks arrive in the order in which they were started

    MPI_Request request = MPI_REQUEST_NULL;  // what it waits for now
    MPI_Request next_request = MPI_REQUEST_NULL;
    int stage = 0;
    MPI_Aint displacement = 0;
};

inline bool is_done(MPI_Request& request) {
    int flag = 1;
    if (request != MPI_REQUEST_NULL) check_mpi(MPI_Test(&request, &flag, MPI_STATUS_IGNORE), "MPI_Test");
    return flag != 0;
}

// Which of its two ends' staging rooms a link needs for a message.
enum class Rooms {
    either,  // only where the words do not lie as in the message
    sender,  // always the sender's, from which the receiver fetches the message into a place of its own
    shared   // only the sender's, if any, which the receiver reads where it is
};

// A way to move messages (section 7.4).
class Link {
public:
    explicit Link(Rooms rooms) : rooms_(rooms) {}
    Link(const Link&) = delete;
    Link(Link&&) = delete;
    Link& operator=(const Link&) = delete;
    Link& operator=(Link&&) = delete;
    virtual ~Link() = default;

    Rooms rooms() const { return rooms_; }
    // Can a message leave from here, without being staged?
    virtual bool sends_from(const std::byte* /*data*/) const { return rooms_ == Rooms::either; }

    virtual void start_send(Message& message) = 0;
    virtual void start_receive(Message& message) = 0;

    // These do not block, and are asked in the order in which the messages were started.
    virtual bool sent(Message& message) = 0;
    virtual bool received(Message& message) = 0;

    virtual void advance(Message& /*message*/) {}  // helps a receive along before its turn
    virtual void release(Message& /*message*/) {}  // the receiver has read it

    // After an MPI error.
    virtual void abandon(Message& message, bool receiving) noexcept {
        let_go(message.request, receiving);
        let_go(message.next_request, true);
    }

private:
    static void let_go(MPI_Request& request, bool receiving) {
        if (request == MPI_REQUEST_NULL) return;
        if (receiving) MPI_Cancel(&request);
        MPI_Request_free(&request);
    }

    Rooms rooms_;
};

}  // namespace cosma
