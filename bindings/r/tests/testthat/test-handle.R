test_that("a handle follows its Rmpi communicator", {
  skip_if_not_installed("Rmpi")
  expect_identical(c(handle_rank(), handle_size()), c(Rmpi::mpi.comm.rank(0), Rmpi::mpi.comm.size(0)))
  Rmpi::mpi.comm.dup(0, 2)
  for (handle in list(cosma_handle(2), cosma_handle(fortran_comm = Rmpi::mpi.comm.c2f(2)))) {
    expect_identical(as.matrix(crossprod(distribute(2 * diag(3), handle = handle))), 4 * diag(3))
    expect_null(release_workspace(handle))
    destroy(handle)
  }
  Rmpi::mpi.comm.free(2)
  expect_error(cosma_handle(1), class = "cosma_error")
  expect_error(cosma_handle(1000), "Rmpi communicator")
})

test_that("options are set, read and restored", {
  defaults <- handle_options()
  changed <- list(
    memory_limit = 2^33, transport = "one_sided", overlap = FALSE, algorithm = "2.5d", objective = "volume",
    max_idle_percent = 10, log = TRUE, shared_memory = FALSE
  )
  old <- handle_options(changed)
  expect_identical(handle_options(), changed)
  handle_options(memory_limit = "unlimited", max_idle_percent = "auto")
  expect_identical(unname(handle_options()[c("memory_limit", "max_idle_percent")]), list("unlimited", "auto"))
  handle_options(old)
  expect_identical(handle_options(), defaults)
  expect_error(handle_options(colour = 1), "memory_limit")
  expect_error(handle_options(transport = "pigeon"), "two_sided")
  expect_error(handle_options(max_idle_percent = 101), class = "cosma_error")
})

test_that("the package and the library have one version", {
  expect_true(library_version() == packageVersion("cosma"))
})

test_that("one rank may collect garbage alone", {
  crossprod(distribute(diag(3), handle = cosma_handle()))
  if (is_last_rank()) gc()
  expect_identical(as.matrix(distribute(diag(3))), diag(3))
})
