#' The region of each branch: how large, and where
#'
#' A branch's region is the connected set of cells around its extremum whose
#' values lie strictly beyond the cut `death + level * (birth - death)`. It has
#' the neighbours, holes, periodic edges and `min_cells` that made the tree.
#' Regions nest: a large one includes the smaller ones on its flanks.
#'
#' Members that were read from files read them again, a few at a time. Others
#' need their `field`. A field that does not give its member's branches is an
#' error.
#'
#' @section Sizes:
#' A cell of a grid reaches half way to its neighbours, and as far outwards at
#' the grid's edge. On longitude and latitude, its area in square degrees is
#' multiplied by the cosine of its latitude; one such unit is about 12,364
#' square kilometres on Earth. A vertex of a VTK mesh or a `mesh3d` has an equal
#' share of each cell that it is a corner of. On a NetCDF mesh, or where there
#' are only `edges`, each value has size 1.
#'
#' @param x An [mt_ensemble] of merge trees that were made from fields, or a fit
#'   of one from [pga()].
#' @param level A number from 0 to 1. At 0 a region is all that merges at the
#'   branch's saddle; at 0.5 it is the peak at half its height.
#' @param field The members' fields or their files, in any form that
#'   [merge_trees()] takes. They are matched by name, or else by position.
#' @param with A second variable on the same cells: its name in the members'
#'   files or in a long table given as `field`, or else its fields.
#' @param ... Not used.
#' @param coords,edges,mask What [merge_trees()] was given, where the members do
#'   not remember it: an error then asks for it.
#' @inheritParams mt_dist
#' @return A data frame with a row for each branch of each member. For a fit, it
#'   has a row for each branch of the origin in each member that has it, as
#'   [pga_features()] names them.
#'
#'   * `member`, `part`, `branch`: the member's branch.
#'   * `feature`, for a fit: the origin's branch, as in [pga_drivers()].
#'   * `cells`: the count of cells.
#'   * `size`: their length, area or volume, in the coordinates' units.
#'   * `mass`: the sum of each cell's size times its distance beyond the cut.
#'   * `x`, `y`, `z`: the centre of that mass, `NA` for an axis that the field
#'     lacks. Along a periodic axis it is the circular mean, and on longitude
#'     and latitude the mean on the sphere.
#'   * `boundary`: whether the region reaches the grid's outer edge, which may
#'     cut it short. `NA` on a mesh or a curved grid.
#'   * `mean`: that of `with`, weighted by size, without its missing values.
#'   * The members' [mt_info()].
#' @seealso [mt_fields()] for the cells themselves.
#' @examples
#' trees <- merge_trees(nasa_temperature, threshold = 0.1)
#' head(mt_regions(trees, field = nasa_temperature))
#'
#' # The warmest region of each month
#' regions <- mt_regions(pga(trees), 0.9, field = nasa_temperature)
#' head(subset(regions, feature == 1))
#' @export
mt_regions <- function(x, level = 0.5, field = NULL, with = NULL, ...,
                       coords = NULL, edges = NULL, mask = NULL, threads = NULL,
                       progress = interactive()) {
  check_dots_empty(...)
  level <- check_number(level, 0, 1)
  fit <- if (inherits(x, "mt_pga")) check_fit(x)
  x <- with_regions(x)
  given <- given_domain(field, coords, edges, mask)
  measures <- sweep_again(
    x, seq_along(x), given, "sums", level = level,
    with = second_supply(x, field, with), threads = threads,
    progress = progress, use = function(found, field, i) {
      list(sums = lapply(found$trees, `[[`, "sums"),
           terms = field$prepared$terms$meaning)
    }
  )
  sizes <- part_sizes(x)
  table <- c(
    list(member = rep(seq_along(x), branch_counts(x)),
         part = rep(rep(seq_along(part_names(x)), length(x)), sizes),
         branch = unlist(lapply(all_parts(x), `[[`, "branch"))),
    joined_measures(measures, !is.null(with))
  )
  if (!is.null(fit)) table <- feature_rows(table, fit, x)
  info <- mt_info(x)[-1]
  names(info) <- beside_branches(names(info))
  info <- lapply(info, `[`, table$member)
  table$member <- names(x)[table$member]
  table$part <- part_names(x)[table$part]
  table <- with_columns(info, table)
  table[order(seq_along(table) <= length(info))]
}

with_regions <- function(x) {
  x <- check_some_members(as_ensemble(x))
  if (!has_hierarchy(x)) {
    raise("input", "Diagrams have no regions.",
          hint = "Make merge trees of the fields with merge_trees().")
  }
  x
}

given_domain <- function(field, coords, edges = NULL, mask = NULL) {
  if (is_field_bundle(field)) coords <- coords %||% field$coords
  list(field = field, coords = coords, edges = edges, mask = mask)
}

second_supply <- function(x, field, with) {
  if (is.null(with)) {
    return(NULL)
  }
  at <- seq_along(x)
  if (!rlang::is_string(with) || file.exists(with) || dir.exists(with)) {
    return(field_supply(x, at, with, arg = "with"))
  }
  if (is.data.frame(field)) {
    check_columns(names(field), with, "`with`", "Name a column of `field`.")
    field$value <- field[[with]]
  } else if (!is.null(field) && !is.character(field)) {
    raise("argument", "`with` names a variable, but `field` has no others.",
          hint = "Give the second variable's fields as `with`.")
  }
  field_supply(x, at, field, with, "with")
}

# Neighbouring members on one domain are measured together.
joined_measures <- function(measures, has_mean) {
  terms <- lapply(measures, `[[`, "terms")
  changes <- !mapply(identical, terms, c(list(NULL), terms[-length(terms)]))
  blocks <- lapply(unname(split(unname(measures), cumsum(changes))), \(block) {
    region_measures(unlist(lapply(block, `[[`, "sums"), use.names = FALSE),
                    block[[1]]$terms, has_mean)
  })
  if (length(blocks) == 1) blocks[[1]] else do.call(Map, c(list(c), blocks))
}

# The rows of the branches that are matched with the origin's, feature by
# feature.
feature_rows <- function(table, fit, x) {
  origin <- origin_branches(fit)
  branch <- matched_columns(fit, origin, "to find their regions", "branch")[[1]]
  key <- function(member, part, branch) {
    (match(branch, table$branch) * length(x) + member) * 2 + part
  }
  rows <- match(key(c(row(branch)), origin$part[col(branch)], branch),
                key(table$member, table$part, table$branch))
  found <- which(!is.na(rows))
  append(lapply(table, `[`, rows[found]),
         list(feature = origin$branch[col(branch)[found]]), 3)
}

# The cells of the regions of some branches of members x[at], as indices into
# the `values` of their member_fields(). `part` has the branches' parts by name
# or number. Where `end` is "death", the region is round the root's other end.
region_cells <- function(x, at, part, branch, end = "birth", level = 0.5,
                         field = NULL, coords = NULL) {
  members <- unclass(with_regions(x))
  asked <- data.frame(at, part, branch, end)
  at <- unique(at)
  # One sweep serves all the branches of a member's part, at one end.
  rows <- lapply(split(seq_len(nrow(asked)), match(asked$at, at)), function(i) {
    split(i, paste(asked$part[i], asked$end[i]))
  })
  members[at] <- Map(function(member, own) {
    member$parts <- lapply(own, function(i) {
      part_at_end(member$parts[[asked$part[i[1]]]], asked$branch[i],
                  asked$end[i[1]])
    })
    member
  }, members[at], rows)
  given <- given_domain(field, coords)
  cells <- function(found, own, i) {
    member <- members[[i]]
    Map(function(tree, part, rows) {
      grid <- swept_grid(own_layout(tree$labels, own), own, member, given)
      nested_cells(as.integer(grid$values), tree$outer, part$branch)[
        match(asked$branch[rows], part$branch, length(part$branch) + 1)
      ]
    }, found$trees, member$parts, rows[[match(i, at)]])
  }
  found <- sweep_again(members, at, given, "labels", cells, level = level)
  do.call(c, unname(do.call(c, found)))[order(unlist(rows))]
}

# Some branches of a part. Only a root's death is an extremum.
part_at_end <- function(part, branch, end) {
  wanted <- part$branch %in% branch & (end == "birth" | is.na(part$parent))
  part <- slice_part(part, which(wanted))
  if (end == "birth") {
    return(part)
  }
  new_part(part$death, part$birth, branch = part$branch,
           descending = !part$descending)
}

# The cells of each region, and then of an empty one. `labels` has each cell's
# smallest region, and a region's `outer` one has a lower `branch` number.
nested_cells <- function(labels, outer, branch) {
  cells <- split_groups(labels, length(outer) + 1)
  for (r in intersect(rev(order(branch)), which(!is.na(outer)))) {
    cells[[outer[r]]] <- c(cells[[outer[r]]], cells[[r]])
  }
  lapply(cells, sort)
}

# Values in a field's layout, in the form of member_fields().
swept_grid <- function(values, field, member, given) {
  member$recipe$field$fill <- NULL
  field$values <- values
  field[c("offset", "extent")] <- NULL
  field_grid(member, field, check_coords(given$coords) %||%
               if (is.null(given$field)) member$source$coords)
}
