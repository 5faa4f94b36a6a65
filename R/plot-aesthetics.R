# member_values() of a quosure, with TRUE for the members' names. Gives NULL, or
# its `title`, its `values`, and its `name` in the plot's data.
chosen_column <- function(given, table, arg) {
  value <- given_value(given, table, arg)
  if (is.null(value) || isFALSE(value)) {
    return(NULL)
  }
  if (isTRUE(value)) value <- "member"
  column <- if (rlang::is_string(value)) value
  list(title = column %||% rlang::as_label(given),
       values = member_values(value, table, arg),
       name = column %||% paste0(".", arg))
}

# How to tell members apart: the chosen `columns`, and `table` with those that
# were computed.
member_style <- function(table, ..., colour = NULL, color = NULL, shape = NULL,
                         label = NULL) {
  check_dots_empty(...)
  given <- list(colour = rlang::enquo(colour), shape = rlang::enquo(shape),
                label = rlang::enquo(label))
  if (rlang::quo_is_null(given$colour)) given$colour <- rlang::enquo(color)
  columns <- Map(chosen_column, given, list(table), names(given))
  columns <- Filter(Negate(is.null), columns)
  for (column in columns) table[[column$name]] <- column$values
  list(table = table, columns = columns)
}

is_discrete <- function(values) {
  if (inherits(values, c("Date", "POSIXt", "difftime"))) {
    return(FALSE)
  }
  known <- unique(values[!is.na(values)])
  !is.numeric(values) || (length(known) <= 12 && all(known == round(known)))
}

column_term <- function(column, discrete = is_discrete(column$values)) {
  term <- rlang::expr(.data[[!!column$name]])
  if (discrete) {
    if (is.factor(column$values)) term else rlang::expr(factor(!!term))
  } else {
    if (is.object(column$values)) rlang::expr(as.numeric(!!term)) else term
  }
}

colour_scale <- function(column) {
  values <- column$values
  if (is_discrete(values)) {
    n <- nlevels(factor(values))
    return(scale_colour_manual(
      values = group_colours(max(n, 1)), na.value = other_colour,
      guide = if (n > 24) "none" else "legend"
    ))
  }
  if (!inherits(values, c("Date", "POSIXt"))) {
    return(ggplot2::scale_colour_viridis_c(end = 0.92, na.value = other_colour))
  }
  breaks <- pretty(values)
  ggplot2::scale_colour_viridis_c(
    end = 0.92, na.value = other_colour, breaks = as.numeric(breaks),
    labels = attr(breaks, "labels") %||% format(breaks)
  )
}

shape_scale <- function(column) {
  shapes <- c(16, 17, 15, 18, 1, 2, 0, 5, 6, 3, 8, 7)
  n <- nlevels(factor(column$values))
  if (n > length(shapes)) {
    raise("argument", "`shape` can tell ", length(shapes), " values apart, ",
          "but ", ticked(column$title), " has ", n, ".", hint = "Use `colour`.")
  }
  ggplot2::scale_shape_manual(values = shapes, na.value = 4)
}

# The members' points and labels, with their scales.
member_layers <- function(style, size = point_size(nrow(style$table))) {
  colour <- style$columns$colour
  shape <- style$columns$shape
  terms <- c(list(), colour = if (!is.null(colour)) column_term(colour),
             shape = if (!is.null(shape)) column_term(shape, TRUE))
  fixed <- c(list(size = size, alpha = 0.9),
             if (is.null(colour)) list(colour = ink_colour))
  list(
    rlang::exec(geom_point, aes(!!!terms), !!!fixed),
    if (!is.null(colour)) {
      list(colour_scale(colour), labs(colour = colour$title))
    },
    if (!is.null(shape)) list(shape_scale(shape), labs(shape = shape$title)),
    if (!is.null(style$columns$label)) member_labels(style$columns$label$name)
  )
}

# A label that would cover an earlier one is left out.
member_labels <- function(name, data = NULL) {
  geom_text(aes(label = .data[[name]]), data, size = 2.7, hjust = "inward",
            vjust = -0.9, colour = "grey25", check_overlap = TRUE, na.rm = TRUE)
}

# One axis or two, by number or name; by default the first two.
check_axes <- function(axes, available, most = 2, arg = "axes") {
  axes <- axes %||% utils::head(available, most)
  names <- if (is.numeric(axes)) paste0("PG", axes) else axes
  if (!is.character(names) || !length(axes) %in% seq_len(most) ||
        !all(names %in% available) || anyDuplicated(names)) {
    raise("argument", ticked(arg), " must be ",
          c("one", "one or two", "some")[min(most, 3)], " of ",
          listed(available), ", by number or name.")
  }
  names
}
