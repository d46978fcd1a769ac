// Prices a schedule: flops, copies, words and messages, with all that the layouts force. It chooses nothing.
#pragma once

#include <limits>

#include "plan/flow.hpp"
#include "plan/load.hpp"

namespace cosma {

// Which of two costs is the better.
struct Ranking {
    Objective objective = Objective::time;
    // Nodes come first: a plan that sends a node more words than this loses to any that does not.
    double network_cap = std::numeric_limits<double>::infinity();

    bool prefers(const Cost& x, const Cost& y) const {
        if (objective == Objective::volume && x.words != y.words) return x.words < y.words;
        if ((x.network > network_cap) != (y.network > network_cap)) return y.network > network_cap;
        if (x.excess != y.excess) return x.excess < y.excess;
        return x.score() < y.score();
    }
};

// What one kind of work asks of the busiest rank and of its node.
struct Burden {
    double core = 0;     // seconds of the rank's own work
    double port = 0;     // seconds of the node's port, which can go on meanwhile
    double exposed = 0;  // seconds for which the rank must wait all the same: the first panel, the last tile
    double words = 0;    // as in Cost
    double network = 0;

    Burden& operator+=(const Burden& other) {
        *this = {core + other.core, port + other.port, exposed + other.exposed, words + other.words,
                 network + other.network};
        return *this;
    }
};

// What a node receives, as in Cost: for so many passes over its face of A or B, and for the owners of C to get `share`
// of every face. That is summed within each node first, and then `among` them.
double network_words_of_input(const NodeLoad& load, double passes);
double network_words_of_c(const Problem& problem, const NodeLoad& load, Reduction among, double share);

// The fewest that any schedule sends a node, if it makes so many passes over the faces of A and B.
double least_network_words(const Problem& problem, const NodeLoads& loads, const std::array<double, 2>& passes);

class CostModel {
public:
    CostModel(const Problem& problem, const Constraints& constraints, const Domains& domains, const Loads& loads);

    Flows flows(const Schedule& schedule) const { return flow_model_.flows(schedule); }
    Burden input(Matrix x, const Schedule& schedule, const Flow& flow) const;
    Burden output(const Schedule& schedule, const Flow& flow) const;

    Cost price(const Schedule& schedule, const Flows& flows, const Buffers& buffers) const;

    // As if nothing hid the port.
    Cost price_alone(const Burden& burden) const;

    // No schedule costs less.
    Cost floor() const;

private:
    // The ranks that need one panel, and how the schedule groups them.
    struct Sharers {
        double crew;   // in one node
        double crews;  // nodes
        double skew;   // that is left of the flow's, once the crews start at different panels
    };

    double copying(double words, const Flow& flow) const;
    double moving_in_node(double words, double messages, double hidden_by) const;
    double moving_between_nodes(double words, double messages) const;
    Burden multiplies(const Schedule& schedule, const Flows& flows) const;
    double workspace(const Buffers& buffers) const;

    double share_hidden(const Schedule& schedule, double panels, double hops) const;
    Burden between_nodes(Matrix x, const Schedule& schedule, const Flow& flow, const Sharers& sharers) const;
    double through_shared_memory(Matrix x, const Schedule& schedule, const Flow& flow, const Sharers& sharers) const;
    double by_messages_in_node(Matrix x, const Schedule& schedule, const Flow& flow, const Sharers& sharers) const;

    Burden summing(Reduction reduction, double kept, double summers, const Flow& flow, double hidden_by,
                   bool in_node) const;
    Burden delivering(double sent, double received, double senders, const Flow& flow, double hidden_by) const;

    const Problem& problem_;
    const Constraints& constraints_;
    const Machine& machine_;
    const Domains& domains_;
    const Loads& loads_;
    FlowModel flow_model_;
    double bytes_;  // in a word
};

}  // namespace cosma
