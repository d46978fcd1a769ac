# solve(), for the matrices that need no pivoting. Base R has no class for them, so their elements must show it.

# Collective. "U" if all is zero below the diagonal, else "L" if all is zero above it, else NA.
filled_triangle <- function(x) {
  is_filled <- function(side) {
    on_any_rank(handle_of(x), {
      array <- local_array(x)
      any(vapply(windows(x), FUN.VALUE = logical(1), function(window) {
        !isTRUE(all(held(array, window)[outer(rows_in(window), cols_in(window), side)] == 0))
      }))
    })
  }
  if (!is_filled(">")) "U" else if (!is_filled("<")) "L" else NA
}

# Collective. The triangles of crossprod(x) may differ by rounding, in proportion to the roots of its diagonal.
# isSymmetric() would pass any matrix whose elements are all tiny.
is_nearly_hermitian <- function(x) {
  roots <- sqrt(Mod(diag(x)))
  gaps <- Mod(x - redistribute(x, result_layout(x), trans = "C"))
  epsilon <- if (endsWith(x@type, "float")) 2^-23 else .Machine$double.eps
  isTRUE(all(t(gaps / roots) / roots <= 100 * epsilon))
}

# `b` is NULL for the inverse, here and below.
solve_with_triangle <- function(a, uplo, b) {
  reworded(words = function(order) sprintf("system is exactly singular: a[%d,%d] = 0", order, order), {
    if (is.null(b)) {
      update_with("trtri", uplo, "N", redistribute(a, result_layout(a)))
    } else {
      solve_triangle(a, b, nrow(a), uplo == "U", FALSE)
    }
  })
}

solve_with_cholesky <- function(a, b, type) {
  factor <- reworded(update_with("potrf", "U", upper_triangle(fitted(a, a@layout, type))), function(order) {
    paste0("the leading minor of order ", order, " is not positive definite, and solve() does not pivot. ", advice)
  })
  if (is.null(b)) return(chol2inv(factor))
  x <- spread_operand(b, c(NROW(b), NCOL(b)), type, handle_of(a))
  solution <- update_with("potrs", "U", factor, redistribute(x, result_layout(x)))
  if (is_distributed(b) || is.matrix(b)) solution else drop(solution)
}

solve.dist_matrix <- function(a, b, ...) {
  if (missing(b)) b <- NULL
  a <- as_numbers(a)
  type <- all_or_none(handle_of(a), {
    size <- format_dim(dim(check_matrix(a)))
    if (nrow(a) == 0) fail("'a' is 0-diml")
    if (nrow(a) != ncol(a)) fail("'a' (", size, ") must be square")
    if (!is.null(b) && NROW(b) != nrow(a)) {
      fail("'b' (", format_dim(c(NROW(b), NCOL(b))), ") must be compatible with 'a' (", size, ")")
    }
    common_type(c(list(a), if (!is.null(b)) list(b)))
  })
  uplo <- filled_triangle(a)
  if (!is.na(uplo)) return(solve_with_triangle(a, uplo, b))
  if (!is_nearly_hermitian(a)) refuse("solve() unless it is triangular, or symmetric and positive definite")
  solve_with_cholesky(a, b, type)
}
