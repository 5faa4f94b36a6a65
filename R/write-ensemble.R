#' Write an ensemble to a file
#'
#' Writes CSV for spreadsheets and other programs, or a VTK file to lay over the
#' field in ParaView. [read_ensemble()] reads either back to the same bits, and
#' later versions of mtpga will too. Only the paths of the members' own files
#' are left out. The file is replaced in one step, so a failure leaves the old
#' one whole.
#'
#' @section CSV:
#' UTF-8 with commas, and the columns of [as.data.frame.mt_ensemble()].
#'
#' * Numbers have 15 digits where that is exact, and else 17. `NA` is blank.
#' * Dates and times are in ISO 8601 and UTC. Where that would lose a fraction,
#'   they are days or seconds since 1970.
#' * Text is quoted. If it is empty, or starts with `=`, `+`, `-`, `@`, `'` or
#'   white space, it gets a `'` in front, so that no spreadsheet takes it for a
#'   formula.
#' * A diagram with no pairs has one row, with no `birth` or `death`.
#' * In the root's row of a tree made from a field, `.end_x`, `.end_y` and
#'   `.end_z` say where its death lies. VTK's point data has them too.
#' * The last column, `.mtpga`, holds the note in its first row.
#'
#' @section VTK:
#' An XML unstructured grid, with one point for each branch, at its extremum. If
#' some position is unknown, all points lie at (birth, death, 0) instead. Each
#' point is a vertex cell, and in a tree a line joins it to its parent's point.
#'
#' The point data has the columns of [as.data.frame.mt_ensemble()], so you can
#' use Threshold on `member` and Glyph on `persistence`. Text is stored as
#' numbers from 1. For `member`, `branch` and `adjusted` they count through the
#' field data array of that name, for `part` through the note's parts, and for
#' info through its sorted values or its levels. The field data also holds the
#' note as `.mtpga`, and the members' info as text in `.mtpga.info1`,
#' `.mtpga.info2` and so on.
#'
#' @section The note:
#' One line of `key=value` entries, with spaces between them and `|` between
#' values. `%`, `|`, `=` and white space within either are percent-encoded.
#'
#' | key | value |
#' |---|---|
#' | `version` | 3; version 2 has no root ends, and 1 no domains |
#' | `rows` | the number of rows written |
#' | `parts` | the parts, in order |
#' | `branch` | the type of the branch labels |
#' | `info:<name>` | the column's type, then its levels, time zone or units |
#' | `type`, `threshold`, ... | how the members were made, if all alike |
#' | `field:<name>` | the same for [merge_trees()]: a type, then the values |
#' | `domain<k>:<name>` | the fields' axes, with a value for each: see below |
#'
#' The types are `double`, `integer`, `logical`, `factor`, `ordered`, `date`,
#' `time`, `duration` and `text`, which stands for any other. The settings are
#' `type`, `threshold`, `persistence`, `top`, `dimension` and `infinite`.
#' Without `field:neighbours`, the fields were triangulated.
#'
#' A domain has each axis's `name`; its `role` (`plain`, `index`, `longitude` or
#' `latitude`); its ends `from` and `to`; its `size` in samples, or 0 for a
#' mesh; whether those are `even`; and its `period`, or 0. Each domain but the
#' first lists its `members`, and has nothing else if theirs is unknown.
#'
#' Pairs of no persistence, which no distance sees, do not come back.
#'
#' @param x An [mt_ensemble], or anything that [as_ensemble()] takes.
#' @param path One file name that ends in `.csv`, `.csv.gz` or `.vtu`.
#' @param ... Not used.
#' @return `x`, invisibly.
#' @examples
#' x <- as_ensemble(data.frame(
#'   member = c("a", "a", "=b"), birth = c(0, 1 / 3, 0), death = c(5, 2, 4)
#' ))
#' path <- tempfile(fileext = ".csv")
#' write_ensemble(x, path)
#' writeLines(readLines(path))
#' identical(read_ensemble(path), x)
#' unlink(path)
#' @export
write_ensemble <- function(x, path, ...) {
  check_dots_empty(...)
  check_string(path)
  if (!grepl("[.](csv|csv[.]gz|vtu)$", path, ignore.case = TRUE)) {
    abort_argument("path", "a name that ends in .csv, .csv.gz or .vtu", path)
  }
  ensemble <- as_ensemble(x)
  if (length(ensemble) == 0) raise("input", "The ensemble has no members.")
  info <- mt_info(ensemble)[-1]
  taken <- intersect(c(note_column, end_columns), names(info))
  if (length(taken) > 0) {
    raise("input", "Info cannot have a column ", ticked(taken[1]), ".",
          hint = "Rename the column.")
  }
  make_lines <- if (file_extension(path) == "vtu") vtu_lines else csv_lines
  lines <- make_lines(ensemble, stored_table(ensemble), info)
  packed <- grepl("gz$", path, ignore.case = TRUE)
  write_atomically(path, function(temporary) {
    output <- if (packed) gzfile(temporary, "wb") else file(temporary, "wb")
    tryCatch(writeLines(lines, output, useBytes = TRUE),
             finally = close(output))
    if (packed) check_gzip_end(temporary, sum(nchar(lines, "bytes") + 1))
  })
  invisible(x)
}

# gzfile() is silent if its last write fails. A whole file ends with its `size`.
check_gzip_end <- function(path, size) {
  end <- read_bytes(path, skip = max(file.size(path) - 4, 0))
  if (!identical(end, as.raw(size %/% 256^(0:3) %% 256))) {
    stop("it was cut short. Is the disk full?")
  }
}

csv_lines <- function(x, table, info) {
  sizes <- part_sizes(x)
  group <- rep(seq_along(sizes), pmax(sizes, 1L))
  row <- replace(cumsum(sizes[group] > 0), sizes[group] == 0, NA)
  member <- (group - 1L) %/% length(part_names(x)) + 1L
  table <- new_table(lapply(table, `[`, row))
  table$member <- names(x)[member]
  table$part <- rep(part_names(x), length(x))[group]
  note <- csv_quote(format_note(x, table, info))
  cells <- c(lapply(table, csv_cells),
             lapply(info, function(column) csv_cells(column)[member]),
             list(c(note, character(length(row) - 1))))
  header <- escape_text(
    c(names(table), beside_branches(names(info), "info:%s"), note_column)
  )
  c(paste(csv_quote(header), collapse = ","),
    do.call(paste, c(unname(cells), sep = ",")))
}

csv_cells <- function(column) {
  if (!column_type(column)[1] %in% c("text", "factor", "ordered")) {
    return(encode_column(column))
  }
  distinct <- unique(column)
  text <- encode_column(distinct)
  ifelse(nzchar(text), csv_quote(text), "")[match(column, distinct)]
}

csv_quote <- function(text) {
  paste0("\"", gsub("\"", "\"\"", text, fixed = TRUE), "\"")
}
