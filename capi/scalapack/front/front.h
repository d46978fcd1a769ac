/* What the fronts' sources share. Each source is compiled once for every library that has its names. */
#ifndef COSMA_SCALAPACK_FRONT_H
#define COSMA_SCALAPACK_FRONT_H

#include <stddef.h>

#include "../entry.h"

#define COSMA_EXPORTED __attribute__((visibility("default")))

/* Fortran compilers spell a name in these four ways. Declares the other three for a function called `lower`. */
#define COSMA_OTHER_SPELLINGS(lower, upper)                                          \
    COSMA_EXPORTED __attribute__((alias(#lower))) __typeof__(lower) lower##_, upper, \
        upper##_ /* NOLINT(bugprone-macro-parentheses) */

/* As cosma_entry_t, for this program. */
cosma_function_t* cosma_hand_over(const struct cosma_call* call);

/* Loads the back end if need be, and ends the program if it cannot. */
cosma_entry_t* cosma_back_end(void);

#endif
