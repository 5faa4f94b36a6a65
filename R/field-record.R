# The domain that a member remembers (see R/ensemble-domain.R), from a prepared
# field. `geographic` is NULL, or the names of the longitude and the latitude
# among its coordinates, if its source declares them.
field_domain <- function(field, geographic = NULL) {
  coords <- field$coords
  domain <- if (is.matrix(coords)) mesh_axes(coords) else grid_axes(field)
  labels <- if (is.matrix(coords)) colnames(coords) else names(coords)
  if (!all(is.finite(c(domain$from, domain$to, domain$period)))) {
    return(NULL)
  }
  if (!is.null(labels)) {
    named <- !is.na(labels) & nzchar(labels)
    domain$name[named] <- enc2utf8(labels[named])
    domain <- with_geography(domain, coords, geographic)
  }
  if (is.null(field$order)) domain else lapply(domain, `[`, field$order)
}

mesh_axes <- function(coords) {
  n <- ncol(coords)
  ends <- vapply(seq_len(n), \(k) as.double(finite_range(coords[, k])), c(0, 0))
  list(
    name = coordinate_names[seq_len(n)], role = rep("plain", n),
    from = ends[1, ], to = ends[2, ], size = rep(NA_integer_, n),
    even = logical(n), period = double(n)
  )
}

grid_axes <- function(field) {
  size <- as.integer(field$shape)
  n <- length(size)
  from <- to <- period <- double(n)
  even <- rep(TRUE, n)
  is_index <- is.integer(field$coords[[1]]) # given coordinates are doubles
  for (k in seq_len(n)) {
    axis <- field$coords[[k]]
    from[k] <- axis[1]
    to[k] <- axis[size[k]]
    if (!is_index) even[k] <- is_even(axis)
  }
  if (is.null(field$edges)) is_index <- isTRUE(all(even, from == 1, to == size))
  wraps <- if (any(size > 1)) which(size > 1)[field$periodic]
  period[wraps] <- (abs(to - from) * size / (size - 1))[wraps]
  list(
    name = coordinate_names[seq_len(n)],
    role = rep(if (is_index) "index" else "plain", n), from = from, to = to,
    size = if (is.null(field$edges)) size else rep(NA_integer_, n),
    even = even, period = period
  )
}

# To a hundredth of a step, which allows for single precision.
is_even <- function(axis) {
  n <- length(axis)
  step <- (axis[n] - axis[1]) / max(n - 1, 1)
  isTRUE(all(abs(axis - seq.int(axis[1], axis[n], length.out = n)) <=
               abs(step) / 100))
}

# Which of these names are a longitude's and a latitude's, or NA.
named_geography <- function(names) {
  c(which(tolower(names) %in% c("lon", "long", "longitude"))[1],
    which(tolower(names) %in% c("lat", "latitude"))[1])
}

# Names alone make a longitude or a latitude only if its values could be one.
with_geography <- function(domain, coords, geographic) {
  axes <- if (is.null(geographic)) {
    named_geography(domain$name)
  } else {
    match(geographic, domain$name)
  }
  reach <- pmax(abs(domain$from), abs(domain$to))[axes]
  if (isTRUE(reach[1] <= 720)) domain <- with_longitude(domain, coords, axes[1])
  if (isTRUE(reach[2] <= 90) && "longitude" %in% domain$role) {
    domain$role[axes[2]] <- "latitude"
  }
  domain
}

# An axis that wraps round in less than a full circle is no longitude.
with_longitude <- function(domain, coords, k) {
  size <- domain$size[k]
  if (isTRUE(size > 1)) {
    steps <- diff(coords[[k]])
    jumps <- sum(round(steps / 360))
    if (!is.finite(jumps)) {
      return(domain)
    }
    domain$to[k] <- domain$to[k] - 360 * jumps
  } else if (is.matrix(coords)) {
    for (centre in c(0, 180)) {
      ends <- finite_range(near_longitude(coords[, k], centre))
      if (diff(ends) < 0.9 * (domain$to[k] - domain$from[k])) {
        domain$from[k] <- ends[1]
        domain$to[k] <- ends[2]
      }
    }
  }
  if (domain$period[k] > 0) {
    span <- abs(domain$to[k] - domain$from[k])
    if (span * (size + 1) / (size - 1) < 360) {
      return(domain)
    }
    domain$period[k] <- 360
  }
  domain$role[k] <- "longitude"
  domain
}
