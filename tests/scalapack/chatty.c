/* Every rank makes tiny calls on a grid of its own, faster than a launcher forwards their log. */
#include <stddef.h>

#include "scalapack.h"

int main(void) {
    MPI_Init(NULL, NULL);
    blacs_int context = Csys2blacs_handle(MPI_COMM_SELF);
    Cblacs_gridinit(&context, "Row", 1, 1);
    const blacs_int one = 1, scalar[9] = {1, context, 1, 1, 1, 1, 0, 0, 1};
    const double x = 1;
    double sum = 0;
    MPI_Barrier(MPI_COMM_WORLD);
    for (int i = 0; i < 3000; i++) {
        pdgemm_("N", "N", &one, &one, &one, &x, &x, &one, &one, scalar, &x, &one, &one, scalar, &x, &sum, &one, &one,
                scalar);
    }
    Cblacs_exit(0);
    return sum != 3000;
}
