/* A BLACS with one row of ranks and no PBLAS. MOCK_BLACS picks a trait that Netlib's does not have:
 *   reversed   the grid's communicator counts against the grid
 *   larger     the communicator has more ranks than the grid
 */
#include "mock_blacs.h"

#include <stdlib.h>
#include <string.h>

#include "scalapack.h"

MPI_Comm mock_comm;
int mock_cols, mock_col;

static int has_trait(const char* trait) {
    const char* chosen = getenv("MOCK_BLACS");
    return chosen != NULL && strcmp(chosen, trait) == 0;
}

blacs_int Csys2blacs_handle(MPI_Comm comm) { return MPI_Comm_c2f(comm); }

void Cblacs_gridinit(blacs_int* context, const char* order, blacs_int rows, blacs_int cols) {
    (void)order;
    MPI_Comm parent = MPI_Comm_f2c((int)*context);
    int rank = 0;
    MPI_Comm_rank(parent, &rank);
    MPI_Comm_split(parent, 0, has_trait("reversed") ? -rank : rank, &mock_comm);
    mock_cols = has_trait("larger") ? 1 : (int)(rows * cols);
    mock_col = has_trait("larger") ? 0 : rank;
    *context = 0;
}

void Cblacs_exit(blacs_int keep_mpi) {
    if (!keep_mpi) MPI_Finalize();
}
