/* The little of MPI that the package needs, called in the MPI that it was built with. */
#ifndef COSMA_R_MPI_STATE_H
#define COSMA_R_MPI_STATE_H

#include <cosma.h>

/* Whether MPI calls reach another MPI than the one compiled against, as when Rmpi was built with another. */
int is_foreign_mpi_loaded(void);
int has_mpi_started(void);
int has_mpi_ended(void);

/* Whether MPI could be started. */
int init_mpi(void);

/* Ends MPI when R exits with status 0, unless the script has. Only glibc tells the status; elsewhere, does nothing. */
void finalize_mpi_at_exit(void);

cosma_status_t create_world_handle(cosma_handle_t* handle);

#endif
