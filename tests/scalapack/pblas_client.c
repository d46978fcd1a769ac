/* On two ranks, each with one column: solves U X = B, and gathers X on rank 0 through the C entry. */
#include <stdio.h>

#include "scalapack.h"

void pdtrsm_(const char* side, const char* uplo, const char* trans, const char* diag, const blacs_int* m,
             const blacs_int* n, const double* alpha, const double* a, const blacs_int* ia, const blacs_int* ja,
             const blacs_int* desca, double* b, const blacs_int* ib, const blacs_int* jb, const blacs_int* descb);
void Cpdgemr2d(blacs_int m, blacs_int n, const double* a, blacs_int ia, blacs_int ja, const blacs_int* desca, double* b,
               blacs_int ib, blacs_int jb, const blacs_int* descb, blacs_int context);

int main(void) {
    int rank = 0;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    blacs_int context = Csys2blacs_handle(MPI_COMM_WORLD);
    Cblacs_gridinit(&context, "Row", 1, 2);

    const blacs_int one = 1, two = 2;
    const blacs_int dealt[9] = {1, context, 2, 2, 1, 1, 0, 0, 2};
    const blacs_int gathered[9] = {1, context, 2, 2, 2, 2, 0, 0, 2};
    const double alpha = 1, u[2][2] = {{1, 0}, {2, 1}};
    double b[2][2] = {{5, 2}, {11, 4}}, x[4] = {0};
    pdtrsm_("L", "U", "N", "N", &two, &two, &alpha, u[rank], &one, &one, dealt, b[rank], &one, &one, dealt);
    Cpdgemr2d(2, 2, b[rank], 1, 1, dealt, x, 1, 1, gathered, context);

    const int wrong = rank == 0 && !(x[0] == 1 && x[1] == 2 && x[2] == 3 && x[3] == 4);
    if (wrong) fprintf(stderr, "X is %g %g %g %g, not 1 2 3 4\n", x[0], x[1], x[2], x[3]);
    Cblacs_exit(0);
    return wrong;
}
