# Starting and ending MPI. Rmpi starts it if that is installed, since Rmpi cannot join an MPI that is running already.

check_mpi <- function() {
  if (is_foreign_mpi_loaded()) fail("R has loaded another MPI than the one that COSMA was built with")
  if (has_mpi_ended()) fail("MPI has been finalized") # Rmpi would abort
}

start_mpi <- function() {
  if (!has_mpi_started()) {
    if (nzchar(system.file(package = "Rmpi"))) loadNamespace("Rmpi") else if (!init_mpi()) fail("MPI_Init failed")
    check_mpi()
    finalize_mpi_at_exit()
  }
}

# The library's handle for the Rmpi communicator of this number. All ranks, 0, need no Rmpi.
create_handle <- function(comm) {
  if (length(check_whole(comm, 0)) != 1) fail("'comm' must be the number of an Rmpi communicator")
  start_mpi()
  if (comm == 0) return(create_world_handle())
  if (!isNamespaceLoaded("Rmpi") || comm >= Rmpi::mpi.comm.maxsize()) {
    fail("'comm' must be the number of an Rmpi communicator")
  }
  cosma_create_f(Rmpi::mpi.comm.c2f(comm))
}
