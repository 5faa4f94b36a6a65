#' Scores, reconstructions and residuals
#'
#' A member gets its scores by the same rule whether or not it was in the fit.
#' New members are made and simplified as the fit's were; a warning says so if
#' they were already cut more.
#'
#' The stable method places a member by its distances to the fit's landmarks.
#' Those cannot place one that is farther from every landmark than any two of
#' them are apart. It gets the nearest point on each axis in turn, as all
#' members do in the continuous method; see `vignette("method")`. The paper's
#' method picks among samples. A score may lie beyond the axis's ends, which
#' only say how far the axis is known to be straight.
#'
#' A fit that was stored as version 1 keeps its scores, and gives new members
#' its former ones unless a clearly nearer point exists.
#'
#' @param object A fit from [pga()].
#' @param newdata An [mt_ensemble], anything that [as_ensemble()] takes, or
#'   fields for [merge_trees()] if the fit's members came from fields. `NULL`
#'   means the fit's own members.
#' @param type `"scores"` for signed distances from the origin, or `"alpha"` for
#'   the paper's coordinates, which are 0 and 1 at an axis's ends.
#' @param rank A whole number: use only so many axes. `NULL` means all.
#'   `predict()` also takes it third, in place of `type`. With 0, `residuals()`
#'   gives the distances to the origin.
#' @inheritParams mt_dist
#' @return `predict()` gives a matrix with a row for each member and columns
#'   `PG1`, `PG2`, and so on. `fitted()` gives the reconstructions as an
#'   [mt_ensemble]. `residuals()` gives each member's distance to its
#'   reconstruction, by name.
#' @examples
#' trees <- merge_trees(simulate_fields(12, seed = 1)$fields)
#' fit <- pga(trees[1:10])
#' predict(fit, trees[11:12])
#' residuals(fit, trees[11:12])
#' fitted(fit)
#' @export
predict.mt_pga <- function(object, newdata = NULL, type = c("scores", "alpha"),
                           ..., cluster = NULL, threads = NULL,
                           progress = interactive(), rank = NULL) {
  check_dots_empty(...)
  if (is.numeric(type) && is.null(rank)) {
    rank <- type
    type <- "scores"
  }
  type <- check_choice(type, c("scores", "alpha"))
  scores <- project(object, newdata, cluster, threads, progress, rank)$scores
  if (type == "scores") {
    return(scores)
  }
  axis_positions(scores, axis_ends(object))
}

# Scores on a scale from 0 to 1 between each axis's `ends`.
axis_positions <- function(scores, ends) {
  ends <- ends[, seq_len(ncol(scores)), drop = FALSE]
  alpha <- t((t(scores) - ends[1, ]) / (ends[2, ] - ends[1, ]))
  alpha[, ends[1, ] == ends[2, ]] <- 0.5
  alpha
}

#' @rdname predict.mt_pga
#' @export
fitted.mt_pga <- function(object, newdata = NULL, ..., cluster = NULL,
                          threads = NULL, progress = interactive(),
                          rank = NULL) {
  check_dots_empty(...)
  found <- project(object, newdata, cluster, threads, progress, rank)
  add_info(pga_reconstruct(object, found$scores), found$info)
}

#' @rdname predict.mt_pga
#' @export
residuals.mt_pga <- function(object, newdata = NULL, ..., cluster = NULL,
                             threads = NULL, progress = interactive(),
                             rank = NULL) {
  check_dots_empty(...)
  residual_distances(
    project(object, newdata, cluster, threads, progress, rank, fewest = 0)
  )
}

residual_distances <- function(projection) {
  costs <- projection$costs
  stats::setNames(sqrt(costs[, ncol(costs)]), projection$info$member)
}

# The `scores`, `costs` and `info` of new members, or of the fit's own.
project <- function(fit, newdata, cluster = NULL, threads = NULL,
                    progress = FALSE, rank = NULL, fewest = 1) {
  check_fit(fit, "object")
  check_cluster(cluster)
  rank <- check_count(rank %||% fit_rank(fit), fewest, fit_rank(fit), "rank")
  found <- if (is.null(newdata)) {
    fit
  } else {
    project_new(fit, newdata, cluster, threads, progress)
  }
  list(scores = found$scores[, seq_len(rank), drop = FALSE],
       costs = found$costs[, seq_len(rank + 1), drop = FALSE],
       info = found$info, data = found[["data"]])
}

project_new <- function(fit, newdata, cluster, threads, progress) {
  x <- conform_newdata(fit, newdata, threads, progress)
  job <- list(space = fit$space, basis = fit$basis, threads = threads,
              landmarks = fit[["landmarks"]])
  found <- if (is.null(cluster)) {
    project_share(c(job, list(members = x)), progress)
  } else {
    cluster_projection(job, x, cluster)
  }
  dimnames(found$scores) <- list(names(x), axis_names(fit_rank(fit)))
  c(found, list(info = info_table(x), data = x))
}

project_share <- function(job, progress = FALSE) {
  job$run <- run_options(job$threads, progress)
  naming_members(names(job$members), .Call(ffi_project, job))
}

# Members are projected each on its own, so one round does it.
cluster_projection <- function(job, x, cluster) {
  shares <- deal_members(x, length(cluster))
  members <- bare_members(x, job$space)
  found <- cluster_map(cluster, lapply(shares, function(share) {
    c(job, list(members = members[share]))
  }), "project_share")
  gather_rows(found, shares, c("scores", "costs"))
}

#' Trees from scores
#'
#' A reconstruction is the origin, moved along each axis by its score. A branch
#' that reaches the diagonal stays there, and none leaves its parent, so any
#' scores give a valid tree. Branches keep the origin's labels; those that
#' shrink to nothing are left out.
#'
#' @param fit A fit from [pga()].
#' @param scores A numeric matrix or data frame with a row for each tree, or a
#'   vector for one tree. Columns are the axes, in order or named `PG1`, `PG2`,
#'   and so on. Axes that are left out have a score of zero.
#' @param ... Not used.
#' @return An [mt_ensemble]. Trees are already adjusted for the fit's metric.
#' @examples
#' fit <- pga(merge_trees(simulate_fields(12, seed = 1)$fields))
#' pga_origin(fit)
#' along <- pga_reconstruct(fit, cbind(PG1 = c(-0.2, 0.2)))
#' mt_dist(pga_origin(fit), along)
#' @export
pga_reconstruct <- function(fit, scores, ...) {
  check_dots_empty(...)
  scores <- check_scores(scores, fit_rank(check_fit(fit)))
  reconstructions(fit, scores)
}

reconstructions <- function(fit, scores) {
  found <- .Call(ffi_reconstruct,
                 basis_args(fit, scores = t(scores), count = nrow(scores)))
  computed_ensemble(found$members, fit$space,
                    unique_names(rownames(scores), nrow(scores)), fit$recipe)
}

#' @rdname pga_reconstruct
#' @export
pga_origin <- function(fit) pga_reconstruct(fit, rbind(origin = 0))

score_matrix <- function(scores) {
  if (is.data.frame(scores)) scores <- coordinate_matrix(scores)
  if (is.numeric(scores) && is.null(dim(scores))) scores <- t(scores)
  if (!is.numeric(scores) || !is.matrix(scores) || ncol(scores) == 0) {
    abort_argument("scores", "a numeric matrix, vector or data frame", scores)
  }
  if (!isTRUE(all(abs(scores) <= largest_score))) {
    raise("argument", "`scores` must be finite, and at most ", largest_score,
          " in size.")
  }
  scores
}

# A matrix with a column for every axis.
check_scores <- function(scores, rank) {
  scores <- score_matrix(scores)
  axes <- colnames(scores)
  if (!any(is_axis_name(axes))) axes <- axis_names(ncol(scores))
  if (!all(axes %in% axis_names(rank)) || anyDuplicated(axes)) {
    raise("argument", "`scores` has columns ", listed(axes), ", but the fit ",
          "has ", counted(rank, "axis", "axes"), ".")
  }
  whole <- matrix(0, nrow(scores), rank,
                  dimnames = list(rownames(scores), axis_names(rank)))
  whole[, axes] <- scores
  whole
}
