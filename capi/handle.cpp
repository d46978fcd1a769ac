#include <atomic>
#include <utility>

#include "collective.hpp"

namespace cosma {
namespace {

void create(MPI_Comm comm, cosma_handle_t* handle) {
    // Open MPI converts a Fortran handle that it does not know to a null pointer.
    if (comm == MPI_COMM_NULL || comm == MPI_Comm{}) throw Error(Fault::argument, "comm is null or no communicator");
    int is_inter = 0;
    check_mpi(MPI_Comm_test_inter(comm, &is_inter), "MPI_Comm_test_inter");
    if (is_inter != 0) throw Error(Fault::argument, "comm is an intercommunicator");

    std::unique_ptr<cosma_handle_s> made;
    std::unique_ptr<Engine> engine = Engine::create(comm, [&] {
        required(handle, "handle");
        made = std::make_unique<cosma_handle_s>();
    });
    static std::atomic<Index> handles_made{0};
    made->membership = {++handles_made, engine->comm().rank(), engine->comm().size()};
    made->engine = std::move(engine);
    *handle = made.release();
}

template <class GetCommunicator>
cosma_status_t guarded_create(const char* function, cosma_handle_t* handle, const GetCommunicator& communicator) {
    return guard(function, nullptr, [&] {
        if (handle != nullptr) *handle = nullptr;
        require_running_mpi();
        create(communicator(), handle);
    });
}

}  // namespace
}  // namespace cosma

using cosma::guard;
using cosma::required;

cosma_status_t cosma_version(int* major, int* minor, int* patch) {
    return guard(__func__, nullptr, [&] {
        required(major, "major") = COSMA_VERSION_MAJOR;
        required(minor, "minor") = COSMA_VERSION_MINOR;
        required(patch, "patch") = COSMA_VERSION_PATCH;
    });
}

cosma_status_t cosma_create(MPI_Comm comm, cosma_handle_t* handle) {
    return cosma::guarded_create(__func__, handle, [&] { return comm; });
}

cosma_status_t cosma_create_f(cosma::FortranHandle comm, cosma_handle_t* handle) {
    return cosma::guarded_create(__func__, handle, [&] { return cosma::from_fortran(comm); });
}

cosma_status_t cosma_destroy(cosma_handle_t* handle) {
    return guard(__func__, nullptr, [&] {
        const std::unique_ptr<cosma_handle_s> ending(std::exchange(required(handle, "handle"), nullptr));
        if (!ending || !ending->engine->broken() || !cosma::mpi_is_running()) return;
        // It stays enlisted, so MPI_Finalize closes it.
        [[maybe_unused]] const cosma::Engine* kept = ending->engine.release();
    });
}

cosma_status_t cosma_get_rank(cosma_handle_t handle, int* rank) {
    return guard(__func__, handle, [&] { required(rank, "rank") = required(handle, "handle").membership.rank; });
}

cosma_status_t cosma_get_rank_count(cosma_handle_t handle, int* count) {
    return guard(__func__, handle, [&] { required(count, "count") = required(handle, "handle").membership.ranks; });
}

cosma_status_t cosma_release_workspace(cosma_handle_t handle) {
    return guard(__func__, handle, [&] {
        cosma::Engine& engine = cosma::usable_engine(handle);
        cosma::open_ballot("release_workspace", engine.settings()).cast(engine.comm());
        engine.release();
    });
}

cosma_status_t cosma_agree(cosma_handle_t handle, cosma_status_t status, const char* message) {
    return guard(__func__, handle, [&] {
        cosma::all_or_none(cosma::usable_engine(handle).comm(), [&] {
            const cosma::Fault fault = cosma::checked_fault(cosma::raw(status));
            if (fault == cosma::Fault::none) return;
            throw cosma::Error(fault, "%s", message != nullptr ? message : cosma_status_string(status));
        });
    });
}
