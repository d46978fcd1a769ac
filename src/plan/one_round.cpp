#include "plan/one_round.hpp"

#include "plan/buffers.hpp"

namespace cosma {
namespace {

// Among more ranks, or between nodes, trees and crews repay the search.
constexpr int most_ranks = 16;

// A search takes some 10 microseconds, and saves about a fifth of what is not flops.
constexpr double most_overhead = 50e-6;

double longest(const Axis& axis) { return as_real(longest_part(Ordering(axis))); }

// Of one part along a dimension, and the first along the other.
int holder(const Problem& problem, Matrix x, Dimension d, int part) {
    return problem.layouts[x].holder_of_copy(d == row_dimension(x) ? Piece{part, 0} : Piece{0, part}, 0);
}

// Of the busiest rank, if matrix x stays. It needs, of each other matrix y, a face of one part of x times all of the
// third dimension. Where y has that part on the same ranks, it holds its share of the face already.
Cost estimate(const Problem& problem, Matrix x) {
    const Machine& machine = *problem.machine;
    const Dimension third = across(x);
    const Layout& stays = problem.layouts[x];
    const double wanted = problem.triangular() ? 0.5 : 1;
    const double third_size = as_real(problem.size(third));
    Cost cost{longest(stays.rows()) * longest(stays.cols()) * third_size * wanted * machine.term(problem.element)};
    for (const Dimension d : {row_dimension(x), col_dimension(x)}) {
        const auto y = without(static_cast<Dimension>(3 - d - third));
        const Axis& shared = problem.axis(y, d);
        const bool aligned = shared.lies_like(problem.axis(x, d));
        const int owners = problem.axis(y, third).parts() * (aligned ? 1 : shared.parts());
        const int readers = stays.rows().parts() * stays.cols().parts() / problem.axis(x, d).parts();
        const int last = shared.parts() - 1;
        const bool near = aligned && holder(problem, y, d, last) == holder(problem, x, d, last);
        if (near && owners == 1 && readers == 1) continue;

        const double face = longest(problem.axis(x, d)) * third_size * (y == matrix_c ? wanted : 1);
        const double moved = near && owners >= readers ? face * (owners - 1) / owners : face;
        const double copies = y == matrix_c ? 1.5 : 1;  // a sum reads its target too
        cost.words += moved;
        cost.seconds +=
            std::max(owners, readers) * Machine::message_within_node(0) +
            problem.element.bytes * (face * copies * machine.byte_copied() + moved * machine.byte_within_node());
    }
    cost.busy = cost.seconds;
    return cost;
}

}  // namespace

std::optional<Plan> plan_one_round(const Problem& problem, const Constraints& constraints, Aligner& aligner) {
    const auto is_simple = [](const Layout& layout) { return layout.has_a_piece_a_rank(); };
    if (problem.ranks() > most_ranks || !problem.on_one_node() || !constraints.leave_all_choices() ||
        !std::all_of(problem.layouts.begin(), problem.layouts.end(), is_simple)) {
        return std::nullopt;
    }
    Matrix stays = problem.triangular_input().value_or(aligner.largest_first().front());
    Cost cost = estimate(problem, stays);
    for (const Matrix x : matrices) {
        if (x == aligner.largest_first().front() || problem.triangular_input()) continue;
        if (const Cost other = estimate(problem, x); other.seconds < cost.seconds) {
            stays = x;
            cost = other;
        }
    }
    const Index limit = problem.memory_limit(constraints);
    if (cost.seconds - problem.ideal_seconds() > most_overhead || limit < sufficient_memory) return std::nullopt;

    Domains domains = aligner.stationary(stays, 0);
    const RankLoads loads = measure_ranks(problem, domains, {most_ranks, 1, true});
    const BufferModel model(problem, constraints, domains, loads, limit);
    Schedule schedule;
    schedule.overlap = constraints.overlap;
    const Buffers buffers = model.size(schedule);
    if (!model.fits(schedule, buffers)) return std::nullopt;
    return Plan{problem, std::move(domains), schedule, buffers, find_remote(loads, buffers), cost, limit};
}

}  // namespace cosma
