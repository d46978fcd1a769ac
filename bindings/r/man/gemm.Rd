\name{gemm}
\alias{gemm}
\alias{query_gemm}
\alias{\%*\%,dist_matrix,dist_matrix-method}
\alias{\%*\%,dist_matrix,ANY-method}
\alias{\%*\%,ANY,dist_matrix-method}
\alias{crossprod,dist_matrix,dist_matrix-method}
\alias{crossprod,dist_matrix,ANY-method}
\alias{crossprod,ANY,dist_matrix-method}
\alias{tcrossprod,dist_matrix,dist_matrix-method}
\alias{tcrossprod,dist_matrix,ANY-method}
\alias{tcrossprod,ANY,dist_matrix-method}
\title{Products of Distributed Matrices}
\description{
  \code{gemm} gives \code{alpha * op(a) \%*\% op(b) + beta * c}. \code{\%*\%}, \code{crossprod} and \code{tcrossprod}
  work as on ordinary matrices, and one of their operands may be an ordinary matrix or vector that is the same on every
  rank. All are collective, and copy neither \code{a} nor \code{b}. A matrix times its own
  transpose takes about half the work.

  \code{query_gemm} plans a product without running it, and is not collective.
}
\usage{
gemm(a, b, c = NULL, alpha = 1, beta = 0, transa = "N", transb = "N",
     layout = NULL)
query_gemm(a, b, c, transa = "N", transb = "N", type = NULL, a_is_b = FALSE)
}
\arguments{
  \item{a, b, c}{Distributed matrices of one type and one handle, in any layouts. \code{query_gemm} also takes layouts.}
  \item{alpha, beta}{Numbers; complex only for complex matrices.}
  \item{transa, transb}{\code{"N"}, \code{"T"} to transpose the operand, or \code{"C"} to conjugate it as well.}
  \item{layout}{Without \code{c}, the result's layout, block-cyclic by default.}
  \item{type}{As for \code{\link{dist_matrix}}. By default that of \code{a}, or \code{"double"}.}
  \item{a_is_b}{Whether one matrix will be passed as both \code{a} and \code{b}.}
}
\value{
  A new distributed matrix, in the layout of \code{c} if that is given. \code{c} itself is unchanged.

  \code{query_gemm} gives the figures that \code{\link{statistics}} would give afterwards.
}
\examples{
z <- distribute(matrix(complex(real = 1:6, imaginary = 6:1), 3))
as.matrix(gemm(z, z, transa = "C"))
as.matrix(z \%*\% t(z))
}
