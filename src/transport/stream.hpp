#pragma once

#include "transport/copy.hpp"
#include "transport/link.hpp"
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
};

// The copy that makes a whole transfer. For a row-major transfer, it is that of the transpose.
Copy describe_copy(const Cargo& cargo, const Route& route, const Views& views, const Transfer& transfer);

// Works through routes in order, without blocking: packs, sends, receives and merges, in chunks and within a fixed
// staging room. It allocates nothing.
class Stream {
public:
    using Ticket = Index;  // routes are numbered from 0 in each call
    static constexpr int max_routes = 4;

    void open(Link& link, int number, const Cargo& cargo, StagingRing send_room, StagingRing receive_room);

    // The route posted max_routes earlier must be finished, and this one must stay as it is until it is.
    Ticket post(const Route& route, const Views& views);
    void progress();

    Ticket posted() const { return posted_; }
    bool finished(Ticket ticket) const { return receives_.finished.route > ticket && sends_.finished.route > ticket; }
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

    struct Cursor {
        Ticket route = 0;
        int transfer = 0;
        Index columns_done = 0;
        int peer = 0;
    };

    struct Flight {
        Message message;
        Range chunk;
        bool staged = false;
        bool ends_transfer = false;
    };

    struct Queue {
        static constexpr Index capacity = 128;

        std::array<Flight, capacity> flights;
        Index first = 0;
        Index last = 0;
        Cursor next;      // to start
        Cursor finished;  // everything before it is
        StagingRing room;

        Flight& at(Index which) { return flights[which % capacity]; }
    };

    using List = const Vector<Transfer>& (Route::*)() const;

    const Job& job(Ticket ticket) const { return jobs_[ticket % max_routes]; }
    const Transfer* settle(Cursor& cursor, List list) const;
    Copy copy_at(const Cursor& cursor, const Transfer& transfer) const;
    Range next_chunk(const Transfer& transfer, const Copy& copy, Index done) const;
    void launch(Queue& queue, const Transfer& transfer, const Copy& copy, std::byte* data, bool staged);
    bool start_send();
    bool start_receive();
    bool finish_send();
    bool finish_receive();

    Link* link_ = nullptr;
    int number_ = 0;
    Cargo cargo_;
    int element_bytes_ = 0;
    std::array<Job, max_routes> jobs_;
    Ticket posted_ = 0;
    Queue sends_;
    Queue receives_;
    std::byte* chunk_being_sent_ = nullptr;  // packed for a transfer's first peer, and kept until its last has it
};

}  // namespace cosma
