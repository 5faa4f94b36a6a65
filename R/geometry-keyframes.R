#' The members that best stand in for a sequence
#'
#' Picks `n` *keys*, among them the first member and the last. Each other member
#' is replaced by the point on the [geodesic][mt_geodesic] between the keys
#' around it, in proportion to its time. The keys are those with the least sum
#' of squared distances from the members to these stand-ins, found by dynamic
#' programming.
#'
#' Trying all keys of \eqn{N} members takes up to \eqn{N^3 / 6} distances. By
#' default that is done for runs of up to about 200 members of 35 branches, 100
#' of 100, or 45 of 300. Beyond that the gaps between keys are bounded. Longer
#' gaps are then tried only between the members that *greedy removal* keeps
#' longest, which drops the cheapest member again and again. So the error is
#' never above that method's.
#'
#' @inheritParams mt_dist
#' @param x An [mt_ensemble], a fit, or anything that [as_ensemble()] takes.
#' @param n A whole number of keys for each run, from 2 to the run's length.
#' @param by Each member's [run][mt_info], or `NULL` for one run. Each run gets
#'   its own keys, and all are measured with one metric.
#' @param time Each member's [time][mt_info], as numbers or dates. `NULL` means
#'   even steps, in the members' order.
#' @param max_gap A whole number: all gaps of up to so many members are tried.
#'   `Inf` always gives the best keys. `NULL` chooses as below.
#' @return A data frame of class `mt_keyframes`, with a row for each member:
#'
#'   * `member`; its `run` and `time`, if they were given; and whether it is a
#'     `key`.
#'   * `from`, `to`: the names of the keys around it; for a key, its own.
#'   * `t`: how far it lies from one to the other, from 0 to 1.
#'   * `error`: its distance to its stand-in, which is
#'     `mt_geodesic(x[[from]], x[[to]], t, metric)`.
#'
#'   The attribute `exact` says whether all choices were tried. Infinite pairs
#'   are capped as by [pga()].
#' @references Pont, M., Vidal, J., Delon, J. and Tierny, J. (2021) Wasserstein
#'   Distances, Geodesics and Barycenters of Merge Trees.
#'   \doi{10.48550/arXiv.2107.07789}
#' @examples
#' months <- merge_trees(nasa_temperature, threshold = 0.05)[1:24]
#' frames <- mt_keyframes(months, 6)
#' frames$member[frames$key]
#' autoplot(frames)
#' @export
mt_keyframes <- function(x, n, metric = NULL, ..., by = NULL, time = NULL,
                         max_gap = NULL, threads = NULL,
                         progress = interactive()) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x)
  x <- finite_ensemble(check_some_members(as_ensemble(x)))
  if (length(x) < 2) raise("input", "A sequence needs at least 2 members.")
  if (missing(n)) raise("argument", "`n`, the number of keys, is missing.")
  n <- check_count(n, 2, length(x))
  runs <- member_runs(info_table(x), rlang::enquo(by), rlang::enquo(time),
                      guess = FALSE)
  searches <- lapply(check_run_lengths(runs, n, "key"), key_search, n,
                     mean(branch_counts(x)), max_gap)
  args <- list(space = make_space(as_metric(metric, x), x), n = n,
               run = run_options(threads, progress))
  times <- runs$times
  from <- to <- costs <- double(length(x))
  for (i in seq_along(searches)) {
    rows <- runs$rows[[i]]
    found <- naming_members(names(x)[rows], .Call(ffi_keyframes, c(
      args, searches[[i]], list(members = x[rows], times = times[rows])
    )))
    key <- seq_along(rows) %in% found$keys
    from[rows] <- rows[found$keys[cumsum(key)]]
    to[rows] <- rows[found$keys[cumsum(key) + !key]]
    costs[rows] <- found$costs
  }
  key <- from == to
  new_table(list(
    member = names(x), run = runs$by, time = runs$time$values, key = key,
    from = names(x)[from], to = names(x)[to],
    t = ifelse(key, 0, (times - times[from]) / (times[to] - times[from])),
    error = sqrt(costs)
  ), "mt_keyframes", exact = all(vapply(searches, `[[`, NA, "exact")))
}

# The `max_gap` and `n_coarse` of src/geometry/keyframes.h, for `n` keys among
# `size` members. A search that cannot be exact gives half its work to each.
key_search <- function(size, n, branches, max_gap, work = 5e7) {
  gap <- seq_len(size - n + 1)
  segments <- 2 * (n > 2) + (n > 3) * pmax(size - gap - 2, 0)
  distances <- cumsum(segments * (gap - 1))
  # From about 35 branches on, a matching's time grows as their square.
  budget <- work / max(10, branches, branches^2 / 35)
  n_coarse <- 0L
  if (is.null(max_gap)) {
    fits <- max(distances) <= budget
    max_gap <- if (fits) Inf else sum(distances <= budget / 2)
    n_coarse <- as.integer(min(size, sqrt(3 * budget / size)))
  }
  if (!identical(max_gap, Inf)) max_gap <- check_count(max_gap)
  max_gap <- as.integer(min(max_gap, length(gap)))
  # Only beyond the default's work is there anything to say.
  if (distances[max_gap] > budget) {
    check_pairs(distances[max_gap], 16 * sum(segments[1:max_gap]) /
                  distances[max_gap])
  }
  list(max_gap = max_gap, n_coarse = n_coarse, exact = max_gap == length(gap))
}

#' @export
print.mt_keyframes <- function(x, ...) {
  if (is.logical(x[["key"]]) && is.numeric(x[["error"]])) {
    cat(counted(sum(x$key), "key"), " for ", counted(nrow(x), "member"),
        "; the squared errors sum to ", format(sum(x$error^2), digits = 4),
        ".\n", sep = "")
    if (isFALSE(attr(x, "exact"))) {
      cat("The gaps were bounded; `max_gap = Inf` may find better keys.\n")
    }
  }
  NextMethod()
}
