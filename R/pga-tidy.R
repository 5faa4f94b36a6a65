#' A fit as tidy tables
#'
#' Methods for the generics that broom uses.
#'
#' @param x A fit from [pga()].
#' @param matrix `"scores"`, `"loadings"` or `"variance"`: which table to give.
#'   broom's other names for the tables of [prcomp()] work too; see below.
#' @param newdata New members to use instead of the fit's; see
#'   [predict.mt_pga()].
#' @param data A data frame with a row for [each member][mt_info], or `NULL`.
#'   It may also come second, if it cannot be read as members.
#' @inheritParams predict.mt_pga
#' @return Data frames. `tidy()` gives a long table, whose `axis` counts from 1:
#'
#'   * Scores: `member`, `axis` and `score`.
#'   * Loadings: the origin's `part` and `branch`, `axis` and `loading`. An axis
#'     is a vector that moves each branch's birth and death, and a
#'     branch's loading is its share of the squared length. So an axis's
#'     loadings sum to 1, or are all 0 if it had nothing left to explain. They
#'     have no sign; [pga_correlation()] says which way a branch moves.
#'   * Variance: `axis`, and the energy `removed`, `sd`, `projected` variance
#'     and `cumulative` variance of [summary()][summary.mt_pga].
#'
#'   broom's other names give broom's columns:
#'
#'   * `"x"`, `"u"`, `"samples"`: `row`, `PC` and the score's `value`.
#'   * `"rotation"`, `"v"`, `"variables"`: `column`, `PC` and the signed `value`
#'     of [coef()][coef.mt_pga].
#'   * `"pcs"`, `"d"`, `"eigenvalues"`: `PC`, `std.dev`, `percent` and
#'     `cumulative`. The last two are the energy removed by each axis, and by
#'     those so far.
#'
#'   `glance()` gives one row: the number of members `nobs`, `rank`, the
#'   origin's `branches`, `metric`, `method`, the share of the energy that all
#'   axes have `removed`, the `energy` that is left, and their cumulative
#'   `projected` variance.
#'
#'   `augment()` gives [pga_layout()] and `.resid`, each member's distance to
#'   its reconstruction. With `data`, it gives that table with the scores and
#'   `.resid` added.
#' @examples
#' fit <- pga(merge_trees(simulate_fields(12, seed = 1)))
#' tidy(fit, "variance")
#' head(tidy(fit, "loadings"))
#' glance(fit)
#' head(augment(fit))
#' @export
tidy.mt_pga <- function(x, matrix = c("scores", "loadings", "variance"), ...) {
  check_tidy_dots(...)
  check_fit(x)
  own <- c("scores", "loadings", "variance")
  brooms <- c("x", "u", "samples", "rotation", "v", "variables", "pcs", "d",
              "eigenvalues")
  switch(
    check_choice(matrix, c(own, if (!identical(matrix, own)) brooms)),
    scores = score_table(x), loadings = loading_table(x),
    variance = axis_variance(x),
    x = , u = , samples = broom_table(x$scores, "row"),
    rotation = , v = , variables = broom_table(coef.mt_pga(x), "column"),
    broom_variance(axis_variance(x))
  )
}

broom_variance <- function(variance) {
  new_table(list(PC = variance$axis, std.dev = variance$sd,
                 percent = axis_gains(variance), cumulative = variance$removed))
}

# A matrix with a column for each axis, row by row.
broom_table <- function(values, key) {
  values <- t(values)
  new_table(stats::setNames(
    list(colnames(values)[col(values)], c(row(values)), c(values)),
    c(key, "PC", "value")
  ))
}

score_table <- function(fit) {
  new_table(list(
    member = fit$info$member[row(fit$scores)], axis = c(col(fit$scores)),
    score = c(fit$scores)
  ))
}

loading_table <- function(fit) {
  origin <- origin_branches(fit)
  rank <- fit_rank(fit)
  new_table(list(
    part = rep(fit$space$parts[origin$part], rank),
    branch = rep(origin$branch, rank),
    axis = rep(seq_len(rank), each = nrow(origin)),
    loading = c(axis_shares(fit, origin))
  ))
}

#' @rdname tidy.mt_pga
#' @export
glance.mt_pga <- function(x, ...) {
  check_dots_empty(...)
  rank <- fit_rank(check_fit(x))
  variance <- axis_variance(x)
  new_table(list(
    nobs = nrow(x$scores), rank = rank, branches = nrow(origin_branches(x)),
    metric = metric_name(x$settings$metric), method = x$settings$method,
    removed = variance$removed[rank], energy = sum(x$costs[, rank + 1]),
    projected = variance$cumulative[rank]
  ))
}

#' @rdname tidy.mt_pga
#' @export
augment.mt_pga <- function(x, newdata = NULL, ..., threads = NULL,
                           progress = interactive(), data = NULL, rank = NULL) {
  check_dots_empty(...)
  check_fit(x)
  if (is.null(data) && describes_members(newdata, x)) {
    data <- newdata
    newdata <- NULL
  }
  found <- project(x, newdata, NULL, threads, progress, rank)
  resid <- list(.resid = unname(residual_distances(found)))
  if (is.null(data)) {
    return(`[<-`(layout_table(found), ".resid", value = resid))
  }
  augmented(data, found$info, c(matrix_columns(found$scores), resid))
}

# broom's second argument is a table about the fit's members; ours is new ones.
describes_members <- function(table, fit) {
  is.data.frame(table) && nrow(table) == nrow(fit$scores) &&
    !any(c("birth", "death") %in% tolower(names(table))) &&
    is.null(fit$recipe$field$along) &&
    !holds(is_ensemble(suppressMessages(make_like(table, fit, 1, FALSE))))
}
