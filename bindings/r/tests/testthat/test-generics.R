# Each expression is evaluated on distributed matrices, and must give on every rank what it gives on ordinary ones.

# The operands x and y pass through all the layouts in turn.
expect_like_matrices <- function(x, y, ...) {
  spread <- lapply(list(x = x, y = y), function(a) lapply(sample_layouts(nrow(a), ncol(a)), distribute, x = a))
  expressions <- eval(substitute(alist(...)))
  for (number in seq_along(expressions)) {
    operands <- Map(function(choices, shift) choices[[(number + shift) %% length(choices) + 1]], spread, c(0, 3))
    result <- eval(expressions[[number]], operands, parent.frame())
    expected <- eval(expressions[[number]], list(x = x, y = y), parent.frame())
    label <- deparse(expressions[[number]])[1]
    testthat::expect_identical(inherits(result, "dist_matrix"), is.matrix(expected), label = label)
    if (is.matrix(expected)) {
      result <- as.matrix(result)
      dimnames(expected) <- NULL
    } else {
      check_same(world_handle(), list(result))
    }
    testthat::expect_equal(result, expected, tolerance = 1e-14, label = label)
    testthat::expect_identical(is.logical(result), is.logical(expected), label = label)
  }
}

test_that("operators and functions work element by element", {
  a <- random_matrix(6, 4)
  expect_like_matrices(
    random_matrix(6, 4), random_matrix(6, 4, "complex_double"),
    x + y, -x / 4, 2^x, x %% 3, a - x, x * 1:6, x + 1:8, exp(y), abs(y), round(x / 3, 2), log(abs(x) + 1, base = 2),
    Re(y) * Im(Conj(y)), x > 0, !(x == a) & x != 1, (x > 0) + 1, t(x > 0), is.nan(x / x), is.finite(1 / x),
    is.infinite(1 / x), crossprod(x > 0)
  )
})

test_that("single precision stays single unless it meets double", {
  x <- distribute(matrix(1:6, 2), type = "float")
  expect_output(print(x * (x > 2) / 2), "3 float")
  expect_output(print(x * 1i), "complex_float")
  expect_output(print(x + distribute(matrix(1:6, 2))), "3 double")
  expect_identical(as.vector(x %*% 1:3), c(22, 28))
})

test_that("ordinary vectors and matrices multiply", {
  a <- random_matrix(7, 3)
  expect_like_matrices(
    random_matrix(5, 7), random_matrix(5, 1),
    x %*% 1:7, 1:5 %*% x, x %*% a, t(a) %*% t(x), crossprod(x, 1i * 1:5), crossprod(1:5, x), tcrossprod(t(a), x),
    y %*% 1:3, drop(x %*% 1:7), c(y), as.numeric(y)
  )
})

test_that("reductions count each element once, in every layout", {
  a <- random_matrix(5, 7)
  for (layout in c(sample_layouts(5, 7), list(layout_block_cyclic(c(5, 7), source = NA)))) {
    x <- distribute(a, layout)
    expect_identical(sum(x^2), sum(a^2))
    expect_identical(diag(x), diag(a))
    expect_true(all.equal(x, distribute(a)))
  }
  expect_like_matrices(
    a, random_matrix(5, 7, "complex_double"),
    sum(y), sum(x, y, 1:3), prod(x + 0.5), max(x, 2), min(x), range(x), mean(y), sum(x > 0), any(x > 3), all(x > -4),
    rowSums(y), colSums(x > 0), rowMeans(x), colMeans(y), norm(x), norm(x, "I"), norm(x * 1e200, "F"), norm(x, "m"),
    diag(y), diag(x > 0), length(x), isSymmetric(crossprod(x)), isSymmetric(x[, 1:5])
  )
  expect_like_matrices(matrix(0, 0, 3), matrix(0, 3, 0), sum(x), colSums(x), x + 1, anyNA(y), diag(y), y[, ])
})

test_that("one element that only one rank holds decides on all", {
  a <- random_matrix(6, 6)
  for (value in c(5, a[36] + 1e-10, NA, Inf)) {
    expect_like_matrices(
      a, replace(a, 36, value),
      isTRUE(all.equal(x, y)), isTRUE(all.equal(y, x)), isTRUE(all.equal(a, y)), all.equal(y, y + 0), all(x == y),
      anyNA(y), sum(is.na(y)), sum(y), max(y, na.rm = TRUE), mean(y, na.rm = TRUE), range(y, finite = TRUE),
      colSums(y, na.rm = TRUE), is.nan(y[6, 6])
    )
  }
  x <- distribute(a)
  y <- distribute(replace(a, 36, 5), layout_of(x))
  expect_identical(all.equal(x, y), all.equal(a, replace(a, 36, 5)))
  expect_false(identical(x, y))
  expect_match(all.equal(x, x[-1, ]), "5 x 6")
})

test_that("parts are read, written and joined", {
  mask <- c(TRUE, FALSE, TRUE)
  expect_like_matrices(
    random_matrix(6, 7), random_matrix(6, 7, "complex_double"),
    x[2:4, 3:7], x[6, 2], y[2, ], x[c(5, 1), 3], x[, 2, drop = FALSE], x[mask, c(7, 1, 1)], y[-2, ], x[0, ], x[],
    (x > 0)[2:1, 2:3], `[<-`(x, 2:3, , value = y[5:6, ]), `[<-`(x, 1, 2, value = 8), `[<-`(x > 0, 1, , value = 2),
    `[<-`(y, mask, c(4, 2), value = x[1:4, 1:2]), `[<-`(x, 2:3, c(7, 1), value = 1:4), replace(x, x < 0, 0),
    replace(x, lower.tri(x), NA),
    `diag<-`(x, 1:6), `diag<-`(y, 0), rbind(x, y), cbind(1, x, 1:6), rbind(matrix(1:14, 2), x)
  )
})

test_that("no rank holds the whole of a result", {
  x <- dist_matrix(1, layout_block_cyclic(c(200, 64 * handle_size()), grid = process_grid(c(1, handle_size()))))
  for (result in list(x * 2, x + x, x[-2, ], submatrix(x, 1:2) + 1)) {
    expect_equal(sum(unlist(all_gather(world_handle(), prod(storage_dim(result))))), length(result))
  }
})

test_that("nothing collects a matrix unasked", {
  x <- distribute(diag(4))
  calls <- alist(
    solve(x + 1:4), chol(x, pivot = TRUE), qr(x), svd(x), eigen(x), det(x), apply(x, 1, sum), scale(x), stats::sd(x),
    stats::prcomp(x), sort(x), unique(x), summary(x), cumsum(x), x[1], rev(x), norm(x, "2"), matrix(x, 2),
    x[[1]], diff(x), ifelse(x > 0, 1, 2), data.frame(x)
  )
  for (call in calls) expect_error(eval(call), "Use as.matrix", label = deparse(call))
  expect_identical(lapply(list(x), as.matrix), list(diag(4)))
  expect_identical(Map(as.vector, list(x)), list(c(diag(4))))
  expect_identical(methods::as(x, "matrix"), diag(4))
  expect_identical(solve(as.matrix(x)), diag(4))
  expect_error(x + diag(3), "non-conformable")
  expect_error(x + 1:3, "recycled")
  expect_error(x + "a", "goes with numbers")
  expect_error(x %*% 1:3, "non-conformable")
  expect_error(x[5, ], "out of bounds")
  expect_error(x[1:2, 1:2] <- x, "shapes do not fit")
  expect_error(x[x > 0] <- 1:4, "one number")
  expect_error(cbind(x, diag(3)), "non-conformable")
})

test_that("what fails on one rank, or differs there, fails on all", {
  ranks <- handle_size()
  x <- dist_matrix(function(i, j) ranks - j - 0.5, layout_block_cyclic(c(2, ranks), 1, process_grid(c(1, ranks))))
  expect_error(x + if (is_last_rank()) "a" else 1, "goes with numbers")
  old <- options(warn = 2)
  expect_error(sqrt(x), "NaNs produced")
  options(old)
  if (ranks > 1) {
    for (call in alist(x * handle_rank(), x %*% rep(handle_rank(), ranks), x[1, handle_rank() + 1])) {
      expect_identical(expect_error(eval(call), "rank 1 is not rank 0's")$status, "mismatch")
    }
  }
  expect_identical(sum(x < 0), 2)
})
