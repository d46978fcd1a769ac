// cosma plan: asks the planner directly, since the C ABI would need that many ranks running.
#include <cmath>

#include "cli/failure.hpp"
#include "cli/reports.hpp"
#include "execute/call.hpp"
#include "execute/settings.hpp"
#include "layout/error.hpp"
#include "plan/bounds.hpp"
#include "plan/native.hpp"
#include "plan/planner.hpp"
#include "plan/traffic.hpp"

namespace cosma::cli {
namespace {

// A plan takes time in proportion to its ranks, and the baselines would make that four times as long.
constexpr int most_ranks_with_baselines = 100000;

Sizes sizes_of(const Workload& workload) { return {workload.m, workload.n, workload.k}; }
Element element_of(const Workload& workload) { return {workload.element_bytes(), workload.is_complex()}; }

// What a handle would hold: the environment, then the flags.
Constraints constraints_of(const Request& request) {
    Constraints constraints = Environment::read().settings().constraints;
    const auto take = [&](cosma_option_t option, auto& field) {
        const auto given = request.options.find(option);
        if (given != request.options.end()) field = static_cast<std::decay_t<decltype(field)>>(given->second);
    };
    take(COSMA_OPTION_MEMORY_LIMIT, constraints.memory_limit);
    take(COSMA_OPTION_MAX_IDLE_PERCENT, constraints.max_idle_percent);
    take(COSMA_OPTION_TRANSPORT, constraints.transport);
    take(COSMA_OPTION_ALGORITHM, constraints.algorithm);
    take(COSMA_OPTION_OBJECTIVE, constraints.objective);
    take(COSMA_OPTION_OVERLAP, constraints.overlap);
    return constraints;
}

std::shared_ptr<const Grid> row_major_grid(const Workload& workload) {
    const auto rows = static_cast<int>(workload.grid[0]), cols = static_cast<int>(workload.grid[1]);
    Vector<int> ranks(Grid::count_cells(rows, cols));
    for (int rank = 0; rank < rows * cols; ++rank) ranks[rank / cols + rank % cols * rows] = rank;
    return share<Grid>(rows, cols, std::move(ranks), workload.ranks);
}

Layout stored_layout(const std::shared_ptr<const Grid>& grid, const Workload& workload, Role role) {
    const auto [rows, cols] = workload.stored_size(role);
    if (workload.layout != LayoutKind::block_cyclic) {
        return Layout::slabs(grid, even_splits(rows, grid->rows()).data(), even_splits(cols, grid->cols()).data());
    }
    const auto [row_block, col_block] = workload.block_of(role);
    return Layout::block_cyclic(grid, {rows, row_block, row_block, 0}, {cols, col_block, col_block, 0});
}

// The layouts of A, B and C as `cosma run` would store them.
std::array<Layout, 3> stored_layouts(const Workload& workload, const Constraints& constraints) {
    if (workload.layout == LayoutKind::native) {
        auto [a, b, c] = native_layouts(sizes_of(workload), element_of(workload), workload.ranks, constraints);
        return {workload.transa == 'N' ? a : a.transposed().with_order(false),
                workload.transb == 'N' ? b : b.transposed().with_order(false), c};
    }
    const std::shared_ptr<const Grid> grid = row_major_grid(workload);
    return {stored_layout(grid, workload, Role::a), stored_layout(grid, workload, Role::b),
            stored_layout(grid, workload, Role::c)};
}

Plan plan_for(const Workload& workload, const Constraints& constraints) {
    const bool as_stored = workload.transa == 'N' && workload.transb == 'N' && !workload.a_is_b;
    if (workload.layout == LayoutKind::native && as_stored) {
        return make_native_plan(sizes_of(workload), element_of(workload), workload.ranks, constraints);
    }

    const auto [a, b, c] = stored_layouts(workload, constraints);
    Gemm call;
    call.type = static_cast<Datatype>(workload.type);
    call.a = {&a, nullptr, 1, normalized_op(workload.transa, call.type)};
    call.b = {workload.a_is_b ? &a : &b, nullptr, 1, normalized_op(workload.transb, call.type)};
    call.c = {&c, nullptr, 1, 'N'};
    Plan general = make_plan(call.problem(), constraints);
    if (!workload.a_is_b || !call.may_be_gram()) return general;
    std::optional<Plan> triangular = make_triangular_plan(general, constraints);
    return triangular ? std::move(*triangular) : std::move(general);
}

PlannedAlgorithm planned(const Workload& workload, const Constraints& constraints) {
    PlannedAlgorithm result;
    result.algorithm = static_cast<cosma_algorithm_t>(constraints.algorithm);
    if (std::min({workload.m, workload.n, workload.k}) == 0) return result;
    try {
        const Plan plan = plan_for(workload, constraints);
        const GridShape grid = plan.reported_grid();
        result.plan = {{grid[dim_m], grid[dim_n], grid[dim_k]},
                       plan.domains.count(),
                       plan.rounds(),
                       plan.buffers.total(),
                       plan.domains.triangular};
        result.words_per_rank = most_words_received(plan);
    } catch (const Error& error) {
        result.failure = error.what();
    }
    return result;
}

PlanReport make_report(const Workload& workload, Constraints constraints) {
    PlanReport report;
    report.workload = workload;
    report.objective = static_cast<cosma_objective_t>(constraints.objective);

    const Sizes sizes = sizes_of(workload);
    check_sizes(sizes);
    const Index limit = constraints.limit_for(count_words(sizes) * workload.element_bytes(), workload.ranks);
    if (constraints.memory_limit != Constraints::unlimited) report.memory_limit_bytes = limit;
    report.lower_bound_words =
        std::llround(lower_bound_words(sizes, workload.ranks, static_cast<double>(limit) / workload.element_bytes()));

    report.chosen = planned(workload, constraints);
    if (!report.chosen.failure.empty()) throw Failure(Exit::failure, report.chosen.failure);
    for (const Algorithm baseline : {Algorithm::summa, Algorithm::two_and_a_half_d, Algorithm::carma}) {
        constraints.algorithm = baseline;
        if (workload.ranks <= most_ranks_with_baselines) report.baselines.push_back(planned(workload, constraints));
    }
    return report;
}

}  // namespace

PlanReport plan(const Request& request) {
    if (!request.ranks) refuse("--ranks is missing");
    try {
        return make_report(make_workloads(request, static_cast<int>(*request.ranks)).front(), constraints_of(request));
    } catch (const Error& error) {
        throw Failure(error.fault() == Fault::environment ? Exit::bad_usage : Exit::failure, error.what());
    }
}

}  // namespace cosma::cli
