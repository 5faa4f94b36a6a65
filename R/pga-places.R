# Where a feature lies, over all members. `matched` is from matched_columns().

# For the members `x`: the `period` of each coordinate, or 0, and how far apart
# two places may be to count as `near`.
place_scale <- function(x) {
  domain <- member_domain(x[[1]])
  period <- replace(domain$period, domain$role == "longitude", 360)
  list(period = stats::setNames(c(period, 0, 0, 0)[1:3], coordinate_names),
       near = domain_diagonal(x, domain) / 10)
}

# The `x`, `y` and `z` of each branch, where known.
typical_places <- function(matched, scale) {
  known <- intersect(coordinate_names, names(matched))
  weights <- matched_persistence(matched)^2
  branches <- seq_len(ncol(weights))
  typical <- vapply(branches, function(i) {
    places <- Map(function(at, period) {
      if (period == 0) {
        return(at[, i])
      }
      turn <- 2 * at[, i] / period
      cbind(cospi(turn), sinpi(turn)) * period / (2 * pi)
    }, matched[known], scale$period[known])
    central_row(do.call(cbind, places), weights[, i], 2 * scale$near)
  }, 0L)
  lapply(matched[known], `[`, cbind(typical, branches))
}

# The weighted medoid of the places, or NA. Distances are capped at `far`, so it
# lies in the heaviest cluster, and not at a stray place between two. Beyond
# `most` places, an even sample does.
central_row <- function(places, weights, far = Inf, most = 500) {
  rows <- if (!is.null(places)) which(!is.na(places[, 1]))
  if (length(rows) == 0) {
    return(NA_integer_)
  }
  rows <- rows[order(-weights[rows], places[rows, 1])]
  rows <- rows[unique(round(seq(1, length(rows), length.out = most)))]
  apart <- pmin(as.matrix(stats::dist(places[rows, , drop = FALSE])), far)
  rows[which.min(apart %*% (weights[rows] / max(weights[rows], 1e-300)))]
}

# How far each branch lies from its place in `places`, in each member, as a
# multiple of what is near.
place_gaps <- function(matched, places, scale) {
  known <- Filter(\(name) !all(is.na(matched[[name]])), coordinate_names)
  squares <- lapply(known, function(name) {
    gap <- sweep(matched[[name]], 2, places[[name]])
    if (scale$period[[name]] > 0) gap <- wrapped(gap, scale$period[[name]])
    (gap / scale$near)^2
  })
  sqrt(Reduce(`+`, squares) %||% (NA * matched$birth))
}

# `member` says whose each position is.
boundary_flags <- function(position, x, member) {
  found <- distinct_domains(x)
  flags <- rep(NA, length(member))
  for (rows in split(seq_along(member), found$own[member])) {
    domain <- found$domains[[found$own[member[rows[1]]]]]
    flags[rows] <- on_boundary(lapply(position, `[`, rows), domain)
  }
  flags
}
