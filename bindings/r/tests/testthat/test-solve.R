spread <- function(x, type = NULL) distribute(x, random_layout(x), type = type)

expect_near <- function(x, expected, type = "double") {
  testthat::expect_s4_class(x, "dist_matrix")
  testthat::expect_identical(x@type, type)
  testthat::expect_equal(as.matrix(x), expected, tolerance = if (endsWith(type, "float")) 1e-4 else 1e-12)
}

definite_matrix <- function(n, type = "double") {
  a <- random_matrix(n, n, type)
  op(a, "C") %*% a + diag(20, n)
}

# The upper or lower triangle, and `filler` in the other.
triangle <- function(x, is_upper = TRUE, filler = 0) replace(x, if (is_upper) lower.tri(x) else upper.tri(x), filler)

test_that("chol and chol2inv agree with base R in every layout, and read only the upper triangle", {
  a <- definite_matrix(7)
  for (type in c("double", "float")) {
    for (layout in sample_layouts(7, 7)) {
      x <- distribute(triangle(a, filler = NaN), layout, type = type)
      expect_near(chol(x), chol(a), type)
      expect_near(chol2inv(x), chol2inv(a), type)
      expect_identical(as.matrix(x), triangle(a, filler = NaN))
    }
  }
  expect_near(chol2inv(spread(a[, 1:5]), size = 3), chol2inv(a, size = 3))
  expect_near(chol(spread(diag(3)) > 0), diag(3))
  z <- triangle(definite_matrix(7, "complex_double"))
  expect_near(chol2inv(spread(z)), solve(op(z, "C") %*% z), "complex_double")
})

test_that("triangular systems are solved for every type and flag", {
  cases <- expand.grid(type = types, is_upper = c(TRUE, FALSE), trans = c("N", "T"), stringsAsFactors = FALSE)
  for (case in split(cases, seq_len(nrow(cases)))) {
    a <- random_matrix(7, 7, case$type) + diag(20, 7)
    b <- random_matrix(7, 5, case$type)
    r <- spread(triangle(a, case$is_upper, NaN), case$type)
    x <- spread(b, case$type)
    solution <- backsolve(r, x, upper.tri = case$is_upper, transpose = case$trans == "T")
    expect_near(solution, solve(op(triangle(a, case$is_upper), case$trans), b), case$type)
    expect_identical(as.matrix(x), b)
  }
})

test_that("backsolve and forwardsolve take base R's arguments, and ordinary operands", {
  a <- definite_matrix(7)
  b <- random_matrix(9, 2)
  expect_near(backsolve(spread(a), spread(b)), backsolve(a, b))
  expect_near(forwardsolve(spread(a), spread(b), k = 4), forwardsolve(a, b, k = 4))
  expect_near(forwardsolve(a, spread(b), transpose = TRUE), forwardsolve(a, b, transpose = TRUE))
  expect_near(backsolve(spread(a[, 1:3]), b), backsolve(a[, 1:3], b))
  expect_near(backsolve(spread(a), b[, 0]), backsolve(a, b[, 0]))
  expect_equal(forwardsolve(spread(a), 1:7), forwardsolve(a, 1:7))
})

test_that("a matrix of many blocks is factored, and no rank holds the whole of a result", {
  a <- matrix(rnorm(150 * 140), 150)
  q <- crossprod(distribute(a))
  r <- chol(q)
  expect_near(r, chol(crossprod(a)))
  expect_near(chol2inv(r), chol2inv(as.matrix(r)))
  for (result in list(r, chol2inv(r), backsolve(r, q))) {
    expect_equal(sum(unlist(all_gather(world_handle(), prod(storage_dim(result))))), length(result))
  }
})

test_that("the errors are base R's", {
  a <- definite_matrix(7)
  operands <- list(a = a, oblong = a[1:5, ], indefinite = replace(a, 33, -1), singular = replace(a, c(25, 49), 0))
  calls <- alist(
    chol(oblong), chol(a[0, 0]), chol(indefinite), chol2inv(singular), chol2inv(a, 0), chol2inv(a, 8),
    chol2inv(oblong), backsolve(singular, a), forwardsolve(singular, 1:7), backsolve(a, oblong), backsolve(oblong, a),
    backsolve(a, a, k = 0), backsolve(a, a, upper.tri = NA), backsolve(a, a, transpose = NA)
  )
  distributed <- lapply(operands, spread)
  for (call in calls) {
    expect_error(eval(call, distributed), conditionMessage(expect_error(eval(call, operands))), fixed = TRUE)
  }
  expect_error(chol(spread(a + 0i)), "complex matrices not permitted")
  facts <- function(work) unclass(expect_error(work, class = "cosma_error"))[c("status", "info")]
  expect_equal(facts(chol(spread(replace(a, 37, NA)))), list(status = "not_positive_definite", info = 6))
  expect_equal(facts(chol2inv(distributed$singular)), list(status = "singular", info = 4))
  expect_equal(facts(backsolve(distributed$singular, 1:7)), list(status = "singular", info = 4))
  expect_error(backsolve(distributed$a, 1:7, k = if (is_last_rank()) 0 else 7), "invalid 'k'")
})

test_that("the first zero on a diagonal is found, whichever ranks hold it and the later ones", {
  a <- definite_matrix(7)
  a[1, 1] <- NaN
  for (layout in sample_layouts(7, 7)) {
    for (first in c(2, 4, 7)) {
      type <- sample(types, 1)
      singular <- distribute(`diag<-`(a, replace(diag(a), first:7, 0)), layout, type = type)
      expect_identical(expect_error(backsolve(singular, 1:7), class = "cosma_error")$info, as.integer(first))
    }
  }
  zeros <- distribute(0 * diag(7))
  expect_error(backsolve(zeros, 1:7, k = if (is_last_rank()) 0 else 7), "invalid 'k'")
})

test_that("looking for a zero moves no matrix when there is none", {
  x <- distribute(diag(7))
  before <- statistics()
  expect_identical(first_zero(x), NA)
  expect_identical(statistics(), before)
})

test_that("solve takes triangular and positive definite matrices of every type", {
  for (type in types) {
    definite <- definite_matrix(7, type)
    b <- random_matrix(7, 3, type)
    for (a in list(definite, triangle(definite), triangle(definite, FALSE))) {
      x <- spread(a, type)
      y <- spread(b, type)
      expect_near(solve(x), solve(a), type)
      expect_near(solve(x, y), solve(a, b), type)
      expect_identical(list(as.matrix(x), as.matrix(y)), list(a, b))
    }
  }
})

test_that("solve takes ordinary right-hand sides, and a matrix that is symmetric but for rounding", {
  a <- definite_matrix(7)
  b <- random_matrix(7, 2, "complex_double")
  expect_equal(solve(spread(a), 1:7), solve(a, 1:7))
  expect_near(solve(spread(a), b), solve(a, b), "complex_double")
  expect_near(solve(spread(a * (1 + 2^-50 * upper.tri(a)))), solve(a))
  expect_near(solve(spread(diag(3)) > 0), diag(3))
})

test_that("solve refuses what it would get wrong", {
  a <- definite_matrix(7)
  for (general in list(a + upper.tri(a), 1e-30 * (a + upper.tri(a)), a + 1i, replace(triangle(a), 2, NA))) {
    expect_error(solve(spread(general)), "does not support solve")
  }
  expect_error(solve(spread(replace(a, 33, -1))), "order 5 is not positive definite", class = "cosma_error")
  singular <- spread(triangle(replace(a, c(25, 49), 0)))
  expect_error(solve(singular), "a[4,4] = 0", fixed = TRUE, class = "cosma_error")
  expect_error(solve(singular, 1:7), "a[4,4] = 0", fixed = TRUE, class = "cosma_error")
  expect_error(solve(spread(a[1:5, ])), "'a' (5 x 7) must be square", fixed = TRUE)
  expect_error(solve(spread(a), if (is_last_rank()) 1:6 else 1:7), "'b' (6 x 1) must be compatible", fixed = TRUE)
})

test_that("the routines that base R has no function for work through the low level", {
  for (type in types) {
    a <- definite_matrix(7, type)
    b <- random_matrix(7, 7, type)
    old <- random_matrix(7, 7, type)
    x <- spread(a, type)
    y <- spread(b, type)
    one <- encode_scalar(1, type)
    zero <- encode_scalar(0, type)
    into_old <- function(...) update_with(..., spread(old, type))
    upper_of <- function(product) ifelse(lower.tri(old), old, product)
    expect_near(into_old("gemmt", "U", "N", "T", one, x, y, zero), upper_of(a %*% t(b)), type)
    expect_near(into_old("symm", "L", "U", one, x, y, one), ifelse(lower.tri(a), t(a), a) %*% b + old, type)
    expect_near(into_old("syrk", "U", "T", one, y, zero), upper_of(crossprod(b)), type)
    expect_near(into_old("syr2k", "U", "N", one, x, y, zero), upper_of(a %*% t(b) + b %*% t(a)), type)
    expect_near(into_old("trmm", "R", "U", "N", "N", one, x), old %*% triangle(a), type)
    if (is.complex(a)) {
      expect_near(into_old("hemm", "R", "L", one, x, y, zero), b %*% a, type)
      expect_near(into_old("herk", "U", "C", 2, y, 0), upper_of(2 * op(b, "C") %*% b), type)
      expect_near(into_old("her2k", "U", "N", one, x, y, 0), upper_of(a %*% op(b, "C") + b %*% a), type)
    }
  }
})
