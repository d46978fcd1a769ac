#include "transport/burst.hpp"

namespace cosma {
namespace {

std::byte* take(StagingRing& room, int bytes) {
    if (std::byte* place = room.take(bytes)) return place;
    throw Error(Fault::internal, "internal error: a burst exceeds its staging room");
}

void wait_for(Message& message) {
    // NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): the link has started it.
    if (message.request != MPI_REQUEST_NULL) check_mpi(MPI_Wait(&message.request, MPI_STATUS_IGNORE), "MPI_Wait");
}

}  // namespace

void Burst::open(Links links, int number, StagingRing send_room, StagingRing receive_room) {
    links_ = links;
    number_ = number;
    send_room_ = send_room;
    receive_room_ = receive_room;
    sent_ = expected_ = 0;
}

void Burst::send(const Copy& copy, Ranks peers) {
    const auto bytes = static_cast<int>(copy.chunk_bytes());
    std::byte* data = copy.as_message(copy.from);
    const auto needs_room = [&](int peer) { return !links_.to(peer, bytes).sends_from(data); };
    if (data == nullptr || std::any_of(peers.begin(), peers.end(), needs_room))
        pack(copy, data = take(send_room_, bytes));
    for (const int peer : peers) {
        Flight& flight = sends_.at(sent_++) = {&links_.to(peer, bytes), {data, bytes, peer, number_}};
        flight.link->start_send(flight.message);
    }
}

void Burst::receive(const Copy& copy, int peer) {
    const auto bytes = static_cast<int>(copy.chunk_bytes());
    Link& link = links_.to(peer, bytes);
    const bool lands_here = link.rooms() != Rooms::shared;
    const bool may_land_in_place = lands_here && copy.blend.plain() && copy.mask.uplo == Uplo::whole;
    std::byte* const place = may_land_in_place ? copy.as_message(copy.to) : nullptr;
    auto& [flight, merge] = receives_.at(expected_++);
    flight = {&link, {place == nullptr && lands_here ? take(receive_room_, bytes) : place, bytes, peer, number_}};
    link.start_receive(flight.message);
    place == nullptr ? void(merge = copy) : merge.reset();
}

void Burst::finish_receives() {
    for (int i = 0; i < expected_; ++i) {
        auto& [flight, merge] = receives_[i];
        do {
            wait_for(flight.message);
        } while (!flight.link->received(flight.message));
        if (merge) {
            merge->from = merge->packed(flight.message.data);
            perform(*merge);
        }
        flight.link->release(flight.message);
    }
    expected_ = 0;
}

void Burst::finish_send(Flight& flight) {
    do {
        wait_for(flight.message);
    } while (!flight.link->sent(flight.message));
}

void Burst::finish_sends() {
    for (int i = 0; i < sent_; ++i) finish_send(sends_[i]);
    sent_ = 0;
}

void Burst::finish_sends_that_need_us() {
    for (int i = 0; i < sent_; ++i) {
        if (sends_[i].link->rooms() != Rooms::shared) finish_send(sends_[i]);
    }
}

void Burst::abandon() noexcept {
    for (int i = 0; i < sent_; ++i) sends_[i].link->abandon(sends_[i].message, false);
    for (int i = 0; i < expected_; ++i) receives_[i].flight.link->abandon(receives_[i].flight.message, true);
    sent_ = expected_ = 0;
}

}  // namespace cosma
