#' Follow features through a sequence
#'
#' Matches each member with the next, as [mt_match()] does, and chains the
#' matches into tracks. A track ends where its branch goes to the diagonal, and
#' a branch with no partner in the member before starts a new one. No track
#' passes through a flat field.
#'
#' A feature keeps its track while it moves, in one step, by less than about its
#' persistence over the weight of [`place`][mt_metric]. To follow faster ones,
#' lower that weight; at 0, features whose values cross may swap tracks. One
#' that grows about fourfold in a step starts a new track.
#'
#' @inheritParams mt_dist
#' @param x An [mt_ensemble], a fit, or anything that [as_ensemble()] takes.
#' @param metric An [mt_metric()], or its short name. `NULL` means diagrams,
#'   since a feature stays itself when its parent changes, with
#'   `place = "auto"` if positions are known on one domain. A fit's own metric
#'   is used if it has a `place`.
#' @param by A label [for each member][mt_info], such as the info column that
#'   holds its run, or `NULL`. Each run is tracked on its own, and all are
#'   measured with one metric.
#' @param time Numbers or dates, [one for each member][mt_info], that put each
#'   run in order. `NULL` keeps the members' order.
#' @return A data frame of class `mt_track`: the [branch
#'   table][as.data.frame.mt_ensemble], with each extremum's `x`, `y` and `z`
#'   where they are known, and two integer columns. `step` is the member's
#'   position in its run. `track` numbers the tracks by falling persistence,
#'   summed over their steps. Info of either name gets a suffix.
#' @examples
#' at <- seq(0, 1, by = 0.01)
#' hill <- function(centre) exp(-((at - centre) / 0.05)^2)
#' series <- lapply(0:4 / 20, function(t) hill(0.1 + t) + hill(0.9 - t) / 2)
#' tracks <- mt_track(merge_trees(series, coords = list(at)))
#' tracks[tracks$track == 2, c("step", "x", "persistence")]
#' @export
mt_track <- function(x, metric = NULL, ..., by = NULL, time = NULL,
                     threads = NULL, progress = interactive()) {
  check_dots_empty(...)
  metric <- metric %||% if (uses_place(own_metric(x))) own_metric(x)
  x <- check_some_members(as_ensemble(x))
  metric <- as_metric(metric %||% tracking_metric(x), x)
  check_infinite_pairs(x, names(x), metric)
  runs <- member_runs(info_table(x), rlang::enquo(by), rlang::enquo(time),
                      guess = FALSE)
  rows <- unlist(runs$rows, use.names = FALSE)
  args <- list(members = unclass(x)[rows],
               group = rep(seq_along(runs$rows), lengths(runs$rows)),
               space = make_space(metric, x),
               run = run_options(threads, progress))
  track <- naming_members(names(x)[rows], .Call(ffi_track, args))$track
  counts <- branch_counts(x)
  track <- track[order(rep(rows, counts[rows]))]
  table <- as.data.frame(x)
  totals <- rowsum(table$persistence, track)
  new_table(with_columns(table, list(
    track = order(order(-totals))[track],
    step = rep(runs$step, counts)
  )), "mt_track", empty_members = attr(table, "empty_members"),
  members = x, by = runs$by)
}

tracking_metric <- function(x) {
  placed <- tryCatch({
    n_axes <- count_axes(x)
    common_domain(x, n_axes)
    TRUE
  }, mtpga_error_input = function(error) FALSE)
  if (!placed && any(lengths(lapply(all_parts(x), `[[`, "position")) > 0)) {
    notify("Features are tracked by their values alone, since their positions ",
           "are not all known on one domain.")
  }
  mt_metric("diagram", place = if (placed) "auto" else 0)
}

# Unlike a data frame's, so that subset() keeps what the plots need.
#' @export
`[.mt_track` <- function(x, ...) {
  part <- NextMethod()
  if (is.data.frame(part)) {
    for (name in c("members", "by")) attr(part, name) <- attr(x, name)
  }
  part
}
