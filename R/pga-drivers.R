#' Which features drive each axis
#'
#' An axis is a vector that moves the origin's branches. Its
#' *drivers* are the branches with the largest share of its squared length,
#' whichever part they are in. Correlation alone would pick noise: among
#' thousands of small branches, some always correlate with the scores.
#'
#' A root runs from one extreme of the field to the other, and is placed at the
#' end that moves more. Members with a split and a join tree hold it twice; it
#' is listed once, with both shares, in the part whose extremum moves more.
#'
#' @param fit A fit from [pga()].
#' @param n A whole number: how many drivers of each axis.
#' @param ... Not used.
#' @return A data frame of class `mt_drivers`, by axis and falling share.
#'   Branches that an axis does not move are left out.
#'
#'   * `axis` counts from 1. `part` and `branch` name a branch of
#'     [pga_origin()], which [pga_features()] finds in each member.
#'   * `share`: its share of the axis's squared length.
#'   * `r`: the [correlation][pga_correlation] of its persistence with the
#'     scores. A large share with a small `r` is a branch that shifts in value
#'     or place rather than grows.
#'   * `persistence`: its length in the origin.
#'   * `present`: the share of the members that have a matching branch.
#'   * `x`, `y`, `z`, where the ensemble holds them: its typical place. That is
#'     its place in one of the members, in the midst of the heaviest cluster of
#'     its places, each weighted by its squared persistence.
#'   * `near`: of the members that have the feature, the share in which it lies
#'     within a tenth of the domain's diagonal of that place. Below a half, the
#'     feature is a role that different places fill, and the print says so;
#'     [mt_metric()]'s `place` ties features to places.
#'   * `boundary`: the share of them in which it lies on the grid's outer edge,
#'     so that the true extremum may lie outside.
#'   * `by_birth`, `by_death`, `by_place`: how much of its share comes from the
#'     move of each. They sum to 1.
#'   * `end`: whose place is given. It is `"death"` for a root that moves more
#'     there, and otherwise `"birth"`. Only members that were made from fields
#'     know where their root ends.
#'
#'   A fit from [read_pga()] holds no members, so it gives no places, and `r`,
#'   `present`, `near` and `boundary` are `NA`.
#' @examples
#' fit <- pga(merge_trees(nasa_temperature))
#' pga_drivers(fit, n = 3)
#' @export
pga_drivers <- function(fit, n = 5, ...) {
  check_dots_empty(...)
  n <- check_count(n)
  driver_table(check_fit(fit), function(share, part) {
    utils::head(order(-share), n)
  })
}

# `pick(share, part)` gives the rows of the origin's branches to list for an
# axis.
driver_table <- function(fit, pick) {
  origin <- origin_branches(fit)
  moves <- axis_moves(fit, origin)
  rows <- lapply(seq_len(fit_rank(fit)), function(k) {
    picked <- pick(moves$share[, k], origin$part)
    picked[moves$share[picked, k] > 0]
  })
  axis <- rep(seq_along(rows), lengths(rows))
  drivers <- rows_of(origin, unlist(rows))
  moves <- lapply(moves, `[`, cbind(unlist(rows), axis))
  drivers$end <- c("birth", "death")[1 + moves$at_death]
  found <- drivers_in_members(fit, drivers, axis)
  new_table(c(
    list(axis = axis, part = fit$space$parts[drivers$part],
         branch = drivers$branch, share = moves$share, r = found$r,
         persistence = drivers$persistence),
    found[names(found) != "r"],
    lapply(moves[c("by_birth", "by_death", "by_place")], `/`, moves$share),
    list(end = drivers$end)
  ), "mt_drivers")
}

# Matrices of `origin` by axes: each branch's `share` of the squared length, the
# three terms of that sum, and whether it is a root that moves most `at_death`.
axis_moves <- function(fit, origin) {
  n <- length(fit$basis$parent)
  squares <- matrix(fit$basis$direction^2, ncol = fit_rank(fit))
  squares <- t(t(squares) / pmax(colSums(squares), .Machine$double.xmin))
  # The basis has the lower values first, whichever are the births.
  down <- fit$space$descending[origin$part]
  birth <- squares[origin$node + n * down, , drop = FALSE]
  death <- squares[origin$node + n * !down, , drop = FALSE]
  squares[seq_len(2 * n), ] <- 0
  place <- unname(rowsum(squares, rep_len(seq_len(n), nrow(squares))))[
    origin$node, , drop = FALSE
  ]
  is_root <- root_features(fit, origin)
  twins <- which(is_root & fit$space$parts[origin$part] %in% c("split", "join"))
  if (length(twins) == 2) {
    # One's birth is the other's death.
    ends <- birth[twins, , drop = FALSE] + death[rev(twins), , drop = FALSE]
    pull <- ends + place[twins, , drop = FALSE]
    listed <- rbind(pull[1, ] >= pull[2, ], pull[1, ] < pull[2, ])
    birth[twins, ] <- listed * ends
    death[twins, ] <- listed * ends[2:1, ]
    place[twins, ] <- listed * (place[twins, ] + place[rev(twins), ])
  }
  list(share = birth + death + place, by_birth = birth, by_death = death,
       by_place = place, at_death = is_root & death > birth + place)
}

# Which of the origin's branches stand for the members' roots. The diagram
# metric matches roots freely: there, a part's longest branch does if it nearly
# always matches the root.
root_features <- function(fit, origin) {
  is_root <- origin$branch == 1
  if (fit$space$is_tree) {
    return(is_root)
  }
  if (is.null(fit[["data"]])) {
    return(is_root & !is.null(fit$recipe$type))
  }
  matched <- matched_columns(fit, rows_of(origin, is_root), "",
                             c("birth", "parent"))
  roots <- !is.na(matched$birth) & is.na(matched$parent %||% 0)
  replace(is_root, is_root, colMeans(roots) >= 0.9)
}

drivers_in_members <- function(fit, drivers, axis) {
  if (is.null(fit[["data"]])) {
    unknown <- rep(NA_real_, length(axis))
    return(list(r = unknown, present = unknown, near = unknown,
                boundary = unknown))
  }
  matched <- matched_columns(fit, drivers, "for drivers")
  persistence <- matched_persistence(matched)
  scale <- place_scale(fit$data)
  places <- typical_places(matched, scale)
  on_edge <- if (length(places) > 0) {
    boundary_flags(matched[names(places)], fit$data, c(row(persistence)))
  }
  share_of <- function(flags) {
    shares <- colMeans(array(flags %||% NA, dim(persistence)), na.rm = TRUE)
    replace(shares, is.nan(shares), NA)
  }
  r <- correlations(persistence, fit$scores)[cbind(seq_along(axis), axis)]
  c(list(r = r, present = colMeans(!is.na(matched$birth))),
    places,
    list(near = share_of(place_gaps(matched, places, scale) <= 1),
         boundary = share_of(on_edge)))
}

lacks_typical_place <- function(drivers) {
  ((drivers[["near"]] %||% NA) < 0.5) %in% TRUE
}

#' @export
print.mt_drivers <- function(x, ...) {
  shown <- new_table(as.list(x))
  shares <- c("share", "r", "present", "near", "boundary", "by_birth",
              "by_death", "by_place")
  for (name in intersect(shares, names(shown))) {
    shown[[name]] <- round(shown[[name]], 2)
  }
  print(`row.names<-`(shown, row.names(x)), ...)
  if (any(lacks_typical_place(x))) {
    writeLines(paste("Where `near` is under 0.5, the driver's places are",
                     "scattered: none is typical."))
  }
  invisible(x)
}

# For summary(): an axis's first few, and the first of any other part that
# holds a twentieth of it.
leading_drivers <- function(fit) {
  driver_table(fit, function(share, part) {
    rows <- order(-share)
    heads_part <- !duplicated(part[rows]) &
      stats::ave(share, part, FUN = sum)[rows] >= 0.05
    rows[seq_along(rows) <= 3 | heads_part]
  })
}
