// What it costs to bring each rank its panels of A or B.
#include "plan/cost.hpp"
#include "plan/kernel.hpp"
#include "plan/slicing.hpp"

namespace cosma {
namespace {

// Senders that take turns are as slow as their skew, but send no more than all the readers need.
double at_peak(double sent, double skew, double needed) { return std::max(sent, std::min(sent * skew, needed)); }

// One that has a little more to send than its neighbours catches up while they receive.
double duplex(double received, double sent, double peak_sent) {
    return std::max(received, peak_sent) - std::clamp(sent - received, 0.0, received) / 2;
}

}  // namespace

Burden CostModel::input(Matrix x, const Schedule& schedule, const Flow& flow) const {
    const Load& load = loads_.ranks[x];
    if (load.resident || flow.passes == 0) return {};
    const double cached = Kernel::copy_share(flow.block_words * bytes_);
    const double gathering = flow.in_place ? 0 : copying(load.present * flow.passes * cached, flow);
    if (!load.remote) return {gathering};

    const double line = domains_.grid[across(x)];
    Sharers sharers{loads_.nodes[x].crew, std::max(1.0, line / loads_.nodes[x].crew), flow.skew()};
    if (schedule.staggered) sharers.skew /= std::min(flow.skew_along_k, problem_.on_one_node() ? line : sharers.crews);

    Burden burden = problem_.on_one_node() ? Burden{} : between_nodes(x, schedule, flow, sharers);
    burden.words = load.missing * flow.passes;
    const bool shared = schedule.shared && problem_.layouts[x].copies() == 1;
    burden.core += shared ? through_shared_memory(x, schedule, flow, sharers)
                          : gathering + by_messages_in_node(x, schedule, flow, sharers);
    return burden;
}

// A multiply hides the travels of all panels but the first. But a rank passes a share on down a tree only when it calls
// MPI, so each slice of the multiply hides just one hop.
double CostModel::share_hidden(const Schedule& schedule, double panels, double hops) const {
    if (!schedule.overlap) return 0;
    Sizes step{};
    for (const Dimension d : dimensions) step[d] = domains_.cuts[d].longest_piece(schedule.pieces[d]);
    return (1 - 1 / panels) * std::min(1.0, as_real(finest_slicing(step, problem_.triangular()).count) / hops);
}

Burden CostModel::between_nodes(Matrix x, const Schedule& schedule, const Flow& flow, const Sharers& sharers) const {
    const Load& rank = loads_.ranks[x];
    const NodeLoad& node = loads_.nodes[x];
    const Broadcast& way = schedule.inputs[x];
    const double entering = node.missing * flow.passes;
    if (entering < 1) return {};
    const double fetched = entering / node.ranks;

    // Each word that a node holds leaves it for all crews but its own, or once if a tree takes it on.
    const double readers = std::max(0.0, sharers.crews / problem_.layouts[x].copies() - node.kept);
    const double exits = flow.passes * (way.tree ? std::min(1.0, readers) : readers);
    const double leaving = node.held * exits;
    const double node_skew = std::max(1.0, sharers.skew / sharers.crew);
    const double peak_leaving = at_peak(leaving, node_skew, node.face * flow.passes * sharers.crews);
    double sent = at_peak(rank.held * exits, sharers.skew, rank.face * flow.passes * sharers.crews);

    const double fragment = flow.block_words / flow.owners();
    const double shares = way.count_shares(static_cast<Index>(fragment * bytes_), static_cast<int>(sharers.crews));
    double port_words = duplex(entering, leaving, peak_leaving);
    double hops = 1;
    if (way.tree) {
        // A root sends to a child on each level. With many trees, the nodes take turns at being one.
        hops += ceil_log2(static_cast<Index>(sharers.crews));
        const double trees = flow.owners() * shares * node.ranks / sharers.crew;
        port_words = std::max(entering, peak_leaving) + entering * std::max(0.5, (hops - 1) / trees);
        sent += fetched;
    }

    const double cached = Kernel::copy_share(flow.block_words * bytes_);
    const bool packs_once = !way.tree && !schedule.staggered;
    const bool leaves_as_it_lies = way.by_column || (flow.inner.whole && flow.outer.aligned);
    const double packed = leaves_as_it_lies ? 0 : sent / (packs_once ? std::max(1.0, readers) : 1);
    const double unpacked = flow.inner.owners == 1 ? 0 : fetched;
    const double message = way.by_column ? 2 * flow.inner.stretch : fragment / shares;

    Burden burden;
    const double moved = std::max(sent, fetched);
    burden.core = copying((packed + unpacked) * cached, flow) + moving_between_nodes(moved, moved / message);
    burden.port = port_words * bytes_ * machine_.byte_through_port();
    burden.exposed = (burden.port + flow.blocks * hops * machine_.message_between_nodes()) *
                     (1 - share_hidden(schedule, flow.blocks, hops));
    burden.network = network_words_of_input(node, flow.passes);
    return burden;
}

// The holder copies its words into each panel on its node that wants them, and all wait for the one that has most.
double CostModel::through_shared_memory(Matrix x, const Schedule& schedule, const Flow& flow,
                                        const Sharers& sharers) const {
    const Load& load = loads_.ranks[x];
    const bool own_panels = sharers.crew == 1 || (schedule.staggered && problem_.on_one_node());
    double written = load.held * loads_.nodes[x].kept;
    if (own_panels) {
        written *= sharers.crew;
        if (flow.in_place) written = std::max(0.0, written - load.present);
    }
    const double needed = load.face * (own_panels ? sharers.crew : 1);
    const double skew = std::min(sharers.skew, sharers.crew);
    const double cached = Kernel::copy_share(flow.block_words * bytes_);
    const double words = at_peak(written, skew, needed) * flow.passes;
    const double borders = words / std::max(flow.inner.stretch, Machine::line_bytes / bytes_);
    const double contention = flow.inner.ragged ? borders * Machine::contended_line : 0;
    return copying(words * cached, flow) + contention;
}

double CostModel::by_messages_in_node(Matrix x, const Schedule& schedule, const Flow& flow,
                                      const Sharers& sharers) const {
    const Load& load = loads_.ranks[x];
    const NodeLoad& node = loads_.nodes[x];
    const Broadcast& way = schedule.inputs[x];
    if (problem_.nodes().largest() == 1) return 0;

    // A rank passes on what it holds, and its share of what enters the node.
    const double fetched = node.missing * flow.passes / node.ranks;
    const double readers_elsewhere = (sharers.crews - node.kept) * sharers.crew / problem_.layouts[x].copies();
    const double served = std::max(0.0, load.served - load.held * readers_elsewhere) * flow.passes;
    const double sent = served + fetched * (sharers.crew - 1);
    const double received = std::max(0.0, load.missing * flow.passes - fetched);

    const bool packs_once = !schedule.staggered || !problem_.on_one_node();
    const bool leaves_as_it_lies = way.by_column || (flow.inner.whole && flow.outer.aligned);
    const double packed = leaves_as_it_lies ? 0 : sent / (packs_once ? std::max(1.0, sharers.crew - 1) : 1);
    const double unpacked = flow.inner.owners == 1 ? 0 : received;
    const double copies = copying((packed + unpacked) * Kernel::copy_share(flow.block_words * bytes_), flow);

    const double wanted = load.face * flow.passes;
    double words = 0;
    double peers = 0;
    if (way.tree_in_node) {
        const double levels = ceil_log2(static_cast<Index>(sharers.crew));
        const double fed = std::min(load.held * flow.skew(), load.face * node.ranks) * flow.passes;
        words = std::max({received, wanted * levels / flow.owners(), fed}) + received / 2;
        peers = flow.owners() + 2 * levels;
    } else {
        const double peak_sent = std::max(sent, at_peak(served, sharers.skew, wanted * sharers.crew));
        words = duplex(received, sent, peak_sent);
        peers = flow.owners() * std::max(1.0, peak_sent / wanted);
    }
    // Columns that follow each other to one peer share half of their latency.
    const double columns = way.by_column ? received / flow.inner.stretch / 2 : 0;
    return copies + moving_in_node(words, flow.blocks * peers + columns, schedule.overlap ? flow.blocks : 1);
}

}  // namespace cosma
