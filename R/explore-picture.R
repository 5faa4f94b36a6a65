# One field, and the regions on it, as the explorer's map takes them.

# A member's field with the outlines of its `regions`. Ragged ones get more of
# the `bytes`, and a coarser picture.
outlined_picture <- function(grid, regions, axes, sights, bytes) {
  for (share in c(0.8, 0.4)) {
    picture <- field_picture(grid, axes, sights, share * bytes)
    picture$outlines <- region_pictures(regions, grid, picture, axes,
                                        (1 - share) * bytes)
    if (length(picture$outlines) == length(regions)) break
  }
  picture
}

# A series as a curve, a map as one raster, and a volume as three for each part.
# `sights` are those of projected().
field_picture <- function(grid, axes, sights, bytes) {
  coords <- unname(Map(along_axis, grid$coords[names(axes)], axes))
  if (length(coords) == 1) {
    return(list(
      box = list(packed(finite_range(coords[[1]]))), size = I(255),
      curve = series_curve(coords[[1]], c(grid$values), min(bytes / 16, 1000))
    ))
  }
  if (length(coords) == 2) sights <- sights[1]
  count <- if (length(coords) == 3) 3 * length(sights) else 1
  sides <- picture_sides(lengths(coords), bytes / count)
  pixels <- Map(axis_pixels, coords, sides)
  cells <- lapply(pixels, `[[`, "cells")
  values <- aperm(grid$values, match(names(axes), names(grid$coords)))
  list(
    box = lapply(pixels, function(axis) packed(axis$box)),
    size = lengths(cells),
    rasters = lapply(sights, grey_rasters, values, cells)
  )
}

# The most pixels along each axis, so that no plane has more than `bytes`. They
# keep the grid's proportions, and fit in a byte.
picture_sides <- function(size, bytes) {
  plane <- prod(sort(size, decreasing = TRUE)[1:2])
  pmin(floor(size * sqrt(bytes / plane)), 255)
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

volume_planes <- list(1:2, c(1, 3), 2:3)

# A volume shows the most extreme value along z, y and x, so that no extremum is
# hidden. The range is that of the values before they are thinned to `cells`.
# For the sight "strongest", which keeps signs, 0 gets the middle grey.
grey_rasters <- function(sight, values, cells) {
  planes <- if (length(cells) == 3) volume_planes else list(1:2)
  views <- lapply(planes, \(kept) projected(values, kept, sight))
  range <- finite_range(unlist(views))
  if (sight == "strongest") range <- c(-1, 1) * max(abs(range), 1e-300)
  Map(function(seen, kept) {
    seen <- seen[cells[[kept[1]]], cells[[kept[2]]]]
    # Halved, so that the range cannot overflow.
    share <- (seen / 2 - range[1] / 2) / max(diff(range / 2), 1e-300)
    greys <- replace(1 + round(254 * share), !is.finite(share), 0)
    list(width = nrow(seen), greys = encode_base64(as.raw(greys)),
         range = packed(range))
  }, views, planes)
}

# For each of the `regions`, which are cells of `grid`, its outline in each of
# the `picture`'s planes. Those that come first take the `bytes`.
region_pictures <- function(regions, grid, picture, axes, bytes) {
  shown <- match(names(axes), names(grid$coords))
  centres <- lapply(picture$size, \(n) seq_len(n) - 0.5)
  # Each cell goes to its nearest pixel, so that no small region is lost.
  pixels <- Map(function(at, axis, n) {
    at <- along_axis(at, axis)
    nearest_index(at, seq(min(at), max(at), length.out = n))
  }, grid$coords[shown], axes, picture$size)
  strides <- cumprod(c(1, picture$size))
  planes <- if (length(axes) == 3) volume_planes else list(1:2)
  outlines <- lapply(regions, function(cells) {
    cells <- asplit(arrayInd(cells, lengths(grid$coords)), 2)[shown]
    steps <- Map(\(own, cell, by) (own[cell] - 1) * by, pixels, cells,
                 strides[seq_along(cells)])
    lapply(planes, function(kept) {
      segments <- region_outline(1 + Reduce(`+`, steps), c(centres, 0.5), kept)
      encode_base64(as.raw(do.call(rbind, segments)))
    })
  })
  sizes <- vapply(outlines, \(one) 10 + 0.75 * sum(nchar(one)), 0)
  outlines[cumsum(sizes) <= bytes]
}
