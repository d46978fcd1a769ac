# Passes on any number of ranks. Start it with mpirun to test more than one.
library(testthat)
library(cosma)

test_check("cosma")

# What is only possible once: the end of MPI, with objects still alive.
x <- distribute(diag(3))
handle <- cosma_handle()
test_that("after MPI has ended, calls fail and freeing is safe", {
  skip_if_not_installed("Rmpi")
  Rmpi::mpi.finalize()
  expect_identical(expect_error(x %*% x, class = "cosma_error")$status, "mpi_not_running")
  expect_error(cosma_handle(), "finalized")
  expect_null(destroy(handle))
})
rm(x)
invisible(gc())
