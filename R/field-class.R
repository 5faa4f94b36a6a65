# One member's scalar field, with what its source knows of it.
#   values  a numeric vector, matrix or array with x running fastest, and NA
#           for holes
#   coords  NULL; for a grid, a list with one numeric vector for each axis; for
#           a mesh, a matrix with a row for each vertex and up to three columns
#   edges   NULL for a grid, else a two-column matrix of vertices, from 1,
#           or a function that gives one for each of `neighbourhoods`. Its
#           attribute `cells` may list, for each kind of cell, its `dimension`
#           and a matrix with a column of `corners` for each cell
#   name    NULL, or the member's name
#   info    a list of scalars
# A reader may add `grid`, a list of any of:
#   names      of the axes
#   wraps      for each axis, whether it goes round the globe
#   gaps       for each axis, the positions that are not joined to the next
#   order      the axes that give `x`, `y` and `z`, if not the first ones
#   scattered  the name of an axis whose order says nothing of neighbours
new_field <- function(values, coords = NULL, edges = NULL, name = NULL,
                      info = list()) {
  field <- list(
    values = values, coords = coords, edges = edges, name = name, info = info
  )
  class(field) <- "mt_field"
  field
}

# The members share the array, each with its own `offset` and `extent`, so that
# nothing is copied.
stacked_fields <- function(x) {
  last <- length(dim(x))
  extent <- dim(x)[-last]
  fields <- lapply(seq_len(dim(x)[last]) - 1, function(before) {
    field <- new_field(x)
    field$offset <- before * prod(extent)
    field$extent <- extent
    field
  })
  stats::setNames(fields, unique_names(dimnames(x)[[last]], length(fields)))
}

is_field <- function(x) inherits(x, "mt_field")

round_to_float <- function(x) {
  readBin(writeBin(x, raw(), size = 4), "double", length(x), size = 4)
}

# Files often hold a fill value as a 4-byte float.
with_single_precision <- function(x) {
  if (is.null(x)) {
    return(double())
  }
  single <- round_to_float(as.double(x))
  unique(c(x, single[is.finite(single) & single != 0]))
}

is_field_values <- function(x) {
  (is.numeric(x) || is.logical(x)) && !inherits(x, "integer64")
}

# Values that are still as a VTK file stores them, for the thread that sweeps
# them to unpack; see src/io/array.h. `array` has `n` numbers of a `type`, in
# `size` of its `bytes` after the `first`, and its `base64`, `compressor`,
# `header`, `extent` and the file's `path`.
new_packed <- function(array) `attr<-`(array, "packed", TRUE)

is_packed <- function(x) !is.null(attr(x, "packed", exact = TRUE))

unpacked <- function(field) {
  array <- field$values
  if (is_packed(array)) {
    field$values <- withCallingHandlers(
      array(.Call(ffi_unpack_array, array), array$extent),
      mtpga_error_input = function(error) {
        abort_file(array$path,
                   sub("^Cannot go on: ", "", conditionMessage(error)))
      }
    )
  }
  field
}
