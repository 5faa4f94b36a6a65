#' Principal geodesic analysis
#'
#' PCA for merge trees and persistence diagrams. Finds an origin, the members'
#' barycenter, and orthogonal axes through it along which its branches move. A
#' member's *score* on an axis is its signed distance from the origin along it.
#' Axes are fitted one at a time, each to lower the *energy*: the sum of squared
#' distances from the members to their reconstructions.
#'
#' Infinite pairs are capped at the ensemble's most extreme finite value, unless
#' [as_ensemble()] was told what to do with them. An axis that has nothing left
#' to explain has scores of zero. The result uses no random numbers, and depends
#' neither on the members' order nor on threads or workers.
#'
#' @inheritParams mt_barycenter
#' @param rank A whole number: how many axes. It must be below the number of
#'   members; for two members the default is 1.
#' @param method `"continuous"` tries each axis from three starts, and gives
#'   each member a free score on it, by a global search. `"paper"` is the
#'   published algorithm, which picks each score from `samples` points between
#'   the axis's ends; as a rule it fits less well.
#' @param size,max_branches How many branches the origin may have; see
#'   [mt_barycenter()].
#' @param start A fit of the same data to add axes to, or `NULL`. Settings that
#'   you leave out are taken from it. The result is identical to that of one
#'   run.
#' @param samples A whole number: the points on each axis, for `"paper"`.
#' @param tol A number. The origin is finished when a round lowers the energy by
#'   less than this share, and so is an axis of the paper's method. A continuous
#'   axis goes on until a round gains under this share of what the axis has
#'   gained or of what is left, whichever is less.
#' @param max_iter A whole number: the most rounds for the origin, and for each
#'   start of an axis.
#' @return An `mt_pga`: plain data that [saveRDS()] can store. Read it with
#'   [summary()][summary.mt_pga], [predict()][predict.mt_pga], [pga_layout()],
#'   [pga_drivers()] and `autoplot()`.
#' @references Pont, M., Vidal, J. and Tierny, J. (2022) Principal Geodesic
#'   Analysis of Merge Trees (and Persistence Diagrams). *IEEE Transactions on
#'   Visualization and Computer Graphics*. \doi{10.48550/arXiv.2207.10960}
#' @seealso `vignette("method")`
#' @examples
#' runs <- simulate_fields(12, seed = 1)
#' trees <- merge_trees(runs$fields, info = runs$info)
#' fit <- pga(trees, rank = 2)
#' summary(fit)
#' pga(trees, rank = 3, start = fit)
#' @export
pga <- function(x, rank = 2, metric = NULL, method = c("continuous", "paper"),
                size = NULL, max_branches = NULL, start = NULL, ...,
                samples = 16, tol = 0.01, max_iter = 100, cluster = NULL,
                threads = NULL, progress = interactive()) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x)
  x <- finite_ensemble(as_ensemble(x))
  rank <- check_rank(if (missing(rank)) min(2, length(x) - 1) else rank, x)
  chosen <- check_choice(method, c("continuous", "paper"))
  default <- if (chosen == "paper") "tree" else "firm"
  settings <- c(
    list(metric = as_metric(metric, x, default), method = chosen,
         samples = check_count(samples, 2, 10000)),
    centre_options(size, max_branches, tol, max_iter)
  )
  if (!is.null(start)) {
    given <- !c(is.null(metric), missing(method), missing(samples),
                is.null(size), is.null(max_branches), missing(tol),
                missing(max_iter))
    settings <- continued_settings(start, x, rank, settings[given])
  }
  space <- start$space %||% make_space(settings$metric, x)
  args <- list(
    members = x, space = space, rank = rank, centre = settings,
    samples = if (settings$method == "paper") settings$samples else 0L,
    tol = settings$tol, max_iter = settings$max_iter, basis = start$basis,
    scores = start$scores, costs = start$costs,
    run = run_options(threads, progress)
  )
  found <- with_member_set(x, space, cluster, threads, function(exchange) {
    .Call(ffi_fit, c(args, exchange = exchange))
  })
  new_fit(
    settings, space, found$basis, found$scores, found$costs,
    energies = c(start$energies, found$energies), info = info_table(x),
    recipe = x[[1]]$recipe, data = x,
    matching = found$matching %||% start$matching
  )
}

check_rank <- function(rank, x) {
  if (length(x) < 2) {
    raise("input", "PGA needs at least 2 members, but there ",
          if (length(x) == 1) paste("is only one,", quoted(names(x))),
          if (length(x) == 0) "are none", ".")
  }
  rank <- check_count(rank)
  most <- length(x) - 1
  if (rank > 2) most <- min(most, max(2, 2 * sum(branch_counts(x))))
  if (rank > most) {
    raise("argument", "`rank` is ", rank, ", but these ", length(x),
          " members allow at most ", counted(most, "axis", "axes"), ".")
  }
  rank
}

# The settings of `start`, which must suit the call.
continued_settings <- function(start, x, rank, given) {
  check_fit(start)
  refuse <- function(...) raise("argument", "`start` ", ...)
  data <- fit_data(start, "to add axes")
  if (!identical(names(data), names(x))) {
    refuse("was fitted to other members, or to these in another order.")
  }
  same <- mapply(identical, bare_members(data, start$space),
                 bare_members(x, start$space))
  if (!all(same)) {
    refuse("was fitted to other data: member ", quoted(names(x)[!same][1]),
           " differs.")
  }
  settings <- start$settings
  settings$metric <- as_metric(settings$metric, x)
  same <- mapply(identical, given, settings[names(given)])
  if (!all(unlist(same))) {
    refuse("was fitted with another ", listed(ticked(names(given)[!same])), ".")
  }
  if (rank < fit_rank(start)) {
    refuse("already has ", fit_rank(start), " axes, but `rank` is ", rank, ".")
  }
  settings
}
