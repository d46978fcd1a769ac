#include "mpi_state.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int is_foreign_mpi_loaded(void) {
    /* The other MPI's limit on this text is unknown; MPICH's 8192 is the largest in use. */
    char version[8192 + MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length = 0;
    MPI_Get_library_version(version, &length);
#ifdef OPEN_MPI
    return strstr(version, "MPICH") != NULL;
#else
    return strstr(version, "Open MPI") != NULL;
#endif
}

int has_mpi_started(void) {
    int started = 0;
    MPI_Initialized(&started);
    return started;
}

int has_mpi_ended(void) {
    int ended = 0;
    MPI_Finalized(&ended);
    return ended;
}

int init_mpi(void) { return MPI_Init(NULL, NULL) == MPI_SUCCESS; }

#ifdef __GLIBC__
/* A forked child inherits the exit handler, but is no rank. */
static pid_t rank_process;

/* MPI_Finalize waits for all ranks, so a rank that has failed must skip it; the launcher then ends the job.
 * R's own exit hooks cannot do this: they are not told the status. */
static void finalize_on_success(int status, void* unused) {
    (void)unused;
    if (status == 0 && getpid() == rank_process && !has_mpi_ended()) MPI_Finalize();
}

void finalize_mpi_at_exit(void) {
    rank_process = getpid();
    on_exit(finalize_on_success, NULL);
}
#else
void finalize_mpi_at_exit(void) {}
#endif

cosma_status_t create_world_handle(cosma_handle_t* handle) { return cosma_create(MPI_COMM_WORLD, handle); }
