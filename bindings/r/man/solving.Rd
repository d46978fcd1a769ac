\name{solving}
\alias{solving}
\alias{chol.dist_matrix}
\alias{solve.dist_matrix}
\alias{chol2inv,dist_matrix-method}
\alias{backsolve,dist_matrix,dist_matrix-method}
\alias{backsolve,dist_matrix,ANY-method}
\alias{backsolve,ANY,dist_matrix-method}
\alias{forwardsolve,dist_matrix,dist_matrix-method}
\alias{forwardsolve,dist_matrix,ANY-method}
\alias{forwardsolve,ANY,dist_matrix-method}
\title{Linear Systems and Cholesky's Factor}
\description{
  \code{\link[base]{chol}}, \code{\link[base]{chol2inv}}, \code{\link[base]{backsolve}} and
  \code{\link[base:backsolve]{forwardsolve}} take distributed matrices in any layouts, with the arguments and the error
  messages of base R. All are collective, and read only one triangle.

  \code{\link[base]{solve}(a)} and \code{solve(a, b)} take a distributed \code{a} that is triangular, or is
  symmetric (if complex, Hermitian) and positive definite. Any other is an error. The condition number is not estimated,
  so \code{tol} has no effect.
}
\details{
  One operand of \code{backsolve} or \code{forwardsolve} may be an ordinary one that is the same on every rank. The
  same goes for \code{b} of \code{solve}. The result is a distributed matrix, or an ordinary vector if the right-hand
  side is one.

  \code{chol} does not pivot, and as in base R takes no complex matrix. The others keep the imaginary parts that base R
  discards: \code{transpose = TRUE} does not conjugate, and \code{chol2inv(r)} inverts \code{Conj(t(r)) \%*\% r}.

  A matrix without a factor or an inverse gives a \link{cosma_error} with the \code{status}
  \code{"not_positive_definite"}, which \code{NA} also causes, or \code{"singular"}. Its field \code{info} is the order
  of the first leading minor at fault.
}
\examples{
a <- crossprod(matrix(sin(1:12), 4)) + diag(3)
r <- chol(distribute(a))
stopifnot(all.equal(chol2inv(r), solve(a)))
backsolve(r, backsolve(r, 1:3, transpose = TRUE))
solve(distribute(a), 1:3)
}
