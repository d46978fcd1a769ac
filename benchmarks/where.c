// Preload this to see where an unchanged program spends its ScaLAPACK time. Rank 0 reports at exit.
// It times whichever library comes next, so put it first:
//
//     cc -shared -fPIC benchmarks/where.c -ldl -o where.so
//     mpirun -x LD_PRELOAD=$PWD/where.so:$PWD/build/lib/libcosma_pblas.so PROGRAM
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// clang-format off
#define TYPED(X, name) X(pd##name##_) X(pz##name##_)
#define ROUTINES(X)                                                                                                \
    X(cosma_pdgemm) X(cosma_pzgemm) TYPED(X, gemm) TYPED(X, symm) X(pzhemm_) TYPED(X, syrk) X(pzherk_)             \
    TYPED(X, syr2k) X(pzher2k_) TYPED(X, trmm) TYPED(X, trsm) X(pdtran_) X(pztranu_) X(pztranc_) TYPED(X, geadd)   \
    TYPED(X, tradd) TYPED(X, gemr2d) TYPED(X, trmr2d) TYPED(X, potrf) TYPED(X, potri) TYPED(X, potrs)              \
    TYPED(X, trtri) X(pdsygst_) X(pzhegst_) TYPED(X, getrf) TYPED(X, getri) TYPED(X, getrs) TYPED(X, geqrf)        \
    X(pdsyevd_) X(pzheevd_) X(pdsyevx_) X(pzheevx_) X(pdsyevr_) X(pzheevr_) X(pdsyev_) X(pzheev_) X(pdsygvx_)      \
    X(pzhegvx_) X(pdgesvd_)
// clang-format on

#define INDEX(name) name##_index,
#define LABEL(name) #name,
enum { ROUTINES(INDEX) routine_count };
static const char* const labels[] = {ROUTINES(LABEL)};

typedef struct {
    long calls;
    double seconds;
} tally;

// Calls from the program, and calls from within another of the routines, whose time the outer one includes.
static tally direct[routine_count], nested[routine_count];
static int depth;
static double started;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

// Every argument is a pointer or a string's length, and no routine has more than 40: surplus ones are ignored.
#define TEN(F, p) F(p##0), F(p##1), F(p##2), F(p##3), F(p##4), F(p##5), F(p##6), F(p##7), F(p##8), F(p##9)
#define FORTY(F) TEN(F, a), TEN(F, b), TEN(F, c), TEN(F, d)
#define PARAMETER(p) void* p  // NOLINT(bugprone-macro-parentheses)
#define ARGUMENT(p) p
#define WRAP(name)                                               \
    void name(FORTY(PARAMETER)) {                                \
        static void (*next)(FORTY(PARAMETER));                   \
        if (!next) next = dlsym(RTLD_NEXT, #name);               \
        tally* row = &(depth++ ? nested : direct)[name##_index]; \
        const double start = now();                              \
        next(FORTY(ARGUMENT));                                   \
        row->seconds += now() - start;                           \
        ++row->calls;                                            \
        --depth;                                                 \
    }
ROUTINES(WRAP)

__attribute__((constructor)) static void begin(void) { started = now(); }

// MPI has ended by now, so the launcher's variables tell the rank.
__attribute__((destructor)) static void report(void) {
    const char* rank = getenv("OMPI_COMM_WORLD_RANK");
    if (!rank) rank = getenv("PMI_RANK");
    if (!rank || strcmp(rank, "0") != 0) return;
    double total = 0;
    for (int i = 0; i < routine_count; ++i) {
        total += direct[i].seconds;
        if (direct[i].calls == 0 && nested[i].calls == 0) continue;
        fprintf(stderr, "where: %-13s direct %6ld calls %8.3f s   inside others %7ld calls %8.3f s\n", labels[i],
                direct[i].calls, direct[i].seconds, nested[i].calls, nested[i].seconds);
    }
    if (total > 0) fprintf(stderr, "where: scalapack_s=%.3f program_s=%.3f\n", total, now() - started);
}
