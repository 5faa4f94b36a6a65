# An image of a FITS file. FITSio reads its header. The array is read as a NumPy
# one is, since FITSio lacks integers of 8 bytes, and fills up an array that is
# cut short with its first values.

is_fits <- function(top, path) {
  starts_with_bytes(unpacked_top(top, path), "SIMPLE  =")
}

read_fits <- function(file, choice) {
  need_package("FITSio", "to read FITS files")
  store <- list(path = file$full_path, size = file.size(file$path))
  if (is_gzip(file$top)) {
    store$unpack <- deferred(gunzip_file, store$path)
    store$size <- length(bytes <- store$unpack())
  }
  input <- if (is_gzip(file$top)) rawConnection(bytes) else
    file(store$path, "rb")
  # FITSio closes it after some faults.
  on.exit(try(close(input), silent = TRUE))
  image <- decoding(fits_image(input, store$size, choice$variable))
  bits <- card_numbers(image$cards, "BITPIX")
  if (image$cards["ZIMAGE"] %in% "T" || !bits %in% c(8, 16, 32, 64, -32, -64)) {
    refuse_file("its image is compressed, or damaged.",
                hint = "Unpack a compressed image with funpack.")
  }
  image$type <- number_type(if (bits < 0) "f" else if (bits == 8) "u" else "i",
                            abs(bits) / 8, TRUE)
  image$stride <- cumprod(c(abs(bits) / 8, utils::head(image$shape, -1)))
  announce_cube(file, image$shape, choice)
  fields_content(array_sources(
    file, fits_axes(image$cards, image$shape), choice,
    deferred(fits_values, npy_reader(store, image), image$cards)
  ))
}

card_numbers <- function(cards, keys, default = NA) {
  found <- parse_numbers(chartr("D", "E", trimws(sub("/.*", "", cards[keys]))))
  replace(found, is.na(found), default)
}

# The `cards`, `shape` and `first` byte of the image `wanted`, or of the first.
fits_image <- function(input, size, wanted) {
  passed <- character()
  repeat {
    words <- FITSio::parseHdr(FITSio::readFITSheader(input, maxLines = 1e5))
    cards <- stats::setNames(words[c(FALSE, TRUE)], words[c(TRUE, FALSE)])
    count <- function(...) check_counts(card_numbers(cards, ...))
    rank <- check_limit(count("NAXIS"), "nesting", "axes")
    shape <- count(sprintf("NAXIS%d", seq_len(rank)))
    first <- seek(input)
    bytes <- abs(card_numbers(cards, "BITPIX")) / 8 *
      (prod(rank > 0, shape) + count("PCOUNT", 0))
    if (!isTRUE(first + bytes <= size)) refuse_file("it is cut short.")
    is_image <- cards["XTENSION"] %in% c(NA, "IMAGE") | !is.na(cards["ZIMAGE"])
    if (bytes > 0 && is_image) {
      name <- c(cards[names(cards) == "EXTNAME"], "PRIMARY")[[1]]
      if (all(name == wanted)) break
      passed <- c(passed, name)
    }
    seek(input, first + 2880 * ceiling(bytes / 2880))
    if (seek(input) >= size) choose_variable(wanted, passed)
  }
  list(cards = cards, shape = shape, first = first)
}

# An axis such as "RA---TAN" is not linear, and one that is turned is no line.
fits_axes <- function(cards, shape) {
  ties <- grep("^(CROTA\\d|(CD|PC)(\\d)_(?!\\3))", names(cards), perl = TRUE)
  turned <- any(card_numbers(cards, ties, 0) != 0)
  lapply(stats::setNames(nm = seq_along(shape)), function(k) {
    number <- \(key, ...) card_numbers(cards, gsub("#", k, key), ...)
    step <- number("CD#_#", number("CDELT#", 1) * number("PC#_#", 1))
    at <- number("CRVAL#") + step * (seq_len(shape[k]) - number("CRPIX#", 0))
    bent <- grepl("^....-", cards[paste0("CTYPE", k)])
    list(size = shape[k], values = if (!any(turned, bent, is.na(at))) at)
  })
}

fits_values <- function(read, cards, at) {
  values <- read(at)
  values[which(values == card_numbers(cards, "BLANK"))] <- NA
  values * card_numbers(cards, "BSCALE", 1) + card_numbers(cards, "BZERO", 0)
}
