# Where the pieces of a VTK grid lie, and how they join.

# The places of a piece's points or cells among those of the `whole`.
piece_places <- function(piece, whole, section = "PointData") {
  size <- extent_size(piece$extent, section)
  room <- extent_size(whole, section)
  skip <- piece$extent$low - whole$low
  if (any(skip < 0, skip + size > room)) {
    refuse_file("a piece lies outside its `WholeExtent`.")
  }
  along <- function(k, stride) (skip[k] + seq_len(size[k]) - 1) * stride
  c(outer(outer(along(1, 1) + 1, along(2, room[1]), `+`),
          along(3, room[1] * room[2]), `+`))
}

# Where pieces overlap, a value outranks a hole, and either outranks a copy.
join_blocks <- function(blocks, vtk, section) {
  gaps <- function() refuse_file("its pieces do not fill its `WholeExtent`.")
  size <- prod(extent_size(vtk$whole, section))
  if (sum(piece_sizes(vtk, section)) < size) gaps()
  values <- rep(NA_real_, size)
  trust <- integer(length(values))
  for (i in seq_along(blocks)) {
    at <- piece_places(vtk$pieces[[i]], vtk$whole, section)
    own <- 4L - 2L * blocks[[i]]$copy - is.na(blocks[[i]]$values)
    wins <- own >= trust[at]
    values[at[wins]] <- blocks[[i]]$values[wins]
    trust[at[wins]] <- own[wins]
  }
  if (any(trust == 0)) gaps()
  values
}

# A grid's points, with a column of corners for each cell, x running fastest.
grid_corners <- function(extent) {
  cells <- list(low = extent$low, points = extent_size(extent, "CellData"))
  offsets <- 0
  for (stride in cumprod(c(1, extent$points))[which(extent$points > 1)]) {
    offsets <- c(offsets, offsets + stride)
  }
  outer(offsets, piece_places(list(extent = cells), extent), `+`)
}

# An image that is flipped has a negative step.
piece_axes <- function(piece) {
  extent <- piece$extent
  lapply(c(x = 1, y = 2, z = 3), function(k) {
    if (is.null(piece$origin)) {
      own <- piece_array(piece, "Coordinates", k, extent$points[k])
      return(scalar_values(own, list(name = "Coordinates")))
    }
    step <- piece$spacing[k] * if (is_rotated(piece)) 1 else
      piece$direction[4 * k - 3]
    piece$origin[k] + step * (extent$low[k] + seq_len(extent$points[k]) - 1)
  })
}

is_rotated <- function(piece) any(piece$direction[-c(1, 5, 9)] != 0)

# Three axes, or for a curved grid a row for each point or cell.
grid_coords <- function(vtk, section) {
  if (vtk$type == "StructuredGrid") {
    return(curved_coords(vtk, section))
  }
  if (is_rotated(vtk$pieces[[1]])) {
    alert("The grid of ", quoted(vtk$path), " is rotated. Positions are given ",
          "along its own axes.")
  }
  coords <- piece_axes(vtk$pieces[[1]])
  for (piece in if (length(vtk$pieces) > 1) vtk$pieces) {
    coords <- Map(function(axis, own, skip) {
      replace(axis, skip + seq_along(own), own)
    }, coords, piece_axes(piece), piece$extent$low - vtk$whole$low)
  }
  centres <- function(x) if (length(x) > 1) (x[-1] + x[-length(x)]) / 2 else x
  if (section == "CellData") lapply(coords, centres) else coords
}

curved_coords <- function(vtk, section) {
  own <- vtk_points(vtk)
  points <- matrix(NA_real_, prod(vtk$whole$points), 3)
  points[unlist(lapply(vtk$pieces, piece_places, vtk$whole)), ] <- own
  if (section == "PointData") {
    return(points)
  }
  corners <- grid_corners(vtk$whole)
  colMeans(array(points[c(corners), ], c(dim(corners), 3)))
}

# Pieces that no file places in a whole. They are one grid if they fill a box,
# and otherwise a mesh.
place_pieces <- function(vtk) {
  if (length(vtk$pieces) == 1) {
    return(c(vtk, list(whole = vtk$pieces[[1]]$extent)))
  }
  if (vtk$type != "StructuredGrid") vtk$pieces <- align_pieces(vtk$pieces)
  ends <- vapply(vtk$pieces, function(piece) {
    c(piece$extent$low, piece$extent$low + piece$extent$points - 1)
  }, double(6))
  low <- apply(ends[1:3, ], 1, min)
  whole <- list(low = low, points = apply(ends[4:6, ], 1, max) - low + 1)
  total <- sum(piece_sizes(vtk))
  places <- if (isTRUE(prod(whole$points) <= total)) {
    unlist(lapply(vtk$pieces, piece_places, whole))
  }
  if (length(places) > 0 && all(tabulate(places, prod(whole$points)) > 0) &&
        !anyDuplicated(t(ends[1:3, ]))) {
    return(c(vtk, list(whole = whole)))
  }
  vtk$pieces <- lapply(vtk$pieces, grid_as_mesh)
  replace(vtk, "type", "UnstructuredGrid")
}

# Each piece may count from its own origin. This gives it `Coordinates`, and its
# place on the axes that all make up, or NA if it does not lie on them.
align_pieces <- function(pieces) {
  if (any(vapply(pieces, is_rotated, NA))) {
    return(pieces)
  }
  axes <- lapply(pieces, piece_axes)
  low <- vapply(1:3, function(k) {
    axis_places(lapply(axes, `[[`, k), even = !is.null(pieces[[1]]$origin))
  }, double(length(pieces)))
  Map(function(piece, axes, low) {
    piece$Coordinates <- lapply(axes, function(axis) function(...) axis)
    piece[c("origin", "direction")] <- NULL
    piece$extent$low <- low
    piece
  }, pieces, axes, split(low, row(low)))
}

# Where each of some stretches of an axis starts on the whole of it.
axis_places <- function(stretches, even) {
  steps <- unlist(lapply(stretches, diff))
  sign <- if (isTRUE(steps[1] < 0)) -1 else 1
  near <- if (length(steps) > 0) min(abs(steps)) / 100 else 0
  all <- sort(sign * unlist(stretches))
  all <- all[c(TRUE, diff(all) > near) %in% TRUE]
  gapless <- !even || isTRUE(all(abs(diff(all) - 100 * near) <= near))
  vapply(stretches, function(own) {
    at <- findInterval(sign * own + near, all)
    if (gapless && isTRUE(all(diff(at) == 1))) at[1] else NA_real_
  }, 0)
}

grid_as_mesh <- function(piece) {
  points <- if (is.null(piece$Points)) {
    unname(as.matrix(expand.grid(piece_axes(piece))))
  } else {
    vtk_points(list(pieces = list(piece)))
  }
  corners <- grid_corners(list(low = double(3), points = piece$extent$points))
  type <- c(1, 3, 8, 11)[log2(nrow(corners)) + 1]
  c(piece[c("PointData", "CellData")], list(
    n_points = nrow(points), n_cells = ncol(corners),
    Points = list(function(...) points),
    cells = function() {
      list(type = rep(type, ncol(corners)), points = corners - 1,
           size = rep(nrow(corners), ncol(corners)))
    }
  ))
}
