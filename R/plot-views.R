# The layers of the four views of a member. `pen` is from branch_plot().

pen_layer <- function(geom, pen, mapping, ...) {
  rlang::exec(geom, aes(!!!mapping, !!!pen$colour), ..., !!!pen$fixed)
}

# Among hundreds of lines, all but the leading ones are pale.
fading <- function(pen) if (pen$crowd > 300) aes(alpha = .data$.strength)

share_scale <- function(scale, range) {
  scale(range = range, limits = c(0, 1), guide = "none")
}

fading_scale <- function() share_scale(ggplot2::scale_alpha, c(0, 1))

infinity_lines <- function(geom, intercept, range) {
  if (length(range$marks) > 0) {
    marks <- stats::setNames(list(unname(range$marks)), intercept)
    rlang::exec(geom, !!!marks, colour = "grey60",
                linetype = "dashed", linewidth = 0.3)
  }
}

child_rows <- function(data) data[!is.na(data$parent_place), ]

tree_layers <- function(table, pen) {
  at <- pen$range$clamp
  width <- aes(linewidth = sqrt(pen$share(.data$persistence)))
  # About half a point, which journals ask for.
  thinnest <- 0.24
  list(
    infinity_lines(geom_hline, "yintercept", pen$range),
    pen_layer(geom_segment, pen, aes(
      .data$place, at(.data$death), xend = .data$parent_place,
      yend = at(.data$death),
      linewidth = 0.3 * sqrt(pen$share(.data$persistence)),
      !!!fading(pen)
    ), data = child_rows, show.legend = FALSE),
    pen_layer(geom_segment, pen, aes(
      .data$place, at(.data$death), xend = .data$place, yend = at(.data$birth),
      !!!width, !!!fading(pen)
    )),
    if (pen$crowd <= 100) {
      pen_layer(geom_point, pen, aes(
        .data$place, at(.data$birth),
        size = pen$share(.data$persistence)
      ), shape = 16, show.legend = FALSE)
    },
    share_scale(ggplot2::scale_linewidth,
                c(thinnest, if (pen$crowd > 100) 1.2 else 1.7)),
    share_scale(ggplot2::scale_size,
                c(0.4, 2.8 * min(1, (4 / nlevels(table$member))^0.3))),
    fading_scale(),
    no_x_axis(), ggplot2::expand_limits(x = c(0, 1)),
    value_scale(scale_y_continuous, "Value", pen$range, 5)
  )
}

diagram_axes <- function(range) {
  births <- range
  births$marks <- range$marks[range$endless_births]
  list(
    ggplot2::geom_abline(colour = "grey60", linewidth = 0.3),
    infinity_lines(geom_hline, "yintercept", range),
    value_scale(scale_x_continuous, "Birth", births),
    value_scale(scale_y_continuous, "Death", range),
    coord_equal(xlim = range$limits, ylim = range$limits)
  )
}

diagram_layers <- function(table, pen) {
  at <- pen$range$clamp
  crowd <- max(pen$crowd, nrow(table) / 12)
  list(
    diagram_axes(pen$range),
    pen_layer(geom_point, pen, aes(
      at(.data$birth), at(.data$death), size = pen$share(.data$persistence)
    ), shape = 16, alpha = 0.85),
    share_scale(ggplot2::scale_size, c(0.5 * point_size(crowd), 2.6))
  )
}

barcode_layers <- function(table, pen) {
  at <- pen$range$clamp
  # On a log scale, the few long bars stay apart above thousands of short ones.
  crowded <- pen$crowd > 40
  row <- if (crowded) function(rank) -log10(rank) else function(rank) -rank
  breaks <- if (crowded) 10^(0:7) else whole_breaks(c(1, max(table$rank, 1)))
  breaks <- unique(pmax(1, breaks))
  list(
    infinity_lines(geom_vline, "xintercept", pen$range),
    pen_layer(geom_segment, pen, aes(
      at(.data$birth), row(.data$rank), xend = at(.data$death),
      yend = row(.data$rank), !!!fading(pen)
    ), linewidth = min(2, max(0.9, 25 / pen$crowd)), lineend = "round"),
    fading_scale(),
    value_scale(scale_x_continuous, "Value", pen$range),
    ggplot2::expand_limits(x = pen$range$limits, y = row(1)),
    scale_y_continuous("Rank by persistence", breaks = row(breaks),
                       labels = in_full(breaks)),
    theme(panel.grid.major.y = element_blank())
  )
}

hierarchy_layers <- function(table, pen) {
  list(
    geom_segment(
      aes(.data$place, .data$depth, xend = .data$parent_place,
          yend = .data$depth - 1),
      child_rows, colour = "grey70",
      linewidth = if (pen$crowd > 300) 0.24 else 0.3
    ),
    pen_layer(geom_point, pen, aes(
      .data$place, .data$depth, size = pen$share(.data$persistence)
    ), shape = 16),
    share_scale(ggplot2::scale_size, c(0.45 * point_size(pen$crowd), 5)),
    no_x_axis(), ggplot2::expand_limits(x = c(0, 1), y = c(0, 1)),
    ggplot2::scale_y_reverse("Depth", breaks = whole_breaks,
                             expand = c(0.08, 0))
  )
}

value_scale <- function(scale, name, range, n = 4) {
  if (identical(range$limits, range$finite)) {
    return(scale(name, n.breaks = n))
  }
  breaks <- pretty(range$finite, n)
  breaks <- breaks[breaks >= range$finite[1] & breaks <= range$finite[2]]
  scale(name, breaks = unname(c(breaks, range$marks)),
        labels = c(format(breaks, trim = TRUE), names(range$marks)))
}
