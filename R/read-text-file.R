# What a text file holds. `file` may have the `layout` that the user chose.

read_text_file <- function(file, choice) {
  content <- text_content(file, choice)
  if (content$kind != "values") {
    return(content)
  }
  sources <- if ("member" %in% content$sheet$names) {
    lapply(sheet_fields(content$sheet, choice$edges), deferred, f = identity)
  } else {
    again <- list(path = file$full_path, layout = file$layout)
    list(deferred(lone_table_field, again, choice))
  }
  fields_content(sources, shared = FALSE)
}

lone_table_field <- function(file, choice) {
  sheet <- suppressMessages(text_content(file, choice))$sheet
  sheet_fields(sheet, choice$edges)[[1]]
}

sheet_fields <- function(sheet, edges) {
  if (!"vertex" %in% sheet$names) {
    edges <- NULL
  } else if (!is.numeric(edges)) {
    edges <- cbind(1L, 1L)
  }
  table_fields(values_table(sheet), list(edges = edges))
}

extension_layouts <- c(pers = "diagram", dgm = "diagram", xy = "spectra",
                       xye = "spectra", xyz = "points")

text_content <- function(file, choice) {
  if (is_excel(read_bytes(file$path, 4096))) {
    text <- excel_text(file$path, choice$slice[["sheet"]])
    choice$slice <- but_sheet(choice$slice)
  } else {
    text <- read_text(file$path)
  }
  if (!is.null(choice$slice)) refuse_file("`slice` does not apply to a table.")
  if (!grepl(note_column, substr(text, 1, 2^18), fixed = TRUE)) {
    text <- plain_typography(text)
  }
  top <- top_lines(text)
  if (all(file$layout == "diagram") &&
        any(grepl(ripser_heading, top, perl = TRUE))) {
    return(table_content(ripser_table(split_lines(text))))
  }
  known <- c(table_words, paraview_words, degree_aliases, paraview_axes,
             fold_names(c(choice$variable, choice$along)))
  header <- find_header(top, setdiff(known, 1:2))
  sheet <- if (!is.null(header)) headed_sheet(text, header, table_words)
  switch(if (is.null(sheet)) "plain" else sheet_kind(sheet, file, choice),
    ttk_pairs = paraview_content(sheet),
    values = values_content(with_paraview_axes(sheet), choice),
    table = headed_content(sheet, file$path),
    plain = plain_content(plain_sheet(text, file, choice), file, choice)
  )
}

paraview_axes <- paste0("points", rep(c(":", "_"), each = 3), 0:2)

with_paraview_axes <- function(sheet) {
  at <- match(fold_names(sheet$names), paraview_axes)
  axis <- rep(coordinate_names, 2)[at]
  replace(sheet, "names", list(ifelse(is.na(axis), sheet$names, axis)))
}

# What the header suggests, as far as the user's `layout` allows it.
sheet_kind <- function(sheet, file, choice) {
  names <- sheet$names
  ttk <- any(c("pairidentifier", "criticaltype") %in% fold_names(names))
  kinds <- names(which(c(
    ttk_pairs = ttk && !any(c("member", note_column) %in% names),
    table = any(c(note_column, tree_words) %in% names),
    values = is_long_sheet(with_paraview_axes(sheet), file, choice)
  )))
  allowed <- switch(file$layout %||% "any",
    any = kinds, diagram = , giotto = c("ttk_pairs", "table"),
    spectra = , points = "values"
  )
  c(intersect(kinds, allowed), "plain")[1]
}

tree_words <- c("birth", "death", "extremum", "parent", "node")

# An `x` that does not repeat may instead run down beside several spectra.
is_long_sheet <- function(sheet, file, choice) {
  names <- sheet$names
  if ("vertex" %in% names || !"x" %in% names || any(choice$along %in% 1:2)) {
    return("vertex" %in% names)
  }
  any(c("value", "member") %in% names, !is.null(choice$variable)) ||
    !all(names %in% coordinate_names) && repeats(sheet_text(sheet, "x"))
}

plain_content <- function(sheet, file, choice) {
  named <- extension_layouts[file_extension(file$path)]
  if (!is.na(named)) file$layout <- file$layout %||% unname(named)
  if (is.null(sheet$names)) {
    return(empty_content(file))
  }
  long <- if (all(file$layout == "spectra")) {
    long_spectra(sheet, choice, file$path)
  }
  if (!is.null(long)) {
    return(values_content(long$sheet, long))
  }
  layout <- file$layout %||% plain_layout(sheet, file, choice)
  if (layout == "points") {
    points_content(sheet, choice)
  } else if (layout == "field" && is.null(choice$along)) {
    fields_content(list(deferred(identity, sheet_field(sheet))))
  } else if (layout %in% c("spectra", "field", "unknown")) {
    sheet <- axis_first(without_errors(sheet, file, choice))
    along <- choice$along %||% plain_along(sheet, file, choice, layout)
    spectra_content(sheet, choice, along, file$path)
  } else {
    if (is.null(choice$header)) check_first_row(sheet)
    pairs_content(sheet_matrix(sheet), layout, sheet$line)
  }
}

# "unknown" leaves it to the header to show spectra.
plain_layout <- function(sheet, file, choice) {
  n <- length(sheet$names)
  if (!is.null(choice$along)) {
    return("spectra")
  }
  if (n %in% 3:4 && repeats(sheet$first) && !isTRUE(choice$only_pairs)) {
    refuse_points(do.call(cbind, loose_numbers(sheet, sheet$names[-n])))
  }
  if (length(sheet$line) == 0 && is.null(sheet$header)) {
    return("diagram")
  }
  if (any(n == 1, all(is_unread(sheet$first)), !is.null(sheet$header))) {
    return("unknown")
  }
  layout <- guess_layout(sheet_matrix(sheet), file, choice, "diagram")
  if (layout == "spectra" && n > 2) "unknown" else layout
}

# Coordinates, and then values.
points_content <- function(sheet, choice) {
  value <- choice$variable %||% utils::tail(sheet$names, 1)
  sheet <- rename_column(sheet, value, "value", "variable")
  axes <- which(!sheet$names %in% c("value", choice$along))
  if (!length(axes) %in% 1:3) {
    refuse_file("points need one to three columns of coordinates, not ",
                length(axes), ".", hint = "Or name them `x`, `y` and `z`.")
  }
  sheet$names[axes] <- coordinate_names[seq_along(axes)]
  values_content(sheet, list(variable = "value", along = choice$along))
}

# The header may hold the columns' places, and then a first column that it does
# not count among them holds the rows'.
sheet_field <- function(sheet) {
  used <- numbered_names(sheet$header)
  across <- name_places(sheet$header[used])
  if (!identical(used, seq_along(sheet$names)[-1]) || is.null(across)) {
    return(new_field(sheet_matrix(sheet)))
  }
  numbers <- sheet_matrix(sheet)
  if (!is_one_way(numbers[, 1]) || !is_one_way(across)) {
    refuse_file("the places in its first row and column must rise or fall.")
  }
  new_field(numbers[, -1, drop = FALSE], list(numbers[, 1], across))
}

# Tools that write bare pairs leave an empty file if there are none.
empty_content <- function(file) {
  expected <- !is.null(file$layout) || isTRUE(file$among_others) ||
    file_extension(file$path) == "txt"
  if (!expected || any(file$layout %in% c("spectra", "field", "points"))) {
    refuse_file("it is empty.")
  }
  if (!any(file$format %in% names(layout_names))) {
    announce_reading(file$path, "a diagram with no pairs, since it is empty",
                     "If a run failed, leave its file out.")
  }
  no_pairs()
}
