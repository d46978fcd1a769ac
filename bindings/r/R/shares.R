# Working on what this rank holds of a matrix, and bringing other matrices into line with it.

is_distributed <- function(x) inherits(x, "dist_matrix")

# The elements in one of windows(x), taken from the local array of x.
held <- function(array, window) {
  is_all <- length(window$array_rows) == nrow(array) && length(window$array_cols) == ncol(array)
  if (is_all) array else array[window$array_rows, window$array_cols, drop = FALSE]
}

# All elements that this rank holds, in no particular order.
held_values <- function(x) {
  array <- local_array(x)
  shares <- lapply(windows(x), held, array = array)
  if (length(shares) == 1) shares[[1]] else c(array[0], unlist(shares))
}

# A layout for a result of the size of x. A submatrix's own would cost the memory of its parent.
result_layout <- function(x) if (x@layout$is_view) default_layout(dim(x), handle_of(x)) else x@layout

# Collective. x itself if it has this layout, else a copy.
aligned <- function(x, layout) if (identical(x@layout, layout)) x else redistribute(x, layout)

# The type for values like `example` that are computed from the operands: single precision if all that are distributed
# and not logical have it.
result_type <- function(example, operands) {
  types <- setdiff(vapply(Filter(is_distributed, operands), function(x) x@type, ""), "logical")
  precision <- if (length(types) > 0 && all(endsWith(types, "float"))) "float" else "double"
  if (is.logical(example)) "logical" else if (is.complex(example)) paste0("complex_", precision) else precision
}

# An empty vector of the mode of an operand's elements.
no_values <- function(x) {
  if (is_distributed(x)) return(vector(element_types[[x@type]]$mode))
  if (!holds_numbers(x)) fail("a dist_matrix goes with numbers, not with ", class(x)[1])
  as.vector(x[0])
}

# The type that holds the elements of all operands.
common_type <- function(operands) result_type(unlist(lapply(operands, no_values)), operands)

# Local. The matrix whose pieces are values_of(window).
from_pieces <- function(values_of, layout, type) {
  shares <- windows(layout)
  size <- storage_dim(layout)
  if (length(shares) == 1 && all(lengths(shares[[1]][c("array_rows", "array_cols")]) == size)) {
    array <- values_of(shares[[1]])
    if (!identical(dim(array), size)) array <- array(array, size)
  } else {
    array <- array(FALSE, size)
    for (window in shares) array[window$array_rows, window$array_cols] <- values_of(window)
  }
  new_matrix(encode_array(array, layout, type, "the result"), layout, type)
}

# What a window holds of an ordinary operand of a matrix with `rows` rows. A vector is recycled down the columns.
restricted <- function(x, window, rows) {
  if (length(x) == 1) return(as.vector(x))
  if (is.matrix(x)) return(x[rows_in(window), cols_in(window), drop = FALSE])
  as.vector(x)[(outer(rows_in(window), (cols_in(window) - 1) * rows, "+") - 1) %% length(x) + 1]
}

check_conforms <- function(x, dim) {
  if (length(dim(x)) > 1) {
    if (length(dim(x)) != 2 || any(dim(x) != dim)) {
      fail("non-conformable arrays: ", format_dim(dim(x)), " and ", format_dim(dim))
    }
  } else if (prod(dim) > 0 && (length(x) == 0 || prod(dim) %% length(x) != 0)) {
    fail("a vector of length ", length(x), " cannot be recycled over a ", format_dim(dim), " matrix")
  }
}

# Collective. A vectorised function of distributed and ordinary operands, each rank computing the elements it holds.
map_elements <- function(f, operands, layout = NULL, type = NULL) {
  is_spread <- vapply(operands, is_distributed, logical(1))
  handle <- if (is.null(layout)) do.call(handle_of, operands) else layout$handle
  before_collective(handle, {
    if (is.null(layout)) layout <- result_layout(operands[is_spread][[1]])
    for (x in operands) check_conforms(x, dim(layout))
    example <- do.call(f, lapply(operands, no_values))
    if (is.null(type)) type <- result_type(example, operands)
  })
  check_same(handle, c(list(dim(layout)), operands[!is_spread]))
  operands[is_spread] <- lapply(operands[is_spread], aligned, layout)
  all_or_none(handle, {
    operands[is_spread] <- lapply(operands[is_spread], local_array)
    from_pieces(layout = layout, type = type, function(window) {
      part <- function(x, is_local) if (is_local) held(x, window) else restricted(x, window, nrow(layout))
      do.call(function(...) f(...), Map(part, operands, is_spread))
    })
  })
}

# Collective. A distributed or ordinary x, as a matrix of the given layout and type.
fitted <- function(x, layout, type) {
  if (is_distributed(x) && x@type == type && all(dim(x) == dim(layout))) return(aligned(x, layout))
  map_elements(identity, list(x), layout, type)
}

# Collective. x with the given type: in its own layout, or if it is an ordinary one, spread as a matrix of size `dim`.
spread_operand <- function(x, dim, type, handle) {
  fitted(x, if (is_distributed(x)) x@layout else default_layout(dim, handle), type)
}

# A layout in which nothing is cut along the dimension `along`: ranks hold whole columns for 1, and whole rows for 2.
uncut_layout <- function(dim, along, handle) {
  parts <- replace(rep(handle_size(handle), 2), along, 1)
  layout_block_cyclic(dim, pmax(ceiling(dim / parts), 1), process_grid(parts, handle = handle))
}

uncut <- function(x, along) redistribute(x, uncut_layout(dim(x), along, handle_of(x)))

# Collective. Applies f to each rank's whole columns (`along` = 1) or rows (2). It must leave them `count` long.
map_uncut <- function(f, x, along, count, type = x@type) {
  source <- uncut(x, along)
  layout <- uncut_layout(replace(dim(x), along, count), along, handle_of(x))
  all_or_none(handle_of(x), from_pieces(function(window) f(local_array(source)), layout, type))
}
