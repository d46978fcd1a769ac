/* How R values cross the C ABI. Inputs are checked for their type, outputs are returned, a failed status becomes an R
 * error, and matrix data is passed by address. The C functions named here are in src/convert.h. */

%{
#include "convert.h"
#include "mpi_state.h"
%}

/* SWIG's runtime, up to 4.4.1, has functions that call what R 4.6 removed. Nothing uses them, but they must compile. */
%begin %{
#include <Rversion.h>
#if R_VERSION >= R_Version(4, 6, 0)
#define SET_S4_OBJECT(object) ((object) = Rf_asS4(object, TRUE, 0))
#endif
%}

/* ---- Inputs. SWIG's own coercions would truncate silently, and copy arrays. ---- */

%define %cosma_input(TYPE, CONVERSION)
%typemap(in) TYPE "$1 = CONVERSION($input, \"$1_name\");"
%typemap(scoercein) TYPE ""
%typemap(scheck) TYPE ""
%typemap(freearg) TYPE ""
%enddef

%cosma_input(int, as_int)
%cosma_input(MPI_Fint, as_int)
%cosma_input(enum SWIGTYPE, as_int)
%cosma_input(int64_t, as_int64)
%cosma_input(char, as_letter)
%cosma_input(const char*, as_text)
%cosma_input(float, (float)as_double)
%cosma_input(double, as_double)
%cosma_input(const int*, as_int_array)
%cosma_input(const int64_t*, as_int64_array)
%cosma_input(const float*, as_readable)
%cosma_input(const double*, as_readable)
%cosma_input(const void*, as_readable)
%cosma_input(float*, as_writable)
%cosma_input(double*, as_writable)
%cosma_input(void*, as_writable)

/* ---- Outputs. The wrapper returns list(status, outputs...), which R/errors.R takes apart. ---- */

%define %cosma_output(TYPE, CONVERSION)
%typemap(in, numinputs=0) TYPE* (TYPE output = 0) "$1 = &output;"
%typemap(argout) TYPE* "SET_VECTOR_ELT($result, $n, CONVERSION(*$1));"
%typemap(scoercein) TYPE* ""
%typemap(freearg) TYPE* ""
%enddef

%cosma_output(int, Rf_ScalarInteger)
%cosma_output(int64_t, from_int64)
%cosma_output(cosma_order_t, Rf_ScalarInteger)
%typemap(argout) const int*, const int64_t* ""

%typemap(scoerceout) enum SWIGTYPE ""
%typemap(scoerceout) cosma_status_t "$result <- outputs_or_error($result);"

/* ---- Objects are tagged external pointers. A destroy function clears the pointer in every copy. ---- */

%define %cosma_object(KIND, DESTROY)
%typemap(in) cosma_##KIND##_t { $1 = as_object($input, #KIND); }
%typemap(scoercein) cosma_##KIND##_t ""
%cosma_output(cosma_##KIND##_t, from_##KIND)
%typemap(in) cosma_##KIND##_t* destroyed (cosma_##KIND##_t object) {
    object = take_object($input, #KIND);
    $1 = &object;
}
%typemap(argout) cosma_##KIND##_t* destroyed ""
cosma_status_t DESTROY(cosma_##KIND##_t* destroyed);
%enddef

%cosma_object(handle, cosma_destroy)
%cosma_object(grid, cosma_grid_destroy)
%cosma_object(layout, cosma_layout_destroy)

/* ---- SWIG's R module wraps enumerations but no #define, so the macros are presented to it as one. ---- */

%{
typedef int cosma_macro_t;
%}
#pragma SWIG nowarn=SWIGWARN_PARSE_REDEFINED
typedef enum {
    COSMA_VERSION_MAJOR, COSMA_VERSION_MINOR, COSMA_VERSION_PATCH, COSMA_REPLICATED, COSMA_AUTO, COSMA_UNLIMITED
} cosma_macro_t;

/* ---- What the R code needs beyond the C ABI. ---- */

%typemap(in) SEXP "$1 = $input;"
%typemap(out) SEXP "$result = $1;"
%typemap(scoercein) SEXP ""

SEXP to_single_precision(SEXP values);
SEXP from_single_precision(SEXP bytes, int is_complex);
SEXP piece_indices(cosma_layout_t layout, int64_t piece, int64_t count, int of_columns);
double checksum(SEXP values);

int is_foreign_mpi_loaded(void);
int has_mpi_started(void);
int has_mpi_ended(void);
int init_mpi(void);
void finalize_mpi_at_exit(void);
cosma_status_t create_world_handle(cosma_handle_t* handle);
