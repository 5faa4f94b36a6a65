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
  names <- column_names(line_cells(sheet$top, header$separator), known)
  check_limit(length(names), "columns", "columns")
  twice <- anyDuplicated(names, incomparables = "")
  if (twice > 0) {
    refuse_file("two columns are named ", excerpt(names[twice]), ".",
                line = header$line)
  }
  sheet <- name_columns(sheet, names)
  # Under no name, pandas and R number the rows.
  first <- if (sheet$header[1] == "") sheet_text(sheet, sheet$names[1]) else "-"
  numbered <- !anyDuplicated(first, "") && all(grepl("^[0-9]*$", first))
  if (numbered) keep_sheet_columns(sheet, -1) else sheet
}

# A text whose lines are all sound rows of one width, or else NULL. To make a
# string of each line of a long table would double the time that it takes.
even_sheet <- function(text, header) {
  fault <- gsub("@", header$separator, paste0(
    "\n(?:[\\s@#`]|\"\")|(?<![^@\n])\"(?:[^\"\n]++|\"\")*+\"(?![^@\r\n])",
    "(*SKIP)(*F)|\""
  ))
  width <- if (!grepl(fault, text, perl = TRUE, useBytes = TRUE)) {
    count_cells(text, header$separator, "\"")
  }
  if (endsWith(text, "\n")) width <- width[-length(width)]
  if (length(unique(width)) == 1 && width[1] > 1) {
    list(text = text, top = header$text, separator = header$separator,
         quote = "\"", line = header$line + seq_along(width[-1]))
  }
}

uneven_sheet <- function(text, header) {
  lines <- c(character(header$line - 1), split_lines(text))
  sheet <- new_sheet(lines, header$separator, header$line:length(lines))
  check_quotes(keep_sheet_rows(sheet, 1))
  sheet$top <- sheet$rows[1]
  is_row <- !is_remark(sheet$rows) | sheet$width %in% sheet$width[1]
  keep_sheet_rows(sheet, which(is_row)[-1])
}

column_names <- function(names, known) {
  if (note_column %in% names) {
    return(replace(unescape_text(names), names == "", ""))
  }
  folded <- fold_names(names)
  folded[folded %in% degree_aliases] <- "dimension"
  ifelse(folded %in% known & !folded %in% names, folded, trimws(names))
}

degree_aliases <- c("dim", "homology_dimension", "homology dimension")
