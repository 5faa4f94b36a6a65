# Other packages' rasters, spectra and series as fields.

# A list of the fields in `x`, named if it names them, or NULL if `x` is no such
# object.
foreign_fields <- function(x) {
  if (inherits(x, "SpatRaster")) {
    terra_fields(x)
  } else if (inherits(x, "stars")) {
    stars_fields(x)
  } else if (inherits(x, "MassSpectrum")) {
    list(new_field(x@intensity, list(mass = x@mass)))
  } else if (stats::is.ts(x)) {
    values <- matrix(x, NROW(x), dimnames = list(NULL, colnames(x)))
    fields <- series_fields(values, c(stats::time(x)))
    if (is.matrix(x)) fields else unname(fields)
  } else if (is_surface(x)) {
    list(new_field(x[["z"]], x[c("x", "y")]))
  }
}

is_foreign_field <- function(x) {
  inherits(x, c("SpatRaster", "stars", "MassSpectrum", "ts")) || is_surface(x)
}

# As kde2d() returns, and image() takes.
is_surface <- function(x) {
  is.list(x) && !is.data.frame(x) && is.matrix(x[["z"]]) &&
    is.null(c(dim(x[["x"]]), dim(x[["y"]]))) &&
    identical(dim(x[["z"]]), c(length(x[["x"]]), length(x[["y"]])))
}

terra_fields <- function(x) {
  need_package("terra", "for a SpatRaster")
  coords <- list(x = terra::xFromCol(x, seq_len(terra::ncol(x))),
                 y = terra::yFromRow(x, seq_len(terra::nrow(x))))
  info <- layer_info(x)
  on_globe <- isTRUE(terra::is.lonlat(x, warn = FALSE))
  lapply(stats::setNames(seq_along(names(x)), names(x)), function(k) {
    map_field(layer_values(x, k), coords, on_globe, lapply(info, `[`, k))
  })
}

# terra's versions differ in the type that they give, and in its missing value.
layer_values <- function(raster, k) {
  if (terra::nlyr(raster) > 1) raster <- raster[[k]]
  values <- as.double(terra::values(raster, mat = FALSE))
  matrix(replace(values, is.na(values), NA), terra::ncol(raster))
}

layer_info <- function(raster) {
  time <- terra::time(raster)
  if (all(is.na(time))) list() else list(time = time)
}

map_field <- function(values, coords, on_globe, info) {
  field <- new_field(values, coords, info = info)
  if (on_globe && is.list(coords)) {
    field$geographic <- names(coords)
    field$grid <- list(wraps = c(spans_globe(coords[[1]]), FALSE))
  } else if (on_globe) {
    field$geographic <- colnames(coords)
  }
  field
}

# A member for each attribute, at each position beyond the raster's two axes.
stars_fields <- function(x) {
  need_package("stars", "for a stars object")
  if (inherits(x, "stars_proxy")) x <- stars::st_as_stars(x)
  layout <- attr(stars::st_dimensions(x), "raster")
  plane <- layout$dimensions
  if (anyNA(plane) || !all(vapply(x, is_field_values, NA))) {
    raise("input", "A stars object must be a raster of numbers.")
  }
  others <- setdiff(names(dim(x)), plane)
  x <- aperm(x, c(plane, others))
  size <- unname(dim(x)[plane])
  along <- function(name, ...) stars::st_get_dimension_values(x, name, ...)
  coords <- if (layout$curvilinear || any(layout$affine != 0)) {
    as.matrix(as.data.frame(x, center = TRUE)[seq_len(prod(size)), plane])
  } else {
    lapply(stats::setNames(nm = plane), \(k) as.double(along(k, center = TRUE)))
  }
  others <- setdiff(names(dim(x)), plane)
  at <- expand.grid(
    c(lapply(stats::setNames(nm = others), along, center = FALSE),
      if (length(x) > 1 || length(others) == 0) list(attribute = names(x))),
    stringsAsFactors = FALSE
  )
  values <- unlist(unclass(x), use.names = FALSE)
  on_globe <- isTRUE(stars::st_dimensions(x)[[plane[1]]]$refsys$IsGeographic)
  fields <- lapply(seq_len(nrow(at)), function(k) {
    own <- array(values[(k - 1) * prod(size) + seq_len(prod(size))], size)
    map_field(own, coords, on_globe, lapply(at, `[`, k))
  })
  labels <- unname(lapply(at, label_text))
  stats::setNames(fields, do.call(paste, c(labels, sep = "/")))
}

# Whether one more step, or none, leads from the last longitude to the first.
spans_globe <- function(degrees) {
  if (!is.numeric(degrees) || length(degrees) < 3 ||
        !isTRUE(all(abs(degrees) <= 720))) {
    return(FALSE)
  }
  steps <- (diff(as.double(degrees)) + 180) %% 360 - 180
  left <- 360 - abs(sum(steps))
  step <- max(abs(steps[c(1, length(steps))]))
  is_monotone(cumsum(c(0, steps))) && left > -step / 4 && left < 1.25 * step
}

is_monotone <- function(x) {
  isFALSE(is.unsorted(x)) || isFALSE(is.unsorted(rev(x)))
}
