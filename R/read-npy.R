# NumPy's .npy files. A `store` of one has its `size`, and its `path` or else a
# function to `unpack` it. A header gives the numbers' `type`, the array's
# `shape`, each axis's `stride`, and the byte where the data starts.

npy_magic <- c(0x93, utf8ToInt("NUMPY"))

read_npy <- function(file, choice) {
  store <- list(path = file$full_path, size = file.size(file$path))
  array_content(file, store, choice)
}

store_bytes <- function(store, n = store$size, skip = 0, cache = new.env()) {
  if (is.null(store$unpack) && n < store$size) {
    return(read_bytes(store$path, n, skip))
  }
  cache$bytes <- cache$bytes %||%
    if (is.null(store$unpack)) read_bytes(store$path) else store$unpack()
  if (n < store$size) cache$bytes[skip + seq_len(n)] else cache$bytes
}

# NULL for an array of other things, unless `only_numbers` are expected.
npy_header <- function(store, only_numbers = TRUE) {
  cache <- new.env()
  top <- store_bytes(store, 12, cache = cache)
  version <- as.integer(top[7])
  if (!version %in% 1:3) {
    refuse_file("it is cut short, or in the unknown .npy version ", version,
                ".")
  }
  width <- if (version == 1) 2 else 4
  size <- unpack_numbers(top, number_type("u", width), 1, 8)
  first <- 8 + width + size
  if (size > 2^16 || first > store$size) {
    refuse_file("its header is cut short, or too long.")
  }
  bytes <- store_bytes(store, size, 8 + width, cache)
  text <- bytes_text(bytes[bytes != 0])
  description <- npy_entry(text, "descr", "\\[|['\"][^'\"]*")
  if (!only_numbers && !grepl(npy_numbers, substring(description, 2))) {
    return(NULL)
  }
  type <- npy_type(description)
  shape <- npy_entry(text, "shape", "\\([0-9L, ]*\\)")
  shape <- as.double(regmatches(shape, gregexpr("[0-9]+", shape))[[1]])
  if (length(shape) > 32) refuse_file("it has more than 32 axes.")
  found <- store$size - first
  if (!isTRUE(found == prod(shape) * type$width)) {
    refuse_file("it has ", counted(found, "byte"), " of data, where its shape ",
                "calls for ", format(prod(shape) * type$width, big.mark = ","),
                ".")
  }
  axes <- seq_along(shape)
  if (npy_entry(text, "fortran_order", "True|False") == "False") {
    axes <- rev(axes)
  }
  stride <- cumprod(c(type$width, shape[axes]))[order(axes)]
  list(type = type, shape = shape, stride = stride, first = first)
}

npy_entry <- function(text, key, pattern) {
  found <- regmatches(text, regexec(
    paste0("['\"]", key, "['\"] *: *(", pattern, ")"), text
  ))[[1]]
  if (length(found) == 0) {
    refuse_file("its header has no sound ", ticked(key), ".")
  }
  found[2]
}

npy_numbers <- "^([<>]([iu][1248]|f[248])|[|<>][iub]1)$"

npy_type <- function(description) {
  code <- substring(description, 2)
  if (grepl("^[<>|=]?O", code)) {
    refuse_file("it holds Python objects.",
                hint = "Save an array of numbers, such as with astype(float).")
  }
  if (!grepl(npy_numbers, code)) {
    refuse_file("it holds ",
                if (description == "[") "records" else excerpt(code),
                ", and not real numbers of up to 64 bits.")
  }
  number_type(chartr("b", "u", substr(code, 2, 2)),
              as.double(substring(code, 3)), startsWith(code, ">"))
}

# What an array holds. Python's tools save diagrams as arrays of few columns.
array_content <- function(file, store, choice) {
  if (!is.null(choice$variable)) refuse_file("it has no variables to choose.")
  header <- npy_header(store)
  shape <- header$shape
  layout <- file$layout %||% array_layout(file, store, header, choice)
  is_pair <- identical(shape[-1], 2) && is.null(choice$along)
  if (all(layout == "spectra", is_pair)) {
    numbers <- npy_array(store, header)
    fields <- series_fields(numbers[, 2, drop = FALSE], numbers[, 1])
    return(c(series_content(fields), read_as = layout))
  }
  if (!layout %in% c("field", "spectra")) {
    return(array_pairs(npy_array(store, header), layout))
  }
  if (layout == "spectra" && length(shape) > 1) {
    choice$along <- choice$along %||% "1"
  }
  announce_cube(file, shape, choice)
  if (length(shape) == 0 || any(shape == 0)) {
    refuse_file("its shape is (", toString(shape), "), so it holds no field.")
  }
  axes <- lapply(stats::setNames(shape, seq_along(shape)), \(n) list(size = n))
  fields_content(array_sources(file, axes, choice, npy_reader(store, header)))
}

announce_cube <- function(file, shape, choice) {
  unsaid <- is.null(c(given_along(choice), choice$slice))
  if (all(sum(shape > 1) == 3, unsaid, !choice$only_fields)) {
    announce_reading(file$path, "one 3-D field",
                     "For members, give `along`; to confirm, `along = FALSE`.")
  }
}

array_layout <- function(file, store, header, choice) {
  shape <- header$shape
  width <- shape[length(shape)]
  given <- lengths(choice[array_choices]) > 0
  if (any(choice$only_fields, !is.null(choice$member_axes), given,
          length(shape) == 0)) {
    return("field")
  }
  if (shape[1] == 0) {
    return("diagram")
  }
  # The tools that save further columns save doubles.
  narrow <- width == 2 || (width <= 11 && header$type$kind == "f")
  if (narrow && length(shape) == 2) {
    guess_layout(npy_array(store, header), file, choice, "field")
  } else if (narrow && length(shape) == 3) {
    stack_layout(npy_array(store, header), file$path)
  } else {
    "field"
  }
}

array_pairs <- function(numbers, layout) {
  rank <- length(dim(numbers))
  if (NROW(numbers) == 0) {
    no_pairs()
  } else if (rank == 2) {
    pairs_content(numbers, layout)
  } else if (rank == 3) {
    stack_content(numbers, layout)
  } else {
    refuse_file("an array of pairs has 2 or 3 axes, not ", rank, ".")
  }
}

npy_array <- function(store, header) {
  shape <- header$shape
  if (any(shape == 0) || length(shape) == 0) {
    return(double())
  }
  check_limit(prod(shape), "values", "values")
  array(npy_box(store, header, new.env(), 1, shape), shape)
}

npy_reader <- function(store, header) {
  cache <- new.env(parent = emptyenv())
  deferred(box_values, deferred(npy_box, store, header, cache))
}

# A member whose values are spread over the file would cost a pass over all of
# it, so then the members share one copy of its bytes.
npy_box <- function(store, header, cache, start, count) {
  width <- header$type$width
  first <- header$first + sum((start - 1) * header$stride)
  span <- sum((count - 1) * header$stride) + width
  if (span < 2 * width * prod(count) && is.null(store$unpack)) {
    bytes <- store_bytes(store, span, first)
    first <- 0
  } else {
    bytes <- store_bytes(store, cache = cache)
  }
  # After the last member, the file's bytes are needed no more.
  if (all(start + count > header$shape)) cache$bytes <- NULL
  unpack_numbers(bytes, header$type, count, first, header$stride)
}
