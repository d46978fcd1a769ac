# Moving matrices between layouts, and between a layout and ordinary R matrices. All of it is collective.

op_dim <- function(x, trans) if (trans == "N") dim(x) else rev(dim(x))

# Where a result goes: into a copy of the matrix `old`, or if there is none, into zeros in the given layout.
new_result <- function(old, beta, layout, like, name) {
  if (is.null(old)) {
    if (!isTRUE(beta == 0)) fail("'beta' must be 0 without '", name, "'")
    check_class(layout, "cosma_layout")
    new_matrix(fresh_storage(layout, like@type), layout, like@type)
  } else {
    check_alike(old, like, name)
    new_matrix(fresh_storage(old@layout, old@type, old@data), old@layout, old@type)
  }
}

redistribute <- function(a, layout = NULL, trans = "N", alpha = 1, beta = 0, b = NULL) {
  handle <- handle_of(a, b)
  before_collective(handle, {
    if (!isTRUE(alpha == 1 & beta == 0) || (is_distributed(b) && b@type != "logical")) {
      a <- as_numbers(a)
      b <- as_numbers(b)
    }
    type <- check_matrix(a)@type
    trans <- check_trans(trans)
    alpha <- encode_scalar(alpha, type, "alpha")
    if (!is.null(b) && !is.null(layout)) fail("give 'b' or 'layout', not both")
    b <- new_result(b, beta, if (is.null(layout)) default_layout(op_dim(a, trans), handle) else layout, a, "b")
    beta <- encode_scalar(beta, type, "beta")
  })
  c_routine("redistribute", type)(
    handle$pointer, trans, alpha, a@data, leading_dimension(a@layout), a@layout$pointer,
    beta, b@data, leading_dimension(b@layout), b@layout$pointer
  )
  b
}

# A matrix that lies on the root alone. The other ranks' values are ignored.
on_root <- function(values, dim, type, root, handle) {
  layout <- whole_layout(dim, root, handle)
  new_matrix(if (handle_rank(handle) == root) encode(values, type, "x") else fresh_storage(layout, type), layout, type)
}

distribute <- function(x, layout = NULL, root = 0, type = NULL, handle = NULL) {
  if (is.null(handle)) handle <- if (is.null(layout)) world_handle() else check_class(layout, "cosma_layout")$handle
  # Only the root knows the size and type, so it sends them first.
  header <- before_collective(handle, {
    force(x) # on every rank, as its expression may be collective
    if (length(check_whole(root, 0)) != 1) fail("'root' must be one rank")
    facts <- if (handle_rank(handle) == root) c(dim(check_class(x, "matrix")), constant("datatype", type_for(x, type)))
    on_root(facts, c(3, 1), "double", root, handle)
  })
  facts <- collect(header)
  whole <- before_collective(handle, {
    on_root(x, facts[1:2], constant_name("datatype", facts[3]), root, handle)
  })
  redistribute(whole, layout)
}

t.dist_matrix <- function(x) redistribute(x, trans = "T")

`submatrix<-` <- function(x, rows = seq_len(nrow(x)), cols = seq_len(ncol(x)), value) {
  view <- before_collective(handle_of(x, value), submatrix(check_matrix(x), rows, cols))
  changed <- redistribute(value, b = view)
  new_matrix(changed@data, x@layout, changed@type)
}
