# ?read_ensemble states these.
read_limits <- list(
  text_bytes = 2e9, values = 2^30, members = 1e6, columns = 1e4, nesting = 64
)

# Refuses the file that the enclosing reading() names.
refuse_file <- function(..., line = NULL, hint = NULL) {
  raise("input", if (length(line)) paste0("line ", line, ": "), ...,
        hint = hint, fields = list(row = line))
}

# Evaluates `code`, and turns its complaints about data into errors that name
# the file.
reading <- function(path, code) {
  withCallingHandlers(code, error = function(error) {
    message <- conditionMessage(error)
    if (inherits(error, "mtpga_error_input")) {
      message <- sub("^Cannot go on: ", "", message)
      substr(message, 1, 1) <- tolower(substr(message, 1, 1))
      abort_file(path, message,
                 fields = list(member = error$member, row = error$row))
    }
    if (lacks_memory(message)) {
      raise("memory", "There is not enough memory to read ", quoted(path), ".")
    }
  })
}

check_limit <- function(n, limit, what) {
  if (!isTRUE(n <= read_limits[[limit]])) {
    refuse_file("it claims ", format(n, big.mark = ","), " ", what,
                ", but the limit is ",
                counted(read_limits[[limit]], what, what), ".")
  }
  n
}

# A file's own text, short enough for a message.
excerpt <- function(text) {
  long <- nchar(text) > 60 & !is.na(text)
  quoted(ifelse(long, paste0(substr(text, 1, 57), "..."), text))
}

# Up to `n` bytes, after the first `skip`.
read_bytes <- function(path, n = Inf, skip = 0) {
  # A full path, since file() gives names such as "stdin" another meaning.
  input <- withCallingHandlers(
    file(normalizePath(path, mustWork = TRUE), "rb", raw = TRUE),
    warning = function(warning) invokeRestart("muffleWarning"),
    error = function(error) refuse_file("it cannot be opened.")
  )
  on.exit(close(input))
  if (n > 2^13 || skip > 0) n <- max(0, min(n, file.size(path) - skip))
  if (n > 0 && skip > 0) seek(input, skip)
  readBin(input, "raw", n)
}

starts_with_bytes <- function(bytes, start) {
  start <- if (is.character(start)) charToRaw(start) else as.raw(start)
  identical(utils::head(bytes, length(start)), start)
}

find_bytes <- function(bytes, text, ...) grepRaw(text, bytes, fixed = TRUE, ...)

# R's text functions stop at U+FFFE and U+FFFF, which are no characters.
mend_utf8 <- function(bytes) {
  last <- find_bytes(bytes, as.raw(c(0xef, 0xbf)), all = TRUE) + 2
  last <- last[bytes[last] %in% as.raw(c(0xbe, 0xbf))]
  if (length(last) > 0) bytes[last] <- as.raw(0xbd)
  bytes
}

# Lower case for comparing, in any locale and of any bytes.
ascii_lower <- function(text) {
  chartr("A-Z", "a-z", iconv(text, "latin1", "ASCII", sub = "byte"))
}

bytes_text <- function(bytes) {
  text <- rawToChar(mend_utf8(bytes))
  Encoding(text) <- "UTF-8"
  if (validUTF8(text)) text else iconv(text, "CP1252", "UTF-8", sub = "?")
}

# Text from another package, which may be in any encoding.
sound_text <- function(text) {
  vapply(text, function(one) bytes_text(charToRaw(one)), "", USE.NAMES = FALSE)
}

# Runs another package's decoder, whose errors mean a damaged file, and whose
# warnings are of things that we do not use.
decoding <- function(code) {
  withCallingHandlers(code, error = function(error) {
    cause <- sound_text(conditionMessage(error))
    if (!inherits(error, "mtpga_error") && !lacks_memory(cause)) {
      cause <- trimws(sub("(?s):?\n.*", "", cause, perl = TRUE))
      refuse_file("it is damaged or cut short (", cause, ").")
    }
  }, warning = function(warning) invokeRestart("muffleWarning"))
}

lacks_memory <- function(message) {
  grepl("cannot allocate|vector memory|Memory allocation|bad_alloc", message,
        useBytes = TRUE)
}

encode_base64 <- function(bytes) {
  need_package("jsonlite", "to write binary data as text")
  gsub("\n", "", jsonlite::base64_enc(bytes), fixed = TRUE)
}

# A zlib stream of `size` bytes after the `first`, which must give `n` bytes.
inflate <- function(bytes, first, size, n) {
  .Call(ffi_inflate, list(bytes = bytes, first = first, size = size, n = n,
                          run = run_options()))
}

gunzip <- function(bytes, limit = read_limits$text_bytes) {
  .Call(ffi_gunzip, list(bytes = bytes, limit = limit, run = run_options()))
}

is_gzip <- function(bytes) starts_with_bytes(bytes, c(0x1f, 0x8b))

gunzip_file <- function(path) gunzip(read_bytes(path))

# The first bytes within a packed file. Its reader tells of any damage.
unpacked_top <- function(top, path) {
  if (!is_gzip(top)) {
    return(top)
  }
  input <- gzfile(normalizePath(path), "rb")
  on.exit(close(input))
  tryCatch(readBin(input, "raw", 200), condition = function(damage) top)
}

# `kind` is "f", "i" or "u", and `width` is in bytes.
number_type <- function(kind, width, big_endian = FALSE) {
  list(kind = kind, width = width, big_endian = big_endian)
}

# `count` numbers along each axis. `first` and `stride` are in bytes.
unpack_numbers <- function(bytes, type, count, first = 0, stride = type$width) {
  run <- which.max(count != 1)
  for (k in seq_along(count)[-run]) {
    first <- outer(first, (seq_len(count[k]) - 1) * stride[k], `+`)
  }
  .Call(ffi_unpack_numbers, c(type, list(
    bytes = bytes, count = count[run], first = as.double(first),
    stride = stride[run], run = run_options()
  )))
}

# As as.double(), but correctly rounded on every platform, and silent.
parse_numbers <- function(text, mark = ".") {
  .Call(ffi_parse_numbers, list(
    text = as.character(text), mark = mark, run = run_options()
  ))$numbers
}

# Where text was no number, as against one that says "nan".
is_unread <- function(numbers) is.na(numbers) & !is.nan(numbers)

# Unsigned integers that were read as signed. R takes the lowest for NA.
as_unsigned <- function(x, bits) replace(x, is.na(x), 2^31) %% 2^bits

# Integers if nothing is lost by that.
narrow_numbers <- function(x) {
  fits <- is_unread(x) | (is_whole(x) & abs(x) <= .Machine$integer.max)
  if (all(fits)) as.integer(x) else x
}

content_kinds <- function(contents) vapply(contents, `[[`, "", "kind")

file_extension <- function(path) {
  tools::file_ext(sub("[.]gz$", "", ascii_lower(basename(path))))
}

# A path that a file names must stay within that file's folder.
path_within <- function(folder, relative) {
  if (is.na(relative) || !nzchar(relative)) {
    refuse_file("one of its entries names no file.")
  }
  if (nchar(relative, "bytes") > 1000) {
    refuse_file("the path ", excerpt(relative), " is too long.")
  }
  relative <- chartr("\\", "/", relative)
  steps <- strsplit(relative, "/", fixed = TRUE)[[1]]
  depth <- cumsum((!steps %in% c("", ".", "..")) - (steps == ".."))
  leaves <- grepl("^(/|[[:alpha:]]:)", relative) || any(depth < 0)
  path <- file.path(folder, relative)
  if (!leaves && file.exists(path)) {
    real <- normalizePath(c(folder, path), winslash = "/")
    leaves <- !startsWith(paste0(real[2], "/"), sub("/?$", "/", real[1]))
  }
  if (leaves) {
    refuse_file("the path ", excerpt(relative), " leaves its folder.")
  }
  path
}
