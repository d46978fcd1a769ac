# The distributed matrix: a layout, an element type, and this rank's local array.

setOldClass("cosma_layout")

# S4, because before R 4.3 `%*%` and crossprod dispatch on nothing else. identical() takes no methods, and would compare
# local arrays; the token, which is new for each matrix, makes its answer the same on every rank.
setClass("dist_matrix", slots = c(data = "ANY", layout = "cosma_layout", type = "character", token = "environment"))

new_matrix <- function(data, layout, type) {
  new("dist_matrix", data = data, layout = layout, type = type, token = new.env(FALSE, emptyenv()))
}

# A logical matrix is stored as doubles already.
as_numbers <- function(x) if (is_distributed(x) && x@type == "logical") new_matrix(x@data, x@layout, "double") else x

# The library trusts the length of a local array, so every matrix passes through here on its way in.
check_matrix <- function(x, name = deparse(substitute(x))) {
  check_class(x, "dist_matrix", name)
  type <- check_choice(x@type, names(element_types), "type")
  if (typeof(x@data) != element_types[[type]]$storage || length(x@data) != storage_length(x@layout, type)) {
    fail("the local data of '", name, "' does not fit its layout and type")
  }
  x
}

check_alike <- function(x, first, name = deparse(substitute(x))) {
  check_matrix(x, name)
  if (x@type != first@type) fail("'", name, "' has type ", x@type, ", but must have type ", first@type)
  x
}

# The handle of a collective call is that of its first distributed operand.
handle_of <- function(...) {
  for (x in list(...)) {
    if (inherits(x, "dist_matrix")) return(x@layout$handle)
  }
  fail("expected a dist_matrix; distribute() makes one")
}

evaluate_pieces <- function(element, layout) {
  values <- array(0, storage_dim(layout))
  for (piece in pieces(layout)) {
    values[piece$array_rows, piece$array_cols] <- outer(piece$rows, piece$cols, element)
  }
  values
}

dist_matrix <- function(data, layout, type = NULL) {
  check_class(layout, "cosma_layout")
  if (is.function(data)) {
    # A rank without elements must arrive at the same type as the others.
    if (all(dim(layout) > 0)) type <- type_for(data(1, 1), type)
    data <- evaluate_pieces(data, layout)
  } else if (!is.matrix(data) && length(data) == 1) {
    data <- array(data, storage_dim(layout))
  }
  type <- type_for(data, type)
  new_matrix(encode_array(data, layout, type, "data"), layout, type)
}

local_array <- function(x) decode_array(check_matrix(x)@data, x@layout, x@type)

`local_array<-` <- function(x, value) {
  check_matrix(x)
  new_matrix(encode_array(value, x@layout, x@type, "value"), x@layout, x@type)
}

dim.dist_matrix <- function(x) dim(x@layout)

length.dist_matrix <- function(x) as_dim(prod(dim(x)))

print.dist_matrix <- function(x, ...) {
  print_described(x, paste0(format_dim(dim(x)), " ", x@type, ", local array ", format_dim(storage_dim(x))))
}

setMethod("show", "dist_matrix", function(object) print.dist_matrix(object))
