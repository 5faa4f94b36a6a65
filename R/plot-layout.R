layout_data <- function(fit, ..., newdata = NULL) {
  check_dots_empty(...)
  own <- pga_layout(fit)
  if (is.null(newdata)) {
    return(own)
  }
  tables <- list(own, pga_layout(fit, newdata))
  sizes <- vapply(tables, nrow, 0L)
  columns <- stats::setNames(nm = unique(unlist(lapply(tables, names))))
  with_columns(
    lapply(columns,
           function(name) combine_values(lapply(tables, `[[`, name), sizes)),
    list(predicted = rep(c(FALSE, TRUE), sizes))
  )
}

axis_titles <- function(fit, axes) {
  gains <- axis_gains(axis_variance(fit))[match(axes, colnames(fit$scores))]
  sprintf("%s (%.1f%% of energy)", axes, 100 * gains)
}

# `behind` makes further layers from the table and the axes.
layout_plot <- function(fit, ..., axes = NULL, path = NULL, newdata = NULL,
                        by = NULL, behind = function(table, axes) NULL) {
  axes <- check_axes(axes, colnames(fit$scores))
  style <- member_style(layout_data(fit, newdata = newdata), ...)
  table <- style$table
  if (length(axes) == 1) table$.row <- seq_len(nrow(table))
  titles <- axis_titles(fit, axes)
  y <- c(axes, ".row")[2]
  path <- chosen_column(rlang::enquo(path), table, "path")
  by <- chosen_column(rlang::enquo(by), table, "by")
  new_plot(table, aes(.data[[axes[1]]], .data[[y]])) +
    zero_lines(length(axes) == 2) +
    path_layer(table, path, by, nrow(fit$scores)) +
    behind(table, axes) +
    member_layers(style) +
    (if (!is.null(newdata)) predicted_layers(point_size(nrow(table)))) +
    (if (length(axes) == 2) {
      equal_frame(table[[axes[1]]], table[[y]])
    } else {
      member_axis(table$member, member_time(table))
    }) +
    labs(x = titles[1], y = if (length(axes) == 2) titles[2])
}

# Through the first `n` rows, which are the fit's own members.
path_layer <- function(table, path, by, n) {
  if (is.null(path) && is.null(by)) {
    return(NULL)
  }
  rows <- seq_len(n)
  if (!is.null(path) && path$name != "member") {
    rows <- order(path$values[rows], na.last = NA)
  }
  table <- rows_of(table, seq_len(n))
  table$.path <- member_groups(by$values[seq_len(n)], table, "by") %||% 1L
  geom_path(aes(group = .data$.path), rows_of(table, rows), colour = "grey65",
            linewidth = if (n > 200) 0.2 else 0.3)
}

predicted_layers <- function(size) {
  list(
    geom_point(aes(size = "Predicted"), rows_where("predicted"), shape = 1,
               colour = "black", stroke = 0.6),
    ggplot2::scale_size_manual(NULL, values = size + 2.2)
  )
}

biplot_data <- function(fit, ..., what = "persistence") {
  check_dots_empty(...)
  fortify(pga_correlation(fit, what))
}

biplot_plot <- function(fit, ..., top = 8, what = "persistence") {
  features <- biplot_data(fit, what = what)
  top <- check_count(top, 0)
  layout_plot(fit, ..., behind = function(table, axes) {
    biplot_arrows(features, table, axes, top, what)
  })
}

# A layer for each colour, since the colour scale is the members'.
biplot_arrows <- function(features, table, axes, top, what) {
  radius <- max(sqrt(rowSums(as.matrix(table[axes])^2)))
  if (radius == 0) radius <- 1
  arrows <- correlation_arrows(features, axes, top, radius)
  if (length(axes) == 1) {
    arrows$y <- arrows$y0 <- arrows$label_y <-
      nrow(table) + arrows$y * max(1, nrow(table) / 16)
  }
  colours <- unname(level_colours(arrows$feature, ink_colour))
  by_colour <- rev(split(arrows, arrows$feature, drop = TRUE))
  layers <- lapply(by_colour, function(one) {
    arrow_layers(one[names(one) != "feature"], aes(),
                 colour = colours[one$feature[1]])
  })
  room <- arrows$label_x + sign(arrows$label_x) * arrows$label_reach
  list(unname(layers), ggplot2::expand_limits(x = c(0, room)),
       labs(caption = caption_of(c(
         paste0("Arrows: correlation of ", what, ", times ", signif(radius, 3)),
         share_note(arrows, axes)
       ))))
}
