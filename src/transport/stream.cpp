#include "transport/stream.hpp"

#include <tuple>

namespace cosma {
namespace {

Blend blend_of(const Cargo& cargo, const Transfer& transfer) {
    if (transfer.merge == Merge::assign) return {};
    if (transfer.merge == Merge::add) return {1, 1, false};
    return {cargo.alpha, transfer.merge == Merge::first_delivery ? cargo.beta : 1, transfer.conjugate};
}

CopyEnd packed(std::byte* data, const Copy& copy) { return {{data, 1, copy.rows.selection.size}, packed_side}; }

// Where the chunk lies at this end, if it lies there exactly as in a message.
std::byte* as_message(const CopyEnd& end, const Copy& copy, int element_bytes) {
    const Selection& rows = copy.rows.selection;
    if (end.view.row_stride != 1 || !rows.dense[end.side]) return nullptr;
    const bool columns_adjoin = copy.cols.selection.dense[end.side] && end.view.col_stride == rows.size;
    if (copy.chunk.size() > 1 && !columns_adjoin) return nullptr;
    return end.view.from({copy.rows.at(0, end.side), copy.cols.at(copy.chunk.begin, end.side)}, element_bytes).data;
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

void Stream::open(Link& link, int number, const Cargo& cargo, StagingRing send_room, StagingRing receive_room) {
    link_ = &link;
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
        for (Index i = receives_.first; i < receives_.last && link_->one_sided(); ++i) {
            if (receives_.at(i).message.bytes > 0) link_->advance(receives_.at(i).message);
        }
        // One at a time, so that the peers are fed between two merges.
        if (finish_receive()) moved = true;
        while (finish_send()) moved = true;
    }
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

Range Stream::next_chunk(const Transfer& transfer, const Copy& copy, Index done) const {
    const Index column_bytes = copy.rows.selection.size * element_bytes_;
    // Even a middling transfer has several chunks, so that one is packed while the one before it travels.
    constexpr Index least_bytes = 64 << 10;
    const Index wanted_bytes = std::max({least_bytes, column_bytes, transfer.words() * element_bytes_ / 4});
    const Index width = transfer.by_column ? 1 : quotient(std::min(wanted_bytes, cargo_.chunk_bytes), column_bytes);
    const Range all = transfer.columns();
    return intersect(all, {all.begin + done, all.begin + done + width});
}

// Records the next message of a queue, and moves its cursor on.
void Stream::launch(Queue& queue, const Transfer& transfer, const Copy& copy, std::byte* data, bool staged) {
    Cursor& cursor = queue.next;
    Flight& flight = queue.at(queue.last++);
    flight = {{}, copy.chunk, false, false};
    if (transfer.peer_count > 0) {
        flight.message = {data, static_cast<int>(copy.chunk.size() * copy.rows.selection.size * element_bytes_),
                          job(cursor.route).route->peer(transfer, cursor.peer), number_};
    }
    if (++cursor.peer < transfer.peer_count) return;
    flight.staged = staged;
    const Range all = transfer.columns();
    flight.ends_transfer = copy.chunk.end == all.end;
    cursor = flight.ends_transfer ? Cursor{cursor.route, cursor.transfer + 1}
                                  : Cursor{cursor.route, cursor.transfer, copy.chunk.end - all.begin};
}

bool Stream::start_send() {
    const Transfer* transfer = settle(sends_.next, &Route::sends);
    if (transfer == nullptr || sends_.last - sends_.first == Queue::capacity) return false;
    const Cursor& cursor = sends_.next;
    const Cursor& merged = receives_.finished;
    if (transfer->awaits > 0 && std::tie(merged.route, merged.transfer) < std::tie(cursor.route, transfer->awaits)) {
        return false;
    }

    Copy copy = copy_at(cursor, *transfer);
    copy.chunk = next_chunk(*transfer, copy, cursor.columns_done);
    std::byte* data = link_->one_sided() ? nullptr : as_message(copy.from, copy, element_bytes_);
    const bool staged = data == nullptr;
    if (staged && cursor.peer == 0) {
        chunk_being_sent_ = sends_.room.take(copy.chunk.size() * copy.rows.selection.size * element_bytes_);
        if (chunk_being_sent_ == nullptr) return false;
        copy.to = packed(chunk_being_sent_, copy);
        copy.blend = {};
        copy.mask = {};
        perform(copy);
    }
    launch(sends_, *transfer, copy, staged ? chunk_being_sent_ : data, staged);
    link_->start_send(sends_.at(sends_.last - 1).message);
    return true;
}

bool Stream::start_receive() {
    const Transfer* transfer = settle(receives_.next, &Route::receives);
    if (transfer == nullptr || receives_.last - receives_.first == Queue::capacity) return false;

    Copy copy = copy_at(receives_.next, *transfer);
    if (transfer->peer_count == 0) {
        launch(receives_, *transfer, copy, nullptr, false);
        return true;
    }
    copy.chunk = next_chunk(*transfer, copy, receives_.next.columns_done);
    std::byte* data = copy.blend.plain() && transfer->mask < 0 ? as_message(copy.to, copy, element_bytes_) : nullptr;
    const bool staged = data == nullptr;
    if (staged) data = receives_.room.take(copy.chunk.size() * copy.rows.selection.size * element_bytes_);
    if (data == nullptr) return false;
    launch(receives_, *transfer, copy, data, staged);
    link_->start_receive(receives_.at(receives_.last - 1).message);
    return true;
}

bool Stream::finish_send() {
    settle(sends_.finished, &Route::sends);
    if (sends_.first == sends_.last) return false;
    Flight& flight = sends_.at(sends_.first);
    if (!link_->sent(flight.message)) return false;
    if (flight.staged) sends_.room.give_back(flight.message.data, flight.message.bytes);
    if (flight.ends_transfer) ++sends_.finished.transfer;
    ++sends_.first;
    return true;
}

bool Stream::finish_receive() {
    const Transfer* transfer = settle(receives_.finished, &Route::receives);
    if (receives_.first == receives_.last) return false;
    Flight& flight = receives_.at(receives_.first);
    const bool local = transfer->peer_count == 0;
    if (!local && !link_->received(flight.message)) return false;
    if (local || flight.staged) {
        Copy copy = copy_at(receives_.finished, *transfer);
        copy.chunk = flight.chunk;
        if (!local) copy.from = packed(flight.message.data, copy);
        perform(copy);
    }
    if (flight.staged) receives_.room.give_back(flight.message.data, flight.message.bytes);
    if (flight.ends_transfer) ++receives_.finished.transfer;
    ++receives_.first;
    return true;
}

std::array<MPI_Request*, 2> Stream::awaited() {
    const auto head = [](Queue& queue) {
        return queue.first == queue.last ? nullptr : &queue.at(queue.first).message.request;
    };
    return {head(receives_), head(sends_)};
}

void Stream::abandon() noexcept {
    for (Queue* queue : {&sends_, &receives_}) {
        for (; queue->first < queue->last; ++queue->first) {
            Message& message = queue->at(queue->first).message;
            // The request of a one-sided transfer may be neither cancelled nor freed.
            if (message.request == MPI_REQUEST_NULL || link_->one_sided()) continue;
            if (queue == &receives_) MPI_Cancel(&message.request);
            MPI_Request_free(&message.request);
        }
    }
}

}  // namespace cosma
