# Spectra in JCAMP-DX.

is_jcamp <- function(top, path) {
  length(grepRaw("## ?JCAMP.?DX *=", top[top != 0], ignore.case = TRUE)) > 0
}

read_jcamp <- function(file, choice) {
  need_package("readJDX", "to read JCAMP-DX files")
  copy <- tempfile()
  on.exit(unlink(copy))
  lines <- trimws(plain_typography(read_lines(file$path)))
  writeLines(iconv(lines[nzchar(lines)], "UTF-8", "ASCII", "?"), copy)
  found <- decoding(readJDX::readJDX(copy))
  # NMR has a real and an imaginary spectrum, and LC-MS one for each time.
  spectra <- Filter(is.data.frame, found[-(1:3)])
  spectrum <- spectra[[choose_variable(choice$variable, names(spectra))]]
  series_content(series_fields(cbind(spectrum[[2]]), spectrum[[1]]))
}
