#include "execute/redistribute.hpp"

#include <utility>

namespace cosma {

Redistributor::Redistributor(Redistribution plan, int rank) : plan_(std::move(plan)), router_(plan_, rank) {
    statistics_.ranks_used = plan_.count_ranks_used();
    statistics_.nodes = plan_.nodes().count();
    statistics_.rounds = plan_.rounds();
    statistics_.workspace_bytes = plan_.buffers().total();
    for (Index round = 0; round < plan_.rounds(); ++round) {
        statistics_.add(route(round).tally(plan_.nodes(), rank), plan_.element());
    }
}

std::size_t Redistributor::bytes() const {
    std::size_t sum = router_.bytes() + plan_.source().bytes() + plan_.target().bytes();
    for (const RoundRoute& kept : rounds_) sum += kept.route.bytes();
    return sum;
}

const Route& Redistributor::route(Index round) {
    RoundRoute& kept = rounds_[round % kept_rounds];
    if (kept.round != round) router_.derive(round, kept.route);
    kept.round = round;
    return kept.route;
}

void Redistributor::run(LocalMatrix source, LocalMatrix target, const Cargo& cargo, Workspace& workspace) {
    Exchange& exchange = workspace.open(plan_.buffers(), false, cargo);
    Views views;
    views[caller_a] = View::stored(source.data, source.ld, plan_.source().row_major());
    views[caller_c] = View::stored(target.data, target.ld, plan_.target().row_major());
    for (Index round = 0; round < plan_.rounds(); ++round) {
        exchange.wait_until([&] { return exchange.inputs.finished(round - kept_rounds); });
        exchange.inputs.post(route(round), views);
    }
    exchange.wait_until([&] { return exchange.idle(); });
}

}  // namespace cosma
