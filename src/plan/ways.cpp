#include "plan/ways.hpp"

namespace cosma {
namespace {

constexpr std::array reductions{Reduction::direct, Reduction::scatter, Reduction::tree};

int crew_size(const NodeLoad& load) { return static_cast<int>(std::ceil(load.crew)); }

bool sends_columns_alone(const Flow& flow, Element element) {
    constexpr double long_column_bytes = 32 << 10;  // packing it would take longer than a message's handshake
    return flow.inner.aligned && !flow.inner.whole && flow.inner.stretch * element.bytes >= long_column_bytes;
}

}  // namespace

bool WayFinder::cheaper(const Burden& x, const Burden& y) const {
    return Ranking{ranking_.objective}.prefers(model_.price_alone(x), model_.price_alone(y));
}

bool WayFinder::may_use_tree(Matrix x) const {
    return loads_.ranks[x].remote && domains_.grid[across(x)] > 2 && problem_.layouts[x].copies() == 1;
}

Burden WayFinder::choose_broadcasts(Schedule& schedule, const Flows& flows) const {
    Burden sum;
    for (const Matrix x : input_matrices) {
        Broadcast& way = schedule.inputs[x];
        way = {false, false, sends_columns_alone(flows[x], problem_.element), crew_size(loads_.nodes[x])};
        Burden burden = model_.input(x, schedule, flows[x]);
        if (may_use_tree(x) && !schedule.staggered) {
            way.tree = way.tree_in_node = true;
            const Burden by_tree = model_.input(x, schedule, flows[x]);
            way.tree = way.tree_in_node = constraints_.broadcast_trees.value_or(cheaper(by_tree, burden));
            if (way.tree) burden = by_tree;
        }
        sum += burden;
    }
    return sum;
}

Summation WayFinder::cheapest_summation(Schedule schedule, const Flow& flow) const {
    const int layers = domains_.grid[dim_k];
    if (layers == 1) return {};
    // Partial results are always summed in a node before they leave it.
    const int crew = problem_.on_one_node() ? 1 : crew_size(loads_.nodes[matrix_c]);
    // Copies of C must all get the same bits, so they cannot each do their own summing.
    const bool must_sum = problem_.layouts[matrix_c].copies() > 1;
    const auto allowed = [](Reduction reduction, const std::optional<Reduction>& forced, bool may_be_direct) {
        if (forced && (may_be_direct || forced != Reduction::direct)) return reduction == forced;
        return may_be_direct || reduction != Reduction::direct;
    };

    // The cap is on the words of all three matrices, so those of A and B count here too.
    std::optional<std::pair<Summation, Cost>> best;
    for (const Reduction in_node : reductions) {
        if (crew == 1 ? in_node != Reduction::direct : !allowed(in_node, constraints_.reduction_in_node, false))
            continue;
        for (const Reduction among : reductions) {
            if (!allowed(among, constraints_.reduction, !must_sum)) continue;
            schedule.output = {in_node, among, crew};
            Cost cost = model_.price_alone(model_.output(schedule, flow));
            for (const Matrix x : input_matrices) {
                cost.network +=
                    network_words_of_input(loads_.nodes[x], count_passes(problem_, domains_.grid, schedule, x));
            }
            if (!best || ranking_.prefers(cost, best->second)) best = {schedule.output, cost};
        }
    }
    return best->first;
}

Schedule WayFinder::cheapest(Schedule schedule, const Flows& flows) const {
    schedule.output = cheapest_summation(schedule, flows[matrix_c]);
    schedule.staggered = false;
    const Burden in_step = choose_broadcasts(schedule, flows);

    const bool skewed = std::any_of(input_matrices.begin(), input_matrices.end(), [&](Matrix x) {
        return loads_.ranks[x].remote && domains_.grid[across(x)] > 1 && flows[x].skew_along_k > 1;
    });
    const bool trees_forced =
        constraints_.broadcast_trees == true && (may_use_tree(matrix_a) || may_use_tree(matrix_b));
    if (trees_forced || !constraints_.staggered_panels.value_or(skewed)) return schedule;
    Schedule staggered = schedule;
    staggered.staggered = true;
    const Burden out_of_step = choose_broadcasts(staggered, flows);
    return constraints_.staggered_panels || cheaper(out_of_step, in_step) ? staggered : schedule;
}

}  // namespace cosma
