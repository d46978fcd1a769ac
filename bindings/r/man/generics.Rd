\name{generics}
\alias{generics}
\alias{all.equal,ANY,dist_matrix-method}
\alias{norm,dist_matrix,missing-method}
\alias{norm,dist_matrix,ANY-method}
\alias{colMeans,dist_matrix-method}
\alias{colSums,dist_matrix-method}
\alias{diag,dist_matrix-method}
\alias{diag<-,dist_matrix-method}
\alias{drop,dist_matrix-method}
\alias{rowMeans,dist_matrix-method}
\alias{rowSums,dist_matrix-method}
\title{Arithmetic, Indexing and Reductions}
\description{
  These functions of base R take distributed matrices in any mix of layouts, and are collective. A result that is a
  matrix stays distributed. A vector or a number is an ordinary one, and the same on every rank.
}
\details{
  \tabular{ll}{
    element by element \tab the groups \link[base:groupGeneric]{Ops}, Math (not \code{cumsum} and its kin) and Complex;
      \code{is.na}, \code{is.nan}, \code{is.finite}, \code{is.infinite}\cr
    parts \tab \code{x[i, j]}, \code{x[i, j] <- value}, \code{x[mask] <- number}, \code{diag}, \code{diag<-},
      \code{drop}, \code{rbind}, \code{cbind}\cr
    reductions \tab the group Summary, \code{mean}, \code{anyNA}, \code{norm} (not of type \code{"2"}),
      \code{rowSums}, \code{colSums}, \code{rowMeans}, \code{colMeans}\cr
    comparing \tab \code{all.equal}, with \code{tolerance} and \code{scale}; \code{isSymmetric}
  }
  An ordinary operand or index must be the same on every rank, or the call fails with the status \code{"mismatch"}.
  Comparisons give a distributed logical matrix. Single precision stays single unless it meets a distributed matrix in
  double precision.

  \code{as.matrix}, \code{as.array}, \code{as.vector}, \code{as.numeric} and their kin, and \code{c}, collect the matrix
  on every rank. R's own functions that would do so unasked, such as \code{svd} and \code{apply}, are errors.
  \code{identical} is true only for an unchanged copy.
}
\examples{
a <- matrix(c(1:11, NA), 3)
x <- distribute(a)
stopifnot(anyNA(x), length(x) == 12)
x[is.na(x)] <- 12
stopifnot(sum(x) == 78, all.equal(sqrt(x[-1, 1:3]), sqrt(a[-1, 1:3])))
rowSums(x > 5)
}
