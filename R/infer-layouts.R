#' Compare PGA with other layouts
#'
#' Lays the members out in the plane by several methods, and scores each with
#' [score_layout()], as in the paper's table 2.
#'
#' * `PGA`: the scores of [pga()] on two axes.
#' * `MDS`: [stats::cmdscale()] of [mt_dist()].
#' * `t-SNE`: `Rtsne::Rtsne()` of those distances, if Rtsne is installed and
#'   there are 4 members or more.
#' * `PCA`: PCA of the fields, if there are any, on the vertices that have a
#'   value in every member.
#' * `MT-VEC`: PCA of the births and deaths, as the metric scales them, that
#'   match the barycenter's branches. A missing branch counts as the nearest
#'   point of the diagonal.
#'
#' The t-SNE and PCA layouts are not in the metric's unit, so each is scaled by
#' the factor that gives it the least stress. The perplexity is a third of the
#' other members, and at most 30. All that is random has a seed of its own, so
#' the scores repeat, and yours is left alone.
#'
#' @inheritParams mt_dist
#' @param x An [mt_ensemble] of 3 members or more, a fit, or anything that
#'   [as_ensemble()] takes; or fields, which go to [merge_trees()] with its
#'   defaults.
#' @param classes [Each member's class][mt_info]. `NULL` means the info column
#'   `class`; without one, `nmi` and `ari` are `NA`.
#' @param fields The members' fields, in any form that [merge_trees()] takes, or
#'   `NULL`. They must be of one size. They are paired with the members as
#'   `classes` are.
#' @param max_members A whole number. Of more members, a random sample this
#'   large is laid out and scored, with a message.
#' @return A data frame of class `mt_layouts`, with a row for each `method`:
#'   `nmi`, `ari`, `sim`, `stress` and `seconds`. The time includes the distance
#'   matrix or barycenter that a method needs. The attribute `"layouts"` is a
#'   data frame of `method`, `member`, `x`, `y` and `class`.
#' @examples
#' set.seed(1)
#' compare_layouts(simulate_fields(12), "class")
#' @export
compare_layouts <- function(x, classes = NULL, ..., metric = NULL,
                            fields = NULL, threads = NULL,
                            progress = interactive(), max_members = 1000) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x)
  x <- own_members(x)
  given <- !is.null(fields)
  if (looks_like_fields(x)) {
    fields <- fields %||% x
    x <- merge_trees(x, threads = threads, progress = progress)
  }
  x <- finite_ensemble(as_ensemble(x))
  if (length(x) < 3) {
    raise("input", "Comparing layouts needs at least 3 members, not ",
          length(x), ".")
  }
  info <- info_table(x)
  classes <- member_values(rlang::enquo(classes), info, "classes", TRUE) %||%
    info[["class"]]
  member_groups(classes, info, "classes")
  metric <- as_metric(metric, x)
  values <- if (!is.null(fields)) field_matrix(fields, x, given)
  local_seed(1)
  if (length(x) > check_count(max_members, 3)) {
    notify("Comparing a sample of ", counted(max_members, "member"), ". For ",
           "more, raise `max_members`.")
    rows <- sort(sample.int(length(x), max_members))
    x <- x[rows]
    classes <- classes[rows]
    values <- values[rows, , drop = FALSE]
  }
  d <- timed(
    mt_dist(x, metric = metric, threads = threads, progress = progress)
  )
  layouts <- list(
    "PGA" = timed(
      pga(x, 2, metric, threads = threads, progress = progress)$scores
    ),
    "MDS" = timed(classical_scaling(d$value, 2), d$seconds),
    "t-SNE" = if (length(x) > 3 && requireNamespace("Rtsne", quietly = TRUE)) {
      timed(scaled_to(tsne_layout(d$value), d$value), d$seconds)
    },
    "PCA" = if (!is.null(values)) timed(scaled_to(pca_layout(values), d$value)),
    "MT-VEC" = timed(pca_layout(tree_vectors(x, metric, threads, progress)))
  )
  layouts_table(Filter(Negate(is.null), layouts), d$value, classes)
}

timed <- function(code, before = 0) {
  started <- proc.time()[["elapsed"]]
  list(value = code, seconds = proc.time()[["elapsed"]] - started + before)
}

layouts_table <- function(layouts, d, classes) {
  points <- lapply(layouts, function(layout) unname(layout$value))
  scores <- do.call(rbind, lapply(unname(points), score_layout, d, classes))
  members <- attr(d, "Labels")
  stacked <- do.call(rbind, points)
  places <- new_table(list(
    method = rep(names(layouts), each = length(members)),
    member = rep(members, length(layouts)), x = stacked[, 1], y = stacked[, 2],
    class = rep(classes %||% rep(NA, length(members)), length(layouts))
  ))
  new_table(c(
    list(method = names(layouts)), scores,
    list(seconds = vapply(layouts, `[[`, 0, "seconds", USE.NAMES = FALSE))
  ), "mt_layouts", layouts = places)
}

tsne_layout <- function(d) {
  n <- attr(d, "Size")
  if (max(d) == 0) {
    return(matrix(0, n, 2))
  }
  Rtsne::Rtsne(d / max(d), is_distance = TRUE,
               perplexity = min(30, (n - 1) %/% 3),
               theta = if (n > 1000) 0.5 else 0)$Y
}

# The first two principal components of the rows.
pca_layout <- function(vectors) {
  scores <- stats::prcomp(vectors, rank. = 2)$x
  cbind(scores, 0)[, 1:2]
}

scaled_to <- function(layout, d) {
  layout <- unit_scaled(layout)
  own <- stats::dist(layout)
  if (any(own > 0)) layout * sum(own * d) / sum(own^2) else layout
}

tree_vectors <- function(x, metric, threads, progress) {
  args <- list(
    members = x, space = make_space(metric, x),
    centre = centre_options(), run = run_options(threads, progress)
  )
  naming_members(names(x), .Call(ffi_vectorise, args))$vectors
}

# A row for each member. Fields that PCA cannot use are an error if the user
# asked for it, and otherwise give NULL.
field_matrix <- function(fields, x, required) {
  members <- names(x)
  values <- field_vectors(fields, x[[1]]$recipe$field)
  # Fields without names were numbered.
  keys <- names(values)
  if (identical(keys, paste(seq_along(keys))) && !setequal(keys, members)) {
    keys <- NULL
  }
  values <- values[member_rows(keys, length(values), members, "`fields`")]
  odd <- which(lengths(values) != length(values[[1]]))[1]
  if (is.na(odd)) {
    values <- do.call(rbind, unname(values))
    shared <- colSums(!is.finite(values)) == 0
    if (any(shared)) {
      return(values[, shared, drop = FALSE])
    }
  }
  cause <- if (is.na(odd)) {
    "no vertex has a value in every field."
  } else {
    paste0("the fields of members ", listed(quoted(members[c(1, odd)])),
           " differ in size.")
  }
  if (required) raise("input", "Cannot take the PCA of `fields`: ", cause)
  notify("PCA of the fields is left out: ", cause)
  NULL
}

field_vectors <- function(fields, made) {
  fill <- made$fill
  fields <- as_fields(fields, list(along = along_like(fields, made$along)))
  names(fields) <- unique_names(names(fields), length(fields))
  Map(function(field, name) {
    values <- own_values(if (is.function(field)) field() else field)$values
    if (!is_field_values(values)) {
      abort_member(name, "its field is not numeric.")
    }
    replace(as.double(values), values %in% with_single_precision(fill), NA)
  }, fields, names(fields))
}
