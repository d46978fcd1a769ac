# Products of distributed matrices.

product_dim <- function(a, b, transa, transb) {
  left <- op_dim(a, transa)
  right <- op_dim(b, transb)
  if (left[2] != right[1]) fail("non-conformable arguments: ", format_dim(left), " times ", format_dim(right))
  c(left[1], right[2])
}

gemm <- function(a, b, c = NULL, alpha = 1, beta = 0, transa = "N", transb = "N", layout = NULL) {
  handle <- handle_of(a, b, c)
  before_collective(handle, {
    a <- as_numbers(a)
    b <- as_numbers(b)
    c <- as_numbers(c)
    type <- check_matrix(a)@type
    check_alike(b, a)
    transa <- check_trans(transa)
    transb <- check_trans(transb)
    alpha <- encode_scalar(alpha, type, "alpha")
    dim <- product_dim(a, b, transa, transb)
    if (!is.null(c) && !is.null(layout)) fail("give 'c' or 'layout', not both")
    c <- new_result(c, beta, if (is.null(layout)) default_layout(dim, handle) else layout, a, "c")
    beta <- encode_scalar(beta, type, "beta")
  })
  c_routine("gemm", type)(
    handle$pointer, transa, transb,
    alpha, a@data, leading_dimension(a@layout), a@layout$pointer,
    b@data, leading_dimension(b@layout), b@layout$pointer,
    beta, c@data, leading_dimension(c@layout), c@layout$pointer
  )
  c
}

query_gemm <- function(a, b, c, transa = "N", transb = "N", type = NULL, a_is_b = FALSE) {
  if (is.null(type)) type <- if (is_distributed(a)) as_numbers(a)@type else "double"
  datatype <- constant("datatype", check_type(type))
  transa <- check_trans(transa)
  transb <- check_trans(transb)
  if (!isTRUE(a_is_b) && !isFALSE(a_is_b)) fail("'a_is_b' must be TRUE or FALSE")
  vapply(constants("statistic"), FUN.VALUE = numeric(1), function(key) {
    cosma_query_gemm(
      layout_of(a)$handle$pointer, datatype, transa, transb,
      layout_pointer(a), layout_pointer(b), layout_pointer(c), as.integer(a_is_b), key
    )
  })
}

# The size of an ordinary operand as stored. A vector lies along the dimension `inner` if it has the length for that.
operand_dim <- function(x, inner, depth) {
  if (is.matrix(x)) dim(x) else replace(c(1, 1), if (length(x) == depth) inner else 3 - inner, length(x))
}

# As gemm, but one operand may be an ordinary matrix or vector, of which each rank takes its share.
product <- function(a, b, transa = "N", transb = "N") {
  if (is_distributed(a) && is_distributed(b)) return(gemm(a, b, transa = transa, transb = transb))
  handle <- handle_of(a, b)
  type <- before_collective(handle, common_type(list(a, b, 0)))
  left <- spread_operand(a, operand_dim(a, if (transa == "N") 2 else 1, op_dim(b, transb)[1]), type, handle)
  right <- spread_operand(b, operand_dim(b, if (transb == "N") 1 else 2, op_dim(a, transa)[2]), type, handle)
  gemm(left, right, transa = transa, transb = transb)
}

mixed_signatures <- list(c("dist_matrix", "dist_matrix"), c("dist_matrix", "ANY"), c("ANY", "dist_matrix"))

for (operands in mixed_signatures) {
  setMethod("%*%", operands, function(x, y) product(x, y))
  setMethod("crossprod", operands, function(x, y = NULL, ...) product(x, if (is.null(y)) x else y, transa = "T"))
  setMethod("tcrossprod", operands, function(x, y = NULL, ...) product(x, if (is.null(y)) x else y, transb = "T"))
}
rm(operands)
