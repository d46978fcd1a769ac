#include "grid_state.hpp"

#include <mutex>
#include <set>
#include <utility>

#include "execute/summary.hpp"

namespace cosma::scalapack {
namespace {

// What the grids of a process share.
struct Registry {
    std::mutex mutex;
    int key = MPI_KEYVAL_INVALID;
    std::set<MPI_Comm> grids;  // those with a state
};

// Never destroyed: a program may exit its grids or end MPI from a static destructor.
Registry& registry() {
    static auto* const shared = new Registry;
    return *shared;
}

Error shared_communicator(const Place& place) {
    return {Fault::environment, "this BLACS is not supported: it gives the grid of %d x %d no communicator of its own",
            place.rows, place.cols};
}

}  // namespace

GridState& GridState::of(const Blacs& blacs, int context, const Place& place) {
    require_running_mpi();
    static const int key = make_key();
    MPI_Comm comm = blacs.communicator_of(context);
    GridState* state = nullptr;
    int found = 0;
    check_mpi(MPI_Comm_get_attr(comm, key, static_cast<void*>(&state), &found), "MPI_Comm_get_attr");
    if (found == 0) {
        state = new GridState(comm, place, Environment::read());
        check_mpi(MPI_Comm_set_attr(comm, key, state), "MPI_Comm_set_attr");
        const std::lock_guard lock(registry().mutex);
        registry().grids.insert(comm);
    }
    if (!(state->place_ == place)) throw shared_communicator(place);
    return *state;
}

GridState::GridState(MPI_Comm blacs_comm, const Place& place, const Environment& environment)
    : blacs_comm_(blacs_comm),
      place_(place),
      layouts_(Layouts::of(place)),
      settings_(environment.settings()),
      claim_(blacs_comm, place, environment) {
    int size = 0;
    check_mpi(MPI_Comm_size(blacs_comm, &size), "MPI_Comm_size");
    if (size != rank_count()) throw shared_communicator(place);
}

int GridState::make_key() {
    check_mpi(MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_grid_exit, &registry().key, nullptr),
              "MPI_Comm_create_keyval");
    // MPI_Finalize deletes the newest attribute first, so this one comes after every engine has closed itself.
    // They do that in an order that all ranks share, since freeing a window is collective. The rest is local.
    int finalize_key = MPI_KEYVAL_INVALID;
    check_mpi(MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_finalize, &finalize_key, nullptr),
              "MPI_Comm_create_keyval");
    check_mpi(MPI_Comm_set_attr(MPI_COMM_SELF, finalize_key, nullptr), "MPI_Comm_set_attr");
    check_mpi(MPI_Comm_free_keyval(&finalize_key), "MPI_Comm_free_keyval");
    return registry().key;
}

int GridState::on_grid_exit(MPI_Comm /*comm*/, int /*key*/, void* state, void* /*unused*/) {
    const std::unique_ptr<GridState> ending(static_cast<GridState*>(state));
    const std::lock_guard lock(registry().mutex);
    registry().grids.erase(ending->blacs_comm_);
    return MPI_SUCCESS;
}

int GridState::on_finalize(MPI_Comm /*self*/, int /*key*/, void* /*value*/, void* /*unused*/) {
    for (MPI_Comm comm : std::exchange(registry().grids, {})) MPI_Comm_delete_attr(comm, registry().key);
    Layouts::forget_all();
    drop_all_engines();
    return MPI_SUCCESS;
}

const Settings& GridState::agree_on_settings() {
    if (!std::exchange(agreed_, true)) settings_ = claim_.lease()->settings();
    return settings_;
}

void GridState::log_unplanned(const Gemm& call, double start) const {
    if (!settings_.log && !settings_.summary) return;
    LogEntry entry{{}, rank_count(), settings_.constraints.transport};
    entry.statistics.grid = {1, 1, 1};
    entry.statistics.rounds = entry.statistics.ranks_used = call.multiplies() ? 1 : 0;
    entry.statistics.seconds = MPI_Wtime() - start;
    if (settings_.summary) add_to_summary(call.name, entry.statistics);
    if (settings_.log && rank() == 0) write_log(call, entry);
}

void GridState::multiply(const Gemm& call) {
    // Planning would take far longer than such a call, and find the same.
    if (const std::optional<int> worker = call.lone_worker()) {
        const double start = start_of_call();
        if (*worker == rank()) multiply_alone(settings_.kernel, call);
        return log_unplanned(call, start);
    }
    const EngineClaim::Lease engine = claim_.lease();
    engine->require_usable();
    engine->prepare_and_run(call);
}

}  // namespace cosma::scalapack
