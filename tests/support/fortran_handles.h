/* The tests stand in for Fortran callers, also under MPI 5's standard ABI, which has other names for this. */
#ifndef COSMA_TESTS_FORTRAN_HANDLES_H
#define COSMA_TESTS_FORTRAN_HANDLES_H

#include <mpi.h>

#if defined(MPI_ABI_VERSION) && MPI_VERSION >= 5
#define MPI_Comm_c2f MPI_Comm_toint
#define MPI_Comm_f2c MPI_Comm_fromint
#endif

#endif
