#' Plot members as trees, diagrams or fields
#'
#' Each member gets a panel, and each part a row of panels. The [mt_info()]
#' columns are in the plot's data, so you can facet by them instead. Infinite
#' values are drawn on a dashed line.
#'
#' @section Types:
#' * `"tree"`: the merge tree, with no crossings. A branch runs from its
#'   extremum to the saddle where it joins its parent, and is wider the more
#'   persistent it is. This is the default for members with a hierarchy.
#' * `"diagram"`: death against birth. The pairs of a split tree lie below the
#'   diagonal. More members than get a panel are drawn on top of each other.
#' * `"barcode"`: a bar from birth to death, by falling persistence. Beyond 40
#'   bars, the ranks are on a log scale.
#' * `"branches"`: a node for each branch, below its parent.
#' * `"field"`: the field, with its branches' extrema marked. See
#'   [autoplot.mt_drivers()] for how fields are found and drawn.
#' * `"distance"`: a heat map of [mt_dist()].
#' * `"curve"`: how many branches each `threshold` of [mt_simplify()] would
#'   leave. Noise makes the curve fall steeply, so choose a threshold where it
#'   levels off. It starts at the ensemble's own threshold: to see further, make
#'   the trees with `threshold = 0`.
#'
#' @section Arguments of the types:
#' All but `"distance"` and `"curve"` take:
#'
#' * `fit`: a fit from [pga()]. Each branch takes the colour of its
#'   [feature][pga_features]. The members need not be the fit's.
#' * `panels`: a whole number, by default 12. If the members need more panels,
#'   some are picked at even steps, and a caption says so.
#'
#' `"field"` also takes:
#'
#' * `field`, `coords`: as in [autoplot.mt_drivers()].
#' * `top`: a whole number, by default 8: how many of each member's most
#'   persistent branches are marked. With a `fit`, those of the origin.
#'
#' `"distance"` takes:
#'
#' * `metric`, `threads`, `progress`: as in [mt_dist()].
#' * `order`: an info column to sort the members by, bare or quoted; in
#'   `fortify()`, quoted.
#'
#' `"curve"` takes `steps`, the number of thresholds, by default 100.
#'
#' @param object,model An [mt_ensemble], or one of its members.
#' @param type One string: which plot.
#' @param ... The type's arguments, by name. `fortify()` takes `fit`, or those
#'   of `"distance"`; for `"field"`, all but `panels`, and `cells = TRUE` for
#'   the field in place of its marks.
#' @param data Not used.
#' @return `autoplot()` gives a ggplot, and `plot()` draws it. `fortify()` gives
#'   its data, for all members. That is the [branch table][mt_ensemble], with:
#'
#'   * `origin_branch` and the factor `feature`, if there is a `fit`.
#'   * `place`, `parent_place` and `depth`, for `"tree"` and `"branches"`.
#'   * `rank`, for `"barcode"`.
#'   * `label`, and only the marked branches, for `"field"`.
#'
#'   For `"distance"`, it has the members `a` and `b`, and their `distance`.
#'   For `"curve"`, it has `member`, `part`, `threshold` and `branches`.
#'   With `cells = TRUE`, it has `member`, `value` and the coordinates.
#' @aliases plot.mt_ensemble plot.mt_member
#' @family plots
#' @examples
#' runs <- simulate_fields(6, seed = 1)
#' trees <- merge_trees(runs)
#' fit <- pga(trees)
#' autoplot(trees[1:3], fit = fit)
#' autoplot(trees[[1]], "field", field = runs, fit = fit)
#' autoplot(trees, "distance", order = class)
#' autoplot(trees, "curve")
#' @export
autoplot.mt_ensemble <- function(object, type = NULL, ...) {
  x <- check_some_members(as_ensemble(object), "object")
  ensemble_view(type, x)$plot(x, ...)
}

#' @rdname autoplot.mt_ensemble
#' @export
autoplot.mt_member <- autoplot.mt_ensemble

#' @rdname autoplot.mt_ensemble
#' @export
fortify.mt_ensemble <- function(model, data, ..., type = NULL) {
  check_no_data(data)
  x <- check_some_members(as_ensemble(model), "model")
  ensemble_view(type, x)$data(x, ...)
}

#' @rdname autoplot.mt_ensemble
#' @export
fortify.mt_member <- fortify.mt_ensemble

ensemble_view <- function(type, x) {
  views <- list(field = list(data = field_data, plot = field_plot),
                distance = list(data = distance_data, plot = distance_plot),
                curve = list(data = curve_data, plot = curve_plot))
  if (!is.null(type)) check_choice(type, c(member_views, names(views)))
  if (isTRUE(type %in% names(views))) {
    return(views[[type]])
  }
  view <- check_view(type, x, arg = "type")
  list(data = \(x, ...) members_data(x, view, ...),
       plot = \(x, ...) members_plot(x, view, ...))
}

members_data <- function(x, view, ..., fit = NULL) {
  check_dots_empty(...)
  branch_data(x, view, fit)
}

members_plot <- function(x, view, ..., panels = 12) {
  shown <- shown_members(x, check_count(panels) %/% length(part_names(x)))
  if (view == "diagram" && length(shown$x) < length(x)) {
    return(
      branch_plot(members_data(x, view, ...), x, view,
                  member_facets(x, FALSE)) +
        labs(caption = paste("All", counted(length(x), "member")))
    )
  }
  branch_plot(members_data(shown$x, view, ...), shown$x, view) + shown$caption
}

# The fortify() generic warns of an argument that is never evaluated, so here a
# column cannot be bare.
distance_data <- function(x, ..., order = NULL) {
  order <- tryCatch(order, error = function(e) {
    raise("argument", "In fortify(), `order` must be a quoted column name.")
  })
  distance_parts(x, ..., order = !!order)$table
}

distance_parts <- function(x, ..., metric = NULL, order = NULL, threads = NULL,
                           progress = interactive()) {
  check_dots_empty(...)
  by <- chosen_column(rlang::enquo(order), info_table(x), "order")
  rows <- if (is.null(by)) seq_along(x) else base::order(by$values)
  check_pairs(length(x)^2, bytes = 24)
  distances <- checked_dist(x[rows], metric = metric, threads = threads,
                            progress = progress)
  member <- in_given_order(names(x)[rows])
  time <- member_time(info_table(x[rows]))
  list(groups = by$values[rows], time = time, table = new_table(list(
    a = rep(member, length(x)), b = rep(member, each = length(x)),
    distance = as.vector(as.matrix(distances))
  )))
}

distance_plot <- function(x, ...) {
  parts <- distance_parts(x, ...)
  ticks <- heat_ticks(levels(parts$table$a), parts$groups, parts$time)
  new_plot(parts$table, aes(as.integer(.data$a), as.integer(.data$b))) +
    ggplot2::geom_raster(aes(fill = .data$distance)) +
    (if (length(ticks$borders) > 0) {
      list(geom_vline(xintercept = ticks$borders, colour = "white",
                      linewidth = 0.4),
           geom_hline(yintercept = ticks$borders, colour = "white",
                      linewidth = 0.4))
    }) +
    ggplot2::scale_fill_viridis_c("Distance", option = "mako") +
    scale_x_continuous(NULL, breaks = ticks$at, labels = ticks$labels,
                       expand = c(0, 0)) +
    ggplot2::scale_y_reverse(NULL, breaks = ticks$at, labels = ticks$labels,
                             expand = c(0, 0)) +
    coord_equal() +
    theme(axis.text.x = element_text(angle = 90, hjust = 1, vjust = 0.5))
}

# The members' times or names, or their groups if they are sorted into a few.
heat_ticks <- function(members, groups, time) {
  sizes <- if (!is.null(groups) && is_discrete(groups)) {
    tabulate(match(groups, unique(groups)))
  }
  if (!length(sizes) %in% 1:24) {
    return(member_ticks(members, time, 20))
  }
  list(at = cumsum(sizes) - (sizes - 1) / 2, labels = paste(unique(groups)),
       borders = utils::head(cumsum(sizes), -1) + 0.5)
}
