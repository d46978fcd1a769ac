/* In a COSMA without LAPACK, potrf, potri and trtri say why they cannot run and touch nothing, and potrs works. */
#include <cosma.h>
#include <stdio.h>
#include <string.h>

static void require(int holds, const char* what) {
    if (holds) return;
    fprintf(stderr, "not true: %s (the last error: %s)\n", what, cosma_last_error(NULL));
    MPI_Abort(MPI_COMM_WORLD, 1);
}
#define REQUIRE(condition) require(condition, #condition)

static int blames_lapack(cosma_status_t status) {
    return status == COSMA_ERROR_NO_LAPACK && strstr(cosma_last_error(NULL), "without LAPACK") != NULL;
}

int main(void) {
    cosma_handle_t handle = NULL;
    cosma_grid_t grid = NULL;
    cosma_layout_t layout = NULL;
    int rank = 0;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    REQUIRE(cosma_create(MPI_COMM_WORLD, &handle) == COSMA_SUCCESS);
    REQUIRE(cosma_grid_create(handle, 1, 1, COSMA_ROW_MAJOR, &grid) == COSMA_SUCCESS);
    REQUIRE(cosma_layout_block_cyclic(grid, 1, 1, 1, 1, 0, 0, &layout) == COSMA_SUCCESS);

    double a = 4, b = 48;
    REQUIRE(blames_lapack(cosma_dpotrf(handle, 'L', &a, 1, layout, NULL)));
    REQUIRE(blames_lapack(cosma_dpotri(handle, 'L', &a, 1, layout, NULL)));
    REQUIRE(blames_lapack(cosma_dtrtri(handle, 'L', 'N', &a, 1, layout, NULL)));
    REQUIRE(a == 4);
    REQUIRE(cosma_dpotrs(handle, 'L', &a, 1, layout, &b, 1, layout) == COSMA_SUCCESS);
    REQUIRE(rank != 0 || b == 3);

    cosma_layout_destroy(&layout);
    cosma_grid_destroy(&grid);
    cosma_destroy(&handle);
    return MPI_Finalize();
}
