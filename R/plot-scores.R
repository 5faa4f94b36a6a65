# autoplot(fit, "scores"): each axis against time, with a line for each run.

# The layout as a long `table`, and its `runs`, whose column is `title`.
score_course <- function(fit, ..., axes = NULL, by = NULL, time = NULL) {
  check_dots_empty(...)
  layout <- pga_layout(fit)
  axes <- check_axes(axes %||% seq_len(min(fit_rank(fit), 6)),
                     colnames(fit$scores), fit_rank(fit))
  time <- given_value(rlang::enquo(time), layout, "time")
  by <- chosen_column(rlang::enquo(by), layout, "by") %||%
    chosen_column(run_column(fit$info, time), layout, "by")
  runs <- member_runs(layout, by$values, time)
  each <- rep(seq_len(nrow(layout)), length(axes))
  table <- with_columns(rows_of(fit$info, each), list(
    axis = in_given_order(rep(axes, each = nrow(layout))),
    score = c(fit$scores[, axes]), .time = runs$times[each],
    .run = (runs$by %||% integer(nrow(layout)))[each]
  ))
  list(table = table, runs = runs, by = by, each = each)
}

scores_plot <- function(fit, ..., colour = NULL, color = NULL) {
  course <- score_course(fit, ...)
  table <- course$table
  layout <- pga_layout(fit)
  style <- member_style(layout, colour = {{ colour }}, color = {{ color }})
  colour <- style$columns$colour %||% course$by
  pen <- list(colour = ink_colour)
  if (!is.null(colour)) {
    table[[colour$name]] <- colour$values[course$each]
    pen <- list(mapping = aes(colour = !!column_term(colour)))
  }
  axes <- levels(table$axis)
  titles <- ggplot2::as_labeller(stats::setNames(axis_titles(fit, axes), axes))
  new_plot(table, aes(.data$.time, .data$score, group = .data$.run)) +
    geom_hline(yintercept = 0, colour = "grey78", linewidth = 0.3) +
    (if (max(course$runs$step) > 1) {
      rlang::exec(geom_line, !!!pen, linewidth = 0.45)
    }) +
    rlang::exec(geom_point, !!!pen, size = 0.55 * point_size(nrow(layout))) +
    (if (!is.null(colour)) colour_scale(colour)) +
    facet_wrap(vars(.data$axis), ncol = 1, labeller = titles) +
    run_axis(layout$member, course$runs) +
    labs(y = "Score", colour = colour$title)
}
