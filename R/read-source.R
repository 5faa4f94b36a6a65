# A member's `source`: the file that its field was read from.

# What it takes to read a file's fields again. A member made from one keeps this
# as its `source`, with the field's `index` and `name`. We write it to no file.
new_source <- function(file, choice) {
  along <- given_along(choice)
  list(
    path = file$full_path, format = file$format,
    pieces = if (!is.null(file$pieces)) normalizePath(file$pieces),
    stamp = file_stamp(file$full_path), variable = choice$variable,
    along = if (identical(along, character())) FALSE else along,
    slice = choice$slice, header = choice$header, guessed = choice$guessed,
    transform = bare_function(choice$transform)
  )
}

# A checksum would read every file twice.
file_stamp <- function(path) {
  about <- file.info(path, extra_cols = FALSE)
  c(about$size, unclass(about$mtime))
}

# Without its local variables, which saveRDS() would store, however large.
bare_function <- function(f) {
  if (typeof(f) == "closure") {
    f <- utils::removeSource(f)
    environment(f) <- topenv(environment(f))
  }
  f
}

# Marks each of a file's named loaders with its source.
with_sources <- function(loaders, source) {
  Map(function(load, name, index) {
    `attr<-`(load, "source", c(source, list(index = index, name = name)))
  }, loaders, names(loaders), seq_along(loaders))
}
