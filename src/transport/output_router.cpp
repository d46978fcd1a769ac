#include "transport/output_router.hpp"

#include "transport/lines.hpp"
#include "transport/tree.hpp"

namespace cosma {
namespace {

// Each after every level of any tree before it.
constexpr int level_in_node = 0;
constexpr int level_among_crews = 32;
constexpr int level_of_delivery = 64;

Extent corner_in_tile(const Step& step, const Block& block) {
    return {block.rows.begin - step.ranges[dim_m].begin, block.cols.begin - step.ranges[dim_n].begin};
}

int summer_of(const Strip& band, Ranks crew) { return crew[band.summer % crew.count]; }

Index item_of(Index band, Index strip) { return (band << 32) + strip; }

}  // namespace

OutputRouter::OutputRouter(const Plan& plan, int rank, CrewTables& tables)
    : plan_(plan), rank_(rank), domain_(plan.domains.domain_of(rank)) {
    if (plan.buffers.count[matrix_c] == 0) return;  // every rank multiplies into its own share
    const Nodes* nodes = plan.schedule.output.in_node == Reduction::direct ? nullptr : &plan.problem.nodes();
    const auto summers = [&](int line) { return Summers{line, tables.of_line(plan.domains, line, matrix_c, nodes)}; };
    if (domain_ != Domains::idle) own_ = summers(plan.domains.line(domain_, matrix_c).first);
    for (const int line : find_lines_served(plan, matrix_c, rank)) {
        served_.push_back(own_.table && line == own_.line ? own_ : summers(line));
    }
}

std::size_t OutputRouter::bytes() const {
    std::size_t sum = capacity_bytes(served_) + agenda_.bytes();
    for (const Summers& summers : served_) sum += summers.table->bytes();
    return sum;
}

void OutputRouter::derive(Index tile, RoundRoute& into) {
    if (into.round == tile) return;
    into.round = -1;
    Route& route = into.route;
    route.clear();
    const Index round = tile * plan_.rounds_per_tile();
    if (own_.table) contribute(plan_.step(domain_, round), route);
    agenda_.for_each(tile, served_.size(),
                     [&](int which) { return collect(plan_.step(served_[which].line, round), served_[which], route); });
    route.finish();
    into.round = tile;
}

// This rank's part, at `place` among so many, in adding up a strip at the strip's summer.
template <class RankAt>
void OutputRouter::sum(const Portion& portion, Reduction reduction, int level, int count, int place,
                       const RankAt& rank_at, Route& route) const {
    const Block block = portion.strip.block();
    if (reduction == Reduction::direct || count == 1 || block.empty()) return;
    Transfer transfer;
    transfer.rows = route.selector().interval(block.rows.size());
    transfer.cols = route.selector().interval(block.cols.size());
    transfer.from = transfer.to = {tile_c, panel_side, corner_in_tile(portion.step, block)};
    transfer.merge = Merge::add;
    const auto in_turn = [&](int height, int distance) {
        transfer.turn = {level + height, distance, portion.line, portion.item, {}};
        return transfer;
    };

    // Counted from the summer.
    const int summer = portion.strip.summer % count;
    const int own = distance(summer, place, count);
    const auto rank_of = [&](int node) { return rank_at((summer + node) % count); };
    if (reduction == Reduction::tree) {
        const TreeNode here(own, count);
        here.for_each_child([&](int child, int height) { route.receive(in_turn(height, 0), rank_of(child)); });
        if (own != 0) route.send(in_turn(here.height(), 0), rank_of(here.parent()));
    } else if (own != 0) {
        route.send(in_turn(0, own), rank_of(0));
    } else {
        for (int other = 1; other < count; ++other) route.receive(in_turn(0, other), rank_of(other));
    }
}

// Calls visit(transfer, the stairs that cross it) for each fragment of C that a summed strip yields.
template <class Visit>
void OutputRouter::for_each_transfer(const Portion& portion, int holder, Route& route, const Visit& visit) const {
    const Problem& problem = plan_.problem;
    const Layout& layout = problem.layouts[matrix_c];
    for_each_delivery(plan_, portion.step, portion.strip, [&](const Delivery& delivery) {
        const Block& block = delivery.block;
        const bool image = delivery.image;
        const Extent corner = corner_in_tile(portion.step, block);
        const auto describe = [&](Piece piece, Transfer& transfer) {
            transfer.conjugate = image && problem.hermitian();
            transfer.from = image ? Place{tile_c_transposed, panel_side, {corner.cols, corner.rows}}
                                  : Place{tile_c, panel_side, corner};
            transfer.to = {caller_c, local_side, layout.offset(piece)};
            transfer.turn = {level_of_delivery, 0, portion.line, 4 * portion.item + delivery.number, piece};
            // The diagonal is its own image.
            const Uplo uplo = image ? transposed(problem.wanted) : problem.wanted;
            visit(transfer, stairs_of(layout, piece, delivery.masked ? uplo : Uplo::whole, image));
        };
        route.for_each_fragment(layout, plan_.domains.ordering(image ? dim_n : dim_m),
                                plan_.domains.ordering(image ? dim_m : dim_n),
                                image ? Block{block.cols, block.rows} : block, image, holder, describe);
    });
}

void OutputRouter::contribute(const Step& step, Route& route) const {
    if (step.block(matrix_c).empty()) return;
    const Summation& way = plan_.schedule.output;
    const Crews crews = own_.table->crews();
    const int own_crew = *crews.near(rank_);
    const Ranks crew = crews[own_crew];
    const auto member = [&](int place) { return crew[place]; };

    const Strips bands = Strips::bands(plan_, domain_, step);
    for (Index b = 0; b < bands.count(); ++b) {
        const Strip band = bands[b];
        sum({step, own_.line, band, b}, way.in_node, level_in_node, crew.count, *place_in(crew, rank_), member, route);
        if (summer_of(band, crew) != rank_) continue;

        const auto summer_in = [&](int which) { return summer_of(band, crews[which]); };
        const Strips strips = bands.within(b, crews.count());
        for (Index s = 0; s < strips.count(); ++s) {
            const Portion portion{step, own_.line, strips[s], item_of(b, s)};
            sum(portion, way.among, level_among_crews, crews.count(), own_crew, summer_in, route);
            if (way.among == Reduction::direct || portion.strip.summer == own_crew) deliver(portion, route);
        }
    }
}

// What this rank owns itself is left to collect(), which knows whether it comes first.
void OutputRouter::deliver(const Portion& portion, Route& route) const {
    const Layout& layout = plan_.problem.layouts[matrix_c];
    for_each_transfer(portion, Route::any_holder, route, [&](Transfer& transfer, const Stairs& /*stairs*/) {
        for (int copy = 0; copy < layout.copies(); ++copy) {
            const int owner = layout.holder_of_copy(transfer.turn.piece, copy);
            transfer.turn.distance = distance(rank_, owner, layout.rank_count());
            if (owner != rank_) route.send(transfer, owner);
        }
    });
}

// Returns whether this rank owns any of the tile.
bool OutputRouter::collect(const Step& step, const Summers& summers, Route& route) const {
    if (step.block(matrix_c).empty()) return false;
    const Crews crews = summers.table->crews();
    const int ranks = plan_.problem.ranks();
    const bool multiplied_in_place =
        own_.table && summers.line == own_.line && find_in_place(plan_, matrix_c, step.block(matrix_c), rank_, route);
    bool owns_any = false;

    const Strips bands = Strips::bands(plan_, summers.line, step);
    for (Index b = 0; b < bands.count(); ++b) {
        const Strip band = bands[b];
        const Strips strips = bands.within(b, crews.count());
        for (Index s = 0; s < strips.count(); ++s) {
            const Portion portion{step, summers.line, strips[s], item_of(b, s)};
            const int summer = portion.strip.summer;
            const Range senders =
                plan_.schedule.output.among == Reduction::direct ? Range{0, crews.count()} : Range{summer, summer + 1};
            const auto sender = [&](Index crew) { return summer_of(band, crews[static_cast<int>(crew)]); };
            const auto accept = [&](Transfer& transfer, const Stairs& stairs) {
                owns_any = true;
                if (stairs.uplo != Uplo::whole) transfer.mask = route.add_mask(stairs);
                // The nearest comes first in turn, and meets beta.
                int nearest = ranks;
                for (Index crew = senders.begin; crew < senders.end; ++crew) {
                    nearest = std::min(nearest, distance(sender(crew), rank_, ranks));
                }
                for (Index crew = senders.begin; crew < senders.end; ++crew) {
                    transfer.turn.distance = distance(sender(crew), rank_, ranks);
                    transfer.merge = transfer.turn.distance == nearest ? Merge::first_delivery : Merge::later_delivery;
                    if (sender(crew) != rank_) route.receive(transfer, sender(crew));
                    if (sender(crew) == rank_ && !multiplied_in_place) route.deliver_here(transfer);
                }
            };
            for_each_transfer(portion, rank_, route, accept);
        }
    }
    return owns_any;
}

}  // namespace cosma
