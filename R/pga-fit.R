#' Principal geodesic analysis
#'
#' PCA for merge trees and persistence diagrams. Gives each member a *score* on
#' each of a few orthogonal axes, and tells how the branches move along them.
#' The axes pass through an origin, the members' barycenter. The origin, moved
#' by a member's scores, is its *reconstruction*; and the *energy* is the sum of
#' the squared distances from the members to their reconstructions.
#'
#' Infinite pairs are capped at the ensemble's most extreme finite value, unless
#' [as_ensemble()] was told what to do with them. An axis that has nothing left
#' to explain has scores of zero. The result uses no random numbers, and depends
#' neither on the members' order nor on threads or workers.
#'
#' @section Which method:
#' * `"stable"`, the default, is for a layout that you will look at, test or
#'   publish. Its scores come from distances: they are the classical MDS of some
#'   *landmark* members, with the others placed by their distances to those. Up
#'   to 24 members are all landmarks. Each axis is then fitted to its scores.
#'   Near members get near scores, and one member more or less changes little.
#'   As in PCA, scores are centred, uncorrelated and of falling variance.
#' * `"continuous"` is for data reduction. It starts from the stable axis, and
#'   then moves each score to the member's nearest point on the axis. The energy
#'   is lower, but that point can jump, so the layout can show false gaps.
#' * `"paper"` is the published algorithm, which picks each score from `samples`
#'   points between the axis's ends. With it, trees default to the paper's
#'   metric.
#'
#' @inheritParams mt_barycenter
#' @param rank A whole number: how many axes. It must be below the number of
#'   members; for two members the default is 1.
#' @param method `"stable"`, `"continuous"` or `"paper"`; see below.
#' @param size,max_branches How many branches the origin may have; see
#'   [mt_barycenter()].
#' @param start A fit of the same data to add axes to, or `NULL`. Settings that
#'   you leave out are taken from it. The result is identical to that of one
#'   run.
#' @param samples A whole number: the points on each axis, for `"paper"`.
#' @param tol A number. The origin is finished when a round lowers the energy by
#'   less than this share, and so is an axis of the paper's method. Any other
#'   axis goes on until a round gains under this share of what the axis has
#'   gained or of what is left, whichever is less.
#' @param max_iter A whole number: the most rounds for the origin, and for each
#'   axis.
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
pga <- function(x, rank = 2, metric = NULL,
                method = c("stable", "continuous", "paper"), size = NULL,
                max_branches = NULL, start = NULL, ...,
                samples = 16, tol = 0.01, max_iter = 100, cluster = NULL,
                threads = NULL, progress = interactive()) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x)
  x <- finite_ensemble(as_ensemble(x))
  rank <- check_rank(if (missing(rank)) min(2, length(x) - 1) else rank, x)
  chosen <- check_choice(method, fit_methods)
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
  args <- c(
    fit_args(x, space, settings, rank, run_options(threads, progress)),
    unclass(start)[c("basis", "scores", "costs", "matching")]
  )
  found <- with_member_set(x, space, cluster, threads, function(exchange) {
    .Call(ffi_fit, c(args, exchange = exchange))
  })
  new_fit(
    settings, space, found$basis, found$scores, found$costs,
    energies = c(start$energies, found$energies), info = info_table(x),
    recipe = x[[1]]$recipe, data = x,
    matching = found$matching, landmarks = found$landmarks
  )
}

# What the core needs to fit `rank` axes.
fit_args <- function(x, space, settings, rank, run) {
  list(members = x, space = space, centre = settings, rank = as.integer(rank),
       method = match(settings$method, fit_methods),
       samples = settings$samples %||% 0L, run = run)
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
