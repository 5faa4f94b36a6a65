# A fit as the explorer takes it. inst/htmlwidgets/explorer/data.js describes
# each field. Positions count from 0, with -1 for none.

explorer_model <- function(fit, field, coords) {
  data <- if (!is.null(fit[["data"]])) fit_data(fit, "for the explorer")
  origin <- origin_branches(fit)
  space <- fit$space
  placed <- data %||% pga_reconstruct(
    fit, fit$scores[pictured_members(fit$scores, 12), , drop = FALSE]
  )
  table <- branch_columns(placed)
  axes <- map_axes(placed, table)
  top <- explorer_branches(fit, origin)
  branches <- if (!is.null(data)) shown_branches(fit, data, table, top)
  list(
    heading = paste0("Principal geodesic analysis of ",
                     counted(nrow(fit$scores), "member")),
    basis = explorer_basis(fit, axes),
    parts = lapply(seq_along(space$parts), function(k) {
      list(name = page_text(space$parts[k]), title = part_suffix(space, k),
           scale = packed(space$part_scale[k]),
           descending = space$descending[[k]])
    }),
    axes = explorer_axes(fit),
    names = I(page_text(fit$info$member)),
    part = c(top$part[which.max(top$share[, 1])], 1L)[1] - 1L,
    features = explorer_features(fit, data, top, axes),
    members = if (!is.null(data)) explorer_members(data, branches, axes),
    places = explorer_places(fit, data, axes, field, coords, branches)
  )
}

# What follows a panel's title, where there are several parts.
part_suffix <- function(space, k) {
  if (length(space$parts) > 1) page_text(paste(":", space$parts[k])) else ""
}

explorer_basis <- function(fit, axes) {
  place <- fit$space[["place"]]
  nodes <- .Call(ffi_origin_nodes, basis_args(fit))
  list(
    isTree = fit$space$is_tree, stops = !identical(fit$basis$held, 0L),
    normalises = metric_name(fit$settings$metric) == "tree",
    rootScale = packed(fit$space$root_scale),
    parent = from_zero(fit$basis$parent), part = from_zero(nodes$part),
    branch = I(replace(nodes$branch, is.na(nodes$branch), 0L)),
    domain = if (!is.null(place)) {
      c(lapply(place[c("weight", "centre", "period")], packed),
        list(width = I(place$width),
             shown = from_zero(match(names(axes), coordinate_names))))
    },
    values = packed(fit$basis$values), direction = packed(fit$basis$direction)
  )
}

explorer_axes <- function(fit) {
  names <- axis_names(fit_rank(fit))
  titles <- axis_titles(fit, names)
  lapply(seq_along(names), function(k) {
    list(name = names[k], title = titles[k], ends = packed(axis_ends(fit)[, k]),
         scores = packed(fit$scores[, k]))
  })
}

# The origin's branches that are the page's features: the drivers, and each
# part's most persistent. Each has its `share` of each axis, and the `end` that
# moves most along the axis that moves it furthest.
explorer_branches <- function(fit, origin) {
  moves <- axis_moves(fit, origin)
  ranks <- c(apply(-moves$share, 2, rank, ties.method = "first"))
  rows <- which(origin$branch <= length(feature_palette) |
                  rowSums(moves$share > 0 & ranks <= 8) > 0)
  share <- moves$share[rows, , drop = FALSE]
  spread <- colSums(unit_scaled(fit$scores)^2)
  main <- max.col(sweep(share, 2, spread, `*`), "first")
  end <- c("birth", "death")[1 + moves$at_death[cbind(rows, main)]]
  c(rows_of(origin, rows), list(share = share, end = end))
}

explorer_features <- function(fit, data, top, axes) {
  key <- fit_key(fit)
  key <- rows_of(key, key_rows(key, fit$space$parts[top$part], top$branch))
  colours <- with_more_colours(key$colour, apply(top$share, 1, max))
  if (!is.null(data)) {
    sizes <- matched_persistence(matched_columns(fit, top, "", data = data))
    r <- correlations(sizes, fit$scores)
    # A root that moves most at its death is marked at both ends.
    first <- rep(1L, length(top$node))
    at_birth <- drivers_in_members(fit, top[c("node", "part")], first)
    at_end <- drivers_in_members(fit, top, first)
    ends <- matched_columns(fit, top, "", names(axes), data)
  }
  place <- function(table, i) {
    packed(unlist(Map(along_axis, lapply(table[names(axes)], `[`, i), axes)))
  }
  lapply(seq_along(top$node), function(i) {
    feature <- list(node = top$node[i] - 1L, colour = colours[i],
                    share = packed(top$share[i, ]))
    if (is.null(data)) {
      return(c(feature, list(r = NULL, persistence = NULL, place = NULL)))
    }
    c(feature, list(
      r = packed(r[i, ]), persistence = packed(sizes[, i]),
      place = place(at_birth, i), isScattered = lacks_typical_place(at_end)[i],
      far = if (top$end[i] == "death") {
        list(typical = place(at_end, i),
             members = packed_places(lapply(ends, \(at) at[, i]), axes))
      }
    ))
  })
}
