# How the ranks come to one answer: they fail together, and they compute it from the same values.

# Evaluates the local work that precedes a collective call. If that fails, this rank joins the call with its failure,
# so that the other ranks get an error instead of waiting for ever.
before_collective <- function(handle, work) {
  tryCatch(work, error = function(error) {
    try(cosma_agree(handle$pointer, constant("status", "argument"), toString(conditionMessage(error))), silent = TRUE)
    stop(error)
  })
}

# Collective. Evaluates local work, and fails on every rank if it failed on any.
all_or_none <- function(handle, work) {
  result <- before_collective(handle, work)
  cosma_agree(handle$pointer, constant("status", "success"), "")
  result
}

# Collective. Whether `work` gives TRUE on any rank. No matrix moves, so the cost hardly grows with the ranks.
# Failures are settled first: cosma_agree tells only of the lowest rank, whose TRUE would hide them.
on_any_rank <- function(handle, work) {
  status <- if (all_or_none(handle, work)) "argument" else "success"
  tryCatch({
    cosma_agree(handle$pointer, constant("status", status), "")
    FALSE
  }, cosma_error = function(error) if (error$status == "argument") TRUE else stop(error))
}

# Collective. The ranks' vectors, end to end. Rank r gives counts[r + 1] numbers.
join_numbers <- function(own, counts, type, handle) {
  layout <- layout_slabs(1, counts, process_grid(c(1, length(counts)), handle = handle))
  as.vector(collect(new_matrix(encode(own, type, "own"), layout, type)))
}

# Collective. A list of the double or complex vectors that `work` gives on each rank.
all_gather <- function(handle, work) {
  own <- before_collective(handle, c(numeric(0), work))
  ranks <- handle_size(handle)
  headers <- matrix(join_numbers(c(length(own), is.complex(own)), rep(2, ranks), "double", handle), 2)
  joined <- join_numbers(own, headers[1, ], if (any(headers[2, ] == 1)) "complex_double" else "double", handle)
  unname(split(joined, factor(rep(seq_len(ranks), headers[1, ]), seq_len(ranks))))
}

# Collective. Each rank reads only its own part of an ordinary operand, so copies that differ would blend unnoticed.
check_same <- function(handle, operands) {
  digest <- function(x) checksum(if (is.double(x) || is.complex(x)) x else as.double(x))
  digests <- all_gather(handle, vapply(operands, digest, numeric(1), USE.NAMES = FALSE))
  other <- Position(function(digest) !identical(digest, digests[[1]]), digests)
  if (!is.na(other)) {
    fail_with_status("mismatch", paste0(
      "a number, vector, matrix or index of rank ", other - 1, " is not rank 0's. ",
      "Pass the same on every rank, or distribute() rank 0's"
    ))
  }
}
