#pragma once

#include "transport/link.hpp"

namespace cosma {

// A link on which the sender leaves a message in memory that the receiver can reach. Two tiny messages of MPI's go
// with each: a *notice* of where it is, and a *receipt* once it has been taken.
class NoticeLink : public Link {
public:
    void start_send(Message& message) override;
    void start_receive(Message& message) override;
    bool sent(Message& message) override;

protected:
    NoticeLink(Rooms rooms, const Communicator& comm) : Link(rooms), comm_(comm) {}

    const Communicator& comm() const { return comm_; }
    static int receipt_tag(const Message& message) { return notice_tag(message) + 1; }

    // Makes what the sender wrote visible to the receiver, and returns where that is to find it.
    virtual MPI_Aint publish(const std::byte* data) = 0;

private:
    static int notice_tag(const Message& message) { return first_control_tag + 2 * message.stream; }

    const Communicator& comm_;
};

}  // namespace cosma
