#' Plot features where they lie on the field
#'
#' `autoplot(fit, "drivers")` outlines the features that make up an axis, on one
#' member's field. `autoplot(fit, "composite")` maps how the fields change along
#' the axis. `autoplot(fit, "track")` follows features through the members. All
#' take a fit from [pga()].
#'
#' @section Drivers:
#' Each of the [pga_drivers()] is outlined by its [region][mt_regions] in the
#' member. A line leads from its extremum to a numbered disc, the larger the
#' greater its share of the axis. The key gives that share, and the correlation
#' `r` of its persistence with the scores. If the member lacks a driver, its
#' disc is hollow and points to its typical place. Drivers with under 0.01% are
#' left out.
#'
#' A driver that holds 5% has a heavy outline, and rings where it lies in all
#' members. The key calls a driver *scattered* if it is near its typical place
#' in under half of them. Under a [metric][mt_metric] with `place`, arrows show
#' how a driver moves from the lowest score to the highest, if it holds 2% of
#' the axis and moves by 5% of the domain.
#'
#' A root is drawn at the end that moves more. A tree metric matches root with
#' root, so the root jumps when another peak becomes the highest; the diagram
#' metric lets it keep its place.
#'
#' @section Composite:
#' `autoplot(fit, "composite")` shades each cell by the slope of its values on
#' an axis's scores, from [mt_fields()]. It is the map to set beside an EOF. The
#' drivers are drawn over it as they lie in one `member`, and it takes the same
#' arguments, with `dots = FALSE`. `fortify()` gives each cell's `slope`. It
#' needs fields on one straight grid.
#'
#' @section Tracks:
#' `autoplot(fit, "track")` joins a feature's places from member to member. It
#' takes `member`, `field` and `coords`, and:
#'
#' * `branch`, `part`: as in [pga_features()]. The default is the first driver
#'   of `axis`.
#' * `by`: as in [autoplot.mt_features()].
#'
#' @section Fields:
#' * A series is a curve. A stem under each peak shows its persistence, and a
#'   region is a coloured stretch of the curve.
#' * A field is grey, or blue and red with white at 0 if it takes both signs.
#'   Holes are beige.
#' * A map has equal units. Longitude and latitude are true to scale at the
#'   middle latitude, and are the plot's own coordinates, so a coastline can be
#'   added as a layer. A map more than 12 times as long as wide is stretched.
#'   Beyond 1,000 cells in a row, some are skipped.
#' * A volume is three projections, of the greatest value along the line of
#'   sight; the least, if the first feature is a minimum; or a composite's
#'   strongest.
#' * A flat mesh or a curved map is drawn on up to 200,000 pixels, each with the
#'   value of its nearest vertex. In R, give a mesh's fields as `mesh3d` objects
#'   with `values`. For any other mesh, a graph or an unknown field, the places
#'   are drawn alone.
#'
#' Members that were read from files read them again; others need `field`. If a
#' file has moved or changed, a message says so. A `mask` is not remembered, nor
#' a `transform`'s local variables. [saveRDS()] keeps the paths;
#' [write_ensemble()] and [write_pga()] do not.
#'
#' @param object,model A result of [pga_drivers()], or some of its rows.
#' @param fit The fit. Without it, the drivers are drawn at their typical
#'   places, with no field. Drivers that have no places are bars.
#' @param axis One axis, by number or name. The default is the first.
#' @param member Names or positions of members, each of which gets a panel. The
#'   default has the drivers strong and near their typical places.
#' @param field The fields that [merge_trees()] was given, as an array, a list,
#'   a long table or files. They are found by the members' names; unnamed ones
#'   by position. `NULL` reads them again, and `FALSE` draws no field.
#' @param coords The `coords` that [merge_trees()] was given. Only an uneven
#'   grid needs them.
#' @param dots `FALSE` to leave out the places in other members.
#' @param level A number from 0 to 1: the regions' height, as in [mt_regions()].
#' @param data,... Not used. `autoplot(fit, "drivers")` takes `axis`, `member`,
#'   `field`, `coords`, `dots`, `level`, and `n` as in [pga_drivers()].
#' @return `autoplot()` gives a ggplot, and `plot()` draws it. `fortify()` gives
#'   its data: the drivers' columns, with their `label`, the factor `feature`,
#'   the `panel` and the `member_branch`.
#'   `kind` says what a row's position is: a `"mark"` in the
#'   panel's member, an `"absent"` driver's typical place, its place
#'   `"elsewhere"` in some `member`, or a step of its `"move"`, at a `score`.
#' @aliases plot.mt_drivers
#' @family plots
#' @examples
#' fit <- pga(merge_trees(nasa_temperature)[1:24])
#' autoplot(fit, "drivers", field = nasa_temperature)
#' autoplot(fit, "composite", field = nasa_temperature)
#' autoplot(fit, "track", branch = 2, field = nasa_temperature)
#' @export
autoplot.mt_drivers <- function(object, ..., fit = NULL, axis = NULL,
                                member = NULL, field = NULL, coords = NULL,
                                dots = TRUE, level = 0.5) {
  check_dots_empty(...)
  scene <- driver_rows(object, fit, axis, member)
  if (is.null(scene$at) && !(is.null(c(field, coords)) || isFALSE(field))) {
    raise("argument", "A `field` can only be drawn with a `fit` whose members ",
          "say where their extrema lie.")
  }
  title <- paste0("PG", scene$table$axis[1])
  if (!is.null(fit)) title <- axis_titles(fit, title)
  driver_map(scene, scene_grids(scene, field, coords), field, coords, dots,
             level) +
    labs(subtitle = paste("Drivers of", title))
}

# Slight drivers get no rings and a thin outline, or they would bury the others.
leads_axis <- function(share) share >= min(0.05, max(share))

# The regions are found in the members' `field`, and drawn over the `grids`.
driver_map <- function(scene, grids, field, coords, dots, level) {
  table <- scene$table
  dotted <- check_flag(dots) & leads_axis(table$share)
  table <- scene$table <- rows_of(table, table$kind != "elsewhere" | dotted)
  level <- check_number(level, 0, 1)
  if (all(is.na(table$x)) && !any(has_values(grids))) {
    return(share_bars(rows_of(table, !duplicated(table$label))))
  }
  regions <- scene_regions(scene, grids, level, field, coords)
  outlined <- any(lengths(regions) > 0)
  notes <- c(outline = paste("Outlines: regions at", percent(level),
                             "of their height"),
             elsewhere = "Rings: the places in all members",
             move = "Arrows: from low scores to high",
             absent = "Hollow: absent from this member")
  kinds <- c(table$kind[!is.na(table$x)], if (outlined) "outline")
  scene_plot(scene, function(stage) {
    driver_layers(table, stage,
                  if (outlined) staged_outlines(regions, grids, stage))
  }, grids, notes = unname(notes[names(notes) %in% kinds]))
}

#' @rdname autoplot.mt_drivers
#' @export
fortify.mt_drivers <- function(model, data, ..., fit = NULL, axis = NULL,
                               member = NULL) {
  check_no_data(data, ...)
  driver_rows(model, fit, axis, member)$table
}

driver_scene <- function(fit, ..., n = 5, axis = NULL, member = NULL) {
  check_dots_empty(...)
  driver_rows(pga_drivers(fit, n), fit, axis, member)
}

driver_plot <- function(fit, ..., n = 5) {
  autoplot.mt_drivers(pga_drivers(fit, n), ..., fit = fit)
}

# The scene of one axis's drivers.
driver_rows <- function(drivers, fit, axis, member) {
  drivers <- axis_drivers(drivers, fit, axis)
  n <- nrow(drivers)
  if (is.null(fit[["data"]]) || is.null(drivers[["x"]])) {
    if (!is.null(member)) {
      raise("argument", "`member` needs a `fit` whose members say where their ",
            "extrema lie.")
    }
    return(list(table = with_columns(drivers, list(
      kind = rep("mark", n), panel = factor(rep("", n)),
      birth = drivers$persistence, death = double(n)
    ))))
  }
  members <- fit_data(fit, "")
  origin <- origin_branches(fit)
  found <- match(branch_ids(drivers$part, drivers$branch),
                 branch_ids(fit$space$parts[origin$part], origin$branch))
  if (anyNA(found)) raise("argument", "The drivers are not those of `fit`.")
  origin <- with_columns(rows_of(origin, found), drivers["end"])
  matched <- matched_columns(fit, origin, "", data = members)
  labels <- matched_columns(fit, origin, "", "branch", members)$branch
  at <- if (is.null(member)) {
    telling_member(matched, drivers, members, fit$costs[, 1])
  } else {
    unique(chosen_members(members, member))
  }
  moves <- driver_moves(fit, drivers)
  score <- fit$scores[, drivers$axis[1]]
  titles <- paste0(member_titles(names(members)[at]),
                   if (length(at) > 1) "\n" else " ",
                   "(score ", signif(score[at], 3), ")")
  table <- do.call(rbind, Map(function(own, title) {
    rows <- rbind(driver_marks(matched, drivers, own, score), moves)
    cbind(rows, panel = factor(title, titles), member_branch = labels[
      cbind(match(rows$member, names(members)), rows$driver)
    ])
  }, at, titles))
  own <- drivers[setdiff(names(drivers), names(table))]
  list(members = members, at = at, table = new_table(c(
    rows_of(own, table$driver), table[names(table) != "driver"]
  )))
}

axis_drivers <- function(drivers, fit, axis) {
  table <- plain_table(drivers, c("axis", "part", "branch", "share",
                                  "persistence"), "drivers")
  if (nrow(table) == 0) raise("input", "There are no drivers: nothing varies.")
  key <- table_key(table, table$persistence, fit, driver_shares(table))
  axis <- check_axes(axis, paste0("PG", unique(table$axis)), 1, "axis")
  table <- rows_of(table, paste0("PG", table$axis) == axis)
  table <- rows_of(table, table$share >= min(1e-4, max(table$share)))
  table$end <- table[["end"]] %||% "birth"
  with_columns(table, list(
    label = key$label[key_rows(key, table$part, table$branch)],
    feature = key_features(key, table$part, table$branch)
  ))
}

# With a column for each axis, as pga_correlation() keeps them.
driver_shares <- function(table) {
  ids <- branch_ids(table$part, table$branch)
  shares <- lapply(split(seq_along(ids), table$axis), function(rows) {
    table$share[rows][match(ids, ids[rows])]
  })
  names(shares) <- paste0("PG", names(shares))
  c(table[c("part", "branch")], shares)
}

# The member in which the drivers are strong and near their typical places; of
# equals, the one nearest the origin. A driver counts half at a gap of 2.
telling_member <- function(matched, drivers, members, costs) {
  gaps <- place_gaps(matched, drivers, place_scale(members))
  strength <- apply(matched_persistence(matched), 2, persistence_share)
  worth <- replace(strength^2 / (1 + (gaps / 2)^4), is.na(gaps), -1)
  order(-round(worth %*% drivers$share^2, 12), costs)[1]
}

# The drivers in the member `own`, and then in all members.
driver_marks <- function(matched, drivers, own, score) {
  n <- nrow(drivers)
  absent <- is.na(matched$birth[own, ])
  columns <- Map(function(values, name) {
    typical <- drivers[[name]] %||% colMeans(values, na.rm = TRUE)
    c(ifelse(absent, typical, values[own, ]), values)
  }, matched, names(matched))
  member <- c(rep(own, n), row(matched$birth))
  table <- new_table(c(list(
    driver = c(seq_len(n), col(matched$birth)),
    kind = c(ifelse(absent, "absent", "mark"),
             rep("elsewhere", length(matched$birth))),
    member = names(score)[member], score = unname(score[member])
  ), columns))
  rows_of(table, !is.na(table$birth))
}

# Each driver's places along its axis, if the metric knows of places. Slight
# drivers and short moves would only clutter the map.
driver_moves <- function(fit, drivers, steps = 25) {
  if (is.null(fit$space[["place"]])) {
    return(NULL)
  }
  axis <- drivers$axis[1]
  score <- seq(min(fit$scores[, axis]), max(fit$scores[, axis]),
               length.out = steps)
  along <- pga_reconstruct(fit, matrix(score, dimnames = list(
    seq_len(steps), colnames(fit$scores)[axis]
  )))
  table <- as.data.frame(along)
  known <- intersect(coordinate_names, names(drivers))
  moves <- new_table(c(
    list(driver = key_rows(drivers, table$part, table$branch),
         kind = rep("move", nrow(table)),
         member = rep(NA_character_, nrow(table)),
         score = score[match(table$member, names(along))]),
    table[c("birth", "death", known)]
  ))
  moves <- rows_of(moves, order(moves$driver, moves$score, na.last = NA))
  moves <- rows_of(moves, !is.na(moves$x) & moves$birth != moves$death)
  axes <- new_stage(as.data.frame(fit$data), fit$data)$axes
  # A straight axis can lead out of the domain.
  for (axis in axes) {
    at <- unwound(moves[[axis$name]], axis)
    moves <- rows_of(moves, at == clamped(at, axis$limits))
  }
  travel <- Reduce(`+`, lapply(axes, function(axis) {
    stats::ave(unwound(moves[[axis$name]], axis), moves$driver,
               FUN = \(at) diff(range(at)) / diff(axis$limits))^2
  }))
  matters <- drivers$share >= 0.02 & !is.na(drivers$x) & drivers$end == "birth"
  rows_of(moves, sqrt(travel) > 0.05 & matters[moves$driver])
}

# Each driver has a row in the key.
driver_layers <- function(table, stage, outlines) {
  # Over a series, a mark stands at the value of its end.
  far <- table$end == "death"
  table[far, c("birth", "death")] <- table[far, c("death", "birth")]
  first <- rows_of(table, !duplicated(table$label))
  first <- rows_of(first, order(-first$share))
  pen <- list(colour = aes(colour = .data$label))
  moves <- halved_moves(kind_rows(table, "move"))
  marks <- kind_rows(table, c("mark", "absent"))
  shapes <- part_shapes(unique(first$part))
  list(
    dot_layers(table, stage, pen, rings = TRUE),
    outline_layers(outlines, pen, first$label[leads_axis(first$share)]),
    line_layers(moves, stage, pen, 0.8, heads = TRUE),
    mark_layers(table, stage, pen, share_size(marks$share), FALSE, outlines),
    scale_colour_manual(
      "Driver (share)", values = driver_colours(first), limits = first$label,
      labels = driver_text(first),
      guide = ggplot2::guide_legend(
        order = 1, keyheight = ggplot2::unit(7.5, "mm"), override.aes = list(
          size = share_size(first$share), shape = unname(shapes[first$part])
        )
      )
    )
  )
}

# A move is two arrows in a row, since a disc may cover the last head.
halved_moves <- function(moves) {
  line <- cumsum(!duplicated(paste(moves$panel, moves$label)))
  turn <- sequence(tabulate(line)) - ceiling(tabulate(line)[line] / 2)
  rows <- c(which(turn <= 0), which(turn >= 0))
  with_columns(rows_of(moves, rows), list(
    .stretch = c(line[turn <= 0], line[turn >= 0] + length(line))
  ))
}

# The least that holds a number, and from there the area grows with the share.
share_size <- function(share) sqrt(4^2 + 30 * share)

# One that is grey elsewhere takes a colour that no feature has.
driver_colours <- function(drivers) {
  taken <- level_colours(drivers$feature)
  colours <- taken[drivers$feature]
  grey <- which(drivers$feature == "other")
  spare <- c(setdiff(driver_palette, taken), rep(ink_colour, length(grey)))
  colours[grey] <- spare[seq_along(grey)]
  stats::setNames(colours, drivers$label)
}

driver_text <- function(drivers) {
  r <- drivers[["r"]] %||% NA
  notes <- cbind(
    ifelse(drivers$part == "join", "the maximum", "the minimum"), "scattered",
    "in no member", "place unknown"
  )
  absent <- (drivers[["present"]] %||% NA) %in% 0
  notes[!cbind(drivers$end == "death", lacks_typical_place(drivers), absent,
               is.na(drivers$x) & !absent)] <- NA
  notes <- apply(notes, 1, \(own) paste(stats::na.omit(own), collapse = ", "))
  paste0(drivers$label, " (", percent(signif(drivers$share, 2)),
         ifelse(is.na(r), "", sprintf(", r = %.2f", r)), ")",
         ifelse(nzchar(notes), "\n", ""), notes)
}

share_bars <- function(table) {
  r <- table[["r"]] %||% NA
  new_plot(table, aes(.data$share, factor(.data$label, rev(.data$label)))) +
    ggplot2::geom_col(fill = unname(driver_colours(table)), width = 0.7) +
    geom_text(label = ifelse(is.na(r), "", sprintf("  r = %.2f", r)), hjust = 0,
              size = 3.2) +
    scale_x_continuous("Share of the axis", labels = percent,
                       expand = ggplot2::expansion(c(0, 0.2))) +
    labs(y = "Feature")
}
