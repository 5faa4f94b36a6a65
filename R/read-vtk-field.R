# Scalar fields on VTK's grids and meshes.

vtk_field <- function(vtk, variable) {
  chosen <- vtk_variable(vtk, variable)
  vtk$pieces <- vtk$pieces[piece_sizes(vtk) > 0]
  if (length(vtk$pieces) == 0 || any(vtk$whole$points == 0)) {
    refuse_file("it has no points.")
  }
  if (is_vtk_grid(vtk) && is.null(vtk$whole)) vtk <- place_pieces(vtk)
  (if (is_vtk_grid(vtk)) vtk_grid_field else vtk_mesh_field)(vtk, chosen)
}

vtk_flag_names <- c("vtkGhostType", "vtkGhostLevels", "vtkValidPointMask")

# The `section` and `name` of the array, and the `component` to take of it.
vtk_variable <- function(vtk, variable) {
  on_points <- vtk_array_names(vtk, "PointData")
  names <- unique(c(on_points, vtk_array_names(vtk, "CellData")))
  names <- names[!names %in% vtk_flag_names]
  if (is.null(variable)) {
    active <- unlist(lapply(vtk$pieces, `[[`, "active"))
    variable <- if (any(active %in% names)) active[active %in% names][1]
  }
  component <- NULL
  if (isTRUE(!variable %in% names && sub(":[^:]*$", "", variable) %in% names)) {
    component <- sub(".*:", "", variable)
    variable <- sub(":[^:]*$", "", variable)
  }
  name <- choose_variable(variable, names)
  list(section = if (name %in% on_points) "PointData" else "CellData",
       name = name, component = component)
}

# Which of a piece's points or cells are `hidden`, and which are only a `copy`
# of another piece's. NULL if it does not say.
piece_flags <- function(piece, section) {
  found <- vtk_flag_names %in% names(piece[[section]])
  if (!any(found)) {
    return(NULL)
  }
  flags <- Map(function(name, found, default) {
    if (!found) {
      return(default)
    }
    values <- scalar_values(piece_array(piece, section, name),
                            list(name = name))
    replace(pmin(abs(values), 255), is.na(values), default)
  }, vtk_flag_names, found, c(0, 0, 1))
  has <- function(bit) bitwAnd(as.integer(flags$vtkGhostType), bit) > 0
  list(hidden = has(if (section == "PointData") 2 else 32) |
         flags$vtkValidPointMask == 0,
       copy = has(1) | flags$vtkGhostLevels > 0)
}

# A piece's `values`, with NA where they are hidden, and which are a `copy`. A
# point is also either if all the cells that use it are. A cell is hidden with
# any of its points.
piece_values <- function(piece, chosen, packed = FALSE) {
  own <- piece_flags(piece, chosen$section)
  cells <- if (chosen$section == "PointData") piece_flags(piece, "CellData")
  points <- if (chosen$section == "CellData") piece_flags(piece, "PointData")
  if (any(points$hidden)) {
    corners <- grid_corners(piece$extent)
    own$hidden <- (own$hidden %||% FALSE) |
      colSums(array(points$hidden[c(corners)], dim(corners))) > 0
  }
  plain <- is.null(c(own, cells, chosen$component))
  values <- scalar_values(
    piece_array(piece, chosen$section, chosen$name, packed = packed && plain),
    chosen
  )
  marked <- function(flag) {
    found <- own[[flag]] %||% FALSE
    if (!any(cells[[flag]])) {
      return(found)
    }
    by_cell <- rep_len(cells[[flag]], piece_size(piece, "CellData"))
    found | (points_of(piece, by_cell) & !points_of(piece, !by_cell))
  }
  if (!plain) values[marked("hidden")] <- NA
  list(values = values, copy = !plain & marked("copy"),
       hidden_cells = cells$hidden %||% FALSE)
}

# Which of a piece's points `some` of its cells use.
points_of <- function(piece, some) {
  if (!is.null(piece$extent)) {
    return(tabulate(grid_corners(piece$extent)[, some], piece_size(piece)) > 0)
  }
  cells <- vtk_cells(list(pieces = list(piece)))
  tabulate(cells$points[rep(some, cells$size)], piece$n_points) > 0
}

vtk_grid_field <- function(vtk, chosen) {
  size <- extent_size(vtk$whole, chosen$section)
  lone <- identical(lapply(vtk$pieces, `[[`, "extent"), list(vtk$whole))
  blocks <- lapply(vtk$pieces, piece_values, chosen, packed = lone)
  values <- blocks[[1]]$values
  if (!lone) values <- join_blocks(blocks, vtk, chosen$section)
  if (is_packed(values)) values$extent <- size else dim(values) <- size
  field <- new_field(values, grid_coords(vtk, chosen$section))
  field$variable <- chosen$name
  field
}

vtk_mesh_field <- function(vtk, chosen) {
  if (chosen$section == "CellData") {
    refuse_file("its array ", excerpt(chosen$name), " lies on the cells.",
                hint = "Apply ParaView's Cell Data to Point Data filter.")
  }
  points <- vtk_points(vtk)
  cells <- vtk_cells(vtk)
  blocks <- lapply(vtk$pieces, piece_values, chosen)
  column <- function(name, section = "PointData") {
    unlist(Map(rep_len, lapply(blocks, `[[`, name), piece_sizes(vtk, section)))
  }
  cells$type[column("hidden_cells", "CellData")] <- 0
  values <- column("values")
  kept <- seq_along(values)
  if (length(blocks) > 1) {
    # Each piece has its own copy of the points along a seam.
    by_trust <- order(column("copy"), is.na(values))
    first <- first_equal_rows(snapped(points)[by_trust, , drop = FALSE])
    vertex <- replace(kept, by_trust, by_trust[first])
    kept <- unique(vertex)
    cells$points <- match(vertex, kept)[cells$points]
  }
  points <- points[kept, , drop = FALSE]
  edges <- cell_edges(cells, points)
  if (is.null(edges)) {
    refuse_file("it has no cells that join its points.",
                hint = "Apply one of ParaView's Delaunay filters.")
  }
  new_field(values[kept], points, edges)
}
