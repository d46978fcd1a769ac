/* The little of MPI that the Fortran tests need. */
#include <mpi.h>
#include <stddef.h>

#include "../../tests/support/fortran_handles.h"

/* Starts MPI, and returns MPI_COMM_WORLD as a Fortran handle. */
int world_start(void) {
    MPI_Init(NULL, NULL);
    return MPI_Comm_c2f(MPI_COMM_WORLD);
}

void world_finish(void) { MPI_Finalize(); }
