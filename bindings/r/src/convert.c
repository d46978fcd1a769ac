#include "convert.h"

#include <limits.h>
#include <math.h>

/* Doubles hold every whole number up to this one. */
static const double largest_exact = 9007199254740992.0;

static int is_numeric(SEXP values) { return TYPEOF(values) == REALSXP || TYPEOF(values) == INTSXP; }

static double number_at(SEXP values, R_xlen_t i) {
    if (TYPEOF(values) == REALSXP) return REAL_ELT(values, i);
    return INTEGER_ELT(values, i) == NA_INTEGER ? NA_REAL : INTEGER_ELT(values, i);
}

static double whole(double value, double largest, const char* name) {
    if (!(fabs(value) <= largest) || value != trunc(value)) {
        Rf_error("'%s' must be a whole number of magnitude at most %.0f, not %g", name, largest, value);
    }
    return value;
}

double as_double(SEXP value, const char* name) {
    if (!is_numeric(value) || XLENGTH(value) != 1) Rf_error("'%s' must be one number", name);
    return number_at(value, 0);
}

int as_int(SEXP value, const char* name) { return (int)whole(as_double(value, name), INT_MAX, name); }

int64_t as_int64(SEXP value, const char* name) { return (int64_t)whole(as_double(value, name), largest_exact, name); }

char as_letter(SEXP value, const char* name) {
    if (TYPEOF(value) != STRSXP || XLENGTH(value) != 1 || LENGTH(STRING_ELT(value, 0)) != 1) {
        Rf_error("'%s' must be one letter", name);
    }
    return CHAR(STRING_ELT(value, 0))[0];
}

char* as_text(SEXP value, const char* name) {
    if (TYPEOF(value) != STRSXP || XLENGTH(value) != 1) Rf_error("'%s' must be one string", name);
    return (char*)CHAR(STRING_ELT(value, 0));
}

SEXP from_int64(int64_t value) { return Rf_ScalarReal((double)value); }

static R_xlen_t numeric_length(SEXP values, const char* name) {
    if (!is_numeric(values)) Rf_error("'%s' must be numeric", name);
    return XLENGTH(values);
}

int* as_int_array(SEXP values, const char* name) {
    const R_xlen_t count = numeric_length(values, name);
    int* array = (int*)R_alloc((size_t)count, sizeof(int));
    for (R_xlen_t i = 0; i < count; ++i) array[i] = (int)whole(number_at(values, i), INT_MAX, name);
    return array;
}

int64_t* as_int64_array(SEXP values, const char* name) {
    const R_xlen_t count = numeric_length(values, name);
    int64_t* array = (int64_t*)R_alloc((size_t)count, sizeof(int64_t));
    for (R_xlen_t i = 0; i < count; ++i) array[i] = (int64_t)whole(number_at(values, i), largest_exact, name);
    return array;
}

static int has_data(SEXP values, const char* name) {
    if (Rf_isNull(values)) return 0;
    if (TYPEOF(values) != REALSXP && TYPEOF(values) != CPLXSXP && TYPEOF(values) != RAWSXP) {
        Rf_error("'%s' must be a double, complex or raw vector", name);
    }
    return XLENGTH(values) > 0;
}

/* Asking for a writable address would make R copy data that it shares between vectors. */
void* as_readable(SEXP values, const char* name) { return has_data(values, name) ? (void*)DATAPTR_RO(values) : NULL; }

void* as_writable(SEXP values, const char* name) {
    if (!has_data(values, name)) return NULL;
    if (TYPEOF(values) == REALSXP) return REAL(values);
    return TYPEOF(values) == CPLXSXP ? (void*)COMPLEX(values) : (void*)RAW(values);
}

static void* address_of(SEXP pointer, const char* kind) {
    if (TYPEOF(pointer) != EXTPTRSXP || R_ExternalPtrTag(pointer) != Rf_install(kind)) {
        Rf_error("expected a COSMA %s", kind);
    }
    return R_ExternalPtrAddr(pointer);
}

void* as_object(SEXP pointer, const char* kind) {
    if (Rf_isNull(pointer)) return NULL;
    void* object = address_of(pointer, kind);
    if (!object) Rf_error("this %s was destroyed, or comes from another R session", kind);
    return object;
}

void* take_object(SEXP pointer, const char* kind) {
    void* object = address_of(pointer, kind);
    R_ClearExternalPtr(pointer);
    return object;
}

static SEXP from_object(void* object, const char* kind, R_CFinalizer_t finalizer) {
    SEXP pointer = PROTECT(R_MakeExternalPtr(object, Rf_install(kind), R_NilValue));
    if (finalizer) R_RegisterCFinalizer(pointer, finalizer);
    UNPROTECT(1);
    return pointer;
}

static void finalize_grid(SEXP pointer) {
    cosma_grid_t grid = take_object(pointer, "grid");
    cosma_grid_destroy(&grid);
}

static void finalize_layout(SEXP pointer) {
    cosma_layout_t layout = take_object(pointer, "layout");
    cosma_layout_destroy(&layout);
}

/* No finalizer: destroying a handle is collective, and ranks collect garbage at different times. */
SEXP from_handle(cosma_handle_t handle) { return from_object(handle, "handle", NULL); }

SEXP from_grid(cosma_grid_t grid) { return from_object(grid, "grid", finalize_grid); }

SEXP from_layout(cosma_layout_t layout) { return from_object(layout, "layout", finalize_layout); }

SEXP to_single_precision(SEXP values) {
    if (TYPEOF(values) != REALSXP && TYPEOF(values) != CPLXSXP) Rf_error("'values' must be double or complex");
    const R_xlen_t count = XLENGTH(values) * (TYPEOF(values) == CPLXSXP ? 2 : 1);
    SEXP bytes = PROTECT(Rf_allocVector(RAWSXP, count * (R_xlen_t)sizeof(float)));
    const double* from = as_readable(values, "values");
    float* to = as_writable(bytes, "bytes");
    for (R_xlen_t i = 0; i < count; ++i) to[i] = (float)from[i];
    UNPROTECT(1);
    return bytes;
}

SEXP from_single_precision(SEXP bytes, int is_complex) {
    if (TYPEOF(bytes) != RAWSXP) Rf_error("'bytes' must be a raw vector");
    const R_xlen_t parts = is_complex ? 2 : 1;
    const R_xlen_t count = XLENGTH(bytes) / (R_xlen_t)sizeof(float) / parts;
    SEXP values = PROTECT(Rf_allocVector(is_complex ? CPLXSXP : REALSXP, count));
    const float* from = as_readable(bytes, "bytes");
    double* to = as_writable(values, "values");
    for (R_xlen_t i = 0; i < count * parts; ++i) to[i] = from[i];
    UNPROTECT(1);
    return values;
}

SEXP piece_indices(cosma_layout_t layout, int64_t piece, int64_t count, int of_columns) {
    SEXP indices = PROTECT(Rf_allocVector(REALSXP, (R_xlen_t)count));
    for (int64_t i = 0; i < count; ++i) {
        int64_t row = 0;
        int64_t col = 0;
        const cosma_status_t status =
            cosma_layout_piece_index(layout, piece, of_columns ? 0 : i, of_columns ? i : 0, &row, &col);
        if (status != COSMA_SUCCESS) Rf_error("%s", cosma_last_error(NULL));
        REAL(indices)[i] = (double)((of_columns ? col : row) + 1);
    }
    UNPROTECT(1);
    return indices;
}

/* FNV-1a, cut to the 53 bits that a double holds. */
double checksum(SEXP values) {
    if (TYPEOF(values) != REALSXP && TYPEOF(values) != CPLXSXP) Rf_error("'values' must be double or complex");
    const size_t count = (size_t)XLENGTH(values) * (TYPEOF(values) == CPLXSXP ? sizeof(Rcomplex) : sizeof(double));
    const unsigned char* bytes = as_readable(values, "values");
    uint64_t hash = 14695981039346656037U;
    for (size_t i = 0; i < count; ++i) hash = (hash ^ bytes[i]) * 1099511628211U;
    return (double)(hash >> 11);
}
