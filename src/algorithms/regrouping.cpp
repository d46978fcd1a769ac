#include "algorithms/regrouping.hpp"

namespace cosma {
namespace {

int count_nodes_down_a_column(const Layout& layout, const Nodes& nodes) {
    Vector<int> met(layout.rows().parts());
    for (int part = 0; part < layout.rows().parts(); ++part) met[part] = nodes.of(layout.holder_of_copy({part, 0}, 0));
    keep_distinct(met);
    return static_cast<int>(met.size());
}

// Between all nodes, if they form a grid of that height. B's rows go to the leaves and back, and then down the columns.
// T's triangle goes along the rows once a turn, and its leaves go everywhere.
double count_network_words(Extent b, Index leaf, int nodes, int height, Index turns) {
    const double order = as_real(b.rows);
    const double on_diagonal = as_real(leaf) / order;
    const double of_b = 2 * (1 - 1.0 / height) + (height - 1) * (1 - on_diagonal);
    const double of_t = (as_real(nodes) / height - 1) * (1 - on_diagonal) + (nodes - 1) * on_diagonal;
    return order * (as_real(b.cols) * of_b + order / 2 * of_t * as_real(turns));
}

// The nodes form a grid of that height, and the ranks of each a block of it, such that their pieces are about square.
std::shared_ptr<const Grid> grid_of_ranks(const Nodes& nodes, int height, Extent size) {
    const int width = nodes.count() / height;
    const int each = nodes.largest();
    const double wanted = std::sqrt(as_real(each) * as_real(size.rows) / height / (as_real(size.cols) / width));
    int down = std::clamp(static_cast<int>(std::lround(wanted)), 1, each);
    while (each % down != 0) --down;
    const int rows = height * down;
    const int along = each / down;
    Vector<int> ranks(nodes.ranks());
    for (int cell = 0; cell < nodes.ranks(); ++cell) {
        const int row = cell % rows;
        const int col = cell / rows;
        ranks[cell] = nodes.members(row / down + col / along * height)[row % down + col % along * down];
    }
    return share<Grid>(rows, width * along, std::move(ranks), nodes.ranks());
}

// Small enough for all coordinates to have several, so that all keep working as the rows run out.
Blocking dealt_in_blocks(Index size, int coordinates) {
    constexpr Index usual_block = 32;
    const Index block = std::clamp<Index>(size / coordinates / 4, 1, usual_block);
    return {size, block, block, 0};
}

}  // namespace

std::optional<Regrouping> Regrouping::find(const Driver& driver, const Half& t, const Distributed& b, Index leaf) {
    const Machine& machine = driver.machine();
    const Nodes& nodes = machine.nodes();
    if (nodes.count() == 1 || nodes.smallest() != nodes.largest() || outweighs(t, b)) return std::nullopt;

    // Half of the scratch stays for the leaves, and some for uneven pieces.
    const Extent size{b.rows(), b.cols()};
    const double words = as_real(size.rows) * as_real(size.cols);
    const Index room = driver.scratch_capacity() / 2;
    const auto turns = static_cast<Index>(std::ceil(1.25 * words / nodes.ranks() / as_real(room)));
    const auto words_on = [&](int height) { return count_network_words(size, leaf, nodes.count(), height, turns); };
    int height = 1;
    for (int other = 2; other <= nodes.count(); ++other) {
        if (nodes.count() % other == 0 && words_on(other) < words_on(height)) height = other;
    }

    const double as_it_lies =
        count_network_words(size, leaf, nodes.count(), count_nodes_down_a_column(b.layout, nodes), 1);
    const double saved = (as_it_lies - words_on(height) - 2 * words * (1 - 1.0 / nodes.count())) / nodes.count();
    const double copied = 2 * 2 * words / nodes.ranks();
    const double gain = driver.element().bytes * (saved * (machine.byte_through_port() + machine.toll_per_byte()) -
                                                  copied * machine.byte_copied());
    const double peers = std::min<double>(nodes.ranks(), words / nodes.ranks());
    if (turns > size.cols || gain <= 2 * as_real(turns) * peers * machine.message_between_nodes(0)) return std::nullopt;

    Regrouping found(b, turns, grid_of_ranks(nodes, height, {size.rows, ceil_div(size.cols, turns)}));
    const bool fits =
        Scratch::elements_for(found.layout(0)) <= room && Scratch::elements_for(found.layout(turns - 1)) <= room;
    return fits ? std::optional(std::move(found)) : std::nullopt;
}

Layout Regrouping::layout(Index turn) const {
    return Layout::block_cyclic(grid_, dealt_in_blocks(size_.rows, grid_->rows()),
                                dealt_in_blocks(columns(turn).size(), grid_->cols()))
        .with_order(row_major_);
}

}  // namespace cosma
