/* What only the drop-ins ask of the mock BLACS. In an archive this is a member of its own, as in a static ScaLAPACK,
 * and their weak references alone do not link it. */
#include "mock_blacs.h"
#include "scalapack.h"

void blacs_gridinfo_(const blacs_int* context, blacs_int* rows, blacs_int* cols, blacs_int* row, blacs_int* col) {
    (void)context;
    *rows = 1;
    *cols = mock_cols;
    *row = 0;
    *col = mock_col;
}

void blacs_get_(const blacs_int* context, const blacs_int* what, blacs_int* value) {
    (void)context;
    (void)what;
    *value = MPI_Comm_c2f(mock_comm);
}
