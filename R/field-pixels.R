# A flat mesh or curved grid on even pixels, so that it is drawn as any map is.

# The pairs of neighbours, or NULL where they do not cover a surface.
surface_edges <- function(field, extent) {
  if (!is.null(field$edges)) {
    return(if (is.function(field$edges)) field$edges("all"))
  }
  if (sum(extent > 1) == 2) {
    at <- matrix(seq_len(prod(extent)), extent[extent > 1][1])
    linked <- \(from, to) cbind(c(from), c(to))
    n <- dim(at)
    rbind(linked(at[-1, ], at[-n[1], ]), linked(at[, -1], at[, -n[2]]),
          linked(at[-1, -1], at[-n[1], -n[2]]),
          linked(at[-1, -n[2]], at[-n[1], -1]))
  }
}

# How far each vertex's cell may reach along one axis: half way to its farthest
# neighbour would leave gaps between triangles.
cell_reach <- function(at, edges, is_longitude) {
  step <- at[edges[, 1]] - at[edges[, 2]]
  step <- abs(if (is_longitude) wrapped(step, 360) else step)
  rising <- order(step, na.last = NA)
  longest <- \(ends) replace(double(length(at)), ends[rising], step[rising])
  0.7 * pmax(longest(edges[, 1]), longest(edges[, 2]))
}

# Pixels have the shape of the mean cell. Thin, slanted cells get fewer, since
# each visits all pixels of its box.
pixel_counts <- function(reach, spans) {
  cells <- spans / vapply(reach, mean, 0)
  overlap <- 4 * sum(reach[[1]] * reach[[2]]) / prod(spans)
  total <- clamped(16 * length(reach[[1]]), c(4e4, 2e5)) / max(overlap / 20, 1)
  clamped(round(cells * sqrt(total / prod(cells))), c(2, 1000))
}

# The pixels' `coords`, and each one's nearest `vertex`, or NA beyond the cells.
# `places` are the vertices' two coordinates, and `domain` has their two axes.
# NULL if the cells have no area.
mesh_pixels <- function(places, edges, domain) {
  east <- 1:2 %in% which(domain$role == "longitude")
  places[east] <- Map(near_longitude, places[east], domain_centre(domain)[east])
  reach <- Map(cell_reach, places, list(edges), east)
  if (!any(reach[[1]] > 0 & reach[[2]] > 0)) {
    return(NULL)
  }
  ends <- lapply(places, finite_range)
  size <- pixel_counts(reach, vapply(ends, diff, 0))
  known <- which(is.finite(places[[1]] + places[[2]]))
  boxes <- Map(function(at, reach, ends, n) {
    step <- diff(ends) / (n - 1)
    at <- (at[known] - ends[1]) / step
    reach <- pmax(reach[known] / step, 0.5)
    first <- pmax(ceiling(at - reach), 0)
    list(at = at, first = first, n = pmin(floor(at + reach), n - 1) - first + 1)
  }, places, reach, ends, size)
  x <- boxes[[1]]
  y <- boxes[[2]]
  v <- rep(seq_along(known), x$n * y$n)
  k <- sequence(x$n * y$n, 0L)
  i <- x$first[v] + k %% x$n[v]
  j <- y$first[v] + k %/% x$n[v]
  nearing <- order((i - x$at[v])^2 + (j - y$at[v])^2, decreasing = TRUE)
  vertex <- matrix(NA_integer_, size[1], size[2])
  vertex[(1 + i + size[1] * j)[nearing]] <- known[v[nearing]]
  coords <- Map(\(ends, n) seq(ends[1], ends[2], length.out = n), ends, size)
  list(coords = coords, vertex = vertex)
}

last_pixels <- new.env(parent = emptyenv())

# Members mostly share their mesh, whose pixels are then found once.
field_pixels <- function(field, extent, places, domain) {
  key <- rlang::hash(list(extent, attr(field$edges, "cells"), places, domain))
  if (!identical(key, last_pixels$found$key)) {
    edges <- surface_edges(field, extent)
    pixels <- if (!is.null(edges)) mesh_pixels(places, edges, domain)
    last_pixels$found <- list(key = key, pixels = pixels)
  }
  last_pixels$found$pixels
}
