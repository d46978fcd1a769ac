/* The arguments of p?gemm. A front reads none of them, so it need not know their types. */
#ifndef COSMA_SCALAPACK_FRONT_PXGEMM_H
#define COSMA_SCALAPACK_FRONT_PXGEMM_H

#include "front.h"

#define PXGEMM_PARAMETERS                                                                                         \
    void *transa, void *transb, void *m, void *n, void *k, void *alpha, void *a, void *ia, void *ja, void *desca, \
        void *b, void *ib, void *jb, void *descb, void *beta, void *c, void *ic, void *jc, void *descc

#define PXGEMM_ARGUMENTS transa, transb, m, n, k, alpha, a, ia, ja, desca, b, ib, jb, descb, beta, c, ic, jc, descc

/* Defines `lower` in four spellings, to do the work of the routine `name`. */
#define DEFINE_PXGEMM(lower, upper, name, linked)                                     \
    COSMA_EXPORTED void lower(PXGEMM_PARAMETERS) {                                    \
        const void* const arguments[] = {PXGEMM_ARGUMENTS};                           \
        const struct cosma_call call = {cosma_routine_gemm, name, linked, arguments}; \
        cosma_function_t* const theirs = cosma_hand_over(&call);                      \
        if (theirs != NULL) ((void (*)(PXGEMM_PARAMETERS))theirs)(PXGEMM_ARGUMENTS);  \
    }                                                                                 \
    COSMA_OTHER_SPELLINGS(lower, upper)

#endif
