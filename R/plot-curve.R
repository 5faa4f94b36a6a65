# The persistence curve: how many branches each threshold would leave.

# At `steps` thresholds, even on a log scale, up from the ensemble's own.
curve_data <- function(x, ..., steps = 100) {
  check_dots_empty(...)
  shares <- lapply(all_parts(x), function(part) {
    share <- part_persistence(part) / max(part_range(part), 1e-300)
    sort(replace(share, is.na(part$parent %||% 0L), Inf))
  })
  least <- x[[1]]$recipe$threshold
  if (least == 0) {
    slight <- stats::quantile(unlist(shares), 0.02, type = 1)
    least <- max(min(slight / 2, 0.01, na.rm = TRUE), 1e-9)
  }
  threshold <- least^seq(1, 0, length.out = check_count(steps, 2, 10000))
  panels <- panel_table(x)
  with_columns(rows_of(panels, rep(seq_along(shares), each = steps)), list(
    threshold = rep(threshold, length(shares)),
    branches = unlist(lapply(shares, function(share) {
      length(share) - findInterval(threshold, share)
    }))
  ))
}

curve_plot <- function(x, ...) {
  table <- curve_data(x, ...)
  shown <- shown_members(x, 100)$x
  counts <- c(0, c(1, 3) %o% 10^(0:7))
  new_plot(table, aes(.data$threshold, .data$branches)) +
    geom_line(aes(group = .data$member), colour = other_colour, linewidth = 0.2,
              rows_of(table, table$member %in% names(shown))) +
    ggplot2::stat_summary(geom = "line", fun = stats::median,
                          colour = ink_colour, linewidth = 0.9) +
    ggplot2::scale_x_log10("Threshold (share of a member's range)",
                           labels = in_full) +
    scale_y_continuous("Branches left", counts, labels = in_full(counts),
                       trans = "log1p") +
    member_facets(x, FALSE) +
    labs(caption = if (length(x) > 1) {
      paste("Dark line: the median of", counted(length(x), "member"))
    })
}
