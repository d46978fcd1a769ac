# Reading and writing parts of a matrix, and joining matrices. All of it is collective.

# The rows and columns that two of R's indices select.
positions <- function(x, i, j) {
  select <- function(count, index) {
    if (!is.numeric(index) && !is.logical(index)) fail("a dist_matrix has no names: index it by numbers or logicals")
    chosen <- if (count == 0 && isTRUE(index)) integer(0) else seq_len(count)[index]
    if (anyNA(chosen)) fail("subscript out of bounds")
    chosen
  }
  selected <- before_collective(handle_of(x), list(select(nrow(x), i), select(ncol(x), j)))
  check_same(handle_of(x), selected)
  selected
}

is_run <- function(indices) all(diff(indices) == 1)

take <- function(x, along, indices) {
  if (is_run(indices)) return(if (along == 1) submatrix(x, rows = indices) else submatrix(x, cols = indices))
  pick <- function(array) if (along == 1) array[indices, , drop = FALSE] else array[, indices, drop = FALSE]
  map_uncut(pick, x, along, length(indices))
}

# A submatrix is taken first, so that less moves.
part_of <- function(x, rows, cols) {
  if (is_run(cols)) take(take(x, 2, cols), 1, rows) else take(take(x, 1, rows), 2, cols)
}

refuse_index <- function() fail("index a dist_matrix by rows and columns, x[i, j]. ", advice)

`[.dist_matrix` <- function(x, i, j, ..., drop = TRUE) {
  if (nargs() != if (missing(drop)) 3 else 4) return(if (missing(i)) x else refuse_index())
  selected <- positions(x, if (missing(i)) TRUE else i, if (missing(j)) TRUE else j)
  part <- part_of(x, selected[[1]], selected[[2]])
  if (drop && any(dim(part) == 1)) as.vector(collect(part)) else redistribute(part)
}

# Scattered rows are written into whole columns, which then go back into x; and the other way round.
replace_part <- function(x, rows, cols, value) {
  size <- c(length(rows), length(cols))
  if (is_run(rows) && is_run(cols)) {
    if (!is_distributed(value)) value <- fitted(value, default_layout(size, handle_of(x)), x@type)
    submatrix(x, rows, cols) <- value
    return(x)
  }
  along <- if (is_run(rows)) 2 else 1
  around <- replace(list(rows, cols), along, list(seq_len(dim(x)[along])))
  source <- local_array(fitted(value, uncut_layout(size, along, handle_of(x)), x@type))
  put <- function(array) {
    if (along == 1) array[rows, ] <- source else array[, cols] <- source
    array
  }
  changed <- map_uncut(put, part_of(x, around[[1]], around[[2]]), along, dim(x)[along])
  replace_part(x, around[[1]], around[[2]], changed)
}

replace_where <- function(x, mask, value) {
  is_mask <- length(dim(mask)) == 2 && is.logical(no_values(mask))
  if (!is_mask || length(value) != 1 || is_distributed(value)) {
    fail("assign to x[i, j], or one number to x[mask] where mask is a logical matrix")
  }
  map_elements(function(values, mask, value) replace(values, mask, value), list(x, mask, value), x@layout, x@type)
}

# x with another type, if it needs one to hold the value.
widened <- function(x, value) {
  type <- before_collective(handle_of(x), result_type(c(no_values(x), no_values(value)), list(x)))
  fitted(x, x@layout, type)
}

`[<-.dist_matrix` <- function(x, i, j, ..., value) {
  x <- widened(x, value)
  if (nargs() == 3) return(if (missing(i)) fitted(value, x@layout, x@type) else replace_where(x, i, value))
  if (nargs() != 4) refuse_index()
  selected <- positions(x, if (missing(i)) TRUE else i, if (missing(j)) TRUE else j)
  if (is_distributed(value)) value <- fitted(value, value@layout, x@type)
  replace_part(x, selected[[1]], selected[[2]], value)
}

# The elements of the diagonal that lie in a window: their numbers, and their places in the local array.
diagonal_in <- function(window) {
  rows <- rows_in(window)
  found <- match(rows, cols_in(window))
  places <- cbind(window$array_rows, window$array_cols[found])
  list(numbers = rows[!is.na(found)], places = places[!is.na(found), , drop = FALSE])
}

setMethod("diag", "dist_matrix", function(x = 1, nrow, ncol, names = TRUE) {
  found <- all_gather(handle_of(x), {
    array <- local_array(x)
    unlist(lapply(lapply(windows(x), diagonal_in), function(part) rbind(part$numbers, array[part$places])))
  })
  pairs <- matrix(unlist(found), 2)
  as.vector(pairs[2, match(seq_len(min(dim(x))), Re(pairs[1, ]))], typeof(no_values(x)))
})

setMethod("diag<-", "dist_matrix", function(x, value) {
  x <- widened(x, value)
  before_collective(handle_of(x), {
    if (is_distributed(value) || !length(value) %in% c(1, min(dim(x)))) fail("replacement diagonal has wrong length")
  })
  check_same(handle_of(x), list(value))
  all_or_none(handle_of(x), {
    array <- local_array(x)
    for (part in lapply(windows(x), diagonal_in)) array[part$places] <- rep_len(value, min(dim(x)))[part$numbers]
    `local_array<-`(x, array)
  })
})

# A vector is one more row, or column.
joined <- function(along, blocks) {
  blocks <- Filter(Negate(is.null), unname(blocks))
  handle <- do.call(handle_of, blocks)
  size <- dim(Filter(is_distributed, blocks)[[1]])
  counts <- vapply(blocks, function(block) if (length(dim(block)) == 2) dim(block)[along] else 1, numeric(1))
  result <- before_collective(handle, {
    for (number in seq_along(blocks)) check_conforms(blocks[[number]], replace(size, along, counts[number]))
    layout <- default_layout(replace(size, along, sum(counts)), handle)
    type <- common_type(blocks)
    new_matrix(fresh_storage(layout, type), layout, type)
  })
  for (number in seq_along(blocks)) {
    places <- sum(counts[seq_len(number - 1)]) + seq_len(counts[number])
    if (along == 1) result[places, ] <- blocks[[number]] else result[, places] <- blocks[[number]]
  }
  result
}

rbind.dist_matrix <- function(..., deparse.level = 1) joined(1, list(...)) # nolint: object_name_linter.

cbind.dist_matrix <- function(..., deparse.level = 1) joined(2, list(...)) # nolint: object_name_linter.
