/* Where a drop-in's front hands a call to the back end.
 *
 * A front is the library that users link or preload. It has the routines' names and little else, and needs only the C
 * library, so that loading it changes nothing. The back end brings the engine, MPI, BLAS and the C++ runtime. It is
 * loaded at the first call, out of the program's sight, and serves all fronts.
 */
#ifndef COSMA_SCALAPACK_ENTRY_H
#define COSMA_SCALAPACK_ENTRY_H

#ifdef __cplusplus
extern "C" {
#endif

/* Of any type: it is cast back before a call. */
typedef void cosma_function_t(void);

/* The functions are weak references: null unless they were there when the front was linked or loaded. */
struct cosma_program {
    int integer_bytes;
    cosma_function_t* blacs_gridinfo;
    cosma_function_t* blacs_get;
    cosma_function_t* pb_cabort;
    cosma_function_t* pxerbla;
};

enum cosma_routine {
    cosma_routine_gemm,
    cosma_routine_symm,
    cosma_routine_hemm,
    cosma_routine_syrk,
    cosma_routine_herk,
    cosma_routine_syr2k,
    cosma_routine_her2k,
    cosma_routine_trmm,
    cosma_routine_trsm,
    cosma_routine_geadd,
    cosma_routine_tradd,
    cosma_routine_tran,
    cosma_routine_tranc,
    cosma_routine_potrf,
    cosma_routine_potrs,
    cosma_routine_potri,
    cosma_routine_trtri,
    cosma_routine_gemr2d,
    cosma_routine_trmr2d,
    cosma_routine_c_gemr2d, /* Cp?gemr2d, whose front passes the addresses of its integers */
    cosma_routine_c_trmr2d
};

struct cosma_call {
    enum cosma_routine routine;
    const char* name;         /* such as "pdgemm", whose second letter is the type */
    cosma_function_t* linked; /* a weak reference to ScaLAPACK's own routine; null where ours has taken its name */
    const void* const* arguments;
};

/* Returns null when the call is done, or ScaLAPACK's routine if it is to do the call instead.
 * On failure it does not return, unless PB_Cabort does. */
typedef cosma_function_t* cosma_entry_t(const struct cosma_program* program, const struct cosma_call* call);
cosma_entry_t cosma_back_end_entry;

#ifdef __cplusplus
}
#endif

#endif
