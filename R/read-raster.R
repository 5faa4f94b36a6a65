# TIFF images, stacks and maps, and Esri's grids, through terra and its GDAL.

tiff_magics <- list(c(73, 73, 42, 0), c(77, 77, 0, 42), c(73, 73, 43, 0),
                    c(77, 77, 0, 43))

is_esri_grid <- function(top, path) {
  top <- unpacked_top(top, path)
  length(grepRaw("^\\s*ncols\\s+[0-9]+\\s+nrows\\s", top[top != 0 & top < 128],
                 ignore.case = TRUE)) > 0
}

# GDAL reads any word as 0.
read_esri_grid <- function(file, choice) {
  cells <- sub("(?i)^(\\s*(n[cro]\\w+|[xy]ll\\w+|cellsize|d[xy])\\s+\\S+)+", "",
               read_text(file$path), perl = TRUE)
  if (grepl("(?i)(?<!\\S)(?!nan|null)[^-+.\\d\\s]", cells, perl = TRUE)) {
    refuse_file("one of its cells is no number.",
                hint = "Write a missing cell as the file's `NODATA_value`.")
  }
  if (is_gzip(file$top)) file$full_path <- paste0("/vsigzip/", file$full_path)
  read_raster(file, choice)
}

read_raster <- function(file, choice) {
  about <- raster_report(file$full_path)
  pages <- reported(about, "^  SUBDATASET_\\d+_NAME=(.*)")
  shapes <- reported(about, "^  SUBDATASET_\\d+_DESC=Page \\d+ (.*)")
  if (length(unique(shapes)) < 2) {
    if (length(pages) == 0) pages <- file$full_path
    return(fields_content(raster_sources(file, pages, about, choice)))
  }
  if (!identical(given_along(choice) %||% "page", "page")) {
    refuse_file("its pages differ in size or channels, so each is a member.")
  }
  raster_member_axes(file, "page")
  choice$member_axes <- character()
  kept <- chosen_indices(list(page = list(size = length(pages))),
                         choice$slice[names(choice$slice) == "page"])$page
  choice$slice$page <- NULL
  fields_content(lapply(stats::setNames(nm = kept), function(k) {
    about <- grep("^ +TIFFTAG_IMAGEDESC", raster_report(pages[k]),
                  invert = TRUE, value = TRUE)
    raster_sources(file, pages[k], about, choice)[[1]]
  }))
}

# GDAL's errors reach R as warnings. To stop within one would leave the file
# half open, and unreadable for the rest of the session.
with_gdal <- function(code) {
  need_package("terra", "to read TIFF images and rasters")
  said <- character()
  result <- decoding(withCallingHandlers(code, warning = function(warning) {
    said <<- c(said, sound_text(conditionMessage(warning)))
  }))
  faults <- grep("(GDAL error", said, fixed = TRUE, value = TRUE)
  if (length(faults) > 0) decoding(stop(faults[1])) else result
}

# The lines of GDAL's report on a file.
raster_report <- function(name) sound_text(with_gdal(terra::describe(name)))

# What the `pattern` captures in each line that it matches.
reported <- function(about, pattern) {
  sub(paste0(".*?", pattern, ".*"), "\\1",
      grep(pattern, about, perl = TRUE, value = TRUE), perl = TRUE)
}

raster_sources <- function(file, pages, about, choice) {
  # GDAL would round text to single precision, and terra refuses a rotated map.
  options <- c(if (file$format == "esri") "DATATYPE=Float64",
               if ("GeoTransform =" %in% about) "GEOREF_SOURCES=NONE")
  # A plain image of one band needs no more than the report.
  delayedAssign("raster", with_gdal(terra::rast(pages[1], opts = options)))
  plane <- plane_axes(raster, about)
  bands <- band_names(about)
  wanted <- raster_channels(file, bands, names(raster), choice)
  stack <- stack_axes(about, length(pages))
  axes <- c(
    plane, stack,
    if (length(wanted) > 1) list(band = band_axis(raster, match(wanted, bands)))
  )
  if (is.null(given_along(choice))) {
    open <- lengths(chosen_indices(axes, choice$slice)) > 1
    choice$member_axes <- raster_member_axes(file, names(axes)[open])
  }
  plan <- list(
    pages = array(pages, c(1, 1, vapply(stack, `[[`, 0, "size"))),
    bands = bands, wanted = wanted, mapped = !is.null(axes$x$values),
    signed = any(grepl("PIXELTYPE=SIGNEDBYTE", about, fixed = TRUE)),
    calibration = imagej_calibration(about), options = options
  )
  array_sources(file, axes, choice, deferred(raster_values, plan))
}

# Each band's part in a colour, or else its number.
band_names <- function(about) {
  parts <- ascii_lower(reported(about, "^Band \\d+ .*ColorInterp=(\\w+)"))
  if (any(grepl(" Type=C", about))) refuse_file("its values are complex.")
  names <- paste0("band", seq_along(parts))
  named <- parts %in% c(colour_channels, "alpha") & !duplicated(parts)
  names[named] <- parts[named]
  if (sum(names != "alpha") == 1) names[names != "alpha"] <- "grey"
  replace(names, parts == "palette", "index")
}

# The one channel to read, or the bands that lie along the axis "band". A band
# may also be chosen by its `label`.
raster_channels <- function(file, bands, labels, choice) {
  wanted <- choice$variable
  layered <- !all(colour_channels %in% bands) ||
    "band" %in% c(given_along(choice), names(choice$slice))
  if (is.null(wanted) && layered) {
    return(setdiff(bands, "alpha"))
  }
  if (isTRUE(wanted %in% setdiff(labels, bands))) {
    return(bands[match(wanted, labels)])
  }
  choose_channel(file, c(bands, if ("index" %in% bands) colour_channels),
                 wanted)
}

# Where the file gives no labels, terra makes them from its name.
band_axis <- function(raster, at) {
  labels <- names(raster)[at]
  stem <- file_stem(sub("^GTIFF_DIR:\\d+:", "", terra::sources(raster)[1]))
  own <- !anyDuplicated(labels) && !any(endsWith(labels, paste0(stem, "_", at)))
  list(size = length(at), labels = if (own) labels,
       info = lapply(layer_info(raster), `[`, at))
}

# A map that is not rotated has coordinates. Any other image counts its pixels.
plane_axes <- function(raster, about) {
  size <- as.double(unlist(strsplit(reported(about, "^Size is (.*)"), ",")))
  if (length(size) != 2) refuse_file("it is damaged or cut short.")
  check_limit(prod(size), "values", "values")
  axes <- list(x = list(size = size[1]), y = list(size = size[2]))
  if (any(startsWith(about, "Origin = "))) {
    axes$x$values <- terra::xFromCol(raster, seq_len(size[1]))
    axes$y$values <- terra::yFromRow(raster, seq_len(size[2]))
  }
  if (!is.null(axes$x$values) && any(grepl("^GEOGCR?S", about))) {
    axes$x <- c(axes$x, earth = "x", circular = TRUE,
                wraps = spans_globe(axes$x$values))
    axes$y$earth <- "y"
  }
  axes
}

raster_member_axes <- function(file, open) {
  if ("channel" %in% open) {
    refuse_ambiguous("one channel of a stack" = "slice = list(channel = 1)",
                     "a member in each channel" = "along = \"channel\"")
  }
  layers <- intersect(c("page", "band"), open)
  if (length(layers) > 0) {
    announce_reading(file$path, paste("a member for each", listed(layers)),
                     "For one 3-D field, give `along = FALSE`.")
  } else if ("z" %in% open && !"time" %in% open) {
    announce_reading(file$path, "one 3-D field",
                     "For a member on each page, give `along = \"z\"`.")
  }
  intersect(c("page", "time", "band"), open)
}

# The axes that `n` pages run over, fastest first, by ImageJ's or OME's account.
stack_axes <- function(about, n) {
  size <- function(keys) {
    vapply(paste0(keys, "(\\d+)"), \(key) c(reported(about, key), 1)[1], "")
  }
  order <- reported(about, "DimensionOrder=\"XY([ZCT]{3})\"")
  order <- unlist(strsplit(utils::head(order, 1), ""))
  sizes <- as.double(size(sprintf(" Size%s=\"", order)))
  if (any(grepl("DESCRIPTION=ImageJ=", about, fixed = TRUE))) {
    # Of a stack over 4 GB, ImageJ lists only the first page.
    if (as.double(size("^images=")) > n) {
      refuse_file("it lists fewer pages than it says it has.")
    }
    order <- c("C", "Z", "T")
    sizes <- as.double(size(c("^channels=", "^slices=", "^frames=")))
  } else {
    sizes <- sizes / sum(startsWith(about, "Band "))^(order == "C")
  }
  names(sizes) <- c(C = "channel", Z = "z", T = "time")[order]
  if (prod(sizes) != n || !all(is_whole(sizes))) sizes <- c(page = n)
  lapply(sizes[sizes > 1], function(size) list(size = as.double(size)))
}

# The coefficients of a polynomial, if ImageJ calibrated the values by one.
imagej_calibration <- function(about) {
  kind <- reported(about, "^cf=(\\d+)$")
  if (any(!kind %in% 0:3)) {
    notify("ImageJ's calibration is no polynomial, and is not applied.")
  } else if (length(kind) > 0) {
    parse_numbers(reported(about, "^c[0-4]=(.*)"))
  }
}

raster_values <- function(plan, at) {
  pages <- do.call(`[`, c(list(plan$pages, 1, 1),
                          at[seq_along(dim(plan$pages))[-(1:2)]]))
  wanted <- plan$wanted[if (length(plan$wanted) > 1) at[[length(at)]] else 1]
  unlist(lapply(wanted, function(channel) {
    lapply(pages, function(page) {
      raster <- with_gdal(terra::rast(page, opts = plan$options))
      plane <- function(name) with_gdal(raster_plane(raster, name, plan))
      channel_values(plane, channel, plan$bands)[at[[1]], at[[2]]]
    })
  }), use.names = FALSE)
}

raster_plane <- function(raster, name, plan) {
  band <- match(name, plan$bands)
  values <- layer_values(raster, if (is.na(band)) 1 else band)
  # Some versions of terra turn an image that is no map upside down.
  is_flipped <- get0("is.flipped", asNamespace("terra"))
  if (!plan$mapped && !is.null(is_flipped) && any(is_flipped(raster))) {
    values <- values[, rev(seq_len(ncol(values))), drop = FALSE]
  }
  if (is.na(band)) {
    palette <- terra::coltab(raster)[[1]]
    values[] <- palette[[name]][values + 1]
    return(values)
  }
  # Before GDAL 3.7, signed bytes arrive as unsigned ones.
  if (plan$signed) values <- values - 256 * (values > 127)
  if (is.null(plan$calibration)) {
    return(values)
  }
  Reduce(function(sum, term) sum * values + term, rev(plan$calibration), 0)
}
