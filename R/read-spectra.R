# Spectra and series in a plain_sheet(), one in each row or in each column.

spectra_content <- function(sheet, choice, along, path) {
  if (length(sheet$line) == 0) refuse_file("it has no rows of numbers.")
  if (along == "1") {
    if (!is.null(choice$variable)) refuse_file("its rows have no variables.")
    return(series_content(spectra_in_rows(sheet, path)))
  }
  if (along != "2") {
    refuse_file("`along` must be 1 for a spectrum in each row, or 2 for one ",
                "in each column.")
  }
  series_content(spectra_in_columns(sheet, choice$variable), by_file = TRUE)
}

# With `by_file`, a lone member takes its file's name.
series_content <- function(fields, by_file = FALSE) {
  numbered <- identical(names(fields), paste(seq_along(fields)))
  if (length(fields) == 1 && (by_file || numbered)) names(fields) <- NULL
  sources <- lapply(lapply(fields, own_values), deferred, f = identity)
  fields_content(sources, shared = by_file || numbered)
}

# "1" if the spectra are rows, and "2" if they are columns.
plain_along <- function(sheet, file, choice, layout) {
  n <- length(sheet$names)
  if (layout != "unknown" && is.null(sheet$header) && n == 2) {
    return("2")
  }
  likely <- function(along, sure = TRUE) {
    other <- setdiff(1:2, along)
    guess(file, choice, "along", c(along, if (sure) other), if (!sure) other,
          tell_along)
  }
  paste(
    (if (length(sheet$line) > 0) shown_along(sheet, likely)) %||%
      if (layout == "unknown") {
        check_first_row(sheet)
        refuse_plain(sheet$header %||% row_text(sheet, 1))
      } else {
        likely(if (length(sheet$line) > n) 2 else 1, sure = FALSE)
      }
  )
}

# As the header or the first column shows it, or NULL.
shown_along <- function(sheet, likely) {
  first <- sheet$first
  n <- length(sheet$names)
  name <- c(sheet$header, "")[1]
  numbered <- numbered_names(sheet$header)
  places <- name_places(sheet$header[numbered])
  down <- all(length(first) > 2, is_one_way(first), !is_count(first),
              !1 %in% numbered)
  if (length(places) > 0 && !is_count(places)) {
    if (down) likely(crossed_along(name)) else 1
  } else if (all(is_axis_word(name), length(first) > 1, n > 1,
                 !repeats(first[!is.na(first)]))) {
    2
  } else if (if (n == 1) !is_one_way(first) else is_axis(first)) {
    # A lone column that only rises is more likely places than values.
    likely(2)
  } else if (all(is_unread(first)) && n > 5) {
    likely(1)
  }
}

# Unlike places, of which an instrument may give a few twice.
repeats <- function(x) isTRUE(mean(duplicated(x)) >= 1 / 3)

# Both the header and the first column could hold the places.
crossed_along <- function(name) {
  if (is_label_word(name)) {
    return(1)
  }
  if (!is_axis_word(name) || grepl("^t(ime)?\\b", ascii_lower(name))) {
    refuse_ambiguous("a spectrum in each row" = "along = 1",
                     "one in each column" = "along = 2",
                     "one field" = format_code("field"))
  }
  2
}

tell_along <- function(path, options) {
  ways <- c("row", "column")
  announce_reading(
    path, paste("a spectrum in each", ways[options[1]]),
    paste0("For one in each ", ways[3 - options[1]], ", give `along = ",
           3 - options[1], "`; for pairs, `format = \"diagram\"`.")
  )
}

spectra_in_rows <- function(sheet, path) {
  used <- numbered_names(sheet$header)
  if (length(used) == 0) {
    used <- which(hold_numbers(sheet, sheet$names))
  }
  if (length(used) == 0) refuse_file("it has no columns of numbers.")
  numbers <- number_columns(sheet, sheet$names[used])
  labels <- guess_columns(sheet, sheet$names[-used], numbers$mark)
  gap <- setdiff(which(sheet$header %in% c(missing_words, "NaN", "nan")), 1)
  if (length(gap) > 0 && any(hold_numbers(sheet, sheet$names[gap]))) {
    refuse_file("its header has no name or place for column ", gap[1], ".")
  }
  if (!is.null(sheet$header)) names(numbers$values) <- sheet$header[used]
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
  if (used[1] > 1 && is_name_column(first, labels)) labels$member <- first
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
  axis <- which(is_axis_word(sheet$header))
  if (length(axis) != 1 || length(numbered_names(sheet$header)) > 0) {
    return(sheet)
  }
  sheet <- keep_sheet_columns(sheet, union(axis, seq_along(sheet$names)))
  if (axis > 1) sheet$first <- first_numbers(sheet)
  sheet
}

# The third column of a .xye file holds each value's error.
without_errors <- function(sheet, file, choice) {
  errors <- file_extension(file$path) == "xye" || any(grepl(
    "^(e|esd|sd|d[iy])$|(\\b|_|^y)(err|sig(ma)?\\b|st(d|dev)\\b|uncert)",
    ascii_lower(sheet$header[3])
  ))
  keep <- !errors || length(sheet$names) != 3 || !is.null(choice$variable)
  if (keep) sheet else keep_sheet_columns(sheet, 1:2)
}

is_name_column <- function(text, labels) {
  !"member" %in% names(labels) && !anyDuplicated(text) &&
    !is.double(labels[[1]])
}

spectra_in_columns <- function(sheet, variable) {
  names <- sheet$names
  first <- sheet$first
  has_axis <- length(names) > 1 &&
    any(is_axis_word(sheet$header)[1], all(is_unread(first)), is_one_way(first),
        is_places(first[!is.na(first)]), na.rm = TRUE)
  axis <- if (has_axis && !all(is_unread(first))) names[1]
  if (has_axis) names <- setdiff(names[-1], repeated_axes(sheet))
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
repeated_axes <- function(sheet) {
  again <- sheet$names[sheet$header == sheet$header[1]][-1]
  if (length(again) > 0 &&
        length(unique(sheet_cells(sheet, c(sheet$names[1], again)))) > 1) {
    refuse_file("its spectra have different places.",
                hint = "Save each in a file of its own.")
  }
  again
}

# A long table of members, places and values, with its columns named as
# merge_trees() wants; or NULL.
long_spectra <- function(sheet, choice, path) {
  axis <- which(is_axis_word(sheet$header) & !sheet$names %in% choice$variable)
  fits <- all(length(axis) == 1, length(sheet$names) > 2,
              !choice$along %in% 1:2, length(numbered_names(sheet$header)) == 0)
  if (!fits) {
    return(NULL)
  }
  others <- sheet$names[-axis]
  member <- choice$along %||% others[1]
  keys <- sheet_cells(sheet, c(others[1], sheet$names[axis]))
  labelled <- repeats(keys[[1]]) && all(is_unread(any_numbers(keys[[1]])))
  # A grid's points repeat too: x, y, z, or lon, lat, t.
  on_grid <- axis == length(sheet$names) || "y" %in% fold_names(others[1])
  if (!any(labelled, !is.null(choice$along), repeats(keys[[2]]) && !on_grid)) {
    return(NULL)
  }
  value <- choice$variable %||% c(others[fold_names(others) == "value"],
                                  rev(setdiff(others, member)))[1]
  if (is.null(choice$along) || is.null(choice$variable)) {
    announce_reading(
      path, paste("a series of", ticked(value), "for each", ticked(member)),
      "Choose other columns with `variable` and `along`."
    )
  }
  list(sheet = rename_column(sheet, sheet$names[axis], "x", "x"),
       variable = value, along = member)
}
