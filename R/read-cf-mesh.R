# The edges of a NetCDF mesh, from UGRID's topology or from its cells' bounds.

# A mesh has the `dim` that its values lie along, their `location`, and either
# the `cells` that list their nodes, along `cell_dim`, or their `corners`.
ugrid_mesh <- function(variables, variable) {
  topology <- cf_named(variables, variable, "mesh")
  location <- cf_text(variable, "location")
  if (length(topology) != 1 || !location %in% c("node", "edge", "face")) {
    return(NULL)
  }
  topology <- topology[[1]]
  named <- function(...) cf_named(variables, topology, paste0(...))
  kind <- if (length(named("face_node_connectivity")) > 0) "face" else "edge"
  cells <- Find(function(one) length(one$dims) == 2,
                named(kind, "_node_connectivity"))
  declared <- basename(as.character(cells$dims)) ==
    cf_text(topology, paste0(kind, "_dimension"))
  cell_dim <- c(cells$dims[declared], cells$dims[2])[1]
  coordinates <- named(location, "_coordinates")
  dim <- intersect(c(unlist(lapply(coordinates, spanned)),
                     if (location == kind) cell_dim, variable$dims[1]),
                   variable$dims)[1]
  list(dim = dim, location = location, coordinates = coordinates,
       cells = if (location != "edge") cells, cell_dim = cell_dim,
       size = variable$sizes[match(dim, variable$dims)])
}

bounds_mesh <- function(variables, places) {
  dim <- unique(unlist(lapply(places, spanned)))
  corners <- lapply(places, function(place) {
    Find(function(one) identical(one$dims[-1], dim) && one$sizes[1] > 2,
         cf_named(variables, place, "bounds"))
  })
  if (length(dim) == 1 && all(lengths(corners) > 0)) {
    list(dim = dim, location = "face", corners = corners,
         radians = in_radians(places$x))
  }
}

# A function that gives a neighbourhood's edges, or NULL.
cf_edges <- function(nc, mesh) {
  nodes <- if (!is.null(mesh$corners)) {
    corner_nodes(nc, mesh$corners, mesh$radians)
  } else if (!is.null(mesh$cells)) {
    ugrid_nodes(nc, mesh)
  } else {
    return(NULL)
  }
  sides <- polygon_sides(nodes)
  function(neighbours) {
    if (mesh$location != "face") {
      rbind(sides[, 1:2], polygon_diagonals(nodes, neighbours))
    } else if (neighbours == "all") {
      cells_sharing(cbind(c(nodes), 0, c(col(nodes))))
    } else {
      cells_sharing(sides)
    }
  }
}

# A polygon of five corners or more is a fan of triangles.
polygon_diagonals <- function(nodes, neighbours) {
  nodes <- rbind(nodes, NA, NA, NA)
  quad <- colSums(!is.na(nodes)) == 4 &
    !is.na(colSums(nodes[1:4, , drop = FALSE]))
  fanned <- c(row(nodes) > 2 & !quad[col(nodes)])
  rbind(t(quad_diagonals(nodes[c(4, 1:3), quad], neighbours)),
        cbind(nodes[1, col(nodes)], c(nodes))[fanned, ])
}

# Each of the next two gives a column of node numbers for each cell.
ugrid_nodes <- function(nc, mesh) {
  cells <- mesh$cells
  first <- packing_number(cells$attributes, "start_index", 0)
  nodes <- matrix(cf_values(nc, cells), cells$sizes[1]) - first + 1
  nodes[which(nodes < 1)] <- NA
  if (mesh$location == "node" && any(nodes > mesh$size, na.rm = TRUE)) {
    refuse_file(excerpt(cells$name), " names a node that the mesh lacks.",
                hint = "Check its `start_index`.")
  }
  if (cells$dims[1] == mesh$cell_dim) t(nodes) else nodes
}

corner_nodes <- function(nc, corners, radians) {
  at <- lapply(corners, function(one) {
    values <- cf_values(nc, one)
    # In single precision, pi is 180.000005 degrees.
    if (radians) round(values * 180 / pi, 4) else round(values, 6)
  })
  if (length(at$x) != length(at$y)) refuse_file("its cells' bounds differ.")
  # Corners meet across the date line, and at a pole.
  if (isTRUE(all(abs(at$y) <= 90 & abs(at$x) <= 360, na.rm = TRUE))) {
    at$x <- round(at$x %% 360, 6) * (abs(at$y) != 90)
  }
  points <- complex(real = at$x, imaginary = at$y)
  matrix(match(points, points, incomparables = NA), corners$x$sizes[1])
}

# A row for each side: its lower node, its higher node and its cell.
polygon_sides <- function(nodes) {
  following <- nodes[c(seq_len(nrow(nodes))[-1], 1), , drop = FALSE]
  open <- is.na(following)
  following[open] <- nodes[1, col(nodes)[open]]
  sides <- cbind(c(pmin(nodes, following)), c(pmax(nodes, following)),
                 c(col(nodes)))
  sides[which(sides[, 1] != sides[, 2]), , drop = FALSE]
}

# Each two cells, of the third column, that agree in the first two.
cells_sharing <- function(sides) {
  sides <- sides[order(sides[, 1], sides[, 2], na.last = NA), , drop = FALSE]
  group <- cumsum(c(TRUE, diff(sides[, 1]) != 0 | diff(sides[, 2]) != 0))
  rows <- seq_len(nrow(sides))
  later <- cumsum(tabulate(group))[group[rows]] - rows
  cbind(rep(sides[, 3], later), sides[sequence(later, rows + 1), 3])
}
