#pragma once

#include "plan/problem.hpp"
#include "transport/route.hpp"

namespace cosma {

inline double flops_per_term(Element element) { return element.complex ? 8 : 2; }

// The figures of cosma_statistic_t.
struct Statistics {
    GridShape grid{};
    int ranks_used = 0;
    int nodes = 0;
    Index rounds = 0;
    Index workspace_bytes = 0;
    bool symmetric = false;
    Index bytes_sent = 0;
    Index bytes_received = 0;
    Index network_bytes_sent = 0;
    Index network_bytes_received = 0;
    double flops = 0;
    double seconds = 0;

    void add(const Tally& tally, Element element) {
        bytes_sent += tally.sent * element.bytes;
        bytes_received += tally.received * element.bytes;
        network_bytes_sent += tally.sent_to_network * element.bytes;
        network_bytes_received += tally.received_from_network * element.bytes;
    }
};

}  // namespace cosma
