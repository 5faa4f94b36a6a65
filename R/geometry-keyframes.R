#' The members that best stand in for a sequence
#'
#' Picks `n` *keys*, among them the first member and the last. Each other member
#' is replaced by the point on the [geodesic][mt_geodesic] between the keys
#' around it, in proportion to its time. The keys are those with the least sum
#' of squared distances from the members to these stand-ins, found by dynamic
#' programming.
#'
#' Trying all keys of \eqn{N} members takes up to \eqn{N^3 / 6} distances. By
#' default that is done while this count, times the members' mean number of
#' branches, is at most 5e7: for instance for 200 members of 35 branches. Beyond
#' that the gaps between keys are bounded. Longer gaps are then tried only
#' between the members that *greedy removal* keeps longest, which drops the
#' cheapest member again and again. So the error is never above that method's.
#'
#' @inheritParams mt_track
#' @param n A whole number of keys, at least 2.
#' @param time Rising numbers or dates, [one for each member][mt_info]. `NULL`
#'   means even steps.
#' @param max_gap A whole number: all gaps of up to so many members are tried.
#'   `Inf` always gives the best keys. `NULL` chooses as below.
#' @return A data frame of class `mt_keyframes`, with a row for each member:
#'
#'   * `member`, and whether it is a `key`.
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
#' frames <- mt_keyframes(months, 6, metric = "raw")
#' frames$member[frames$key]
#' autoplot(frames)
#' @export
mt_keyframes <- function(x, n, metric = NULL, ..., time = NULL, max_gap = NULL,
                         threads = NULL, progress = interactive()) {
  check_dots_empty(...)
  x <- finite_ensemble(check_some_members(as_ensemble(x)))
  if (length(x) < 2) raise("input", "A sequence needs at least 2 members.")
  if (missing(n)) raise("argument", "`n`, the number of keys, is missing.")
  n <- check_count(n, 2, length(x))
  times <- key_times(rlang::enquo(time), info_table(x))
  search <- key_search(length(x), n, mean(branch_counts(x)), max_gap)
  args <- c(search, list(
    members = x, space = make_space(as_metric(metric, x), x), times = times,
    n = n, run = run_options(threads, progress)
  ))
  found <- naming_members(names(x), .Call(ffi_keyframes, args))
  key <- seq_along(x) %in% found$keys
  from <- found$keys[cumsum(key)]
  to <- found$keys[cumsum(key) + !key]
  new_table(list(
    member = names(x), key = key, from = names(x)[from], to = names(x)[to],
    t = ifelse(key, 0, (times - times[from]) / (times[to] - times[from])),
    error = sqrt(found$costs)
  ), "mt_keyframes", exact = search$exact)
}

key_times <- function(given, info) {
  times <- member_values(given, info, "time") %||% seq_len(nrow(info))
  if (!is.numeric(unclass(times)) || is.factor(times)) {
    abort_argument("time", "numbers or dates", times)
  }
  times <- as.double(times)
  bad <- which(!is.finite(times - times[1]) | c(FALSE, diff(times) <= 0))[1]
  if (!is.na(bad)) {
    abort_member(info$member[bad], "its `time` must be finite, and later than ",
                 "that of the member before.", kind = "argument",
                 hint = "Give one run at a time, in order.")
  }
  times
}

# The `max_gap` and `n_coarse` of src/geometry/keyframes.h, for `n` keys among
# `size` members. A search that cannot be exact gives half its work to each.
key_search <- function(size, n, branches, max_gap, work = 5e7) {
  gap <- seq_len(size - n + 1)
  segments <- 2 * (n > 2) + (n > 3) * pmax(size - gap - 2, 0)
  distances <- cumsum(segments * (gap - 1))
  budget <- work / max(branches, 10)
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
