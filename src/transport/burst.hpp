#pragma once

#include "transport/copy.hpp"
#include "transport/node_link.hpp"
#include "transport/staging_ring.hpp"

namespace cosma {

// A few small messages, each of which is one whole copy and has staging room of its own. So all start at once, and
// need none of a Stream's cursors. It allocates nothing.
class Burst {
public:
    static constexpr int capacity = 32;  // in each direction

    void open(Links links, int number, StagingRing send_room, StagingRing receive_room);

    // The sender uses only `from`. The receiver uses only `to`, and needs the copy's runs until it has finished.
    void send(const Copy& copy, Ranks peers);
    void receive(const Copy& copy, int peer);

    // These block, so a rank must have started all its messages. Receives are merged in the order of their starting.
    void finish_receives();
    void finish_sends();
    void finish_sends_that_need_us();  // the peers can take those in shared memory while this rank does other work

    // After an MPI error, lets go of every request.
    void abandon() noexcept;

private:
    struct Flight {
        Link* link = nullptr;
        Message message;
    };
    struct Arrival {
        Flight flight;
        std::optional<Copy> merge;  // unless it lands in place
    };

    static void finish_send(Flight& flight);

    Links links_;
    int number_ = 0;
    StagingRing send_room_;
    StagingRing receive_room_;
    std::array<Flight, capacity> sends_;
    std::array<Arrival, capacity> receives_;
    int sent_ = 0;
    int expected_ = 0;
};

}  // namespace cosma
