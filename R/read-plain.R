# Text whose header, if it has one, names none of our columns. Its sheet has the
# `header` as written, or NULL, and the cells of its `first` column.

plain_sheet <- function(text, file, choice) {
  lines <- split_lines(text)
  separator <- plain_separator(lines)
  lines <- unwrapped(lines, separator)
  body <- body_lines(lines, separator, file$path)
  sheet <- new_sheet(lines, separator, body)
  if (length(body) == 0) {
    return(sheet)
  }
  top <- lapply(utils::head(sheet$rows, 8), split_line, separator)
  n <- check_limit(max(lengths(utils::head(top, 2))), "columns", "columns")
  header <- if (!isFALSE(choice$header)) {
    header_above(lines[seq_len(body[1] - 1)], separator, n)
  }
  if (is.null(header) &&
        (choice$header %||% starts_with_header(top, separator, file, choice))) {
    header <- header_cells(sheet$rows[1], separator, n)
    sheet <- keep_sheet_rows(sheet, -1)
  }
  name_plain_columns(sheet, header, n)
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
  is_data <- function(i) !is_wordy(cells(i))
  remark <- is_remark(lines)
  body <- which(!remark & !is_blank(lines, separator))
  first <- Find(is_data, utils::head(body, 200))
  labelled <- is.null(first) || is_unread(any_numbers(cells(first)[1]))
  # Where rows start with labels, #1 is one too.
  is_row <- function(i) {
    is_data(i) && all(length(cells(i)) == lengths(lapply(first, cells)))
  }
  hashed <- grep(if (separator == " ") "^#[^# ]" else "^#[^#]", lines)
  named <- if (labelled) Filter(is_row, hashed)
  if (is.null(first) && length(named) == 0) {
    return(if (length(body) > 0) refuse_plain(cells(body[1])) else body)
  }
  body <- sort(union(named, body[body >= min(first, named)]))
  last <- Find(function(i) is_data(i) || labelled && length(cells(i)) > 1,
               body, right = TRUE)
  # A next line that is partly numbers is a row with a bad cell.
  after <- body[body > last][1]
  if (!is.na(after) && length(cells(after)) == length(cells(last)) &&
        !all(is_unread(any_numbers(cells(after))))) {
    last <- after
  }
  if (last < max(body)) {
    announce_reading(path, "numbers with closing words below them",
                     "If those are data, mend their cells.")
  }
  body[body <= last]
}

name_plain_columns <- function(sheet, header, n) {
  if (is.null(header)) {
    n <- min(n, sheet$width[1], na.rm = TRUE)
  } else {
    # write.table() gives its row names no heading.
    header <- c(if (length(header) == n - 1) "", header)
    n <- length(header)
  }
  model <- if (is.null(header)) paste("line", sheet$line[1]) else "the header"
  sheet <- regular_sheet(sheet, n, model)
  sheet$places <- seq_len(n)
  names <- header %||% character(n)
  sheet$names <- make.unique(ifelse(names == "", paste("column", 1:n), names))
  sheet$header <- header
  if (has_index(sheet)) sheet <- keep_sheet_columns(sheet, -1)
  if (is_default_header(sheet$header)) sheet$header <- NULL
  sheet$first <- first_numbers(sheet)
  sheet
}

# A "header" that is partly numbers may be a first row with a bad cell.
check_first_row <- function(sheet) {
  odd <- is_unread(any_numbers(sheet$header))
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
    hint = paste("For spectra, give `along = 1` if each is a row, or 2 if a",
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
    odd <- is_unread(any_numbers(text)) & text != ""
    if (all(lengths(rows) < 2)) 1e9 + sum(odd) else sum(odd)
  }, 0)
  separators[which.min(misfits)]
}

is_wordy <- function(row) {
  numeric <- !is_unread(any_numbers(row))
  !any(numeric) || (!numeric[1] && !grepl("^([-+.]?[0-9]|#N/A|#.*!)", row[1]) &&
                      sum(numeric) <= sum(nzchar(row)) / 2 &&
                      length(numbered_names(row[numeric])) == 0)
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

# If the last of `n` names is blank, no row names are to come first.
header_cells <- function(line, separator, n) {
  cells <- split_line(line, separator)
  open <- separator != " " && grepl(paste0("[", separator, "][ \r]*$"), line)
  c(cells, if (open && n > 2 && length(cells) == n - 1) "")
}

# The row of `n` names that ends these lines, or has only units below it. A
# comment counts only if it names an axis.
header_above <- function(lines, separator, n) {
  lines <- rev(utils::tail(lines[!is_blank(lines, separator)], 2))
  rows <- lapply(sub("^[#% ]+", "", lines), header_cells, separator, n)
  units <- length(rows) == 2 && all(grepl("^([[(].*[])])?$", rows[[1]]))
  if (units && length(rows[[2]]) >= n) {
    return(rows[[2]][seq_len(n)])
  }
  named <- vapply(rows, function(row) is_axis_word(row)[1] %in% TRUE, NA)
  adjacent <- seq_along(rows) == 1 & !is_remark(lines)
  fits <- lengths(rows) == n | (lengths(rows) == n - 1 & n > 2)
  chosen <- c(rev(which(fits & named)), which(fits & adjacent))
  if (length(chosen) > 0) rows[[chosen[1]]]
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
  options <- if (identical(row, paste(seq_along(row) - 1))) {
    if (separator != " ") pandas_header(unlist(top[-1])) else FALSE
  } else if (all(file$layout == "spectra", length(row) > 5, length(first) > 0,
                 is_axis(numbers))) {
    if (!is_axis(any_numbers(c(row[1], first)))) c(TRUE, FALSE)
  } else {
    FALSE
  }
  guess(file, choice, "header", options %||% FALSE, if (is.null(options)) TRUE,
        tell_header, quiet = length(options) < 2 && !isTRUE(options))
}

# pandas numbers its columns 0, 1 and so on, and writes whole doubles as 2.0.
# NULL if the cells `below` show nothing.
pandas_header <- function(below) {
  whole <- grepl("^-?[0-9]+$", below)
  if (any(grepl("[.,]0$", below))) {
    TRUE
  } else if (length(unique(whole)) == 1) {
    c(!whole[1], whole[1])
  }
}

tell_header <- function(path, options, quiet) {
  if (options[1] || (!quiet && length(options) > 1)) {
    role <- if (options[1]) "a header" else "data"
    announce_reading(path, paste("a table whose first row is", role),
                     paste0("If it is not, give `header = ", !options[1], "`."))
  }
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
