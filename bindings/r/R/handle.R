# Handles: a communicator, with its options and the figures of its last call.

session <- new.env()

.onLoad <- function(libname, pkgname) { # nolint: object_name_linter.
  built_for <- constant("macro", "version_major")
  if (cosma_version()[[1]] != built_for) {
    fail("this package needs libcosma ", built_for, ".x, but loaded ", format(library_version()))
  }
}

library_version <- function() package_version(paste(cosma_version(), collapse = "."))

cosma_handle <- function(comm = 0, fortran_comm = NULL) {
  check_mpi()
  pointer <- if (is.null(fortran_comm)) create_handle(comm) else cosma_create_f(fortran_comm)
  structure(list(pointer = pointer), class = "cosma_handle")
}

world_handle <- function() {
  if (is.null(session$world)) session$world <- cosma_handle()
  session$world
}

handle_pointer <- function(handle) check_class(handle, "cosma_handle")$pointer

handle_rank <- function(handle = world_handle()) cosma_get_rank(handle_pointer(handle))

handle_size <- function(handle = world_handle()) cosma_get_rank_count(handle_pointer(handle))

named_options <- c("transport", "algorithm", "objective")
logical_options <- c("overlap", "log", "shared_memory")

encode_option <- function(name, value) {
  if (name %in% named_options) {
    constant(name, value)
  } else if (name %in% logical_options) {
    if (!isTRUE(value) && !isFALSE(value)) fail("'", name, "' must be TRUE or FALSE")
    as.integer(value)
  } else if (is.character(value)) {
    constant("macro", check_choice(value, c("auto", if (name == "memory_limit") "unlimited"), name))
  } else {
    check_whole(value, 0, name)
  }
}

decode_option <- function(name, value) {
  if (name %in% named_options) {
    constant_name(name, value)
  } else if (name %in% logical_options) {
    value != 0
  } else if (value == constant("macro", "auto")) {
    "auto"
  } else if (value == constant("macro", "unlimited")) {
    "unlimited"
  } else {
    value
  }
}

handle_options <- function(..., handle = world_handle()) {
  pointer <- handle_pointer(handle)
  changes <- list(...)
  if (length(changes) == 1 && is.list(changes[[1]])) changes <- changes[[1]]
  if (length(changes) > 0 && is.null(names(changes))) fail("options must be named")
  keys <- constants("option")
  old <- Map(function(name, key) decode_option(name, cosma_get_option(pointer, key)), names(keys), keys)
  for (name in names(changes)) {
    key <- constant("option", name)
    cosma_set_option(pointer, key, encode_option(name, changes[[name]]))
  }
  if (length(changes) == 0) old else invisible(old[names(changes)])
}

statistics <- function(handle = world_handle()) {
  pointer <- handle_pointer(handle)
  vapply(constants("statistic"), function(key) cosma_get_statistic(pointer, key), numeric(1))
}

release_workspace <- function(handle = world_handle()) {
  cosma_release_workspace(handle_pointer(handle))
  invisible(NULL)
}

destroy <- function(x) {
  check_class(x, c("cosma_handle", "cosma_grid", "cosma_layout"))
  if (identical(x, session$world)) session$world <- NULL
  switch(class(x)[1],
    cosma_handle = cosma_destroy(x$pointer),
    cosma_grid = cosma_grid_destroy(x$pointer),
    cosma_layout = cosma_layout_destroy(x$pointer)
  )
  invisible(NULL)
}

# Printing must work on a destroyed object too, so a description that fails is replaced by its reason.
print_described <- function(x, description) {
  cat("<", class(x)[1], ": ", tryCatch(description, error = conditionMessage), ">\n", sep = "")
  invisible(x)
}

print.cosma_handle <- function(x, ...) print_described(x, paste("rank", handle_rank(x), "of", handle_size(x)))
