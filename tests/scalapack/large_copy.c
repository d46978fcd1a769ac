/* One psgemr2d that takes 2.3 GB from the first of two ranks to the second. Netlib's own cannot. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

void Cblacs_get(int context, int what, int* value);
void Cblacs_gridinit(int* context, const char* order, int rows, int cols);
void psgemr2d_(const int* m, const int* n, const float* a, const int* ia, const int* ja, const int* desca, float* b,
               const int* ib, const int* jb, const int* descb, const int* context);

/* Exact in single precision, and never 0. */
static float value_at(size_t place) { return (float)(1 + place % 16777213); }

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    int rank = 0, row = 0, column = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    Cblacs_get(-1, 0, &row);
    Cblacs_gridinit(&row, "Row", 1, 2);
    Cblacs_get(-1, 0, &column);
    Cblacs_gridinit(&column, "Row", 2, 1);

    const int n = 24000, one = 1;
    const int on_first[] = {1, row, n, n, n, n, 0, 0, n}, on_second[] = {1, column, n, n, n, n, 1, 0, n};
    const size_t count = (size_t)n * n;
    float* matrix = calloc(count, sizeof *matrix);
    if (matrix == NULL) return MPI_Abort(MPI_COMM_WORLD, 1);
    for (size_t i = 0; i < count && rank == 0; ++i) matrix[i] = value_at(i);
    float unused = 0;
    psgemr2d_(&n, &n, rank == 0 ? matrix : &unused, &one, &one, on_first, rank == 0 ? &unused : matrix, &one, &one,
              on_second, &row);

    size_t wrong = 0;
    for (size_t i = 0; i < count; ++i) wrong += matrix[i] != value_at(i);
    printf("rank %d has %zu wrong elements\n", rank, wrong);
    free(matrix);
    MPI_Finalize();
    return wrong != 0;
}
