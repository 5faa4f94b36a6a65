member_views <- c("tree", "diagram", "barcode", "branches")

check_view <- function(view, x, is_tree = has_hierarchy(x), arg = "view") {
  view <- check_choice(view %||% if (is_tree) "tree" else "diagram",
                       member_views, arg)
  if (view %in% c("tree", "branches") && !has_hierarchy(x)) {
    raise("argument", "A diagram has no hierarchy to draw as ", quoted(view),
          ".", hint = "Use \"diagram\" or \"barcode\".")
  }
  view
}

# For each branch of `x`, in the order of its table, the origin's branch that
# it is matched with, or NA.
matched_origin <- function(x, fit) {
  origin <- origin_branches(check_fit(fit))
  data <- if (!is.null(fit[["data"]])) fit_data(fit, "")
  unlist(lapply(seq_along(x), function(i) {
    j <- match(names(x)[i], names(data))
    pairs <- if (!is.na(j) && identical(x[[i]]$parts, data[[j]]$parts)) {
      list(part = origin$part, origin = origin$branch,
           branch = branch_values(x[[i]], "branch", origin$part,
                                  fit$matching[origin$node, j]))
    } else {
      origin_pairs(conform_newdata(fit, x[i]), fit)
    }
    own <- branch_columns(x[i])
    part <- match(fit_parts(own$part, fit), fit$space$parts)
    pairs$origin[match(branch_ids(part, own$branch),
                       branch_ids(pairs$part, pairs$branch))]
  }))
}

# For a new member, by the rule that made the fit's `matching`.
origin_pairs <- function(member, fit) {
  by_origin <- fit$version < 3 || fit$settings$method == "paper"
  centre <- if (by_origin) pga_origin(fit) else fitted.mt_pga(fit, member)
  edges <- match_rows(side_by_side(centre, member), fit$space)
  list(part = edges$part,
       origin = branch_values(centre[[1]], "branch", edges$part, edges$from),
       branch = branch_values(member[[1]], "branch", edges$part, edges$to))
}

# A lone part may go by another name than the fit's.
fit_parts <- function(part, fit) {
  parts <- fit$space$parts
  if (any(part %in% parts)) part else rep(parts[1], length(part))
}

# The branch table, with what `view` draws. `origin` is each row's branch of the
# fit's origin.
branch_data <- function(x, view, fit = NULL, origin = matched_origin(x, fit)) {
  table <- as.data.frame(x)
  table$member <- factor(table$member, names(x))
  table$part <- factor(table$part, part_names(x))
  added <- list()
  if (!is.null(fit)) {
    added$origin_branch <- as.integer(origin)
    part <- fit_parts(as.character(table$part), fit)
    added$feature <- key_features(fit_key(fit), part, origin)
  }
  with_columns(table, c(added, switch(view,
    tree = , branches = tree_columns(x, added$feature),
    barcode = list(rank = persistence_ranks(x))
  )))
}

persistence_ranks <- function(x) {
  as.integer(unlist(lapply(all_parts(x), function(part) {
    rank(-part_persistence(part), ties.method = "first")
  })))
}

# A coloured feature keeps its side of its parent in every tree.
tree_columns <- function(x, feature) {
  parts <- all_parts(x)
  sizes <- part_sizes(x)
  side <- rep(NA, sum(sizes))
  if (!is.null(feature)) {
    side <- ifelse(feature == "other", NA, (-1)^as.integer(feature))
  }
  places <- Map(branch_places, parts, split(side, rep(seq_along(parts), sizes)))
  above <- Map(function(place, part) place[part$parent], places, parts)
  list(
    place = unlist(places, use.names = FALSE),
    parent_place = unlist(above, use.names = FALSE),
    depth = unlist(lapply(parts, function(part) node_depths(part$parent)))
  )
}

# A row for each member's part, so that an empty diagram still gets its panel.
panel_table <- function(x) {
  parts <- part_names(x)
  info <- rows_of(info_table(x), rep(seq_along(x), each = length(parts)))
  info$member <- factor(info$member, names(x))
  with_columns(info, list(part = factor(rep(parts, length(x)), parts)))
}

member_facets <- function(x, by_member = TRUE, nrow = NULL) {
  several <- length(part_names(x)) > 1
  if (!by_member || (several && length(x) == 1)) {
    return(if (several) facet_wrap(vars(.data$part)))
  }
  if (several) {
    return(ggplot2::facet_grid(vars(.data$part), vars(.data$member)))
  }
  facet_wrap(vars(.data$member), nrow = nrow %||% if (length(x) <= 4) 1)
}

# Draws branch_data(). Slight and grey branches go first, under the others.
branch_plot <- function(table, x, view, facets = member_facets(x),
                        panels = panel_table(x)) {
  ranges <- value_range(table)
  coloured <- all(c("feature", "origin_branch") %in% names(table))
  grey <- if (coloured) table$feature == "other" else logical(nrow(table))
  table$.strength <- line_strength(table, coloured & !grey)
  table <- rows_of(table, order(!grey, table$persistence))
  pen <- list(
    colour = if (coloured) aes(colour = .data$feature) else aes(),
    fixed = if (!coloured) list(colour = ink_colour),
    crowd = max(part_sizes(x)), range = ranges,
    share = function(values) persistence_share(values, table$persistence)
  )
  layers <- switch(view, tree = tree_layers, diagram = diagram_layers,
                   barcode = barcode_layers, branches = hierarchy_layers)
  new_plot(table) + geom_blank(data = panels) + layers(table, pen) +
    (if (coloured && nrow(table) > 0) scale_feature(table$feature)) + facets
}

# Coloured branches and a tree's first 25 are opaque. Later ones pale with their
# rank, so a crowded tree does not blot, nor a sparse one beside it vanish.
line_strength <- function(table, coloured) {
  rank <- stats::ave(-table$persistence, table$member, table$part,
                     FUN = \(own) rank(own, ties.method = "first"))
  replace(clamped((25 / rank)^0.7, c(0.08, 1)), coloured, 1)
}

# The `limits` of a plot's values, which include where infinite ones are drawn;
# `clamp` moves them there, and `marks` are those places by name.
value_range <- function(table) {
  values <- c(table$birth, table$death)
  limits <- finite_range(values, c(0, 1))
  if (diff(limits) == 0) {
    limits <- limits + c(-0.5, 0.5) * max(1, abs(limits) / 100)
  }
  endless <- c(-Inf, Inf) %in% values
  outer <- limits + c(-0.12, 0.12) * diff(limits) * endless
  list(
    limits = outer, finite = limits,
    endless_births = (c(-Inf, Inf) %in% table$birth)[endless],
    marks = stats::setNames(outer, c("-Inf", "Inf"))[endless],
    clamp = function(value) clamped(value, outer)
  )
}

shown_members <- function(x, most) {
  at <- unique(round(seq(1, length(x),
                         length.out = min(max(most, 1), length(x)))))
  list(x = x[at], caption = if (length(at) < length(x)) {
    labs(caption = paste(length(at), "of", counted(length(x), "member")))
  })
}
