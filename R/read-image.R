#' Images, maps and volumes
#'
#' How [read_ensemble()] reads PNG, TIFF, Esri's grids, NIfTI and FITS.
#'
#' @section Images:
#' PNG needs the png package. TIFF and Esri's ASCII grids need terra.
#'
#' * **Values** are the stored levels, such as 0 to 255 for 8 bits, with a
#'   map's scale and offset or ImageJ's calibration. A TIFF's palette only says
#'   how to display them. Colour becomes luminance (0.2126 red, 0.7152 green and
#'   0.0722 blue, with no gamma undone), unless `variable` is `"red"`,
#'   `"green"`, `"blue"` or `"alpha"`. Wholly transparent pixels, and a map's
#'   no-data value, are holes.
#' * **Places** are pixels: `x` is the column from the left and `y` the row from
#'   the top, from 1. So the matrix that `transform` and `mask` see has a row
#'   for each `x`. A map that is not rotated has its coordinates.
#' * **Pages and bands** are members, or with `along = FALSE` one 3-D field.
#'   `variable` picks a band by its label, or as `"band2"`. ImageJ's and OME's
#'   stacks have the dimensions `channel`, `z` and `time`, and then time runs
#'   over members.
#'
#' Passed over are a TIFF's thumbnails, mask and orientation tag, all but the
#' first slice of a page that has a depth, and all but a PNG's first frame.
#'
#' **NIfTI** (`.nii`, `.nii.gz`) needs RNifti. Its dimensions are `x`, `y`, `z`
#' and `time`, which runs over members. Places are in the file's space if that
#' is parallel to the voxels, and otherwise count from the first voxel in the
#' voxels' units. One file is held whole at a time.
#'
#' **FITS** (also `.fits.gz`) needs FITSio. `variable` picks an image by its
#' `EXTNAME`, and the default is the first. It is read as a NumPy array is,
#' scaled, and with `BLANK` values as holes. A linear axis has its coordinates;
#' one that is turned or on the sky counts pixels.
#' @name files_images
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
    return("grey")
  }
  announce_reading(file$path, "the luminance of its colours",
                   "For one channel, give `variable`, such as \"red\".")
  "luminance"
}

# plane(name) gives the values of each of the `channels`.
channel_values <- function(plane, channel, channels) {
  values <- plane(if (channel == "luminance") "green" else channel)
  if (channel == "luminance") {
    # In this form a grey keeps its level exactly.
    values <- values + 0.2126 * (plane("red") - values) +
      0.0722 * (plane("blue") - values)
  }
  if (channel != "alpha" && "alpha" %in% channels) {
    values[which(plane("alpha") == 0)] <- NA
  }
  values
}
