# Excel's workbooks. A sheet is read as its CSV would be.

is_excel <- function(top, path) {
  starts_with_bytes(top, c(0xd0, 0xcf, 0x11, 0xe0)) ||
    starts_with_bytes(top, c(0x50, 0x4b, 3, 4)) &&
      length(grepRaw("xl/|Content_Types|_rels/|docProps/", top)) > 0
}

excel_text <- function(path, sheet) {
  need_package("readxl", "to read Excel files")
  sheets <- decoding(readxl::excel_sheets(path))
  if (is.null(sheet) && length(sheets) > 1) {
    announce_reading(path, paste("its first sheet,", excerpt(sheets[1])),
                     "For another, give `slice = list(sheet = )`.")
  }
  axis <- list(size = length(sheets), labels = sheets)
  at <- slice_indices(sheet %||% 1, axis, "sheet")
  if (length(at) > 1) refuse_file("`slice` must choose one sheet.")
  columns <- decoding(readxl::read_excel(
    path, at, readxl::cell_limits(c(1, NA)), col_names = FALSE,
    col_types = "list", progress = FALSE, .name_repair = "minimal"
  ))
  do.call(paste, c(unname(lapply(columns, column_text)), sep = ",",
                   collapse = "\n"))
}

# A column's cells each have their own type.
column_text <- function(cells) {
  numeric <- vapply(cells, is.numeric, NA)
  text <- character(length(cells))
  text[numeric] <- exact_text(unlist(cells[numeric]))
  other <- !numeric & !is.na(cells)
  words <- gsub("[\r\n]+", " ", vapply(cells[other], as.character, ""))
  plain <- !grepl("[\",]", words)
  text[other] <- ifelse(plain, words, paste0('"', gsub('"', '""', words), '"'))
  text
}
