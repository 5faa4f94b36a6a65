# The explorer's map: its coordinates, and small pictures of the fields.

# The position columns that the map shows, each with its `title`, the `ends` of
# its domain, and the `turn` after which it repeats, if a longitude.
map_axes <- function(data, table) {
  domains <- Filter(Negate(is.null), distinct_domains(data)$domains)
  axes <- lapply(seq_along(coordinate_names), function(k) {
    entry <- function(name) unlist(lapply(domains, \(one) one[[name]][k]))
    ends <- c(entry("from"), entry("to"))
    axis <- list(title = c(stats::na.omit(entry("name")),
                           coordinate_names[k])[1],
                 turn = if (identical(unique(entry("role")), "longitude")) 360,
                 ends = finite_range(ends, NULL))
    axis$ends <- finite_range(
      c(ends, along_axis(table[[coordinate_names[k]]], axis))
    )
    axis
  })
  names(axes) <- coordinate_names
  axes <- axes[vapply(names(axes), \(k) any(is.finite(table[[k]])), NA)]
  varies <- vapply(axes, function(axis) diff(axis$ends) > 0, NA)
  if (any(varies)) axes[varies] else utils::head(axes, 1)
}

# Longitudes run on past the date line, as their domain does.
along_axis <- function(at, axis) {
  if (is.null(axis$turn)) {
    return(at)
  }
  at - axis$turn * round((at - mean(axis$ends)) / (axis$turn * (1 + 1e-9)))
}

packed_places <- function(columns, axes) {
  unname(lapply(Map(along_axis, columns[names(axes)], axes), packed))
}

explorer_places <- function(fit, data, axes, field, coords) {
  if (isTRUE(field)) field <- NULL
  is_given <- !is.null(field) && !isFALSE(field)
  if (is_given && (is.null(data) || length(axes) == 0)) {
    raise("argument", "`field` cannot be shown: the fit holds no members that ",
          "know where their extrema lie.",
          hint = "Make them with merge_trees(), and keep a fit with saveRDS().")
  }
  if (length(axes) == 0) {
    return(NULL)
  }
  list(
    titles = I(page_text(vapply(axes, `[[`, "", "title"))),
    box = unname(lapply(axes, function(axis) packed(axis$ends))),
    pictures = if (is.null(data) || isFALSE(field)) {
      list()
    } else {
      explorer_pictures(fit, data, axes, field, coords)
    }
  )
}

# `bytes` bounds the page, `values` the reading, and `most` the files opened.
explorer_pictures <- function(fit, data, axes, field, coords, bytes = 3e6,
                              values = 1e8, most = 1000) {
  size <- max(1, na.rm = TRUE, vapply(distinct_domains(data)$domains,
                                      function(one) prod(one$size), 0))
  chosen <- pictured_members(fit$scores, clamped(values %/% size, c(6, most)))
  lost <- NULL
  # In batches, so that only a few large fields are in memory at once.
  batches <- split(chosen, seq_along(chosen) %/% ceiling(1e7 / size))
  pictures <- lapply(unname(batches), function(at) {
    grids <- member_fields(data, at, field, coords)
    lost <<- c(lost, Filter(function(grid) isTRUE(grid$lost), grids))
    usable <- vapply(grids, \(g) identical(names(g$coords), names(axes)), NA)
    Map(function(j, grid) {
      c(list(member = j - 1L),
        field_picture(grid, axes, fit$space$descending, bytes / length(chosen)))
    }, at[usable], grids[usable])
  })
  if (length(lost) > 0) {
    notify("The map shows ", counted(length(lost), "member"), " without a ",
           "field. ", lost[[1]]$reason)
  }
  do.call(c, pictures)
}

# Those at the far ends of the axes, and then an even sample.
pictured_members <- function(scores, count) {
  far <- utils::head(unique(c(apply(scores, 2, function(axis) {
    c(which.min(axis), which.max(axis))
  }))), count)
  rest <- setdiff(seq_len(nrow(scores)), far)
  room <- min(count - length(far), length(rest))
  sort(c(far, rest[round(seq(1, length(rest), length.out = room))]))
}

# A series as a curve, a map as one raster, and a volume as three for each part.
field_picture <- function(grid, axes, descending, bytes) {
  coords <- unname(Map(along_axis, grid$coords, axes))
  if (length(coords) == 1) {
    return(list(
      box = list(packed(finite_range(coords[[1]]))),
      curve = series_curve(coords[[1]], c(grid$values), min(bytes / 16, 1000))
    ))
  }
  is_volume <- length(coords) == 3
  count <- if (is_volume) 3 * length(descending) else 1
  pixels <- lapply(coords, axis_pixels, min(floor(sqrt(bytes / count)), 160))
  cells <- lapply(pixels, `[[`, "cells")
  list(
    box = lapply(pixels, function(axis) packed(axis$box)),
    rasters = if (is_volume) {
      lapply(unname(descending), volume_rasters, grid$values, cells)
    } else {
      list(grey_rasters(list(grid$values[cells[[1]], cells[[2]]])))
    }
  )
}

# Even pixels over an axis: the sample nearest to each, and their outer edges.
axis_pixels <- function(at, most) {
  ends <- finite_range(at)
  gap <- min(diff(sort(unique(at))), diff(ends))
  n <- max(min(round(diff(ends) / gap) + 1, most, na.rm = TRUE), 2)
  list(cells = nearest_index(seq(ends[1], ends[2], length.out = n), at),
       box = ends + c(-0.5, 0.5) * diff(ends) / (n - 1))
}

# The lowest and highest sample of each stretch, so that no peak is lost.
series_curve <- function(at, values, most) {
  rows <- order(at, na.last = NA)
  if (length(rows) > most) {
    stretch <- ceiling(seq_along(rows) * (most %/% 2) / length(rows))
    rising <- order(stretch, values[rows])
    falling <- order(stretch, -values[rows])
    first <- !duplicated(stretch)
    rows <- rows[sort(unique(c(rising[first], falling[first])))]
  }
  list(packed(at[rows]), packed(values[rows]))
}

# The most extreme value along z, y and x, so that no extremum is hidden.
volume_rasters <- function(descending, values, cells) {
  grey_rasters(lapply(list(1:2, c(1, 3), 2:3), function(plane) {
    projected(values, plane, !descending)[cells[[plane[1]]], cells[[plane[2]]]]
  }))
}

grey_rasters <- function(planes) {
  range <- finite_range(unlist(planes))
  lapply(planes, function(values) {
    # Halved, so that the range cannot overflow.
    share <- (values / 2 - range[1] / 2) / max(diff(range / 2), 1e-300)
    greys <- as.raw(replace(1 + round(254 * share), !is.finite(share), 0))
    list(width = nrow(values), greys = encode_base64(greys),
         range = packed(range))
  })
}
