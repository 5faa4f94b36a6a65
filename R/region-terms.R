# What is summed over a region's cells, and the measures that follow from it.

# What region_terms() needs of a prepared field.
domain_parts <- c("coords", "shape", "extent", "periodic", "order", "layers",
                  "edges", "sizes")

# The terms of src/field/regions.h: a cell's size, 1, whether it is interior,
# and its size times each of its coordinates. An axis that wraps round has a
# cosine and a sine for those, and longitude and latitude give a unit vector.
# `rows` says which terms are each coordinate's.
region_terms <- function(field, domain, name) {
  domain <- checked_domain(field, domain, name)
  coords <- field$coords
  axes <- if (is.matrix(coords)) split(coords, col(coords)) else coords
  order <- field$order %||% seq_along(axes)
  axes <- unname(axes[order])
  period <- ifelse(domain$role == "longitude", 360, domain$period)
  rows <- split(3 + seq_len(sum(1 + (period > 0))),
                rep(seq_along(axes), 1 + (period > 0)))
  n <- max(unlist(rows))
  on_grid <- is.list(coords) && is.null(field$edges)
  factors <- lapply(seq_along(axes), function(k) {
    at <- axes[[k]]
    own <- lapply(domain, `[`, k)
    factor <- matrix(1, length(at), n)
    factor[, 3] <- !on_boundary(list(at), own)
    turn <- 2 * at / if (own$role == "latitude") 360 else period[k]
    factor[, rows[[k]]] <- if (period[k] > 0) c(cospi(turn), sinpi(turn)) else at
    size <- if (on_grid) cell_lengths(at, own$role, axis_gaps(field, order[k]))
    if (own$role == "latitude") {
      factor[, rows[[k]]] <- sinpi(turn)
      factor[, rows[[match("longitude", domain$role)]]] <- cospi(turn)
      if (on_grid) size <- size * cospi(turn)
    }
    factor[, -(2:3)] <- factor[, -(2:3)] * (size %||% 1)
    factor
  })
  if (is.matrix(coords)) {
    factors <- list(Reduce(`*`, factors))
    factors[[1]][, -(2:3)] <- factors[[1]][, -(2:3)] *
      vertex_sizes(field, axes, domain$role)
  } else {
    factors[order] <- factors
  }
  middle <- vapply(axes, function(at) mean(finite_range(at)), 0)
  c(swept_factors(factors, field, n),
    list(n = as.integer(n), rows = rows, role = domain$role, period = period,
         middle = middle))
}

# The member's domain, if the field's coordinates are its own.
checked_domain <- function(field, domain, name) {
  found <- field_domain(field)
  ends <- function(one) c(one$from, one$to[domain$role != "longitude"])
  if (!is.null(domain) && !identical(ends(found), ends(domain))) {
    abort_member(name, "its field has other coordinates than its tree.",
                 hint = "Give the `coords` that merge_trees() was given.")
  }
  n <- if (is.matrix(field$coords)) ncol(field$coords) else length(field$coords)
  domain %||% found %||% mesh_axes(matrix(0, 1, n))
}

axis_gaps <- function(field, k) {
  layer <- field$layers[match(k, long_axes(field$shape))][[1]]
  layer[which(is.na(layer)) - 1]
}

# A cell reaches half way to each neighbour, and as far where it has none.
cell_lengths <- function(at, role, gaps) {
  steps <- diff(at)
  if (role == "longitude") steps <- wrapped(steps, 360)
  steps <- replace(abs(steps), gaps, NA)
  size <- rowMeans(cbind(c(NA, steps), c(steps, NA)), na.rm = TRUE)
  replace(size, is.na(size), 1)
}

# The factors along the three axes of the field as it is swept.
swept_factors <- function(factors, field, n) {
  if (!is.null(field$layers) && is.matrix(field$coords)) {
    factors[[1]] <- factors[[1]][field$given, , drop = FALSE]
  } else if (!is.null(field$layers)) {
    long <- long_axes(field$shape)
    factors[long] <- Map(\(factor, layer) factor[layer, , drop = FALSE],
                         factors[long], field$layers)
  }
  factors <- c(lapply(factors, t), rep(list(rep(1, n)), 3))
  stats::setNames(factors[1:3], coordinate_names)
}

# The share of a mesh or a curved grid that lies at each vertex.
vertex_sizes <- function(field, axes, role) {
  points <- do.call(cbind, axes)
  between <- function(from, to) {
    step <- points[to, , drop = FALSE] - points[from, , drop = FALSE]
    east <- role == "longitude"
    step[, east] <- wrapped(step[, east], 360)
    step
  }
  size <- if (is.null(field$edges)) {
    extent <- if (is.null(field$layers)) field$extent else
      vapply(field$layers, max, 0, na.rm = TRUE)
    v <- seq_len(nrow(points))
    spanned_size(lapply(seq_along(extent), function(k) {
      stride <- prod(extent[seq_len(k - 1)])
      index <- (v - 1) %/% stride %% extent[k]
      before <- v - stride * (index > 0)
      after <- v + stride * (index < extent[k] - 1)
      (between(before, v) + between(v, after)) / ((after - before) / stride)
    }))
  } else {
    1
  }
  if ("latitude" %in% role) size <- size * cospi(points[, role == "latitude"] / 180)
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

# The columns of mt_regions(), from the core's sums.
region_measures <- function(sums, terms) {
  n <- terms$n
  sums <- t(matrix(sums, 2 * n + 2))
  mass <- sums[, n + 1]
  moment <- function(k, which = 1) sums[, n + terms$rows[[k]][which]]
  centre <- lapply(seq_along(terms$rows), function(k) {
    period <- terms$period[k]
    at <- if (terms$role[k] == "latitude") {
      east <- match("longitude", terms$role)
      atan2(moment(k), sqrt(moment(east)^2 + moment(east, 2)^2)) * 180 / pi
    } else if (period > 0) {
      angle <- atan2(moment(k, 2), moment(k)) * period / (2 * pi)
      terms$middle[k] + wrapped(angle - terms$middle[k], period)
    } else {
      moment(k) / mass
    }
    replace(at, sums[, 2] == 0, NA)
  })
  centre <- c(centre, rep(list(mass + NA), 3))[1:3]
  c(list(cells = as.integer(sums[, 2]), size = sums[, 1], mass = mass),
    stats::setNames(centre, coordinate_names),
    list(boundary = sums[, 3] < sums[, 2],
         mean = sums[, 2 * n + 2] / replace(sums[, 2 * n + 1],
                                            sums[, 2 * n + 1] == 0, NA)))
}
