#' Plot phases
#'
#' Above, each run's phases along time, with a mark for each member. Below, the
#' share of the spread that each number of phases leaves, over all runs. Choose
#' the number beyond which the bars hardly shrink.
#'
#' @param object A result of [mt_phases()].
#' @param ... Not used.
#' @return `autoplot()` gives a ggplot, and `plot()` draws it.
#' @aliases plot.mt_phases
#' @family plots
#' @examples
#' autoplot(mt_phases(merge_trees(simulate_fields(12, seed = 1)), 3))
#' @export
autoplot.mt_phases <- function(object, ...) {
  check_dots_empty(...)
  table <- plain_table(object, c("member", "phase"), "phases")
  if (nrow(table) == 0) raise("input", "There is nothing to draw.")
  runs <- result_runs(table)
  if (!is.null(runs$time)) runs$time$title <- attr(object, "time_title")
  panels <- in_given_order(c("Phases", "Spread left"))
  labels <- names(runs$rows) %||% ""
  # Both panels number their rows; those of the bars come after the runs'.
  table <- with_columns(table, list(
    .time = runs$times, .panel = rep(panels[1], nrow(table)),
    .row = by_member(runs, Map(rep, seq_along(labels), lengths(runs$rows)))
  ))
  bars <- attr(object, "spread")
  if (is.null(bars)) abort_edited("spread")
  # Of many runs only some are named, and the bars keep their height.
  pitch <- ceiling(length(labels) / 20)
  named <- thinned(length(labels), 20)
  span <- range(runs$times) + c(0, diff(range(runs$times)) == 0)
  bars <- with_columns(bars, list(
    .time = span[1] + 0.9 * diff(span) * bars$left,
    .row = length(labels) + pitch * (1 + bars$n),
    .panel = rep(panels[2], nrow(bars))
  ))
  n <- max(table$phase)
  new_plot(table, aes(.data$.time, .data$.row)) +
    (if (anyDuplicated(table[c(".row", "phase")])) {
      geom_line(aes(colour = factor(.data$phase),
                    group = paste(.data$.row, .data$phase)), linewidth = 1.2)
    }) +
    geom_point(aes(colour = factor(.data$phase)), shape = 15,
               size = point_size(max(runs$step, length(labels)^1.5))) +
    geom_segment(aes(xend = !!span[1], yend = .data$.row), bars, linewidth = 3,
                 colour = ifelse(bars$n == n, ink_colour, other_colour)) +
    geom_text(aes(label = paste0("  ", round(100 * .data$left, 1), "%")), bars,
              hjust = 0, size = 2.8) +
    ggplot2::facet_grid(vars(.data$.panel), scales = "free_y", space = "free") +
    scale_colour_manual("Phase", values = group_colours(n),
                        guide = if (n > 24) "none" else "legend") +
    run_axis(table$member, runs, position = "top") +
    ggplot2::scale_y_reverse(
      NULL, breaks = c(named, bars$.row), expand = c(0, 0.9 * pitch),
      labels = c(labels[named], paste("n =", bars$n))
    ) +
    theme(panel.grid.major = element_blank())
}
