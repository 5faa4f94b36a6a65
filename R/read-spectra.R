# Spectra and series in a plain_sheet(), one in each row or in each column.

spectra_content <- function(sheet, file, choice, layout) {
  if (length(sheet$line) == 0) refuse_file("it has no rows of numbers.")
  sheet <- axis_first(without_errors(sheet, file, choice))
  along <- choice$along %||% plain_along(sheet, file, choice, layout)
  if (!along %in% 1:2) {
    refuse_file("`along` must be 1 for a spectrum in each row, or 2 for one ",
                "in each column.")
  }
  if (along == 2) {
    return(series_content(spectra_in_columns(sheet, choice$variable), TRUE))
  }
  if (!is.null(choice$variable)) refuse_file("its rows have no variables.")
  series_content(spectra_in_rows(sheet, file$path))
}

# With `by_file`, a lone member takes its file's name.
series_content <- function(fields, by_file = FALSE) {
  numbered <- identical(names(fields), paste(seq_along(fields)))
  if (length(fields) == 1 && (by_file || numbered)) names(fields) <- NULL
  sources <- lapply(lapply(fields, own_values), deferred, f = identity)
  fields_content(sources, shared = by_file || numbered)
}

# 1 if the spectra are rows, and 2 if they are columns.
plain_along <- function(sheet, file, choice, layout) {
  first <- sheet$first
  n <- length(sheet$names)
  likely <- function(along) guess(file, choice, "along", along, 3 - along, 1:2)
  places <- name_places(sheet$header[numbered_names(sheet$header)])
  if (length(places) > 0 && !is_count(places)) {
    if (is_crossed(sheet)) likely(crossed_along(sheet$header[1])) else 1
  } else if (has_axis_column(sheet, layout)) {
    2
  } else if (if (n == 1) !is_one_way(first) else is_axis(first)) {
    # A lone column that only rises is more likely places than values.
    likely(2)
  } else if (all(is_unread(first), n > 5)) {
    likely(1)
  } else if (layout != "unknown") {
    guess(file, choice, "along", NULL, if (length(first) > n) 2:1 else 1:2, 1:2)
  } else {
    check_first_row(sheet)
    refuse_plain(sheet$header %||% split_line(sheet$rows[1], sheet$separator))
  }
}

has_axis_column <- function(sheet, layout) {
  if (is.null(sheet$header)) {
    return(layout != "unknown" && length(sheet$names) == 2)
  }
  all(is_axis_word(sheet$header[1]), lengths(sheet[c("first", "names")]) > 1,
      !repeats(stats::na.omit(sheet$first)))
}

# Unlike places, of which an instrument may give a few twice.
repeats <- function(x) isTRUE(mean(duplicated(x)) >= 1 / 3)

# The first column could hold the places, as well as the header.
is_crossed <- function(sheet) {
  first <- sheet$first[!is.na(sheet$first)]
  all(length(first) > 2, is_one_way(first), !is_count(first),
      !1 %in% numbered_names(sheet$header))
}

crossed_along <- function(name) {
  is_down <- is_axis_word(name) && !grepl("^t(ime)?\\b", ascii_lower(name))
  if (!is_down && !is_label_word(name)) {
    refuse_ambiguous(readings("along", 1:2), readings("format", "field"))
  }
  1 + is_down
}

spectra_in_rows <- function(sheet, path) {
  used <- numbered_names(sheet$header)
  if (length(used) == 0) used <- which(hold_numbers(sheet, sheet$names))
  if (length(used) == 0) refuse_file("it has no columns of numbers.")
  numbers <- number_columns(sheet, sheet$names[used])
  labels <- guess_columns(sheet, sheet$names[-used], numbers$mark)
  gap <- setdiff(which(sheet$header %in% c(missing_words, "NaN", "nan")), 1)
  if (length(gap) > 0 && any(hold_numbers(sheet, sheet$names[gap]))) {
    refuse_file("its header has no name or place for column ", gap[1], ".")
  }
  names(numbers$values) <- sheet$header[used] %||% sheet$names[seq_along(used)]
  check_thousands(sheet$names[used], numbers$mark)
  measured <- names(Filter(is.double, labels))
  if (length(measured) > 0) {
    announce_reading(path, paste("spectra, with", listed(ticked(measured)),
                                 "as info"),
                     "If they are values, name them like the other places.")
  }
  # A first column that only tells the rows apart names them as typed.
  first <- name_column(sheet$names[1], sheet)
  names(labels)[fold_names(names(labels)) == "member"] <- "member"
  if (used[1] > 1 && !is.double(labels[[1]]) && !anyDuplicated(first)) {
    labels$member <- labels[["member"]] %||% first
  }
  if (is.null(sheet$header)) labels <- labels[names(labels) == "member"]
  check_members(labels[["member"]], sheet$line)
  row_fields(new_table(c(numbers$values, labels)), seq_along(used))
}

# Places such as 1,000 or 1 000, where the values have another decimal `mark`.
check_thousands <- function(places, mark) {
  pattern <- paste0("^[1-9][0-9]{0,2}[^0-9", mark, "][0-9]{3}($|[^0-9])")
  grouped <- grep(pattern, places, value = TRUE)
  if (length(grouped) > 0) {
    refuse_file("the place ", excerpt(grouped[1]), " may have a thousands ",
                "separator.", hint = "Write it as the values are, without one.")
  }
}

# Moves a lone column of places to the front.
axis_first <- function(sheet) {
  axis <- lone_axis(sheet)
  if (isTRUE(axis > 1)) {
    sheet <- keep_sheet_columns(sheet, union(axis, seq_along(sheet$names)))
    sheet$first <- first_numbers(sheet)
  }
  sheet
}

lone_axis <- function(sheet, variable = NULL) {
  axis <- which(is_axis_word(sheet$header) & !sheet$names %in% variable)
  if (length(axis) == 1 && length(numbered_names(sheet$header)) == 0) axis
}

# The third column of a .xye file holds each value's error.
without_errors <- function(sheet, file, choice) {
  errors <- file_extension(file$path) == "xye" ||
    any(is_error_word(sheet$header[3]))
  keep <- !errors || length(sheet$names) != 3 || !is.null(choice$variable)
  if (keep) sheet else keep_sheet_columns(sheet, 1:2)
}

spectra_in_columns <- function(sheet, variable) {
  names <- sheet$names
  first <- sheet$first
  has_axis <- length(names) > 1 &&
    any(is_axis_word(sheet$header)[1], all(is_unread(first)), is_one_way(first),
        is_places(first[!is.na(first)]), na.rm = TRUE)
  axis <- if (has_axis && !all(is_unread(first))) names[1]
  if (has_axis) names <- setdiff(names[-1], repeated_axes(sheet, variable))
  names <- if (is.null(variable)) {
    names[hold_numbers(sheet, names)]
  } else {
    choose_variable(variable, names)
  }
  if (length(names) == 0) refuse_file("it has no column of values.")
  if (has_axis && is.null(axis)) {
    check_thousands(sheet_text(sheet, sheet$names[1]), ".")
  }
  numbers <- number_columns(sheet, c(axis, names))$values
  values <- do.call(cbind, numbers[names])
  if (is.null(sheet$header)) colnames(values) <- NULL
  places <- if (!is.null(axis)) distinct_places(numbers[[1]], sheet)
  series_fields(values, places)
}

hold_numbers <- function(sheet, names) {
  !vapply(lapply(loose_numbers(sheet, names), is_unread), all, NA)
}

# An instrument may give a place twice running.
distinct_places <- function(places, sheet) {
  again <- duplicated(places) & (repeats(places) | c(NA, diff(places)) != 0)
  bad <- which(!is.finite(places) | again)[1]
  if (!is.na(bad)) {
    refuse_file("its place, ", places[bad], ", is missing or repeated.",
                line = sheet$line[bad])
  }
  places
}

# Some instruments give each spectrum its own column of places.
repeated_axes <- function(sheet, variable) {
  axis <- sheet$names[1]
  again <- sheet$names[sheet$header == sheet$header[1]][-1]
  others <- setdiff(sheet$names[-1], variable)
  # The second spectrum's places come soon, and never before the first's values.
  soon <- are_places(sheet, utils::head(others, 3))
  if (length(others) > 2 && any(soon) && !soon[1]) {
    again <- union(again, others[are_places(sheet, others)])
  }
  if (length(again) > 0 &&
        length(unique(sheet_cells(sheet, c(axis, again), "numeric"))) > 1) {
    refuse_file("its spectra have different places.",
                hint = "Save each in a file of its own.")
  }
  again
}

# Whether each of the columns `names` runs over most of the first's places.
are_places <- function(sheet, names) {
  first <- sheet$first[is.finite(sheet$first)]
  vapply(loose_numbers(sheet, names), function(x) {
    x <- x[is.finite(x)]
    ends <- cbind(finite_range(first), finite_range(x))
    min(ends[2, ]) - max(ends[1, ]) > diff(range(ends)) / 2 &&
      (identical(x, first) || is_axis(x))
  }, NA)
}
