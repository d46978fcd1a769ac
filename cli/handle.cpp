#include "cli/handle.hpp"

#include "cli/failure.hpp"
#include "cli/world.hpp"

namespace cosma::cli {
namespace {

LayoutOwner make_layout(cosma_grid_t grid, const Workload& workload, Role role) {
    const auto [rows, cols] = workload.stored_size(role);
    cosma_layout_t layout = nullptr;
    if (workload.layout == LayoutKind::block_cyclic) {
        const auto [row_block, col_block] = workload.block_of(role);
        check_local(cosma_layout_block_cyclic(grid, rows, cols, row_block, col_block, 0, 0, &layout));
    } else {
        check_local(cosma_layout_slabs(grid, even_splits(rows, workload.grid[0]).data(),
                                       even_splits(cols, workload.grid[1]).data(), &layout));
    }
    return LayoutOwner(layout);
}

}  // namespace

void check(cosma_status_t status) {
    if (status == COSMA_SUCCESS) return;
    if (status == COSMA_ERROR_MPI || status == COSMA_ERROR_INTERNAL)
        throw std::runtime_error(cosma_last_error(nullptr));
    // The command makes no such matrix.
    if (status == COSMA_ERROR_NOT_POSITIVE_DEFINITE || status == COSMA_ERROR_SINGULAR)
        throw Failure(Exit::wrong_result, std::string("the result is wrong: ") + cosma_last_error(nullptr));
    throw Failure(status == COSMA_ERROR_ENVIRONMENT ? Exit::bad_usage : Exit::failure, cosma_last_error(nullptr));
}

void check_local(cosma_status_t status) {
    const bool follows_from_request = status == COSMA_ERROR_MEMORY_LIMIT || status == COSMA_ERROR_OVERFLOW;
    if (status != COSMA_SUCCESS && !follows_from_request) throw std::runtime_error(cosma_last_error(nullptr));
    check(status);
}

HandleOwner make_handle(const Request& request) {
    cosma_handle_t handle = nullptr;
    check(cosma_create(MPI_COMM_WORLD, &handle));
    HandleOwner owner(handle);
    for (const auto& [option, value] : request.options) check_local(cosma_set_option(handle, option, value));
    return owner;
}

std::array<LayoutOwner, 3> make_layouts(cosma_handle_t handle, const Workload& workload) {
    if (workload.layout == LayoutKind::native) {
        cosma_layout_t a = nullptr, b = nullptr, c = nullptr;
        check_local(cosma_layout_native(handle, workload.type, workload.transa, workload.transb, workload.m, workload.n,
                                        workload.k, &a, &b, &c));
        return {LayoutOwner(a), LayoutOwner(b), LayoutOwner(c)};
    }
    cosma_grid_t grid = nullptr;
    check_local(cosma_grid_create(handle, static_cast<int>(workload.grid[0]), static_cast<int>(workload.grid[1]),
                                  COSMA_ROW_MAJOR, &grid));
    const std::unique_ptr<cosma_grid_s, Destroy> owner(grid);
    return {make_layout(grid, workload, Role::a), make_layout(grid, workload, Role::b),
            make_layout(grid, workload, Role::c)};
}

CallFigures last_call(cosma_handle_t handle) {
    const auto read = [handle](cosma_statistic_t statistic) {
        int64_t value = 0;
        check_local(cosma_get_statistic(handle, statistic, &value));
        return value;
    };
    CallFigures figures;
    figures.plan.grid = {read(COSMA_STATISTIC_GRID_M), read(COSMA_STATISTIC_GRID_N), read(COSMA_STATISTIC_GRID_K)};
    figures.plan.ranks_used = read(COSMA_STATISTIC_RANKS_USED);
    figures.plan.rounds = read(COSMA_STATISTIC_ROUNDS);
    figures.plan.workspace_bytes = read(COSMA_STATISTIC_WORKSPACE_BYTES);
    figures.plan.symmetric = read(COSMA_STATISTIC_SYMMETRIC) != 0;
    figures.bytes_moved = over_ranks(MPI_SUM, read(COSMA_STATISTIC_BYTES_RECEIVED));
    figures.bytes_per_rank = over_ranks(MPI_MAX, read(COSMA_STATISTIC_BYTES_RECEIVED));
    figures.nodes = read(COSMA_STATISTIC_NODES);
    figures.bytes_between_nodes = over_ranks(MPI_SUM, read(COSMA_STATISTIC_NETWORK_BYTES_RECEIVED));
    return figures;
}

}  // namespace cosma::cli
