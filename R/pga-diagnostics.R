#' Check a fit's variance, convergence and constraints
#'
#' @param fit A fit from [pga()].
#' @inheritParams mt_dist
#' @return An `mt_diagnostics`, which is a list of three data frames. In each,
#'   `axis` is the axis's number.
#'
#'   * `variance` has a row for each axis: the scores' `sd`, the `projected`
#'     variance, its `cumulative` sum, and the share of the energy `removed`;
#'     see [summary.mt_pga()].
#'   * `energy` has a row for each `iteration` of each axis, with the sum of
#'     squared distances to the reconstructions. Iteration 0 is before the axis.
#'     Only the paper's method lists rounds that gain nothing.
#'   * `constraints` has a row for each axis, measured on the trees at its ends:
#'     * `straightness`, ideally 1: the distance from the origin to an end,
#'       over that end's score; the lesser of the two.
#'     * `collinearity`, ideally 1: minus the cosine between the moves to the
#'       two ends. In a raw tree it is lower where parents push their children.
#'     * `orthogonality`, ideally 0: the largest absolute cosine with another
#'       axis.
#'     * `end_to_end`: the distance between the ends, over the axis's length.
#'     * `beyond`: the share of the members whose scores lie beyond the ends.
#'       There the axis bends, as branches vanish or trade places.
#'
#'     [pga()] enforces straightness and orthogonality. Each half of an axis is
#'     a geodesic, but the two together need not be.
#' @examples
#' fit <- pga(merge_trees(simulate_fields(12, seed = 1)), rank = 4)
#' pga_diagnostics(fit)
#' @export
pga_diagnostics <- function(fit, ..., threads = NULL) {
  check_dots_empty(...)
  axis <- seq_len(fit_rank(check_fit(fit)))
  ends <- axis_ends(fit)
  beyond <- unname(rowMeans(t(fit$scores) < ends[1, ] |
                              t(fit$scores) > ends[2, ]))
  rounds <- lengths(fit$energies)
  checks <- .Call(ffi_axis_checks, basis_args(fit, run = run_options(threads)))
  structure(list(
    variance = axis_variance(fit),
    energy = new_table(list(
      axis = rep(axis, rounds), iteration = sequence(rounds) - 1L,
      energy = unlist(fit$energies, use.names = FALSE)
    )),
    constraints = new_table(c(list(axis = axis), checks, list(beyond = beyond)))
  ), class = "mt_diagnostics")
}

#' @export
print.mt_diagnostics <- function(x, digits = 4, ...) {
  last <- !duplicated(x$energy$axis, fromLast = TRUE)
  tables <- list(
    "Variance" = x$variance, "Energy at the last iteration" = x$energy[last, ],
    "Constraints" = round(x$constraints, digits)
  )
  for (title in names(tables)) {
    cat(if (title != names(tables)[1]) "\n", title, ":\n", sep = "")
    print(tables[[title]], digits = digits, row.names = FALSE)
  }
  invisible(x)
}
