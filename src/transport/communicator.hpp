#pragma once

#include <mpi.h>

#include "layout/error.hpp"
#include "layout/index.hpp"

namespace cosma {

// Names the call, and says what MPI said.
Error mpi_error(int code, const char* call);
inline void check_mpi(int code, const char* call) {
    if (code != MPI_SUCCESS) throw mpi_error(code, call);
}

// MPI 5's standard ABI has neither MPI_Fint nor MPI_Comm_f2c. Its own conversion to integers serves Fortran instead.
#if defined(MPI_ABI_VERSION) && MPI_VERSION >= 5
using FortranHandle = int;
inline MPI_Comm from_fortran(FortranHandle handle) { return MPI_Comm_fromint(handle); }
#else
using FortranHandle = MPI_Fint;
inline MPI_Comm from_fortran(FortranHandle handle) { return MPI_Comm_f2c(handle); }
#endif

bool mpi_is_running();
void require_running_mpi();
bool threads_may_call_at_once();

// A private duplicate of a communicator, on which errors are returned. It allocates nothing itself.
class Communicator {
public:
    Communicator() = default;
    explicit Communicator(MPI_Comm parent);  // collective
    Communicator(Communicator&& other) noexcept;
    Communicator(const Communicator&) = delete;
    Communicator& operator=(const Communicator&) = delete;
    Communicator& operator=(Communicator&& other) noexcept;
    ~Communicator() { close(); }

    void close() noexcept;

    MPI_Comm get() const { return comm_; }
    int rank() const { return rank_; }
    int size() const { return size_; }

    // These are collective, and work in place.
    void all_reduce(Index* values, int count, MPI_Op op) const;
    void broadcast(void* bytes, int count, int root) const;

private:
    MPI_Comm comm_ = MPI_COMM_NULL;
    int rank_ = 0;
    int size_ = 0;
};

}  // namespace cosma
