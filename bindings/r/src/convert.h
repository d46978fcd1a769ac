/* Conversions between R values and the arguments of the C ABI, for the wrapper that SWIG generates.
 * Each as_* function raises an R error, which names the argument, when the value has another type. */
#ifndef COSMA_R_CONVERT_H
#define COSMA_R_CONVERT_H

#ifndef R_NO_REMAP
#define R_NO_REMAP
#endif
#include <Rinternals.h>
#include <cosma.h>

int as_int(SEXP value, const char* name);
int64_t as_int64(SEXP value, const char* name);
double as_double(SEXP value, const char* name);
char as_letter(SEXP value, const char* name);
char* as_text(SEXP value, const char* name);
SEXP from_int64(int64_t value);

/* The arrays live until the wrapper returns. */
int* as_int_array(SEXP values, const char* name);
int64_t* as_int64_array(SEXP values, const char* name);

/* The address of a vector's own data; NULL for NULL or an empty vector. The caller has checked type and length against
 * the layout, and passes as writable only a vector that nothing else refers to. */
void* as_readable(SEXP values, const char* name);
void* as_writable(SEXP values, const char* name);

/* kind is "handle", "grid" or "layout". as_object gives NULL for R's NULL; take_object leaves the pointer cleared. */
void* as_object(SEXP pointer, const char* kind);
void* take_object(SEXP pointer, const char* kind);
SEXP from_handle(cosma_handle_t handle);
SEXP from_grid(cosma_grid_t grid);
SEXP from_layout(cosma_layout_t layout);

/* R has no single precision, so such data is kept in raw vectors. */
SEXP to_single_precision(SEXP values);
SEXP from_single_precision(SEXP bytes, int is_complex);

/* Which rows or columns of the matrix a piece holds, counted from 1. A call from R for each would be slow. */
SEXP piece_indices(cosma_layout_t layout, int64_t piece, int64_t count, int of_columns);

/* A number by which ranks can tell whether their double or complex vectors are the same. */
double checksum(SEXP values);

#endif
