#pragma once

#include "transport/meeting.hpp"
#include "transport/stream.hpp"

namespace cosma {

// The two streams of a call. Panels and tiles travel apart, so that neither waits in line behind the other.
struct Exchange {
    Stream inputs;
    Stream outputs;
    Meeting meeting;

    void progress() {
        inputs.progress();
        outputs.progress();
    }

    bool idle() const { return inputs.idle() && outputs.idle(); }

    // Keeps both streams moving until the condition holds.
    template <class Condition>
    void wait_until(const Condition& holds) {
        if (holds()) return;
        for (progress(); !holds(); progress()) block();
    }

    // Returns once all ranks of the node have called it. Each then sees what the others wrote before.
    void meet_node() {
        meeting.begin();
        wait_until([&] { return meeting.over(); });
    }

private:
    void block();
};

}  // namespace cosma
