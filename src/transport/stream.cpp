#include "transport/stream.hpp"

#include <tuple>

namespace cosma {
namespace {

Blend blend_of(const Cargo& cargo, const Transfer& transfer) {
    if (transfer.merge == Merge::assign) return {};
    if (transfer.merge == Merge::add) return {1, 1, false};
    return {cargo.alpha, transfer.merge == Merge::first_delivery ? cargo.beta : 1, transfer.conjugate};
}

}  // namespace

Copy describe_copy(const Cargo& cargo, const Route& route, const Views& views, const Transfer& transfer) {
    const auto end = [&](const Place& place) {
        View view = views[place.store];
        if (view.data != nullptr) view = view.from(place.corner, element_of(cargo.type).bytes);
        return CopyEnd{transfer.row_major ? view.transposed() : view, place.side};
    };
    const Selection& rows = transfer.row_major ? transfer.cols : transfer.rows;
    const Selection& cols = transfer.row_major ? transfer.rows : transfer.cols;
    return {cargo.type,
            {route.selector().runs(rows), rows},
            {route.selector().runs(cols), cols},
            transfer.columns(),
            end(transfer.from),
            end(transfer.to),
            blend_of(cargo, transfer),
            transfer.row_major ? route.mask(transfer).transposed() : route.mask(transfer),
            {route.bundle(transfer), route.members(), &route.selector()}};
}

void Stream::open(Links links, int number, const Cargo& cargo, StagingRing send_room, StagingRing receive_room) {
    links_ = links;
    number_ = number;
    cargo_ = cargo;
    element_bytes_ = element_of(cargo.type).bytes;
    posted_ = 0;
    for (Queue* queue : {&sends_, &receives_}) {
        queue->first = queue->last = 0;
        queue->next = queue->finished = {};
    }
    sends_.room = send_room;
    receives_.room = receive_room;
}

Stream::Ticket Stream::post(const Route& route, const Views& views) {
    if (idle() && route.sends().empty() && route.receives().empty()) {
        sends_.next = sends_.finished = receives_.next = receives_.finished = {++posted_};
        return posted_ - 1;
    }
    jobs_[posted_ % max_routes] = {&route, views};
    ++posted_;
    progress();
    return posted_ - 1;
}

void Stream::progress() {
    for (bool moved = true; moved && !idle();) {
        moved = false;
        while (start_receive()) moved = true;
        while (start_send()) moved = true;
        for (Index i = receives_.first; i < receives_.last && links_.usual->rooms() == Rooms::sender; ++i) {
            if (Flight& flight = receives_.at(i); flight.link != nullptr) flight.link->advance(flight.message);
        }
        // One at a time, so that the peers are fed between two merges.
        if (finish_receive()) moved = true;
        while (finish_send()) moved = true;
    }
}

bool Stream::can_be_left(Ticket ticket) const {
    if (receives_.finished.route <= ticket || sends_.next.route <= ticket) return false;
    for (Index i = sends_.first; i < sends_.last; ++i) {
        const Flight& flight = sends_.flights[i % Queue::capacity];
        if (flight.route <= ticket && flight.link->rooms() != Rooms::shared) return false;
    }
    return true;
}

// Moves the cursor past the ends of routes. Null if it reaches the end of all that is posted.
const Transfer* Stream::settle(Cursor& cursor, List list) const {
    for (; cursor.route < posted_; cursor = {cursor.route + 1}) {
        const Vector<Transfer>& transfers = (job(cursor.route).route->*list)();
        if (cursor.transfer < static_cast<int>(transfers.size())) return &transfers[cursor.transfer];
    }
    return nullptr;
}

Copy Stream::copy_at(const Cursor& cursor, const Transfer& transfer) const {
    return describe_copy(cargo_, *job(cursor.route).route, job(cursor.route).views, transfer);
}

Copy Stream::next_chunk(const Cursor& cursor, const Transfer& transfer) const {
    Copy copy = copy_at(cursor, transfer);
    if (transfer.peer_count == 0) return copy;
    const Index column_bytes = copy.rows.selection.size * element_bytes_;
    // Even a middling transfer has several chunks, so that one is packed while the one before it travels. A long one's
    // are still in the threads' caches when they are read.
    const Index least_bytes = Index{64 << 10} * cargo_.threads;
    const Index most_bytes = Kernel::cached_panel_bytes / 2 * cargo_.threads;
    const Index wanted_bytes =
        std::max(column_bytes, std::clamp(transfer.words() * element_bytes_ / 4, least_bytes, most_bytes));
    const Index width = transfer.by_column ? 1 : quotient(std::min(wanted_bytes, cargo_.chunk_bytes), column_bytes);
    const Index first = copy.chunk.begin + cursor.columns_done;
    copy.chunk = intersect(copy.chunk, {first, first + width});
    return copy;
}

Link& Stream::link_for(const Cursor& cursor, const Transfer& transfer, int peer, const Copy& chunk) const {
    return links_.to(job(cursor.route).route->peer(transfer, peer), chunk.chunk_bytes());
}

// Records the next flight of a queue, and moves its cursor on.
Stream::Flight& Stream::launch(Queue& queue, const Transfer& transfer, const Copy& chunk, std::byte* data,
                               bool holds_room) {
    Cursor& cursor = queue.next;
    Flight& flight = queue.at(queue.last++);
    flight = {cursor.route, nullptr, {}, chunk.chunk, false, false};
    if (transfer.peer_count > 0) {
        flight.link = &link_for(cursor, transfer, cursor.peer, chunk);
        flight.message = {data, static_cast<int>(chunk.chunk_bytes()),
                          job(cursor.route).route->peer(transfer, cursor.peer), number_};
    }
    if (++cursor.peer < transfer.peer_count) return flight;
    const Range all = transfer.columns();
    flight.holds_room = holds_room;
    flight.ends_transfer = chunk.chunk.end == all.end;
    cursor = flight.ends_transfer ? Cursor{cursor.route, cursor.transfer + 1}
                                  : Cursor{cursor.route, cursor.transfer, chunk.chunk.end - all.begin};
    return flight;
}

void Stream::Queue::finish_first() {
    const Flight& flight = at(first++);
    if (flight.holds_room) room.give_back(flight.message.data, flight.message.bytes);
    if (flight.ends_transfer) ++finished.transfer;
}

// Packs the chunk, unless all its peers can have it from where it lies. Returns false if there is no room yet.
bool Stream::ready_to_leave(const Transfer& transfer, const Copy& chunk) {
    std::byte* in_place = chunk.as_message(chunk.from);
    for (int peer = 0; peer < transfer.peer_count && in_place != nullptr; ++peer) {
        if (!link_for(sends_.next, transfer, peer, chunk).sends_from(in_place)) in_place = nullptr;
    }
    leaving_ = {in_place != nullptr ? in_place : sends_.room.take(chunk.chunk_bytes()), in_place == nullptr};
    if (leaving_.data == nullptr) return false;
    if (leaving_.holds_room) pack(chunk, leaving_.data);
    return true;
}

bool Stream::start_send() {
    const Transfer* transfer = settle(sends_.next, &Route::sends);
    if (transfer == nullptr || sends_.full()) return false;
    const Cursor& cursor = sends_.next;
    const Cursor& merged = receives_.finished;
    if (transfer->awaits > 0 && std::tie(merged.route, merged.transfer) < std::tie(cursor.route, transfer->awaits)) {
        return false;
    }

    const Copy chunk = next_chunk(cursor, *transfer);
    if (cursor.peer == 0 && !ready_to_leave(*transfer, chunk)) return false;
    Flight& flight = launch(sends_, *transfer, chunk, leaving_.data, leaving_.holds_room);
    flight.link->start_send(flight.message);
    return true;
}

bool Stream::start_receive() {
    const Transfer* transfer = settle(receives_.next, &Route::receives);
    if (transfer == nullptr || receives_.full()) return false;

    const Copy chunk = next_chunk(receives_.next, *transfer);
    const bool lands_here =
        transfer->peer_count > 0 && link_for(receives_.next, *transfer, 0, chunk).rooms() != Rooms::shared;
    const bool may_land_in_place = lands_here && chunk.blend.plain() && transfer->mask < 0;
    std::byte* data = may_land_in_place ? chunk.as_message(chunk.to) : nullptr;
    const bool holds_room = lands_here && data == nullptr;
    if (holds_room) data = receives_.room.take(chunk.chunk_bytes());
    if (holds_room && data == nullptr) return false;
    Flight& flight = launch(receives_, *transfer, chunk, data, holds_room);
    if (flight.link != nullptr) flight.link->start_receive(flight.message);
    return true;
}

bool Stream::finish_send() {
    settle(sends_.finished, &Route::sends);
    if (sends_.empty()) return false;
    Flight& flight = sends_.at(sends_.first);
    if (!flight.link->sent(flight.message)) return false;
    sends_.finish_first();
    return true;
}

bool Stream::finish_receive() {
    const Transfer* transfer = settle(receives_.finished, &Route::receives);
    if (receives_.empty()) return false;
    Flight& flight = receives_.at(receives_.first);
    Link* const link = flight.link;
    if (link != nullptr && !link->received(flight.message)) return false;

    const bool landed_in_place = link != nullptr && link->rooms() != Rooms::shared && !flight.holds_room;
    if (!landed_in_place) {
        Copy copy = copy_at(receives_.finished, *transfer);
        copy.chunk = flight.chunk;
        if (link != nullptr) copy.from = copy.packed(flight.message.data);
        perform(copy);
    }
    if (link != nullptr) link->release(flight.message);
    receives_.finish_first();
    return true;
}

std::array<MPI_Request*, 2> Stream::awaited() {
    const auto head = [](Queue& queue) { return queue.empty() ? nullptr : &queue.at(queue.first).message.request; };
    return {head(receives_), head(sends_)};
}

void Stream::abandon() noexcept {
    for (Queue* queue : {&sends_, &receives_}) {
        for (; queue->first < queue->last; ++queue->first) {
            Flight& flight = queue->at(queue->first);
            if (flight.link != nullptr) flight.link->abandon(flight.message, queue == &receives_);
        }
    }
}

}  // namespace cosma
