#' A fit's coefficients, and fitting it again
#'
#' `coef()` gives each axis's signed moves, as `rotation` does for [prcomp()].
#' They are in the metric's units: a normalised tree's branch moves within its
#' parent, and part weights and `root_scale` are applied.
#'
#' `update()` calls [pga()] with the fit's members and settings, but for those
#' given. It needs neither the first call nor its variables. If only `rank`
#' rises, the finished axes are kept.
#'
#' @param object A fit from [pga()].
#' @param ... For `update()`, named arguments of [pga()], such as `rank`,
#'   `metric` or other members `x`. Otherwise not used.
#' @return `coef()` gives a matrix with a column for each axis. Its length is 1,
#'   or less where the stable method had to shorten the axis. Each
#'   branch of [pga_origin()] has two rows, such as `"split 2 birth"` and
#'   `"split 2 death"`, and under a metric with `place` one more for each of the
#'   coordinates that it weighs. `update()` gives a fit, and `nobs()` the number
#'   of members.
#' @examples
#' fit <- pga(merge_trees(simulate_fields(12, seed = 1)))
#' head(coef(fit))
#' update(fit, rank = 3, metric = "diagram")
#' nobs(fit)
#' @export
coef.mt_pga <- function(object, ...) {
  check_dots_empty(...)
  origin <- origin_branches(check_fit(object))
  n <- length(object$basis$parent)
  n_places <- length(object$basis$values) / n - 2
  moves <- matrix(object$basis$direction, ncol = fit_rank(object))
  # The basis has the lower values first, whichever are the births.
  down <- object$space$descending[origin$part]
  block <- rbind(down, !down, matrix(1 + seq_len(n_places), n_places,
                                     nrow(origin)))
  of <- c(col(block))
  what <- c("birth", "death", sprintf("place%d", seq_len(n_places)))
  `dimnames<-`(moves[c(block) * n + origin$node[of], , drop = FALSE], list(
    paste(object$space$parts[origin$part[of]], origin$branch[of],
          what[row(block)]),
    axis_names(ncol(moves))
  ))
}

#' @rdname coef.mt_pga
#' @export
update.mt_pga <- function(object, ...) {
  settings <- check_fit(object)$settings
  changes <- check_changes(list(...), pga)
  running <- c("rank", "cluster", "threads", "progress")
  arguments <- c(
    list(rank = fit_rank(object)), settings[c("metric", "method", "samples")],
    centre_arguments(settings)
  )
  arguments[names(changes)] <- changes
  x <- arguments[["x"]] %||% fit_data(object, "to fit it again")
  goes_on <- all(names(changes) %in% running) &&
    object$version == fit_version && holds(arguments$rank > fit_rank(object))
  if (goes_on) arguments$start <- object
  rlang::inject(pga(x, !!!arguments[names(arguments) != "x"]))
}

# The arguments that centre_options() made these settings from.
centre_arguments <- function(settings) {
  c(Filter(function(size) size > 0, settings[c("size", "max_branches")]),
    settings[c("tol", "max_iter")])
}

check_changes <- function(changes, fitter) {
  unknown <- !rlang::names2(changes) %in% names(formals(fitter))
  do.call(check_dots_empty, changes[unknown], quote = TRUE)
  changes
}

#' @rdname coef.mt_pga
#' @importFrom stats nobs
#' @export
nobs.mt_pga <- function(object, ...) nrow(check_fit(object)$scores)
