#' Plot which features drive each axis
#'
#' The correlation view. Each *feature*, a branch of the fit's origin, lies at
#' its correlations with two axes. The [drivers][pga_drivers] are arrows: the
#' features with the largest share of one of these axes. That share sets an
#' arrow's width, and is in its label. The rest are grey dots.
#'
#' An arrow points towards the members in which its feature is strong, and
#' reaches the unit circle if the two axes explain it. With one axis, each
#' feature gets a row. Features that do not vary are left out, and a root that
#' is in both the split and the join tree gets one arrow.
#'
#' @param object,model A result of [pga_correlation()].
#' @param axes One or two axes, by number or name. The default is the first two.
#' @param top A whole number: how many features are arrows, at most. They have
#'   the colours of [autoplot.mt_pga()].
#' @param fit `NULL`, or the fit. If it has several parts and you have left
#'   rows out, it keeps the features in the colours they have in other plots.
#' @param data,... Not used.
#' @return `autoplot()` gives a ggplot, and `plot()` draws it. `fortify()` gives
#'   its data: the table by falling persistence, with each row's `label`, the
#'   factor `feature` that sets its colour, and its share of each axis, such as
#'   `share_PG1`.
#' @aliases plot.mt_correlation
#' @family plots
#' @examples
#' fit <- pga(merge_trees(simulate_fields(12, seed = 1)))
#' autoplot(pga_correlation(fit))
#' @export
autoplot.mt_correlation <- function(object, ..., axes = NULL, top = 8,
                                    fit = NULL) {
  check_dots_empty(...)
  table <- fortify.mt_correlation(object, fit = fit)
  axes <- check_axes(axes, grep("^PG[0-9]+$", names(table), value = TRUE))
  arrows <- correlation_arrows(table, axes, check_count(top, 0))
  what <- attr(object, "what") %||% "feature"
  titles <- paste("Correlation of", what, "with", axes)
  view <- if (length(axes) == 2) correlation_circle else correlation_rows
  new_plot(table) + view(table, axes, arrows) +
    arrow_layers(rows_of(arrows, rev(seq_len(nrow(arrows)))),
                 aes(colour = .data$feature)) +
    scale_feature(table$feature, guide = "none", other = "grey25") +
    labs(x = titles[1], y = if (length(axes) == 2) titles[2],
         caption = if (all(is.na(table[[axes[1]]]))) "No feature varies." else
           share_note(arrows, axes))
}

#' @rdname autoplot.mt_correlation
#' @export
fortify.mt_correlation <- function(model, data, ..., fit = NULL) {
  check_no_data(data, ...)
  table <- plain_table(model, c("part", "branch", "persistence"),
                       "correlations")
  key <- table_key(table, table$persistence, fit, attr(model, "shares"))
  rows <- key_rows(key, table$part, table$branch)
  table <- with_columns(table, c(
    list(label = key$label[rows],
         feature = key_features(key, table$part, table$branch)),
    share_columns(attr(model, "shares"), table)
  ))
  rows_of(table, order(rows))
}

# The `top` features that vary, by their largest share of the axes; or in the
# table's order, if it has lost the shares. With one axis, each has its own row.
correlation_arrows <- function(table, axes, top, radius = 1) {
  shares <- table[intersect(paste0("share_", axes), names(table))]
  share <- do.call(pmax, c(unname(as.list(shares)), list(double(nrow(table)))))
  rows <- which(stats::complete.cases(table[axes]))
  rows <- rows[order(-share[rows])]
  roots <- rows[table$branch[rows] == 1]
  twins <- roots[duplicated(round(table[roots, axes, drop = FALSE], 9))]
  rows <- utils::head(setdiff(rows, twins), top)
  x <- table[[axes[1]]][rows] * radius
  label <- table$label[rows]
  points <- round(100 * share[rows])
  label[points > 0] <- paste0(label, " (", points, "%)")[points > 0]
  if (length(axes) == 2) {
    y <- table[[axes[2]]][rows] * radius
    places <- label_places(x, y, label, 0.11 * radius)
  } else {
    y <- seq_along(rows)
    gap <- radius * (0.03 + 0.02 * nchar(label))
    places <- list(x = x + ifelse(x < 0, -gap, gap), y = y)
  }
  new_table(list(
    row = rows, share = share[rows], width = 0.3 + 1.2 * sqrt(share[rows]),
    part = table$part[rows], feature = table$feature[rows], label = label,
    x = x, y = y, y0 = y * (length(axes) == 1), label_x = places$x,
    label_y = places$y, label_reach = 0.028 * radius * nchar(label)
  ))
}

share_note <- function(arrows, axes) {
  if (any(arrows$share > 0)) {
    paste("In brackets: the", c("share", "larger share")[length(axes)], "of",
          listed(axes, "or"))
  }
}

arrow_layers <- function(arrows, mapping, ...) {
  list(
    geom_segment(
      aes(0, .data$y0, xend = .data$x, yend = .data$y, !!!mapping), arrows,
      arrow = arrow_head(), linewidth = arrows$width, linejoin = "mitre",
      inherit.aes = FALSE, ...
    ),
    geom_text(
      aes(.data$label_x, .data$label_y, label = .data$label, !!!mapping),
      arrows, size = 3.1, fontface = "bold", inherit.aes = FALSE, ...
    )
  )
}

correlation_circle <- function(table, axes, arrows) {
  angle <- seq(0, 2 * pi, length.out = 181)
  circle <- new_table(list(x = cos(angle), y = sin(angle)))
  rest <- which(stats::complete.cases(table[axes]) &
                  !seq_len(nrow(table)) %in% arrows$row)
  edge <- max(1.05, abs(arrows$label_x) + arrows$label_reach,
              abs(arrows$label_y))
  list(
    zero_lines(),
    geom_path(aes(.data$x, .data$y), circle, colour = "grey55",
              linewidth = 0.35),
    geom_point(aes(.data[[axes[1]]], .data[[axes[2]]]), rows_of(table, rest),
               colour = other_colour, size = 0.55 * point_size(length(rest)),
               shape = 16, alpha = 0.7),
    coord_equal(xlim = c(-edge, edge), ylim = c(-edge, edge))
  )
}

correlation_rows <- function(table, axes, arrows) {
  list(
    zero_lines(FALSE),
    geom_vline(xintercept = c(-1, 1), colour = "grey55", linewidth = 0.35),
    ggplot2::expand_limits(x = c(-1.3, 1.3), y = 1),
    ggplot2::scale_y_reverse(breaks = NULL, expand = c(0, 0.7))
  )
}

# Places for labels just beyond the tips of arrows from (0, 0). Each takes the
# nearest spot that is clear of the arrows and of earlier labels. `height` is
# that of a line of text.
label_places <- function(x, y, label, height) {
  half <- 0.3 * height * nchar(label) + 0.15 * height
  tries <- expand.grid(turn = c(0, 0.6, -0.6, 1.2, -1.2, 1.8, -1.8),
                       reach = c(1, 1.8, 2.6))
  shaft <- 1:8 / 8
  taken <- lapply(list(x = x, y = y, half = 0 * x), \(tip) c(tip %o% shaft))
  for (i in seq_along(x)) {
    angle <- atan2(y[i], x[i]) + tries$turn
    at_x <- x[i] + cos(angle) * (half[i] + (tries$reach - 0.6) * height)
    at_y <- y[i] + sin(angle) * (tries$reach - 0.1) * height
    is_label <- taken$half > 0
    clashes <- abs(outer(taken$x, at_x, `-`)) < taken$half + half[i] &
      abs(outer(taken$y, at_y, `-`)) < ifelse(is_label, 1, 0.6) * height
    best <- which.min(colSums(clashes * ifelse(is_label, 4, 1)))
    taken <- Map(c, taken, list(at_x[best], at_y[best], half[i]))
  }
  lapply(taken[c("x", "y")], utils::tail, length(x))
}
