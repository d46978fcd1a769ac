/* A ScaLAPACK program that knows nothing of COSMA. The scene names what goes wrong, if anything. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "scalapack.h"

/* Each rank holds one element of x, and rank 0 gets x x^T. Returns whether that is wrong. */
int run_client(const char* scene) {
    int ranks = 0, rank = 0;
    MPI_Init(NULL, NULL);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    blacs_int context = Csys2blacs_handle(MPI_COMM_WORLD);
    Cblacs_gridinit(&context, "Row", 1, ranks);

    const int at_fault = rank == ranks - 1;
    const blacs_int one = 1, k = ranks, ld = at_fault && strcmp(scene, "bad-ld") == 0 ? 0 : 1;
    const blacs_int row[9] = {1, context, 1, ranks, 1, 1, 0, 0, ld};
    const blacs_int scalar[9] = {1, context, 1, 1, 1, 1, 0, 0, 1};
    const int64_t wide_row[9] = {1, context, 1, ranks, 1, 1, 0, 0, 1};
    const double x = rank + 1, alpha = 1, beta = 0;
    double product = -1;
    const blacs_int* desca = strcmp(scene, "64-bit") == 0 ? (const blacs_int*)wide_row : row;
    const double* b = at_fault && strcmp(scene, "null") == 0 ? NULL : &x;
    if (strcmp(scene, "finalized") == 0) MPI_Finalize();

    pdgemm_("N", "T", &one, &one, &k, &alpha, &x, &one, &one, desca, b, &one, &one, row, &beta, &product, &one, &one,
            scalar);

    const int sum_of_squares = ranks * (ranks + 1) * (2 * ranks + 1) / 6;
    const int wrong = rank == 0 && product != sum_of_squares;
    if (wrong) fprintf(stderr, "x x^T is %g, not %d\n", product, sum_of_squares);
    Cblacs_exit(0);
    return wrong;
}

#ifndef CLIENT_IS_MODULE
int main(int argc, char** argv) { return run_client(argc > 1 ? argv[1] : ""); }
#endif
