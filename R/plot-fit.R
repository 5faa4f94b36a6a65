#' Plot a fit
#'
#' Each plot is a ggplot, so it takes `+ theme()`, scales and facets, and
#' `fortify()` gives the data frame that it is drawn from. A *feature*, which is
#' a branch of the fit's origin, has the same colour in every plot. The eight
#' most persistent have a colour of their own, and so have up to six more that
#' hold 5% of an axis. The rest are grey, or dark where they are labelled.
#'
#' @section Types and their arguments:
#' `"layout"` shows the members' scores on equal scales. With one axis, each
#' member gets a row.
#'
#' * `axes`: one or two axes, by number or name. The default is the first two.
#' * `colour`, `shape`, `label`: a column of [pga_layout()], bare or quoted, or
#'   an expression with [a value for each member][mt_info]. Up to 12 distinct
#'   whole numbers get a discrete scale. `label = TRUE` shows the names. A label
#'   that would cover another is left out.
#' * `path`: `TRUE` to join the members in their order, or a column to order
#'   them by.
#' * `by`: a column or a value for each member, such as the run. Each group gets
#'   a path of its own.
#' * `newdata`: members to [predict()][predict.mt_pga] and draw on top, ringed.
#'
#' `"biplot"` adds the arrows of the [correlation view][autoplot.mt_correlation]
#' to the layout. A correlation of 1 reaches as far as the farthest member.
#'
#' * `top`: a whole number of arrows, by default 8.
#' * `what`: as in [pga_correlation()].
#'
#' `"drivers"`, `"composite"` and `"track"` draw features on maps; see
#' [autoplot.mt_drivers()].
#'
#' `"scores"` shows each axis against time, with a line for each run.
#'
#' * `by`, `time`: each member's [run and time][mt_info]. The defaults are the
#'   info's time and, if that repeats, the column that tells the runs apart.
#' * `axes`, `colour`: as above; by default the first six axes, and the run.
#'
#' `"scree"` shows the share of the energy that each axis removes, and the
#' running total; see [summary.mt_pga()].
#'
#' `"convergence"` shows the energy before each axis and after each of its
#' rounds.
#'
#' `"axis"` is a strip of reconstructions across the range of an axis's scores.
#'
#' * `axis`: its number or name, by default the first.
#' * `steps`: a whole number of reconstructions, by default 5.
#' * `view`: `"tree"`, `"diagram"`, `"barcode"` or `"branches"`; see
#'   [autoplot.mt_ensemble()]. The default follows the fit's metric.
#' * `threshold`: a number from 0 to 1, by default 0.01. Branches up to this
#'   share of a tree's range are left out, as in [mt_simplify()]. A
#'   reconstruction has many slight ones.
#'
#' `"reconstruction"` puts members beside their reconstructions.
#'
#' * `member`: names or positions, by default the first.
#' * `newdata`: members to choose from in place of the fit's.
#' * `view`, `threshold`: as above, for both.
#'
#' @param object,x,model A fit from [pga()].
#' @param type One string: which plot.
#' @param ... The type's arguments, by name. `fortify()` takes those that change
#'   the data: `newdata`, `what`, `axis`, `steps`, `member`, `view`,
#'   `threshold`, `n`, `branch`, `part`, and `by` in quotes.
#' @param data Not used.
#' @return `autoplot()` gives a ggplot. `plot()`, `biplot()` and `screeplot()`
#'   draw it, and return it invisibly. `fortify()` gives a data frame; for the
#'   biplot, that of the arrows.
#' @family plots
#' @examples
#' fit <- pga(merge_trees(simulate_fields(12, seed = 1)))
#' autoplot(fit, colour = class)
#' autoplot(fit, "axis", steps = 3)
#' fortify(fit, type = "scree")
#' @export
autoplot.mt_pga <- function(object, type = "layout", ...) {
  fit_view(type)$plot(check_fit(object), ...)
}

#' @rdname autoplot.mt_pga
#' @export
fortify.mt_pga <- function(model, data, ..., type = "layout") {
  check_no_data(data)
  fit_view(type)$data(check_fit(model), ...)
}

#' @rdname autoplot.mt_pga
#' @export
plot.mt_pga <- function(x, ...) draw_plot(x, ...)

#' @rdname autoplot.mt_pga
#' @importFrom stats biplot
#' @export
biplot.mt_pga <- function(x, ...) draw_plot(x, "biplot", ...)

#' @rdname autoplot.mt_pga
#' @importFrom stats screeplot
#' @export
screeplot.mt_pga <- function(x, ...) draw_plot(x, "scree", ...)

fit_view <- function(type) {
  diagnostic <- function(name, draw) {
    table_of <- function(fit, ...) {
      check_dots_empty(...)
      pga_diagnostics(fit)[[name]]
    }
    list(data = table_of, plot = function(...) draw(table_of(...)))
  }
  views <- list(
    layout = list(data = layout_data, plot = layout_plot),
    biplot = list(data = biplot_data, plot = biplot_plot),
    scores = list(data = \(...) score_course(...)$table, plot = scores_plot),
    scree = diagnostic("variance", variance_plot),
    convergence = diagnostic("energy", energy_plot),
    drivers = list(data = \(...) driver_scene(...)$table, plot = driver_plot),
    composite = list(data = composite_data, plot = composite_plot),
    track = list(data = \(...) feature_scene(...)$table, plot = feature_plot),
    axis = list(data = \(...) strip_parts(...)$table, plot = strip_plot),
    reconstruction = list(data = \(...) comparison_parts(...)$table,
                          plot = comparison_plot)
  )
  views[[check_choice(type, names(views))]]
}

variance_plot <- function(table) {
  at <- table$axis[thinned(nrow(table), 10)]
  total <- aes(y = .data$removed, colour = "By the axes so far")
  new_plot(table, aes(.data$axis)) +
    ggplot2::geom_col(aes(y = axis_gains(table), fill = "By this axis"),
                      width = 0.7) +
    (if (nrow(table) > 1) geom_line(total)) + geom_point(total, size = 2) +
    ggplot2::scale_fill_manual(NULL, values = "#A9C4DB") +
    scale_colour_manual(NULL, values = ink_colour) +
    scale_x_continuous(NULL, breaks = at, labels = paste0("PG", at)) +
    scale_y_continuous("Energy removed", labels = percent,
                       expand = ggplot2::expansion(c(0, 0.04))) +
    ggplot2::expand_limits(y = c(0, 1))
}

axis_factor <- function(axis) in_given_order(paste0("PG", axis))

energy_plot <- function(table) {
  has_line <- table$axis %in% table$axis[duplicated(table$axis)]
  new_plot(table, aes(.data$iteration, .data$energy,
                      colour = axis_factor(.data$axis))) +
    geom_line(data = rows_of(table, has_line)) +
    geom_point(size = 1.6) +
    scale_colour_manual(values = group_colours(length(unique(table$axis))),
                        limits = levels(axis_factor(table$axis))) +
    scale_x_continuous(breaks = whole_breaks) +
    ggplot2::expand_limits(y = 0) +
    labs(x = "Round", y = "Energy", colour = "Axis")
}
