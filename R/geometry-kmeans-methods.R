#' Use and tabulate k-means clusters
#'
#' @param object,x A result of [mt_kmeans()].
#' @param newdata New members, as for [predict.mt_pga()]. `NULL` means those
#'   that were clustered.
#' @param data A data frame with a row for [each member][mt_info] to add the
#'   clusters to, or `NULL`.
#' @param metric `NULL` for the clusters' own. A result of the first release
#'   does not hold its metric, so give it here.
#' @inheritParams mt_dist
#' @return `predict()` gives each member's nearest centre, as whole numbers by
#'   name. The others give data frames, with broom's columns for
#'   [stats::kmeans()]:
#'
#'   * `tidy()`: each cluster's `size`, `withinss` and `cluster`, and its
#'     centre's number of `branches`.
#'   * `glance()`: `totss`, `tot.withinss`, `betweenss` and `iter`.
#'   * `augment()`: `member`, or the `data`, and the factor `.cluster`.
#' @examples
#' trees <- merge_trees(simulate_fields(12, seed = 1), threshold = 0.05)
#' set.seed(1)
#' clusters <- mt_kmeans(trees[-1], 3)
#' predict(clusters, trees[1])
#' tidy(clusters)
#' @export
predict.mt_kmeans <- function(object, newdata = NULL, ..., metric = NULL,
                              threads = NULL, progress = interactive()) {
  check_dots_empty(...)
  check_kmeans(object)
  if (is.null(newdata)) {
    return(object$cluster)
  }
  centres <- as_ensemble(object$centers)
  metric <- metric %||% object[["metric"]]
  if (is.null(metric)) {
    raise("argument", "These clusters do not hold their metric.",
          hint = "Give the one that mt_kmeans() had as `metric`.")
  }
  metric <- as_metric(metric, centres)
  made <- list(recipe = centres[[1]]$recipe,
               space = make_space(metric, centres))
  x <- conform_newdata(made, newdata, threads, progress)
  distances <- mt_dist(x, centres, settled_metric(metric, made$space),
                       threads = threads, progress = progress)
  stats::setNames(max.col(-distances, "first"), names(x))
}

#' @rdname predict.mt_kmeans
#' @export
tidy.mt_kmeans <- function(x, ...) {
  check_tidy_dots(...)
  new_table(list(
    size = check_kmeans(x)$size, withinss = x$withinss,
    cluster = factor(seq_along(x$size)),
    branches = unname(branch_counts(x$centers))
  ))
}

#' @rdname predict.mt_kmeans
#' @export
glance.mt_kmeans <- function(x, ...) {
  check_dots_empty(...)
  new_table(check_kmeans(x)[c("totss", "tot.withinss", "betweenss", "iter")])
}

#' @rdname predict.mt_kmeans
#' @export
augment.mt_kmeans <- function(x, data = NULL, newdata = NULL, ...) {
  cluster <- predict.mt_kmeans(x, newdata, ...)
  augmented(data, list(member = names(cluster)),
            list(.cluster = factor(unname(cluster), seq_along(x$size))))
}

#' @export
nobs.mt_kmeans <- function(object, ...) length(check_kmeans(object)$cluster)
