// What it costs to sum the tiles of C, and to take them to its owners.
#include "plan/cost.hpp"

namespace cosma {
namespace {

// What the busiest of so many summers passes on, of the `words` in a tile that is `width` wide.
double left_after(Reduction reduction, double words, double summers, double width) {
    return reduction == Reduction::scatter ? words * std::ceil(width / summers) / width : words;
}

}  // namespace

// `kept` is the words that the busiest summer will have summed.
Burden CostModel::summing(Reduction reduction, double kept, double summers, const Flow& flow, double hidden_by,
                          bool in_node) const {
    if (reduction == Reduction::direct || summers <= 1) return {};
    const double partners = reduction == Reduction::scatter ? summers - 1 : ceil_log2(static_cast<Index>(summers));
    const double messages = flow.blocks * partners * (reduction == Reduction::scatter ? 1 : 2);
    Burden burden;
    burden.words = kept * partners;
    burden.core = burden.words * bytes_ * machine_.byte_copied();
    if (in_node) {
        burden.core += moving_in_node(burden.words, messages, hidden_by);
        return burden;
    }
    burden.core += moving_between_nodes(burden.words, messages);
    burden.port = burden.words * loads_.nodes[matrix_c].ranks * bytes_ * machine_.byte_through_port();
    return burden;
}

// The words are those that leave a rank and that reach one. Each owner hears of each word from so many `senders`.
Burden CostModel::delivering(double sent, double received, double senders, const Flow& flow, double hidden_by) const {
    const NodeLoad& node = loads_.nodes[matrix_c];
    const double deliveries = problem_.layouts[matrix_c].copies() * (problem_.mirrored ? 2 : 1);
    const double messages = flow.blocks * std::max(flow.owners() * deliveries, senders - 1);
    const double words = std::max(sent, received * flow.skew());
    const double astray = node.missing / node.face;

    Burden burden;
    burden.core = moving_in_node(words * (1 - astray), messages * (1 - astray), hidden_by) +
                  moving_between_nodes(words * astray, messages * astray);
    const double node_skew = std::max(1.0, flow.skew() / node.crew);
    const double entering = received * std::max(1.0, node.held / loads_.ranks[matrix_c].held) * node_skew;
    burden.port = astray * std::max(sent * node.ranks, entering) * bytes_ * machine_.byte_through_port();
    return burden;
}

Burden CostModel::output(const Schedule& schedule, const Flow& flow) const {
    const Load& load = loads_.ranks[matrix_c];
    if (load.resident) return {};
    const Summation& way = schedule.output;
    const double hidden_by = schedule.spare_tile && schedule.overlap ? flow.blocks : 1;
    const double width = as_real(largest_block(domains_, schedule, matrix_c).cols);
    const double crew = way.in_node == Reduction::direct ? 1 : loads_.nodes[matrix_c].crew;
    const double crews = std::max(1.0, domains_.grid[dim_k] / crew);

    const double band = left_after(way.in_node, load.face * flow.passes, crew, width);
    const double band_width = way.in_node == Reduction::scatter ? std::ceil(width / crew) : width;
    const double strip = left_after(way.among, band, crews, band_width);
    Burden burden = summing(way.in_node, band, crew, flow, hidden_by, true);
    burden += summing(way.among, strip, crews, flow, hidden_by, problem_.on_one_node());

    const double copies = problem_.layouts[matrix_c].copies();
    const double images = problem_.mirrored ? 2 : 1;
    const double written = std::min(1.0, flow.passes * images);  // the share of C
    const double senders = way.among == Reduction::direct ? crews : 1;
    // Only a tile that is not summed first is known to lie near its rank's own share.
    const double sent = way.direct() ? (load.missing + (copies - 1) * load.face) * written : strip * copies * images;
    const double received = (way.direct() ? load.served : load.held * senders) * written;
    const bool in_place = way.direct() && flow.in_place;
    const bool leaves_as_it_lies =
        way.direct() && flow.inner.owners == 1 && flow.outer.aligned && !problem_.triangular();
    const double merged = received + (way.direct() && !in_place ? load.present * written : 0);
    burden.core += copying((leaves_as_it_lies ? 0 : sent) + merged, flow);
    burden.words += received;
    if (load.remote) burden += delivering(sent, received, senders, flow, hidden_by);

    burden.exposed = burden.port / hidden_by;
    burden.network = network_words_of_c(problem_, loads_.nodes[matrix_c], way.among, flow.passes);
    return burden;
}

}  // namespace cosma
