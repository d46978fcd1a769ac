# Statuses and bad arguments as R errors.

# Every generated function passes its result through here: a status, or list(status, outputs...).
outputs_or_error <- function(result) {
  status <- result[[1]]
  outputs <- result[lengths(result) > 0][-1] # SWIG leaves a NULL for each array that is an input
  if (status != constant("status", "success")) {
    name <- constant_name("status", status)
    fail_with_status(name, cosma_last_error(NULL), if (name %in% c("not_positive_definite", "singular")) outputs[[1]])
  }
  if (length(outputs) == 1) outputs[[1]] else outputs
}

fail <- function(...) stop(..., call. = FALSE)

cosma_error <- function(message, status, info = NULL) {
  errorCondition(message, status = status, info = info, class = "cosma_error")
}

fail_with_status <- function(status, cause, info = NULL) {
  stop(cosma_error(paste0(cosma_status_string(constant("status", status)), ": ", cause), status, info))
}

check_class <- function(x, class, name = deparse(substitute(x))) {
  if (!inherits(x, class)) {
    fail("'", name, "' must be a ", paste(class, collapse = " or "), ", not of class ", class(x)[1])
  }
  x
}

check_whole <- function(x, least, name = deparse(substitute(x))) {
  if (!is.numeric(x) || !all(is.finite(x) & x == round(x) & x >= least)) {
    fail("'", name, "' must hold whole numbers of at least ", least)
  }
  x
}

# One value for the rows and one for the columns; a single value serves both.
check_pair <- function(x, name = deparse(substitute(x))) {
  if (!length(x) %in% 1:2) fail("'", name, "' must have one or two entries")
  rep_len(x, 2)
}

check_choice <- function(x, choices, name = deparse(substitute(x))) {
  if (!is.character(x) || length(x) != 1 || !x %in% choices) {
    fail("'", name, "' must be one of ", toString(dQuote(choices, FALSE)))
  }
  x
}

check_trans <- function(x, name = deparse(substitute(x))) {
  check_choice(if (is.character(x)) toupper(x) else x, c("N", "T", "C"), name)
}

format_dim <- function(dim) paste(format(dim, scientific = FALSE, trim = TRUE), collapse = " x ")
