# Where a feature lies, over all members. `matched` is from matched_columns().

# The `x`, `y` and `z` of each branch, where known.
typical_places <- function(matched,
                           persistence = matched_persistence(matched)) {
  known <- intersect(coordinate_names, names(matched))
  branches <- seq_len(ncol(persistence))
  typical <- vapply(branches, function(i) {
    central_row(do.call(cbind, lapply(matched[known], \(at) at[, i])),
                persistence[, i]^2)
  }, 0L)
  lapply(matched[known], `[`, cbind(typical, branches))
}

# The weighted medoid of the places, or NA. A mean could fall between two peaks,
# or on the far side of a periodic domain. Beyond `most`, an even sample does.
central_row <- function(places, weights, most = 500) {
  rows <- if (!is.null(places)) which(!is.na(places[, 1]))
  if (length(rows) == 0) {
    return(NA_integer_)
  }
  rows <- rows[order(-weights[rows], places[rows, 1])]
  rows <- rows[unique(round(seq(1, length(rows), length.out = most)))]
  apart <- as.matrix(stats::dist(places[rows, , drop = FALSE]))
  rows[which.min(apart %*% (weights[rows] / max(weights[rows], 1e-300)))]
}

# How far each branch lies from its place in `places` in each member of `x`, as
# a share of the diagonal of the domain, or else of the box around all extrema.
place_gaps <- function(matched, places, x) {
  domain <- member_domain(x[[1]])
  period <- replace(domain$period, domain$role == "longitude", 360)
  diagonal <- domain_diagonal(x, domain)
  known <- Filter(\(name) !all(is.na(matched[[name]])), coordinate_names)
  squares <- lapply(known, function(name) {
    gap <- sweep(matched[[name]], 2, places[[name]])
    turn <- period[match(name, coordinate_names)]
    ((if (isTRUE(turn > 0)) wrapped(gap, turn) else gap) / diagonal)^2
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
