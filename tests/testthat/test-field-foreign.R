positions <- function(x, m = 1) unname(x[[m]]$parts$split$position)

test_that("a raster object gives what its file does, with its times", {
  skip_if_not_installed("terra")
  skip_if_not_installed("stars")
  path <- second_file("geotiff-layers.tif")
  wanted <- as.data.frame(read_ensemble(path, along = "band"))
  columns <- c("member", "birth", "death", "x", "y")
  days <- as.Date("2020-01-15") + 31 * 0:2
  raster <- terra::rast(path)
  cube <- stars::read_stars(path)
  for (x in list(raster, cube, stars::read_stars(path, proxy = TRUE))) {
    expect_identical(as.data.frame(merge_trees(x))[columns], wanted[columns])
  }
  terra::time(raster) <- days
  expect_identical(mt_info(merge_trees(raster))$time, days)
  cube <- stars::st_set_dimensions(cube, 3, days, names = "time")
  expect_equal(mt_info(merge_trees(aperm(cube, 3:1)))$time, days)
  expect_named(merge_trees(list(a = raster[[1]], b = raster[[2:3]])),
               c("a", "b/feb", "b/mar"))
  fit <- suppressMessages(pga(merge_trees(raster), 1))
  expect_equal(predict(fit, raster), predict(fit, merge_trees(raster)))
})

test_that("a raster of the globe wraps round", {
  skip_if_not_installed("terra")
  skip_if_not_installed("stars")
  path <- second_file("pole1.tif")
  for (x in list(terra::rast(path), stars::read_stars(path))) {
    expect_message(trees <- merge_trees(x), "periodic")
    expect_identical(trees[[1]]$domain$role, c("longitude", "latitude"))
  }
})

test_that("a curvilinear raster has a place for each cell", {
  skip_if_not_installed("stars")
  values <- cbind(c(1, 2, 3), c(2, 9, 4))
  x <- stars::st_as_stars(stars::st_as_stars(v = values), curvilinear = list(
    X1 = 10 * row(values) + col(values), X2 = 5 * col(values) + row(values)
  ))
  expect_identical(positions(merge_trees(x)), list(22, 12))
})

test_that("spectra, surfaces and series keep their places", {
  surface <- list(x = 10 * 1:3, y = 1:2, z = cbind(c(9, 1, 5), c(8, 0, 4)))
  x <- merge_trees(surface)
  expect_identical(lapply(x, birth_death), list("1" = c(9, 0, 5, 1)))
  expect_identical(positions(x), list(c(10, 30), c(1, 1)))
  expect_named(merge_trees(list(a = surface, b = surface)), c("a", "b"))
  line <- c(2, 5, 40, 90, 55, 26, 31, 60, 44, 12, 7, 3)
  expect_identical(positions(merge_trees(stats::ts(line, start = 2001))),
                   list(c(2004, 2008)))
  both <- merge_trees(stats::ts(cbind(a = line, b = rev(line)), start = 2001))
  expect_identical(positions(both, "b"), list(c(2009, 2005)))
  skip_if_not_installed("MALDIquant")
  spectrum <- MALDIquant::createMassSpectrum(2^(0:4), c(1, 6, 2, 9, 0))
  x <- merge_trees(list(spectrum))
  expect_identical(birth_death(x[[1]]), c(9, 0, 6, 2))
  expect_identical(positions(x), list(c(8, 2)))
})
