# What is summed over a region's cells, and the measures that follow from it.

# The terms of src/field/regions.h: a cell's size, 1, whether it is interior,
# and its size times each of its coordinates. An axis that wraps round has a
# cosine and a sine for those, and longitude and latitude give a unit vector.
# Their `meaning` has in `rows` which terms are each coordinate's.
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
    turn <- if (own$role == "latitude") at / 180 else if (period[k] > 0) {
      2 * at / period[k]
    }
    size <- if (on_grid) cell_lengths(at, own$role, axis_gaps(field, order[k]))
    factor <- rep(list(1), n)
    factor[rows[[k]]] <- if (period[k] == 0) list(at) else
      list(cospi(turn), sinpi(turn))
    if (own$role == "latitude") {
      factor[rows[[k]]] <- list(sinpi(turn))
      factor[rows[[match("longitude", domain$role)]]] <- list(cospi(turn))
      if (on_grid) size <- size * cospi(turn)
    }
    factor <- lapply(factor, `*`, size %||% 1)
    factor[2:3] <- list(1, if (on_grid) is_interior(at, own) else at * NA)
    do.call(rbind, factor)
  })
  if (is.matrix(coords)) {
    factors <- list(Reduce(`*`, factors))
    size <- vertex_sizes(field, do.call(cbind, axes), domain$role)
    factors[[1]][-(2:3), ] <- factors[[1]][-(2:3), ] * rep(size, each = n - 2)
  } else {
    factors[order] <- factors
  }
  middle <- Map(\(at, period) if (period > 0) mean(finite_range(at)), axes,
                period)
  c(swept_factors(factors, field, n), list(
    n = as.integer(n),
    meaning = list(n = n, rows = rows, role = domain$role, period = period,
                   middle = middle)
  ))
}

is_interior <- function(at, domain) {
  ends <- c(1, length(at))
  replace(rep(TRUE, length(at)), ends, !on_boundary(list(at[ends]), domain))
}

# The member's domain, if the field's coordinates are its own.
checked_domain <- function(field, domain, name) {
  found <- field_domain(field)
  ends <- function(one) {
    round <- domain$role == "longitude"
    c(one$from[!round | !is.na(domain$size)], one$to[!round])
  }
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

# The factors along the three axes of the field as it is swept.
swept_factors <- function(factors, field, n) {
  if (!is.null(field$layers) && is.matrix(field$coords)) {
    factors[[1]] <- factors[[1]][, field$given, drop = FALSE]
  } else if (!is.null(field$layers)) {
    long <- long_axes(field$shape)
    factors[long] <- Map(\(factor, layer) factor[, layer, drop = FALSE],
                         factors[long], field$layers)
  }
  factors <- c(factors, rep(list(rep(1, n)), 3))
  stats::setNames(factors[1:3], coordinate_names)
}

# The columns of mt_regions(), from the core's sums.
region_measures <- function(sums, terms, has_mean) {
  n <- terms$n
  dim(sums) <- c(2 * n + 2, length(sums) / (2 * n + 2))
  cells <- as.integer(sums[2, ])
  mass <- sums[n + 1, ]
  moment <- function(k, which = 1) sums[n + terms$rows[[k]][which], ]
  centre <- lapply(c(x = 1, y = 2, z = 3), function(k) {
    period <- terms$period[k]
    at <- if (is.na(period)) {
      rep(NA_real_, length(cells))
    } else if (terms$role[k] == "latitude") {
      east <- match("longitude", terms$role)
      atan2(moment(k), sqrt(moment(east)^2 + moment(east, 2)^2)) * 180 / pi
    } else if (period > 0) {
      angle <- atan2(moment(k, 2), moment(k)) * period / (2 * pi)
      terms$middle[[k]] + wrapped(angle - terms$middle[[k]], period)
    } else {
      moment(k) / mass
    }
    if (min(cells, 1) == 0) replace(at, cells == 0, NA) else at
  })
  mean <- if (has_mean) sums[2 * n + 2, ] / sums[2 * n + 1, ]
  c(list(cells = cells, size = sums[1, ], mass = mass), centre,
    list(boundary = sums[3, ] < cells),
    if (has_mean) list(mean = replace(mean, is.nan(mean), NA)))
}
