/* COSMA: C = alpha op(A) op(B) + beta C over MPI, planned from where the data already is.
 *
 * Indices count from 0. Every function returns a status, and cosma_last_error() names the cause of a failure.
 * Functions marked "collective" must be called by all ranks of the handle, in the same order. They return the same
 * status everywhere and leave their output untouched when they fail, with two exceptions that only the rank at fault
 * sees, while the others may wait for it: a NULL handle, and COSMA_ERROR_MPI, which leaves the output undefined.
 * A factorisation that finds its matrix not positive definite has also changed it by then, and so has a routine of
 * hundreds of steps that runs out of memory while it plans the later ones.
 * All other functions are local.
 * One thread at a time may use a handle. Grids and layouts are immutable, and any thread may use them.
 */
#ifndef COSMA_H
#define COSMA_H

#include <mpi.h>
#include <stdint.h>

#define COSMA_VERSION_MAJOR 1
#define COSMA_VERSION_MINOR 1
#define COSMA_VERSION_PATCH 0

#if defined(__GNUC__) && !defined(SWIG)
#define COSMA_API __attribute__((visibility("default")))
#else
#define COSMA_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Types and constants ---- */

typedef struct cosma_handle_s* cosma_handle_t; /* a communicator, its options, its plans and its workspace */
typedef struct cosma_grid_s* cosma_grid_t;     /* ranks of a handle, arranged in rows and columns */
typedef struct cosma_layout_s* cosma_layout_t; /* which rank stores each element of a matrix, and where */

typedef enum {
    COSMA_SUCCESS = 0,
    COSMA_ERROR_ARGUMENT = 1,        /* an argument is invalid on some rank */
    COSMA_ERROR_MISMATCH = 2,        /* ranks passed different values where they must agree */
    COSMA_ERROR_OUT_OF_MEMORY = 3,   /* an allocation failed on some rank */
    COSMA_ERROR_MEMORY_LIMIT = 4,    /* no plan fits the memory limit; the message states the least that would do */
    COSMA_ERROR_OVERFLOW = 5,        /* a size, or a product of sizes, does not fit in 64 bits */
    COSMA_ERROR_ENVIRONMENT = 6,     /* a COSMA_* environment variable cannot be understood */
    COSMA_ERROR_MPI_NOT_RUNNING = 7, /* called before MPI_Init or after MPI_Finalize */
    COSMA_ERROR_MPI = 8,             /* an MPI call failed on this rank: the output is undefined; destroy the handle */
    COSMA_ERROR_INTERNAL = 9,        /* a fault in COSMA */
    /* Since 1.1: */
    COSMA_ERROR_NOT_POSITIVE_DEFINITE = 10, /* Cholesky's factor does not exist, and the matrix is overwritten */
    COSMA_ERROR_SINGULAR = 11,              /* a triangle has a zero on its diagonal */
    COSMA_ERROR_NO_LAPACK = 12              /* the routine needs LAPACK, and COSMA was built without it */
} cosma_status_t;

typedef enum { COSMA_ROW_MAJOR = 1, COSMA_COL_MAJOR = 2 } cosma_order_t;

typedef enum { COSMA_FLOAT = 1, COSMA_DOUBLE = 2, COSMA_COMPLEX_FLOAT = 3, COSMA_COMPLEX_DOUBLE = 4 } cosma_datatype_t;

#define COSMA_REPLICATED (-1) /* as a source: every rank along that grid dimension holds a copy */
#define COSMA_AUTO (-1)       /* as a memory limit or an idle cap: let COSMA choose */
#define COSMA_UNLIMITED (-2)  /* as a memory limit: none */

/* Options start from the environment variable named, else from the default in brackets. */
typedef enum {
    /* Most bytes of workspace on a rank, or COSMA_UNLIMITED. COSMA_CPU_MAX_MEMORY, in MiB.
     * [COSMA_AUTO: the larger of 64 MiB and half a rank's mean share of the matrices] */
    COSMA_OPTION_MEMORY_LIMIT = 1,
    COSMA_OPTION_TRANSPORT = 2, /* a cosma_transport_t. COSMA_TRANSPORT. [COSMA_TRANSPORT_TWO_SIDED] */
    COSMA_OPTION_OVERLAP = 3,   /* 1 moves panels during the multiply, 0 does not. COSMA_OVERLAP_COMM_AND_COMP. [1] */
    COSMA_OPTION_ALGORITHM = 4, /* a cosma_algorithm_t. [COSMA_ALGORITHM_AUTO] */
    COSMA_OPTION_OBJECTIVE = 5, /* a cosma_objective_t. [COSMA_OBJECTIVE_TIME] */
    /* Most ranks that a plan may leave idle, 0 to 100 percent. It yields when the matrices are too small to meet it.
     * [COSMA_AUTO: 100 for COSMA_OBJECTIVE_TIME, 15 for COSMA_OBJECTIVE_VOLUME] */
    COSMA_OPTION_MAX_IDLE_PERCENT = 6,
    COSMA_OPTION_LOG = 7, /* 1 makes rank 0 write one line a call to stderr. COSMA_LOG. [0] */
    /* 1 lets the ranks of a node share memory, 0 makes them use MPI alone. COSMA_SHARED_MEMORY. Since 1.1. [1] */
    COSMA_OPTION_SHARED_MEMORY = 8
} cosma_option_t;

typedef enum { COSMA_TRANSPORT_TWO_SIDED = 1, COSMA_TRANSPORT_ONE_SIDED = 2 } cosma_transport_t;

typedef enum {
    COSMA_ALGORITHM_AUTO = 0,  /* the cheapest grid of any shape */
    COSMA_ALGORITHM_SUMMA = 1, /* baseline: a 2D grid, as square as the rank count allows */
    COSMA_ALGORITHM_25D = 2,   /* baseline: a square grid in as many layers as memory allows */
    COSMA_ALGORITHM_CARMA = 3  /* baseline: halve the longest dimension, on a power of two of ranks */
} cosma_algorithm_t;

typedef enum {
    COSMA_OBJECTIVE_TIME = 1,  /* least modelled time: flops, words, messages and memory */
    COSMA_OBJECTIVE_VOLUME = 2 /* fewest words received by the busiest rank */
} cosma_objective_t;

/* Figures of one call. Each is marked "all" if it is the same on all ranks, or "own" if it is this rank's. */
typedef enum {
    COSMA_STATISTIC_GRID_M = 1,          /* all: parts into which the plan cuts m ... */
    COSMA_STATISTIC_GRID_N = 2,          /* all: ... n ... */
    COSMA_STATISTIC_GRID_K = 3,          /* all: ... and k; the three are 0 when nothing is multiplied */
    COSMA_STATISTIC_RANKS_USED = 4,      /* all */
    COSMA_STATISTIC_ROUNDS = 5,          /* all */
    COSMA_STATISTIC_WORKSPACE_BYTES = 6, /* all */
    COSMA_STATISTIC_SYMMETRIC = 7,       /* all: 1 if only one triangle of A times its own transpose is multiplied */
    COSMA_STATISTIC_BYTES_SENT = 8,      /* own: matrix data, by message or through shared memory */
    COSMA_STATISTIC_BYTES_RECEIVED = 9,  /* own: likewise */
    COSMA_STATISTIC_FLOPS = 10,          /* own */
    COSMA_STATISTIC_NANOSECONDS = 11,    /* own: measured; cosma_query_gemm gives 0 */
    /* Since 1.1: */
    COSMA_STATISTIC_NODES = 12,                 /* all: the nodes that the handle's ranks are on */
    COSMA_STATISTIC_NETWORK_BYTES_SENT = 13,    /* own: of the bytes sent, those to other nodes */
    COSMA_STATISTIC_NETWORK_BYTES_RECEIVED = 14 /* own: of the bytes received, those from other nodes */
} cosma_statistic_t;

/* ---- Version and errors ---- */

/* The version of the library that is running, to compare with the COSMA_VERSION_* macros. */
COSMA_API cosma_status_t cosma_version(int* major, int* minor, int* patch);

/* A fixed description of a status. Never NULL. */
COSMA_API const char* cosma_status_string(cosma_status_t status);

/* The message of the last failed call that took this handle, or with NULL, of this thread's last failed call.
 * Empty if there was none. The text is valid until the next failure, or until the handle is destroyed. */
COSMA_API const char* cosma_last_error(cosma_handle_t handle);

/* ---- Handles ---- */

/* Collective over comm, an intracommunicator. The handle works on its own duplicate of comm. */
COSMA_API cosma_status_t cosma_create(MPI_Comm comm, cosma_handle_t* handle);

/* As cosma_create, from a Fortran communicator: for Fortran, R and Julia.
 * MPI 5's standard ABI has no MPI_Fint. There, comm is the int that MPI_Comm_toint gives. */
#if defined(MPI_ABI_VERSION) && MPI_VERSION >= 5
#pragma push_macro("MPI_Fint")
#define MPI_Fint int
#endif
COSMA_API cosma_status_t cosma_create_f(MPI_Fint comm, cosma_handle_t* handle);
#if defined(MPI_ABI_VERSION) && MPI_VERSION >= 5
#pragma pop_macro("MPI_Fint")
#endif

/* Collective. Frees the handle and sets *handle to NULL; does nothing if it is NULL already.
 * Safe after MPI_Finalize, and before the handle's grids and layouts are destroyed. */
COSMA_API cosma_status_t cosma_destroy(cosma_handle_t* handle);

/* This process's rank in the handle. */
COSMA_API cosma_status_t cosma_get_rank(cosma_handle_t handle, int* rank);

/* The number of ranks in the handle. */
COSMA_API cosma_status_t cosma_get_rank_count(cosma_handle_t handle, int* count);

/* Sets an option on this rank. All ranks must hold the same options at the next collective call. */
COSMA_API cosma_status_t cosma_set_option(cosma_handle_t handle, cosma_option_t option, int64_t value);

/* Reads an option. */
COSMA_API cosma_status_t cosma_get_option(cosma_handle_t handle, cosma_option_t option, int64_t* value);

/* Reads a figure of the last successful call on matrices; 0 before the first. */
COSMA_API cosma_status_t cosma_get_statistic(cosma_handle_t handle, cosma_statistic_t statistic, int64_t* value);

/* Collective. Frees the workspace and the plans that the handle keeps between calls. */
COSMA_API cosma_status_t cosma_release_workspace(cosma_handle_t handle);

/* Collective. Shares how the caller's own work ended. Each rank passes COSMA_SUCCESS, or an error and a message for it,
 * and all get the error of the lowest rank that has one. The message may be NULL. A rank with an error may call this in
 * place of any call on matrices, which then fails with that error on the other ranks. Since 1.1. */
COSMA_API cosma_status_t cosma_agree(cosma_handle_t handle, cosma_status_t status, const char* message);

/* ---- Grids ---- */

/* Arranges the first rows x cols ranks of the handle.
 *
 *     COSMA_ROW_MAJOR   0 1 2      COSMA_COL_MAJOR   0 2 4
 *                       3 4 5                        1 3 5
 */
COSMA_API cosma_status_t cosma_grid_create(cosma_handle_t handle, int rows, int cols, cosma_order_t order,
                                           cosma_grid_t* grid);

/* Puts ranks[row + col * rows] at (row, col), as blacs_gridmap does. No rank may appear twice. */
COSMA_API cosma_status_t cosma_grid_from_map(cosma_handle_t handle, int rows, int cols, const int* ranks,
                                             cosma_grid_t* grid);

/* The rows and columns of a grid. */
COSMA_API cosma_status_t cosma_grid_size(cosma_grid_t grid, int* rows, int* cols);

/* Where a rank of the handle sits in the grid; (-1, -1) if it is outside. */
COSMA_API cosma_status_t cosma_grid_position(cosma_grid_t grid, int rank, int* row, int* col);

/* Frees the grid and sets *grid to NULL; does nothing if it is NULL already. Layouts made from it stay valid. */
COSMA_API cosma_status_t cosma_grid_destroy(cosma_grid_t* grid);

/* ---- Making layouts ----
 *
 * Each rank keeps its share of a matrix in one local array: element (i, j) of that array is at pointer[i + j * ld],
 * or at pointer[i * ld + j] after cosma_layout_with_order(COSMA_ROW_MAJOR). All ranks must make the same layout.
 */

/* ScaLAPACK's layout. Blocks are dealt over the grid, the first to (row_source, col_source).
 * A source of COSMA_REPLICATED gives every rank along that grid dimension all the rows, or all the columns.
 *
 *     owners of 4 x 6 blocks    0 1 2 0 1 2
 *     on a 2 x 3 grid           3 4 5 3 4 5
 *                               0 1 2 0 1 2
 *                               3 4 5 3 4 5
 */
COSMA_API cosma_status_t cosma_layout_block_cyclic(cosma_grid_t grid, int64_t rows, int64_t cols, int64_t row_block,
                                                   int64_t col_block, int row_source, int col_source,
                                                   cosma_layout_t* layout);

/* Block-cyclic with a first block of its own size, as in a PBLAS descriptor of type 2. */
COSMA_API cosma_status_t cosma_layout_block_cyclic_first(cosma_grid_t grid, int64_t rows, int64_t cols,
                                                         int64_t first_row_block, int64_t first_col_block,
                                                         int64_t row_block, int64_t col_block, int row_source,
                                                         int col_source, cosma_layout_t* layout);

/* One block of any size for each rank: grid position (r, c) holds rows row_splits[r] to row_splits[r + 1] - 1 of
 * columns col_splits[c] to col_splits[c + 1] - 1. Each array has one entry more than the grid has rows, or columns;
 * it starts at 0 and never decreases. A grid of one column gives row slabs, and a grid of one row column slabs.
 *
 *     row_splits {0, 1, 4}      0 0 0 0 0
 *     col_splits {0, 5}         1 1 1 1 1
 *     on a 2 x 1 grid           1 1 1 1 1
 *                               1 1 1 1 1
 */
COSMA_API cosma_status_t cosma_layout_slabs(cosma_grid_t grid, const int64_t* row_splits, const int64_t* col_splits,
                                            cosma_layout_t* layout);

/* A grid of row_tiles x col_tiles tiles, cut as for slabs. Rank owners[r + c * row_tiles] holds tile (r, c), and a rank
 * may hold any number. Its tiles stand side by side in its local array, in the order of owners, from row 0.
 *
 *     owners    0 1 1      local array of rank 0    (0,0) (1,1) (1,2)
 *               1 0 0      local array of rank 1    (1,0) (0,1) (0,2)
 */
COSMA_API cosma_status_t cosma_layout_tiles(cosma_handle_t handle, int row_tiles, int col_tiles,
                                            const int64_t* row_splits, const int64_t* col_splits, const int* owners,
                                            cosma_layout_t* layout);

/* The layouts that make this multiply cheapest under the handle's options. Each gives a rank at most one block. */
COSMA_API cosma_status_t cosma_layout_native(cosma_handle_t handle, cosma_datatype_t datatype, char transa, char transb,
                                             int64_t m, int64_t n, int64_t k, cosma_layout_t* layout_a,
                                             cosma_layout_t* layout_b, cosma_layout_t* layout_c);

/* The rows x cols part of parent that starts at (row, col). Use it with the parent's pointer and ld. */
COSMA_API cosma_status_t cosma_layout_submatrix(cosma_layout_t parent, int64_t row, int64_t col, int64_t rows,
                                                int64_t cols, cosma_layout_t* view);

/* The same owners as parent, with the local arrays stored in the given order. New layouts are COSMA_COL_MAJOR. */
COSMA_API cosma_status_t cosma_layout_with_order(cosma_layout_t parent, cosma_order_t order, cosma_layout_t* layout);

/* Frees the layout and sets *layout to NULL; does nothing if it is NULL already. Layouts made from it stay valid. */
COSMA_API cosma_status_t cosma_layout_destroy(cosma_layout_t* layout);

/* ---- Asking layouts ---- */

/* The rows and columns of the whole matrix, or of the view. */
COSMA_API cosma_status_t cosma_layout_size(cosma_layout_t layout, int64_t* rows, int64_t* cols);

/* The local array that this rank must allocate; for a view, the parent's. ld must be at least 1. Unless the array is
 * empty, it must also be at least rows for COSMA_COL_MAJOR, and at least cols for COSMA_ROW_MAJOR. */
COSMA_API cosma_status_t cosma_layout_storage(cosma_layout_t layout, int64_t* rows, int64_t* cols,
                                              cosma_order_t* order);

/* How many rows and columns of the matrix, or of the view, this rank holds. Not for cosma_layout_tiles. */
COSMA_API cosma_status_t cosma_layout_local_size(cosma_layout_t layout, int64_t* rows, int64_t* cols);

/* Which element this rank's (local_row, local_col) is, within cosma_layout_local_size. A view counts both pairs from
 * its own corner; cosma_layout_piece tells where that corner is stored. Not for cosma_layout_tiles. */
COSMA_API cosma_status_t cosma_layout_global_index(cosma_layout_t layout, int64_t local_row, int64_t local_col,
                                                   int64_t* row, int64_t* col);

/* This rank's share is a list of pieces, each a rectangle of its local array. A rank with no element has none,
 * and only cosma_layout_tiles gives more than one. */
COSMA_API cosma_status_t cosma_layout_piece_count(cosma_layout_t layout, int64_t* count);

/* A piece fills rows x cols of the local array, from (row_offset, col_offset). */
COSMA_API cosma_status_t cosma_layout_piece(cosma_layout_t layout, int64_t piece, int64_t* row_offset,
                                            int64_t* col_offset, int64_t* rows, int64_t* cols);

/* Which element of the matrix, or of the view, is (piece_row, piece_col) of a piece. */
COSMA_API cosma_status_t cosma_layout_piece_index(cosma_layout_t layout, int64_t piece, int64_t piece_row,
                                                  int64_t piece_col, int64_t* row, int64_t* col);

/* Which rank holds element (row, col), and where in its local array. Of several copies, this rank's comes first. */
COSMA_API cosma_status_t cosma_layout_locate(cosma_layout_t layout, int64_t row, int64_t col, int* rank,
                                             int64_t* array_row, int64_t* array_col);

/* ---- Multiplying ----
 *
 * Collective: C = alpha op(A) op(B) + beta C. transa and transb are 'N', 'T' or 'C', in either case. The layouts
 * describe the matrices as stored, and give m, n and k. A rank that holds no element of a matrix may pass NULL for it.
 * With beta = 0, C is not read. With alpha = 0 or k = 0, A and B are not read. C must share no element with A or B.
 * When all ranks pass the same matrix for A and B, with exactly one of them transposed, the work is about halved.
 */

/* Single precision. */
COSMA_API cosma_status_t cosma_sgemm(cosma_handle_t handle, char transa, char transb, float alpha, const float* a,
                                     int64_t lda, cosma_layout_t layout_a, const float* b, int64_t ldb,
                                     cosma_layout_t layout_b, float beta, float* c, int64_t ldc,
                                     cosma_layout_t layout_c);

/* Double precision. */
COSMA_API cosma_status_t cosma_dgemm(cosma_handle_t handle, char transa, char transb, double alpha, const double* a,
                                     int64_t lda, cosma_layout_t layout_a, const double* b, int64_t ldb,
                                     cosma_layout_t layout_b, double beta, double* c, int64_t ldc,
                                     cosma_layout_t layout_c);

/* Complex numbers as pairs of float, the real part first. */
COSMA_API cosma_status_t cosma_cgemm(cosma_handle_t handle, char transa, char transb, const void* alpha, const void* a,
                                     int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                     cosma_layout_t layout_b, const void* beta, void* c, int64_t ldc,
                                     cosma_layout_t layout_c);

/* Complex numbers as pairs of double, the real part first. */
COSMA_API cosma_status_t cosma_zgemm(cosma_handle_t handle, char transa, char transb, const void* alpha, const void* a,
                                     int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                     cosma_layout_t layout_b, const void* beta, void* c, int64_t ldc,
                                     cosma_layout_t layout_c);

/* Plans a multiply without running it, and gives the figure that cosma_get_statistic would give afterwards.
 * a_is_b is nonzero if the same matrix will be passed for A and B. The plan is kept, so further queries are cheap. */
COSMA_API cosma_status_t cosma_query_gemm(cosma_handle_t handle, cosma_datatype_t datatype, char transa, char transb,
                                          cosma_layout_t layout_a, cosma_layout_t layout_b, cosma_layout_t layout_c,
                                          int a_is_b, cosma_statistic_t statistic, int64_t* value);

/* ---- Redistributing ----
 *
 * Collective: B = alpha op(A) + beta B, between any two layouts of the handle, within the memory limit.
 * With beta = 0, B is not read. With alpha = 0, A is not read. B must share no element with A.
 */

/* Single precision. */
COSMA_API cosma_status_t cosma_sredistribute(cosma_handle_t handle, char trans, float alpha, const float* a,
                                             int64_t lda, cosma_layout_t layout_a, float beta, float* b, int64_t ldb,
                                             cosma_layout_t layout_b);

/* Double precision. */
COSMA_API cosma_status_t cosma_dredistribute(cosma_handle_t handle, char trans, double alpha, const double* a,
                                             int64_t lda, cosma_layout_t layout_a, double beta, double* b, int64_t ldb,
                                             cosma_layout_t layout_b);

/* Complex numbers as pairs of float. */
COSMA_API cosma_status_t cosma_credistribute(cosma_handle_t handle, char trans, const void* alpha, const void* a,
                                             int64_t lda, cosma_layout_t layout_a, const void* beta, void* b,
                                             int64_t ldb, cosma_layout_t layout_b);

/* Complex numbers as pairs of double. */
COSMA_API cosma_status_t cosma_zredistribute(cosma_handle_t handle, char trans, const void* alpha, const void* a,
                                             int64_t lda, cosma_layout_t layout_a, const void* beta, void* b,
                                             int64_t ldb, cosma_layout_t layout_b);

/* ---- Symmetric and triangular matrices. Since 1.1. ----
 *
 * All are collective, take any layouts, and have the flags of their namesakes in BLAS, in either case:
 *
 *     side   'L' or 'R': whether A stands left or right of B
 *     uplo   'L' or 'U': the triangle that is stored. The other is neither read nor written.
 *     trans  'N', 'T' or 'C'
 *     diag   'N', or 'U' if the diagonal is taken to be 1, and is not read
 *
 * The imaginary part of a Hermitian diagonal is not read, and in an output it is set to 0. The rules for NULL, for
 * alpha = 0 and for beta = 0 are those of the multiply. The output must share no element with an input.
 */

/* One triangle of the square C = alpha op(A) op(B) + beta C. */
COSMA_API cosma_status_t cosma_sgemmt(cosma_handle_t handle, char uplo, char transa, char transb, float alpha,
                                      const float* a, int64_t lda, cosma_layout_t layout_a, const float* b, int64_t ldb,
                                      cosma_layout_t layout_b, float beta, float* c, int64_t ldc,
                                      cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_dgemmt(cosma_handle_t handle, char uplo, char transa, char transb, double alpha,
                                      const double* a, int64_t lda, cosma_layout_t layout_a, const double* b,
                                      int64_t ldb, cosma_layout_t layout_b, double beta, double* c, int64_t ldc,
                                      cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_cgemmt(cosma_handle_t handle, char uplo, char transa, char transb, const void* alpha,
                                      const void* a, int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                      cosma_layout_t layout_b, const void* beta, void* c, int64_t ldc,
                                      cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_zgemmt(cosma_handle_t handle, char uplo, char transa, char transb, const void* alpha,
                                      const void* a, int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                      cosma_layout_t layout_b, const void* beta, void* c, int64_t ldc,
                                      cosma_layout_t layout_c);

/* C = alpha A B + beta C, or C = alpha B A + beta C, for a symmetric A. */
COSMA_API cosma_status_t cosma_ssymm(cosma_handle_t handle, char side, char uplo, float alpha, const float* a,
                                     int64_t lda, cosma_layout_t layout_a, const float* b, int64_t ldb,
                                     cosma_layout_t layout_b, float beta, float* c, int64_t ldc,
                                     cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_dsymm(cosma_handle_t handle, char side, char uplo, double alpha, const double* a,
                                     int64_t lda, cosma_layout_t layout_a, const double* b, int64_t ldb,
                                     cosma_layout_t layout_b, double beta, double* c, int64_t ldc,
                                     cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_csymm(cosma_handle_t handle, char side, char uplo, const void* alpha, const void* a,
                                     int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                     cosma_layout_t layout_b, const void* beta, void* c, int64_t ldc,
                                     cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_zsymm(cosma_handle_t handle, char side, char uplo, const void* alpha, const void* a,
                                     int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                     cosma_layout_t layout_b, const void* beta, void* c, int64_t ldc,
                                     cosma_layout_t layout_c);

/* The same for a Hermitian A. */
COSMA_API cosma_status_t cosma_chemm(cosma_handle_t handle, char side, char uplo, const void* alpha, const void* a,
                                     int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                     cosma_layout_t layout_b, const void* beta, void* c, int64_t ldc,
                                     cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_zhemm(cosma_handle_t handle, char side, char uplo, const void* alpha, const void* a,
                                     int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                     cosma_layout_t layout_b, const void* beta, void* c, int64_t ldc,
                                     cosma_layout_t layout_c);

/* C = alpha op(A) transpose(op(A)) + beta C, for a symmetric C. With a complex type, trans is not 'C'. */
COSMA_API cosma_status_t cosma_ssyrk(cosma_handle_t handle, char uplo, char trans, float alpha, const float* a,
                                     int64_t lda, cosma_layout_t layout_a, float beta, float* c, int64_t ldc,
                                     cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_dsyrk(cosma_handle_t handle, char uplo, char trans, double alpha, const double* a,
                                     int64_t lda, cosma_layout_t layout_a, double beta, double* c, int64_t ldc,
                                     cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_csyrk(cosma_handle_t handle, char uplo, char trans, const void* alpha, const void* a,
                                     int64_t lda, cosma_layout_t layout_a, const void* beta, void* c, int64_t ldc,
                                     cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_zsyrk(cosma_handle_t handle, char uplo, char trans, const void* alpha, const void* a,
                                     int64_t lda, cosma_layout_t layout_a, const void* beta, void* c, int64_t ldc,
                                     cosma_layout_t layout_c);

/* C = alpha op(A) adjoint(op(A)) + beta C, for a Hermitian C. The scalars are real, and trans is not 'T'. */
COSMA_API cosma_status_t cosma_cherk(cosma_handle_t handle, char uplo, char trans, float alpha, const void* a,
                                     int64_t lda, cosma_layout_t layout_a, float beta, void* c, int64_t ldc,
                                     cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_zherk(cosma_handle_t handle, char uplo, char trans, double alpha, const void* a,
                                     int64_t lda, cosma_layout_t layout_a, double beta, void* c, int64_t ldc,
                                     cosma_layout_t layout_c);

/* C = alpha op(A) transpose(op(B)) + alpha op(B) transpose(op(A)) + beta C, with trans as for syrk. */
COSMA_API cosma_status_t cosma_ssyr2k(cosma_handle_t handle, char uplo, char trans, float alpha, const float* a,
                                      int64_t lda, cosma_layout_t layout_a, const float* b, int64_t ldb,
                                      cosma_layout_t layout_b, float beta, float* c, int64_t ldc,
                                      cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_dsyr2k(cosma_handle_t handle, char uplo, char trans, double alpha, const double* a,
                                      int64_t lda, cosma_layout_t layout_a, const double* b, int64_t ldb,
                                      cosma_layout_t layout_b, double beta, double* c, int64_t ldc,
                                      cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_csyr2k(cosma_handle_t handle, char uplo, char trans, const void* alpha, const void* a,
                                      int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                      cosma_layout_t layout_b, const void* beta, void* c, int64_t ldc,
                                      cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_zsyr2k(cosma_handle_t handle, char uplo, char trans, const void* alpha, const void* a,
                                      int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                      cosma_layout_t layout_b, const void* beta, void* c, int64_t ldc,
                                      cosma_layout_t layout_c);

/* C = alpha op(A) adjoint(op(B)) + conj(alpha) op(B) adjoint(op(A)) + beta C, with trans and beta as for herk. */
COSMA_API cosma_status_t cosma_cher2k(cosma_handle_t handle, char uplo, char trans, const void* alpha, const void* a,
                                      int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                      cosma_layout_t layout_b, float beta, void* c, int64_t ldc,
                                      cosma_layout_t layout_c);
COSMA_API cosma_status_t cosma_zher2k(cosma_handle_t handle, char uplo, char trans, const void* alpha, const void* a,
                                      int64_t lda, cosma_layout_t layout_a, const void* b, int64_t ldb,
                                      cosma_layout_t layout_b, double beta, void* c, int64_t ldc,
                                      cosma_layout_t layout_c);

/* B = alpha op(A) B, or B = alpha B op(A), for a triangular A. */
COSMA_API cosma_status_t cosma_strmm(cosma_handle_t handle, char side, char uplo, char trans, char diag, float alpha,
                                     const float* a, int64_t lda, cosma_layout_t layout_a, float* b, int64_t ldb,
                                     cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_dtrmm(cosma_handle_t handle, char side, char uplo, char trans, char diag, double alpha,
                                     const double* a, int64_t lda, cosma_layout_t layout_a, double* b, int64_t ldb,
                                     cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_ctrmm(cosma_handle_t handle, char side, char uplo, char trans, char diag,
                                     const void* alpha, const void* a, int64_t lda, cosma_layout_t layout_a, void* b,
                                     int64_t ldb, cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_ztrmm(cosma_handle_t handle, char side, char uplo, char trans, char diag,
                                     const void* alpha, const void* a, int64_t lda, cosma_layout_t layout_a, void* b,
                                     int64_t ldb, cosma_layout_t layout_b);

/* B = alpha inverse(op(A)) B, or B = alpha B inverse(op(A)), by substitution. A zero on the diagonal is not sought. */
COSMA_API cosma_status_t cosma_strsm(cosma_handle_t handle, char side, char uplo, char trans, char diag, float alpha,
                                     const float* a, int64_t lda, cosma_layout_t layout_a, float* b, int64_t ldb,
                                     cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_dtrsm(cosma_handle_t handle, char side, char uplo, char trans, char diag, double alpha,
                                     const double* a, int64_t lda, cosma_layout_t layout_a, double* b, int64_t ldb,
                                     cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_ctrsm(cosma_handle_t handle, char side, char uplo, char trans, char diag,
                                     const void* alpha, const void* a, int64_t lda, cosma_layout_t layout_a, void* b,
                                     int64_t ldb, cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_ztrsm(cosma_handle_t handle, char side, char uplo, char trans, char diag,
                                     const void* alpha, const void* a, int64_t lda, cosma_layout_t layout_a, void* b,
                                     int64_t ldb, cosma_layout_t layout_b);

/* B = alpha op(A) + beta B, only where row >= col for 'L', or row <= col for 'U'. B need not be square.
 * With diag 'U', the diagonal is left out too. */
COSMA_API cosma_status_t cosma_stradd(cosma_handle_t handle, char uplo, char trans, char diag, float alpha,
                                      const float* a, int64_t lda, cosma_layout_t layout_a, float beta, float* b,
                                      int64_t ldb, cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_dtradd(cosma_handle_t handle, char uplo, char trans, char diag, double alpha,
                                      const double* a, int64_t lda, cosma_layout_t layout_a, double beta, double* b,
                                      int64_t ldb, cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_ctradd(cosma_handle_t handle, char uplo, char trans, char diag, const void* alpha,
                                      const void* a, int64_t lda, cosma_layout_t layout_a, const void* beta, void* b,
                                      int64_t ldb, cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_ztradd(cosma_handle_t handle, char uplo, char trans, char diag, const void* alpha,
                                      const void* a, int64_t lda, cosma_layout_t layout_a, const void* beta, void* b,
                                      int64_t ldb, cosma_layout_t layout_b);

/* ---- Cholesky's factor and inverses. Since 1.1. ----
 *
 * All are collective and in place, with the flags of the section above. A = L adjoint(L) for 'L', and A = adjoint(U) U
 * for 'U'. info may be NULL. It is set on all ranks: to the order of the first leading minor that is not positive
 * definite, or is singular, and otherwise to 0. Where COSMA was built without LAPACK, all but potrs give
 * COSMA_ERROR_NO_LAPACK.
 */

/* Replaces the Hermitian A by its factor. After COSMA_ERROR_NOT_POSITIVE_DEFINITE, which a NaN also causes, the
 * leading block of order info - 1 holds its factor, and the rest of the triangle is undefined. */
COSMA_API cosma_status_t cosma_spotrf(cosma_handle_t handle, char uplo, float* a, int64_t lda, cosma_layout_t layout_a,
                                      int64_t* info);
COSMA_API cosma_status_t cosma_dpotrf(cosma_handle_t handle, char uplo, double* a, int64_t lda, cosma_layout_t layout_a,
                                      int64_t* info);
COSMA_API cosma_status_t cosma_cpotrf(cosma_handle_t handle, char uplo, void* a, int64_t lda, cosma_layout_t layout_a,
                                      int64_t* info);
COSMA_API cosma_status_t cosma_zpotrf(cosma_handle_t handle, char uplo, void* a, int64_t lda, cosma_layout_t layout_a,
                                      int64_t* info);

/* B = inverse(A) B, from the factor of A. */
COSMA_API cosma_status_t cosma_spotrs(cosma_handle_t handle, char uplo, const float* a, int64_t lda,
                                      cosma_layout_t layout_a, float* b, int64_t ldb, cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_dpotrs(cosma_handle_t handle, char uplo, const double* a, int64_t lda,
                                      cosma_layout_t layout_a, double* b, int64_t ldb, cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_cpotrs(cosma_handle_t handle, char uplo, const void* a, int64_t lda,
                                      cosma_layout_t layout_a, void* b, int64_t ldb, cosma_layout_t layout_b);
COSMA_API cosma_status_t cosma_zpotrs(cosma_handle_t handle, char uplo, const void* a, int64_t lda,
                                      cosma_layout_t layout_a, void* b, int64_t ldb, cosma_layout_t layout_b);

/* Replaces the factor of A by that triangle of inverse(A). After COSMA_ERROR_SINGULAR, the factor is untouched. */
COSMA_API cosma_status_t cosma_spotri(cosma_handle_t handle, char uplo, float* a, int64_t lda, cosma_layout_t layout_a,
                                      int64_t* info);
COSMA_API cosma_status_t cosma_dpotri(cosma_handle_t handle, char uplo, double* a, int64_t lda, cosma_layout_t layout_a,
                                      int64_t* info);
COSMA_API cosma_status_t cosma_cpotri(cosma_handle_t handle, char uplo, void* a, int64_t lda, cosma_layout_t layout_a,
                                      int64_t* info);
COSMA_API cosma_status_t cosma_zpotri(cosma_handle_t handle, char uplo, void* a, int64_t lda, cosma_layout_t layout_a,
                                      int64_t* info);

/* Replaces the triangular A by its inverse. After COSMA_ERROR_SINGULAR, it is untouched. */
COSMA_API cosma_status_t cosma_strtri(cosma_handle_t handle, char uplo, char diag, float* a, int64_t lda,
                                      cosma_layout_t layout_a, int64_t* info);
COSMA_API cosma_status_t cosma_dtrtri(cosma_handle_t handle, char uplo, char diag, double* a, int64_t lda,
                                      cosma_layout_t layout_a, int64_t* info);
COSMA_API cosma_status_t cosma_ctrtri(cosma_handle_t handle, char uplo, char diag, void* a, int64_t lda,
                                      cosma_layout_t layout_a, int64_t* info);
COSMA_API cosma_status_t cosma_ztrtri(cosma_handle_t handle, char uplo, char diag, void* a, int64_t lda,
                                      cosma_layout_t layout_a, int64_t* info);

#ifdef __cplusplus
}
#endif

#endif
