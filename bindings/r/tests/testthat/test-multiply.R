test_that("gemm is right for every type and transpose, in random layouts", {
  cases <- expand.grid(type = types, transa = c("N", "T", "C"), transb = c("N", "T", "C"), stringsAsFactors = FALSE)
  for (case in split(cases, seq_len(nrow(cases)))) {
    spread <- function(x) distribute(x, random_layout(x), type = case$type)
    a <- op(random_matrix(7, 9, case$type), case$transa)
    b <- op(random_matrix(9, 5, case$type), case$transb)
    old <- random_matrix(7, 5, case$type)
    alpha <- if (is.complex(a)) 2 - 1i else 2
    result <- gemm(spread(a), spread(b), spread(old), alpha, -3, case$transa, case$transb)
    expect_identical(as.matrix(result), alpha * op(a, case$transa) %*% op(b, case$transb) - 3 * old)
  }
})

test_that("the operators agree with base R", {
  for (type in c("double", "complex_double")) {
    a <- random_matrix(70, 130, type)
    b <- random_matrix(130, 70, type)
    x <- distribute(a)
    y <- distribute(b)
    expect_identical(as.matrix(x %*% y), a %*% b)
    expect_identical(as.matrix(crossprod(x)), crossprod(a))
    expect_identical(as.matrix(tcrossprod(x)), tcrossprod(a))
    expect_identical(as.matrix(crossprod(x, t(y))), crossprod(a, t(b)))
    expect_identical(as.matrix(tcrossprod(x, t(y))), tcrossprod(a, t(b)))
  }
})

test_that("empty matrices multiply", {
  wide <- distribute(matrix(0, 0, 4))
  expect_identical(as.matrix(crossprod(wide)), matrix(0, 4, 4))
  expect_identical(as.matrix(tcrossprod(wide)), matrix(0, 0, 0))
})

test_that("native layouts work, and a query foretells the statistics", {
  native <- layout_native(12, 10, 40, transa = "T")
  a <- random_matrix(40, 12)
  b <- random_matrix(40, 10)
  result <- gemm(distribute(a, native$a), distribute(b, native$b), transa = "T", layout = native$c)
  measured <- statistics()
  planned <- query_gemm(native$a, native$b, native$c, transa = "T")
  expect_identical(planned[names(planned) != "nanoseconds"], measured[names(measured) != "nanoseconds"])
  expect_identical(as.matrix(result), crossprod(a, b))
})

test_that("arguments keep their values", {
  a <- random_matrix(6, 6)
  x <- distribute(a)
  local <- local_array(x)
  before <- local + 0
  expect_identical(as.matrix(gemm(x, x, x, beta = 1)), a %*% a + a)
  expect_identical(as.matrix(redistribute(x, trans = "T", beta = 1, b = x)), t(a) + a)
  changed <- x
  submatrix(changed, 2:3, 4:6) <- distribute(matrix(9, 2, 3))
  expect_identical(as.matrix(changed), replace(a, row(a) %in% 2:3 & col(a) %in% 4:6, 9))
  expect_identical(as.matrix(x), a)
  expect_identical(local, before)
})

test_that("a multiply copies neither operand", {
  x <- dist_matrix(1, layout_block_cyclic(c(2, 3e5 * handle_size()), grid = process_grid(c(1, handle_size()))))
  y <- dist_matrix(2, layout_of(x))
  tcrossprod(x, y) # loads the code
  cells_before <- gc(reset = TRUE)["Vcells", "max used"]
  product <- tcrossprod(x, y)
  expect_lt(gc()["Vcells", "max used"] - cells_before, prod(storage_dim(x)) / 2)
  expect_identical(as.matrix(product), matrix(2 * ncol(x), 2, 2))
})

test_that("a matrix times its own transpose is recognised", {
  x <- dist_matrix(1, layout_block_cyclic(c(400, 300)))
  q <- crossprod(x)
  expect_identical(statistics()[["symmetric"]], 1)
  expect_identical(query_gemm(x, x, q, transa = "T", a_is_b = TRUE)[["symmetric"]], 1)
})

test_that("crossprod and tcrossprod of one matrix skip a triangle, for every type and for a submatrix", {
  flops <- function() sum(unlist(all_gather(world_handle(), statistics()[["flops"]])))
  operands <- lapply(types, function(type) distribute(random_matrix(400, 400, type), type = type))
  for (x in c(operands, operands[[1]] > 0, submatrix(operands[[1]], 2:400, 3:400))) {
    for (f in list(crossprod, tcrossprod)) {
      full <- f(x, redistribute(x))
      expect_identical(statistics()[["symmetric"]], 0)
      full_flops <- flops()
      half <- f(x)
      expect_identical(statistics()[["symmetric"]], 1)
      expect_lt(flops(), 0.8 * full_flops)
      expect_identical(local_array(half), local_array(full))
    }
  }
})
