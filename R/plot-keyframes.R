#' Plot key frames
#'
#' Each member's distance to its stand-in, along the sequence. The keys are
#' marked on the axis, where their error is zero. A high arch is a stretch that
#' no geodesic follows well. Each run gets a panel; of more than 12, some are
#' picked at even steps.
#'
#' @param object A result of [mt_keyframes()].
#' @param ... Not used.
#' @return `autoplot()` gives a ggplot, and `plot()` draws it.
#' @aliases plot.mt_keyframes
#' @family plots
#' @examples
#' months <- merge_trees(nasa_temperature, threshold = 0.05)[1:24]
#' autoplot(mt_keyframes(months, 6))
#' @export
autoplot.mt_keyframes <- function(object, ...) {
  check_dots_empty(...)
  table <- plain_table(object, c("member", "key", "error"), "key frames")
  runs <- result_runs(table)
  table$step <- runs$times
  axis <- if (is.null(runs$by) && is.null(runs$time)) {
    scale_x_continuous("Key", breaks = which(table$key),
                       labels = table$member[table$key],
                       guide = ggplot2::guide_axis(check.overlap = TRUE))
  } else {
    run_axis(table$member, runs)
  }
  shown <- runs$rows[thinned(length(runs$rows), 12)]
  table <- rows_of(table, unlist(shown, use.names = FALSE))
  size <- point_size(nrow(table))
  new_plot(table, aes(.data$step, .data$error)) +
    geom_line(colour = other_colour) +
    geom_point(data = rows_where("key", FALSE), colour = ink_colour,
               size = 0.6 * size) +
    geom_point(data = rows_where("key"), colour = accent_colour, shape = 17,
               size = 1.2 * size) +
    axis +
    (if (!is.null(runs$by)) facet_wrap(vars(in_given_order(.data$run)))) +
    labs(y = "Distance to the stand-in",
         caption = if (length(shown) < length(runs$rows)) {
           paste(length(shown), "of", counted(length(runs$rows), "run"))
         })
}
