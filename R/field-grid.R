# A member's field as plots take it: a grid, or only a `reason` why there is
# none, as a sentence, with `lost` if a file is to blame.
#   values  an array without extents of 1, and with NA for holes
#   coords  a vector for each of its dimensions, in the stored order, named
#           after the position that it holds: "x", "y" or "z"
#   titles  what the data call those axes, named alike
#   title   what they call the values
#   mesh    where those are pixels of a mesh or a curved grid, its vertices'
#           `values` and `places`

no_field <- function(..., lost = FALSE) list(reason = paste0(...), lost = lost)

off_grid <- "The field lies on a graph, or on a mesh that is not flat."

is_off_plane <- function(member) {
  domain <- member_domain(member)
  isTRUE(member$recipe$field$edges) && sum(domain$from != domain$to) != 2
}

field_grid <- function(member, field, coords) {
  if (is_off_plane(member) ||
        isTRUE(member$recipe$field$edges) && is.null(field$edges)) {
    return(no_field(off_grid))
  }
  if (is.null(coords)) field <- as_placed(field)
  extent <- field_extent(field, member$name)
  coords <- coords %||% check_coords(field$coords) %||%
    domain_coords(member_domain(member), extent)
  placed <- tryCatch(
    fit_coords(coords, extent, member$name),
    mtpga_error = function(error) {
      abort_member(member$name, "`coords` must be a list of ", listed(extent),
                   " numbers.", kind = "argument")
    }
  )
  values <- as.double(field$values)
  values[values %in% with_single_precision(member$recipe$field$fill)] <- NA
  is_series <- identical(dim(placed$coords)[2], 1L) && sum(extent > 1) <= 1
  if (is_series) placed <- list(coords = list(c(placed$coords)))
  grid <- if (is.matrix(placed$coords)) {
    mesh_grid(values, placed$coords, field, extent, member_domain(member))
  } else if (is.null(field$edges)) {
    axes_grid(values, placed$coords)
  }
  if (is.null(grid)) {
    return(no_field(off_grid))
  }
  c(grid, title = member$source$variable %||% field[["variable"]] %||% "Value")
}

axes_grid <- function(values, coords) {
  long <- long_axes(lengths(coords))
  axes <- coordinate_names[long]
  titles <- names(coords)[long] %||% axes
  list(
    values = array(values, unname(lengths(coords))[long]),
    coords = stats::setNames(lapply(coords[long], as.double), axes),
    titles = stats::setNames(ifelse(nzchar(titles), titles, axes), axes)
  )
}

# NULL unless the `points` lie in a plane of two axes.
mesh_grid <- function(values, points, field, extent, domain) {
  places <- lapply(seq_len(ncol(points)), \(k) as.double(points[, k]))
  flat <- which(vapply(places, \(at) diff(finite_range(at)) > 0, NA))
  pixels <- if (length(flat) == 2) {
    field_pixels(field, extent, places[flat], lapply(domain, `[`, flat))
  }
  if (!is.null(pixels)) {
    coords <- replace(list(0, 0, 0), flat, pixels$coords)
    names(places) <- coordinate_names[seq_along(places)]
    c(axes_grid(values[pixels$vertex], coords),
      list(mesh = list(values = values, places = places[flat])))
  }
}

# With the axes in the order of the positions, and with holes in what a `slice`
# skipped, over which the next cells would otherwise be drawn.
as_placed <- function(field) {
  gaps <- field$grid$gaps
  if (is.list(field$coords) && length(gaps) > 0) {
    long <- long_axes(lengths(field$coords))
    layers <- Map(function(axis, after) {
      steps <- diff(axis)
      # Under half of the least step, so that the holes keep their order.
      step <- 0.49 * steps[which.min(abs(steps))]
      at <- order(c(seq_along(axis), after + 0.3, after + 0.6))
      list(axis = c(axis, axis[after] + step, axis[after + 1] - step)[at],
           kept = replace(at, at > length(axis), NA))
    }, field$coords[long], gaps)
    field$coords[long] <- lapply(layers, `[[`, "axis")
    kept <- unname(lapply(layers, `[[`, "kept"))
    values <- do.call(`[`, c(list(drop(field$values)), kept))
    field$values <- array(values, unname(lengths(field$coords)))
  }
  if (!is.null(field$grid$order)) {
    field$values <- aperm(field$values, field$grid$order)
    field$coords <- field$coords[field$grid$order]
  }
  field
}

# An even grid is known by its ends.
domain_coords <- function(domain, extent) {
  fits <- identical(domain$size[domain$size > 1], extent[extent > 1])
  if (fits && all(domain$even)) {
    coords <- Map(seq, domain$from, domain$to, length.out = domain$size)
    stats::setNames(coords, domain$name)
  }
}

# Where each of the member's extrema is in `values`, or in the mesh's; or NA.
extremum_cells <- function(member, grid) {
  east <- coordinate_names[which(member$domain$role == "longitude")]
  east <- intersect(east, names(grid$coords))
  grid$coords[east] <- lapply(grid$coords[east], wrapped, 360)
  cells <- lapply(member$parts, function(part) {
    places <- part$position
    if (is.null(places)) {
      return(NULL)
    }
    if (!is.null(grid[["mesh"]])) {
      point <- \(at) complex(real = at[[1]], imaginary = at[[2]])
      return(match(point(places[names(grid$coords)]), point(grid$mesh$places)))
    }
    places[east] <- lapply(places[east], wrapped, 360)
    grid_cells(places, grid)
  })
  unlist(cells, use.names = FALSE)
}

# `places` has the columns of the grid's axes. Files round them, and an even
# grid's ends give them to a hundredth of a step.
grid_cells <- function(places, grid) {
  cell <- 1
  stride <- 1
  for (name in names(grid$coords)) {
    axis <- grid$coords[[name]]
    at <- places[[name]] %||% NA_real_
    index <- nearest_index(at, axis)
    step <- diff(finite_range(axis)) / length(axis)
    index[abs(axis[index] - at) > 0.02 * step] <- NA
    cell <- cell + stride * (index - 1)
    stride <- stride * length(axis)
  }
  cell
}

nearest_index <- function(at, axis) {
  rising <- order(axis, na.last = NA)
  sorted <- axis[rising]
  rising[findInterval(at, (sorted[-1] + sorted[-length(sorted)]) / 2) + 1]
}
