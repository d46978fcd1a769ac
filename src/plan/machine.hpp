// The machine that the planner is given: where the ranks are, their BLAS, and what work costs there.
//
// Prices are stated, never timed within a call, because all ranks and all runs must reach the same plan. For the same
// reason the cost model uses only + - * / and sqrt, which round alike on every processor.
#pragma once

#include <cmath>
#include <utility>

#include "plan/kernel.hpp"
#include "plan/nodes.hpp"

namespace cosma {

struct Element {
    int bytes = 8;
    bool complex = false;
};

// What `cosma calibrate` measures. The defaults are those of a common cluster.
struct Prices {
    double gflops = 40;  // of one thread, in double precision
    double copy = 6.7;   // GB/s that one rank copies, while all do
    double port = 12.5;  // GB/s into one node, and as much out of it
    double latency = 2;  // microseconds for a small message between nodes
};

// All functions but the first four give seconds.
class Machine {
public:
    // MPIs send a smaller message at once, with no handshake. With their header, that is 4 KiB.
    static constexpr double eager_bytes = 4000;
    static constexpr Index line_bytes = 64;  // of a cache

    explicit Machine(Nodes nodes, int threads = 1, const Prices& prices = {}, const Kernel& kernel = {})
        : nodes_(std::move(nodes)),
          threads_(threads),
          prices_(prices),
          kernel_(kernel),
          flop_(1e-9 / prices.gflops / threads),
          byte_(1e-9 / prices.copy),
          copied_byte_(byte_ / std::min(std::sqrt(threads), 2.0)) {}

    const Nodes& nodes() const { return nodes_; }
    int threads() const { return threads_; }
    const Prices& prices() const { return prices_; }
    const Kernel& kernel() const { return kernel_; }

    // One multiplication and one addition.
    double term(Element element) const { return flop_ * element.bytes / (element.complex ? 2 : 4); }

    // BLAS packs with all threads, from cache as much as from memory. Our own copies are of chunks, too small for many.
    double byte_packed_by_blas() const { return byte_ / threads_; }
    double byte_copied() const { return copied_byte_; }
    double byte_of_workspace() const { return byte_ * 2 / 3; }  // first touches, and cache taken from BLAS

    // Within a node, the calling thread moves a message: two copies, or one by the kernel, which must pin the pages.
    double byte_within_node() const { return byte_ * 8 / 3; }
    double byte_relocated() const { return byte_within_node() + 2 * byte_copied(); }  // packed and unpacked too
    static double message_within_node(double bytes = eager_bytes) { return bytes < eager_bytes ? 1e-6 : 4e-6; }
    static constexpr double signal_within_node = 0.5e-6;

    // Between nodes, a byte takes the port's time, and at most a copy's worth of the core's.
    double byte_through_port() const { return 1e-9 / prices_.port; }
    double byte_to_network() const { return byte_ / 2; }
    double message_between_nodes(double bytes = eager_bytes) const {
        return (bytes < eager_bytes ? 0.5e-6 : 2e-6) * prices_.latency;  // small ones follow each other on the wire
    }

    // A network is shared with other jobs, and is the price that differs most between clusters. So beside its time,
    // which overlap may hide, a byte between nodes pays a toll: as if it crossed three links that nothing hides.
    double toll_per_byte() const { return toll_factor * byte_through_port(); }

    // Fewer nodes send less, so that toll alone would leave nodes idle. But where the flops of all would hide the port,
    // a slow network is only a guess, and idle cores are a certain loss. So the time lost to them then pays the same
    // toll, up to as much as the bytes do.
    double toll_for_idling(double ideal_seconds, double busy_share, double bytes) const {
        if (bytes * byte_through_port() > ideal_seconds) return 0;
        return std::min(toll_factor * ideal_seconds * (1 / busy_share - 1), bytes * toll_per_byte());
    }

    static constexpr double stretch = 3e-9;           // a copy starts anew at each block of a column
    static constexpr double contended_line = 100e-9;  // a cache line that two cores write goes to and fro
    static constexpr double round = 2e-6;             // deriving and posting its route

private:
    static constexpr double toll_factor = 3;

    Nodes nodes_;
    int threads_;
    Prices prices_;
    Kernel kernel_;
    double flop_;
    double byte_;
    double copied_byte_;
};

}  // namespace cosma
