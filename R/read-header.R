# Finds a header by the names that it is known to have.

# The form in which column names are compared.
fold_names <- function(names) {
  ascii_lower(trimws(names, whitespace = "[\\h\\v\"']"))
}

# The line and the separator that give the most `known` names, or NULL if that
# is fewer than `least`. Whatever stands above is a title.
find_header <- function(lines, known, least = 2) {
  is_comment <- startsWith(lines, "#")
  words <- paste0("\\b\\Q", known, "\\E", collapse = "|")
  at <- grep(words, ascii_lower(lines), perl = TRUE)
  if (length(at) == 0) {
    return(NULL)
  }
  at <- c(at, which(!is_comment & grepl("\\S", lines))[1])
  text <- trimws(sub("^#[# ]*", "", lines[at]), whitespace = "[ \r]")
  separators <- c(",", ";", "\t", "|", " ")
  scores <- vapply(separators, function(separator) {
    spaced <- separator == " "
    cells <- strsplit(text, if (spaced) "[ \t]+" else separator,
                      fixed = !spaced)
    n <- lengths(cells)
    hits <- vapply(cells, function(row) sum(known %in% fold_names(row)), 0)
    # A comment may speak of birth and death without being the header.
    prose <- n != n[length(n)] | (spaced & hits < n)
    ifelse(is_comment[at] %in% TRUE & prose, 0, hits + hits / (n + 1))
  }, double(length(at)))
  best <- arrayInd(which.max(scores), dim(scores))
  if (max(scores) >= least) {
    list(line = at[best[1]], separator = separators[best[2]],
         text = text[best[1]])
  }
}

# The rows below a header. Names that are `known` are given in that spelling.
headed_sheet <- function(text, header, known) {
  above <- paste0("^(?:[^\n]*+\n){", header$line - 1, "}(?:#[# ]*)?")
  text <- sub(above, "", text, perl = TRUE)
  sheet <- even_sheet(text, header) %||% uneven_sheet(text, header)
  names <- sheet$names
  n <- length(names)
  names <- column_names(names, known)
  blank <- which(names %in% c("", NA))
  names[blank] <- paste("column", blank)
  twice <- anyDuplicated(names)
  if (twice > 0) {
    refuse_file("two columns are named ", excerpt(names[twice]), ".",
                line = header$line)
  }
  sheet[c("names", "places")] <- list(names, seq_len(n))
  # Under no name, pandas and R number the rows, and spreadsheets leave gaps.
  idle <- vapply(sheet_cells(sheet, names[blank]), function(cells) {
    all(cells %in% "") || !anyDuplicated(cells) && all(grepl("^[0-9]+$", cells))
  }, NA)
  keep_sheet_columns(sheet, setdiff(seq_len(n), blank[idle]))
}

# A text whose lines are all sound rows of one width, or else NULL. To make a
# string of each line of a long table would double the time that it takes.
even_sheet <- function(text, header) {
  separator <- header$separator
  fault <- gsub("@", separator, paste0(
    "\n(?:[\\s@#`]|\"\")|(?<![^@\n])\"(?:[^\"\n]++|\"\")*+\"(?![^@\r\n])",
    "(*SKIP)(*F)|\""
  ))
  if (separator == " " || grepl(fault, text, perl = TRUE, useBytes = TRUE)) {
    return(NULL)
  }
  width <- count_cells(text, separator, "\"")
  if (endsWith(text, "\n")) width <- width[-length(width)]
  n <- check_limit(width[1], "columns", "columns")
  if (n > 1 && all(width == n)) {
    list(text = text, skip = 1, separator = separator, quote = "\"",
         line = header$line + seq_along(width[-1]),
         names = c(split_line(header$text, separator), character(n))[1:n])
  }
}

uneven_sheet <- function(text, header) {
  lines <- c(character(header$line - 1), split_lines(text))
  sheet <- new_sheet(lines, header$separator, header$line:length(lines))
  check_quotes(keep_sheet_rows(sheet, 1))
  n <- check_limit(sheet$width[1], "columns", "columns")
  names <- row_text(sheet, 1)
  sheet <- keep_sheet_rows(sheet, -1)
  sheet <- keep_sheet_rows(sheet, !is_remark(sheet$rows) | sheet$width %in% n)
  if (has_row_names(sheet, n)) {
    names <- c("", names)
    n <- n + 1
  }
  sheet <- regular_sheet(sheet, n, "the header", length(names))
  c(sheet, list(names = c(names, character(n))[1:n]))
}

keep_sheet_columns <- function(sheet, keep) {
  by_column <- intersect(c("names", "places", "header"), names(sheet))
  replace(sheet, by_column, lapply(sheet[by_column], `[`, keep))
}

# write.table() gives its row names no heading.
has_row_names <- function(sheet, n) {
  if (sheet$separator == "," || !isTRUE(all(sheet$width == n + 1))) {
    return(FALSE)
  }
  sheet <- regular_sheet(sheet, n + 1, "the header")
  ends <- sheet_cells(c(sheet, list(names = 1:2, places = c(1, n + 1))), 1:2)
  !anyDuplicated(ends[[1]]) && !all(ends[[2]] %in% "")
}

column_names <- function(names, known) {
  if (note_column %in% names) {
    return(unescape_text(names))
  }
  names <- trimws(names, whitespace = "\\h")
  folded <- fold_names(names)
  folded[folded %in% degree_aliases] <- "dimension"
  ifelse(folded %in% known & !folded %in% names, folded, names)
}

degree_aliases <- c("dim", "homology_dimension", "homology dimension")
