#include "front.h"

/* Weak, so that a front loads into any process. Only because a front names them does a program with a static ScaLAPACK
 * export them. The Fortran entries, because the C ones hand out an index into a table that only grows. */
__attribute__((weak)) cosma_function_t blacs_gridinfo_, blacs_get_, PB_Cabort, pxerbla_;

cosma_function_t* cosma_hand_over(const struct cosma_call* call) {
    static const struct cosma_program program = {COSMA_INTEGER_BYTES, blacs_gridinfo_, blacs_get_, PB_Cabort, pxerbla_};
#ifdef COSMA_BACK_END_FILE
    return cosma_back_end()(&program, call);
#else
    return cosma_back_end_entry(&program, call);
#endif
}
