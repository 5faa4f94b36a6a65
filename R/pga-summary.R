#' How much a fit explains
#'
#' @param object A fit from [pga()].
#' @param ... Not used.
#' @return A `summary.mt_pga`, which is a list with:
#'
#'   * `importance`, a matrix with a column for each axis:
#'     * *Energy removed*: the share of the squared distances to the origin that
#'       is gone with the axes so far. It is the figure to quote, and equals the
#'       cumulative proportion of [prcomp()] where the space is flat.
#'     * *By this axis*: what the axis adds to it, as in the plots' titles.
#'     * *Standard deviation* of the scores about the origin, with divisor
#'       n - 1.
#'     * *Projected variance*, the paper's figure: the scores' mean square over
#'       the mean squared distance to the origin.
#'     * *Cumulative variance*: its running total. The scores of an axis that
#'       bends overstate distances, so the total is capped at 1.
#'   * `energy`: the sum of squared distances from the members to the origin,
#'     and to their reconstructions from the first axis, the first two, and so
#'     on.
#'   * `root_share`: for the tree metrics, the roots' share of the squared
#'     distances to the origin, and otherwise `NA`.
#'   * `drivers`: the first three [pga_drivers()] of each axis, and the first of
#'     any other part that holds 5% of the axis.
#' @examples
#' summary(pga(merge_trees(simulate_fields(12, seed = 1)$fields)))
#' @export
summary.mt_pga <- function(object, ...) {
  check_dots_empty(...)
  variance <- axis_variance(check_fit(object))
  importance <- rbind(
    "Energy removed" = variance$removed,
    "By this axis" = axis_gains(variance),
    "Standard deviation" = variance$sd,
    "Projected variance" = variance$projected,
    "Cumulative variance" = variance$cumulative
  )
  colnames(importance) <- colnames(object$scores)
  structure(list(
    heading = fit_heading(object), importance = importance,
    energy = stats::setNames(colSums(object$costs),
                             c("origin", colnames(importance))),
    root_share = root_share(object), drivers = leading_drivers(object)
  ), class = "summary.mt_pga")
}

# A row for each axis; see ?summary.mt_pga.
axis_variance <- function(fit) {
  n <- nrow(fit$scores)
  shares <- .Call(ffi_explained, list(
    scores = fit$scores, costs = fit$costs, n = n, run = run_options()
  ))
  new_table(list(
    axis = seq_len(fit_rank(fit)), removed = shares$removed,
    sd = unname(sqrt(colSums(fit$scores^2) / (n - 1))),
    projected = shares$projected, cumulative = pmin(cumsum(shares$projected), 1)
  ))
}

# The share of the energy that each axis of axis_variance() removes.
axis_gains <- function(variance) diff(c(0, variance$removed))

fit_heading <- function(fit) {
  c(
    paste0("Principal geodesic analysis of ",
           counted(nrow(fit$scores), "member"), " (", fit$settings$method, ")"),
    strwrap(paste("Metric:", format(fit_metric(fit))), 80, exdent = 8),
    paste0("Origin: ",
           counted(nrow(origin_branches(fit)), "branch", "branches"),
           " (", listed(fit$space$parts), ")")
  )
}

#' @export
print.mt_pga <- function(x, ...) {
  variance <- axis_variance(check_fit(x))
  writeLines(c(fit_heading(x), "", "Energy removed:"))
  shares <- c(axis_gains(variance), variance$removed[fit_rank(x)])
  print(noquote(stats::setNames(sprintf("%.1f%%", 100 * shares),
                                c(colnames(x$scores), "Total"))))
  invisible(x)
}

#' @export
print.summary.mt_pga <- function(x, digits = 4, ...) {
  writeLines(c(x$heading, ""))
  print(x$importance, digits = digits)
  energy <- vapply(x$energy[c(1, length(x$energy))], format, "",
                   digits = digits)
  cat("\nEnergy: ", energy[1], " at the origin, ", energy[2], " with ",
      counted(ncol(x$importance), "axis", "axes"), ".\n", sep = "")
  if (NROW(x$drivers) > 0) {
    cat("\nMain drivers (see ?pga_drivers):\n")
    idle <- c("persistence", "by_birth", "by_death", "by_place",
              if (all(x$drivers$end == "birth")) "end")
    shown <- x$drivers[!names(x$drivers) %in% idle]
    print(Filter(\(column) !all(is.na(column)), shown), digits = digits,
          row.names = FALSE)
  }
  invisible(x)
}
