// Properties of the plans for random layouts, with every rank played in one process.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <map>

#include "execute/program.hpp"
#include "plan/native.hpp"
#include "plan/planner.hpp"
#include "plan/traffic.hpp"
#include "support/random.hpp"

namespace cosma::test {
namespace {

struct Case {
    Constraints constraints;
    Plan plan;
};

Case any_case(int most_ranks, Index most_size, std::initializer_list<Index> memory_limits) {
    Random random(*rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>())));
    const auto ranks = static_cast<int>(random.size(most_ranks));
    const Constraints constraints = random.constraints(memory_limits);
    const Element element = random.among<Element>({{4, false}, {8, false}, {8, true}, {16, true}});
    const Index m = random.size(most_size);
    const Index k = random.size(most_size);
    const auto grid = random.grid(ranks);
    const Layout a = random.layout(m, k, grid);
    const auto machine = share<Machine>(random.machine(ranks));
    if (random.one_in(4)) {
        const Layout c = random.layout(m, m, grid).with_order(false);
        return {constraints, make_gram_plan({{a, a.transposed(), c}, {}, element, machine}, constraints)};
    }
    const Index n = random.size(most_size);
    if (random.one_in(4)) return {constraints, make_native_plan({m, n, k}, element, machine, constraints)};
    const Layout b = random.layout(k, n, grid);
    const Layout c = random.layout(m, n, grid).with_order(false);
    return {constraints, make_plan({{a, b, c}, {}, element, machine}, constraints)};
}

bool contains(Range range, Index position) { return range.begin <= position && position < range.end; }

Index position_of(const Ordering& ordering, Index index) {
    const Axis::Stretch at = ordering.axis().stretch_at(index);
    return ordering.natural() ? index : ordering.positions_of(ordering.axis(), at.part).begin + at.local;
}

RC_GTEST_PROP(Plans, StepsTileTheWantedIterationSpaceOnce, ()) {
    const Plan plan = any_case(4000, 1500, {Constraints::automatic, 2 << 20, 256 << 10}).plan;
    RC_PRE(plan.rounds() * plan.domains.count() < 200'000);
    const Sizes sizes = plan.problem.sizes();
    Random random(sizes[dim_k]);
    std::array<Sizes, 16> points{};
    for (Sizes& point : points) {
        for (const Dimension d : dimensions) point[d] = random.between(0, sizes[d] - 1);
        if (plan.problem.gram && point[dim_m] < point[dim_n]) std::swap(point[dim_m], point[dim_n]);
        for (const Dimension d : dimensions) point[d] = position_of(plan.domains.ordering(d), point[d]);
    }

    Index volume = 0;
    std::array<int, points.size()> hits{};
    for (int domain = 0; domain < plan.domains.count(); ++domain) {
        RC_ASSERT(plan.domains.domain_of(plan.domains.rank_of(domain)) == domain);
        for (Index round = 0; round < plan.rounds(); ++round) {
            const Step step = plan.step(domain, round);
            const auto [rows, cols, depth] = step.ranges;
            const Stairs stairs = plan.stairs(domain, step);
            if (!step.diagonal) volume += rows.size() * cols.size() * depth.size();
            for (Index col = cols.begin; step.diagonal && col < cols.end; ++col) {
                volume += stairs.wanted(rows, col).size() * depth.size();
            }
            for (std::size_t i = 0; i < points.size(); ++i) {
                const auto [row, col, term] = points[i];
                hits[i] += contains(depth, term) && contains(cols, col) && contains(stairs.wanted(rows, col), row);
            }
        }
    }
    const Index elements = plan.problem.gram ? sizes[dim_m] * (sizes[dim_m] + 1) / 2 : sizes[dim_m] * sizes[dim_n];
    RC_ASSERT(volume == elements * sizes[dim_k]);
    for (const int count : hits) RC_ASSERT(count == 1);
}

RC_GTEST_PROP(Plans, TwoMebibytesAreEnoughAndTheLimitHolds, ()) {
    const auto [constraints, plan] = any_case(500, 2'000'000, {2 << 20, 5 << 20, 256 << 20});
    RC_ASSERT(plan.buffers.total() <= constraints.memory_limit);
}

// Messages between two ranks must have the same shapes in the same order at both ends.
class Mail {
public:
    void post(const Route& route, int rank, const Staging& staging, const Plan& plan) {
        const auto file = [&](const Transfer& transfer, bool sending) {
            const Index bytes = std::min(transfer.words() * plan.problem.element.bytes, plan.buffers.chunk_bytes);
            for (int i = 0; i < transfer.peer_count; ++i) {
                const int peer = route.peer(transfer, i);
                RC_ASSERT(peer != rank && bytes <= (sending ? staging.send_bytes : staging.receive_bytes));
                const Turn& turn = transfer.turn;
                (sending ? sent_[{rank, peer}] : expected_[{peer, rank}])
                    .push_back({transfer.words(), transfer.width(), transfer.row_major, turn.level, turn.distance,
                                turn.share, turn.group, turn.item, turn.piece.row_part, turn.piece.col_part});
            }
        };
        for (const Transfer& transfer : route.sends()) file(transfer, true);
        for (const Transfer& transfer : route.receives()) file(transfer, false);
    }

    bool balances() const { return sent_ == expected_; }

private:
    std::map<std::pair<int, int>, std::vector<std::array<Index, 10>>> sent_, expected_;
};

void check_messages(const Plan& plan, bool sharing) {
    RC_PRE(plan.rounds() * plan.problem.ranks() < 20'000);
    const Nodes& nodes = plan.problem.nodes();
    const int bytes = plan.problem.element.bytes;
    const Traffic traffic = count_traffic(plan);
    Vector<Index> entered(nodes.count());
    Index unreceived = 0;
    Mail panels;
    Mail tiles;
    CrewTables tables;
    for (int rank = 0; rank < plan.problem.ranks(); ++rank) {
        Program program(plan, rank, tables);
        program.rehearse(sharing);
        const Statistics& statistics = program.statistics();
        RC_ASSERT(statistics.bytes_received == traffic.of_rank[rank] * bytes);
        entered[nodes.of(rank)] += statistics.network_bytes_received / bytes;
        unreceived += statistics.bytes_sent - statistics.bytes_received;
        for (Index round = 0; round < plan.rounds(); ++round) {
            const InputRound& inputs = program.inputs(round);
            panels.post(inputs.route, rank, plan.buffers.inputs, plan);
            for (const Matrix x : matrices) {
                if (inputs.in_place[x] || (x != matrix_c && !inputs.step.fetches[x])) continue;
                RC_ASSERT(inputs.step.block(x).size() * bytes <= plan.buffers.bytes[x]);
            }
            if (inputs.step.closes_tile) {
                tiles.post(program.outputs(round / plan.rounds_per_tile()), rank, plan.buffers.outputs, plan);
            }
        }
    }
    RC_ASSERT(panels.balances());
    RC_ASSERT(tiles.balances());
    RC_ASSERT(unreceived == 0);
    RC_ASSERT(entered == traffic.of_node);
}

void check_messages(const Plan& plan) {
    check_messages(plan, false);
    if (plan.buffers.shared_panel_bytes() > 0) check_messages(plan, true);
}

RC_GTEST_PROP(Plans, EverySendHasItsReceiveAndEveryBlockItsBuffer, ()) {
    check_messages(any_case(48, 500, {Constraints::automatic, 256 << 10, 64 << 10}).plan);
}

RC_GTEST_PROP(Plans, EverySendHasItsReceiveWhereFragmentsAreCutIntoShares, ()) {
    check_messages(any_case(48, 6000, {Constraints::automatic}).plan);
}

RC_GTEST_PROP(Plans, EverySendHasItsReceiveOnThousandsOfRanks, ()) {
    check_messages(any_case(2000, 64, {Constraints::automatic}).plan);
}

}  // namespace
}  // namespace cosma::test
