# Sums, norms and comparisons. Every rank combines the same partial results in the same order, so all get one answer.

# Collective. The `summary` of each rank's elements, end to end. Ranks that hold none, or copies, are left out.
partials <- function(x, summary) {
  found <- all_gather(handle_of(x), {
    shares <- windows(x)
    if (length(shares) > 0) c(index_in(shares[[1]], 1, 1), summary(held_values(x)))
  })
  found <- found[lengths(found) > 0]
  # In a replicated layout, ranks whose shares start at the same element hold copies.
  is_copy <- duplicated(lapply(found, `[`, 1:2))
  unlist(lapply(found[!is_copy], `[`, -(1:2)))
}

# nolint start: object_name_linter. The names of these arguments are base R's.

Summary.dist_matrix <- function(..., na.rm = FALSE) {
  f <- get(.Generic)
  is_test <- .Generic %in% c("any", "all")
  f(unlist(lapply(list(...), function(x) {
    # A rank whose elements are all NA has no maximum, but that is no news about the matrix.
    reduce <- function(values) suppressWarnings(f(values, na.rm = na.rm))
    values <- if (is_distributed(x)) c(no_values(x), partials(x, reduce)) else reduce(x)
    if (is_test) as.logical(values) else values
  })))
}

range.dist_matrix <- function(..., na.rm = FALSE, finite = FALSE) {
  extremes <- function(values) {
    kept <- values[if (finite) is.finite(values) else !na.rm | !is.na(values)]
    if (length(kept) > 0) range(kept)
  }
  range(unlist(lapply(list(...), function(x) if (is_distributed(x)) partials(x, extremes) else extremes(x))))
}

mean.dist_matrix <- function(x, trim = 0, na.rm = FALSE, ...) {
  if (trim != 0) refuse("a trimmed mean")
  sum(x, na.rm = na.rm) / (length(x) - if (na.rm) sum(partials(x, function(values) sum(is.na(values)))) else 0)
}

anyNA.dist_matrix <- function(x, recursive = FALSE) any(partials(x, anyNA) == 1)

# A method for rowSums or one of its kin. Each column, or row, is summed on one rank.
margin_method <- function(f, along) {
  function(x, na.rm = FALSE, dims = 1, ...) {
    if (dims != 1) fail("invalid 'dims'")
    type <- if (is_complex_type(x@type)) "complex_double" else "double"
    as.vector(collect(map_uncut(function(array) f(array, na.rm = na.rm), x, along, 1, type)))
  }
}

setMethod("colSums", "dist_matrix", margin_method(base::colSums, 1))
setMethod("colMeans", "dist_matrix", margin_method(base::colMeans, 1))
setMethod("rowSums", "dist_matrix", margin_method(base::rowSums, 2))
setMethod("rowMeans", "dist_matrix", margin_method(base::rowMeans, 2))

all.equal.dist_matrix <- function(target, current, tolerance = sqrt(.Machine$double.eps), scale = NULL, ...) {
  describe <- function(x) {
    if (is_distributed(x) || (is.matrix(x) && holds_numbers(x))) format_dim(dim(x)) else class(x)[1]
  }
  if (describe(target) != describe(current)) {
    return(paste0("target is ", describe(target), ", current is ", describe(current)))
  }
  compare_elements(target, current, tolerance, scale)
}

# As all.equal.numeric: the mean difference of the elements that differ, relative to their mean size.
compare_elements <- function(target, current, tolerance, scale) {
  total <- function(f) sum(map_elements(f, list(target, current), type = "double"), na.rm = TRUE)
  unmatched <- total(function(x, y) is.na(x) != is.na(y))
  if (unmatched > 0) return(paste("'is.NA' value mismatch in", unmatched, "elements"))
  differing <- total(function(x, y) x != y)
  if (differing == 0) return(TRUE)
  kind <- "scaled"
  if (is.null(scale)) {
    scale <- total(function(x, y) ifelse(x != y, Mod(x), 0)) / differing
    kind <- if (is.finite(scale) && scale > tolerance) "relative" else "absolute"
    if (kind == "absolute") scale <- 1
  }
  difference <- total(function(x, y) ifelse(x != y, Mod(x - y), 0)) / differing / scale
  if (isTRUE(difference <= tolerance)) TRUE else paste("Mean", kind, "difference:", format(difference))
}

# S3 sees only the first argument.
setMethod("all.equal", c("ANY", "dist_matrix"), function(target, current, ...) {
  all.equal.dist_matrix(target, current, ...)
})

isSymmetric.dist_matrix <- function(object, tol = 100 * .Machine$double.eps, ...) {
  nrow(object) == ncol(object) && isTRUE(all.equal(object, redistribute(object, trans = "C"), tolerance = tol))
}

# nolint end

# LAPACK scales the sum of squares, so that it cannot overflow.
frobenius <- function(values) base::norm(matrix(Mod(values)), "F")

matrix_norm <- function(x, type) {
  letter <- check_choice(toupper(substr(type, 1, 1)), c("O", "1", "I", "F", "E", "M", "2"), "type")
  switch(chartr("1E", "OF", letter),
    O = max(0, colSums(abs(x))),
    I = max(0, rowSums(abs(x))),
    F = frobenius(c(0, partials(x, frobenius))),
    M = max(0, partials(x, function(values) max(Mod(values)))),
    `2` = refuse("the spectral norm")
  )
}

setMethod("norm", c("dist_matrix", "missing"), function(x, type, ...) matrix_norm(x, "O"))
setMethod("norm", c("dist_matrix", "ANY"), function(x, type, ...) matrix_norm(x, type))
