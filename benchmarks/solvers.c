/* Times ScaLAPACK's LU, QR or inverse, whose updates are p?gemm calls of ever new shapes. Run it with and without COSMA
 * preloaded, as compare-solvers does.
 *     mpicc -O2 solvers.c -lscalapack-openmpi -lm -o solvers && mpirun -np 2 ./solvers lu|qr|inverse N BLOCK GRID_ROWS
 */
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void Cblacs_get(int context, int what, int* value);
void Cblacs_gridinit(int* context, const char* order, int rows, int cols);
void Cblacs_gridinfo(int context, int* rows, int* cols, int* row, int* col);
int numroc_(const int* size, const int* block, const int* coordinate, const int* source, const int* coordinates);
void pdgetrf_(const int* m, const int* n, double* a, const int* ia, const int* ja, const int* desc, int* pivots,
              int* info);
void pdgetri_(const int* n, double* a, const int* ia, const int* ja, const int* desc, const int* pivots, double* work,
              const int* work_size, int* integer_work, const int* integer_work_size, int* info);
void pdgeqrf_(const int* m, const int* n, double* a, const int* ia, const int* ja, const int* desc, double* tau,
              double* work, const int* work_size, int* info);
void pdelget_(const char* scope, const char* topology, double* value, const double* a, const int* i, const int* j,
              const int* desc, size_t scope_length, size_t topology_length);

enum { least_repeats = 3, most_repeats = 99 };

static const int zero = 0, one = 1;

static void require(int condition, const char* complaint) {
    if (condition) return;
    fprintf(stderr, "%s\n", complaint);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static int ascending(const void* x, const void* y) {
    return (*(const double*)x > *(const double*)y) - (*(const double*)x < *(const double*)y);
}

/* `work` has `room` doubles, and `pivots` as many integers. */
static int solve(const char* solver, double* a, const int* desc, double* work, int* pivots, int room) {
    const int n = desc[2], first = n + desc[4], rest = room - first;
    int info = 0;
    if (strcmp(solver, "qr") == 0) {
        pdgeqrf_(&n, &n, a, &one, &one, desc, work, work + first, &rest, &info);
        return info;
    }
    pdgetrf_(&n, &n, a, &one, &one, desc, pivots, &info);
    if (info == 0 && strcmp(solver, "inverse") == 0) {
        pdgetri_(&n, a, &one, &one, desc, pivots, work, &room, pivots + first, &rest, &info);
    }
    return info;
}

/* It must be the same with both libraries, but for rounding. */
static double log_of_diagonal(const double* a, const int* desc) {
    double sum = 0;
    for (int i = 1; i <= desc[2]; i++) {
        double element = 0;
        pdelget_("All", " ", &element, a, &i, &i, desc, 3, 1);
        sum += log(fabs(element));
    }
    return sum;
}

int main(int argc, char** argv) {
    int ranks, rank, context, row, col, repeats = 0;
    double seconds[most_repeats];

    MPI_Init(&argc, &argv);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    require(argc == 5 && (!strcmp(argv[1], "lu") || !strcmp(argv[1], "qr") || !strcmp(argv[1], "inverse")),
            "usage: solvers lu|qr|inverse N BLOCK GRID_ROWS");
    const int n = (int)strtol(argv[2], NULL, 10), block = (int)strtol(argv[3], NULL, 10);
    int rows = (int)strtol(argv[4], NULL, 10);
    require(n > 0 && block > 0 && rows > 0 && ranks % rows == 0,
            "all must be positive, and GRID_ROWS divide the ranks");
    int cols = ranks / rows;
    Cblacs_get(-1, 0, &context);
    Cblacs_gridinit(&context, "Row", rows, cols);
    Cblacs_gridinfo(context, &rows, &cols, &row, &col);

    const int ld = numroc_(&n, &block, &row, &zero, &rows) + 1;
    const size_t count = (size_t)ld * numroc_(&n, &block, &col, &zero, &cols);
    const int desc[] = {1, context, n, n, block, block, 0, 0, ld};
    const int room = (2 * block + 4) * (n + block);
    double* a = malloc((count + 1) * sizeof *a);
    double* work = malloc(room * sizeof *work);
    int* pivots = malloc(room * sizeof *pivots);
    require(a && work && pivots, "out of memory");

    for (double spent = 0; repeats < least_repeats || (repeats < most_repeats && spent < 0.3); repeats++) {
        srand(rank + 1);
        for (size_t i = 0; i < count; i++) a[i] = (double)rand() / RAND_MAX - 0.5;
        MPI_Barrier(MPI_COMM_WORLD);
        const double start = MPI_Wtime();
        require(solve(argv[1], a, desc, work, pivots, room) == 0, "the solver failed");
        const double own = MPI_Wtime() - start;
        MPI_Allreduce(&own, &seconds[repeats], 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
        spent += seconds[repeats];
    }
    const double check = log_of_diagonal(a, desc);
    qsort(seconds, repeats, sizeof *seconds, ascending);
    if (rank == 0) printf("median_seconds=%.4g log_of_diagonal=%.6g\n", seconds[repeats / 2], check);
    free(a);
    free(work);
    free(pivots);
    return MPI_Finalize();
}
