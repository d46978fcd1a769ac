#pragma once

#include "transport/notice_link.hpp"

namespace cosma {

// The sender packs into a window, and the receiver takes the data with MPI_Rget while the sender multiplies.
// Nothing uses MPI_Accumulate, because it adds in the order of arrival, and results must not depend on that.
class OneSidedLink : public NoticeLink {
public:
    explicit OneSidedLink(const Communicator& comm) : NoticeLink(Rooms::sender, comm) {}

    // Collective. Makes the window exactly this large, or frees it for 0.
    void resize(Index bytes);

    // A window that other ranks failed to make cannot be freed.
    void forget();

    Index size() const { return bytes_; }
    std::byte* memory() const { return memory_; }

    bool received(Message& message) override;
    void advance(Message& message) override;

    // The request of a one-sided transfer may be neither cancelled nor freed.
    void abandon(Message& /*message*/, bool /*receiving*/) noexcept override {}

private:
    MPI_Aint publish(const std::byte* data) override;

    MPI_Win window_ = MPI_WIN_NULL;
    std::byte* memory_ = nullptr;
    Index bytes_ = 0;
};

}  // namespace cosma
