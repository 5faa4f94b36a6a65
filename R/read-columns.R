# From a sheet's cells to typed columns.

missing_words <- c(NA, "", "NA", "N/A", "n/a", "#N/A", "NULL", "None", "<NA>")

# With either decimal mark.
any_numbers <- function(text) {
  parse_numbers(gsub(",", ".", text, fixed = TRUE))
}

# The columns `names` as numbers, with NA for what is none.
loose_numbers <- function(sheet, names) {
  lapply(sheet_cells(sheet, names, "numeric"), function(cells) {
    if (is.numeric(cells)) cells else any_numbers(cells)
  })
}

# The `values` of columns that must hold numbers, and the decimal `mark` that
# they share. fread() may round the last bit wrongly, and to take the cells from
# it as text is much slower. So plain numbers come straight from the text.
number_columns <- function(sheet, names) {
  n <- length(sheet$line)
  places <- sheet$places[match(names, sheet$names)]
  found <- .Call(ffi_parse_columns, list(
    text = sheet$text, separator = sheet$separator, quotes = sheet$quote != "",
    slots = match(seq_len(max(places, 0)), places, 0L), n = n,
    count = length(names), run = run_options()
  ))
  if (isTRUE(found$complete) && !anyDuplicated(names)) {
    column <- function(k) found$numbers[(k - 1) * n + seq_len(n)]
    values <- stats::setNames(lapply(seq_along(names), column), names)
    return(list(values = values, mark = "."))
  }
  cells <- sheet_cells(sheet, names)
  values <- lapply(cells, parse_numbers)
  unread <- Map(is_stray, cells, values)
  if (!any(vapply(unread, any, NA))) {
    return(list(values = values, mark = "."))
  }
  check_decimal_commas(do.call(rbind, cells), do.call(rbind, unread), sheet)
  list(values = lapply(cells, parse_numbers, ","), mark = ",")
}

is_stray <- function(text, x) is_unread(x) & !text %in% missing_words

# `cells` has a column for each line. The `unread` are no numbers with a point.
check_decimal_commas <- function(cells, unread, sheet) {
  line <- sheet$line[col(cells)]
  refuse <- function(bad, ...) {
    refuse_file(ticked(rownames(cells)[row(cells)[bad][1]]), " is ",
                excerpt(cells[bad][1]), ..., line = line[bad][1],
                hint = paste("Write all numbers like -1234.5 or Inf, with no",
                             "unit or thousands separator."))
  }
  odd <- is_stray(cells, parse_numbers(cells, ","))
  if (any(odd & unread)) refuse(odd & unread, ", which is not a number.")
  if (any(odd)) {
    refuse(unread, ", but line ", line[odd][1], " has ", excerpt(cells[odd][1]),
           ".")
  }
  thousands <- grepl("^[-+]?[1-9][0-9]{0,2},[0-9]{3}$", cells[unread])
  if (sheet$separator != ";" && all(thousands)) {
    refuse(unread, ", whose comma may mark decimals or thousands.")
  }
}

# Numbers that would lose something, as 007 would, stay text.
plain_numbers <- function(cells, mark = ".") {
  text <- unique(cells)
  numbers <- parse_numbers(text, mark)
  lossy <- grepl("^(0[0-9]|[0-9]{16,}$)", text, perl = TRUE) &
    (startsWith(text, "0") | numbers >= 2^53)
  if (!any(is_stray(text, numbers), lossy)) numbers[match(cells, text)]
}

# The columns `names`, each in the type that loses nothing.
guess_columns <- function(sheet, names, mark = ".") {
  Map(function(cells, name) {
    numbers <- plain_numbers(cells, mark) %||%
      if (sheet$separator == ";") plain_numbers(cells, ",")
    if (!all(is.na(numbers))) {
      return(narrow_numbers(numbers))
    }
    cells[cells %in% ""] <- NA
    tell_stray_text(cells, name, sheet$line, mark)
    flags <- c("TRUE", "FALSE", "True", "False", "true", "false", NA)
    if (all(cells %in% flags)) as.logical(cells) else cells
  }, sheet_cells(sheet, names), names)
}

# A cell such as 1,000 or <5 would silently make a dose a factor.
tell_stray_text <- function(cells, name, lines, mark) {
  values <- setdiff(cells, missing_words)
  stray <- is_unread(parse_numbers(values, mark))
  grouped <- grepl("^[-+]?[0-9]+([,.' ][0-9]{3})*([,.][0-9]+)?$", values)
  numeric <- (!stray | grouped) & !grepl("^0[0-9]", values)
  if (any(stray) && mean(numeric) >= 0.5) {
    notify(ticked(name), " is read as text, since line ",
           lines[match(values[stray][1], cells)], " has ",
           excerpt(values[stray][1]), ". For numbers, write them plainly.")
  }
}

# `branch` or `node`, and `parent`: numbers if all are, and else text.
label_columns <- function(sheet, names, mark, ours) {
  text <- lapply(sheet_cells(sheet, names), as_typed)
  numbers <- lapply(text, plain_numbers, mark)
  if (!any(vapply(numbers, is.null, NA))) {
    return(lapply(numbers, number_labels))
  }
  if (ours) {
    return(lapply(text, unescape_text))
  }
  labels <- setdiff(unlist(text[names != "parent"], use.names = FALSE), "")
  absent <- setdiff(missing_words, labels)
  lapply(text, function(own) replace(own, own %in% absent, NA))
}

# Python's tools write NaN for the root's parent.
number_labels <- function(x) narrow_numbers(replace(x, is.na(x), NA))

lined_table <- function(columns, lines) new_table(columns, source_rows = lines)

rename_column <- function(sheet, from, to, argument) {
  at <- match(fold_names(from), fold_names(sheet$names))
  if (is.na(at)) {
    refuse_file("it has no column ", ticked(from), ".", hint = paste0(
      "Choose ", ticked(argument), " from ",
      listed(excerpt(sheet$names), "or", 12), "."
    ))
  }
  sheet$names[sheet$names == to] <- paste0(to, "_info")
  sheet$names[at] <- to
  sheet
}

# A slip that would silently add a member.
check_members <- function(member, lines) {
  n <- length(member)
  if (n == 0 && !is.null(member)) refuse_file("it has a header, but no rows.")
  total <- grepl("^((grand )?totals?|sum):?$", member[n], ignore.case = TRUE)
  if (n > 2 && total && !member[n] %in% member[-n]) {
    refuse_file("the last row, ", quoted(member[n]), ", looks like a sum.",
                line = lines[n], hint = "Delete it, or rename the member.")
  }
}
