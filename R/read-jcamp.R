# Spectra in JCAMP-DX.

is_jcamp <- function(top, path) {
  length(find_bytes(top[top != 0], "JCAMP")) > 0 &&
    length(grepRaw("## ?JCAMP.?DX *=", top[top != 0])) > 0
}

read_jcamp <- function(file, choice) {
  need_package("readJDX", "to read JCAMP-DX files")
  copy <- tempfile()
  on.exit(unlink(copy))
  lines <- trimws(split_lines(plain_typography(read_text(file$path))))
  writeLines(iconv(lines[nzchar(lines)], "UTF-8", "ASCII", "?"), copy)
  found <- decoding(readJDX::readJDX(copy))
  # NMR has a real and an imaginary spectrum, and LC-MS one for each time.
  spectra <- Filter(is.data.frame, found[-(1:3)])
  spectrum <- spectra[[choose_variable(choice$variable, names(spectra))]]
  # readJDX leaves a list of points unscaled.
  if ("XYXY" %in% found$dataGuide$Format) {
    spectrum <- Map(`*`, spectrum, jcamp_factors(found$metadata))
  }
  series_content(series_fields(cbind(spectrum[[2]]), spectrum[[1]]))
}

jcamp_factors <- function(lines) {
  labels <- toupper(gsub("[# ]|=.*", "", lines))
  factors <- lines[match(c("XFACTOR", "YFACTOR"), labels)]
  factors <- parse_numbers(gsub(".*=| |[$][$].*", "", factors))
  replace(factors, is.na(factors), 1)
}
