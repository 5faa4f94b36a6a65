# From a file's bytes to one string in UTF-8, whose lines end in a line feed.

read_text <- function(path) {
  check_limit(file.size(path), "text_bytes", "bytes")
  bytes <- read_bytes(path)
  if (is_gzip(bytes)) bytes <- gunzip(bytes)
  wide <- wide_encoding(bytes)
  if (!is.null(wide)) {
    bytes <- iconv(list(bytes), wide, "UTF-8", sub = "?", toRaw = TRUE)[[1]]
  }
  if (starts_with_bytes(bytes, c(0xef, 0xbb, 0xbf))) bytes <- bytes[-(1:3)]
  bytes <- without_padding(bytes)
  text <- bytes_text(bytes)
  if (nchar(text, "bytes") != length(bytes)) {
    announce_reading(path, "Latin-1 (Windows-1252), since it is not UTF-8",
                     "If names look wrong, save it as UTF-8.")
  }
  top <- utils::head(bytes, 2^16)
  old_mac <- sum(top == 13) > 2 * sum(top == 10)
  if (old_mac) gsub("\r", "\n", text, fixed = TRUE) else text
}

# A line keeps any carriage return before its line feed.
split_lines <- function(text) strsplit(text, "\n", fixed = TRUE)[[1]]

# Those among which a header is sought.
top_lines <- function(text) utils::head(split_lines(substr(text, 1, 2^18)), 200)

# UTF-16 shows in its mark, or in the zeros beside its first letters.
wide_encoding <- function(bytes) {
  zero <- paste(which(utils::head(bytes, 4) == 0), collapse = " ")
  if (starts_with_bytes(bytes, c(0xff, 0xfe)) || zero == "2 4") {
    "UTF-16LE"
  } else if (starts_with_bytes(bytes, c(0xfe, 0xff)) || zero == "1 3") {
    "UTF-16BE"
  }
}

# Instruments pad the lines of a title with zero bytes.
without_padding <- function(bytes) {
  first <- find_bytes(bytes, as.raw(0))
  if (length(first) == 0) {
    return(bytes)
  }
  zero <- which(utils::head(bytes, 4096) == 0)
  padded <- all(c(bytes, as.raw(1))[zero + 1] %in% as.raw(c(0, 10, 13)))
  if (!padded || length(find_bytes(bytes, as.raw(0), offset = 4096)) > 0) {
    refuse_file("it has a zero byte, so it is not text, or is damaged.",
                line = sum(bytes[seq_len(first)] == 10) + 1,
                hint = "If it is packed other than with gzip, unpack it.")
  }
  bytes[-zero]
}

# Word processors and web pages have their own spaces, accents and minus.
plain_typography <- function(typed) {
  odd <- which(Encoding(typed) == "UTF-8")
  text <- utf8::utf8_normalize(typed[odd])
  text <- gsub("[\u00a0\u2007\u2009\u202f]", " ", text, perl = TRUE)
  text <- gsub("[\u200b\u200e\ufeff]", "", text, perl = TRUE)
  minus <- "(^|[\\s,;|\"[]|[0-9][eE])[\u2212\u2013](?=[0-9.]|(?i)inf)"
  replace(typed, odd, gsub(minus, "\\1-", text, perl = TRUE))
}
