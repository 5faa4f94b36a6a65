# A sheet has `rows` of text with a `separator`, and for each row its `line` and
# its `width` in cells. Once it has a header, its columns have `names`, and
# `places` among a row's cells. The separator " " is any run of blanks.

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
  utils::count.fields(input, trimws(separator, whitespace = " "), quote,
                      blank.lines.skip = FALSE, comment.char = "")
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

# One line's cells, without the empty ones at its end.
split_line <- function(line, separator) {
  cells <- suppressWarnings(scan(
    text = line, what = "", sep = trimws(separator, whitespace = " "),
    quote = "\"", na.strings = character(), strip.white = TRUE, quiet = TRUE
  ))
  cells[seq_len(max(which(nzchar(cells)), 0))]
}

row_text <- function(sheet, i) split_line(sheet$rows[i], sheet$separator)

# Every row needs `least` cells, and beyond `n` it may have empty ones. Gives
# the sheet a `text` in which all rows have `n`, since fread() passes over or
# stops at any other. With a further cell, a lone column is split like others.
regular_sheet <- function(sheet, n, model, least = n) {
  check_quotes(sheet)
  separator <- sheet$separator
  rows <- sheet$rows
  if (separator == " ") rows <- gsub("\t", " ", rows, fixed = TRUE)
  odd <- which(sheet$width != n)
  blanks <- paste0("([", separator, "] *(\"\")? *)*\\s*$")
  cut <- sub(blanks, "", rows[odd], perl = TRUE)
  filled <- new_sheet(cut, separator, seq_along(cut))$width
  bad <- odd[sheet$width[odd] < least | filled > n][1]
  if (!is.na(bad)) refuse_width(sheet$width[bad], n, model, sheet$line[bad])
  blank <- if (separator == " ") " \"\"" else separator
  rows[odd] <- paste0(cut, strrep(blank, n - filled))
  if (n == 1) rows <- paste0(trimws(rows), separator, 0)
  replace(sheet, "text", paste(c(rows, ""), collapse = "\n"))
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
  if (nzchar(sheet$quote)) {
    sound <- gsub("S", sheet$separator, paste0(
      "^(?:[^\"]*+(?:(?<=^|[S \t])\"(?:[^\"]++|\"\")*+\"(?=[S\\s]|$))?)*+$"
    ))
    bad <- which(!grepl(sound, sheet$rows, perl = TRUE))[1]
    if (!is.na(bad)) {
      refuse_file("a cell opens a quote, and does not end where that closes.",
                  line = sheet$line[bad],
                  hint = "Quote the whole cell, and write its quotes twice.")
    }
  }
}

# The named columns of a regular_sheet(), as text in which only a bare NA is NA.
# With the `class` "numeric", a column that fread() can read so is doubles.
# A sheet may keep some as its `cells`, to spare further passes.
sheet_cells <- function(sheet, names, class = "character") {
  if (length(names) > 0 && all(names %in% names(sheet$cells))) {
    return(sheet$cells[names])
  }
  places <- sheet$places[match(names, sheet$names)]
  if (length(sheet$line) == 0 || length(names) == 0) {
    return(lapply(stats::setNames(nm = names), function(name) character()))
  }
  cells <- decoding(data.table::fread(
    text = sheet$text, sep = sheet$separator, quote = sheet$quote, header = FALSE,
    skip = sheet$skip %||% 0, select = stats::setNames(list(places), class),
    dec = ".", na.strings = "NA", encoding = "UTF-8", data.table = FALSE,
    nThread = 1, showProgress = FALSE, verbose = FALSE, logical01 = FALSE,
    keepLeadingZeros = FALSE
  ))
  if (nrow(cells) != length(sheet$line)) {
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
