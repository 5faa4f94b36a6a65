# A field's domain: its extents or edges, coordinates, periodic axes and mask.

# In the order of src/field/scalars.h.
neighbourhoods <- c("all", "faces", "triangles")

# The diagonals that join the corners of quads, as two rows. A column of `quads`
# goes round one, and is cut into triangles from its second corner.
quad_diagonals <- function(quads, neighbours) {
  corners <- switch(neighbours, all = c(1, 3, 2, 4), triangles = c(2, 4))
  matrix(matrix(quads, 4)[corners, ], 2)
}

check_edges <- function(edges, neighbours) {
  if (is.function(edges)) {
    edges <- structure(edges(neighbours), cells = attr(edges, "cells"))
  }
  if (is.null(edges)) {
    return(NULL)
  }
  if (is.data.frame(edges)) edges <- as.matrix(edges)
  if (!is.numeric(edges) || !is.matrix(edges) || ncol(edges) != 2) {
    abort_argument("edges", "a two-column matrix of vertices or a mesh3d",
                   edges)
  }
  bad <- which(!is_index(edges))[1]
  if (!is.na(bad)) {
    raise("input", "Row ", (bad - 1) %% nrow(edges) + 1, " of `edges`: ",
          edges[bad], " is not a vertex.", hint = "Vertices count from 1.")
  }
  storage.mode(edges) <- "integer"
  edges
}

is_index <- function(x) {
  !is.na(x) & x >= 1 & x < .Machine$integer.max & x == trunc(x)
}

is_coordinate <- function(x) {
  is.numeric(x) || inherits(x, c("Date", "POSIXct", "difftime"))
}

# NULL, a list of axes, or a matrix of vertices.
check_coords <- function(coords) {
  if (is.null(coords)) {
    return(NULL)
  }
  axes <- if (is.list(coords)) coords else list(coords)
  if (length(axes) == 0 || !all(vapply(axes, is_coordinate, NA)) ||
      (is.matrix(coords) && !ncol(coords) %in% 1:3)) {
    abort_argument(
      "coords", "a list of numeric axes, or a matrix of up to 3 columns", coords
    )
  }
  if (is.matrix(coords)) unclass(coords) + 0 else lapply(axes, as.double)
}

check_periodic <- function(periodic) {
  if (is.null(periodic)) {
    return(NULL)
  }
  fits <- is.logical(periodic) || is.character(periodic) ||
    (is.numeric(periodic) && all(is_index(periodic)))
  if (!fits || anyNA(periodic)) {
    abort_argument("periodic", "logical, or axes by number or name", periodic)
  }
  periodic
}

extent_text <- function(extent) paste(extent, collapse = " x ")

# Which axes count: those longer than 1, or else the first.
long_axes <- function(extent) {
  if (any(extent > 1)) which(extent > 1) else 1L
}

# A field's domain as the core reads it, with the `coords` and `shape` that
# place its vertices.
prepare_field <- function(field, name, options) {
  neighbours <- options$neighbours %||% "triangles"
  edges <- options$edges %||% check_edges(field$edges, neighbours)
  full <- field_extent(field, name)
  check_mask(options$mask, full, name)
  if (!is.null(edges)) {
    full <- as.integer(prod(full))
    check_graph(edges, full, name, options$periodic %||% FALSE)
  }
  grid <- if (is.null(edges)) check_joined(field$grid, name)
  long <- long_axes(full)
  if (length(long) > 3) {
    abort_member(name, "a field has at most 3 dimensions, not ",
                 extent_text(full), ".")
  }
  coords <- options$coords %||% check_coords(field$coords)
  periodic <- periodic_axes(options$periodic %||% grid$wraps %||% FALSE, full,
                            names(coords) %||% grid$names, name)
  open_gaps(grid$gaps, c(
    list(
      extent = full[long], periodic = periodic, n_axes = length(full),
      order = if (is.null(options$coords)) grid$order,
      edges = edges, mask = options$mask,
      neighbourhood = match(neighbours, neighbourhoods),
      fill = with_single_precision(options$fill), min_cells = options$min_cells
    ),
    fit_coords(coords, full, name)
  ))
}

check_joined <- function(grid, name) {
  if (!is.null(grid$scattered)) {
    abort_member(
      name, "its values lie at scattered points (", quoted(grid$scattered),
      "), and the file does not say which are neighbours.",
      hint = paste0("Give `edges`, or for a member at each point, `along = ",
                    quoted(grid$scattered), "`.")
    )
  }
  grid
}

# Puts a layer of holes into each gap. `given` then leads from a vertex of the
# wider grid to the field's own, and `layers` does the same along each axis.
open_gaps <- function(gaps, field) {
  if (is.null(gaps)) {
    return(field)
  }
  layers <- Map(function(n, after) {
    c(seq_len(n), rep(NA, length(after)))[order(c(seq_len(n), after))]
  }, field$extent, gaps)
  vertices <- array(seq_len(prod(field$extent)), field$extent)
  field$given <- as.vector(do.call(`[`, c(list(vertices), layers)))
  if (!is.null(field$mask)) field$mask <- field$mask[field$given] %in% TRUE
  field$extent <- lengths(layers)
  field$layers <- layers
  field
}

field_extent <- function(field, name) {
  values <- field$values
  if (is_packed(values)) {
    return(as.integer(values$extent))
  }
  if (!is_field_values(values)) {
    abort_member(name, "a field must be a numeric vector, matrix or array, ",
                 "not ", described(values), ".")
  }
  extent <- field$extent %||% dim(values) %||% length(values)
  if (prod(extent) == 0) abort_member(name, "the field has no values.")
  if (prod(extent) >= .Machine$integer.max) {
    abort_member(name, "the field has 2^31 values or more.")
  }
  as.integer(extent)
}

check_mask <- function(mask, extent, name) {
  if (is.null(mask)) {
    return(invisible())
  }
  shape <- dim(mask) %||% length(mask)
  fits <- length(mask) == prod(extent) &&
    (length(shape) == 1 || identical(shape[shape > 1], extent[extent > 1]))
  if (!fits) {
    abort_member(name, "the field is ", extent_text(extent), ", but `mask` is ",
                 extent_text(shape), ".")
  }
}

check_graph <- function(edges, n, name, periodic) {
  if (!is.logical(periodic) || any(periodic)) {
    abort_member(name, "a graph or mesh has no axis that could be `periodic`.",
                 hint = "Close the domain with further edges.")
  }
  if (max(edges, 0L) > n) {
    abort_member(
      name, "it has ", counted(n, "value"), ", but row ",
      which(edges[, 1] > n | edges[, 2] > n)[1], " of `edges` needs more."
    )
  }
}

# One logical for each of the axes that count.
periodic_axes <- function(periodic, extent, labels, name) {
  long <- long_axes(extent)
  if (is.logical(periodic) && length(periodic) %in% c(1, length(long))) {
    return(rep_len(periodic, length(long)))
  }
  axes <- if (is.character(periodic)) {
    named <- match(periodic, labels)
    if (length(labels) < length(extent)) named <- long[named]
    ifelse(is.na(named), match(periodic, coordinate_names), named)
  } else if (is.logical(periodic)) {
    if (length(periodic) == length(extent)) which(periodic) else NA
  } else {
    periodic
  }
  if (!all(axes %in% seq_along(extent))) {
    abort_member(name, "`periodic` does not fit the axes of a field of ",
                 extent_text(extent), ".")
  }
  long %in% axes
}

# `coords` gets a vector for each axis of `shape`, or stays a matrix.
fit_coords <- function(coords, extent, name) {
  long <- extent[long_axes(extent)]
  if (is.null(coords)) {
    return(list(coords = lapply(long, seq_len), shape = long))
  }
  sizes <- if (is.matrix(coords)) nrow(coords) else unname(lengths(coords))
  if (is.list(coords) && length(sizes) <= 3 &&
      identical(sizes[sizes != 1], extent[extent != 1])) {
    return(list(coords = finite_axes(coords, name), shape = sizes))
  }
  if (length(sizes) > 3 || any(sizes != prod(extent))) {
    abort_member(name, "the field is ", extent_text(extent),
                 ", but `coords` is for ", extent_text(sizes), ".")
  }
  list(coords = if (is.list(coords)) do.call(cbind, coords) else coords)
}

finite_axes <- function(coords, name) {
  odd <- which(!vapply(coords, function(x) all(is.finite(x)), NA))
  if (length(odd) > 0) {
    abort_member(name, "a coordinate of its axis ",
                 described(names(odd)[1] %||% odd[[1]]), " is not finite.")
  }
  coords
}

vertex_positions <- function(field, vertex) {
  coords <- field$coords
  if (!is.null(field$given)) vertex <- field$given[vertex]
  position <- if (is.matrix(coords)) {
    lapply(seq_len(ncol(coords)), function(k) as.double(coords[vertex, k]))
  } else {
    strides <- as.integer(cumprod(c(1, field$shape)))
    lapply(seq_along(coords), function(k) {
      index <- (vertex - 1L) %/% strides[k] %% field$shape[k] + 1L
      as.double(coords[[k]][index])
    })
  }
  if (!is.null(field$order)) position <- position[field$order]
  names(position) <- coordinate_names[seq_along(position)]
  position
}
