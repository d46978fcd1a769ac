# Triangular systems, and Cholesky's factor and inverse, with base R's arguments and messages. All are collective.

# The first rows and columns of a distributed or ordinary matrix.
leading <- function(x, rows, cols = rows) {
  if (all(dim(x) == c(rows, cols))) return(x)
  if (is_distributed(x)) submatrix(x, seq_len(rows), seq_len(cols)) else x[seq_len(rows), seq_len(cols), drop = FALSE]
}

# Base R truncates a count. NA if there is none.
as_count <- function(x) if (holds_numbers(x) && length(x) > 0) suppressWarnings(as.integer(x[1])) else NA

as_flag <- function(x, name) {
  flag <- as.logical(x)[1]
  if (is.na(flag)) fail("invalid '", name, "' argument")
  flag
}

# Evaluates a routine of LAPACK, and gives a failure at a minor the words of base R.
reworded <- function(work, words) {
  tryCatch(work, cosma_error = function(error) {
    stop(if (is.null(error$info)) error else cosma_error(words(as.integer(error$info)), error$status, error$info))
  })
}

# Writes a triangle of op(x) into `target`, without the diagonal if `diag` is "U".
copy_triangle <- function(x, target, uplo, trans = "N", diag = "N") {
  update_with("tradd", uplo, trans, diag, encode_scalar(1, x@type), x, encode_scalar(0, x@type), target)
}

# A new matrix with the upper triangle of x, and zeros below it.
upper_triangle <- function(x) {
  x <- as_numbers(x)
  copy_triangle(x, before_collective(handle_of(x), new_result(NULL, 0, result_layout(x), check_matrix(x))), "U")
}

chol.dist_matrix <- function(x, pivot = FALSE, ...) {
  before_collective(handle_of(x), {
    if (is_complex_type(check_matrix(x)@type)) fail("complex matrices not permitted at present")
    if (nrow(x) != ncol(x)) fail("'a' must be a square matrix")
    if (nrow(x) == 0) fail("'a' must have dims > 0")
    if (as_flag(pivot, "pivot")) refuse("chol() with pivoting")
  })
  reworded(update_with("potrf", "U", upper_triangle(x)), function(order) {
    paste("the leading minor of order", order, "is not positive definite")
  })
}

setMethod("chol2inv", "dist_matrix", function(x, size = NCOL(x), ...) {
  factor <- before_collective(handle_of(x), {
    size <- as_count(size)
    if (!isTRUE(size >= 1)) fail("'size' argument must be a positive integer")
    if (size > ncol(x)) fail("'size' cannot exceed ncol(x) = ", ncol(x))
    if (size > nrow(x)) fail("'size' cannot exceed nrow(x) = ", nrow(x))
    leading(check_matrix(x), size)
  })
  half <- reworded(update_with("potri", "U", upper_triangle(factor)), function(order) {
    sprintf("element (%d, %d) is zero, so the inverse cannot be computed", order, order)
  })
  copy_triangle(half, redistribute(half, half@layout), "L", trans = "C", diag = "U")
})

# Collective. Where the first zero on the diagonal is, or NA. The ranks compare places only if there is one.
first_zero <- function(x) {
  handle <- handle_of(x)
  has_zero <- on_any_rank(handle, {
    array <- local_array(x)
    zeros <- lapply(lapply(windows(x), diagonal_in), function(part) part$numbers[which(array[part$places] == 0)])
    own <- min(Inf, unlist(zeros))
    is.finite(own)
  })
  if (has_zero) as.integer(min(join_numbers(own, rep(1, handle_size(handle)), "double", handle))) else NA
}

solve_triangle <- function(r, x, k, is_upper, is_transposed) {
  handle <- handle_of(r, x)
  is_vector <- !is_distributed(x) && !is.matrix(x)
  before_collective(handle, {
    operands <- lapply(list(r, x), function(a) if (is_distributed(a)) check_matrix(a) else as.matrix(a))
    type <- common_type(c(operands, 0))
    k <- as_count(k)
    if (!isTRUE(k >= 1 && k <= min(dim(operands[[1]]), nrow(operands[[2]])))) fail("invalid 'k' argument")
    uplo <- if (as_flag(is_upper, "upper.tri")) "U" else "L"
    trans <- if (as_flag(is_transposed, "transpose")) "T" else "N"
    r <- leading(operands[[1]], k)
    x <- leading(operands[[2]], k, ncol(operands[[2]]))
  })
  r <- spread_operand(r, dim(r), type, handle)
  zero <- first_zero(r) # trsm does not look for one
  if (!is.na(zero)) {
    stop(cosma_error(sprintf("singular matrix in 'backsolve'. First zero in diagonal [%d]", zero), "singular", zero))
  }
  x <- spread_operand(x, dim(x), type, handle)
  solution <- update_with("trsm", "L", uplo, trans, "N", encode_scalar(1, type), r, redistribute(x, result_layout(x)))
  if (is_vector) drop(solution) else solution
}

# nolint start: object_name_linter. The names of these arguments are base R's.
for (operands in mixed_signatures) {
  setMethod("backsolve", operands, function(r, x, k = ncol(r), upper.tri = TRUE, transpose = FALSE, ...) {
    solve_triangle(r, x, k, upper.tri, transpose)
  })
  setMethod("forwardsolve", operands, function(l, x, k = ncol(l), upper.tri = FALSE, transpose = FALSE) {
    solve_triangle(l, x, k, upper.tri, transpose)
  })
}
rm(operands)
# nolint end
