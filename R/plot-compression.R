#' Plot the size of a file against its error
#'
#' Lower and further left is better. With several values of `loss`, a line runs
#' through them for each rank and size; otherwise a line runs through the ranks.
#' A table without `bytes`, as older versions made, is drawn by its `factor`.
#'
#' @param object A result of [pga_compression()], which is the plot's data.
#' @param ... Not used.
#' @return `autoplot()` gives a ggplot, and `plot()` draws it.
#' @aliases plot.mt_compression
#' @family plots
#' @examples
#' fit <- pga(merge_trees(simulate_fields(12, seed = 1)))
#' autoplot(pga_compression(fit, loss = c(0, 0.05, 0.5)))
#' @export
autoplot.mt_compression <- function(object, ...) {
  check_dots_empty(...)
  across <- if ("bytes" %in% names(object)) "bytes" else "factor"
  table <- plain_table(object, c("rank", "size", across, "error"),
                       "compression")
  loss <- table[["loss"]] %||% double(nrow(table))
  by_loss <- length(unique(loss)) > 1
  table$line <- paste(table$size, if (by_loss) table$rank)
  table <- rows_of(table, order(table$size, table$rank, loss))
  sizes <- unique(table$size)
  labelled <- rows_of(table, which(!by_loss | !duplicated(table$line)))
  new_plot(table, aes(.data[[across]], .data$error, group = .data$line,
                      colour = factor(.data$size, sizes))) +
    (if (anyDuplicated(table$line)) geom_path()) + geom_point(size = 2) +
    geom_text(aes(label = .data$rank), labelled, vjust = -0.9, size = 2.9,
              show.legend = FALSE, check_overlap = TRUE) +
    scale_colour_manual("Size", values = group_colours(length(sizes)),
                        labels = percent(sizes)) +
    (if (all(table[[across]] > 0)) ggplot2::scale_x_log10(labels = in_full)) +
    scale_y_continuous(labels = percent,
                       expand = ggplot2::expansion(c(0.03, 0.1))) +
    ggplot2::expand_limits(y = 0) +
    labs(x = c(bytes = "File size (bytes)",
               factor = "Compression factor")[[across]],
         y = "Mean relative error",
         caption = paste0("Numbers are ranks",
                          if (by_loss) "; the loss grows leftwards"))
}
