/* ScaLAPACK's names for the routines beside p?gemm. A front reads no argument, so it need know only their number. */
#include <stdint.h>

#include "front.h"

/* So many arguments, each with `t` before it. */
#define LIST_7(t) t a1, t a2, t a3, t a4, t a5, t a6, t a7
#define LIST_8(t) LIST_7(t), t a8
#define LIST_11(t) LIST_8(t), t a9, t a10, t a11
#define LIST_12(t) LIST_11(t), t a12
#define LIST_13(t) LIST_12(t), t a13
#define LIST_14(t) LIST_13(t), t a14
#define LIST_15(t) LIST_14(t), t a15
#define LIST_18(t) LIST_15(t), t a16, t a17, t a18

/* Defines `lower` in four spellings. Those of ScaLAPACK's routines that are Fortran also take their flags' lengths. */
#define DEFINE(lower, upper, routine, LIST)                                                \
    COSMA_EXPORTED void lower(LIST(void*)) {                                               \
        const void* const arguments[] = {LIST()};                                          \
        const struct cosma_call call = {cosma_routine_##routine, #lower, NULL, arguments}; \
        cosma_function_t* const theirs = cosma_hand_over(&call);                           \
        if (theirs != NULL) ((void (*)(LIST(void*), size_t, size_t))theirs)(LIST(), 1, 1); \
    }                                                                                      \
    COSMA_OTHER_SPELLINGS(lower, upper)

#define DEFINE_REAL(name, NAME, routine, LIST) \
    DEFINE(ps##name, PS##NAME, routine, LIST); \
    DEFINE(pd##name, PD##NAME, routine, LIST)
#define DEFINE_COMPLEX(name, NAME, routine, LIST) \
    DEFINE(pc##name, PC##NAME, routine, LIST);    \
    DEFINE(pz##name, PZ##NAME, routine, LIST)
#define DEFINE_ALL(name, NAME, LIST)     \
    DEFINE_REAL(name, NAME, name, LIST); \
    DEFINE_COMPLEX(name, NAME, name, LIST)

DEFINE_ALL(symm, SYMM, LIST_18);
DEFINE_ALL(syrk, SYRK, LIST_14);
DEFINE_ALL(syr2k, SYR2K, LIST_18);
DEFINE_ALL(trmm, TRMM, LIST_15);
DEFINE_ALL(trsm, TRSM, LIST_15);
DEFINE_ALL(geadd, GEADD, LIST_13);
DEFINE_ALL(tradd, TRADD, LIST_14);
DEFINE_ALL(gemr2d, GEMR2D, LIST_11);
DEFINE_ALL(trmr2d, TRMR2D, LIST_13);
DEFINE_ALL(potrf, POTRF, LIST_7);
DEFINE_ALL(potrs, POTRS, LIST_12);
DEFINE_ALL(potri, POTRI, LIST_7);
DEFINE_ALL(trtri, TRTRI, LIST_8);
DEFINE_COMPLEX(hemm, HEMM, hemm, LIST_18);
DEFINE_COMPLEX(herk, HERK, herk, LIST_14);
DEFINE_COMPLEX(her2k, HER2K, her2k, LIST_18);
DEFINE_COMPLEX(tranu, TRANU, tran, LIST_12);
DEFINE_COMPLEX(tranc, TRANC, tranc, LIST_12);
DEFINE_REAL(tran, TRAN, tran, LIST_12);

/* The C entries take their integers by value. */
#if COSMA_INTEGER_BYTES == 8
typedef int64_t integer;
#else
typedef int32_t integer;
#endif

#define COPY_PARAMETERS                                                                                               \
    integer m, integer n, void *a, integer ia, integer ja, void *desca, void *b, integer ib, integer jb, void *descb, \
        integer context
#define COPY_ARGUMENTS m, n, a, ia, ja, desca, b, ib, jb, descb, context
#define COPY_ADDRESSES &m, &n, a, &ia, &ja, desca, b, &ib, &jb, descb, &context

#define DEFINE_C_ENTRIES(type)                                                                             \
    COSMA_EXPORTED void Cp##type##gemr2d(COPY_PARAMETERS) {                                                \
        const void* const arguments[] = {COPY_ADDRESSES};                                                  \
        const struct cosma_call call = {cosma_routine_c_gemr2d, "p" #type "gemr2d", NULL, arguments};      \
        cosma_function_t* const theirs = cosma_hand_over(&call);                                           \
        if (theirs != NULL) ((void (*)(COPY_PARAMETERS))theirs)(COPY_ARGUMENTS);                           \
    }                                                                                                      \
    COSMA_EXPORTED void Cp##type##trmr2d(void* uplo, void* diag, COPY_PARAMETERS) {                        \
        const void* const arguments[] = {uplo, diag, COPY_ADDRESSES};                                      \
        const struct cosma_call call = {cosma_routine_c_trmr2d, "p" #type "trmr2d", NULL, arguments};      \
        cosma_function_t* const theirs = cosma_hand_over(&call);                                           \
        if (theirs != NULL) ((void (*)(void*, void*, COPY_PARAMETERS))theirs)(uplo, diag, COPY_ARGUMENTS); \
    }

DEFINE_C_ENTRIES(s)
DEFINE_C_ENTRIES(d)
DEFINE_C_ENTRIES(c)
DEFINE_C_ENTRIES(z)
