#' Plot comparisons, clusters and sensitivity
#'
#' * [compare_layouts()]: the `"layouts"` side by side, or their `"scores"`.
#'   Each layout is centred and scaled to the same size, and keeps its shape.
#' * [mt_kmeans()]: the `"centers"`, each with its cluster's size, or which
#'   cluster each of the `"members"` is in. To see clusters in a layout, use
#'   `autoplot(fit, colour = clusters$cluster)`.
#' * [mt_sensitivity()]: the distance against each parameter, with a line for
#'   each pair of members. Beyond 8 pairs, a heavy line is their mean; beyond
#'   200, a band of their range stands for the lines.
#'
#' The last is a data frame, and is its plot's data.
#'
#' @param object,model A result of one of these functions.
#' @param type One string: which plot, or which table.
#' @param view,fit For centres: `"tree"`, `"diagram"`, `"barcode"` or
#'   `"branches"`, and a fit for the colours; see [autoplot.mt_ensemble()].
#' @param data,... Not used.
#' @return `autoplot()` gives a ggplot, and `plot()` draws it. `fortify()` gives
#'   a data frame.
#' @aliases plot.mt_layouts plot.mt_kmeans plot.mt_sensitivity
#' @family plots
#' @examples
#' trees <- merge_trees(simulate_fields(12, seed = 1), threshold = 0.05)
#' set.seed(1)
#' autoplot(mt_kmeans(trees, 3))
#' autoplot(mt_sensitivity(trees[1:3]))
#' @export
autoplot.mt_layouts <- function(object, type = c("layouts", "scores"), ...) {
  check_dots_empty(...)
  type <- check_choice(type, c("layouts", "scores"))
  table <- fortify(object, type = type)
  if (type == "scores") {
    return(layout_scores_plot(table))
  }
  known <- if (any(!is.na(table[["class"]]))) "class"
  style <- member_style(table, colour = !!known)
  new_plot(table, aes(.data$across, .data$up)) +
    member_layers(style, 0.75 * point_size(length(unique(table$member)))) +
    facet_wrap(vars(.data$method)) + no_x_axis() + no_y_axis() +
    coord_equal(xlim = c(-1, 1), ylim = c(-1, 1))
}

#' @rdname autoplot.mt_layouts
#' @export
fortify.mt_layouts <- function(model, data, ...,
                               type = c("scores", "layouts")) {
  check_no_data(data, ...)
  scores <- plain_table(model, "method", "comparison")
  if (check_choice(type, c("scores", "layouts")) == "scores") {
    return(scores)
  }
  table <- plain_table(attr(model, "layouts"), c("method", "member", "x", "y"),
                       "layouts")
  table <- rows_of(table, table$method %in% scores$method)
  table$method <- factor(table$method, unique(scores$method))
  centred <- lapply(table[c("x", "y")], function(values) {
    values - stats::ave(values, table$method,
                        FUN = function(own) mean(range(own)))
  })
  reach <- stats::ave(pmax(abs(centred$x), abs(centred$y)), table$method,
                      FUN = max)
  reach[reach == 0] <- 1
  with_columns(table, list(across = centred$x / reach, up = centred$y / reach))
}

layout_scores_plot <- function(table) {
  titles <- c(nmi = "NMI", ari = "ARI", sim = "SIM",
              stress = "Stress (less is better)")
  long <- stacked_columns(table, names(titles), "score")
  long <- rows_of(long, !is.na(long$value))
  new_plot(long,
           aes(.data$value, factor(.data$method, rev(unique(table$method))))) +
    geom_point(colour = ink_colour, size = 2) +
    facet_wrap(vars(.data$score), labeller = ggplot2::as_labeller(titles)) +
    scale_x_continuous(NULL, n.breaks = 4) +
    ggplot2::expand_limits(x = c(0, 1)) + labs(y = NULL)
}

#' @rdname autoplot.mt_layouts
#' @export
autoplot.mt_kmeans <- function(object, type = c("centers", "members"), ...,
                               view = NULL, fit = NULL) {
  check_dots_empty(...)
  if (check_choice(type, c("centers", "members")) == "centers") {
    centres <- named_centres(object)
    return(members_plot(centres, check_view(view, centres), fit = fit))
  }
  table <- fortify(object, type = "members")
  style <- member_style(table, colour = "cluster")
  new_plot(table, aes(.data$step, .data$cluster)) + member_layers(style) +
    run_axis(table$member, table["step"]) + ggplot2::guides(colour = "none") +
    labs(y = "Cluster")
}

#' @rdname autoplot.mt_layouts
#' @export
fortify.mt_kmeans <- function(model, data, ..., type = c("members", "centers"),
                              view = NULL, fit = NULL) {
  check_no_data(data, ...)
  if (check_choice(type, c("members", "centers")) == "centers") {
    return(fortify(named_centres(model), type = view, fit = fit))
  }
  new_table(list(member = names(model$cluster), step = seq_along(model$cluster),
                 cluster = factor(unname(model$cluster))))
}

named_centres <- function(clusters) {
  centres <- as_ensemble(clusters$centers)
  names(centres) <- paste0("Cluster ", names(centres), " (n = ", clusters$size,
                           ")")
  centres
}

#' @rdname autoplot.mt_layouts
#' @export
autoplot.mt_sensitivity <- function(object, ...) {
  check_dots_empty(...)
  table <- plain_table(object, c("parameter", "value", "a", "b", "distance"),
                       "sensitivity")
  new_plot(table, aes(.data$value, .data$distance)) +
    pair_lines(nrow(unique(table[c("a", "b")]))) +
    facet_wrap(vars(.data$parameter), scales = "free_x") +
    scale_x_continuous("Value of the parameter", n.breaks = 4,
                       labels = as.character) +
    ggplot2::expand_limits(y = 0) + labs(y = "Distance")
}

pair_lines <- function(pairs) {
  pair <- rlang::quo(in_given_order(paste(.data$a, "and", .data$b)))
  if (pairs <= 8) {
    return(list(
      geom_line(aes(colour = !!pair)),
      geom_point(aes(colour = !!pair), size = 0.9),
      scale_colour_manual("Pair", values = group_colours(pairs))
    ))
  }
  list(
    if (pairs <= 200) {
      geom_line(aes(group = !!pair), colour = other_colour, linewidth = 0.2)
    } else {
      ggplot2::stat_summary(geom = "ribbon", fun.min = min, fun.max = max,
                            fill = "grey85")
    },
    ggplot2::stat_summary(geom = "line", fun = mean, colour = ink_colour,
                          linewidth = 0.9)
  )
}
