# Multiplies distributed matrices and checks the results against base R.
#
#     R_LIBS=PREFIX/lib/R/library mpirun -np 3 Rscript multiply.R
library(cosma)

set.seed(1) # the same matrices on every rank, so that each can check
a <- matrix(rnorm(300 * 500), 300, 500)
b <- matrix(rnorm(500 * 200), 500, 200)
product <- distribute(a) %*% distribute(b)

# Here each rank computes only its own share of the matrix.
wave <- function(i, j) exp(1i * i * j / 100)
z <- dist_matrix(wave, layout_block_cyclic(c(400, 150), block = 32))
gram <- gemm(z, z, transa = "C")
whole_z <- outer(1:400, 1:150, wave)

relative_error <- function(x, expected) max(Mod(x - expected)) / max(Mod(expected))
errors <- c(relative_error(product, a %*% b), relative_error(gram, Conj(t(whole_z)) %*% whole_z))
stopifnot(errors < 1e-12)
if (handle_rank() == 0) cat(sprintf("%d ranks: largest relative error %.1e\n", handle_size(), max(errors)))
