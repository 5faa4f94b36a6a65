#' Which features drive each axis
#'
#' An axis is a vector of length 1 that moves the origin's branches. Its
#' *drivers* are the branches with the largest share of its squared length,
#' whichever part they are in. Correlation alone would pick noise: among
#' thousands of small branches, some always correlate with the scores.
#'
#' @param fit A fit from [pga()].
#' @param n A whole number: how many drivers of each axis.
#' @param ... Not used.
#' @return A data frame of class `mt_drivers`, by axis and falling share.
#'   Branches that an axis does not move are left out.
#'
#'   * `axis` counts from 1. `part` and `branch` name a branch of
#'     [pga_origin()], which [pga_features()] finds in each member.
#'   * `share`: its share of the axis's squared length.
#'   * `r`: the [correlation][pga_correlation] of its persistence with the
#'     scores. A large share with a small `r` is a branch that shifts in value
#'     or place rather than grows.
#'   * `persistence`: its length in the origin.
#'   * `present`: the share of the members that have a matching branch.
#'   * `x`, `y`, `z`, where the ensemble holds them: its typical place. That is
#'     the place, in one of the members, that is nearest to those in the others,
#'     each weighted by its squared persistence.
#'
#'   A fit from [read_pga()] holds no members, so `r` and `present` are `NA`.
#' @examples
#' fit <- pga(merge_trees(nasa_temperature))
#' pga_drivers(fit, n = 3)
#' @export
pga_drivers <- function(fit, n = 5, ...) {
  check_dots_empty(...)
  n <- check_count(n)
  driver_table(check_fit(fit), function(share, part) {
    utils::head(order(-share), n)
  })
}

# `pick(share, part)` gives the rows of the origin's branches to list for an
# axis.
driver_table <- function(fit, pick) {
  origin <- origin_branches(fit)
  shares <- axis_shares(fit, origin)
  rows <- lapply(seq_len(fit_rank(fit)), function(k) {
    picked <- pick(shares[, k], origin$part)
    picked[shares[picked, k] > 0]
  })
  axis <- rep(seq_along(rows), lengths(rows))
  rows <- unlist(rows)
  drivers <- rows_of(origin, rows)
  unknown <- rep(NA_real_, length(rows))
  found <- list(r = unknown, present = unknown)
  if (!is.null(fit[["data"]])) found <- drivers_in_members(fit, drivers, axis)
  new_table(c(
    list(axis = axis, part = fit$space$parts[drivers$part],
         branch = drivers$branch, share = shares[cbind(rows, axis)],
         r = found$r, persistence = drivers$persistence,
         present = found$present),
    found$places
  ), "mt_drivers")
}

drivers_in_members <- function(fit, drivers, axis) {
  matched <- matched_columns(fit, drivers, "for drivers")
  persistence <- matched_persistence(matched)
  list(
    r = correlations(persistence, fit$scores)[cbind(seq_along(axis), axis)],
    present = colMeans(!is.na(matched$birth)),
    places = typical_places(matched, persistence)
  )
}

# The `x`, `y` and `z` of each branch of matched_columns(), where known.
typical_places <- function(matched,
                           persistence = matched_persistence(matched)) {
  known <- intersect(c("x", "y", "z"), names(matched))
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

# For summary(): an axis's first few, and the first of any other part that
# holds a twentieth of it.
leading_drivers <- function(fit) {
  driver_table(fit, function(share, part) {
    rows <- order(-share)
    heads_part <- !duplicated(part[rows]) &
      stats::ave(share, part, FUN = sum)[rows] >= 0.05
    rows[seq_along(rows) <= 3 | heads_part]
  })
}
