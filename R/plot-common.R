#' @importFrom ggplot2 aes coord_equal element_blank element_line element_text
#'   facet_wrap geom_blank geom_hline geom_line geom_path geom_point
#'   geom_segment geom_text geom_vline ggplot labs scale_colour_manual
#'   scale_x_continuous scale_y_continuous theme vars
NULL

new_plot <- function(data, mapping = aes()) ggplot(data, mapping) + plot_theme()

# A theme that the user has set is left alone.
plot_theme <- function() {
  if (!identical(ggplot2::theme_get(), ggplot2::theme_grey())) {
    return(NULL)
  }
  ggplot2::theme_bw() + theme(
    panel.grid.minor = element_blank(),
    panel.grid.major = element_line(colour = "grey94"),
    panel.border = ggplot2::element_rect(colour = "grey65", fill = NA),
    axis.ticks = element_line(colour = "grey65"),
    panel.spacing = ggplot2::unit(3, "mm"),
    strip.background = element_blank(),
    strip.text = element_text(size = ggplot2::rel(0.85)),
    plot.caption = element_text(colour = "grey35")
  )
}

# For a direction that only sets things apart.
no_x_axis <- function() {
  scale_x_continuous(NULL, breaks = NULL, expand = c(0.06, 0))
}

no_y_axis <- function() {
  scale_y_continuous(NULL, breaks = NULL, expand = c(0.06, 0))
}

# plot() of each of these classes takes the arguments of its autoplot().
#' @evalNamespace paste0("S3method(plot,mt_", c(
#'   "bootstrap", "compression", "correlation", "cv", "diagnostics", "drivers",
#'   "ensemble", "features", "keyframes", "kmeans", "layouts", "match",
#'   "member", "outliers", "phases", "regress", "sensitivity", "surface",
#'   "test", "track"
#'   ), ",draw_plot)")
draw_plot <- function(x, ...) {
  plot <- autoplot(x, ...)
  print(plot)
  invisible(plot)
}

# The generic's second argument, which would swallow an unnamed `type`.
check_no_data <- function(data, ...) {
  if (!missing(data)) {
    raise("argument", "`data` is not used.",
          hint = "Give the later arguments by name.")
  }
  check_dots_empty(...)
}

# A result that the user may have cut, as a plain data frame.
plain_table <- function(x, columns, what) {
  lost <- if (is.data.frame(x)) setdiff(columns, names(x)) else columns
  if (length(lost) > 0) {
    raise("object", "The ", what, " cannot be drawn without ",
          listed(ticked(lost)), ".")
  }
  new_table(as.list(x)[seq_along(x)])
}

# As a layer's data: those of the plot's rows where a logical column is `value`.
rows_where <- function(column, value = TRUE) {
  function(data) data[data[[column]] %in% value, , drop = FALSE]
}

caption_of <- function(notes) {
  if (length(notes) > 0) paste(notes, collapse = "\n")
}

in_given_order <- function(x) factor(x, unique(x))

# Smaller points as they grow in number.
point_size <- function(n) min(2.4, max(0.7, 2.4 * (60 / max(n, 1))^0.35))

whole_breaks <- function(limits) {
  breaks <- round(pretty(limits, 6), 9)
  breaks[breaks == round(breaks)]
}

# At most `most` of 1 to n, at even steps.
thinned <- function(n, most) seq(1, n, by = ceiling(n / most))

zero_lines <- function(horizontal = TRUE) {
  list(geom_vline(xintercept = 0, colour = "grey78", linewidth = 0.3),
       if (horizontal) {
         geom_hline(yintercept = 0, colour = "grey78", linewidth = 0.3)
       })
}

arrow_head <- function(mm = 2) {
  ggplot2::arrow(20, ggplot2::unit(mm, "mm"), type = "closed")
}

# Equal scales, with room enough that a flat cloud is not drawn as a sliver.
equal_frame <- function(x, y) {
  span <- max(diff(range(x)), diff(range(y)))
  least <- if (span > 0) 0.45 * span else 2
  widened <- function(values) {
    mean(range(values)) + c(-0.5, 0.5) * max(diff(range(values)), least)
  }
  list(ggplot2::expand_limits(x = widened(x), y = widened(y)),
       coord_equal(clip = "off"))
}

in_full <- function(x) {
  format(x, big.mark = ",", scientific = FALSE, trim = TRUE,
         drop0trailing = TRUE)
}
