# The length, area or volume that belongs to each cell or vertex.

# Along one axis of a grid. A cell reaches half way to each neighbour, and as
# far where it has none.
cell_lengths <- function(at, role, gaps) {
  steps <- diff(at)
  if (role == "longitude") steps <- wrapped(steps, 360)
  steps <- abs(steps)
  steps[gaps] <- NA
  before <- c(NA, steps)
  after <- c(steps, NA)
  size <- (before + after) / 2
  ends <- which(is.na(size))
  size[ends] <- pmax(before[ends], after[ends], na.rm = TRUE)
  size[ends[is.na(size[ends])]] <- 1
  size
}

# On a mesh or a curved grid, whose `points` have a column for each `role`.
vertex_sizes <- function(field, points, role) {
  cells <- attr(field$edges, "cells")
  if (!is.null(field$edges) && is.null(cells)) {
    return(1)
  }
  between <- function(from, to) {
    step <- points[to, , drop = FALSE] - points[from, , drop = FALSE]
    step[, role == "longitude"] <- wrapped(step[, role == "longitude"], 360)
    step
  }
  size <- if (is.null(cells)) {
    own <- vapply(field$layers, max, 0, na.rm = TRUE)
    curved_sizes(if (length(own) > 0) own else field$extent, between)
  } else {
    mesh_sizes(cells, nrow(points), between)
  }
  north <- match("latitude", role)
  if (is.na(north)) size else size * cospi(points[, north] / 180)
}

# The Jacobian, by central differences. between(a, b) leads from vertex a to b.
curved_sizes <- function(extent, between) {
  v <- seq_len(prod(extent))
  spanned_size(lapply(seq_along(extent), function(k) {
    stride <- prod(extent[seq_len(k - 1)])
    index <- (v - 1) %/% stride %% extent[k]
    before <- v - stride * (index > 0)
    after <- v + stride * (index < extent[k] - 1)
    steps <- pmax((after - before) / stride, 1)
    (between(before, v) + between(v, after)) / steps
  }))
}

# The tetrahedra of a solid, by its number of corners, which are in VTK's order.
solid_parts <- list(
  "4" = 1:4, "5" = c(1, 2, 3, 5, 1, 3, 4, 5), "6" = c(1:4, 2:5, 3:6),
  "8" = rbind(1, 7, c(2, 3, 4, 8, 5, 6), c(3, 4, 8, 5, 6, 2))
)

# Each cell of the highest dimension is shared equally by its corners.
mesh_sizes <- function(cells, n, between) {
  dimension <- max(vapply(cells, `[[`, 0, "dimension"))
  size <- double(n)
  for (kind in Filter(function(kind) kind$dimension == dimension, cells)) {
    corners <- kind$corners
    k <- nrow(corners)
    simplices <- matrix(switch(dimension,
      1:2, rbind(1, seq_len(k - 2) + 1, seq_len(k - 2) + 2),
      solid_parts[[format(k)]]
    ), dimension + 1)
    whole <- Reduce(`+`, lapply(asplit(simplices, 2), function(own) {
      from <- corners[own[1], ]
      spanned_size(lapply(own[-1], function(to) between(from, corners[to, ])))
    }))
    shares <- rep(whole / factorial(dimension) / k, each = k)
    at <- sort(unique(c(corners)))
    size[at] <- size[at] + rowsum(shares, c(corners))
  }
  size
}

# The length, area or volume that one to three vectors span, for each row.
spanned_size <- function(sides) {
  size <- 1
  for (k in seq_along(sides)) {
    square <- rowSums(sides[[k]]^2)
    size <- size * sqrt(square)
    for (later in seq_along(sides)[-seq_len(k)]) {
      along <- rowSums(sides[[later]] * sides[[k]]) / pmax(square, 1e-300)
      sides[[later]] <- sides[[later]] - along * sides[[k]]
    }
  }
  size
}
