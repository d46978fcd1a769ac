#pragma once

#include "transport/link.hpp"

namespace cosma {

// The sender packs into a window, and the receiver takes the data with MPI_Rget while the sender multiplies.
// Two tiny messages go with each: where the data is, and that it has been taken. Nothing uses MPI_Accumulate, because
// it adds in the order of arrival, and results must not depend on that.
class OneSidedLink : public Link {
public:
    explicit OneSidedLink(const Communicator& comm) : comm_(comm) {}

    // Collective. Makes the window exactly this large, or frees it for 0.
    void resize(Index bytes);

    // A window that other ranks failed to make cannot be freed.
    void forget();

    Index size() const { return bytes_; }
    std::byte* memory() const { return memory_; }

    bool one_sided() const override { return true; }
    void start_send(Message& message) override;
    void start_receive(Message& message) override;
    bool sent(Message& message) override;
    bool received(Message& message) override;
    void advance(Message& message) override;

private:
    const Communicator& comm_;
    MPI_Win window_ = MPI_WIN_NULL;
    std::byte* memory_ = nullptr;
    Index bytes_ = 0;
};

}  // namespace cosma
