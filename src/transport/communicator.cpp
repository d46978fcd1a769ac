#include "transport/communicator.hpp"

#include <array>
#include <utility>

namespace cosma {

Error mpi_error(int code, const char* call) {
    std::array<char, MPI_MAX_ERROR_STRING> text{};
    int length = 0;
    MPI_Error_string(code, text.data(), &length);
    return {Fault::mpi, "%s failed: %s", call, text.data()};
}

bool mpi_is_running() {
    int started = 0;
    int ended = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    return started != 0 && ended == 0;
}

void require_running_mpi() {
    if (mpi_is_running()) return;
    int ended = 0;
    MPI_Finalized(&ended);
    throw Error(Fault::mpi_not_running, "called %s", ended != 0 ? "after MPI_Finalize" : "before MPI_Init");
}

bool threads_may_call_at_once() {
    int level = MPI_THREAD_SINGLE;
    check_mpi(MPI_Query_thread(&level), "MPI_Query_thread");
    return level == MPI_THREAD_MULTIPLE;
}

Communicator::Communicator(MPI_Comm parent) {
    check_mpi(MPI_Comm_dup(parent, &comm_), "MPI_Comm_dup");
    MPI_Comm_set_errhandler(comm_, MPI_ERRORS_RETURN);
    MPI_Comm_rank(comm_, &rank_);
    MPI_Comm_size(comm_, &size_);
}

Communicator::Communicator(Communicator&& other) noexcept
    : comm_(std::exchange(other.comm_, MPI_COMM_NULL)), rank_(other.rank_), size_(other.size_) {}

Communicator& Communicator::operator=(Communicator&& other) noexcept {
    std::swap(comm_, other.comm_);
    std::swap(rank_, other.rank_);
    std::swap(size_, other.size_);
    return *this;
}

void Communicator::close() noexcept {
    if (comm_ != MPI_COMM_NULL && mpi_is_running()) MPI_Comm_free(&comm_);
    comm_ = MPI_COMM_NULL;
}

void Communicator::all_reduce(Index* values, int count, MPI_Op op) const {
    if (size_ > 1) check_mpi(MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_INT64_T, op, comm_), "MPI_Allreduce");
}

void Communicator::broadcast(void* bytes, int count, int root) const {
    if (size_ > 1) check_mpi(MPI_Bcast(bytes, count, MPI_BYTE, root, comm_), "MPI_Bcast");
}

}  // namespace cosma
