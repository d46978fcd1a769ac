#include "spies.hpp"

#include <malloc.h>
#include <mpi.h>

#include <cstdlib>
#include <new>
#include <utility>

namespace {

drop_in::Counts counted;
drop_in::Refusal refusal;
std::size_t refused_bytes = 0;

int count_made(int status, const MPI_Comm* made) {
    ++counted.communicators_made;
    if (*made != MPI_COMM_NULL) ++counted.communicators;
    return status;
}

drop_in::Counts add_multiple(drop_in::Counts sum, int factor, const drop_in::Counts& other) {
    using drop_in::Counts;
    for (const auto count : {&Counts::communicators_made, &Counts::splits, &Counts::communicators, &Counts::windows,
                             &Counts::reductions, &Counts::allocations, &Counts::bytes}) {
        sum.*count += factor * other.*count;
    }
    return sum;
}

}  // namespace

drop_in::Counts drop_in::operator+(const Counts& left, const Counts& right) { return add_multiple(left, 1, right); }
drop_in::Counts drop_in::operator-(const Counts& left, const Counts& right) { return add_multiple(left, -1, right); }
const drop_in::Counts& drop_in::counts() { return counted; }
void drop_in::refuse_allocations_of(std::size_t bytes) { refused_bytes = bytes; }
drop_in::Refusal drop_in::take_refusal() { return std::exchange(refusal, {}); }

void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
    if (bytes > 0 && bytes == refused_bytes) return nullptr;
    void* memory = std::malloc(bytes == 0 ? 1 : bytes);
    ++counted.allocations;
    counted.bytes += static_cast<std::int64_t>(malloc_usable_size(memory));
    return memory;
}

void* operator new(std::size_t bytes) {
    if (void* memory = operator new(bytes, std::nothrow)) return memory;
    throw std::bad_alloc();
}

void operator delete(void* memory) noexcept {
    counted.bytes -= static_cast<std::int64_t>(malloc_usable_size(memory));
    std::free(memory);
}

void operator delete(void* memory, std::size_t /*bytes*/) noexcept { operator delete(memory); }

extern "C" {

// BLACS is never exited here, so that MPI_Finalize meets a live grid. The counts above cover what COSMA holds in MPI.
const char* __lsan_default_suppressions() { return "leak:libscalapack\nleak:libmpi\n"; }

void PB_Cabort(blacs_int context, char* routine, blacs_int info) { refusal = {context, routine, info}; }
void PB_Cwarn(blacs_int /*context*/, blacs_int /*line*/, char* /*routine*/, char* /*format*/, ...) {}

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm* newcomm) { return count_made(PMPI_Comm_dup(comm, newcomm), newcomm); }

int MPI_Comm_split(MPI_Comm comm, int color, int key, MPI_Comm* newcomm) {
    ++counted.splits;
    return count_made(PMPI_Comm_split(comm, color, key, newcomm), newcomm);
}

int MPI_Comm_split_type(MPI_Comm comm, int split_type, int key, MPI_Info info, MPI_Comm* newcomm) {
    return count_made(PMPI_Comm_split_type(comm, split_type, key, info, newcomm), newcomm);
}

int MPI_Comm_create(MPI_Comm comm, MPI_Group group, MPI_Comm* newcomm) {
    return count_made(PMPI_Comm_create(comm, group, newcomm), newcomm);
}

int MPI_Comm_free(MPI_Comm* comm) {
    --counted.communicators;
    return PMPI_Comm_free(comm);
}

int MPI_Win_allocate(MPI_Aint size, int disp_unit, MPI_Info info, MPI_Comm comm, void* baseptr, MPI_Win* win) {
    ++counted.windows;
    return PMPI_Win_allocate(size, disp_unit, info, comm, baseptr, win);
}

int MPI_Win_free(MPI_Win* win) {
    --counted.windows;
    return PMPI_Win_free(win);
}

int MPI_Allreduce(const void* sendbuf, void* recvbuf, int count, MPI_Datatype datatype, MPI_Op op, MPI_Comm comm) {
    ++counted.reductions;
    return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}
}
