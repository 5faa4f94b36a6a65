#' Trees along the shortest path between two members
#'
#' Matched branches move in a straight line from one member to the other, and
#' unmatched ones to or from the diagonal. The tree at `t` lies at `t` times the
#' members' distance from `x`, and `1 - t` times it from `y`. With
#' [`place`][mt_metric] on a domain that wraps round, that holds only nearly.
#'
#' @inheritParams mt_match
#' @param t Numbers from 0, which gives `x`, to 1, which gives `y`.
#' @return An [mt_ensemble] with a member for each `t`, and `t` as its info.
#'   Trees are already adjusted for `metric`. Infinite pairs are capped as by
#'   [pga()].
#' @examples
#' trees <- merge_trees(simulate_fields(2, 2, seed = 1)$fields)
#' path <- mt_geodesic(trees[[1]], trees[[2]], t = c(0, 0.25, 1))
#' mt_dist(path)
#' @export
mt_geodesic <- function(x, y, t = 0.5, metric = NULL, ...) {
  check_dots_empty(...)
  both <- finite_ensemble(side_by_side(one_member(x), one_member(y)))
  if (!is.numeric(t) || length(t) == 0) abort_argument("t", "numbers", t)
  t <- vapply(unname(t), check_number, 0, min = 0, max = 1, arg = "t")
  space <- make_space(as_metric(metric, both), both)
  found <- naming_members(names(both), .Call(ffi_geodesic, list(
    members = both, space = space, t = t, run = run_options()
  )))
  path <- computed_ensemble(found$members, space, paste0("t=", signif(t, 6)),
                            both[[1]]$recipe)
  add_info(path, new_table(list(t = t)))
}

#' The mean of an ensemble
#'
#' Looks for the tree or diagram with the least weighted sum of squared
#' distances to the members, which is called its energy. It starts at a central
#' member, and alternates matching and averaging. The result is a local minimum.
#'
#' @inheritParams mt_dist
#' @param x An [mt_ensemble], or anything that [as_ensemble()] takes.
#' @param weights Numbers of at least 0, [one for each member][mt_info], or
#'   `NULL` for equal weights.
#' @param size A number above 0 and at most 1: the most branches to keep, as a
#'   share of all in the ensemble. The most persistent stay. With neither this
#'   nor `max_branches`, it is 0.2 (20%), held between 2 and 4 times the largest
#'   member's count.
#' @param max_branches A whole number: the most branches to keep.
#' @param tol A number. Stop when a round lowers the energy by less than this
#'   share of it, not counting the roots' part.
#' @param max_iter A whole number: the most rounds.
#' @return An [mt_ensemble] of one member. A tree is already adjusted for
#'   `metric`. Infinite pairs are capped as by [pga()].
#' @examples
#' pairs <- data.frame(
#'   member = c("a", "b", "b"), birth = c(0, 0, 2), death = c(10, 12, 6)
#' )
#' as.data.frame(mt_barycenter(pairs))
#' @export
mt_barycenter <- function(x, weights = NULL, size = NULL, max_branches = NULL,
                          metric = NULL, ..., tol = 0.01, max_iter = 100,
                          cluster = NULL, threads = NULL,
                          progress = interactive()) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x)
  x <- finite_ensemble(check_some_members(as_ensemble(x)))
  weights <- check_weights(rlang::enquo(weights), info_table(x))
  space <- make_space(as_metric(metric, x), x)
  x <- x[weights > 0]
  args <- list(
    members = x, space = space, weights = weights[weights > 0],
    centre = centre_options(size, max_branches, tol, max_iter),
    run = run_options(threads, progress)
  )
  found <- with_member_set(x, space, cluster, threads, function(exchange) {
    .Call(ffi_barycenter, c(args, exchange = exchange))
  })
  computed_ensemble(found$members, space, "barycenter", x[[1]]$recipe)
}

# In the members' order, and summing to 1.
check_weights <- function(given, info) {
  weights <- member_values(given, info, "weights", TRUE) %||% rep(1, nrow(info))
  if (!is.numeric(weights)) abort_argument("weights", "numbers", weights)
  bad <- which(!is.finite(weights) | weights < 0)[1]
  if (!is.na(bad)) {
    abort_member(info$member[bad],
                 "its weight must be a number of at least 0, not ",
                 weights[bad], ".", kind = "argument")
  }
  if (all(weights == 0)) raise("argument", "`weights` cannot all be 0.")
  weights <- as.double(weights / max(weights))
  weights / sum(sort(weights))
}

# A barycenter's settings as the core takes them, with 0 for the defaults.
centre_options <- function(size = NULL, max_branches = NULL,
                           tol = formals(mt_barycenter)$tol,
                           max_iter = formals(mt_barycenter)$max_iter) {
  list(
    size = if (is.null(size)) 0 else check_number(size, 0, 1, open = TRUE),
    max_branches = if (is.null(max_branches)) 0L else check_count(max_branches),
    tol = check_number(tol, 0, 1),
    max_iter = check_count(max_iter, max = 1e6)
  )
}
