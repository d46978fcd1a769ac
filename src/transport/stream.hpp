#pragma once

#include "transport/copy.hpp"
#include "transport/node_link.hpp"
#include "transport/route.hpp"
#include "transport/staging_ring.hpp"

namespace cosma {

// The memory behind each Store, for one route.
using Views = std::array<View, store_count>;

// What stays the same throughout a call.
struct Cargo {
    Datatype type = Datatype::float64;
    Scalar alpha;
    Scalar beta;
    Index chunk_bytes = 0;
    int threads = 1;  // as the ranks have agreed
};

// The copy that makes a whole transfer. For a row-major transfer, it is that of the transpose.
Copy describe_copy(const Cargo& cargo, const Route& route, const Views& views, const Transfer& transfer);

// Works through routes in order, without blocking: packs, sends, receives and merges, in chunks and within a fixed
// staging room. It allocates nothing.
//
// Sends and receives each have a queue, with two cursors in the routes that are posted:
//
//     ... done ... | finished --> messages in flight, which hold their staging room | next --> not started ...
//
// Messages start and finish in that order. So a staging room is a ring, and sums are taken in the plan's order.
class Stream {
public:
    using Ticket = Index;  // routes are numbered from 0 in each call
    static constexpr int max_routes = 4;

    void open(Links links, int number, const Cargo& cargo, StagingRing send_room, StagingRing receive_room);

    // The route posted max_routes earlier must be finished, and this one must stay as it is until it is.
    Ticket post(const Route& route, const Views& views);
    void progress();

    Ticket posted() const { return posted_; }
    bool finished(Ticket ticket) const { return receives_.finished.route > ticket && sends_.finished.route > ticket; }
    // Has all of it arrived here, and can the peers get the rest without this rank's help?
    bool can_be_left(Ticket ticket) const;
    bool idle() const { return finished(posted_ - 1); }

    // The two requests of which one must complete before there is more to do; null where there is none.
    std::array<MPI_Request*, 2> awaited();

    // After an MPI error, lets go of every request.
    void abandon() noexcept;

private:
    struct Job {
        const Route* route = nullptr;
        Views views;
    };

    // A transfer goes chunk by chunk, and each chunk to all of its peers.
    struct Cursor {
        Ticket route = 0;
        int transfer = 0;
        Index columns_done = 0;
        int peer = 0;
    };

    // One chunk to or from one peer, or a whole copy within the rank.
    struct Flight {
        Ticket route = 0;
        Link* link = nullptr;  // null within the rank
        Message message;
        Range chunk;
        bool holds_room = false;  // of a chunk with several peers, only the last flight does
        bool ends_transfer = false;
    };

    struct Queue {
        static constexpr Index capacity = 128;

        std::array<Flight, capacity> flights;
        Index first = 0;
        Index last = 0;
        Cursor next;
        Cursor finished;
        StagingRing room;

        Flight& at(Index which) { return flights[which % capacity]; }
        bool empty() const { return first == last; }
        bool full() const { return last - first == capacity; }
        void finish_first();
    };

    using List = const Vector<Transfer>& (Route::*)() const;

    const Job& job(Ticket ticket) const { return jobs_[ticket % max_routes]; }
    const Transfer* settle(Cursor& cursor, List list) const;
    Copy copy_at(const Cursor& cursor, const Transfer& transfer) const;
    Copy next_chunk(const Cursor& cursor, const Transfer& transfer) const;
    Link& link_for(const Cursor& cursor, const Transfer& transfer, int peer, const Copy& chunk) const;
    Flight& launch(Queue& queue, const Transfer& transfer, const Copy& chunk, std::byte* data, bool holds_room);
    bool ready_to_leave(const Transfer& transfer, const Copy& chunk);
    bool start_send();
    bool start_receive();
    bool finish_send();
    bool finish_receive();

    Links links_;
    int number_ = 0;
    Cargo cargo_;
    int element_bytes_ = 0;
    std::array<Job, max_routes> jobs_;
    Ticket posted_ = 0;
    Queue sends_;
    Queue receives_;

    // The chunk at sends_.next, from when its first peer is served until its last is.
    struct {
        std::byte* data = nullptr;
        bool holds_room = false;
    } leaving_;
};

}  // namespace cosma
