/* What the tests call of BLACS and ScaLAPACK, which install no header. */
#ifndef COSMA_TESTS_SCALAPACK_H
#define COSMA_TESTS_SCALAPACK_H

#include <mpi.h>
#include <stdint.h>

#ifdef TEST_ILP64
typedef int64_t blacs_int;
#else
typedef int blacs_int;
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef void pxgemm_t(const char* transa, const char* transb, const blacs_int* m, const blacs_int* n,
                      const blacs_int* k, const void* alpha, const void* a, const blacs_int* ia, const blacs_int* ja,
                      const blacs_int* desca, const void* b, const blacs_int* ib, const blacs_int* jb,
                      const blacs_int* descb, const void* beta, void* c, const blacs_int* ic, const blacs_int* jc,
                      const blacs_int* descc);
pxgemm_t psgemm_, pdgemm_, pcgemm_, pzgemm_;

blacs_int Csys2blacs_handle(MPI_Comm comm);
void Cfree_blacs_system_handle(blacs_int handle);
void Cblacs_gridinit(blacs_int* context, const char* order, blacs_int rows, blacs_int cols);
void Cblacs_gridmap(blacs_int* context, const blacs_int* ranks, blacs_int ld, blacs_int rows, blacs_int cols);
void Cblacs_gridinfo(blacs_int context, blacs_int* rows, blacs_int* cols, blacs_int* row, blacs_int* col);
void Cblacs_gridexit(blacs_int context);
void Cblacs_exit(blacs_int keep_mpi);

#ifdef __cplusplus
}
#endif

#endif
