\name{cosma-package}
\alias{cosma-package}
\alias{cosma}
\alias{cosma_error}
\alias{library_version}
\title{Distributed Matrix Multiplication over MPI}
\description{
  Every rank of an MPI job runs the same script. \code{\link{distribute}} spreads a matrix over the ranks,
  \code{\%*\%} and \code{\link{gemm}} multiply, and \code{\link[=as.matrix.dist_matrix]{as.matrix}} brings the result
  together.
  See \link{generics} for arithmetic, indexing and sums, and \link{solving} for linear systems and Cholesky's factor.

  Indices and grid positions count from 1, and ranks from 0. A \emph{collective} function must be called by all ranks
  of the handle, in the same order. If it fails on one, it fails on all.
}
\usage{
library_version()
}
\value{
  \code{library_version} gives the version of the \code{libcosma} that is running.
}
\section{Errors}{
  A failure that the library reports is a condition of class \code{cosma_error}. Its field \code{status} is
  \code{"argument"}, \code{"mismatch"}, \code{"out_of_memory"}, \code{"memory_limit"}, \code{"overflow"},
  \code{"environment"}, \code{"mpi_not_running"}, \code{"mpi"}, \code{"internal"}, \code{"not_positive_definite"},
  \code{"singular"} or \code{"no_lapack"}.
}
\examples{
x <- distribute(matrix(1:6, 3, 2))
as.matrix(crossprod(x))
}
\keyword{package}
