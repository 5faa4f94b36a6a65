# Text whose header, if it has one, names none of our columns. Its sheet has the
# `header` as written, or NULL, and the cells of its `first` column.

plain_sheet <- function(text, file, choice) {
  lines <- split_lines(text)
  separator <- plain_separator(lines)
  lines <- unwrapped(lines, separator)
  body <- body_lines(lines, separator, file$path)
  if (length(body) == 0) {
    return(NULL)
  }
  sheet <- new_sheet(lines, separator, body)
  top <- lapply(utils::head(sheet$rows, 8), split_line, separator)
  n <- max(lengths(utils::head(top, 2)))
  header <- if (!isFALSE(choice$header)) {
    header_above(lines[seq_len(body[1] - 1)], separator, n, sheet$width[1])
  }
  if (is.null(header) &&
        (choice$header %||% starts_with_header(top, separator, file, choice))) {
    header <- line_cells(sheet$rows[1], separator)
    sheet <- keep_sheet_rows(sheet, -1)
  }
  bare <- paste("column", seq_len(min(n, sheet$width[1], na.rm = TRUE)))
  sheet <- name_columns(sheet, header %||% bare,
                        if (is.null(header)) "the first row" else "the header")
  if (has_index(sheet)) sheet <- keep_sheet_columns(sheet, -1)
  if (is.null(header) || is_default_header(sheet$header)) sheet$header <- NULL
  replace(sheet, "first", list(first_numbers(sheet)))
}

# A spreadsheet's heading may have a line break within its quotes.
unwrapped <- function(lines, separator) {
  closing <- paste0("^[^\"]*[^\"", separator, "]\"([", separator, "]|\\s*$)")
  for (i in setdiff(grep(closing, utils::head(lines, 200), perl = TRUE), 1)) {
    if (nchar(gsub("[^\"]", "", lines[i - 1])) %% 2 == 1) {
      lines[i - 0:1] <- c(paste(trimws(lines[i - 1]), lines[i]), "")
    }
  }
  lines
}

# The lines of numbers, between a title and closing words.
body_lines <- function(lines, separator, path) {
  cells <- function(i) split_line(lines[i], separator)
  body <- which(!is_remark(lines) & !is_blank(lines, separator))
  model <- which(is_number_cell(unlist(lapply(utils::tail(body, 1), cells))))
  is_data <- function(i) is_data_row(cells(i), model)
  hashed <- grep(paste0("^#[^#", separator, "]"), lines)
  first <- Find(is_data, c(utils::head(body, 200), hashed))
  if (is.null(first)) {
    return(if (length(body) > 0) refuse_plain(cells(body[1])))
  }
  n <- length(cells(first))
  body <- body[body >= first]
  # Where rows start with labels, #1 is one too.
  labelled <- !is_number_cell(cells(first)[1])
  if (labelled) {
    is_row <- function(i) is_data(i) && length(cells(i)) == n
    body <- sort(union(body, Filter(is_row, hashed)))
  }
  last <- Find(function(i) {
    all(length(line_cells(lines[i], separator)) >= n,
        is_data(i) || labelled && length(cells(i)) > 1)
  }, body, right = TRUE)
  # A next line with numbers is a row with a bad cell, or was cut short.
  after <- if ((last + 1) %in% body) is_number_cell(cells(last + 1))
  if (length(after) <= n && any(after)) last <- last + 1
  if (last < max(body)) {
    announce_reading(path, "numbers with closing words below them",
                     "If those are data, mend their cells.")
  }
  body[body <= last]
}

# A "header" that is partly numbers may be a first row with a bad cell.
check_first_row <- function(sheet) {
  odd <- !is_number_cell(sheet$header)
  if (any(odd) && !all(odd)) {
    refuse_file("its first row has ", excerpt(sheet$header[odd][1]),
                ", which is not a number.",
                hint = "If that is a title or a header, give `header = TRUE`.")
  }
}

refuse_plain <- function(row) {
  refuse_file(
    "it has no header that names `birth` and `death`, and holds neither ",
    "spectra nor pairs of two to four numbers. It starts with ",
    excerpt(paste(utils::head(row, 20), collapse = " ")), ".",
    hint = paste("For a matrix that is one field, give `format = \"field\"`.",
                 "For spectra, give `along = 1` if each is a row, or 2 if a",
                 "column. ?files_tables lists what else `format` can say.")
  )
}

# Of those that split the last lines of numbers, the one that leaves fewest
# cells that are none.
plain_separator <- function(lines) {
  # Below the header nm,abs the line 1 000,5 is no pair of numbers.
  spaced <- !grepl("^[[:alpha:]]+(,[[:alpha:]]+)+\r?$", lines[1])
  lines <- utils::tail(lines, 200)
  last <- grep("^[\\s\"]*[-+.]?[0-9][^#`]*$", lines, perl = TRUE)
  if (length(last) < 3) last <- grep("^[^`]*[0-9]", lines, perl = TRUE)
  if (!all(is_remark(lines[last]))) last <- last[!is_remark(lines[last])]
  lines <- lines[utils::tail(last, 3)]
  separators <- c(";", "\t", "|", ",", if (spaced) " ")
  misfits <- vapply(separators, function(separator) {
    if (separator != " " && !any(grepl(separator, lines, fixed = TRUE))) {
      return(Inf)
    }
    rows <- lapply(lines, split_line, separator)
    text <- as.character(unlist(rows))
    odd <- !is_number_cell(text) & text != ""
    if (all(lengths(rows) < 2)) 1e9 + sum(odd) else sum(odd)
  }, 0)
  separators[which.min(misfits)]
}

is_number_cell <- function(cells) !is_unread(any_numbers(cells))

# A row starts with a number, is mostly numbers, or has labels where the last
# line does, whose numbers are in the columns `model`.
is_data_row <- function(row, model) {
  numeric <- is_number_cell(row)
  alike <- length(model) > 1 && model[1] > 1 && length(row) >= max(model) &&
    numeric[model[1]]
  any(numeric) && any(alike, grepl("^([-+.]?[0-9]|#N/A|#.*!)", row[1]),
                      numeric[1], sum(numeric) > sum(nzchar(row)) / 2,
                      length(numbered_names(row[numeric])) > 0)
}

# Names for what a spectrum or a series runs along, unlike "900 nm" in a row of
# its kind.
is_axis_word <- function(names) {
  grepl(paste0(
    "^[^a-z]*(wave|raman|shift|chemical|freq|energy|binding|lambda|m/z|",
    "(x|t|nm|cm|ev|hz|ppm|mz|mass|time|date|wl|wn|angle|theta|channel)",
    "([^a-z0-9]|$))"
  ), ascii_lower(names)) & !seq_along(names) %in% numbered_names(names)
}

is_label_word <- function(name) {
  grepl("^(sample|id|member|name|run)", ascii_lower(name))
}

is_error_word <- function(names) {
  grepl("^(e|esd|sd|d[iy])$|(\\b|_|^y)(err|sig(ma)?\\b|st(d|dev)\\b|uncert)",
        ascii_lower(names))
}

# The row of `n` names among the last two of these lines, of which the lower may
# hold units. A comment counts only if it names an axis, or gives its places.
# Columns with a name but no values make the rows up to `width` cells wide.
header_above <- function(lines, separator, n, width) {
  lines <- utils::tail(c("", "", lines[!is_blank(lines, separator)]), 2)
  rows <- lapply(sub("^[#% ]+", "", lines), line_cells, separator)
  if (all(grepl("^([[(].*[])])?$", rows[[2]])) && length(rows[[1]]) >= n) {
    return(rows[[1]][seq_len(n)])
  }
  if (names_pairs(rows[[1]], rows[[2]], n)) {
    return(c(rbind(rows[[2]][1], rows[[1]][seq(1, n, 2)])))
  }
  named <- vapply(rows, function(row) {
    is_axis_word(row)[1] %in% TRUE || n > 5 && is_axis(any_numbers(row[-1]))
  }, NA)
  widths <- c(n:max(n, width, na.rm = TRUE), if (n > 2) n - 1)
  fits <- vapply(rows, last_filled, 0) %in% widths
  units <- any(nchar(rows[[2]][1]) <= 3, duplicated(rows[[2]]), na.rm = TRUE)
  above_units <- all(units, fits, n > 2, separator != " ")
  taken <- fits & (named | c(above_units, TRUE) & !is_remark(lines))
  best <- order(!taken, vapply(rows, anyDuplicated, 0) > 0, !named)[1]
  if (taken[best]) rows[[best]]
}

# Whether each name `above` stands over the same two headings, such as "nm,Abs".
names_pairs <- function(above, below, n) {
  n > 2 && n %% 2 == 0 &&
    identical(below[seq_len(n)], rep_len(below[1:2], n)) &&
    identical(which(nzchar(above)), seq(1L, n, 2L))
}

# Whether the first of the `top` rows, which is mostly numbers, names columns.
starts_with_header <- function(top, separator, file, choice) {
  row <- top[[1]]
  numbers <- any_numbers(row)
  first <- vapply(top[-1], `[`, "", 1)
  if (is_unread(numbers[1])) {
    is_label <- name_patterns(row[1]) %in% name_patterns(first)
    places <- numbers[numbered_names(row)]
    named <- any(length(places) > 0 && is_one_way(unique(places)),
                 is_places(places), is_label_word(row[1]))
    return(any(row[1] == "", is_axis_word(row)[1], !is_label & named))
  }
  if (identical(row, paste(seq_along(row) - 1)) && separator != " ") {
    return(pandas_header(unlist(top[-1]), file, choice))
  }
  across <- all(file$layout == "spectra", length(row) > 5, length(first) > 0,
                is_axis(numbers), !is_axis(any_numbers(c(row[1], first))))
  guess(file, choice, "header", across, if (length(row) > 5) !across, FALSE)
}

# pandas numbers its columns 0, 1 and so on, and writes whole doubles as 2.0.
pandas_header <- function(below, file, choice) {
  whole <- grepl("^-?[0-9]+$", below)
  sure <- any(grepl("[.,]0$", below))
  guess(file, choice, "header", if (sure || !any(whole, is.null(below))) TRUE,
        if (!sure) c(FALSE, TRUE), c(FALSE, if (all(whole)) TRUE))
}

# What pandas and R call columns that have no names.
is_default_header <- function(header) {
  length(header) > 0 && all(grepl("^[VX]?[0-9]+$", header)) &&
    is_count(parse_numbers(sub("^[VX]", "", header)))
}

# pandas and R put row numbers first, under no name.
has_index <- function(sheet) {
  header <- sheet$header
  names <- c("", "Unnamed: 0", if (length(header) > 2) "X")
  if (length(header) < 2 || !header[1] %in% names) {
    return(FALSE)
  }
  first <- first_numbers(sheet)
  is_count(first) || is_axis_word(header)[2] ||
    (is_default_header(header[-1]) && all(is_whole(first)) && !is_axis(first))
}

# The columns `names`, which must hold numbers, as a matrix.
sheet_matrix <- function(sheet, names = sheet$names) {
  do.call(cbind, unname(number_columns(sheet, names)$values))
}

first_numbers <- function(sheet) loose_numbers(sheet, sheet$names[1])[[1]]
