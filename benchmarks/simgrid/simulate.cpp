// One multiply or routine under SMPI, entered where the drop-in enters the engine. Rank 0 prints its figures as JSON.
//
// All ranks live in one process and take turns at MPI calls. They share all static variables.
#include <xbt/config.h>

#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>

#include "execute/engine.hpp"
#include "folding.hpp"
#include "kernels.hpp"
#include "plan/bounds.hpp"
#include "plan/native.hpp"
#include "planning.hpp"
#include "product.hpp"
#include "request.hpp"
#include "routines.hpp"
#include "setting.hpp"
#include "traffic.hpp"

namespace {

using namespace cosma;
using simulation::Request;
using simulation::start;

// What is the same for all ranks, and so is worked out by the first to come.
struct Common {
    SharedMachine machine;
    std::array<Layout, 3> layouts;
    const Plan* plan = nullptr;
    double planning_seconds = 0;
};

// C = A B
Gemm make_call(const std::array<Layout, 3>& layouts, int rank, const std::array<void*, 3>& data) {
    const auto operand = [&](Matrix x) {
        return Operand{&layouts[x], data[x], std::max<Index>(layouts[x].storage(rank).rows, 1), 'N'};
    };
    return {"pdgemm", Datatype::float64, 1, 0, operand(matrix_a), operand(matrix_b), operand(matrix_c)};
}

// Each event makes SimGrid share out the links anew, so it merges those within a tick of each other. Ranks then finish
// a round up to a tick apart, and may wait for each other, so a tick must be a small part of a round.
void set_tick(const Request& request, const Plan& plan) {
    constexpr Index fewest_rounds = 8;
    const double flops_per_second = request.cluster.flops_per_second * request.cluster.threads * plan.problem.ranks();
    const double seconds = 2 * count_terms(request.sizes) / flops_per_second;
    sg_cfg_set_double("surf/precision", seconds / as_real(std::max(plan.rounds(), fewest_rounds) * request.ticks));
}

Common set_up(const Request& request, int ranks) {
    const Constraints& constraints = request.constraints;
    simulation::model_cluster(request, ranks);

    // The planner keeps its default prices. In ScaLAPACK's part it is blind to nodes, and its planning is free.
    const bool as_scalapack = constraints.stationary.has_value();
    Common common;
    common.machine = share<Machine>(Nodes::filled_in_turn(ranks, as_scalapack ? 1 : request.cluster.ranks_per_node),
                                    request.cluster.threads);
    common.layouts = request.block > 0 ? simulation::block_cyclic_layouts(request.sizes, request.block, ranks)
                                       : native_layouts(request.sizes, Element{}, common.machine, constraints);
    const Problem problem = make_call(common.layouts, 0, {}).problem(common.machine);
    common.plan = &simulation::plan_for_all_ranks(problem, constraints);
    set_tick(request, *common.plan);
    if (!as_scalapack) common.planning_seconds = simulation::time_planning(problem, constraints);
    if (request.give_up_seconds > 0) simulation::give_up_if_later(*common.plan, start + request.give_up_seconds);
    return common;
}

std::string describe(const Plan& plan) {
    constexpr std::array reductions{"direct", "scatter", "tree"};
    const Schedule& schedule = plan.schedule;
    std::string text = std::to_string(schedule.pieces[dim_m]) + "x" + std::to_string(schedule.pieces[dim_n]) +
                       " tiles, " + std::to_string(schedule.pieces[dim_k]) + " panels";
    if (schedule.staggered) text += ", staggered";
    for (const Matrix x : input_matrices) {
        text += x == matrix_a ? ", A " : ", B ";
        text += !plan.remote[x] ? "local" : schedule.inputs[x].tree ? "tree" : "direct";
        if (plan.buffers.shared[x]) text += " and shared";
    }
    if (!plan.remote[matrix_c]) return text + ", C local";
    return text + ", C " + reductions.at(static_cast<int>(schedule.output.in_node)) + " then " +
           reductions.at(static_cast<int>(schedule.output.among));
}

void report(const Request& request, const Common& common, double seconds, Index wrong_elements) {
    const Plan& plan = *common.plan;
    const GridShape& grid = plan.domains.grid;
    const int ranks = plan.problem.ranks();
    const int nodes = request.cluster.node_of(ranks - 1) + 1;
    const simulation::Charges all = simulation::charged_to_all_ranks();
    std::printf(R"({"run_seconds": %.9f, "planning_seconds": %.9f, "predicted_seconds": %.9f, )", seconds,
                common.planning_seconds, plan.cost.seconds);
    std::printf(R"("blas_seconds": %.9f, "copy_seconds": %.9f, "message_seconds": %.9f, )", all.blas_seconds / ranks,
                all.copy_seconds / ranks, all.message_seconds / ranks);
    std::printf(R"("flops": %.0f, "wrong_elements": %)" PRId64 ", ", all.flops, wrong_elements);
    std::printf(R"("rank_messages": %)" PRId64 ", ", simulation::most_messages_to_a_rank());
    std::printf(R"("node_bytes": %)" PRId64 R"(, "node_touches_bytes": %.0f, )", simulation::most_bytes_into_a_node(),
                words_touched(request.sizes, nodes) * sizeof(double));
    std::printf(R"("grid": "%dx%dx%d", "schedule": "%s"})"
                "\n",
                grid[dim_m], grid[dim_n], grid[dim_k], describe(plan).c_str());
}

void simulate_multiply(const Request& request) {
    const std::unique_ptr<Engine> engine = Engine::create(MPI_COMM_WORLD, [] {});
    const Communicator& comm = engine->comm();
    const int rank = comm.rank();
    static const Common common = set_up(request, comm.size());
    engine->settings().constraints = request.constraints;
    engine->assume(*common.machine);

    std::array<std::vector<double>, 3> shares;
    std::array<void*, 3> data{};
    for (const Matrix x : matrices) {
        const Extent size = common.layouts[x].storage(rank);
        if (request.real_data) shares[x] = simulation::initial_share(common.layouts[x], x, rank);
        data[x] =
            request.real_data ? shares[x].data() : simulation::folded_memory(size.rows * size.cols * sizeof(double));
    }

    simulation::wait_for_start();
    engine->prepare_and_run(make_call(common.layouts, rank, data));
    const double seconds = simulation::seconds_until_last_rank();

    // To an engine that is blind to nodes, every byte comes from another.
    const simulation::Received received = simulation::received_by(rank);
    const Index from_other_nodes = request.constraints.stationary ? received.bytes : received.network_bytes;
    simulation::require_planned_bytes(from_other_nodes, engine->last_statistics());
    Index wrong = 0;
    if (request.real_data) {
        wrong = simulation::count_wrong_elements(common.layouts[matrix_c], shares[matrix_c].data(),
                                                 request.sizes[dim_k], rank);
        comm.all_reduce(&wrong, 1, MPI_SUM);
    }
    if (rank == 0) report(request, common, seconds, wrong);
}

}  // namespace

// In place of transport/discovery.cpp, whose all-gather is slow to simulate. The engine is then told its nodes.
void cosma::label_nodes(const Communicator& comm, NodeRule /*rule*/, Index* labels) {
    std::fill_n(labels, comm.size(), 0);
}

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    try {
        const Request request = simulation::parse_request({argv + 1, argv + argc});
        request.routine ? simulation::simulate_routine(request) : simulate_multiply(request);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "simulate: %s\n", error.what());
        std::_Exit(1);  // all ranks at once
    }
    // MPI_Finalize closes the engines that are left in the process, which here would be those of other ranks.
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
    return 0;
}
