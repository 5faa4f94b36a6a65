#' Tables, spectra and bare numbers
#'
#' How [read_ensemble()] reads text, Excel, JCAMP-DX and NumPy.
#'
#' @section Text and Excel:
#' Cells may be separated by commas, semicolons, tabs, bars or spaces, with
#' decimal points or commas, below up to 199 lines of title. Empty rows and `#`
#' comments are skipped. Text may be in UTF-8, UTF-16 or Latin-1, and packed
#' with gzip. In an error, a row is a line of the file. A workbook's sheet is
#' read as its CSV would be, and its error cells as empty ones.
#'
#' * **Tables** have the columns that [as_ensemble()] takes, in any case. Member
#'   names such as `007` and `NA` stay as typed. A member whose only row has no
#'   `birth` and no `death` is an empty diagram.
#' * **Fields** form a long table as in [merge_trees()], or ParaView's table of
#'   points. Columns `lon` and `lat`, or `longitude` and `latitude`, make maps.
#'   `variable` and `along` name the columns of values and of members.
#' * **Spectra and series** lie one in each row (`along = 1`), below a header of
#'   their places, with labels as info. Or they lie one in each column
#'   (`along = 2`), beside a first column of places. Or they form a long table
#'   with a column such as `wavelength` or `time`. A row of units, closing
#'   words, repeated columns of places and a third column of errors are passed
#'   over.
#' * **Ripser** prints a block of intervals for each dimension.
#' * **JCAMP-DX** gives one spectrum. If it has several blocks, or a real and an
#'   imaginary part, `variable` names one.
#'
#' @section Numbers without names:
#' The row numbers and default column names of pandas and R are dropped. The
#' largest double or float is infinity.
#'
#' | `format` | columns |
#' |---|---|
#' | `"diagram"` | ((field,) degree,) birth, death, as from GUDHI and Hera |
#' | `"giotto"` | birth, death, degree; a third axis runs over members |
#' | `"cubicalripser"` | degree, birth, death, and perhaps places, from 0 |
#' | `"perseus"` | birth, death, where -1 is no death |
#' | `"spectra"` | place, value; or a spectrum in each row or column |
#' | `"field"` | one field; a header and a first column may hold its places |
#' | `"points"` | x, (y, (z,)) value, for each point of a grid |
#'
#' Pairs that are sorted by birth could also be a spectrum. Five or more, or
#' four at even steps, are refused unless `format`, `dimension`, `infinite`, the
#' extension (`.pers`, `.dgm`, `.xy`, `.xye`) or another file settles it.
#' Sixteen or more even places that all exceed their values are a spectrum.
#'
#' Perseus's files `run_0.txt`, `run_1.txt` and so on are the degrees of one
#' member. They are known by the `run_betti.txt` beside them. Among other
#' diagrams, an empty file is a member with no pairs.
#'
#' @section NumPy:
#' An array is one field, unless `along` is given. Its axes are numbered from 1
#' in NumPy's order, and are `x`, `y` and `z` in that order, however the file
#' stores them. One that fits a layout of pairs is read as that, unless `along`,
#' `slice` or `transform` is given.
#'
#' Of a `.npz` archive, `variable` chooses the array: by default the one with
#' the most axes. Arrays named `H0`, `H1` and so on are one diagram's degrees.
#'
#' Fields are read one at a time. Only text with several members, an array of an
#' archive, and a `.npy` file whose members are interleaved, are held whole.
#' @name files_tables
NULL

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
  fields <- table_fields(values_table(sheet), list(edges = edges))
  if (!isTRUE(sheet$on_globe)) {
    return(fields)
  }
  lapply(fields, \(one) map_field(one$values, one$coords, TRUE, one$info))
}

extension_layouts <- c(pers = "diagram", dgm = "diagram", xy = "spectra",
                       xye = "spectra", xyz = "points")

text_content <- function(file, choice) {
  text <- table_text(file$path, choice$slice)
  choice$slice <- NULL
  top <- top_lines(text)
  is_ripser <- any(grepl(ripser_heading, top, perl = TRUE))
  if (all(is_ripser, file$layout == "diagram")) {
    return(table_content(ripser_table(split_lines(text))))
  }
  known <- c(table_words, paraview_words, degree_aliases, paraview_axes,
             fold_names(c(choice$variable, choice$along)))
  header <- find_header(top, setdiff(known, 1:2))
  sheet <- if (!is.null(header)) headed_sheet(text, header, table_words)
  allows <- function(...) all(!is.null(sheet), file$layout %in% c(...))
  if (allows("diagram", "giotto") && is_ttk_sheet(sheet$names)) {
    paraview_content(sheet)
  } else if (allows("diagram", "giotto") && any(tree_words %in% sheet$names)) {
    headed_content(sheet, file$path)
  } else if (allows("spectra", "points") && is_long_sheet(sheet, choice)) {
    values_content(with_paraview_axes(sheet), choice)
  } else {
    plain_content(plain_sheet(text, file, choice), file, choice)
  }
}

table_text <- function(path, slice) {
  excel <- is_excel(read_bytes(path, 4096))
  if (length(setdiff(names(slice), if (excel) "sheet")) > 0) {
    refuse_file("`slice` does not apply to a table.")
  }
  text <- if (excel) excel_text(path, slice[["sheet"]]) else read_text(path)
  ours <- grepl(note_column, substr(text, 1, 2^18), fixed = TRUE)
  if (!ours) text <- plain_typography(text)
  # DOS ends a file with Ctrl-Z, past which fread() overruns its memory.
  if (endsWith(text, "\032")) {
    text <- sub("(?<!\\x1a)\\x1a++\\z", "", text, perl = TRUE)
  }
  text
}

paraview_axes <- paste0("points", rep(c(":", "_"), each = 3), 0:2)

with_paraview_axes <- function(sheet) {
  at <- match(fold_names(sheet$names), paraview_axes)
  sheet$names[!is.na(at)] <- rep(coordinate_names, 2)[at[!is.na(at)]]
  sheet
}

is_ttk_sheet <- function(names) {
  any(c("pairidentifier", "criticaltype") %in% fold_names(names)) &&
    !any(c("member", note_column) %in% names)
}

tree_words <- c("birth", "death", "extremum", "parent", "node")

# An `x` that does not repeat may instead run down beside several spectra.
is_long_sheet <- function(sheet, choice) {
  sheet <- with_paraview_axes(sheet)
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
  if (is.null(sheet)) {
    return(empty_content(file))
  }
  long <- if (all(file$layout == "points")) long_maps(sheet, choice, file$path)
  if (all(file$layout == "spectra")) {
    long <- long %||% long_spectra(sheet, choice, file$path)
  }
  if (!is.null(long)) {
    return(long)
  }
  layout <- file$layout %||% plain_layout(sheet, file, choice)
  if (layout == "points") {
    points_content(sheet, choice)
  } else if (layout == "field" && is.null(choice$along)) {
    fields_content(list(deferred(identity, sheet_field(sheet))))
  } else if (layout %in% c("spectra", "field", "unknown")) {
    spectra_content(sheet, file, choice, layout)
  } else {
    if (is.null(choice$header)) check_first_row(sheet)
    pairs_content(sheet_matrix(sheet), layout, sheet$line)
  }
}

# "unknown" leaves it to the header to show spectra.
plain_layout <- function(sheet, file, choice) {
  n <- length(sheet$names)
  if (!is.null(choice$along)) {
    named <- all(n > 2, !is_number_cell(choice$along))
    return(if (named) "points" else "spectra")
  }
  if (all(n %in% 3:4, repeats(sheet$first), !isTRUE(choice$only_pairs))) {
    refuse_points(loose_numbers(sheet, sheet$names[-n]))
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
  # Beside other variables, a third column is z only if it tells points apart.
  keys <- intersect(sheet$names, c(sheet$names[axes][1:2], choice$along))
  flat <- !anyDuplicated(do.call(paste, unname(sheet_cells(sheet, keys))))
  axes <- utils::head(axes, if (flat) 2 else 3)
  sheet$names[axes] <- coordinate_names[seq_along(axes)]
  values_content(sheet, list(variable = "value", along = choice$along))
}

# The header may hold the columns' places, and then a first column that it does
# not count among them holds the rows'.
sheet_field <- function(sheet) {
  used <- numbered_names(sheet$header)
  if (identical(sheet$header[1], "0")) used <- used[-1]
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
  if (!any(file$format %in% names(reading_names))) {
    announce_reading(file$path, "a diagram with no pairs, since it is empty",
                     "If a run failed, leave its file out.")
  }
  no_pairs()
}
