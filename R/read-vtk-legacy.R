# VTK's legacy files: keywords, each with its words and perhaps an array. The
# reader `input` has the file's `bytes`, is `at` one of them, and fills in a
# `section` of its `piece`.

legacy_magic <- "# vtk DataFile"

legacy_datasets <- c(
  structured_points = "ImageData", rectilinear_grid = "RectilinearGrid",
  structured_grid = "StructuredGrid", unstructured_grid = "UnstructuredGrid",
  polydata = "PolyData"
)

# Each type's kind and width in a binary file.
legacy_types <- c(
  char = "i1", signed_char = "i1", unsigned_char = "u1", short = "i2",
  unsigned_short = "u2", int = "i4", unsigned_int = "u4", long = "i8",
  unsigned_long = "u8", float = "f4", double = "f8", vtkidtype = "i4",
  stats::setNames(paste0(rep(c("i", "u"), each = 4), c(1, 2, 4, 8)),
                  paste0(rep(c("vtktypeint", "vtktypeuint"), each = 4),
                         c(8, 16, 32, 64))),
  bit = "u1"
)

legacy_vtk <- function(bytes) {
  input <- list2env(list(
    bytes = bytes, at = 0, cells = list(), section = "FieldData",
    piece = list(spacing = c(1, 1, 1), direction = no_turn)
  ))
  next_line(input)
  next_line(input)
  input$binary <- expect_word(input, c("ascii", "binary")) == "binary"
  expect_word(input, "dataset")
  type <- legacy_datasets[[expect_word(input, names(legacy_datasets))]]
  while (nzchar(keyword <- ascii_lower(next_word(input)))) {
    take_keyword(input, keyword)
  }
  piece <- input$piece
  piece$origin <- if (type == "ImageData") piece$origin %||% c(0, 0, 0)
  if (type %in% vtk_grid_types) {
    if (is.null(piece$extent)) refuse_file("it has no DIMENSIONS.")
  } else {
    piece <- c(piece[setdiff(names(piece), "extent")], legacy_mesh(input, type))
  }
  list(type = type, pieces = list(piece), FieldData = piece$FieldData)
}

# Passes the text that the `pattern` matches next, and gives it without blanks.
take_text <- function(input, pattern) {
  left <- length(input$bytes) - input$at
  for (most in c(256, 2^20)) {
    ahead <- input$bytes[input$at + seq_len(min(most, left))]
    found <- as.raw(grepRaw(pattern, ahead, value = TRUE))
    if (length(found) < most) break
  }
  if (length(found) == most || any(found == 0)) {
    refuse_file("it has other data where a keyword should be.")
  }
  input$at <- input$at + length(found)
  trimws(bytes_text(found), whitespace = "[[:space:]]")
}

next_line <- function(input) take_text(input, "^[^\n]*\n?")

# "" at the file's end.
next_word <- function(input) take_text(input, "^[\t-\r ]*[^\t-\r ]*")

expect_word <- function(input, choices) {
  word <- next_word(input)
  if (!nzchar(word)) refuse_file("it is cut short.")
  if (!ascii_lower(word) %in% choices) {
    refuse_file("it has ", excerpt(word), " in place of ",
                listed(toupper(choices), "or", 5), ".")
  }
  ascii_lower(word)
}

# Passes the next word if it is this one.
next_is <- function(input, word) {
  ahead <- input$bytes[input$at + 1:64]
  found <- grepRaw(paste0("^[\t-\r ]*", word, "[\t-\r ]"), ahead,
                   ignore.case = TRUE)
  length(found) > 0 && nzchar(next_word(input))
}

next_numbers <- function(input, n) {
  words <- vapply(seq_len(n), function(i) next_word(input), "")
  numbers <- parse_numbers(words)
  if (!all(is.finite(numbers))) {
    refuse_file("it has ", excerpt(words[!is.finite(numbers)][1]),
                " in place of a number.")
  }
  numbers
}

next_count <- function(input) {
  check_limit(check_counts(next_numbers(input, 1)), "values", "values")
}

# Names and strings write some bytes as %20 and the like.
percent_decoded <- function(text) {
  bytes <- charToRaw(text)
  at <- grepRaw("%[[:xdigit:]]{2}", bytes, all = TRUE)
  for (i in at) bytes[i] <- as.raw(strtoi(rawToChar(bytes[i + 1:2]), 16L))
  bytes_text(bytes[!seq_along(bytes) %in% c(at + 1, at + 2) & bytes != 0])
}

take_keyword <- function(input, keyword) {
  geometry <- switch(keyword,
    dimensions = list(
      extent = new_extent(c(rbind(0, next_numbers(input, 3) - 1)))
    ),
    extent = list(extent = new_extent(next_numbers(input, 6))),
    origin = list(origin = next_numbers(input, 3)),
    spacing = , aspect_ratio = list(spacing = next_numbers(input, 3)),
    direction = list(direction = next_numbers(input, 9)),
    points = {
      n <- next_count(input)
      list(n_points = n, Points = list(next_array(input, "Points", n, 3)))
    },
    x_coordinates = , y_coordinates = , z_coordinates = {
      axis <- next_array(input, keyword, next_count(input), 1)
      list(Coordinates = replace(as.list(input$piece$Coordinates),
                                 match(substr(keyword, 1, 1), c("x", "y", "z")),
                                 list(axis)))
    }
  )
  if (!is.null(geometry)) {
    input$piece[names(geometry)] <- geometry
  } else if (keyword %in% c("cells", "cell_types", legacy_poly)) {
    input$cells[[keyword]] <- next_cells(input, keyword)
  } else if (keyword %in% c("point_data", "cell_data")) {
    input$section <- if (keyword == "cell_data") "CellData" else "PointData"
    input$n <- next_count(input)
  } else if (keyword == "field") {
    take_field(input)
  } else {
    take_attribute(input, keyword)
  }
}

add_array <- function(input, name, array) {
  force(array)
  input$piece[[input$section]] <- c(input$piece[[input$section]],
                                    stats::setNames(list(array), name))
}

take_field <- function(input) {
  next_word(input)
  for (i in seq_len(check_limit(next_count(input), "columns", "arrays"))) {
    name <- percent_decoded(next_word(input))
    if (name == "NULL_ARRAY") next
    components <- next_count(input)
    n <- next_count(input)
    array <- next_array(input, name, n, components)
    if (input$section == "FieldData") array <- field_array(array, n, components)
    add_array(input, name, array)
  }
}

# The components of each kind of attribute, or NA if the file gives them.
legacy_attributes <- c(
  scalars = NA, color_scalars = NA, lookup_table = 4, texture_coordinates = NA,
  vectors = 3, normals = 3, tensors = 9, tensors6 = 6, global_ids = 1,
  pedigree_ids = 1, edge_flags = 1
)

take_attribute <- function(input, keyword) {
  if (!keyword %in% names(legacy_attributes) || is.null(input$n)) {
    refuse_file("it has ", excerpt(keyword), " where a keyword should be.")
  }
  name <- percent_decoded(next_word(input))
  colour <- if (input$binary) "unsigned_char" else "colour"
  if (keyword == "lookup_table") {
    return(next_array(input, name, next_count(input), 4, colour))
  }
  components <- legacy_attributes[[keyword]]
  if (keyword == "scalars") {
    type <- next_type(input)
    rest <- strsplit(take_text(input, "^[^\n]*"), "\\s+")[[1]]
    components <- c(stats::na.omit(parse_numbers(rest)), 1)[1]
    if (next_is(input, "lookup_table")) next_word(input)
  } else {
    if (is.na(components)) components <- next_count(input)
    type <- if (keyword == "color_scalars") colour else next_type(input)
  }
  if (endsWith(keyword, "scalars")) {
    active <- c(input$piece$active, stats::setNames(name, input$section))
    input$piece$active <- active[order(names(active) == "CellData")]
  }
  check_counts(components)
  add_array(input, name, next_array(input, name, input$n, components, type))
}

next_type <- function(input) {
  expect_word(input, c(names(legacy_types), "string", "utf8_string"))
}

# Passes an array, and gives the function that reads it.
next_array <- function(input, name, n, components, type = next_type(input)) {
  total <- check_limit(n * components, "values", "values")
  read <- if (endsWith(type, "string")) {
    next_strings(input, total)
  } else if (input$binary) {
    next_binary(input, total, type)
  } else {
    next_ascii(input, total, type, name)
  }
  if (next_is(input, "metadata")) skip_metadata(input, components)
  function(...) as_tuples(read(), max(components, 1))
}

# Moves on by `size` bytes, and gives how many lay before them.
pass_bytes <- function(input, size) {
  if (size > length(input$bytes) - input$at) refuse_file("it is cut short.")
  input$at <- input$at + size
  input$at - size
}

next_binary <- function(input, n, type) {
  next_line(input)
  code <- legacy_types[[type]]
  stored <- number_type(substr(code, 1, 1), as.double(substring(code, 2)), TRUE)
  count <- if (type == "bit") ceiling(n / 8) else n
  first <- pass_bytes(input, count * stored$width)
  function() {
    values <- unpack_numbers(input$bytes, stored, count, first)
    if (type != "bit") {
      return(values)
    }
    (rep(values, each = 8) %/% 2^(7:0) %% 2)[seq_len(n)]
  }
}

next_ascii <- function(input, n, type, name) {
  span <- list(bytes = input$bytes, first = input$at,
               size = length(input$bytes) - input$at)
  passed <- scan_numbers(span, n, name, keep = FALSE)
  if (passed$found < n) refuse_file("it is cut short.")
  pass_bytes(input, passed$size)
  function() {
    values <- scan_numbers(span, n, name)$numbers
    switch(type, float = round_to_float(values), colour = round(255 * values),
           values)
  }
}

# A binary string's first two bits say how many bytes its length has.
next_strings <- function(input, n) {
  next_line(input)
  if (n > length(input$bytes) - input$at) refuse_file("it is cut short.")
  take <- function(size) input$bytes[pass_bytes(input, size) + seq_len(size)]
  strings <- vapply(seq_len(n), function(i) {
    if (!input$binary) {
      return(percent_decoded(next_line(input)))
    }
    top <- as.integer(take(1))
    digits <- c(top %% 64, as.integer(take(c(7, 3, 1, 0)[top %/% 64 + 1])))
    text <- take(sum(rev(digits) * 256^(seq_along(digits) - 1)))
    bytes_text(text[text != 0])
  }, "")
  function() strings
}

# It ends with an empty line, but so does a component without a name.
skip_metadata <- function(input, components) {
  next_line(input)
  while (nzchar(line <- next_line(input))) {
    if (ascii_lower(line) == "component_names") {
      check_limit(components, "columns", "names")
      for (i in seq_len(components)) next_line(input)
    }
  }
}

legacy_poly <- c("vertices", "lines", "polygons", "triangle_strips")

# The number `n` of cells, and read(type). From version 5 on, a file lists their
# offsets and their points. Before, each cell's size stands before its points.
next_cells <- function(input, keyword) {
  n <- next_count(input)
  if (keyword == "cell_types") {
    return(next_array(input, keyword, n, 1, "int"))
  }
  size <- next_count(input)
  if (next_is(input, "offsets")) {
    ends <- next_array(input, "offsets", n, 1)
    expect_word(input, "connectivity")
    points <- next_array(input, "connectivity", size, 1)
    return(list(n = max(n - 1, 0),
                read = function(type) new_cells(type, ends(), points)))
  }
  if (n > size) refuse_file("its cells' offsets or types are damaged.")
  mixed <- next_array(input, keyword, size, 1, "int")
  list(n = n, read = function(type) {
    numbers <- check_counts(mixed())
    at <- rep(1, n + 1)
    for (i in seq_len(n)) at[i + 1] <- at[i] + numbers[at[i]] + 1
    new_cells(type, at - seq_along(at), function(n) numbers[-at])
  })
}

legacy_mesh <- function(input, type) {
  if (is.null(input$piece$Points)) refuse_file("it has no POINTS.")
  keywords <- if (type == "PolyData") legacy_poly else "cells"
  lists <- Filter(function(own) isTRUE(own$n > 0), input$cells[keywords])
  cells <- function(own, keyword) {
    own$read(if (keyword != "cells") {
      rep(poly_types[[match(keyword, legacy_poly)]], own$n)
    } else if (!is.null(input$cells$cell_types)) {
      input$cells$cell_types()
    })
  }
  list(n_cells = sum(vapply(lists, `[[`, 0, "n")),
       cells = function() bind_cells(Map(cells, lists, names(lists))))
}
