#include "setting.hpp"

#include <mpi.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>

#include <stdexcept>

#include "folding.hpp"
#include "kernels.hpp"
#include "traffic.hpp"

namespace simulation {

using namespace cosma;

void model_cluster(const Request& request, int ranks) {
    charge_kernels(request.cluster, request.real_data);
    count_traffic(request.cluster, ranks);
    if (!request.real_data) fold_workspaces();
}

std::array<Layout, 3> block_cyclic_layouts(const Sizes& sizes, Index block, int ranks) {
    int rows = 1;
    for (int divisor = 2; divisor * divisor <= ranks; ++divisor) {
        if (ranks % divisor == 0) rows = divisor;
    }
    const int cols = ranks / rows;
    Vector<int> owners(ranks);
    for (int rank = 0; rank < ranks; ++rank) owners[rank / cols + rank % cols * rows] = rank;
    const auto grid = share<Grid>(rows, cols, std::move(owners), ranks);
    std::array<Layout, 3> layouts;
    for (const Matrix x : matrices) {
        layouts[x] = Layout::block_cyclic(grid, {sizes[row_dimension(x)], block, block, 0},
                                          {sizes[col_dimension(x)], block, block, 0});
    }
    return layouts;
}

void wait_for_start() { sg_actor_sleep_for(start - simgrid_get_clock()); }

double seconds_until_last_rank() {
    double seconds = simgrid_get_clock() - start;
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return seconds;
}

void require_planned_bytes(Index from_other_nodes, const Statistics& planned) {
    if (from_other_nodes == planned.network_bytes_received) return;
    throw std::logic_error("the bytes from other nodes are not those that the plan predicts");
}

}  // namespace simulation
