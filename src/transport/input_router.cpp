#include "transport/input_router.hpp"

#include "transport/lines.hpp"

namespace cosma {

InputRouter::InputRouter(const Plan& plan, int rank, CrewTables& tables)
    : plan_(plan), rank_(rank), domain_(plan.domains.domain_of(rank)) {
    for (const Matrix x : input_matrices) {
        if (!plan.remote[x]) continue;
        const int own_line = domain_ == Domains::idle ? Domains::idle : plan.domains.line(domain_, x).first;
        std::optional<Crews> own_crews;
        if (domain_ != Domains::idle) {
            own_crews = crews_of_line(x, own_line, tables);
            own_[x] = audience(x, own_line, *own_crews, *own_crews->near(rank));
        }
        for (const int line : find_lines_served(plan, x, rank)) {
            const Crews crews = line == own_line ? *own_crews : crews_of_line(x, line, tables);
            for (int which = 0; which < (plan.schedule.staggered ? crews.count() : 1); ++which) {
                served_.push_back(audience(x, line, crews, which));
            }
        }
    }
}

// On a single node it is the ranks that are staggered, so each is a crew.
Crews InputRouter::crews_of_line(Matrix x, int line, CrewTables& tables) {
    const bool apart = plan_.schedule.staggered && plan_.problem.on_one_node();
    return tables_.emplace_back(tables.of_line(plan_.domains, line, x, apart ? nullptr : &plan_.problem.nodes()))
        ->crews();
}

InputRouter::Audience InputRouter::audience(Matrix x, int line, const Crews& crews, int which) const {
    if (!plan_.schedule.staggered) return {x, line, line, crews};
    return {x, line, plan_.domains.domain_of(crews[which][0]), crews.only(which, plan_.problem.nodes())};
}

int InputRouter::host_seat(const Audience& audience) const {
    return plan_.problem.nodes().seat(audience.crews[*audience.crews.near(rank_)][0]);
}

std::size_t InputRouter::bytes() const {
    std::size_t sum = capacity_bytes(tables_, served_) + agenda_.bytes();
    for (const auto& table : tables_) sum += table->bytes();
    return sum;
}

Relay InputRouter::relay(Matrix x, bool sharing, Route& route) const {
    const Problem& problem = plan_.problem;
    return {problem.layouts[x],
            problem.nodes(),
            plan_.schedule.inputs[x],
            sharing && plan_.buffers.shared[x],
            problem.element.bytes,
            rank_,
            route};
}

void InputRouter::derive(Index round, bool sharing, InputRound& into) {
    if (into.round == round) return;
    into.round = -1;
    into.route.clear();
    into.step = plan_.step(domain_, round);
    for (const Matrix x : matrices) into.in_place[x] = find_in_place(plan_, x, into.step.block(x), rank_, into.route);
    for (const Matrix x : input_matrices) {
        if (into.step.fetches[x] && !into.in_place[x]) fetch(x, round, sharing, into);
    }
    agenda_.for_each(round, served_.size(), [&](int which) { return serve(served_[which], round, sharing, into); });
    into.route.finish();
    into.round = round;
}

template <class Visit>
void InputRouter::for_each_transfer(Matrix x, Index item, const Block& block, int holder, Route& route,
                                    const Visit& visit) const {
    const Layout& layout = plan_.problem.layouts[x];
    const auto describe = [&](Piece piece, Transfer& transfer) {
        transfer.by_column = plan_.schedule.inputs[x].by_column && transfer.bundle < 0;
        transfer.from = {static_cast<Store>(x), local_side, layout.offset(piece)};
        transfer.to = {x == matrix_a ? panel_a : panel_b, panel_side, {}};
        transfer.turn = {0, 0, x, item, piece};
        visit(transfer);
    };
    route.for_each_fragment(layout, plan_.domains.ordering(row_dimension(x)), plan_.domains.ordering(col_dimension(x)),
                            block, layout.row_major(), holder, describe);
}

void InputRouter::fetch(Matrix x, Index round, bool sharing, InputRound& into) const {
    const Relay way = relay(x, sharing, into.route);
    const Index item = own_[x] ? own_[x]->line + round : 0;
    for_each_transfer(x, item, into.step.block(x), Route::any_holder, into.route, [&](const Transfer& transfer) {
        if (!way.layout.holds(rank_, transfer.turn.piece)) return way.fetch(own_[x]->crews, transfer);
        if (!way.shared) into.route.gather(transfer);
    });
}

// Returns whether this rank holds any of the audience's panel.
bool InputRouter::serve(const Audience& audience, Index round, bool sharing, InputRound& into) const {
    const Matrix x = audience.x;
    if (!into.step.fetches[x]) return false;
    const Block block = plan_.step(audience.domain, round).block(x);
    const Relay way = relay(x, sharing, into.route);
    const std::optional<int> home = way.shared ? audience.crews.near(rank_) : std::nullopt;
    const bool read_in_place =
        home && into.in_place[x] && audience.crews[*home].count == 1 && audience.crews[*home][0] == rank_;

    bool holds_any = false;
    const int selections = into.route.selector().count();
    for_each_transfer(x, audience.line + round, block, rank_, into.route, [&](const Transfer& transfer) {
        holds_any = true;
        way.serve(audience.crews, transfer);
        if (home && !read_in_place) {
            into.route.deposit({transfer, host_seat(audience), {block.rows.size(), block.cols.size()}});
        }
    });
    if (!holds_any) into.route.selector().forget_from(selections);
    return holds_any;
}

}  // namespace cosma
