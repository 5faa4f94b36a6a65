#' When does the regime change?
#'
#' Cuts a run into `n` *phases* of consecutive members, so that the members of a
#' phase are as alike as they can be. A phase's *spread* is the sum of its
#' pairs' squared distances, over its number of members: for points, their sum
#' of squares about the mean. Dynamic programming finds the cut with the least
#' summed spread, from all distances within the run.
#'
#' Any run can be cut, and a steady drift gives phases of like length. Choose
#' the `n` beyond which the spread hardly falls; the [plot][autoplot.mt_phases]
#' shows it. Under a steady drift it falls as \eqn{1 / n^2}, with no such knee.
#'
#' @inheritParams mt_dist
#' @param x An [mt_ensemble], a fit, or anything that [as_ensemble()] takes.
#' @param n A whole number of phases for each run, at most 1,000.
#' @param by Each member's [run][mt_info], or `NULL` for one run. Each run gets
#'   its own cuts, and all are measured with one metric.
#' @return A data frame of class `mt_phases`, with a row for each member:
#'   `member`; its `run`, with `by`; its `time`, if known; and its `phase`, a
#'   whole number from 1. It prints as a table of the phases.
#'
#'   The attribute `"spread"` is a data frame with the least `spread` of `n`
#'   phases, summed over the runs, and the share of one phase's that is `left`.
#'   It goes up to 10 phases, or 3 more than were asked for.
#' @references Fisher, W. D. (1958) On grouping for maximum homogeneity.
#'   *Journal of the American Statistical Association* 53, 789-798.
#' @seealso `vignette("runs")`
#' @examples
#' phases <- mt_phases(merge_trees(simulate_fields(12, seed = 1)), 3)
#' phases
#' attr(phases, "spread")
#' @export
mt_phases <- function(x, n, metric = NULL, ..., by = NULL, time = NULL,
                      cluster = NULL, threads = NULL,
                      progress = interactive()) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x)
  x <- check_some_members(as_ensemble(x))
  if (missing(n)) raise("argument", "`n`, the number of phases, is missing.")
  n <- check_count(n, 1, 1000)
  runs <- member_runs(info_table(x), rlang::enquo(by), rlang::enquo(time))
  sizes <- check_run_lengths(runs, n, "phase")
  check_pairs(sum(choose(sizes, 2)))
  job <- distance_job(x, names(x), as_metric(metric, x), threads)
  most <- min(sizes, max(10L, n + 3L))
  found <- lapply(unname(runs$rows), function(rows) {
    d <- job_distances(job_among(job, rows), cluster, progress)
    .Call(ffi_phases, list(d = d, size = length(rows), n = n, most = most,
                           run = run_options()))
  })
  spread <- Reduce(`+`, lapply(found, `[[`, "spread"))
  left <- if (spread[1] > 0) spread / spread[1] else spread
  new_table(
    list(member = names(x), run = runs$by, time = runs$time$values,
         phase = by_member(runs, lapply(found, `[[`, "phase"))),
    "mt_phases", size = length(x), time_title = runs$time$title,
    spread = new_table(list(n = seq_len(most), spread = spread, left = left))
  )
}

#' @export
print.mt_phases <- function(x, ...) {
  if (!identical(nrow(x), attr(x, "size")) ||
        !all(c("member", "phase") %in% names(x))) {
    return(NextMethod())
  }
  runs <- result_runs(x)
  rows <- unlist(runs$rows)
  starts <- runs$step[rows] == 1 | c(TRUE, diff(x$phase[rows]) != 0)
  at <- x[["time"]] %||% x$member
  n <- max(x$phase)
  cat(counted(n, "phase"),
      if (!is.null(runs$by)) paste(" in", counted(length(runs$rows), "run")),
      ". Spread left: ", percent(attr(x, "spread")$left[n]), ".\n", sep = "")
  print(new_table(list(
    run = runs$by[rows[starts]], phase = x$phase[rows[starts]],
    from = at[rows[starts]], to = at[rows[c(starts[-1], TRUE)]],
    members = tabulate(cumsum(starts))
  )), ..., row.names = FALSE)
  invisible(x)
}
