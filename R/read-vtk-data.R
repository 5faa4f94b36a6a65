# What VTK's XML, legacy and HDF files have in common. An open file has
#   type       ImageData, RectilinearGrid, StructuredGrid, or a kind of mesh
#   FieldData  arrays by name; those of one value have the attribute "single"
#   whole      NULL, or the extent that a grid's pieces must fill
#   times, blocks  NULL, or the time steps and blocks that it could be opened at
#   pieces     each with its `PointData` and `CellData`, which are arrays by
#              name, and the names that are `active`. A grid's has an `extent`,
#              and its `origin`, `spacing` and `direction`, or `Coordinates`, or
#              `Points`. A mesh's has `n_points`, `n_cells`, `Points`, and a
#              function that gives its `cells`
# An array is a function(n, ...) that reads its n tuples: a vector, or a matrix
# with a row for each. Given `packed = TRUE`, it may leave them packed.

vtk_grid_types <- c("ImageData", "RectilinearGrid", "StructuredGrid")

check_vtk_type <- function(type, known = c(vtk_grid_types, "UnstructuredGrid",
                                           "PolyData")) {
  if (!isTRUE(type %in% known)) {
    refuse_file("it holds VTK's ", excerpt(type[1]), ".",
                hint = "Save it as .vti, .vtr, .vts, .vtp or .vtu.")
  }
  type
}

no_turn <- c(diag(3))

is_vtk_grid <- function(vtk) vtk$type %in% vtk_grid_types

# The lowest index along each axis, and the number of points.
new_extent <- function(ends) {
  if (length(ends) != 6 || !all(is_whole(ends) & abs(ends) < 2^31)) {
    refuse_file("its extent cannot be ", excerpt(paste(ends, collapse = " ")),
                ".")
  }
  low <- ends[c(1, 3, 5)]
  points <- ends[c(2, 4, 6)] - low + 1
  points[points < 0] <- 0
  check_limit(prod(points), "values", "values")
  list(low = low, points = points)
}

# How many points or cells lie along each axis.
extent_size <- function(extent, section = "PointData") {
  extent$points - (section == "CellData" & extent$points > 1)
}

piece_size <- function(piece, section = "PointData") {
  if (!is.null(piece$extent)) {
    prod(extent_size(piece$extent, section))
  } else if (section == "CellData") {
    piece$n_cells
  } else {
    piece$n_points
  }
}

piece_sizes <- function(vtk, section = "PointData") {
  sizes <- vapply(vtk$pieces, piece_size, 0, section)
  check_limit(sum(sizes), "values", "values")
  sizes
}

check_counts <- function(n) {
  if (!is.numeric(n) || !all(is_whole(n) & n >= 0)) {
    refuse_file("one of its counts or offsets is missing or damaged.")
  }
  n
}

# Joins files that each hold some pieces of one data set.
join_vtk <- function(files, vtk = files[[1]]) {
  types <- unique(c(vtk$type, vapply(files, `[[`, "", "type")))
  if (length(types) > 1) {
    refuse_file("its pieces are of different kinds: ", listed(types), ".")
  }
  vtk$pieces <- unlist(lapply(files, `[[`, "pieces"), recursive = FALSE)
  if (length(vtk$FieldData) == 0) vtk$FieldData <- files[[1]]$FieldData
  vtk
}

as_tuples <- function(values, components) {
  if (components == 1) values else t(matrix(values, components))
}

check_array_size <- function(found, wanted, name) {
  if (found != wanted) {
    refuse_file("its array ", described(name), " has ", counted(found, "value"),
                ", where the header calls for ",
                format(wanted, big.mark = ",", scientific = FALSE), ".")
  }
}

# An empty piece may list no arrays.
vtk_array_names <- function(vtk, section) {
  found <- unlist(lapply(vtk$pieces, function(piece) names(piece[[section]])))
  unique(found[nzchar(found)])
}

# The `n` tuples of an array, by its name or its place in the section.
piece_array <- function(piece, section, name, n = piece_size(piece, section),
                        packed = FALSE) {
  read <- as.list(piece[[section]])[name][[1]]
  if (is.null(read)) {
    refuse_file("its ", section, " has no array ", described(name), ".")
  }
  values <- read(check_limit(n, "values", "values"), packed = packed)
  if (is.character(values)) {
    refuse_file("its array ", described(name), " holds text, not numbers.")
  }
  if (!is_packed(values)) check_array_size(NROW(values), n, name)
  values
}

# The `chosen` array's `component`, if it has several.
scalar_values <- function(values, chosen) {
  if (!is.matrix(values) && is.null(chosen$component)) {
    return(values)
  }
  values <- as.matrix(values)
  choices <- c(seq_len(ncol(values)) - 1, "magnitude")
  if (!isTRUE(chosen$component %in% choices)) {
    choices <- quoted(paste0(chosen$name, ":", choices))
    refuse_file("its array ", excerpt(chosen$name), " has ",
                counted(ncol(values), "component"), ".",
                hint = paste0("Choose `variable` from ", listed(choices), "."))
  }
  if (chosen$component == "magnitude") {
    sqrt(rowSums(values^2))
  } else {
    values[, match(chosen$component, choices)]
  }
}

# An array over all pieces: a vector, or a matrix if it is to have several
# `components`. NA allows any number of them.
vtk_column <- function(name, vtk, section = "PointData", components = 1) {
  filled <- vtk$pieces[piece_sizes(vtk, section) > 0]
  values <- lapply(filled, piece_array, section, name)
  widths <- unique(c(stats::na.omit(components), vapply(values, NCOL, 0L)))
  if (length(widths) > 1) {
    refuse_file("its array ", described(name), " has ",
                counted(widths[2], "component"), ", not ", widths[1], ".")
  }
  if (!isTRUE(widths > 1)) {
    return(as.double(unlist(values)))
  }
  do.call(rbind, c(list(matrix(0, 0, widths)), values))
}

vtk_points <- function(vtk) vtk_column(1, vtk, "Points", 3)

# Each cell's `type` and `size`, and all their `points`, which count from 1.
vtk_cells <- function(vtk) {
  sizes <- piece_sizes(vtk)
  bind_cells(Map(function(piece, before) {
    cells <- if (piece$n_cells > 0) piece$cells()
    points <- as.double(cells$points)
    if (!all(is_whole(points) & points >= 0 & points < piece$n_points)) {
      refuse_file("a cell refers to a point that does not exist.")
    }
    list(type = cells$type, size = cells$size, points = points + before + 1)
  }, vtk$pieces, cumsum(sizes) - sizes))
}

bind_cells <- function(cells) {
  lapply(c(type = "type", size = "size", points = "points"), function(name) {
    as.double(unlist(lapply(cells, `[[`, name)))
  })
}

# `ends` starts with 0, and points(n) reads the n points of all cells.
new_cells <- function(type, ends, points) {
  sound <- is.numeric(ends) && all(is_whole(ends), ends[1] %in% 0) &&
    !is.unsorted(ends) && length(type) == length(ends) - 1
  if (!sound) refuse_file("its cells' offsets or types are damaged.")
  points <- points(ends[length(ends)])
  check_array_size(length(points), ends[length(ends)], "connectivity")
  list(type = type, size = diff(c(ends)), points = points)
}

# PolyData has no types, but lists these four kinds in this order.
poly_types <- c(Verts = 2, Lines = 4, Polys = 7, Strips = 6)

field_array <- function(read, n, components) {
  force(list(read, n))
  structure(function() read(n), single = n == 1 && components == 1)
}

# The field data that has one value, and the time of the step.
vtk_info <- function(vtk, step = 1) {
  info <- list()
  for (name in names(vtk$FieldData)) {
    read <- vtk$FieldData[[name]]
    if (name != "FILE" && nzchar(name) && attr(read, "single")) {
      info[[name]] <- read()
    }
  }
  info$time <- vtk$times[step] %||% info[["time"]]
  info
}

# `n` numbers from the text in a `span` of bytes, and the `size` that they take.
scan_numbers <- function(span, n, name, keep = TRUE) {
  read <- .Call(ffi_scan_numbers,
                c(span, list(n = n, keep = keep, run = run_options())))
  if (read$found < n) {
    rest <- span$bytes[span$first + read$size +
                         seq_len(min(span$size - read$size, 200))]
    word <- grepRaw("[^[:space:]]+", rest[rest != 0], value = TRUE)
    if (length(word) > 0) {
      refuse_file("its array ", described(name), " holds ",
                  excerpt(bytes_text(word)), ", which is no number.")
    }
  }
  read
}
