# Axes fitted beyond `rank`, to see what an axis gains by chance.
spare_axes <- 3

# Variation that is spread evenly over more than this share of the branches is
# noise, however sharply it ends.
most_modes <- 0.8

#' How many axes?
#'
#' Cross-validation: each fold of members is held out in turn, and projected on
#' the axes of the others. A held-out member gets scores of its own, so its
#' error falls even with an axis of pure noise. What marks a mode of variation
#' is that its *gain*, the fall in error, stands clear of later axes' gains.
#'
#' The *noise* under an axis is the largest gain of any later axis (three spare
#' ones are fitted for this), and at least the error that is left for each birth
#' and death of an average member. As in Mallows' \eqn{C_p}, a score is worth
#' fitting if it gains twice the noise. Both are means of \eqn{n} squares, so an
#' axis passes if its gain is above \eqn{2 F} times the noise, where \eqn{F} is
#' the 95% point of \eqn{F_{n, n}}, and \eqn{n} counts members, or `strata` if
#' given. That is a factor in variance of 5.4 for 12, and 3.4 for 40. The best
#' rank is the last axis that passes. Earlier axes need not, since modes can be
#' equally strong.
#'
#' There may be more modes than `rank`. So if the error that is left would be
#' used up by a few more axes like the spare ones, those are fitted too. If any
#' axis beyond `rank` passes, `best` is `rank`, and a message says to try more.
#' Only modes that number at most four fifths of a member's branches are looked
#' for: what moves all branches alike is noise.
#'
#' If no axis passes, the gains fall smoothly or not at all. The noise is then
#' taken to be the error that is left for each branch, and `best` is the last
#' axis that passes against that, or 0. With smooth gains there is no natural
#' rank, and `error` tells what each one costs.
#'
#' Under `metric = "tree"` the root's noise is a further mode, since all
#' branches are measured against it.
#'
#' @param x An [mt_ensemble], anything that [as_ensemble()] takes, or a fit from
#'   [pga()], whose members and settings are then used. For `tidy()`, a result.
#' @param rank A whole number: the most axes to try. It must be at least 2 below
#'   the number of members that each fold leaves; the default is lowered to
#'   that.
#' @param folds A whole number of folds, dealt with R's random numbers, or [each
#'   member's fold][mt_info].
#' @param strata [A label for each member][mt_info], to hold out whole subjects
#'   or runs, or `NULL`.
#' @inheritParams mt_dist
#' @return A data frame of class `mt_cv`, with a row for each `rank` from 0:
#'   `error`, the held-out members' mean squared distance to their
#'   reconstructions; `se`, its standard error over members or strata; the
#'   axis's `gain` and the gain `needed` to pass; and `best`, which is `TRUE` in
#'   one row. `tidy()` gives it as a plain data frame.
#' @seealso `vignette("inference")` has the measured accuracy.
#' @examples
#' trees <- merge_trees(simulate_fields(24, classes = 3, seed = 1),
#'                      threshold = 0.05)
#' set.seed(1)
#' pga_cv(trees, rank = 4, metric = "diagram", folds = 4)
#' @export
pga_cv <- function(x, rank = 5, metric = NULL, ..., folds = 10, threads = NULL,
                   progress = interactive(), strata = NULL) {
  check_dots_empty(...)
  is_fit <- inherits(x, "mt_pga")
  if (is_fit && !is.null(metric)) {
    raise("argument", "`metric` cannot be given: a fit has its own.")
  }
  job <- if (is_fit) {
    refit_job(x, "for cross-validation")
  } else {
    default_job(x, metric)
  }
  info <- info_table(job$x)
  units <- resampling_units(rlang::enquo(strata), info)
  folds <- make_folds(rlang::enquo(folds), info, units)
  # The most axes that every fold can fit; one must be spare.
  room <- fewest_fitted(folds) - 1
  rank <- check_count(if (missing(rank)) max(1, min(rank, room - 1)) else rank,
                      arg = "rank")
  if (rank >= room) {
    raise("argument", "To judge ", counted(rank, "axis", "axes"), ", each ",
          "fold must leave ", rank + 2, " members, but one leaves ", room + 1,
          ".", hint = "Use a lower `rank`, or more folds or members.")
  }
  branches <- mean(branch_counts(job$x))
  judge <- function(axes) {
    costs <- held_out(job, folds, min(axes, room), threads, progress)$costs
    cv_table(costs, rank, branches, units)
  }
  table <- judge(rank + spare_axes)
  modes <- attr(table, "modes")
  if (!table$best[rank + 1] && rank + spare_axes < room &&
        modes <= min(most_modes * branches + 1, 3 * (rank + spare_axes))) {
    table <- judge(modes + spare_axes)
  }
  if (table$best[rank + 1]) {
    notify("The best rank is the largest tried, so there may be more modes. ",
           if (rank + 1 < room) "Try a larger `rank`." else
             "To try more takes more members or folds.",
           class = "mtpga_message_rank")
  }
  structure(table, modes = NULL)
}

#' @rdname pga_cv
#' @export
tidy.mt_cv <- function(x, ...) {
  check_dots_empty(...)
  new_table(as.list(x)[seq_along(x)])
}

# `costs` has a row for each member, and a column for 0, 1, ... axes, spare ones
# included. An average member has so many `branches`. The attribute `modes` says
# after how many axes like the last no error would be left.
cv_table <- function(costs, rank, branches, units) {
  n <- max(units)
  error <- colMeans(costs)
  gain <- -diff(error)
  rounding <- error[1] * 1e-12
  axes <- seq_len(max(rank, min(length(gain) - 1, most_modes * branches)))
  margin <- 2 * stats::qf(0.95, n, n)
  needed <- margin * pmax(rev(cummax(rev(gain)))[axes + 1], rounding,
                          error[axes + 1] / pmax(2 * branches - axes, 1))
  if (!any(gain[axes] > needed)) {
    taken <- 0:min(length(gain), most_modes * branches)
    noise <- max(min(error[taken + 1] / pmax(branches - taken, 1)), rounding)
    needed <- pmin(needed, margin * noise)
  }
  last <- mean(utils::tail(gain, 2))
  shown <- 0:rank + 1
  deviations <- rowsum(less_means(costs[, shown, drop = FALSE]), units)
  new_table(list(
    rank = 0:rank, error = error[shown],
    se = sqrt(colSums(deviations^2) * n / (n - 1)) / nrow(costs),
    gain = c(NA, gain)[shown], needed = c(NA, needed)[shown],
    best = 0:rank == min(rank, max(0, which(gain[axes] > needed)))
  ), "mt_cv", modes = if (last > rounding) {
    length(gain) + round(error[length(error)] / last)
  } else {
    Inf
  })
}
