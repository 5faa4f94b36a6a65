# R's values as the explorer's page takes them.

# Doubles travel as their bytes, since JSON writers round them.
packed <- function(x) {
  bytes <- writeBin(as.double(x), raw(), endian = "little")
  list(doubles = encode_base64(bytes))
}

from_zero <- function(positions) {
  I(replace(as.integer(positions) - 1L, is.na(positions), -1L))
}

# Valid UTF-8, whatever the bytes were.
page_text <- function(x) {
  text <- iconv(enc2utf8(as.character(x)), "UTF-8", "UTF-8", sub = "byte")
  unname(replace(text, is.na(text), "NA"))
}

# Longitudes run on past the date line, as their domain does.
along_axis <- function(at, axis) {
  if (is.null(axis$turn)) at else near_longitude(at, mean(axis$ends))
}
