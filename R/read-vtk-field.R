# Scalar fields on VTK's grids and meshes.

vtk_field <- function(vtk, variable) {
  chosen <- vtk_variable(vtk, variable)
  vtk$pieces <- vtk$pieces[vapply(vtk$pieces, piece_size, 0) > 0]
  if (length(vtk$pieces) == 0) refuse_file("it has no points.")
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
# point is also either if all the cells that use it are. used(cells) says which
# points some cells use. A cell is hidden with any of its points.
piece_values <- function(piece, chosen, used, packed = FALSE) {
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
    found | (used(by_cell) & !used(!by_cell))
  }
  if (!plain) values[marked("hidden")] <- NA
  list(values = values, copy = !plain & marked("copy"),
       hidden_cells = cells$hidden)
}

vtk_grid_field <- function(vtk, chosen) {
  check_pieces(vtk$pieces, vtk$whole, chosen$section)
  size <- extent_size(vtk$whole, chosen$section)
  lone <- length(vtk$pieces) == 1
  blocks <- lapply(vtk$pieces, function(piece) {
    used <- function(cells) grid_points_of(cells, piece$extent)
    piece_values(piece, chosen, used, packed = lone)
  })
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
  blocks <- lapply(vtk$pieces, function(piece) {
    cells <- vtk_cells(list(pieces = list(piece)))
    block <- piece_values(piece, chosen, function(some) {
      tabulate(cells$points[rep(some, cells$size)], piece$n_points) > 0
    })
    cells$type[block$hidden_cells] <- 0
    list(values = block$values, copy = rep_len(block$copy, piece$n_points),
         cells = cells)
  })
  column <- function(name) unlist(lapply(blocks, `[[`, name))
  values <- column("values")
  vertex <- seq_along(values)
  kept <- vertex
  if (length(blocks) > 1) {
    # Each piece has its own copy of the points along a seam.
    by_trust <- order(column("copy"), is.na(values))
    first <- first_equal_rows(snapped(points)[by_trust, , drop = FALSE])
    vertex[by_trust] <- by_trust[first]
    kept <- unique(vertex)
    vertex <- match(vertex, kept)
  }
  before <- cumsum(c(0, vapply(vtk$pieces, piece_size, 0)))
  cells <- bind_cells(Map(function(block, before) {
    replace(block$cells, "points", list(vertex[block$cells$points + before]))
  }, blocks, before[seq_along(blocks)]))
  points <- points[kept, , drop = FALSE]
  edges <- cell_edges(cells, points)
  if (is.null(edges)) {
    refuse_file("it has no cells that join its points.",
                hint = "Apply one of ParaView's Delaunay filters.")
  }
  new_field(values[kept], points, edges)
}
