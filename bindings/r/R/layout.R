# Making layouts: which rank stores each element of a matrix, and where.

new_layout <- function(pointer, handle, is_view = FALSE) {
  structure(list(pointer = pointer, handle = handle, is_view = is_view), class = "cosma_layout")
}

layout_of <- function(x) {
  check_class(x, c("cosma_layout", "dist_matrix"))
  if (inherits(x, "dist_matrix")) x@layout else x
}

layout_block_cyclic <- function(dim, block = 64, grid = process_grid(), source = 1, first_block = NULL) {
  pointer <- grid_pointer(grid)
  dim <- check_pair(dim)
  block <- check_pair(block)
  source <- check_pair(source)
  is_dealt <- !is.na(source)
  from <- rep(constant("macro", "replicated"), 2)
  if (any(is_dealt)) from[is_dealt] <- check_whole(source[is_dealt], 1, "source") - 1
  new_layout(handle = grid$handle, if (is.null(first_block)) {
    cosma_layout_block_cyclic(pointer, dim[1], dim[2], block[1], block[2], from[1], from[2])
  } else {
    first <- check_pair(first_block)
    cosma_layout_block_cyclic_first(pointer, dim[1], dim[2], first[1], first[2], block[1], block[2], from[1], from[2])
  })
}

splits_of <- function(sizes, count, name = deparse(substitute(sizes))) {
  if (length(sizes) != count) fail("'", name, "' must have ", count, " entries, not ", length(sizes))
  cumsum(c(0, check_whole(sizes, 0, name)))
}

layout_slabs <- function(row_sizes, col_sizes, grid = process_grid(c(length(row_sizes), length(col_sizes)))) {
  pointer <- grid_pointer(grid)
  row_splits <- splits_of(row_sizes, nrow(grid))
  col_splits <- splits_of(col_sizes, ncol(grid))
  new_layout(cosma_layout_slabs(pointer, row_splits, col_splits), grid$handle)
}

layout_tiles <- function(row_sizes, col_sizes, owners, handle = world_handle()) {
  check_class(owners, "matrix")
  row_splits <- splits_of(row_sizes, nrow(owners))
  col_splits <- splits_of(col_sizes, ncol(owners))
  pointer <- cosma_layout_tiles(handle_pointer(handle), nrow(owners), ncol(owners), row_splits, col_splits, owners)
  new_layout(pointer, handle)
}

layout_native <- function(m, n, k, transa = "N", transb = "N", type = "double", handle = world_handle()) {
  pointers <- cosma_layout_native(
    handle_pointer(handle), constant("datatype", check_type(type)), check_trans(transa), check_trans(transb), m, n, k
  )
  names(pointers) <- c("a", "b", "c")
  lapply(pointers, new_layout, handle)
}

layout_with_order <- function(layout, order) {
  check_class(layout, "cosma_layout")
  new_layout(cosma_layout_with_order(layout$pointer, constant("order", order)), layout$handle, layout$is_view)
}

# The offset and length of a run of indices such as 3:7.
run_of <- function(indices, name = deparse(substitute(indices))) {
  if (any(diff(check_whole(indices, 1, name)) != 1)) fail("'", name, "' must be consecutive")
  c(if (length(indices) > 0) indices[1] - 1 else 0, length(indices))
}

submatrix <- function(x, rows = seq_len(nrow(x)), cols = seq_len(ncol(x))) {
  parent <- layout_of(x)
  row_run <- run_of(rows)
  col_run <- run_of(cols)
  pointer <- cosma_layout_submatrix(parent$pointer, row_run[1], col_run[1], row_run[2], col_run[2])
  view <- new_layout(pointer, parent$handle, is_view = TRUE)
  if (inherits(x, "dist_matrix")) new_matrix(x@data, view, x@type) else view
}

default_layout <- function(dim, handle) layout_block_cyclic(dim, grid = process_grid(handle = handle))

# The whole matrix as one R matrix: on the root alone, or with root = NULL, on every rank.
whole_layout <- function(dim, root, handle) {
  if (is.null(root)) {
    layout_block_cyclic(dim, pmax(dim, 1), process_grid(handle = handle), source = NA)
  } else {
    if (length(check_whole(root, 0)) != 1) fail("'root' must be one rank")
    layout_slabs(dim[1], dim[2], process_grid(ranks = matrix(root), handle = handle))
  }
}

print.cosma_layout <- function(x, ...) {
  print_described(x, paste0(format_dim(dim(x)), ", local array ", format_dim(storage_dim(x))))
}
