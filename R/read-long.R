# Long tables whose headings show which columns are the places. Each function
# gives a plain_sheet()'s content, or NULL if it is no such table.

long_spectra <- function(sheet, choice, path) {
  axis <- lone_axis(sheet, choice$variable)
  if (any(is.null(axis), length(sheet$names) < 3, choice$along %in% 1:2)) {
    return(NULL)
  }
  others <- sheet$names[-axis]
  places <- sheet_text(sheet, sheet$names[axis])
  # A grid's points repeat too: x, y, z, or lon, lat, t.
  stacked <- repeats(places) && axis < length(sheet$names) &&
    fold_names(others[1]) != "y"
  first <- sheet_text(sheet, others[1])
  labelled <- repeats(first) && !any(is_number_cell(first))
  if (any(labelled, stacked, !is.null(choice$along))) {
    sheet <- rename_column(sheet, sheet$names[axis], "x", "x")
    stacked_content(sheet, choice, path, places, "x")
  }
}

# Stations have a longitude and a latitude too. They seldom share one, and a
# column names them.
long_maps <- function(sheet, choice, path) {
  axes <- named_geography(sheet$header)
  if (any(anyNA(axes), choice$along %in% 1:2,
          length(numbered_names(sheet$header)) > 0)) {
    return(NULL)
  }
  cells <- unname(sheet_cells(sheet, sheet$names[axes]))
  places <- do.call(paste, cells)
  again <- duplicated(places)
  keys <- Filter(\(name) all(fold_names(name) == fold_names(choice$along)),
                 sheet$names[-axes])
  names_places <- function(key) identical(duplicated(key), again)
  if (!all(vapply(cells, \(at) repeats(at[!again]), NA)) ||
        any(again) && any(vapply(sheet_cells(sheet, keys), names_places, NA))) {
    return(NULL)
  }
  sheet <- rename_column(sheet, sheet$names[axes[1]], "x", "x")
  sheet <- rename_column(sheet, sheet$names[axes[2]], "y", "y")
  sheet$on_globe <- TRUE
  # A subset of a data frame keeps its rows' numbers.
  if (sheet$header[1] == "" && !repeats(sheet_text(sheet, sheet$names[1]))) {
    sheet <- keep_sheet_columns(sheet, -1)
  }
  if (!repeats(places)) {
    return(values_content(sheet, choice))
  }
  stacked_content(sheet, choice, path, places, c("x", "y"))
}

# The members lie one below the other, on the columns `axes`. Rounded values can
# also tell a place's rows apart, so a column such as `time` is tried first.
stacked_content <- function(sheet, choice, path, places, axes) {
  others <- setdiff(sheet$names, axes)
  likely <- order(!is_axis_word(others))
  member <- choice$along %||% Find(function(name) {
    key <- sheet_text(sheet, name)
    repeats(key) && !repeats(paste(key, places))
  }, setdiff(others[likely], choice$variable), nomatch = others[likely[1]])
  rest <- rev(setdiff(others, member))
  value <- choice$variable %||% rest[order(
    fold_names(rest) != "value", !hold_numbers(sheet, rest), is_error_word(rest)
  )][1]
  if (is.null(choice$along) || is.null(choice$variable)) {
    what <- c("a series of", "a map of")[length(axes)]
    announce_reading(
      path, paste(what, ticked(value), "for each", ticked(member)),
      "Choose other columns with `variable` and `along`."
    )
  }
  values_content(sheet, list(variable = value, along = member))
}
