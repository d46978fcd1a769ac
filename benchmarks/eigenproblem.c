/* Solves one generalised eigenproblem with pdsygvx, and one with pzhegvx, for where.c to show where the time goes.
 *
 *     mpicc -O2 benchmarks/eigenproblem.c -lscalapack-openmpi -o eigenproblem
 *     mpirun -np 2 -x LD_PRELOAD=$PWD/where.so:$PWD/build/lib/libcosma_pblas.so ./eigenproblem N BLOCK
 */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

void Cblacs_get(int context, int what, int* value);
void Cblacs_gridinit(int* context, const char* order, int rows, int cols);
int numroc_(const int* size, const int* block, const int* coordinate, const int* source, const int* coordinates);

typedef const void* p;
#define FIRST_ARGUMENTS p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p
void pdsygvx_(FIRST_ARGUMENTS, p work, p work_size, p integers, p integer_count, p failed, p clusters, p gaps, p info);
void pzhegvx_(FIRST_ARGUMENTS, p work, p work_size, p reals, p real_count, p integers, p integer_count, p failed,
              p clusters, p gaps, p info);

static const int zero = 0, one = 1;

static void* zeros(size_t count, size_t size) {
    void* memory = calloc(count + 1, size);
    if (memory == NULL) MPI_Abort(MPI_COMM_WORLD, 1);
    return memory;
}

/* On one row of ranks. `reals` is 1, or 2 for a complex problem. The diagonals dominate, so B is positive definite and
 * the eigenvalues lie apart. */
static void solve(int context, int n, int block, size_t reals) {
    int rank = 0, ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const int cols = numroc_(&n, &block, &rank, &zero, &ranks);
    const int desc[] = {1, context, n, n, block, block, 0, 0, n};
    const size_t count = (size_t)n * cols * reals;
    double* a = zeros(3 * count, sizeof *a);
    double *b = a + count, *z = b + count;
    for (int j = 0; j < cols; ++j) {
        const int col = (j / block * ranks + rank) * block + j % block;
        for (int row = 0; row < n; ++row) {
            const size_t at = ((size_t)j * n + row) * reals;
            a[at] = row == col ? 1 + row : 1.0 / (1 + (row + col) % 7) / n;
            b[at] = row == col ? 2 : 1.0 / (1 + row * col % 5) / n;
        }
    }

    const int room = 2 * n * (n + 4 * block) + 20 * n;
    double* work = zeros((size_t)room * (reals + 1) + n + ranks, sizeof *work);
    double *real_work = work + room * reals, *values = real_work + room, *gaps = values + n;
    int* integers = zeros((size_t)room + n + 2 * (size_t)ranks, sizeof *integers);
    int *failed = integers + room, *clusters = failed + n;
    const double unused = 0;
    int found = 0, vectors = 0, info = 0;
    const double start = MPI_Wtime();
#define PROBLEM                                                                                                 \
    &one, "V", "A", "U", &n, a, &one, &one, desc, b, &one, &one, desc, &unused, &unused, &zero, &zero, &unused, \
        &found, &vectors, values, &unused, z, &one, &one, desc
    if (reals == 1) {
        pdsygvx_(PROBLEM, work, &room, integers, &room, failed, clusters, gaps, &info);
    } else {
        pzhegvx_(PROBLEM, work, &room, real_work, &room, integers, &room, failed, clusters, gaps, &info);
    }
    if (rank == 0) {
        printf("%s info=%d vectors=%d least=%.12g greatest=%.12g seconds=%.2f\n", reals == 1 ? "pdsygvx" : "pzhegvx",
               info, vectors, values[0], values[n - 1], MPI_Wtime() - start);
    }
    free(a);
    free(work);
    free(integers);
}

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    const int n = argc == 3 ? (int)strtol(argv[1], NULL, 10) : 0;
    const int block = argc == 3 ? (int)strtol(argv[2], NULL, 10) : 0;
    if (n < 1 || n > 20000 || block < 1 || block > n) {
        fprintf(stderr, "usage: eigenproblem N BLOCK, with BLOCK <= N <= 20000\n");
        MPI_Abort(MPI_COMM_WORLD, 2);
    }
    int ranks = 0, context = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    Cblacs_get(-1, 0, &context);
    Cblacs_gridinit(&context, "Row", 1, ranks);
    for (size_t reals = 1; reals <= 2; ++reals) solve(context, n, block, reals);
    return MPI_Finalize();
}
