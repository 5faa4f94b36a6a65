#' Cluster an ensemble by k-means
#'
#' Lloyd's algorithm, with [barycenters][mt_barycenter] as centres. It gives
#' each member to the nearest centre and recomputes the centres, until no member
#' moves. A cluster that falls empty takes the member farthest from its centre.
#'
#' Each start draws its first centres from the members by k-means++, with R's
#' random numbers, and the start with the least `tot.withinss` is kept. For a
#' given seed, the clusters depend neither on the members' order nor on threads.
#'
#' @inheritParams mt_barycenter
#' @param centers A whole number of clusters; or the centres to start from, as
#'   an [mt_ensemble] or anything that [as_ensemble()] takes.
#' @param nstart A whole number: how many starts, if `centers` is a number. At
#'   most 10,000.
#' @param max_iter A whole number up to a million: the most rounds of each
#'   start.
#' @param size,max_branches How many branches a centre may have, with `size` as
#'   a share of its cluster's; see [mt_barycenter()].
#' @return An `mt_kmeans`, which is a list like that of [stats::kmeans()]:
#'
#'   * `cluster`: each member's cluster, by name. Clusters are numbered as they
#'     first appear, or as the given centres are.
#'   * `centers`: an [mt_ensemble] with a member for each cluster.
#'   * `totss`: the sum of squared distances to the barycenter of all members.
#'   * `withinss`: for each cluster, that sum to its centre.
#'   * `tot.withinss` and `betweenss`: their total, and `totss` less that.
#'   * `size`: the number of members in each cluster.
#'   * `iter`: the number of rounds.
#'   * `ifault`: 0, or 2 if members still moved after `max_iter` rounds.
#'   * `metric`: the metric, with its scale fixed by these members.
#'
#'   `fitted()` gives each member's centre, as an ensemble. There are also
#'   [predict() and tidy()][predict.mt_kmeans].
#' @examples
#' trees <- merge_trees(simulate_fields(12, seed = 1), threshold = 0.05)
#' set.seed(1)
#' clusters <- mt_kmeans(trees, 3)
#' clusters
#' table(clusters$cluster, mt_info(trees)$class)
#' @export
mt_kmeans <- function(x, centers, metric = NULL, ..., nstart = 10,
                      max_iter = 100, size = NULL, max_branches = NULL,
                      threads = NULL, progress = interactive()) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x)
  x <- finite_ensemble(check_some_members(as_ensemble(x)))
  if (missing(centers)) raise("argument", "`centers` is missing.")
  nstart <- check_count(nstart, max = 1e4)
  is_given <- is.list(centers) || is.matrix(centers)
  start <- if (is_given) given_centres(centers, x)
  k <- if (is.null(start)) check_count(centers) else length(start)
  if (k > length(x)) {
    raise("argument", "Cannot make ", k, " clusters of ",
          counted(length(x), "member"), ".")
  }
  metric <- as_metric(metric, side_by_side(x, start))
  args <- list(
    members = x, space = centres_space(metric, x, start),
    max_iter = check_count(max_iter, max = 1e6),
    centre = centre_options(size, max_branches),
    run = run_options(threads, progress)
  )
  cluster <- function(...) {
    naming_members(c(names(x), names(start)),
                   .Call(ffi_kmeans, c(args, list(...))))
  }
  found <- if (is.null(start)) {
    by_appearance(cluster(k = k, uniforms = stats::runif(k * nstart)))
  } else {
    cluster(k = k, start = list(members = start))
  }
  if (!found$converged) {
    alert("k-means did not converge in ", counted(found$rounds, "round"), ".")
  }
  whole <- if (k == 1) found else cluster(k = 1L, uniforms = 0)
  new_kmeans(found, sum(sort(whole$cost)), x, args$space, metric)
}

# Infinite pairs are settled as the members' were.
given_centres <- function(centers, x) {
  start <- check_some_members(as_ensemble(centers), "centers")
  infinite <- x[[1]]$recipe$infinite
  if (!is.null(infinite)) start <- settle_infinite(start, infinite)
  if (has_infinite(start)) {
    raise("input", "`centers` has infinite pairs, but the members have none.",
          hint = infinite_hint)
  }
  both <- unclass(side_by_side(x, start))
  new_ensemble(both[-seq_along(x)], names(start))
}

# The centres must suit the metric, but only the members set its scale.
centres_space <- function(metric, x, start) {
  both <- side_by_side(x, start)
  part_directions(both, metric$structure == "tree")
  space <- make_space(metric, x)
  if (!is.null(start)) check_places(both, space)
  space
}

by_appearance <- function(found) {
  seen <- unique(found$cluster)
  found$cluster <- match(found$cluster, seen)
  found$centres <- found$centres[seen]
  found
}

new_kmeans <- function(found, total, x, space, metric) {
  within <- vapply(split(found$cost, found$cluster), function(costs) {
    sum(sort(costs))
  }, 0, USE.NAMES = FALSE)
  all_within <- sum(sort(found$cost))
  structure(list(
    cluster = stats::setNames(found$cluster, names(x)),
    centers = computed_ensemble(found$centres, space, seq_along(within),
                                x[[1]]$recipe),
    totss = total, withinss = within, tot.withinss = all_within,
    betweenss = total - all_within, size = tabulate(found$cluster),
    iter = found$rounds, ifault = if (found$converged) 0L else 2L,
    metric = settled_metric(metric, space)
  ), class = "mt_kmeans")
}

check_kmeans <- function(clusters) {
  k <- length(as_ensemble(clusters$centers))
  sizes <- c(size = k, withinss = k, totss = 1, tot.withinss = 1, betweenss = 1,
             iter = 1)
  for (name in names(sizes)) {
    value <- clusters[[name]]
    if (!is.numeric(value) || length(value) != sizes[name]) abort_edited(name)
  }
  if (!all(clusters$cluster %in% seq_len(k))) abort_edited("cluster")
  clusters
}

#' @export
fitted.mt_kmeans <- function(object, ...) {
  check_dots_empty(...)
  centres <- unclass(as_ensemble(check_kmeans(object)$centers))
  new_ensemble(centres[object$cluster], names(object$cluster))
}

#' @export
print.mt_kmeans <- function(x, digits = 4, ...) {
  cat("K-means of ", counted(length(x$cluster), "member"), " in ",
      counted(length(x$size), "cluster"), "\n\n", sep = "")
  print(new_table(list(
    cluster = seq_along(x$size), size = x$size,
    branches = unname(branch_counts(x$centers)), withinss = x$withinss
  )), digits = digits, row.names = FALSE)
  if (x$totss > 0) {
    cat("\nBetween clusters: ", percent(x$betweenss / x$totss),
        " of the sum of squares.\n", sep = "")
  }
  invisible(x)
}
