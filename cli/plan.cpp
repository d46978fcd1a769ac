// cosma plan. The other subcommands compute through the C API, but this one calls the engine. In the C API a plan
// belongs to a handle, whose ranks must all be running, and a planner without MPI would have to join the frozen ABI.
// So plan_for takes the steps of Engine::prepare_and_run itself, with a flag in place of the ranks' vote that B is A.
#include <chrono>
#include <cmath>

#include "cli/failure.hpp"
#include "cli/reports.hpp"
#include "execute/call.hpp"
#include "execute/program.hpp"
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

// A rank rehearses all its rounds, which for more would keep the user waiting.
constexpr Index most_rounds_timed = 20000;

Sizes sizes_of(const Workload& workload) { return {workload.m, workload.n, workload.k}; }
Element element_of(const Workload& workload) { return {workload.element_bytes(), workload.is_complex()}; }

// What a handle would hold: the environment, then the flags.
Constraints constraints_of(const Request& request, Constraints constraints) {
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

SharedMachine machine_of(const Request& request, const Settings& settings) {
    constexpr int64_t workstation = 32;
    const int64_t ranks = *request.ranks;
    const int64_t per_node = request.ranks_per_node.value_or(ranks <= workstation ? ranks : 1);
    return share<Machine>(Nodes::filled_in_turn(static_cast<int>(ranks), static_cast<int>(per_node)), settings.threads,
                          settings.prices, settings.kernel);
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
std::array<Layout, 3> stored_layouts(const Workload& workload, const SharedMachine& machine,
                                     const Constraints& constraints) {
    if (workload.layout == LayoutKind::native) {
        auto [a, b, c] = native_layouts(sizes_of(workload), element_of(workload), machine, constraints);
        return {workload.transa == 'N' ? a : a.transposed().with_order(false),
                workload.transb == 'N' ? b : b.transposed().with_order(false), c};
    }
    const std::shared_ptr<const Grid> grid = row_major_grid(workload);
    return {stored_layout(grid, workload, Role::a), stored_layout(grid, workload, Role::b),
            stored_layout(grid, workload, Role::c)};
}

// From the layouts on, as a call does it.
Plan plan_for(const Workload& workload, const std::array<Layout, 3>& layouts, const SharedMachine& machine,
              const Constraints& constraints) {
    const auto& [a, b, c] = layouts;
    Gemm call;
    call.type = static_cast<Datatype>(workload.type);
    call.a = {&a, nullptr, 1, normalized_op(workload.transa, call.type)};
    call.b = {workload.a_is_b ? &a : &b, nullptr, 1, normalized_op(workload.transb, call.type)};
    call.c = {&c, nullptr, 1, 'N'};
    const bool gram = workload.a_is_b && call.may_be_gram() &&
                      gram_would_pay(call.sizes(), element_of(workload), *machine, constraints);
    return (gram ? make_gram_plan : make_plan)(call.problem(machine), constraints);
}

template <class Work>
double seconds_of(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// The median time of the slowest of a few ranks, from the layouts to its first transfers. As in a solver, each has seen
// the process grid before, but plans the shape anew.
template <class MakePlan>
double time_planning(const Plan& first, const MakePlan& make) {
    const int ranks = first.problem.ranks();
    const std::array<Layout, 3>& layouts = first.problem.layouts;
    const std::array sample{layouts[matrix_a].holder_of_copy({0, 0}, 0), layouts[matrix_b].holder_of_copy({0, 0}, 0),
                            ranks / 3, ranks - 1};
    std::array<CrewTables, sample.size()> tables;
    constexpr std::size_t most_repeats = 31;
    constexpr double patience = 0.1;
    std::vector<double> times;
    double spent = 0;
    while (times.size() < most_repeats && spent < patience) {
        std::optional<Plan> plan;
        const double planning = seconds_of([&] { plan = make(); });
        double deriving = 0;
        for (std::size_t i = 0; i < sample.size(); ++i) {
            Plan own = *plan;
            const bool sharing = own.buffers.shared_panel_bytes() > 0;
            deriving = std::max(deriving,
                                seconds_of([&] { Program(std::move(own), sample[i], tables[i]).rehearse(sharing); }));
        }
        times.push_back(planning + deriving);
        spent += times.back() * sample.size();
    }
    std::sort(times.begin(), times.end());
    return times[(times.size() - 1) / 2];
}

// With `planning_seconds`, that is timed too.
PlannedAlgorithm planned(const Workload& workload, const SharedMachine& machine, const Constraints& constraints,
                         std::optional<double>* planning_seconds = nullptr) {
    PlannedAlgorithm result;
    result.algorithm = static_cast<cosma_algorithm_t>(constraints.algorithm);
    if (std::min({workload.m, workload.n, workload.k}) == 0) return result;
    try {
        const std::array<Layout, 3> layouts = stored_layouts(workload, machine, constraints);
        const auto make = [&] { return plan_for(workload, layouts, machine, constraints); };
        const Plan plan = make();
        const GridShape grid = plan.reported_grid();
        result.plan = {{grid[dim_m], grid[dim_n], grid[dim_k]},
                       plan.domains.count(),
                       plan.rounds(),
                       plan.buffers.total(),
                       plan.problem.gram};
        const Traffic traffic = count_traffic(plan);
        result.words_per_rank = traffic.most_for_a_rank();
        result.words_per_node = traffic.most_for_a_node();
        result.predicted_seconds = plan.cost.seconds;
        if (planning_seconds != nullptr && plan.rounds() <= most_rounds_timed)
            *planning_seconds = time_planning(plan, make);
    } catch (const Error& error) {
        result.failure = error.what();
    }
    return result;
}

PlanReport make_report(const Workload& workload, const SharedMachine& machine, Constraints constraints) {
    PlanReport report;
    report.workload = workload;
    report.objective = static_cast<cosma_objective_t>(constraints.objective);
    report.nodes = machine->nodes().count();
    report.ranks_per_node = machine->nodes().largest();

    const Sizes sizes = sizes_of(workload);
    check_sizes(sizes);
    const Index limit = constraints.limit_for(count_words(sizes) * workload.element_bytes(), workload.ranks);
    if (constraints.memory_limit != Constraints::unlimited) report.memory_limit_bytes = limit;
    report.lower_bound_words =
        std::llround(lower_bound_words(sizes, workload.ranks, static_cast<double>(limit) / workload.element_bytes()));
    report.words_a_node_touches = std::llround(words_touched(sizes, machine->nodes().count()));

    report.chosen = planned(workload, machine, constraints, &report.planning_seconds);
    if (!report.chosen.failure.empty()) throw Failure(Exit::failure, report.chosen.failure);
    for (const Algorithm baseline : {Algorithm::summa, Algorithm::two_and_a_half_d, Algorithm::carma}) {
        constraints.algorithm = baseline;
        if (workload.ranks <= most_ranks_with_baselines)
            report.baselines.push_back(planned(workload, machine, constraints));
    }
    return report;
}

}  // namespace

PlanReport plan(const Request& request) {
    if (!request.ranks) refuse("--ranks is missing");
    try {
        const Settings settings = Environment::read().settings();
        return make_report(make_workloads(request, static_cast<int>(*request.ranks)).front(),
                           machine_of(request, settings), constraints_of(request, settings.constraints));
    } catch (const Error& error) {
        throw Failure(error.fault() == Fault::environment ? Exit::bad_usage : Exit::failure, error.what());
    }
}

}  // namespace cosma::cli
