# Operators and functions that work element by element. All are collective.

globalVariables(".Generic")

Ops.dist_matrix <- function(e1, e2) map_elements(get(.Generic), if (missing(e2)) list(e1) else list(e1, e2))

Math.dist_matrix <- function(x, ...) {
  if (startsWith(.Generic, "cum")) refuse(.Generic)
  f <- get(.Generic)
  before_collective(handle_of(x), if (any(lengths(list(...)) != 1)) fail("further arguments must be single numbers"))
  map_elements(function(values) f(values, ...), list(x))
}

Complex.dist_matrix <- function(z) map_elements(get(.Generic), list(z))

is.na.dist_matrix <- function(x) map_elements(is.na, list(x))

is.nan.dist_matrix <- function(x) map_elements(is.nan, list(x))

is.finite.dist_matrix <- function(x) map_elements(is.finite, list(x))

is.infinite.dist_matrix <- function(x) map_elements(is.infinite, list(x))
