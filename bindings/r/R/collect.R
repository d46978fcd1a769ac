# Bringing a matrix together, which happens only when the program asks for it.

collect <- function(x, root = NULL) {
  handle <- handle_of(x)
  whole <- redistribute(x, whole_layout(dim(x), root, handle))
  if (is.null(root) || handle_rank(handle) == root) local_array(whole)
}

advice <- paste(
  "Use as.matrix(x) for the whole matrix on every rank, as.matrix(x, root = 0) for it on one,",
  "or local_array(x) for this rank's share."
)

refuse <- function(what) fail("a dist_matrix does not support ", what, ". ", advice)

own_packages <- c("base", "methods", "stats", "utils", "graphics", "grDevices")

# Many of R's own functions, such as apply and svd, are no generics and begin with as.matrix or as.vector. So the only
# way to keep them from collecting a matrix on every rank is to look at who calls.
check_asked_for <- function(caller) {
  frame <- Position(function(frame) identical(frame, caller), sys.frames())
  package <- environmentName(topenv(caller))
  if (is.na(frame) || !package %in% own_packages) return(invisible(NULL))
  is_one_of <- function(...) any(vapply(list(...), identical, logical(1), sys.function(frame)))
  if (is_one_of(as.vector) || package == "methods") { # these, like as(), convert for their own caller
    check_asked_for(sys.frame(sys.parents()[frame]))
  } else if (!is_one_of(lapply, vapply, mapply, .mapply, Reduce)) { # these call what the program gave them
    called <- sys.call(frame)[[1]]
    refuse(if (is.name(called)) paste0(sub("\\.default$", "", called), "()") else "this function")
  }
}

as.matrix.dist_matrix <- function(x, root = NULL, ...) {
  check_asked_for(parent.frame())
  collect(x, root)
}

collected_as <- function(convert) {
  function(x, ...) {
    check_asked_for(parent.frame())
    convert(collect(x), ...)
  }
}

as.array.dist_matrix <- collected_as(as.array)

as.complex.dist_matrix <- collected_as(as.complex)

as.double.dist_matrix <- collected_as(as.double)

as.integer.dist_matrix <- collected_as(as.integer)

as.logical.dist_matrix <- collected_as(as.logical)

as.vector.dist_matrix <- function(x, mode = "any") {
  check_asked_for(parent.frame())
  as.vector(collect(x), mode)
}

c.dist_matrix <- function(...) {
  check_asked_for(parent.frame())
  do.call(c, lapply(list(...), function(x) if (is_distributed(x)) collect(x) else x))
}

setMethod("drop", "dist_matrix", function(x) if (any(dim(x) == 1)) as.vector(collect(x)) else x)

# Without methods, these would fail with a message that gives no advice, or describe the object and not the matrix.
determinant.dist_matrix <- function(x, logarithm = TRUE, ...) refuse("det()")

diff.dist_matrix <- function(x, ...) refuse("diff()")

as.data.frame.dist_matrix <- function(x, ...) refuse("data frames")

`[[.dist_matrix` <- function(x, ...) refuse_index()

summary.dist_matrix <- function(object, ...) refuse("summary()")

unique.dist_matrix <- function(x, incomparables = FALSE, ...) refuse("unique()")

xtfrm.dist_matrix <- function(x) refuse("sorting")
