# A member's field, from the user or from the file that it was read from.

# The fields of the members x[at]: the user's `field`, or else read again. Each
# is a grid, or only a `reason` why there is none, as a sentence, with `lost` if
# a file is to blame.
#   values  an array without extents of 1, and with NA for holes
#   coords  a vector for each of its dimensions, in the stored order, named
#           after the position that it holds: "x", "y" or "z"
#   titles  what the data call those axes, named alike
#   title   what they call the values
#   mesh    where those are pixels of a mesh or a curved grid, its vertices'
#           `values` and `places`
member_fields <- function(x, at = seq_along(x), field = NULL, coords = NULL) {
  members <- unclass(x)[at]
  coords <- check_coords(coords)
  if (is.null(field)) {
    return(fetched_fields(members, coords))
  }
  if (is_field_bundle(field)) coords <- coords %||% check_coords(field$coords)
  Map(function(member, one) {
    if (is.function(one)) one <- one()
    grid <- field_grid(member, own_values(one), coords)
    if (is.null(grid$reason) && anyNA(extremum_cells(member, grid))) {
      abort_member(member$name, "its extrema do not lie on the field's grid.",
                   hint = "Give the `coords` that merge_trees() was given.",
                   kind = "argument")
    }
    grid
  }, members, given_fields(x, at, field))
}

no_field <- function(..., lost = FALSE) list(reason = paste0(...), lost = lost)

given_fields <- function(x, at, field, arg = "field") {
  fields <- user_fields(field, x[[at[1]]], length(x) == 1)
  wanted <- names(x)[at]
  if (is.character(field)) {
    then <- vapply(unclass(x)[at], \(one) one$source$name %||% one$name, "")
    wanted <- ifelse(wanted %in% names(fields), wanted, then)
  }
  unnamed <- identical(names(fields), as.character(seq_along(fields)))
  listed <- if (unnamed && is_field_bundle(field)) field$info[["member"]]
  found <- match(wanted, listed %||% names(fields))
  if (anyNA(found) && length(fields) == length(x) &&
        any(unnamed, length(x) == 1)) {
    found <- at
  }
  if (anyNA(found)) {
    abort_member(names(x)[at][is.na(found)][1], ticked(arg),
                 " has no field of that name.", kind = "argument")
  }
  fields[found]
}

# Taken as the `member`'s field was. If it is `alone`, an array may be its own.
user_fields <- function(field, member, alone) {
  if (is.character(field)) {
    return(source_loaders(field, member$source))
  }
  made <- member$recipe$field
  is_one <- alone && is_field_values(field) &&
    length(dim(field)) == (made$axes %||% 2)
  if (is_one) field <- list(field)
  options <- list(along = along_like(field, made$along))
  suppressMessages(as_fields(field, options))
}

# Its guesses were announced when it was first read.
source_loaders <- function(paths, source) {
  choice <- field_choice(source$variable, source$along, source$slice,
                         source$transform, only_fields = TRUE)
  choice$header <- source$header
  choice$guessed <- source[["guessed"]]
  contents <- suppressMessages(read_contents(paths, choice, source$format))
  content_sources(contents, source$transform)
}

fetched_fields <- function(members, coords) {
  fetch <- source_reader()
  lapply(members, function(member) {
    source <- member[["source"]]
    refusal <- if (is_off_plane(member)) no_field(off_grid)
    refusal %||% source_refusal(source) %||% tryCatch({
      grid <- field_grid(member, fetch(source), coords %||% source$coords)
      checked_grid(member, grid)
    }, error = function(error) {
      no_field(quoted(basename(source$path)), " cannot be read again: ",
               conditionMessage(error), lost = TRUE)
    })
  })
}

# A function that reads a source's field. Neighbours from one file open it once.
source_reader <- function() {
  last <- list()
  function(source, packed = FALSE) {
    file <- source[!names(source) %in% c("index", "name")]
    if (!identical(file, last$file)) {
      path <- structure(file$path, pieces = file$pieces)
      last <<- list(file = file, loaders = source_loaders(path, file))
    }
    suppressMessages(last$loaders[[source$index]](packed))
  }
}

source_refusal <- function(source) {
  if (!is.list(source) || !rlang::is_string(source$path)) {
    no_field("The members were not read from files of fields.")
  } else if (!file.exists(source$path)) {
    no_field(quoted(source$path), " has moved, or is gone.", lost = TRUE)
  } else if (!identical(file_stamp(source$path), source$stamp)) {
    no_field(quoted(source$path), " has changed since it was read.",
             lost = TRUE)
  }
}

off_grid <- "The field lies on a graph, or on a mesh that is not flat."

is_off_plane <- function(member) {
  domain <- member_domain(member)
  isTRUE(member$recipe$field$edges) && sum(domain$from != domain$to) != 2
}

# A file's size and time can stay the same, and a `transform` may not.
checked_grid <- function(member, grid) {
  if (!is.null(grid$reason)) {
    return(grid)
  }
  births <- unlist(lapply(member$parts, `[[`, "birth"), use.names = FALSE)
  found <- c((grid[["mesh"]] %||% grid)$values[extremum_cells(member, grid)])
  if (!is.null(member$recipe$field$min_cells)) {
    # A flattened extremum's cell may lie beyond its birth.
    is_peak <- unlist(lapply(unname(member$parts), function(part) {
      rep(part$descending, length(part$birth))
    }))
    found <- ifelse(is_peak, pmin(found, births), pmax(found, births))
  }
  if (!isTRUE(all.equal(found, births))) {
    return(no_field(
      quoted(member$source$path), " no longer gives the member's extrema. ",
      "Were `coords` or a `transform` given?", lost = TRUE
    ))
  }
  grid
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
    mesh_grid(values, placed$coords, field, member)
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
mesh_grid <- function(values, points, field, member) {
  places <- lapply(seq_len(ncol(points)), \(k) as.double(points[, k]))
  flat <- which(vapply(places, \(at) diff(finite_range(at)) > 0, NA))
  pixels <- if (length(flat) == 2) {
    field_pixels(field, field_extent(field, member$name), places[flat],
                 lapply(member_domain(member), `[`, flat))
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
