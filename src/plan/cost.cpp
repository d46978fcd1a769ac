#include "plan/cost.hpp"

#include "plan/buffers.hpp"
#include "plan/kernel.hpp"

namespace cosma {
namespace {

// The mean is what the network carries, and the busiest node's is what all wait for.
double network_words(double mean, double busiest) { return (mean + busiest) / 2; }

}  // namespace

double network_words_of_input(const NodeLoad& load, double passes) {
    return passes * network_words(load.mean_missing, load.missing);
}

double network_words_of_c(const Problem& problem, const NodeLoad& load, Reduction among, double share) {
    if (problem.on_one_node()) return 0;
    const double nodes = problem.nodes().count();
    const double mean_held = count_words(problem.sizes(), matrix_c) / nodes;
    const double copies = problem.layouts[matrix_c].copies();
    // Of Q nodes that yield the same words, all deliver theirs, or Q - 1 send them to be summed and one delivers.
    const double crews = std::max(1.0, load.mean_face / mean_held);
    const double summed = among == Reduction::direct ? 0 : (crews - 1) / crews;
    double astray = load.mean_missing + (copies - 1) * load.mean_face;
    if (problem.mirrored) astray += load.mean_face * (copies - 1 / nodes);
    const double delivered = astray * (1 - summed);
    const double lopsidedness = std::max(1.0, load.held / mean_held / copies);
    return share * network_words(load.mean_face * summed + delivered, load.face * summed + delivered * lopsidedness);
}

double least_network_words(const Problem& problem, const NodeLoads& loads, const std::array<double, 2>& passes) {
    const double share = problem.triangular() ? 0.5 : 1;
    double words = network_words_of_c(problem, loads[matrix_c], Reduction::scatter, share);
    if (problem.layouts[matrix_c].copies() == 1) {
        words = std::min(words, network_words_of_c(problem, loads[matrix_c], Reduction::direct, share));
    }
    for (const Matrix x : input_matrices) words += network_words_of_input(loads[x], passes[x]);
    return words;
}

CostModel::CostModel(const Problem& problem, const Constraints& constraints, const Domains& domains, const Loads& loads)
    : problem_(problem),
      constraints_(constraints),
      machine_(*problem.machine),
      domains_(domains),
      loads_(loads),
      flow_model_(problem, domains),
      bytes_(problem.element.bytes) {}

double CostModel::copying(double words, const Flow& flow) const {
    constexpr double shortest_stretch = 4;  // shorter ones are copied by loops that do not start anew
    return words *
           (bytes_ * machine_.byte_copied() + Machine::stretch / std::max(flow.inner.stretch, shortest_stretch));
}

// Within a node, the cores that multiply also move the data, so overlap hides only their waiting for each other.
double CostModel::moving_in_node(double words, double messages, double hidden_by) const {
    constexpr double waiting = 0.25;
    if (messages == 0) return 0;
    const double bytes = words * bytes_;
    const double seconds =
        bytes * machine_.byte_within_node() + messages * Machine::message_within_node(bytes / messages);
    return seconds * (1 + waiting / hidden_by);
}

// The core's share of it.
double CostModel::moving_between_nodes(double words, double messages) const {
    if (messages == 0) return 0;
    const double bytes = words * bytes_;
    return bytes * machine_.byte_to_network() + messages * machine_.message_between_nodes(bytes / messages);
}

Burden CostModel::multiplies(const Schedule& schedule, const Flows& flows) const {
    const Cut& k = domains_.cuts[dim_k];
    const Index panels = schedule.pieces[dim_k];
    const Load& c = loads_.ranks[matrix_c];
    const double area = c.face * flows[matrix_c].passes;
    const double sweeps = as_real(panels) * as_real(ceil_div(k.longest_piece(panels), Kernel::depth));
    double packed = area * sweeps * Kernel::sweeping(c.resident);
    for (const Matrix x : input_matrices) {
        const double tiles = as_real(schedule.pieces[across(x)]);
        const double calls = problem_.triangular() ? (tiles + 1) / 2 : tiles;
        packed += loads_.ranks[x].face * (1 + (calls - 1) * Kernel::repacking[x]);
    }
    const double rounds = flows[matrix_c].blocks * as_real(panels);
    double seconds = area * as_real(k.longest()) * machine_.term(problem_.element) +
                     packed * bytes_ * machine_.byte_packed_by_blas() + rounds * Machine::round;
    // The ranks of a node meet twice a round at most, and twice more: a signal up a tree and one down it.
    const double meeting = 2 * ceil_log2(problem_.nodes().largest()) * Machine::signal_within_node;
    if (schedule.shared) seconds += 2 * (rounds + 1) * meeting;
    return {seconds};
}

double CostModel::workspace(const Buffers& buffers) const {
    constexpr double usually_there = 4 << 20;         // from earlier calls
    const double touched = as_real(buffers.total());  // each reader of a shared panel takes its own page faults
    return std::max(0.0, touched - usually_there) * machine_.byte_of_workspace();
}

Cost CostModel::price(const Schedule& schedule, const Flows& flows, const Buffers& buffers) const {
    Burden burden = multiplies(schedule, flows);
    for (const Matrix x : input_matrices) burden += input(x, schedule, flows[x]);
    burden += output(schedule, flows[matrix_c]);
    burden.core += workspace(buffers);
    // Of two plans that are alike on their busiest rank, the one that loads the others less is better.
    constexpr double tie_break = 1e-4;
    for (const Load& load : loads_.ranks)
        burden.core += tie_break * load.mean_missing * bytes_ * machine_.byte_copied();

    Cost cost = price_alone(burden);
    cost.seconds = std::max(burden.core + burden.exposed, burden.port);
    const Index usual = usual_workspace(constraints_, problem_.memory_limit(constraints_));
    cost.excess = as_real(std::max<Index>(0, buffers.total() - usual));
    return cost;
}

Cost CostModel::price_alone(const Burden& burden) const {
    return {burden.core + std::max(burden.port, burden.exposed), burden.core, burden.words, burden.network,
            problem_.toll(burden.network, domains_.count())};
}

// No schedule for these domains costs less. It has the flops, one packing of each face by BLAS, and the fewest copies:
// a word of C that leaves is packed and summed, which is two. Of an input, a crew may share one copy of each word, and
// the half allows for copies that stay in cache.
Cost CostModel::floor() const {
    const Load& c = loads_.ranks[matrix_c];
    const double share = problem_.triangular() ? 0.5 : 1;
    const Index depth = domains_.cuts[dim_k].longest();
    const double layers = domains_.grid[dim_k];
    const std::array<double, 2> passes = fewest_passes(problem_, domains_.grid);

    double packed = c.face * share * as_real(ceil_div(depth, Kernel::depth)) * Kernel::sweeping(c.resident);
    double copied = share * (layers == 1 ? c.missing : std::min(c.missing, c.face * (layers - 1) / layers)) * 2;
    Burden least;
    for (const Matrix x : input_matrices) {
        packed += loads_.ranks[x].face;
        least.words += loads_.ranks[x].missing * passes[x];
        copied += loads_.ranks[x].missing * passes[x] / loads_.nodes[x].crew / 2;
    }
    least.core = c.face * share * as_real(depth) * machine_.term(problem_.element) +
                 bytes_ * (packed * machine_.byte_packed_by_blas() + copied * machine_.byte_copied());
    least.network = least_network_words(problem_, loads_.nodes, passes);
    return price_alone(least);
}

}  // namespace cosma
