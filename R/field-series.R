# Spectra and series, kept one in each row or one in each column.

# The members of an array or data frame, one for each index `along`.
fields_along <- function(x, along) {
  if (is.data.frame(x) && along <= 2) {
    return(if (along == 1) row_fields(x) else column_fields(x))
  }
  if (!is_field_values(x) || along > length(dim(x))) {
    raise("argument", "`along` must be a dimension of an array or a data ",
          "frame, but `x` is ", described(x), ".")
  }
  x <- aperm(unclass(x), c(seq_along(dim(x))[-along], along))
  if (is.matrix(x)) {
    series_fields(x, name_places(rownames(x)))
  } else {
    stacked_fields(x)
  }
}

# A member for each column of `values`, whose rows lie at `places`.
series_fields <- function(values, places = NULL, info = list()) {
  if (!is.null(places) && !is_one_way(places)) {
    values <- values[order(places), , drop = FALSE]
    places <- sort(places)
  }
  fields <- stacked_fields(values)
  Map(function(field, m) {
    field["coords"] <- list(if (!is.null(places)) list(as.double(places)))
    field$info <- lapply(info, `[`, m)
    field
  }, fields, seq_along(fields))
}

is_one_way <- function(x) {
  all(is.finite(x)) && (all(diff(x) > 0) || all(diff(x) < 0))
}

# Numbers that only count, from 0 or 1.
is_count <- function(x) isTRUE(all(x == seq_along(x) - (x[1] == 0)))

name_number <- "[0-9]+([.,][0-9]+)?"

# What the names have in common: "900 nm" and "902 nm" are both "# nm".
name_patterns <- function(names) {
  replace(gsub(name_number, "#", names), !is.na(name_value(names)), "#")
}

name_value <- function(names) {
  suppressWarnings(as.double(chartr(",", ".", names)))
}

# The one number that tells the names apart, such as a wavelength, or NULL.
name_places <- function(names) {
  if (anyNA(names) || length(unique(name_patterns(names))) != 1) {
    return(NULL)
  }
  places <- name_value(names)
  if (anyNA(places)) {
    found <- regmatches(names, gregexpr(name_number, names))
    found <- name_value(unlist(found))
    found <- matrix(found, ncol = length(names))
    places <- c(found[rowSums(found != found[, 1]) > 0, ])
  }
  usable <- length(places) == length(names) && all(is.finite(places))
  if (usable && mean(duplicated(places)) < 1 / 3) places
}

# The largest group of three or more names that differ only in their numbers.
numbered_names <- function(names) {
  patterns <- name_patterns(names)
  group <- match(patterns, patterns)
  sizes <- tabulate(group[grepl("#", patterns, fixed = TRUE)])
  if (max(sizes) >= 3) which(group == which.max(sizes)) else integer()
}

# The columns that hold a data frame's series: its matrix, or those that are
# numbered, or else all its numbers.
series_columns <- function(table) {
  wide <- which(vapply(table, function(column) NCOL(column) > 1, NA))
  if (length(wide) > 1) {
    raise("input", "Each of ", listed(ticked(names(wide))), " is a matrix.",
          hint = "Keep only the one that holds the series.")
  }
  used <- if (length(wide) > 0) wide else numbered_names(names(table))
  if (length(used) == 0) {
    used <- which(vapply(table, is.numeric, NA) & names(table) != "member")
  }
  odd <- names(Filter(Negate(is_field_values), as.list(table)[used]))
  if (length(used) == 0 || length(odd) > 0) {
    raise("input", "The series must be columns of numbers",
          if (length(odd) > 0) paste(", but", ticked(odd[1]), "is not"), ".")
  }
  used
}

row_fields <- function(table, used = series_columns(table)) {
  columns <- as.list(table)
  values <- t(do.call(cbind, lapply(columns[used], unclass)))
  labels <- Filter(is_plain_column, columns[-used])
  colnames(values) <- row_labels(table, labels)
  info <- merge_info(labels[names(labels) != "member"], list(),
                     reserved_info_names)
  series_fields(values, name_places(rownames(values)), info)
}

# Row numbers come last, but those of a subset still say which rows it has.
row_labels <- function(table, labels) {
  rows <- attr(table, "row.names")
  first <- if (length(labels) > 0) labels[[1]]
  is_name <- (is.character(first) || is.factor(first)) &&
    !anyDuplicated(first) && all(grepl("^[0-9]+$", rows))
  label_text(labels[["member"]] %||% if (is_name) first else rows)
}

# The first column holds the places if it only rises or only falls.
column_fields <- function(table) {
  columns <- as.list(table)
  first <- if (length(columns) > 1) columns[[1]]
  has_places <- is_coordinate(first) && is_one_way(as.double(first))
  if (has_places) columns <- columns[-1]
  columns <- Filter(is.numeric, columns)
  if (length(columns) == 0) raise("input", "`x` has no column of numbers.")
  series_fields(do.call(cbind, columns), if (has_places) as.double(first))
}

# A matrix could as well hold a series in each row, or be one image.
report_columns <- function(x) {
  notify("The ", extent_text(dim(x)), " matrix was read as ",
         counted(ncol(x), "member"), ", one from each column. Give ",
         "`along = 1` for one from each row, or `along = 2` to confirm. For ",
         "one image, use `list(x)`.")
}
