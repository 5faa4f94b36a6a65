#' The members' places in the basis
#'
#' @param fit A fit from [pga()].
#' @param newdata New members to lay out instead of the fit's; see
#'   [predict.mt_pga()].
#' @inheritParams mt_dist
#' @return A data frame with a row for each member: `member`, its scores `PG1`,
#'   `PG2` and so on, and its [mt_info()].
#' @examples
#' runs <- simulate_fields(12, seed = 1)
#' pga_layout(pga(merge_trees(runs$fields, info = runs$info)))
#' @export
pga_layout <- function(fit, newdata = NULL, ..., threads = NULL,
                       progress = interactive()) {
  check_dots_empty(...)
  layout_table(project(check_fit(fit), newdata, NULL, threads, progress))
}

layout_table <- function(projection) {
  columns <- c(projection$info[1], matrix_columns(projection$scores),
               projection$info[-1])
  new_table(stats::setNames(columns, make.unique(names(columns))))
}

#' How each feature follows the scores
#'
#' [pga_features()] finds each branch of the origin in the members that have it.
#' This gives Pearson's correlation, over the members, between that branch's raw
#' persistence and the scores. A branch near the unit circle grows with the
#' scores in its direction. To find what an axis is made of, use
#' [pga_drivers()]: small branches correlate by chance.
#'
#' @param fit A fit from [pga()].
#' @param what `"persistence"`, which is 0 in a member with no matching branch;
#'   or `"birth"` or `"death"`, for which such members are left out.
#' @param ... Not used.
#' @return A data frame of class `mt_correlation`, with a row for each branch of
#'   [pga_origin()]: `part`, `branch`, its `persistence` in the origin, and the
#'   correlations `PG1`, `PG2` and so on. They are `NA` where nothing varies.
#' @examples
#' fit <- pga(merge_trees(simulate_fields(12, seed = 1)$fields))
#' head(pga_correlation(fit))
#' @export
pga_correlation <- function(fit, what = c("persistence", "birth", "death"),
                            ...) {
  check_dots_empty(...)
  what <- check_choice(what, c("persistence", "birth", "death"))
  origin <- origin_branches(check_fit(fit))
  matched <- matched_columns(fit, origin, "for correlations",
                             c("birth", "death"))
  values <- matched[[what]] %||% matched_persistence(matched)
  named <- list(part = fit$space$parts[origin$part], branch = origin$branch)
  by_axis <- function(x) matrix_columns(`colnames<-`(x, colnames(fit$scores)))
  new_table(
    c(named, list(persistence = origin$persistence),
      by_axis(correlations(values, fit$scores))),
    "mt_correlation", what = what,
    shares = new_table(c(named, by_axis(axis_moves(fit, origin)$share)))
  )
}

#' @export
mt_info.mt_pga <- function(x) check_fit(x)$info # nolint: object_name_linter.

#' @export
layout_points.mt_pga <- function(layout) { # nolint: object_name_linter.
  structure(check_fit(layout)$scores, info = layout$info)
}
