# Calling the routines that the C ABI has once for each element type.

c_routine <- function(name, type) {
  letter <- c(float = "s", double = "d", logical = "d", complex_float = "c", complex_double = "z")[[type]]
  get(paste0("cosma_", letter, name), mode = "function")
}

# Collective. A dist_matrix among the arguments stands for its data, leading dimension and layout. The routine writes
# into the last of them, whose data nothing else may refer to. That matrix is returned.
update_with <- function(name, ...) {
  given <- list(...)
  matrices <- Filter(is_distributed, given)
  result <- matrices[[length(matrices)]]
  expand <- function(x) if (is_distributed(x)) list(x@data, leading_dimension(x@layout), x@layout$pointer) else list(x)
  do.call(c_routine(name, result@type), c(list(handle_of(result)$pointer), do.call(c, lapply(given, expand))))
  result
}
