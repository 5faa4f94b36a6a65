# Spectra in JCAMP-DX.

is_jcamp <- function(top, path) {
  length(find_bytes(top[top != 0], "JCAMP")) > 0 &&
    length(grepRaw("## ?JCAMP.?DX *=", top[top != 0])) > 0
}

read_jcamp <- function(file, choice) {
  lines <- split_lines(plain_typography(read_text(file$path)))
  lines <- trimws(sub("[$][$].*", "", iconv(lines, "UTF-8", "ASCII", "?")))
  lines <- sub("^## ?(.*?) *=", "##\\U\\1=", lines[nzchar(lines)], perl = TRUE)
  # readJDX takes one block at a time.
  ends <- startsWith(lines, "##END=")
  starts <- startsWith(lines, "##TITLE=")
  blocks <- unname(split(lines, cumsum(starts) + cumsum(ends) - ends))
  spectra <- unlist(lapply(blocks, jcamp_spectra), recursive = FALSE)
  names <- make.unique(as.character(names(spectra)))
  spectrum <- spectra[[match(choose_variable(choice$variable, names), names)]]
  series_content(series_fields(cbind(spectrum[[2]]), spectrum[[1]]))
}

# NMR has a real and an imaginary spectrum, and LC-MS one for each time.
jcamp_spectra <- function(lines) {
  labels <- sub("=.*", "", lines)
  if (any(c("##XYDATA", "##NTUPLES") %in% labels)) {
    need_package("readJDX", "to read JCAMP-DX files")
    copy <- tempfile()
    on.exit(unlink(copy))
    writeLines(lines, copy)
    return(Filter(is.data.frame, decoding(readJDX::readJDX(copy))[-(1:3)]))
  }
  # readJDX leaves a list of points unscaled, and loses signed exponents.
  value <- function(label) sub("^[^=]*= *", "", lines[match(label, labels)])
  start <- grep("(XY..XY)", lines, fixed = TRUE)[1]
  if (!is.na(start)) {
    record <- cumsum(startsWith(lines, "##"))
    rows <- lines[record == record[start]][-1]
    xy <- parse_numbers(unlist(strsplit(rows, "[,;[:space:]]+")))
    if (anyNA(xy) || !length(xy) %in% (2 * parse_numbers(value("##NPOINTS")))) {
      refuse_file("it is damaged or cut short (its points are not NPOINTS).")
    }
    factors <- parse_numbers(value(c("##XFACTOR", "##YFACTOR")))
    xy <- xy * replace(factors, is.na(factors), 1)
    stats::setNames(list(split(xy, 1:2)), value("##TITLE"))
  }
}
