/* Times ScaLAPACK's LU, QR and inverse, whose updates are p?gemm calls of ever new shapes, with ScaLAPACK's own pdgemm
 * and with a drop-in's, in turns. It prints the median ratio, and in brackets that of the time within pdgemm.
 *
 *     mpicc -O2 -rdynamic benchmarks/solvers.c -lscalapack-openmpi -lm -o solvers
 *     OPENBLAS_NUM_THREADS=1 mpirun -np 2 ./solvers build/lib/libcosma_pxgemm.so BLOCK N...
 */
#define _GNU_SOURCE
#include <dlfcn.h>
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

enum { least_turns = 3, most_turns = 199 };

static const int zero = 0, one = 1;

/* ScaLAPACK's solvers call this one, which passes the call on. */
typedef const void* p;
typedef void gemm_function(p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p);
static gemm_function* chosen_gemm;
static double seconds_in_gemm;

void pdgemm_(p transa, p transb, p m, p n, p k, p alpha, p a, p ia, p ja, p desca, p b, p ib, p jb, p descb, p beta,
             p c, p ic, p jc, p descc) {
    seconds_in_gemm -= MPI_Wtime();
    chosen_gemm(transa, transb, m, n, k, alpha, a, ia, ja, desca, b, ib, jb, descb, beta, c, ic, jc, descc);
    seconds_in_gemm += MPI_Wtime();
}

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

static double median(double* values, int count) {
    qsort(values, count, sizeof *values, ascending);
    return values[count / 2];
}

static void compare(gemm_function* const gemms[2], const char* solver, int context, int block, int n) {
    int rows, cols, row, col;
    Cblacs_gridinfo(context, &rows, &cols, &row, &col);
    const int ld = numroc_(&n, &block, &row, &zero, &rows) + 1;
    const size_t count = (size_t)ld * numroc_(&n, &block, &col, &zero, &cols);
    const int desc[] = {1, context, n, n, block, block, 0, 0, ld};
    const int room = (2 * block + 4) * (n + block);
    double* original = malloc((count + 1) * sizeof *original);
    double* a = malloc((count + 1) * sizeof *a);
    double* work = malloc(room * sizeof *work);
    int* pivots = malloc(room * sizeof *pivots);
    require(original && a && work && pivots, "out of memory");
    srand(1 + row * cols + col);
    for (size_t i = 0; i < count; i++) original[i] = (double)rand() / RAND_MAX - 0.5;

    double ratios[2][most_turns], checks[2] = {0, 0};
    int turns = 0;
    for (double spent = 0; turns < least_turns || (turns < most_turns && spent < 1); turns++) {
        double seconds[2][2]; /* of each library: in all, and within pdgemm. Both are summed over the ranks. */
        for (int i = 0; i < 2; i++) {
            const int which = (i + turns) % 2;
            chosen_gemm = gemms[which];
            memcpy(a, original, count * sizeof *a);
            seconds_in_gemm = 0;
            MPI_Barrier(MPI_COMM_WORLD);
            const double start = MPI_Wtime();
            require(solve(solver, a, desc, work, pivots, room) == 0, "the solver failed");
            MPI_Barrier(MPI_COMM_WORLD);
            const double own[] = {MPI_Wtime() - start, seconds_in_gemm};
            MPI_Allreduce(own, seconds[which], 2, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
            spent += seconds[which][0] / (rows * cols);
            if (turns == 0) checks[which] = log_of_diagonal(a, desc);
        }
        for (int i = 0; i < 2; i++) ratios[i][turns] = seconds[0][i] > 0 ? seconds[1][i] / seconds[0][i] : 0;
    }
    require(fabs(checks[1] - checks[0]) <= 1e-6 * fabs(checks[0]), "the results differ");
    if (row == 0 && col == 0) {
        printf("%-7s %dx%d n=%-5d %.2f", solver, rows, cols, n, median(ratios[0], turns));
        const double within = median(ratios[1], turns);
        within > 0 ? printf(" (%.2f)\n", within) : printf(" (no pdgemm)\n");
    }
    free(original);
    free(a);
    free(work);
    free(pivots);
}

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    void* library = argc > 3 ? dlopen(argv[1], RTLD_NOW | RTLD_LOCAL) : NULL;
    require(library != NULL, "usage: solvers PATH/libcosma_pxgemm.so BLOCK N...");
    gemm_function* gemms[2];
    *(void**)&gemms[0] = dlsym(RTLD_NEXT, "pdgemm_");
    *(void**)&gemms[1] = dlsym(library, "pdgemm_");
    const int block = (int)strtol(argv[2], NULL, 10);

    const char* const solvers[] = {"lu", "qr", "inverse"};
    for (int tall = 0; tall < 2; tall++) {
        int context = 0;
        Cblacs_get(-1, 0, &context);
        Cblacs_gridinit(&context, "Row", tall ? ranks : 1, tall ? 1 : ranks);
        for (int i = 0; i < 3 * (argc - 3); i++) {
            const int n = (int)strtol(argv[3 + i % (argc - 3)], NULL, 10);
            require(n > 0 && block > 0, "BLOCK and N must be positive");
            compare(gemms, solvers[i / (argc - 3)], context, block, n);
        }
    }
    return MPI_Finalize();
}
