#include "routines.hpp"

#include <simgrid/engine.h>
#include <xbt/config.h>

#include <cstdio>
#include <stdexcept>

#include "blocked_loop.hpp"
#include "folding.hpp"
#include "kernels.hpp"
#include "mailing.hpp"
#include "planning.hpp"
#include "setting.hpp"
#include "timeline.hpp"
#include "traffic.hpp"
#include "triangles.hpp"

namespace simulation {
namespace {

using namespace cosma;

// What is the same for all ranks, and so is worked out by the first to come.
struct Common {
    Layout layout;
    double* folded = nullptr;
};

Common set_up(const Request& request, int ranks) {
    model_cluster(request, ranks);
    if (!request.constraints.stationary) use_mailboxes(request.real_data);
    // A routine waits for chains of small messages, so a tick must be short whatever its size.
    constexpr double round_seconds = 100e-6;
    sg_cfg_set_double("surf/precision", round_seconds / request.ticks);

    Common common{block_cyclic_layouts(request.sizes, request.block, ranks)[matrix_c]};
    const Extent largest = common.layout.storage(0);
    common.folded = static_cast<double*>(folded_memory(largest.rows * largest.cols * sizeof(double)));
    std::fill_n(common.folded, largest.rows * largest.cols, 1.0);  // trtri looks for a 0 on the diagonal
    return common;
}

void report(double seconds, double planning_seconds, Index wrong_elements, int ranks) {
    const Charges all = charged_to_all_ranks();
    std::printf(R"({"run_seconds": %.9f, "planning_seconds": %.9f, )", seconds, planning_seconds);
    std::printf(R"("blas_seconds": %.9f, "copy_seconds": %.9f, "message_seconds": %.9f, )", all.blas_seconds / ranks,
                all.copy_seconds / ranks, all.message_seconds / ranks);
    std::printf(R"("flops": %.0f, "discarded_flops": %.0f, )", all.flops, all.discarded_flops);
    std::printf(R"("wrong_elements": %)" PRId64 R"(, "rank_messages": %)" PRId64 R"(, "node_bytes": %)" PRId64,
                wrong_elements, most_messages_to_a_rank(), most_bytes_into_a_node());
    std::printf(R"(, "stages": )");
    print_timeline();
    std::puts("}");
}

// Returns the time until the last rank ends.
template <class Work>
double time_all_ranks(const Work& work) {
    wait_for_start();
    begin_timeline();
    work();
    end_timeline();
    return seconds_until_last_rank();
}

void simulate_baseline(const Request& request, const Common& common, int rank) {
    const double seconds = time_all_ranks([&] { run_blocked_loop(*request.routine, common.layout, rank); });
    if (rank == 0) report(seconds, 0, 0, common.layout.rank_count());
}

void simulate_cosma(const Request& request, const Common& common, int rank) {
    const Layout& layout = common.layout;
    const Routine routine = *request.routine;
    const std::unique_ptr<Engine> engine = Engine::create(MPI_COMM_WORLD, [] {});
    const Cluster& cluster = request.cluster;
    engine->assume(Machine(Nodes::filled_in_turn(layout.rank_count(), cluster.ranks_per_node), cluster.threads));

    std::vector<double> triangle;
    std::vector<double> output;
    if (request.real_data) {
        triangle = share_of_triangle(layout, rank);
        output = share_before(routine, layout, rank);
    }
    const auto operand = [&](const std::vector<double>& share) {
        return Operand{&layout, request.real_data ? share.data() : common.folded,
                       std::max<Index>(layout.storage(rank).rows, 1), 'N'};
    };
    RoutineCall call;
    call.routine = routine;
    call.uplo = Uplo::lower;
    call.output = operand(output);
    if (routine == Routine::trsm) call.a = operand(triangle);

    time_writing_steps(*engine, call);
    const double seconds = time_all_ranks([&] {
        if (prepare_and_run(*engine, call) != 0) throw std::logic_error("the routine rejected its matrix");
    });
    require_planned_bytes(received_by(rank).network_bytes, engine->last_statistics());
    Index wrong = request.real_data ? count_wrong_after(routine, layout, output.data(), rank) : 0;
    engine->comm().all_reduce(&wrong, 1, MPI_SUM);
    if (rank == 0) report(seconds, planning_seconds_of_routine(), wrong, layout.rank_count());
}

}  // namespace

void simulate_routine(const Request& request) {
    int rank = 0;
    int ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    static const Common common = set_up(request, ranks);
    request.constraints.stationary ? simulate_baseline(request, common, rank) : simulate_cosma(request, common, rank);
}

}  // namespace simulation
