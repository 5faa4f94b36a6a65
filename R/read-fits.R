# The first image of a FITS file. FITSio reads its header. The array is read as
# a NumPy one is, since FITSio lacks integers of 8 bytes, and fills up an array
# that is cut short with its first values.

read_fits <- function(file, choice) {
  need_package("FITSio", "to read FITS files")
  cards <- decoding(fits_cards(file$full_path))
  number <- function(key, default = NA) {
    found <- parse_numbers(chartr("D", "E", trimws(sub("/.*", "", cards[key]))))
    replace(found, is.na(found), default)
  }
  k <- seq_len(check_limit(check_counts(number("NAXIS")), "nesting", "axes"))
  shape <- check_counts(number(paste0("NAXIS", k)))
  bits <- number("BITPIX")
  if (!cards["XTENSION"] %in% c(NA, "IMAGE") || length(k) > 32 ||
        !bits %in% c(8, 16, 32, 64, -32, -64)) {
    refuse_file("it does not start with a plain image.",
                hint = "Unpack a compressed image with funpack.")
  }
  type <- number_type(if (bits < 0) "f" else if (bits == 8) "u" else "i",
                      abs(bits) / 8, TRUE)
  header <- list(type = type, shape = shape, first = number("first"),
                 stride = cumprod(c(type$width, shape))[k])
  if (header$first + prod(pmax(shape, 1), type$width) > file.size(file$path)) {
    refuse_file("it is cut short.")
  }
  axes <- lapply(stats::setNames(k, k), function(k) {
    key <- function(name) paste0(name, k)
    # An axis such as "RA---TAN" or "WAVE-LOG" is not linear.
    linear <- !grepl("^....-", cards[key("CTYPE")]) &&
      !is.na(number(key("CRVAL")))
    step <- number(paste0("CD", k, "_", k), number(key("CDELT"), 1))
    at <- seq_len(shape[k]) - number(key("CRPIX"), 0)
    list(size = shape[k], values = if (linear) number(key("CRVAL")) + step * at)
  })
  announce_cube(file, shape, choice)
  store <- list(path = file$full_path, size = file.size(file$path))
  fields_content(array_sources(file, axes, choice, scaled_reader(
    npy_reader(store, header), number("BLANK"), number("BSCALE", 1),
    number("BZERO", 0)
  )))
}

# The keywords of the first unit that has data, and where that data starts.
fits_cards <- function(path) {
  input <- file(path, "rb")
  # FITSio closes it after some faults.
  on.exit(try(close(input), silent = TRUE))
  repeat {
    words <- FITSio::parseHdr(FITSio::readFITSheader(input, maxLines = 1e5))
    cards <- stats::setNames(words[c(FALSE, TRUE)], words[c(TRUE, FALSE)])
    if (!cards["NAXIS"] %in% "0") break
  }
  c(cards, first = label_text(seek(input)))
}

scaled_reader <- function(read, blank, scale, zero) {
  force(list(read, blank, scale, zero))
  function(at) {
    values <- read(at)
    replace(values, which(values == blank), NA) * scale + zero
  }
}
