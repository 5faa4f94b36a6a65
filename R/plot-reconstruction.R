# A reconstruction's branches carry the origin's labels.
own_labels <- function(x) branch_columns(x)$branch

strip_parts <- function(fit, ..., axis = NULL, steps = 5, view = NULL,
                        threshold = 0.01) {
  check_dots_empty(...)
  axis <- check_axes(axis, colnames(fit$scores), 1, "axis")
  ends <- axis_spans(fit)[, match(axis, colnames(fit$scores))]
  score <- unique(seq(min(ends), max(ends),
                      length.out = check_count(steps, 2, 100)))
  # Rounded to the axis's length, so that its middle does not read 1e-17.
  digits <- if (length(score) > 1) 1 - floor(log10(score[2] - score[1])) else 0
  names <- format(round(score, digits), trim = TRUE, digits = 15)
  x <- pga_reconstruct(fit, matrix(score, dimnames = list(names, axis)))
  x <- add_info(mt_simplify(x, threshold),
                new_table(list(member = names(x), score = score)))
  view <- check_view(view, x)
  list(x = x, axis = axis, view = view,
       table = branch_data(x, view, fit, own_labels(x)))
}

strip_plot <- function(fit, ...) {
  strip <- strip_parts(fit, ...)
  facets <- member_facets(strip$x, nrow = ceiling(length(strip$x) / 7))
  branch_plot(strip$table, strip$x, strip$view, facets) +
    labs(subtitle = paste("Score on", axis_titles(fit, strip$axis))) +
    theme(plot.subtitle = element_text(hjust = 0.5), legend.position = "bottom")
}

comparison_parts <- function(fit, ..., member = 1, newdata = NULL, view = NULL,
                             threshold = 0.01) {
  check_dots_empty(...)
  x <- if (is.null(newdata)) {
    fit_data(fit, "to draw them")
  } else {
    conform_newdata(fit, newdata)
  }
  at <- unique(chosen_members(x, member))
  x <- x[at]
  found <- project(fit, if (!is.null(newdata)) x)
  rows <- if (is.null(newdata)) at else seq_along(at)
  rebuilt <- add_info(pga_reconstruct(fit, found$scores[rows, , drop = FALSE]),
                      info_table(x))
  view <- check_view(view, rebuilt)
  whole <- new_ensemble(c(unclass(x), unclass(rebuilt)))
  both <- mt_simplify(whole, threshold)
  labels <- c(matched_origin(x, fit), own_labels(rebuilt))[
    match(member_branch_ids(both), member_branch_ids(whole))
  ]
  table <- paired(branch_data(both, view, fit, labels), x)
  list(x = x, both = both, view = view, table = table,
       residual = residual_distances(found)[rows])
}

member_branch_ids <- function(x) {
  columns <- branch_columns(x)
  branch_ids(columns$member, branch_ids(columns$part, columns$branch))
}

chosen_members <- function(x, member) {
  usable <- is.character(member) || is.factor(member) ||
    (is.numeric(member) && isTRUE(all(member >= 1)))
  if (!usable || length(member) == 0) {
    abort_argument("member", "names or positions of members", member)
  }
  unname(member_positions(x, member))
}

# A table of `x` and then its reconstructions, under the members' own names.
paired <- function(table, x) {
  at <- as.integer(table$member) - 1
  table$member <- factor(names(x)[at %% length(x) + 1], names(x))
  kinds <- c("Member", "Reconstruction")
  with_columns(table, list(kind = factor(kinds[at %/% length(x) + 1], kinds)))
}

comparison_plot <- function(fit, ...) {
  pair <- comparison_parts(fit, ...)
  rows <- vars(.data$member)
  if (length(part_names(pair$x)) > 1) rows <- c(rows, vars(.data$part))
  branch_plot(pair$table, pair$both, pair$view,
              ggplot2::facet_grid(rows, vars(.data$kind)),
              paired(panel_table(pair$both), pair$x)) +
    labs(caption = paste0("Residual distance from ",
                          counted(fit_rank(fit), "axis", "axes"), ": ",
                          listed(signif(pair$residual, 3))))
}
