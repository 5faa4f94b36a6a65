#' How distances depend on the epsilons
#'
#' Varies each of the tree metric's three epsilons in turn, with the other two
#' held as in `metric`, and computes all distances at each value. A distance
#' that drops suddenly shows two members whose hierarchies differ by an unstable
#' saddle. Where the curves are flat, the choice does not matter.
#'
#' @inheritParams mt_dist
#' @param x An [mt_ensemble] of two trees or more, or anything that
#'   [as_ensemble()] turns into one.
#' @param metric An [mt_metric()] for trees, or its name.
#' @param epsilon1,epsilon2,epsilon3 Numbers from 0 to 1 to try, or `NULL` to
#'   leave that epsilon out. An `epsilon1` of 1 is the diagram metric, whose
#'   distances are in the data's unit.
#' @return A data frame of class `mt_sensitivity`, with a row for each pair of
#'   members at each value: `parameter`, `value`, the members `a` and `b`, and
#'   their `distance`.
#' @examples
#' # The middle peak joins the highest in one series, and the last in the other.
#' series <- list(a = c(0, 10, 3.1, 6, 3, 8), b = c(0, 10, 3, 6, 3.1, 8))
#' mt_sensitivity(merge_trees(series), "raw", epsilon1 = c(0, 0.02, 0.05),
#'                epsilon2 = NULL, epsilon3 = NULL)
#' @export
mt_sensitivity <- function(x, metric = NULL, ...,
                           epsilon1 = c(0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5),
                           epsilon2 = c(0, 0.25, 0.5, 0.7, 0.8, 0.9, 0.95, 1),
                           epsilon3 = c(0, 0.1, 0.25, 0.5, 0.7, 0.9, 1),
                           cluster = NULL, threads = NULL,
                           progress = interactive()) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x) %||% "firm"
  x <- as_ensemble(x)
  if (length(x) < 2) {
    raise("input", "Distances need at least 2 members, not ", length(x), ".")
  }
  metric <- as_metric(metric, x)
  if (metric$structure != "tree") {
    raise("argument",
          "`metric` must be a tree metric: diagrams have no epsilons.")
  }
  tried <- epsilon_table(mget(paste0("epsilon", 1:3)))
  check_pairs(choose(length(x), 2) * nrow(tried), bytes = 40)
  distances <- each_step(seq_len(nrow(tried)), "Epsilons", progress, \(i) {
    metric[[tried$parameter[i]]] <- tried$value[i]
    checked_dist(x, metric = metric, cluster = cluster, threads = threads,
                 progress = FALSE)
  })
  later <- rev(seq_len(length(x) - 1))
  pairs <- list(a = rep(names(x)[seq_along(later)], later),
                b = names(x)[sequence(later, seq_along(later) + 1)])
  new_table(c(
    lapply(tried, rep, each = sum(later)), lapply(pairs, rep, nrow(tried)),
    list(distance = unlist(distances))
  ), "mt_sensitivity")
}

epsilon_table <- function(values) {
  values <- Map(function(value, name) {
    if (!is.null(value)) check_each(value, check_number, name, min = 0, max = 1)
  }, values, names(values))
  if (all(lengths(values) == 0)) {
    raise("argument", "Give values for at least one epsilon.")
  }
  new_table(list(parameter = rep(names(values), lengths(values)),
                 value = unlist(values, use.names = FALSE)))
}
