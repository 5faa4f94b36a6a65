#' The members' fields, and maps of a fit's axes
#'
#' Leads from an ensemble or a fit back to arrays. Members that were read from
#' files read them again, a few at a time, and others need their `field`.
#'
#' | `what` | one array for each | holds |
#' |---|---|---|
#' | `"values"` | member | its field, with `NA` in the holes |
#' | `"labels"` | member | the branch of each cell's smallest region, or `NA` |
#' | `"simplified"` | member | its field without the dropped branches |
#' | `"composite"` | axis of a fit | each cell's slope on the axis's scores |
#' | `"nearest"` | row of `scores` | the field of the member most like it |
#'
#' The simplified field has had `min_cells` applied, and each branch that the
#' ensemble has dropped is flattened to its saddle. Its tree, with no threshold,
#' has the ensemble's pairs. With both trees, the peaks are flattened and then
#' the pits. That can move the saddle of a pit, and a message says if it did.
#'
#' The composite is the slope that `lm(cell ~ score)` gives, over the members in
#' which the cell is no hole. All members must share one grid or mesh. Any other
#' variable can be given as `field`, as it can for `"values"` and `"nearest"`.
#'
#' The nearest member has the least distance, in the fit's metric, to the tree
#' that the fit reconstructs at the `scores`.
#'
#' @inheritParams mt_regions
#' @param what A string: see the table.
#' @param part `"split"` or `"join"`, for members with both. By default the
#'   labels are of the first, and the simplified field is of both.
#' @param scores For `"nearest"`: a point of the layout, as a vector, or a
#'   matrix with a row for each point.
#' @return A list of arrays, named by member or by axis. The attribute `coords`
#'   of each holds its coordinates as [merge_trees()] takes them, where known.
#' @seealso [mt_regions()], which defines regions.
#' @examples
#' trees <- merge_trees(nasa_temperature, threshold = 0.1)
#' labels <- mt_fields(trees, "labels", nasa_temperature)
#' table(labels[[1]])
#'
#' fit <- pga(trees)
#' slopes <- mt_fields(fit, "composite", nasa_temperature)
#' image(slopes[[1]])
#' names(mt_fields(fit, "nearest", nasa_temperature, scores = c(5, 0)))
#' @export
mt_fields <- function(x, what = c("values", "labels", "simplified", "composite",
                                  "nearest"),
                      field = NULL, ..., level = 0.5, part = NULL,
                      scores = NULL, coords = NULL, edges = NULL, mask = NULL,
                      threads = NULL, progress = interactive()) {
  check_dots_empty(...)
  what <- check_choice(what, eval(formals(mt_fields)$what))
  level <- check_number(level, 0, 1)
  given <- given_domain(field, coords, edges, mask)
  if (what %in% c("composite", "nearest") && !inherits(x, "mt_pga")) {
    abort_argument("x", paste("a fit from pga(), for", quoted(what)), x)
  }
  if (is.null(scores) == (what == "nearest")) {
    raise("argument", "`scores` and `what = \"nearest\"` go together.")
  }
  if (what == "composite") {
    found <- composite_slopes(x, given, threads, progress)
    return(lapply(found$slopes, placed_array, found$field, found$member))
  }
  at <- if (what == "nearest") nearest_members(x, scores, threads)
  if (what == "nearest") what <- "values"
  x <- if (what == "values") as_ensemble(x) else with_regions(x)
  if (!is.null(part)) check_choice(part, part_names(x))
  if (what == "labels") part <- part %||% part_names(x)[1]
  arrays <- sweep_again(
    x, unique(at) %||% seq_along(x), given, what, parts = part, level = level,
    threads = threads, progress = progress, use = function(found, field, i) {
      values <- switch(what,
        values = holed_values(field),
        labels = x[[i]]$parts[[part]]$branch[found$trees[[1]]$labels],
        simplified = replace(found$simplified, is.na(found$simplified), NA)
      )
      placed_array(own_layout(values, field), field, x[[i]])
    }
  )
  if (is.null(at)) arrays else arrays[names(x)[at]]
}

# At each vertex that is swept.
holed_values <- function(field) {
  prepared <- field$prepared
  values <- as.double(own_values(unpacked(field))$values)
  if (!is.null(prepared$given)) values <- values[prepared$given]
  if (length(prepared$fill) > 0) values[values %in% prepared$fill] <- NA
  if (!is.null(prepared$mask)) values[!prepared$mask] <- NA
  values
}

# With the axes in the order of the positions, and with their coordinates.
placed_array <- function(values, field, member) {
  coords <- field$prepared$coords
  order <- field$prepared$order
  if (is.list(coords) && is.integer(coords[[1]]) &&
        !all(member$domain$role == "index")) {
    coords <- NULL
  }
  if (!is.null(order)) {
    values <- aperm(values, order)
    coords <- coords[order]
  }
  structure(drop(values), coords = coords)
}

# The `slopes` for each axis, laid out like the first `member`'s `field`. Only
# running sums are held.
composite_slopes <- function(fit, given, threads = NULL, progress = FALSE) {
  x <- as_ensemble(check_fit(fit))
  scores <- fit$scores
  first <- sums <- absent <- NULL
  add <- function(found, field, i) {
    values <- own_layout(holed_values(field), field)
    grid <- c(list(dim(drop(values)) %||% length(values)),
              field$prepared[c("coords", "order")])
    if (i == 1) {
      first <<- list(field = field, grid = grid, dim = dim(values))
      sums <<- matrix(0, length(values), ncol(scores) + 1)
      absent <<- matrix(0, length(values), 2 * ncol(scores) + 1)
    }
    check_same_grid(grid, first$grid, names(x)[c(i, 1)])
    holes <- which(is.na(values))
    sums <<- sums + tcrossprod(replace(c(values), holes, 0), c(1, scores[i, ]))
    absent[holes, ] <<- absent[holes, ] +
      rep(c(1, scores[i, ], scores[i, ]^2), each = length(holes))
    NULL
  }
  sweep_again(x, seq_along(x), given, "values", add, threads = threads,
              progress = progress)
  n <- nrow(scores) - absent[, 1]
  slopes <- lapply(seq_len(ncol(scores)), function(k) {
    total <- sum(scores[, k]) - absent[, 1 + k]
    spread <- sum(scores[, k]^2) - absent[, 1 + ncol(scores) + k] - total^2 / n
    slope <- (sums[, 1 + k] - sums[, 1] * total / n) / spread
    slope[n < 2 | spread <= 1e-12 * sum(scores[, k]^2)] <- NA
    `dim<-`(slope, first$dim)
  })
  list(slopes = stats::setNames(slopes, colnames(scores)), field = first$field,
       member = x[[1]])
}

# Files round their coordinates.
check_same_grid <- function(grid, first, members) {
  if (identical(grid, first)) {
    return(invisible())
  }
  places <- function(one) unlist(one[c("coords", "order")], use.names = FALSE)
  if (!identical(grid[[1]], first[[1]]) ||
        !isTRUE(all.equal(places(grid), places(first), tolerance = 1e-6))) {
    abort_member(
      members[1], "its grid is not that of member ", quoted(members[2]), ".",
      hint = "Put the fields on one grid, and give those as `field`."
    )
  }
}

# For each axis, the composite in the form of member_fields().
composite_grids <- function(fit, field = NULL, coords = NULL) {
  given <- given_domain(field, coords)
  found <- composite_slopes(fit, given)
  lapply(found$slopes, swept_grid, found$field, found$member, given)
}

nearest_members <- function(fit, scores, threads) {
  trees <- pga_reconstruct(fit, scores)
  distances <- mt_dist(trees, as_ensemble(fit), own_metric(fit),
                       threads = threads, progress = FALSE)
  unname(apply(distances, 1, which.min))
}
