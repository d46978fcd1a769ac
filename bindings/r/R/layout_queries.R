# Asking a layout, or a matrix's layout, where elements are. Indices count from 1 here and from 0 in the C ABI.

layout_pointer <- function(x) layout_of(x)$pointer

# Integers, as dim() gives elsewhere, unless they are too large.
as_dim <- function(sizes) {
  sizes <- unlist(sizes)
  if (all(sizes <= .Machine$integer.max)) as.integer(sizes) else sizes
}

dim.cosma_layout <- function(x) as_dim(cosma_layout_size(x$pointer))

storage_dim <- function(x) as_dim(cosma_layout_storage(layout_pointer(x))[1:2])

is_row_major <- function(layout) cosma_layout_storage(layout$pointer)[[3]] == constant("order", "row_major")

local_dim <- function(x) as_dim(cosma_layout_local_size(layout_pointer(x)))

global_index <- function(x, local_row, local_col) {
  unlist(cosma_layout_global_index(layout_pointer(x), check_whole(local_row, 1) - 1, check_whole(local_col, 1) - 1)) + 1
}

locate <- function(x, row, col) {
  place <- cosma_layout_locate(layout_pointer(x), check_whole(row, 1) - 1, check_whole(col, 1) - 1)
  c(rank = place[[1]], array_row = place[[2]] + 1, array_col = place[[3]] + 1)
}

# Where the pieces lie in the local array. Most work needs no more than that.
windows <- function(x) {
  pointer <- layout_pointer(x)
  lapply(seq_len(cosma_layout_piece_count(pointer)) - 1, function(number) {
    place <- cosma_layout_piece(pointer, number)
    list(
      pointer = pointer, number = number,
      array_rows = place[[1]] + seq_len(place[[3]]), array_cols = place[[2]] + seq_len(place[[4]])
    )
  })
}

index_in <- function(window, i, j) unlist(cosma_layout_piece_index(window$pointer, window$number, i - 1, j - 1)) + 1

rows_in <- function(window) piece_indices(window$pointer, window$number, length(window$array_rows), 0)

cols_in <- function(window) piece_indices(window$pointer, window$number, length(window$array_cols), 1)

pieces <- function(x) {
  lapply(windows(x), function(window) {
    c(list(rows = rows_in(window), cols = cols_in(window)), window[c("array_rows", "array_cols")])
  })
}
