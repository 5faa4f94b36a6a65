#' @section Images:
#' PNG needs the png package, and most compressed TIFF the tiff package.
#'
#' * **Values** are the stored levels, such as 0 to 255 for 8 bits. Colour
#'   becomes luminance (0.2126 red, 0.7152 green and 0.0722 blue, with no gamma
#'   undone), unless `variable` is `"red"`, `"green"`, `"blue"` or `"alpha"`.
#'   A TIFF's palette also has its `"index"`, and other bands are `"band1"` and
#'   so on. Wholly transparent pixels, and GDAL's no-data value, are holes.
#' * **Places** are pixels: `x` is the column from the left and `y` the row from
#'   the top, from 1. So the matrix that `transform` and `mask` see has a row
#'   for each `x`. A GeoTIFF with a pixel scale and one tie point has its map's
#'   coordinates.
#' * **A TIFF's pages** are members, or with `along = FALSE` one 3-D field.
#'   ImageJ's and OME's stacks have the dimensions `channel`, `z` and `time`,
#'   and then time runs over members. Thumbnails are passed over.
#'
#' A TIFF may hold integers or floats, in strips or tiles, compressed with LZW,
#' Deflate, PackBits, LZMA or Zstandard, but not JPEG or fax coding.
#' @name read_ensemble
#' @rdname read_ensemble
NULL

colour_channels <- c("red", "green", "blue")

# The channel to read, which is "luminance" for colour unless one is `wanted`.
choose_channel <- function(file, channels, wanted) {
  coloured <- all(colour_channels %in% channels)
  if (!is.null(wanted)) {
    short <- channels[substr(channels, 1, 1) == ascii_lower(wanted)]
    if (length(short) == 1) wanted <- short
    if (wanted %in% c("grey", "gray", "luminance")) {
      wanted <- c(if (coloured) "luminance", intersect("grey", channels),
                  wanted)[1]
    }
    return(choose_variable(wanted, c(channels, if (coloured) "luminance")))
  }
  if (!coloured) {
    return(choose_variable(NULL, setdiff(channels, "alpha")))
  }
  announce_reading(file$path, "the luminance of its colours",
                   "For one channel, give `variable`, such as \"red\".")
  "luminance"
}

# `planes` has each channel's values.
channel_values <- function(planes, channel) {
  values <- if (channel == "luminance") {
    # In this form a grey keeps its level exactly.
    planes$green + 0.2126 * (planes$red - planes$green) +
      0.0722 * (planes$blue - planes$green)
  } else {
    planes[[channel]]
  }
  if (channel != "alpha") values[which(planes$alpha == 0)] <- NA
  values
}

# The part of a whole image that array_sources() asks for.
crop_image <- function(values, start, count) {
  values[start[1] - 1 + seq_len(count[1]), start[2] - 1 + seq_len(count[2])]
}
