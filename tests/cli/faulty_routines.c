/* Preloaded in front of libcosma: adds TEST_ERROR to element TEST_ELEMENT of a routine's local result. */
#define _GNU_SOURCE
#include <cosma.h>
#include <dlfcn.h>
#include <stdlib.h>

static cosma_status_t spoil(cosma_status_t status, double* result) {
    const char* element = getenv("TEST_ELEMENT");
    const char* error = getenv("TEST_ERROR");
    if (element != NULL && error != NULL) result[strtol(element, NULL, 10)] += strtod(error, NULL);
    return status;
}

cosma_status_t cosma_dsyrk(cosma_handle_t handle, char uplo, char trans, double alpha, const double* a, int64_t lda,
                           cosma_layout_t layout_a, double beta, double* c, int64_t ldc, cosma_layout_t layout_c) {
    __typeof__(cosma_dsyrk)* next = NULL;
    *(void**)&next = dlsym(RTLD_NEXT, "cosma_dsyrk");
    return spoil(next(handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c), c);
}

cosma_status_t cosma_dtrsm(cosma_handle_t handle, char side, char uplo, char trans, char diag, double alpha,
                           const double* a, int64_t lda, cosma_layout_t layout_a, double* b, int64_t ldb,
                           cosma_layout_t layout_b) {
    __typeof__(cosma_dtrsm)* next = NULL;
    *(void**)&next = dlsym(RTLD_NEXT, "cosma_dtrsm");
    return spoil(next(handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b), b);
}
