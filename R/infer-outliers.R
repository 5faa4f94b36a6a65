#' Is this member unusual?
#'
#' A member can be unusual in two ways. Its *score distance*, within the basis,
#' is the length of its scores, each divided by its axis's standard deviation.
#' Its *residual distance*, to the basis, is [residuals()][predict.mt_pga]: it
#' is large if the member differs in a way that the axes do not describe.
#'
#' A fit is closer to its own members than to new ones, so the cut-offs come
#' from cross-validation: each fold of members is measured by a fit of the
#' others. Without `newdata`, those held-out distances are the ones reported, so
#' an outlier cannot hide by drawing an axis to itself.
#'
#' Each distance gets half of `level`. Its cut-off is the upper prediction limit
#' of Student's \eqn{t} for the held-out distances to the power 2/3, which makes
#' a sum of squares nearly normal (Wilson and Hilferty). A distance is *gross*
#' if, on that scale, it is more than 5 scaled median absolute deviations above
#' the median.
#'
#' * For the fit's own members, gross distances are left out of the cut-offs, so
#'   that one outlier does not mask another.
#' * For `newdata`, all the fit's members count as ordinary, and a message names
#'   any that are gross: fit again without them if they are faulty. A cut-off is
#'   also at least the held-out distance of rank \eqn{(n + 1)(1 - level / 2)},
#'   or the largest. From \eqn{n = 2 / level} members on, that keeps close to
#'   the level whatever the distribution.
#'
#' Members are taken to be independent. The steps of a run are not: give the
#' runs as `strata`. Whole runs are then held out, the limit adds the variances
#' within and between runs, and \eqn{t} has one degree of freedom fewer than
#' there are runs. So with two or three runs only gross outliers are flagged.
#'
#' A fit from `read_pga()` has no members to hold out, and a message says so.
#' Its score cut-off is Hotelling's, for normal scores. Its residual cut-off
#' comes from the stored residuals, with squares enlarged by Akaike's
#' \eqn{(n + k + 1) / (n - k - 1)} for \eqn{n} members and \eqn{k} axes. Without
#' `newdata`, its members get their fitted distances, which flags too few.
#'
#' @param fit A fit from [pga()], with at least 3 more members than axes.
#' @param newdata New members to judge; see [predict.mt_pga()]. `NULL` means the
#'   fit's own.
#' @param level A number above 0 and at most 0.5: the share of ordinary members
#'   that may be flagged.
#' @param strata A label [for each of the fit's members][mt_info], such as its
#'   run, or `NULL`. Members that share one are held out together.
#' @inheritParams pga_cv
#' @return A data frame of class `mt_outliers`, with a row for each member:
#'   `member`, `score_distance`, `residual_distance`, `score_cutoff`,
#'   `residual_cutoff`, and `outlier`, which is `TRUE` if either is exceeded.
#'
#'   Then come the `part`, `branch` and place `x`, `y`, `z` of the member's
#'   branch that its reconstruction misses most: the costliest in their
#'   [matching][mt_match]. The fit's own outliers are reconstructed by a fit of
#'   the other members. What is not known is `NA`.
#' @seealso `vignette("inference")` has the measured error rates.
#' @examples
#' trees <- merge_trees(simulate_fields(30, classes = 3, seed = 1))
#' fit <- pga(trees[1:18], rank = 1)
#' set.seed(1)
#' # The last two are of a class that the fit has not seen.
#' pga_outliers(fit, trees[19:22])
#' @export
pga_outliers <- function(fit, newdata = NULL, ..., level = 0.05, folds = 10,
                         strata = NULL, threads = NULL,
                         progress = interactive()) {
  check_dots_empty(...)
  rank <- fit_rank(check_fit(fit))
  if (nrow(fit$scores) < rank + 3) {
    raise("input", "Cut-offs for ", counted(rank, "axis", "axes"), " need at ",
          "least ", rank + 3, " members, but the fit has ", nrow(fit$scores),
          ".")
  }
  level <- check_number(level, 0, 0.5, open = TRUE)
  units <- resampling_units(rlang::enquo(strata), fit$info)
  found <- project(fit, newdata, NULL, threads, progress)
  judged <- member_distances(
    standard_scores(found$scores, axis_variance(fit)$sd), found$costs
  )
  limit <- if (is.null(newdata)) own_limit else new_limit
  if (is.null(fit[["data"]])) {
    cutoffs <- stored_cutoffs(fit, limit, level / 2, units)
  } else {
    folds <- make_folds(rlang::enquo(folds), fit$info, units)
    held <- held_out_distances(fit, folds, threads, progress)
    cutoffs <- lapply(held, limit, level / 2, units)
    if (is.null(newdata)) judged <- held else name_gross(fit$info$member, held)
  }
  # An exact fit leaves only rounding, which is no sign of anything.
  cutoffs$residual <- max(cutoffs$residual,
                          1e-7 * sqrt(stats::median(fit$costs[, 1])))
  # Keeps a distance that equals its cut-off below it, despite rounding.
  cutoffs <- lapply(cutoffs, \(at) rep(at * (1 + 1e-9), nrow(found$scores)))
  outlier <- judged$score > cutoffs$score | judged$residual > cutoffs$residual
  new_table(c(
    list(member = found$info$member, score_distance = judged$score,
         residual_distance = judged$residual, score_cutoff = cutoffs$score,
         residual_cutoff = cutoffs$residual, outlier = outlier),
    outlier_branches(fit, found, is.null(newdata) & outlier, threads, progress)
  ), "mt_outliers")
}

# The missed branches of the members `found` by project(). Those that must be
# `unseen` are left out of the fit, since an axis may have taken their feature.
outlier_branches <- function(fit, found, unseen, threads, progress) {
  x <- found$data
  unknown <- rep(NA_real_, length(unseen))
  columns <- list(part = as.character(unknown), branch = as.integer(unknown),
                  x = unknown, y = unknown, z = unknown)
  if (is.null(x)) {
    return(columns)
  }
  rebuilt <- unclass(reconstructions(fit, found$scores))
  if (any(unseen) && sum(!unseen) > fit_rank(fit)) {
    others <- pga(x[!unseen], fit_rank(fit), fit_metric(fit),
                  fit$settings$method, max_branches = length(fit$basis$parent),
                  threads = threads, progress = progress)
    rebuilt[unseen] <- unclass(fitted.mt_pga(others, x[unseen],
                                             threads = threads))
  }
  missed <- missed_branches(fit, x, rebuilt)
  known <- intersect(names(columns), names(missed))
  replace(columns, known, missed[known])
}

member_distances <- function(standard, costs) {
  list(score = unname(sqrt(rowSums(standard^2))),
       residual = sqrt(costs[, ncol(costs)]))
}

held_out_distances <- function(fit, folds, threads, progress) {
  job <- refit_job(fit, "for cut-offs")
  rank <- fit_rank(fit)
  if (fewest_fitted(folds) <= rank) {
    raise("argument", "To fit ", counted(rank, "axis", "axes"), ", each fold ",
          "must leave ", rank + 1, " members, but one leaves ",
          fewest_fitted(folds), ".", hint = "Use more folds.")
  }
  held <- held_out(job, folds, rank, threads, progress)
  member_distances(held$scores, held$costs)
}

# The value that one more distance like these exceeds with chance `tail`. It
# comes from a new one of the `units`, so only their number counts.
prediction_limit <- function(distances, tail, units) {
  values <- distances^(2 / 3)
  k <- max(2, length(unique(units)))
  centres <- stats::ave(values, units)
  between <- mean((centres - mean(values))^2) * (k + 1) / (k - 1)
  # Held-out runs share their fits' data, so they vary less than new ones would
  # (Nadeau and Bengio, 2003). That matters since runs are few.
  if (anyDuplicated(units)) between <- between * k / (k - 1)
  spread <- sqrt(between + mean((values - centres)^2))
  (mean(values) + stats::qt(tail, k - 1, lower.tail = FALSE) * spread)^(3 / 2)
}

own_limit <- function(distances, tail, units = seq_along(distances)) {
  kept <- !is_gross(distances)
  prediction_limit(distances[kept], tail, units[kept])
}

new_limit <- function(distances, tail, units = seq_along(distances)) {
  n <- length(distances)
  ranked <- sort(distances)[min(n, ceiling((n + 1) * (1 - tail)))]
  max(prediction_limit(distances, tail, units), ranked)
}

is_gross <- function(distances) {
  values <- distances^(2 / 3)
  centre <- stats::median(values)
  spread <- stats::mad(values)
  # If most are equal, as with few distinct members, there is no scale.
  spread > 1e-6 * max(values) & values > centre + 5 * spread
}

name_gross <- function(members, held) {
  gross <- members[is_gross(held$score) | is_gross(held$residual)]
  if (length(gross) > 0) {
    notify("The cut-offs are raised by the fit's own outliers: ",
           listed(quoted(gross)), ".")
  }
}

stored_cutoffs <- function(fit, limit, tail, units) {
  notify("The fit does not hold its members, so the cut-offs are approximate. ",
         "See ?pga_outliers.")
  n <- nrow(fit$scores)
  rank <- fit_rank(fit)
  optimism <- (n + rank + 1) / (n - rank - 1)
  hotelling <- rank * (n^2 - 1) / (n * (n - rank)) *
    stats::qf(tail, rank, n - rank, lower.tail = FALSE)
  list(
    score = sqrt(hotelling),
    residual = limit(sqrt(optimism * fit$costs[, rank + 1]), tail, units)
  )
}
