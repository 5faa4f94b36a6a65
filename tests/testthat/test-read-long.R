maps <- simulate_fields(3, 1, c(12, 7), peaks = 3, noise = 0, seed = 1)$fields
maps <- array(round(100 * unlist(maps)), c(12, 7, 3))
globe <- list(lon = seq(0, 330, 30), lat = seq(-60, 60, 20))
cells <- cbind(expand.grid(c(globe, list(time = 2001:2003))), sst = c(maps))
read_cells <- function(table, ...) {
  read_lines_as(utils::capture.output(utils::write.csv(table)), ...)
}
parts_of <- function(x) lapply(unname(unclass(x)), `[[`, "parts")

test_that("a table of longitudes and latitudes holds maps of the globe", {
  wanted <- merge_trees(maps, coords = globe, periodic = "lon")
  with_error <- cbind(cells, sd = seq_len(nrow(cells)))
  for (table in list(cells, cells[4:1], cells[c(2, 1, 4, 3)], with_error)) {
    expect_message(x <- read_cells(table), "a map of `sst` for each `time`")
    expect_named(x, c("2001", "2002", "2003"))
    expect_identical(parts_of(x), parts_of(wanted))
    expect_identical(x[[1]]$domain$role, c("longitude", "latitude"))
  }
  expect_message(x <- read_cells(cells, variable = "sst", along = "time"),
                 "spans the globe")
  expect_identical(parts_of(x), parts_of(wanted))
  one <- stats::setNames(cells[cells$time == 2002, c(2, 1, 4)],
                         c("Latitude", "Longitude", "SST"))
  expect_identical(parts_of(read_cells(one)), parts_of(wanted[2]))
})

test_that("stations give series, even where they stand on a grid", {
  stations <- cbind(site = paste0("s", 1:84), cells)
  expect_message(x <- read_cells(stations), "a series of `sst` for each `site`")
  expect_identical(x$s5$parts$split$birth[1], max(maps[5, 1, ]))
  expect_length(read_cells(stations, variable = "sst", along = "site"), 84)
  expect_length(read_cells(stations, variable = "sst", along = "time"), 3)
  scattered <- transform(stations[-1], lon = 1:84, lat = 84:1 / 2)
  expect_message(read_cells(scattered), "a series of `sst`")
})
