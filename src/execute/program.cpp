#include "execute/program.hpp"

#include <utility>

namespace cosma {

Program::Program(Plan plan, int rank, CrewTables& tables)
    : plan_(std::move(plan)), rank_(rank), input_router_(plan_, rank, tables), output_router_(plan_, rank, tables) {
    for (const Matrix x : input_matrices) host_seats_[x] = plan_.buffers.shared[x] ? input_router_.host_seat(x) : 0;
}

std::size_t Program::bytes() const {
    std::size_t sum = plan_.domains.placement.bytes() + input_router_.bytes() + output_router_.bytes();
    for (const Layout& layout : plan_.problem.layouts) sum += layout.bytes();
    for (const InputRound& round : inputs_) sum += round.route.bytes();
    for (const RoundRoute& round : outputs_) sum += round.route.bytes();
    return sum;
}

const InputRound& Program::inputs(Index round) {
    InputRound& kept = inputs_[round % kept_rounds];
    input_router_.derive(round, sharing_, kept);
    return kept;
}

const Route& Program::outputs(Index tile) {
    RoundRoute& kept = outputs_[tile % kept_rounds];
    output_router_.derive(tile, kept);
    return kept.route;
}

void Program::rehearse(bool sharing) {
    if (rehearsed_ && sharing == sharing_) return;
    rehearsed_ = false;
    sharing_ = sharing;
    for (InputRound& kept : inputs_) kept.round = -1;

    const Problem& problem = plan_.problem;
    statistics_ = {plan_.reported_grid(), plan_.domains.count(), problem.nodes().count(),
                   plan_.rounds(),        plan_.buffers.total(), problem.gram};
    const int domain = plan_.domains.domain_of(rank_);
    for (Index round = 0, tile = 0; round < statistics_.rounds; ++round) {
        const InputRound& next = inputs(round);
        statistics_.add(next.route.tally(problem.nodes(), rank_), problem.element);
        if (!next.step.closes_tile) continue;
        statistics_.add(outputs(tile++).tally(problem.nodes(), rank_), problem.element);
        if (domain == Domains::idle) continue;
        const Index elements = plan_.stairs(domain, next.step).count(next.step.block(matrix_c));
        statistics_.flops +=
            flops_per_term(problem.element) * as_real(elements) * as_real(plan_.domains.range(domain, dim_k).size());
    }
    if (const std::optional<Matrix> x = problem.triangular_input(); x && domain != Domains::idle) {
        const Block face = plan_.domains.face(domain, *x);
        statistics_.flops *= as_real(plan_.stairs(domain, *x).count(face)) / as_real(face.size());
    }
    rehearsed_ = true;
}

}  // namespace cosma
