#' Agreement between two labellings
#'
#' `score_nmi()` is the normalised mutual information,
#' \eqn{2 I(a, b) / (H(a) + H(b))}, where \eqn{H} is entropy. `score_ari()` is
#' the adjusted Rand index: the number of pairs of items that are together in
#' both labellings, scaled so that chance gives 0. Both are 1 just when the two
#' labellings group the items alike.
#'
#' @param a,b Vectors or factors of one length, with no missing values. If they
#'   share names, they are paired by name, and must share all.
#' @return A number.
#' @examples
#' score_nmi(c(1, 1, 2, 2), c("u", "u", "v", "v"))
#' score_ari(c(1, 1, 2, 2), c("u", "u", "u", "v"))
#' @export
score_nmi <- function(a, b) agreement(a, b)$nmi

#' @rdname score_nmi
#' @export
score_ari <- function(a, b) agreement(a, b)$ari

agreement <- function(a, b) {
  codes <- list(a = label_codes(a), b = label_codes(b))
  if (any(spelled_as(names(b), names(a)) %in% setdiff(names(a), c("", NA)))) {
    codes$b <- codes$b[member_rows(names(b), length(b), names(a), "`b`",
                                   among = "`a`")]
  } else if (length(b) != length(a)) {
    raise("argument", "`b` has ", counted(length(b), "label"), ", but there ",
          "are ", length(a), " items.")
  }
  .Call(ffi_agreement, c(codes, list(run = run_options())))
}

label_codes <- function(labels, arg = deparse(substitute(labels))) {
  if (!is.atomic(labels) || length(labels) == 0) {
    abort_argument(arg, "a vector of labels", labels)
  }
  if (anyNA(labels)) {
    raise("argument", ticked(arg), " is missing at position ",
          which(is.na(labels))[1], ".")
  }
  match(labels, unique(c(labels)))
}

#' How good a layout is
#'
#' With \eqn{e} the squared difference between two members' distance in the
#' layout and their true distance \eqn{d}:
#'
#' * SIM is \eqn{1 - mean(e) / max(e)}, or 1 for a layout that is exact up to
#'   rounding. It divides by the layout's own worst pair, so one bad pair raises
#'   it. Read it beside the stress.
#' * Kruskal's stress is \eqn{\sqrt{\sum e / \sum d^2}}. Lower is better.
#' * [NMI and ARI][score_nmi] compare `classes` with as many clusters, found by
#'   the best of 50 runs of [stats::kmeans()] from k-means++ starts. They have a
#'   seed of their own, so a score repeats, and yours is left alone.
#'
#' @param layout A numeric matrix with a row for each member, the data frame of
#'   [pga_layout()], or a fit from [pga()].
#' @param d The members' distances, as a [stats::dist] or a square matrix. If it
#'   names members of `layout`, they are paired by name.
#' @param classes [Each member's class][mt_info], by name or in the order of
#'   `layout`; or `NULL`, which makes `nmi` and `ari` `NA`.
#' @return `score_sim()` gives a number, and `score_layout()` a data frame of
#'   one row: `nmi`, `ari`, `sim` and `stress`.
#' @examples
#' runs <- simulate_fields(12, seed = 1)
#' trees <- merge_trees(runs$fields)
#' score_layout(pga(trees), mt_dist(trees), runs$info$class)
#' @export
score_layout <- function(layout, d, classes = NULL) {
  table <- layout_points(layout)
  points <- check_layout(table, d)
  info <- if (is.data.frame(table)) as.list(table) else attr(table, "info")
  info$member <- rownames(points) %||% rep(NA, nrow(points))
  classes <- member_groups(rlang::enquo(classes), new_table(as.list(info)),
                           "classes", TRUE)
  found <- list(nmi = NA_real_, ari = NA_real_)
  if (!is.null(classes)) {
    found <- agreement(classes, layout_clusters(points, max(classes)))
  }
  new_table(c(found, distortion(points, d)))
}

#' @rdname score_layout
#' @export
score_sim <- function(layout, d) {
  distortion(check_layout(layout_points(layout), d), d)$sim
}

# A data frame, or a matrix that may carry its `info`. A fit has a method.
layout_points <- function(layout) UseMethod("layout_points")

#' @export
layout_points.default <- function(layout) layout

is_axis_name <- function(names) grepl("^PG[0-9]+$", names)

# A table's axis columns, or if it has none, all but `member`.
coordinate_matrix <- function(table) {
  used <- is_axis_name(names(table))
  if (!any(used)) used <- names(table) != "member"
  coordinates <- as.matrix(as.data.frame(table)[used])
  if ("member" %in% names(table)) {
    rownames(coordinates) <- label_text(table[["member"]])
  }
  coordinates
}

# A matrix. Rows without names are the members of `d`.
check_layout <- function(layout, d) {
  if (is.data.frame(layout)) layout <- coordinate_matrix(layout)
  if (!is.numeric(layout) || NROW(layout) < 2 || NCOL(layout) < 1) {
    abort_argument("layout",
                   "numeric, with a row for each of 2 or more members", layout)
  }
  layout <- as.matrix(layout)
  if (!all(is.finite(layout))) {
    raise("argument", "`layout` is not finite in row ",
          which(rowSums(!is.finite(layout)) > 0)[1], ".")
  }
  storage.mode(layout) <- "double"
  labels <- attr(d, "Labels") %||% rownames(d)
  if (is.null(rownames(layout)) && length(labels) == nrow(layout)) {
    rownames(layout) <- labels
  }
  layout
}

# Checks a dist object, and gives its members' names if it has any.
dist_members <- function(d, arg, kind = "argument") {
  n <- attr(d, "Size")
  labels <- attr(d, "Labels")
  sound <- is.numeric(d) && is_number(n) && n >= 1 &&
    length(d) == n * (n - 1) / 2 && length(labels) %in% c(0, n)
  if (!sound) raise("object", ticked(arg), " is a damaged dist object.")
  if (!all(is.finite(d) & d >= 0)) {
    raise(kind, ticked(arg), " must hold finite distances of at least 0.")
  }
  labels
}

distortion <- function(layout, d) {
  if (is.matrix(d) && is.numeric(d) && isSymmetric(unname(d))) {
    d <- stats::as.dist(d)
  }
  if (!inherits(d, "dist")) {
    abort_argument("d", "a dist object or a symmetric matrix", d)
  }
  labels <- dist_members(d, "d")
  members <- rownames(layout) %||% rep(NA, nrow(layout))
  rows <- member_rows(labels, attr(d, "Size"), members, "`d`")
  .Call(ffi_distortion, list(
    layout = layout[order(rows), , drop = FALSE], d = as.double(d),
    n = nrow(layout), run = run_options()
  ))
}

layout_clusters <- function(layout, k) {
  layout <- round(unit_scaled(unname(layout)), 12)
  # kmeans() refuses as many centres as distinct points, or more.
  keys <- do.call(paste, as.data.frame(layout))
  if (k == 1 || length(unique(keys)) <= k) {
    return(if (k == 1) rep(1, length(keys)) else keys)
  }
  # Sorted and seeded, so that the clusters depend on the points alone.
  by <- do.call(order, unname(as.data.frame(layout)))
  layout <- layout[by, , drop = FALSE]
  local_seed(1)
  runs <- replicate(50, simplify = FALSE, suppressWarnings(
    stats::kmeans(layout, spread_centres(layout, k), 100)
  ))
  runs[[which.min(vapply(runs, `[[`, 0, "tot.withinss"))]]$cluster[order(by)]
}

# Greedy k-means++ (Arthur and Vassilvitskii 2007): each centre is the best of a
# few points, drawn by their squared distance to the centres so far.
spread_centres <- function(points, k) {
  across <- t(points)
  squares_to <- function(i) colSums((across - points[i, ])^2)
  chosen <- sample.int(nrow(points), 1)
  gaps <- squares_to(chosen)
  for (step in seq_len(k - 1)) {
    tried <- sample.int(nrow(points), 2 + log(k), TRUE, gaps)
    left <- lapply(tried, function(i) pmin(gaps, squares_to(i)))
    best <- which.min(vapply(left, sum, 0))
    chosen <- c(chosen, tried[best])
    gaps <- left[[best]]
  }
  points[chosen, , drop = FALSE]
}

unit_scaled <- function(x) if (any(x != 0)) x / max(abs(x)) else x
