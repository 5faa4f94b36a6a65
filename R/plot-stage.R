# The stage is the domain as it is drawn: a series' axis, a map, or a volume's
# three projections. Those share one panel, so that their scales are equal.
#   axes   for each position column that varies, see stage_axis()
#   views  for each projection, its axes `across` and `up`

# `grids` are from member_fields(), and `places` has the positions to show.
new_stage <- function(places, members = NULL, grids = list()) {
  grids <- grids[has_values(grids)]
  domain <- if (length(members) > 0) member_domain(members[[1]])
  known <- Filter(\(name) any(!is.na(places[[name]])), coordinate_names)
  if (length(domain) > 0) known <- coordinate_names[seq_along(domain$name)]
  if (length(grids) > 0) known <- names(grids[[1]]$coords)
  if (length(known) == 0) abort_no_places()
  if (length(unique(lapply(grids, \(grid) names(grid$coords)))) > 1) {
    raise("input", "The members' fields differ in their dimensions.",
          hint = "Draw them apart.")
  }
  axes <- lapply(stats::setNames(nm = known), stage_axis, places, domain, grids)
  axes <- east_first(axes, vapply(axes, `[[`, "", "role"))
  flat <- vapply(axes, `[[`, NA, "flat")
  axes <- axes[if (all(flat)) seq_along(axes) <= 2 else !flat]
  at <- as.double(unlist(as.list(places)[names(axes)]))
  if (length(c(domain, grids)) == 0 && all(is_whole(at) | is.na(at))) {
    axes <- widened_axes(axes)
  }
  axes <- stretched(axes)
  list(axes = axes, views = stage_views(axes))
}

has_values <- function(grids) vapply(grids, \(grid) is.null(grid$reason), NA)

# Indices share one unit, so a thin layer of them gets room, and no stretch.
widened_axes <- function(axes) {
  least <- max(vapply(axes, \(axis) diff(axis$limits), 0)) / 3
  lapply(axes, function(axis) {
    axis$limits <- range(axis$limits, mean(axis$limits) + c(-least, least) / 2)
    axis
  })
}

abort_no_places <- function() {
  raise("input", "The members do not say where their extrema lie.",
        hint = "Make them with merge_trees(), or give `x`, `y` and `z`.")
}

stage_axis <- function(name, places, domain, grids) {
  own <- lapply(domain, `[`, match(name, coordinate_names))
  axis <- list(name = name, role = own$role %||% "plain",
               period = own$period %||% 0, centre = sum(own$from, own$to) / 2)
  titles <- c(own$name, lapply(grids, \(grid) grid$titles[[name]]), name)
  axis$title <- c(setdiff(unlist(titles), name), name)[1]
  reach <- lapply(grids, function(grid) {
    cell_borders(unwound(grid$coords[[name]], axis))
  })
  limits <- finite_range(unlist(reach))
  axis$flat <- FALSE
  if (length(grids) == 0) {
    limits <- finite_range(c(own$from, own$to, unwound(places[[name]], axis)))
    axis$flat <- diff(limits) == 0
    limits <- limits + c(-1, 1) * if (axis$flat) 1 else 0.04 * diff(limits)
  }
  c(axis, list(limits = limits))
}

# Longitudes run on past 180 in a domain that crosses the date line.
unwound <- function(at, axis) {
  if (axis$role == "longitude") near_longitude(at, axis$centre) else at
}

# Gives each axis its `stretch`: the length on the page of its unit, where the
# first axis's is 1. Units are equal, and degrees true at the middle latitude,
# unless that leaves a sliver or one axis alone is in degrees.
stretched <- function(axes) {
  roles <- vapply(axes, `[[`, "", "role")
  spans <- vapply(axes, \(axis) diff(axis$limits), 0)
  in_degrees <- roles %in% c("longitude", "latitude")
  unit <- rep(1, length(axes))
  if (sum(in_degrees) == 2) {
    middle <- mean(axes[[which(roles == "latitude")[1]]]$limits)
    unit[roles == "longitude"] <- max(cospi(middle / 180), 0.2)
  }
  stretch <- unit / unit[1]
  shape <- stretch * spans / spans[1]
  unlike <- in_degrees != in_degrees[1] | shape > 12 | shape < 1 / 12
  pleasing <- c(1, 0.65, 0.4)[seq_along(axes)] * spans[1] / spans
  stretch[unlike] <- pleasing[unlike]
  Map(function(axis, by) c(axis, list(stretch = by)), axes, stretch)
}

page_lengths <- function(axes) {
  vapply(axes, \(axis) axis$stretch * diff(axis$limits), 0)
}

# A side is an axis with the place of its values on the page. The third axis
# stands to the right of the first, and above the second.
stage_views <- function(axes) {
  side <- function(axis, after = NULL) {
    if (is.null(after)) {
      return(c(axis, list(scale = 1, shift = 0)))
    }
    gap <- 0.07 * max(page_lengths(axes))
    scale <- axis$stretch / after$stretch
    c(axis, list(scale = scale, shift = after$limits[2] + gap / after$stretch -
                   scale * axis$limits[1]))
  }
  first <- list(across = side(axes[[1]]),
                up = if (length(axes) > 1) side(axes[[2]]))
  if (length(axes) < 3) {
    return(list(first))
  }
  list(first, list(across = first$across, up = side(axes[[3]], axes[[2]])),
       list(across = side(axes[[3]], axes[[1]]), up = first$up))
}

on_page <- function(at, side) unwound(at, side) * side$scale + side$shift

# A scene's rows of these `kinds` that have a place.
kind_rows <- function(table, kinds) {
  rows_of(table, which(table$kind %in% kinds & !is.na(table$x)))
}

# The table once for each view, with `.view`, and its place on the page as
# `.across` and `.up`. Over a series, that is the extremum's value.
staged <- function(table, stage) {
  views <- stage$views
  along <- function(direction) {
    unlist(lapply(views, function(view) {
      side <- view[[direction]]
      if (is.null(side)) table$birth else on_page(table[[side$name]], side)
    }))
  }
  n <- nrow(table)
  with_columns(rows_of(table, rep(seq_len(n), length(views))), list(
    .view = rep(seq_along(views), each = n), .across = along("across"),
    .up = along("up")
  ))
}

# Cuts each `.stretch` of a path where the short way between two places leads
# over a periodic edge: it runs out at one side, and comes in at the other.
# `along` is a further column to interpolate.
cut_at_edges <- function(table, stage, along = "birth") {
  for (axis in Filter(\(axis) axis$period > 0, stage$axes)) {
    at <- table[[axis$name]] <- unwound(table[[axis$name]], axis)
    gap <- wrapped(diff(at), axis$period)
    link <- which(diff(table$.stretch) == 0 &
                    abs(diff(at)) > axis$period / 2)
    edge <- axis$centre + sign(gap[link]) * axis$period / 2
    share <- clamped((edge - at[link]) / gap[link], c(0, 1))
    share[is.na(share)] <- 0
    n <- nrow(table)
    cut <- rows_of(table, c(seq_len(n), link, link))
    for (name in intersect(c(names(stage$axes), along), names(table))) {
      step <- diff(table[[name]])[link]
      period <- stage$axes[[name]]$period %||% 0
      if (period > 0) step <- wrapped(step, period)
      cut[[name]][-seq_len(n)] <- table[[name]][link] + share * step
    }
    cut[[axis$name]][-seq_len(n)] <- c(edge, 2 * axis$centre - edge)
    rows <- order(c(seq_len(n), link + 0.3, link + 0.6))
    table <- rows_of(cut, rows)
    table$.stretch <- cumsum(c(TRUE, diff(table$.stretch) != 0) |
                               rows > n + length(link))[seq_along(rows)]
  }
  table
}

# The frames, scales and aspect. `title` names a series' values.
stage_layers <- function(stage, title = "Value") {
  sides <- function(direction) unique(lapply(stage$views, `[[`, direction))
  across <- side_scale(scale_x_continuous, sides("across"), stage$axes)
  if (length(stage$axes) == 1) {
    limits <- stage$axes[[1]]$limits
    limits <- limits + c(-0.02, 0.02) * diff(limits)
    return(list(across, ggplot2::expand_limits(x = limits),
                scale_y_continuous(title, expand = c(0.07, 0)),
                ggplot2::coord_cartesian(clip = "off")))
  }
  list(
    ggplot2::geom_rect(box_mapping(), stage_frames(stage), fill = NA,
                       colour = "grey55", linewidth = 0.3),
    across, side_scale(scale_y_continuous, sides("up"), stage$axes),
    ggplot2::coord_fixed(ratio = stage$axes[[2]]$stretch, clip = "off"),
    theme(panel.spacing = ggplot2::unit(5, "mm"), panel.grid = element_blank(),
          panel.grid.major = element_blank(), panel.border = element_blank(),
          panel.background = element_blank(), axis.line = element_blank(),
          axis.ticks.x.top = element_blank(),
          axis.ticks.y.right = element_blank(),
          axis.text.x.top = element_text(size = ggplot2::rel(1.2)),
          strip.placement = "outside",
          axis.text.y.right = element_text(size = ggplot2::rel(1.2),
                                           angle = -90, hjust = 0.5, vjust = 0))
  )
}

stage_frames <- function(stage) {
  ends <- function(direction, end) {
    vapply(stage$views, function(view) {
      side <- view[[direction]]
      side$limits[end] * side$scale + side$shift
    }, 0)
  }
  new_table(list(x0 = ends("across", 1), x1 = ends("across", 2),
                 y0 = ends("up", 1), y1 = ends("up", 2)))
}

box_mapping <- function(...) {
  aes(xmin = .data$x0, xmax = .data$x1, ymin = .data$y0, ymax = .data$y1, ...)
}

# Where two axes share an edge of the page, their titles face them.
side_scale <- function(scale, sides, axes) {
  lengths <- page_lengths(axes)
  counts <- pmax(ceiling(5 * lengths / max(lengths)), 2)
  ticks <- lapply(sides, \(side) side_ticks(side, counts[[side$name]]))
  titles <- vapply(sides, side_title, "")
  middles <- vapply(sides, \(side) on_page(mean(side$limits), side), 0)
  shared <- length(sides) > 1
  scale(
    if (!shared) titles, expand = c(0, 0),
    breaks = unlist(lapply(ticks, `[[`, "at")),
    labels = unlist(lapply(ticks, `[[`, "labels")),
    guide = ggplot2::guide_axis(check.overlap = TRUE),
    sec.axis = if (shared) {
      ggplot2::dup_axis(breaks = middles, labels = titles)
    } else {
      ggplot2::waiver()
    }
  )
}

side_title <- function(side) {
  switch(side$role, longitude = "Longitude", latitude = "Latitude", side$title)
}

side_ticks <- function(side, n) {
  compass <- switch(side$role, longitude = c("W", "", "E"),
                    latitude = c("S", "", "N"))
  at <- if (length(compass) > 0 && diff(side$limits) > 100) {
    seq(-720, 720, by = if (diff(side$limits) > 200) 60 else 30)
  } else {
    pretty(side$limits, if (side$role == "longitude") min(n, 3) else n)
  }
  at <- at[at >= side$limits[1] & at <= side$limits[2]]
  labels <- format(at, trim = TRUE, digits = 12)
  if (length(compass) > 0) {
    degrees <- wrapped(at, 360)
    labels <- paste0(format(abs(degrees), trim = TRUE, digits = 9), "\u00b0",
                     compass[2 + sign(degrees) * (abs(degrees) < 180)])
  }
  list(at = at * side$scale + side$shift, labels = labels)
}
