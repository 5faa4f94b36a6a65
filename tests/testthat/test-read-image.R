# data-raw/netcdf-image-fixtures.py writes the files in files/images.
skip_if_not_installed("png")
skip_if_not_installed("terra")

image_file <- function(name) fixture_file("images", name)
pixels <- function(name, ...) loaded_field(image_file(name), ...)$values
ramp <- matrix((0:359 * 7) %% 251, 20)
colours <- list(red = ramp, green = 250 - ramp, blue = ramp %/% 2)
hill_values <- loaded_field(fixture_file("cases", "twins", "hill.npy"))$values

test_that("a folder of images has a member in each, with x across and y down", {
  x <- expect_silent(read_ensemble(fixture_file("cases", "png")))
  expect_identical(lapply(x, birth_death), list(
    frame1 = c(90, 2, 60, 29), frame2 = c(80, 1, 71, 39),
    frame3 = c(95, 8, 50, 21, 40, 25)
  ))
  expect_identical(x[[1]]$parts$split$position, list(x = c(2, 7), y = c(2, 5)))
  expect_identical(pixels("grey16.png", slice = list(x = 3:5, y = 2:3)),
                   ramp[3:5, 2:3] * 257 + 1)
})

test_that("plots do not hide a folder's diagrams, nor labels its images", {
  folder <- withr::local_tempdir()
  file.copy(fixture_file("cases", "png", paste0("frame", 1:3, ".png")), folder)
  local_file(c("file,label", "frame1.png,cat"), "a.csv", folder = folder)
  expect_message(x <- read_ensemble(folder), "a.csv")
  expect_length(x, 3)
  local_file(c("birth,death", "0,1"), "a.csv", folder = folder)
  expect_message(x <- read_ensemble(folder), "frame1.png")
  expect_named(x, "a")
})

test_that("samples keep their stored values, however they are packed", {
  for (name in c("i2-lzw-predictor-big.tif", "f4-deflate-predictor.tif",
                 "f8-tiles-bigtiff.tif")) {
    expect_identical(pixels(name), ramp - 100)
  }
  expect_identical(pixels("i1-plain.tif"), pmin(ramp - 100, 127))
  for (name in c("bilevel.png", "bilevel.tif")) {
    expect_identical(pixels(name), (ramp > 100) + 0)
  }
})

test_that("colour becomes luminance, unless a channel is named", {
  luminance <- Reduce(`+`, Map(`*`, colours, c(0.2126, 0.7152, 0.0722)))
  for (name in c("rgb-planes.tif", "rgb-lzw.tif")) {
    expect_message(found <- pixels(name), "luminance.*`variable`")
    expect_equal(found, luminance)
    for (channel in names(colours)) {
      expect_identical(pixels(name, channel), colours[[channel]])
    }
  }
  green <- matrix(c(9, 0, 200, 0)[ramp %% 4 + 1], 20)
  # GDAL rounds a palette's 16 bits down.
  expect_lte(max(abs(pixels("palette.tif", "G") - green)), 1)
  expect_identical(pixels("palette.tif"), ramp %% 4)
  expect_identical(pixels("palette.png", "green"),
                   replace(green, green == 9, NA))
  expect_equal(pixels("rgba.png", "luminance"),
               replace(luminance, ramp == 7, NA))
  expect_identical(pixels("rgba.png", "alpha"), (ramp != 7) * 128)
  expect_refused(pixels("grey16.png", "red"), "\"grey\"")
  expect_message(sources <- field_sources(image_file("bands.tif")), "band")
  expect_identical(lapply(sources, function(load) load()$values),
                   list("1" = colours$red, "2" = colours$green))
  expect_identical(pixels("bands.tif", "band2"), colours$green)
})

test_that("a TIFF's pages are members, unless it says what they are", {
  raised <- function(by) outer(hill_values, by, "+")
  expect_message(sources <- field_sources(image_file("pages.tif")),
                 "`along = FALSE`")
  expect_identical(sources[["3"]]()$values, hill_values + 2)
  expect_identical(pixels("pages.tif", along = FALSE), raised(0:2))
  expect_refused(pixels("imagej.tif"), "slice = list\\(channel = 1\\)")
  sources <- field_sources(image_file("imagej.tif"), slice = c(channel = 2))
  expect_length(sources, 2)
  expect_identical(sources[[2]]()$values, raised(c(7, 9, 11)))
  expect_identical(pixels("ome.tif"), raised(c(0, 2, 4)))
  expect_message(sources <- field_sources(image_file("uneven.tif")), "page")
  expect_identical(lapply(sources, function(load) load()$values),
                   list("1" = hill_values, "2" = hill_values[, 1:4]))
})

test_that("a GeoTIFF has its map's coordinates, and holes for no data", {
  field <- loaded_field(image_file("map.tif"))
  expect_identical(field$values, replace(hill_values, hill_values == 90, NA))
  expect_identical(field$coords, list(x = 12.5 + 5 * 0:7, y = 58 - 4 * 0:5))
})

test_that("a display table changes no value, and a calibration does", {
  pairs <- function(name) lapply(second_case(name), birth_death)
  for (name in c("imagej-inverted.tif", "imagej-lut-rainbow.tif")) {
    expect_identical(pairs(name)[[1]], hills_pairs[[1]])
  }
  expect_identical(unname(pairs("imagej-lut-green.tif")), hills_pairs)
  expect_identical(pairs("bool.tif")[[1]], c(1, 0, 1, 0))
  expect_identical(pairs("imagej-signed.tif")[[1]], c(40, -48, 10, -24))
  values <- function(name) loaded_field(second_file(name))$values
  expect_identical(values("packbits-predictor.tif")[1:4], c(122, 114, 62, 172))
  expect_identical(sum(is.na(values("sparse.tif"))), 800L)
  expect_identical(sum(is.na(values("short-nodata.tif"))), 1L)
})

test_that("a map is scaled and placed, with a member in each band", {
  places <- list(x = c(1015, 1045), y = c(2065, 2015))
  scaled <- second_case("geotiff-scaled.tif")[[1]]
  expect_equal(birth_death(scaled), hills_pairs[[1]])
  expect_identical(scaled$parts$split$position, places)
  grid <- second_case("esri-grid.asc")[[1]]
  expect_identical(birth_death(grid), c(90, 2, 60, 15))
  expect_identical(grid$parts$split$position, places)
  expect_identical(
    lapply(second_case("geotiff-layers.tif", along = "band"), birth_death),
    stats::setNames(hills_pairs, c("jan", "feb", "mar"))
  )
  expect_identical(birth_death(second_case("geotiff-layers.tif", "feb")[[1]]),
                   hills_pairs[[2]])
})

test_that("an Esri grid keeps its digits, and has no words for cells", {
  grid <- function(cell) {
    c("ncols 2", "nrows 2", "xllcorner 0", "yllcorner 0", "cellsize 1",
      paste(cell, 2), "3 nan")
  }
  wanted <- c(1.23456789012, 2, 3, NA)
  for (content in list(grid(wanted[1]), gzip_bytes(grid(wanted[1])))) {
    expect_equal(c(loaded_field(local_file(content, "a.asc"))$values), wanted,
                 tolerance = 1e-14)
  }
  expect_refused(read_lines_as(grid(NA)), "no number")
})

test_that("a rotated map counts its pixels, and complex values are refused", {
  expect_identical(loaded_field(image_file("rotated.tif")),
                   loaded_field(image_file("pages.tif"), slice = c(page = 1)))
  expect_refused(read_ensemble(image_file("complex.tif")), "complex")
})

test_that("a map of the globe is measured on the globe", {
  skip_if_not_installed("ncdf4")
  apart <- function(names) {
    x <- suppressMessages(second_case(names))
    c(mt_dist(x, metric = mt_metric(place = 1)))
  }
  expect_equal(apart(c("pole1.tif", "pole2.tif")), apart("pole.nc"))
  expect_lt(apart("pole.nc"), 10)
})

test_that("an image's claims are checked before it is decoded", {
  png <- file_bytes(image_file("grey16.png"))
  sized <- function(n) {
    replace(png, 17:24, writeBin(as.integer(c(n, n)), raw(), endian = "big"))
  }
  expect_refused(read_lines_as(sized(1e5)), "the limit is")
  expect_refused(read_lines_as(sized(1e4)), "cannot hold 10000 x 10000")
  tiff <- file_bytes(image_file("turned.tif"))
  expect_refused(read_lines_as(replace(tiff, 19:22, as.raw(c(0, 0, 0, 64)))),
                 "the limit is")
  for (bytes in list(png, tiff)) {
    for (n in c(9, 30, length(bytes) - 30)) {
      expect_refused(read_lines_as(bytes[1:n]), "cut short")
    }
  }
  # A chunk that claims to run on beyond the end of the file.
  expect_refused(read_lines_as(replace(png, 35, as.raw(1))), "damaged")
  lzw <- file_bytes(image_file("rgb-lzw.tif"))
  expect_refused(read_lines_as(replace(lzw, 20:40, as.raw(255)), "red"),
                 "damaged")
})

test_that("a damaged image gives a result or a classed error", {
  names <- c("palette.png", "palette.tif", "i2-lzw-predictor-big.tif",
             "f8-tiles-bigtiff.tif", "ome.tif", "map.tif")
  for (path in image_file(names)) {
    expect_survives_fuzzing(path, read_ensemble, property_cases(8))
  }
})
