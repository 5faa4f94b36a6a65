skip_if_not_installed("htmlwidgets")
skip_if_not_installed("jsonlite")

places_of <- function(fit, ...) pga_explore(fit, surface = FALSE, ...)$x$places

greys <- function(raster) {
  matrix(as.integer(jsonlite::base64_dec(raster$greys)), raster$width)
}

doubles <- function(x) {
  readBin(jsonlite::base64_dec(x$doubles), "double", 1e4, endian = "little")
}

test_that("a map's picture rises along both axes, and keeps holes", {
  fields <- lapply(1:3, function(i) i * matrix(c(0, 254, NA, 7, 100, 9), 3))
  coords <- list(lon = c(179, -180, -179), lat = c(5, 0))
  fit <- pga(merge_trees(fields, coords = coords), rank = 1)
  places <- places_of(fit, field = fields, coords = coords)
  expect_identical(unclass(places$titles), c("lon", "lat"))
  picture <- places$pictures[[2]]
  expect_identical(lapply(picture$box, doubles),
                   list(c(178.5, 181.5), c(-2.5, 7.5)))
  expect_identical(greys(picture$rasters[[1]][[1]]),
                   matrix(c(8L, 101L, 10L, 1L, 255L, 0L), 3))
  expect_identical(doubles(picture$rasters[[1]][[1]]$range), c(0, 508))
  expect_length(places_of(fit)$pictures, 0)
  expect_error(places_of(fit, field = fields[1:2]), class = "mtpga_error")
})

test_that("a volume shows its greatest values, or for a join tree its least", {
  values <- array((1:60 * 37) %% 61, 3:5)
  values[1:2] <- c(0, 254)
  for (sight in c("greatest", "least")) {
    found <- grey_rasters(sight, values, list(1:3, 1:4, 1:5))
    wanted <- lapply(list(1:2, c(1, 3), 2:3), function(plane) {
      apply(values, plane, if (sight == "least") min else max)
    })
    ends <- range(unlist(wanted))
    expect_equal(lapply(found, greys), lapply(wanted, function(seen) {
      1 + round(254 * (seen - ends[1]) / diff(ends))
    }))
  }
})

test_that("a long series keeps its narrowest peak and dip", {
  values <- replace(sin(1:1e4 / 500), c(1234, 7777), c(9, -9))
  curve <- lapply(series_curve(1e4:1, values, 50), doubles)
  expect_lte(length(curve[[1]]), 50)
  expect_false(is.unsorted(curve[[1]]))
  expect_identical(curve[[1]][match(c(9, -9), curve[[2]])],
                   10001 - c(1234, 7777))
})

test_that("pictures share a budget, and the axes' ends get theirs first", {
  fields <- simulate_fields(12, seed = 1)$fields
  fit <- pga(merge_trees(fields, threshold = 0.05))
  table <- branch_columns(fit$data)
  branches <- shown_branches(fit, fit$data, table, list())
  axes <- map_axes(fit$data, table)
  pictures <- explorer_pictures(fit, fit$data, axes, fields, NULL, branches,
                                bytes = 7000, most = 7)
  members <- vapply(pictures, `[[`, 0, "member") + 1
  expect_length(unique(members), 7)
  expect_true(all(apply(fit$scores, 2, which.max) %in% members))
  sizes <- vapply(pictures, function(picture) {
    sum(nchar(c(picture$rasters[[1]][[1]]$greys, unlist(picture$outlines))))
  }, 0)
  expect_lte(0.75 * sum(sizes), max(7000 - 45 * nrow(branches), 1750))
  expect_gt(min(sizes), 100)
})

test_that("the key has the field's range, though the picture is thinned", {
  values <- replace(matrix(0, 40, 80), cbind(2:3, 2), c(0.784, -1))
  grid <- list(values = values, coords = list(x = 1:40, y = 1:80))
  picture <- field_picture(grid, list(x = list(), y = list()), "least", 50)
  expect_identical(picture$size, c(5L, 10L))
  expect_identical(doubles(picture$rasters[[1]][[1]]$range), c(-1, 0.784))
})

test_that("regions are outlined in pixels, and composites are centred on 0", {
  fields <- lapply(1:3, function(i) {
    replace(matrix(0, 6, 4), cbind(c(1, 2, 5), c(1, 1, 4)), c(8 + i, 7, 2))
  })
  coords <- list(x = 1:6, y = 4:1)
  fit <- pga(merge_trees(fields, coords = coords), rank = 1)
  places <- places_of(fit, field = fields, coords = coords)
  boxes <- lapply(places$pictures[[2]]$outlines, function(planes) {
    ends <- matrix(as.integer(jsonlite::base64_dec(planes[[1]])), 2)
    c(apply(ends, 1, range))
  })
  expect_mapequal(boxes, list(`2` = c(0L, 2L, 3L, 4L), `3` = c(4L, 5L, 0L, 1L)))
  composite <- places$composites[[1]]$rasters[[1]][[1]]
  expect_equal(doubles(composite$range), c(-1, 1))
  expect_equal(abs(greys(composite) - 128),
               replace(matrix(0, 6, 4), cbind(1, 4), 127))
  other <- places_of(fit, field = lapply(fields, `-`), coords = coords)
  expect_length(other$pictures[[2]]$outlines, 0)
})

test_that("fields are read again, and no path enters the page", {
  skip_if_not_installed("withr")
  folder <- withr::local_tempdir()
  paths <- file.path(folder, paste0(1:3, ".csv"))
  for (i in 1:3) {
    table <- cbind(expand.grid(x = 1:3, y = 1:2), value = i * c(1, 5, 2, 0:2))
    utils::write.csv(table, paths[i], row.names = FALSE)
  }
  fit <- pga(suppressMessages(read_ensemble(paths)), rank = 1)
  expect_length(places_of(fit)$pictures, 3)
  expect_length(places_of(fit, field = FALSE)$pictures, 0)
  unlink(paths[2])
  expect_message(places <- places_of(fit), "1 member without a field",
                 class = "mtpga_message")
  expect_identical(vapply(places$pictures, `[[`, 0, "member"), c(0, 2))
  expect_false(grepl(basename(folder), explorer_json(places), fixed = TRUE))
})

test_that("members on different grids have pictures, but no composite", {
  fields <- list(matrix(1:6, 2), matrix(2 * 1:6, 3), matrix(3 * 1:6, 2))
  places <- places_of(pga(merge_trees(fields), rank = 1), field = fields)
  expect_identical(lapply(places$pictures, \(one) names(one$outlines)),
                   list("0", "1", "2"))
  expect_length(places$composites, 0)
})

test_that("members without places have no map", {
  fit <- pga(data.frame(member = 1:3, birth = 0, death = 1:3))
  expect_null(places_of(fit))
  expect_error(places_of(fit, field = list(1:3, 1:3, 1:3)), "`field` cannot",
               class = "mtpga_error_argument")
})
