#' Plot a regression
#'
#' * `"effects"`: each term's surest branches, with the change in their
#'   persistence, birth and death. A filled point has an adjusted p-value of at
#'   most `level`.
#' * `"response"`: those branches against one variable, by persistence or, for
#'   one that mainly shifts, by birth or death. Points are the members' matching
#'   branches. The line is the model's, with the other variables at their median
#'   or their commonest level.
#' * `"places"`: where the branches are, each as large as its greatest change
#'   within its term. Those that respond are labelled, and coloured by how: one
#'   grows or shrinks in persistence, or its birth and death both rise or fall.
#'
#' @param object,model A model from [mt_regress()].
#' @param type One string: which plot, or which table.
#' @param n A whole number: the most branches for each term, or in all for
#'   `"response"`. `"places"` shows all, and labels so many.
#' @param by One string: the formula's variable for `"response"`. `NULL` means
#'   its first.
#' @param level A number: the p-value up to which a branch responds.
#' @param data,... Not used.
#' @return `autoplot()` gives a ggplot, and `plot()` draws it. `fortify()` gives
#'   its data.
#' @aliases plot.mt_regress
#' @family plots
#' @examples
#' trees <- merge_trees(simulate_fields(12, 2, seed = 1), threshold = 0.05)
#' model <- mt_regress(trees, ~ class)
#' autoplot(model)
#' autoplot(model, "response")
#' @export
autoplot.mt_regress <- function(object,
                                type = c("effects", "response", "places"), ...,
                                n = 6, by = NULL, level = 0.05) {
  check_dots_empty(...)
  type <- check_choice(type, c("effects", "response", "places"))
  # ggplot2's generic would warn of the arguments that this type does not use.
  table <- fortify.mt_regress(object, type = type, n = n, by = by,
                              level = level)
  switch(type, effects = effects_plot(table, level),
         response = response_plot(table),
         places = effect_places_plot(table, level))
}

#' @rdname autoplot.mt_regress
#' @export
fortify.mt_regress <- function(model, data, ...,
                               type = c("effects", "response", "places"), n = 6,
                               by = NULL, level = 0.05) {
  check_no_data(data, ...)
  type <- check_choice(type, c("effects", "response", "places"))
  effects <- check_regression(model)$effects
  if (nrow(effects) == 0) raise("input", "The members have no branches.")
  leading <- leading_effects(effects, check_count(n))
  if (type == "response") {
    return(response_table(model, by, n))
  }
  rows <- if (type == "effects") leading else seq_len(nrow(effects))
  table <- placed_effects(model, rows)
  table$term <- factor(table$term, model$design$labels)
  table$label <- effect_labels(model, table)
  table$responds <- (table$p.value <= check_number(level, 0, 1)) %in% TRUE
  table$leading <- rows %in% leading
  table
}

effect_labels <- function(model, table) {
  paste(if (length(model$space$parts) > 1) table$part else "branch",
        table$branch)
}

# " at (x, y)", or nothing.
place_suffix <- function(table) {
  known <- as.list(table)[intersect(coordinate_names, names(table))]
  if (length(known) == 0) {
    return("")
  }
  text <- do.call(paste, c(unname(lapply(known, signif, 4)), sep = ", "))
  ifelse(is.na(known[[1]]), "", paste0(" at (", text, ")"))
}

effects_plot <- function(table, level) {
  labels <- paste0(table$label, place_suffix(table))
  titles <- ifelse(table$df == 1, as.character(table$term),
                   paste(table$term, "(range)"))
  tested <- !anyNA(table$p.value)
  if (tested) labels <- paste0(labels, ", p = ", signif(table$p.value, 2))
  table$row <- factor(seq_along(labels), rev(seq_along(labels)))
  table$title <- in_given_order(titles)
  new_plot(table, aes(.data$estimate, .data$row, colour = .data$responds)) +
    zero_lines(FALSE) + geom_segment(aes(xend = 0, yend = .data$row)) +
    geom_point(aes(fill = .data$responds), shape = 21, size = 2.4) +
    end_marks(table) +
    facet_wrap(vars(.data$title), ncol = 1, scales = "free") +
    scale_colour_manual(values = c("FALSE" = "grey45", "TRUE" = accent_colour),
                        guide = "none") +
    ggplot2::scale_fill_manual(
      values = c("FALSE" = "white", "TRUE" = accent_colour), guide = "none"
    ) +
    ggplot2::scale_y_discrete(NULL, labels = \(row) labels[as.integer(row)]) +
    labs(x = "Change in persistence (circle)", caption = if (tested) {
      paste0("Filled: p at most ", level, ", adjusted over all branches")
    })
}

# Small marks above and below each branch's line.
end_marks <- function(table) {
  if (is.null(table[["birth"]])) {
    return(NULL)
  }
  mark <- function(end, shift) {
    geom_point(aes(.data[[end]], shape = !!end), size = 1.6,
               position = ggplot2::position_nudge(y = shift))
  }
  list(mark("birth", 0.25), mark("death", -0.25),
       ggplot2::scale_shape_manual("Change in", values = c(17, 4)))
}

# Whether birth and death move together by more than the persistence changes.
is_shift <- function(effects) {
  abs((effects[["birth"]] %||% 0) + (effects[["death"]] %||% 0)) / 2 >
    abs(effects$estimate)
}

effect_places_plot <- function(table, level) {
  if (is.null(table[["x"]])) {
    raise("input", "The members' branches have no places to draw.")
  }
  table <- rows_of(table, !is.na(table$x))
  size <- effect_sizes(table)
  table$size <- size / pmax(stats::ave(size, table$term, FUN = max), 1e-300)
  ways <- c(grows = accent_colour, shrinks = "#0072B2", rises = "#009E73",
            falls = "#CC79A7", varies = "#882255", unclear = other_colour)
  way <- ifelse(is_shift(table), 3 + (table[["birth"]] < 0),
                1 + (table$estimate < 0))
  way[table$df > 1] <- 5
  table$way <- factor(replace(way, !table$responds, 6), 1:6, names(ways))
  table$named <- table$responds & table$leading
  table <- rows_of(table, order(table$responds))
  up <- if (is.null(table[["y"]])) "persistence" else "y"
  new_plot(table, aes(.data$x, .data[[up]])) +
    geom_point(aes(size = .data$size, colour = .data$way), alpha = 0.8) +
    geom_text(aes(label = sub("^branch ", "", .data$label)),
              rows_where("named"), vjust = -1.3, size = 2.9,
              check_overlap = TRUE) +
    facet_wrap(vars(.data$term)) +
    (if (up == "y") equal_frame(table$x, table$y)) +
    scale_x_continuous(expand = ggplot2::expansion(0.12)) +
    scale_y_continuous(expand = ggplot2::expansion(0.12)) +
    ggplot2::scale_size(range = c(0.6, 6), limits = 0:1, guide = "none") +
    scale_colour_manual("Effect", values = ways,
                        breaks = levels(droplevels(table$way))) +
    labs(caption = paste("Coloured: adjusted p at most", level))
}

# The members' branches, and the model's along one variable. `response` is a
# branch's `measure`: its persistence or, if it shifts, its birth or death.
response_table <- function(model, by, n) {
  variables <- intersect(model$design$variables, names(model$info))
  if (!setequal(variables, model$design$variables) || length(variables) == 0) {
    raise("argument", "This plot needs the formula's variables as info.")
  }
  by <- check_choice(by %||% variables[1], variables, "by")
  uses <- vapply(model$design$labels, \(t) by %in% all.vars(str2lang(t)), NA)
  origin <- origin_branches(model)
  rows <- leading_effects(model$effects, n)
  rows <- rows[model$effects$term[rows] %in% model$design$labels[uses]]
  rows <- rows[order(model$effects$p.value[rows])]
  branch <- (rows - 1) %% nrow(origin) + 1
  first <- utils::head(which(!duplicated(branch)), n)
  shown <- placed_effects(model, rows[first])
  seen <- matched_columns(model, rows_of(origin, branch[first]), "to draw them",
                          c("birth", "death"))
  along <- rows_along(model, variables, by)
  trees <- unclass(stats::predict(model, along))
  ends <- lapply(c(birth = "birth", death = "death"), function(end) {
    lines <- vapply(trees, function(tree) {
      unlist(Map(\(part, branch) part[[end]][match(branch, part$branch)],
                 tree$parts[shown$part], shown$branch))
    }, double(nrow(shown)))
    rbind(seen[[end]], t(matrix(lines, nrow(shown))))
  })
  persistence <- matched_persistence(ends)
  measure <- ifelse(
    is_shift(shown),
    ifelse(abs(shown$birth) >= abs(shown$death), "birth", "death"),
    "persistence"
  )[col(persistence)]
  labels <- paste0(effect_labels(model, shown), place_suffix(shown))
  new_table(list(
    feature = in_given_order(labels)[col(persistence)],
    member = c(model$info$member, rep(NA, nrow(along)))[row(persistence)],
    value = c(model$info[[by]], along[[by]])[row(persistence)],
    persistence = c(persistence), birth = c(ends$birth), death = c(ends$death),
    measure = measure,
    response = ifelse(measure == "persistence", persistence,
                      ifelse(measure == "birth", ends$birth, ends$death)),
    fitted = c(row(persistence) > nrow(seen$birth))
  ), by = by)
}

# Covariates in which only `by` varies. A number that the formula turns into a
# factor keeps to the values that were run.
rows_along <- function(model, variables, by) {
  as_factor <- unlist(lapply(names(model$design$levels), function(name) {
    if (name %in% variables) name else all.vars(str2lang(name))
  }))
  is_smooth <- function(name) {
    is.numeric(unclass(model$info[[name]])) && !name %in% as_factor
  }
  values <- sort(unique(model$info[[by]]))
  if (is_smooth(by)) values <- seq(min(values), max(values), length.out = 60)
  new_table(lapply(stats::setNames(nm = variables), function(name) {
    column <- model$info[[name]]
    typical <- if (is_smooth(name)) {
      stats::median(column)
    } else {
      column[which.max(tabulate(match(column, column)))]
    }
    if (name == by) values else rep(typical, length(values))
  }))
}

response_plot <- function(table) {
  is_smooth <- is.numeric(unclass(table$value)) && !is.factor(table$value)
  new_plot(rows_of(table, !is.na(table$response)),
           aes(.data$value, .data$response)) +
    geom_point(data = rows_where("fitted", FALSE), colour = ink_colour,
               alpha = 0.7, size = 0.6 * point_size(sum(!table$fitted))) +
    (if (is_smooth) {
      geom_line(data = rows_where("fitted"), colour = accent_colour,
                linewidth = 0.8)
    } else {
      geom_point(data = rows_where("fitted"), colour = accent_colour,
                 shape = 95, size = 10)
    }) +
    facet_wrap(vars(.data$feature, .data$measure), scales = "free_y",
               labeller = \(x) list(paste0(x[[1]], "\n", x[[2]]))) +
    labs(x = attr(table, "by"), y = NULL)
}
