#include "cli/network.hpp"

#include <algorithm>
#include <optional>

#include "cli/arrays.hpp"
#include "cli/statistics.hpp"
#include "cli/world.hpp"

namespace cosma::cli {
namespace {

// The words that a node receives in one exchange. The most takes a millisecond on the fastest ports, which dwarfs the
// time to start; the least takes a twentieth of a second at 10 Mbit/s.
constexpr int64_t least_words = (64 << 10) / sizeof(double);
constexpr int64_t most_words = (64 << 20) / sizeof(double);
constexpr double long_exchange_seconds = 0.1;  // outlasts what buffers along the way can absorb
constexpr double port_seconds = 0.8;
constexpr size_t least_exchanges = 3;

constexpr double latency_seconds = 0.2;
constexpr size_t most_round_trips = 1000;

// This rank's part of the traffic between its node and another. Nodes of a and b ranks are joined by max(a, b) streams,
// stream s running between their ranks s mod a and s mod b, so that every rank of both takes part.
struct Streams {
    Streams(const Nodes& nodes, size_t other) {
        const std::vector<int>&ours = nodes.ranks[nodes.mine], &theirs = nodes.ranks[other];
        in_all = std::max(ours.size(), theirs.size());
        for (size_t s = nodes.place; s < in_all; s += ours.size()) peers.push_back(theirs[s % theirs.size()]);
    }

    int words_each(int64_t words) const { return static_cast<int>(words / static_cast<int64_t>(in_all)); }

    size_t in_all = 0;
    std::vector<int> peers;  // one for each stream of this rank
};

// The nodes in a ring: each sends to the next, and receives from the one before.
class Ring {
public:
    explicit Ring(const Nodes& nodes)
        : out_(nodes, (nodes.mine + 1) % nodes.ranks.size()),
          in_(nodes, (nodes.mine + nodes.ranks.size() - 1) % nodes.ranks.size()),
          buffers_(allocate_everywhere(Workload(),
                                       {Dims{out_.words_each(most_words), 1},
                                        Dims{in_.words_each(most_words), static_cast<int64_t>(in_.peers.size())}})) {}

    // Every node receives this many words, but for the remainder of dividing them among streams.
    void exchange(int64_t words) {
        Array &sent = buffers_[0], &received = buffers_[1];
        std::vector<MPI_Request> requests;
        auto* column = static_cast<double*>(received.data());
        for (const int peer : in_.peers) {
            MPI_Irecv(column, in_.words_each(words), MPI_DOUBLE, peer, 0, MPI_COMM_WORLD, &requests.emplace_back());
            column += received.ld();
        }
        for (const int peer : out_.peers) {
            MPI_Isend(sent.data(), out_.words_each(words), MPI_DOUBLE, peer, 0, MPI_COMM_WORLD,
                      &requests.emplace_back());
        }
        MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    }

private:
    Streams out_, in_;
    std::array<Array, 3> buffers_;
};

// Each message says whether the peer is to expect another.
double median_round_trip(int peer) {
    const auto round_trip = [peer](int more) {
        const double start = MPI_Wtime();
        MPI_Send(&more, 1, MPI_INT, peer, 0, MPI_COMM_WORLD);
        MPI_Recv(&more, 1, MPI_INT, peer, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        return MPI_Wtime() - start;
    };
    round_trip(1);  // connects
    std::vector<double> times;
    for (double spent = 0; spent < latency_seconds && times.size() < most_round_trips;) {
        times.push_back(round_trip(1));
        spent += times.back();
    }
    round_trip(0);
    return median(times);
}

void answer_round_trips(int peer) {
    for (int more = 1; more != 0;) {
        MPI_Recv(&more, 1, MPI_INT, peer, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        MPI_Send(&more, 1, MPI_INT, peer, 0, MPI_COMM_WORLD);
    }
}

}  // namespace

Nodes find_nodes() {
    const int me = world_rank();
    const auto my_first = static_cast<int>(over_node(MPI_MIN, me));
    std::vector<int> first_on_node_of(world_size());
    MPI_Allgather(&my_first, 1, MPI_INT, first_on_node_of.data(), 1, MPI_INT, MPI_COMM_WORLD);

    Nodes nodes;
    std::vector<size_t> node_of(first_on_node_of.size());
    for (int rank = 0; rank < static_cast<int>(node_of.size()); ++rank) {
        const int first = first_on_node_of[rank];
        node_of[rank] = rank == first ? nodes.ranks.size() : node_of[first];
        std::vector<int>& members = rank == first ? nodes.ranks.emplace_back() : nodes.ranks[node_of[rank]];
        if (rank == me) nodes.place = members.size();
        members.push_back(rank);
    }
    nodes.mine = node_of[me];
    return nodes;
}

// The exchange doubles until it is long, so that a slow network takes no longer to measure than a fast one. All ranks
// decide by the slowest one's time, and so alike.
double port_bytes_per_second(const Nodes& nodes) {
    Ring ring(nodes);
    int64_t words = least_words;
    ring.exchange(words);       // connects
    std::vector<double> times;  // of the present size
    for (double spent = 0; spent < port_seconds || times.size() < least_exchanges;) {
        times.push_back(seconds_of([&] { ring.exchange(words); }));
        spent += times.back();
        if (times.back() < long_exchange_seconds && words < most_words) {
            words *= 2;
            times.clear();
        }
    }
    return static_cast<double>(words * sizeof(double)) / median(times);
}

// Each node of the first half is paired with one of the second, since neighbours may share a switch and most nodes do
// not. One rank of each takes part, so that no message waits behind another.
double seconds_per_small_message(const Nodes& nodes) {
    const size_t half = nodes.ranks.size() / 2;
    std::optional<double> one_way;
    if (nodes.place == 0 && nodes.mine < half) {
        one_way = median_round_trip(nodes.ranks[nodes.mine + half].front()) / 2;
    } else if (nodes.place == 0 && nodes.mine < 2 * half) {
        answer_round_trips(nodes.ranks[nodes.mine - half].front());
    }
    return median_over_ranks(one_way);
}

}  // namespace cosma::cli
