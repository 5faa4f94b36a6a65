#' Is an axis real?
#'
#' Draws the members with replacement, fits each resample as `fit` was fitted,
#' and projects all the original members on it. Each resample has its own origin
#' and branches, so its axes are compared with the fit's through those scores:
#' the two axes whose scores covary most are paired first, then the best two of
#' the rest, and so on, and each takes its partner's sign. Axes are never
#' rotated, so that doubt about a direction shows in the intervals.
#'
#' An axis's *stability* is its mean absolute correlation with its partners. Its
#' *span* is the mean multiple correlation with all the axes of a resample. Two
#' modes of like strength turn freely in their plane, and have a low stability
#' but a span near 1: the plane is real, though its axes are arbitrary. An axis
#' of noise is lower in both, but can reach 0.8, because the resamples share
#' most of their members with the fit.
#'
#' @section Intervals:
#' An axis is fitted to its members' noise too, so its share of the variance is
#' too high, and a resample's is higher again. The share is therefore estimated
#' twice more: with the bootstrap's bias taken off, which as a rule takes off
#' too little, and on the members that each resample left out, which takes off
#' too much. The interval spans all three, and \eqn{t} standard errors beyond,
#' on the arcsine scale. With much noise it lies mostly below the `estimate`,
#' and errs on the wide side.
#'
#' A score's interval is for that member's place on the population's axis, and
#' includes the doubt about the origin. It reaches \eqn{t} times the resampled
#' scores' root mean square difference from the fit's, either way.
#'
#' Both assume independent members, or independent `strata`; Student's \eqn{t}
#' has one degree of freedom fewer than there are of those. The intervals mean
#' little for an unstable axis; and since even noise has variance, an interval
#' above 0 does not show that an axis is real.
#'
#' @param fit A fit from [pga()].
#' @param times A whole number of resamples, drawn with R's random numbers. Each
#'   costs one fit.
#' @param level A number between 0 and 1: the intervals' confidence level.
#' @param strata [A label for each member][mt_info], to draw whole subjects or
#'   runs, or `NULL` to draw single members.
#' @inheritParams mt_dist
#' @return A data frame of class `mt_bootstrap`, with a row for each axis's
#'   projected variance (see [summary()][summary.mt_pga]) and for each score:
#'   `term` (`"variance"` or `"score"`), `axis`, `member` (`NA` for a variance),
#'   the fit's `estimate`, its `lower` and `upper` limits, and the axis's
#'   `stability` and `span`. Printing shows the variances.
#' @seealso `vignette("inference")` has the measured coverage.
#' @examples
#' trees <- merge_trees(simulate_fields(18, seed = 1), threshold = 0.05)
#' set.seed(1)
#' pga_bootstrap(pga(trees, rank = 3, metric = "diagram"), times = 50)
#' @export
pga_bootstrap <- function(fit, times = 200, ..., level = 0.95, threads = NULL,
                          progress = interactive(), strata = NULL) {
  check_dots_empty(...)
  job <- refit_job(fit, "for resampling")
  times <- check_count(times, 2, 1e6)
  level <- check_number(level, 0, 1, open = TRUE)
  members <- seq_along(job$x)
  units <- split(members, resampling_units(rlang::enquo(strata), fit$info))
  splits <- lapply(seq_len(times), function(i) {
    drawn <- units[sample.int(length(units), replace = TRUE)]
    list(train = unlist(drawn, use.names = FALSE), test = members)
  })
  found <- refit_all(job, splits, fit_rank(fit), threads, progress,
                     residuals = FALSE)
  bootstrap_table(fit, found, splits, length(units), level)
}

# For each of the `reference` scores, the resampled axis that is its `partner`,
# that axis's `scores` with the same sign, and how well it was found again.
align_axes <- function(scores, reference, unit = unit_columns(reference)) {
  # By correlation, a tiny axis that echoes a large one could take its place.
  partner <- greedy_partners(abs(stats::cov(reference, scores)))
  scores <- scores[, partner, drop = FALSE]
  own <- unit_columns(scores)
  paired <- colSums(unit * own)
  list(
    partner = partner,
    scores = scores * rep(1 - 2 * (paired < 0), each = nrow(scores)),
    stability = abs(paired),
    span = sqrt(colSums((unit - stats::.lm.fit(own, unit)$residuals)^2))
  )
}

# Centred columns of length 1, or 0 if they hold nothing but rounding.
unit_columns <- function(scores) {
  centred <- t(t(unname(scores)) - colMeans(scores))
  standard_scores(centred, sqrt(colSums(centred^2)))
}

# For each row a column of its own, taking the largest entries first.
greedy_partners <- function(likeness) {
  partner <- integer(nrow(likeness))
  for (step in seq_along(partner)) {
    best <- arrayInd(which.max(likeness), dim(likeness))
    partner[best[1]] <- best[2]
    likeness[best[1], ] <- -1
    likeness[, best[2]] <- -1
  }
  partner
}

# `units` members or strata were drawn for each of the `splits`.
bootstrap_table <- function(fit, found, splits, units, level) {
  unit <- unit_columns(fit$scores)
  resamples <- Map(function(resample, split) {
    aligned <- align_axes(resample$scores, fit$scores, unit)
    c(aligned, list(
      projected = resample$projected[aligned$partner],
      left_squares = colSums(aligned$scores[-split$train, , drop = FALSE]^2),
      left_energy = sum(resample$costs[-split$train, 1])
    ))
  }, found, splits)
  gather <- function(name) {
    matrix(unlist(lapply(resamples, `[[`, name)), ncol = length(resamples))
  }
  reach <- stats::qt((1 + level) / 2, units - 1) * sqrt(units / (units - 1))
  projected <- axis_variance(fit)$projected
  limits <- share_limits(
    projected, gather("projected"),
    share_of(rowSums(gather("left_squares")), sum(gather("left_energy"))), reach
  )
  scores <- score_table(fit)
  margin <- reach * sqrt(rowMeans((gather("scores") - scores$score)^2))
  axis <- c(seq_along(projected), scores$axis)
  new_table(list(
    term = rep(c("variance", "score"), c(length(projected), nrow(scores))),
    axis = axis, member = c(rep(NA, length(projected)), scores$member),
    estimate = c(projected, scores$score),
    lower = c(limits$lower, scores$score - margin),
    upper = c(limits$upper, scores$score + margin),
    stability = rowMeans(gather("stability"))[axis],
    span = rowMeans(gather("span"))[axis]
  ), "mt_bootstrap", level = level, times = length(resamples))
}

# Limits for shares, from those `resampled` (a column each) and those of the
# members `left_out`. `reach` is in standard errors.
share_limits <- function(estimate, resampled, left_out, reach) {
  # A bent axis can hold more than all the variance.
  most <- max(1, estimate, resampled, left_out)
  angle <- function(share) asin(sqrt(share / most))
  share <- function(angle) most * sin(clamped(angle, c(0, pi / 2)))^2
  centres <- cbind(angle(estimate), angle(left_out),
                   2 * angle(estimate) - rowMeans(angle(resampled)))
  margin <- reach * apply(angle(resampled), 1, stats::sd)
  # Rounding must not put the estimate outside.
  list(lower = pmin(estimate, share(apply(centres, 1, min) - margin)),
       upper = pmax(estimate, share(apply(centres, 1, max) + margin)))
}

#' @export
print.mt_bootstrap <- function(x, digits = 3, ...) {
  table <- as.data.frame(x)
  shown <- c("axis", "estimate", "lower", "upper", "stability", "span")
  is_whole <- all(c("term", shown) %in% names(x)) &&
    setequal(x$term, c("variance", "score")) && is_number(attr(x, "level"))
  if (is_whole) {
    cat("Projected variance, with ", percent(attr(x, "level")), " limits from ",
        counted(attr(x, "times"), "resample"), ":\n", sep = "")
    print(table[x$term == "variance", shown], digits = digits,
          row.names = FALSE)
    cat("as.data.frame() also shows ", counted(sum(x$term == "score"), "score"),
        ".\n", sep = "")
  } else {
    print(table, digits = digits, ...)
  }
  invisible(x)
}
