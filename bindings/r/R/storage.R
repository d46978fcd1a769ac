# Local data as the C ABI reads it: a double or complex vector, or raw bytes for single precision.

element_types <- list(
  double = list(mode = "double", storage = "double", width = 1),
  complex_double = list(mode = "complex", storage = "complex", width = 1),
  float = list(mode = "double", storage = "raw", width = 4),
  complex_float = list(mode = "complex", storage = "raw", width = 8),
  logical = list(mode = "logical", storage = "double", width = 1) # what comparisons give; the library sees doubles
)

check_type <- function(type) check_choice(type, setdiff(names(element_types), "logical"))

is_complex_type <- function(type) element_types[[type]]$mode == "complex"

type_for <- function(values, type) {
  if (!is.null(type)) check_type(type) else if (is.complex(values)) "complex_double" else "double"
}

holds_numbers <- function(x) is.numeric(x) || is.logical(x) || is.complex(x)

# Values that already have the right mode are shared, not copied.
encode <- function(values, type, name) {
  if (!holds_numbers(values)) fail("'", name, "' must hold numbers")
  if (is.complex(values) && !is_complex_type(type)) fail("'", name, "' is complex, but the type is ", type)
  form <- element_types[[type]]
  if (typeof(values) != form$mode) values <- as.vector(values, form$mode)
  if (form$storage == "raw") to_single_precision(values) else if (type == "logical") as.double(values) else values
}

# The C ABI takes real scalars by value and complex ones by address.
encode_scalar <- function(value, type, name = deparse(substitute(value))) {
  if (length(value) != 1) fail("'", name, "' must be one number")
  encoded <- encode(value, type, name)
  if (is_complex_type(type)) encoded else as.double(value)
}

encode_array <- function(values, layout, type, name) {
  if (!is.matrix(values) || any(dim(values) != storage_dim(layout))) {
    fail("'", name, "' must be a ", format_dim(storage_dim(layout)), " matrix on this rank")
  }
  encode(if (is_row_major(layout)) t(values) else values, type, name)
}

# The local array in the order of memory.
memory_dim <- function(layout) if (is_row_major(layout)) rev(storage_dim(layout)) else storage_dim(layout)

leading_dimension <- function(layout) max(1, memory_dim(layout)[1])

decode_array <- function(data, layout, type) {
  if (is.raw(data)) data <- from_single_precision(data, as.integer(is_complex_type(type)))
  if (type == "logical") data <- as.logical(data)
  shape <- list(dim = memory_dim(layout))
  if (!identical(attributes(data), shape)) attributes(data) <- shape
  if (is_row_major(layout)) t(data) else data
}

storage_length <- function(layout, type) prod(storage_dim(layout)) * element_types[[type]]$width

# A vector that nothing else refers to, for the library to write into: a copy of contents, or zeros.
fresh_storage <- function(layout, type, contents = NULL) {
  form <- element_types[[type]]
  data <- vector(form$storage, storage_length(layout, type))
  if (!is.null(contents)) data[] <- contents
  if (!is.raw(data)) dim(data) <- memory_dim(layout)
  data
}
