# A sheet has `rows` of text with a `separator`, and for each row its `line` and
# its `width` in cells. The separator " " is any run of blanks.

new_sheet <- function(lines, separator, line) {
  rows <- lines[line]
  opening <- paste0("(^|[", separator, "])[ \t]*\"")
  quote <- if (any(grepl(opening, rows, perl = TRUE))) "\"" else ""
  width <- count_cells(rows, separator, quote)[seq_along(rows)]
  # A line that ends within quotes has no width, and its row goes on.
  starts <- c(TRUE, !is.na(width))[seq_along(rows)]
  if (anyNA(width)) {
    rows <- vapply(split(rows, cumsum(starts)), paste, "", collapse = "\n")
  }
  sheet <- list(rows = unname(rows), separator = separator, quote = quote,
                line = line[starts], width = width[c(starts[-1], TRUE)])
  keep_sheet_rows(sheet, !is_blank(rows, separator))
}

# For each line. A carriage return alone would count as a line's end.
count_cells <- function(text, separator, quote) {
  text <- gsub("\r", "", text, fixed = TRUE, useBytes = TRUE)
  input <- textConnection(text, encoding = "bytes")
  on.exit(close(input))
  sep <- trimws(separator, whitespace = " ")
  decoding(utils::count.fields(input, sep, quote, blank.lines.skip = FALSE,
                               comment.char = ""))
}

is_blank <- function(lines, separator) {
  grepl(paste0("^[\\s\"\\x1a", separator, "]*+$"), lines, perl = TRUE)
}

# Comments, and the fence round text that was copied from a web page. A
# spreadsheet's errors are cells.
is_remark <- function(lines) {
  grepl("^\\s*(`|#(?!N/A|[A-Z/0]+[!?]))", lines, perl = TRUE)
}

keep_sheet_rows <- function(sheet, keep) {
  by_row <- c("rows", "line", "width")
  replace(sheet, by_row, lapply(sheet[by_row], `[`, keep))
}

line_cells <- function(line, separator) {
  suppressWarnings(scan(
    text = line, what = "", sep = trimws(separator, whitespace = " "),
    quote = "\"", na.strings = character(), strip.white = TRUE, quiet = TRUE
  ))
}

# Without the empty cells at the line's end.
split_line <- function(line, separator) {
  cells <- line_cells(line, separator)
  cells[seq_len(last_filled(cells))]
}

last_filled <- function(cells) max(which(nzchar(cells)), 0)

# Gives a sheet's columns a `header`, `names` that are never blank, and `places`
# among a row's cells. The first line of its `text` is as wide as any row, since
# fread() would stop at a wider one. Empty columns without a name are left out.
name_columns <- function(sheet, header, model = "the header") {
  check_quotes(sheet)
  if (has_row_names(sheet, header)) header <- c("", header)
  n <- length(header)
  places <- seq_len(check_limit(max(sheet$width, n, 2), "columns", "columns"))
  sheet$text <- sheet$text %||% paste(
    c(paste(places, collapse = sheet$separator), sheet$rows, ""),
    collapse = "\n"
  )
  if (sheet$separator == " ") sheet$text <- chartr("\t", " ", sheet$text)
  header <- c(header, character(length(places) - n))
  blank <- which(header == "")
  sheet$names <- make.unique(replace(header, blank, paste("column", blank)))
  sheet[c("header", "places")] <- list(header, places)
  filled <- lapply(sheet_cells(sheet, sheet$names[blank]), nzchar)
  long <- Reduce(`|`, filled[blank > n], FALSE)
  bad <- which(sheet$width < last_filled(header) | long)[1]
  if (!is.na(bad)) refuse_width(sheet$width[bad], n, model, sheet$line[bad])
  empty <- !vapply(filled, any, NA)
  keep_sheet_columns(sheet, setdiff(places, blank[empty]))
}

keep_sheet_columns <- function(sheet, keep) {
  by_column <- intersect(c("names", "places", "header"), names(sheet))
  replace(sheet, by_column, lapply(sheet[by_column], `[`, keep))
}

# write.table() gives its row names no heading. Between commas, a further cell
# is more often a decimal comma's.
has_row_names <- function(sheet, header) {
  separator <- sheet$separator
  length(sheet$rows) > 0 && all(sheet$width == length(header) + 1) &&
    length(split_line(sheet$rows[1], separator)) > length(header) &&
    (separator != "," || length(numbered_names(header)) > 0) &&
    !anyDuplicated(sub(paste0("^ *(\"[^\"]*\"|[^\t", separator, "]*).*"), "\\1",
                       sheet$rows))
}

refuse_width <- function(width, n, model, line) {
  refuse_file(
    "it has ", counted(width, "cell"), ", but ", model, " has ", n, ".",
    line = line, hint = if (width < n) {
      "Is the file cut short, or the line a note?"
    } else {
      "Quote any cell that holds the separator, such as a decimal comma."
    }
  )
}

# fread() would guess what a stray quote means.
check_quotes <- function(sheet) {
  sound <- gsub("S", sheet$separator, paste0(
    "^(?:[^\"]*+(?:(?<=^|[S \t])\"(?:[^\"]++|\"\")*+\"(?=[S\\s]|$))?)*+$"
  ))
  bad <- if (nzchar(sheet$quote)) which(!grepl(sound, sheet$rows, perl = TRUE))
  if (length(bad) > 0) {
    refuse_file("a cell opens a quote, and does not end where that closes.",
                line = sheet$line[bad[1]],
                hint = "Quote the whole cell, and write its quotes twice.")
  }
}

# The columns `names`, as text in which only a bare NA is NA.
# With the `class` "numeric", a column that fread() can read so is doubles.
# A sheet may keep some as its `cells`, to spare further passes.
sheet_cells <- function(sheet, names, class = "character") {
  if (length(names) > 0 && all(names %in% names(sheet$cells))) {
    return(sheet$cells[names])
  }
  if (length(sheet$line) == 0 || length(names) == 0) {
    return(lapply(stats::setNames(nm = names), function(name) character()))
  }
  places <- sheet$places[match(names, sheet$names)]
  cells <- decoding(data.table::fread(
    text = sheet$text, sep = sheet$separator, quote = sheet$quote, fill = TRUE,
    header = TRUE, select = stats::setNames(list(places), class), dec = ".",
    na.strings = "NA", encoding = "UTF-8", data.table = FALSE, nThread = 1,
    showProgress = FALSE, verbose = FALSE, logical01 = FALSE,
    keepLeadingZeros = FALSE
  ))
  if (any(dim(cells) != c(length(sheet$line), length(names)))) {
    refuse_file("its quotes or line ends leave its rows unclear.")
  }
  lapply(stats::setNames(as.list(cells), names), function(cell) {
    twice <- if (is.character(cell)) grep("\"\"", cell, fixed = TRUE)
    if (length(twice) > 0) cell[twice] <- gsub("\"\"", "\"", cell[twice])
    cell
  })
}

as_typed <- function(cells) replace(cells, is.na(cells), "NA")

sheet_text <- function(sheet, name) as_typed(sheet_cells(sheet, name)[[1]])
