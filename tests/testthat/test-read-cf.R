# data-raw/netcdf-image-fixtures.py writes the files in files/netcdf.
skip_if_not_installed("ncdf4")
skip_if_not_installed("CFtime")

case_file <- function(...) fixture_file("cases", ...)
cf_file <- function(name) fixture_file("netcdf", paste0(name, ".nc"))
all_pairs <- function(x) unname(lapply(x, birth_death))
peak <- function(x, m = 1) {
  unname(vapply(x[[m]]$parts[[1]]$position, `[`, 0, 1))
}
hill <- c(90, 2, 60, 29)
hills <- list(hill, c(80, 1, 71, 39), c(95, 8, 50, 21, 40, 25))
hill_values <- loaded_field(case_file("twins", "hill.npy"))$values

# `dims` are made by ncdim_def(), or are sizes without a coordinate.
local_netcdf <- function(values, ..., frame = parent.frame()) {
  dims <- Map(function(dim, name) {
    if (is.list(dim)) dim else
      ncdf4::ncdim_def(name, "", seq_len(dim), create_dimvar = FALSE)
  }, list(...), names(list(...)))
  path <- withr::local_tempfile(fileext = ".nc", .local_envir = frame)
  nc <- ncdf4::nc_create(path, ncdf4::ncvar_def("h", "", unname(dims)))
  on.exit(ncdf4::nc_close(nc))
  ncdf4::ncvar_put(nc, "h", values)
  path
}

test_that("what a coordinate declares makes members, without a word", {
  days <- format(as.Date("2020-03-01") + 0:2)
  wanted <- list(
    "members-axis-t.nc" = days, "variable-in-group.nc" = days,
    "members-member-id.nc" = paste0("r", 1:3, "i1p1f1"),
    "single-steps" = c("a", "b", "c")
  )
  for (name in names(wanted)) {
    x <- expect_silent(read_ensemble(case_file(name)))
    expect_named(x, wanted[[name]])
    expect_identical(all_pairs(x), hills)
  }
  expect_identical(mt_info(x)$time, as.Date(days))
  expect_named(read_ensemble(cf_file("labels")), c("wet", "tr\u00e8s sec"))
  path <- case_file("calendar-360-day.nc")
  expect_named(read_ensemble(path), c("2021-02-01", "2021-02-30", "2022-01-01"))
  for (time in c("2021-02-30", "59")) {
    expect_identical(all_pairs(read_ensemble(path, slice = c(time = time))),
                     hills[2])
  }
})

test_that("a guess at the members is announced, and can be overridden", {
  path <- case_file("members-year.nc")
  expect_message(x <- read_ensemble(path), "each \"year\".*`along = FALSE`")
  expect_named(x, c("2001", "2002", "2003"))
  expect_identical(all_pairs(x), hills)
  expect_length(expect_silent(read_ensemble(path, along = FALSE)), 1)
  path <- case_file("along-by-number.nc")
  expect_message(x <- read_ensemble(path), "3-D.*\"sample\".*`along`")
  expect_length(x, 1)
  expect_identical(all_pairs(read_ensemble(path, along = "sample")), hills)
  expect_message(x <- read_ensemble(path, along = 3), "along \"sample\"")
  expect_identical(all_pairs(x), hills)
})

test_that("an unlimited dimension that is vertical holds no members", {
  level <- ncdf4::ncdim_def("p", "hPa", c(850, 500), unlim = TRUE)
  path <- local_netcdf(1:12, x = 3, y = 2, p = level)
  expect_length(expect_silent(read_ensemble(path)), 1)
  path <- local_netcdf(1:12, x = 3, y = 2, model_level = 2)
  expect_length(expect_silent(read_ensemble(path)), 1)
})

test_that("each realization at each time is a member", {
  expect_message(x <- read_ensemble(cf_file("forecast")),
                 "each \"run_no\" and \"when\"")
  expect_identical(all_pairs(x), lapply(0:5, `+`, hill))
  expect_identical(as.list(mt_info(x)[-1]), list(
    run_no = rep(c(7L, 9L), each = 3), viscosity = rep(c(0.5, 0.25), each = 3),
    when = as.POSIXct("2020-03-01", "UTC") + rep(0:2, 2) * 43200
  ))
  expect_message(read_ensemble(cf_file("forecast"), along = "when"),
                 "If \"run_no\" runs over members")
  one <- read_ensemble(cf_file("forecast"), slice = c(run_no = "9"))
  expect_identical(mt_info(one)$viscosity, rep(0.25, 3))
})

test_that("stations are members, each a series in time", {
  expect_message(sources <- field_sources(cf_file("stations")), "\"station\"")
  expect_named(sources, c("a", "bb", "c"))
  expect_identical(sources$bb()$values, hill_values[2, ])
  expect_identical(sources$bb()$info[c("lon", "lat")], list(lon = 1, lat = 7))
})

test_that("single coordinates and attributes are info where they vary", {
  x <- read_ensemble(cf_file(c("scalar1", "scalar2")))
  expect_mapequal(as.list(mt_info(x)), list(
    member = c("scalar1", "scalar2"), file = c("scalar1", "scalar2"),
    time = as.POSIXct("2020-03-01", "UTC") + c(0, 21600), level = c(850L, 500L),
    model = c("fine", "coarse"), dt = c(0.5, 1.5)
  ))
  expect_named(mt_info(read_ensemble(cf_file("scalar1"))), c("member", "time"))
})

test_that("times are those of Python's cftime", {
  table <- utils::read.csv(fixture_file("netcdf", "times.csv"))
  for (rows in split(table, table[c("calendar", "units")])) {
    found <- cf_times(rows$value, rows$units[1], rows$calendar[1])
    if (!is.character(found)) found <- format(found, "%F %T")
    expect_identical(substr(paste(found, "00:00:00"), 1, 19), rows$time)
  }
  expect_identical(cf_times(c(0.5, 13.5), "months since 1960-01-01", "360_day"),
                   c("1960-01-16", "1961-02-16"))
  for (values in list(NA_real_, 1e300, "a")) {
    expect_null(cf_times(values, "days since 2000-01-01", "noleap"))
  }
  expect_null(cf_times(1, "days since 2000-13-01", ""))
})

test_that("integers of 8 bytes give valid ranges and default fills", {
  for (name in c("valid-range-int64.nc", "int64-default-fill.nc")) {
    expect_identical(all_pairs(read_ensemble(case_file(name))),
                     list(c(90, 2, 60, 19)))
  }
  expect_identical(loaded_field(cf_file("groups"), "h")$values,
                   cbind(hill_values[, 1:5], NA))
})

test_that("features lie at their longitude and latitude, however stored", {
  paths <- c(case_file("packed-coordinates.nc"),
             cf_file(c("transposed", "groups", "ugrid")))
  for (path in paths) {
    x <- read_ensemble(path, if (grepl("ugrid", path)) "h")
    expect_identical(peak(x), c(15, 44))
  }
  for (path in paths[1:3]) {
    expect_identical(read_ensemble(path)[[1]]$domain$role,
                     c("longitude", "latitude"))
  }
  expect_identical(member_fields(read_ensemble(paths[2]))[[1]]$values,
                   hill_values)
  x <- expect_silent(read_ensemble(case_file("curvilinear.nc")))
  expect_identical(all_pairs(x), list(hill))
  expect_identical(peak(x), c(12.5, 41.75))
  expect_message(x <- read_ensemble(cf_file("moving"), slice = list(j = 2:6)),
                 "periodic")
  expect_identical(c(peak(x), peak(x, 2)), c(46, 11, 47, 11))
  x <- read_ensemble(cf_file("moving"), periodic = "j")
  expect_identical(x[[1]]$recipe$field$periodic, c(FALSE, TRUE))
})

test_that("a longitude wraps only if it spans the globe", {
  wrapping <- list(0:35 * 10, 0:36 * 10, c(18:35, 0:17) * 10, 17:-18 * 10 + 5,
                   round_to_float(0:3599 / 10))
  for (degrees in wrapping) expect_true(spans_globe(degrees))
  cut <- list(0:34 * 10, 0:37 * 10, c(0, 0, 180, 180), c(0, NA, 240), 0:9)
  for (degrees in cut) expect_false(spans_globe(degrees))
  path <- local_netcdf(c(9, 1, 5, 2, 3, 8),
                       a = ncdf4::ncdim_def("a", "degrees_east", 0:5 * 60))
  expect_message(x <- read_ensemble(path), "`periodic = FALSE`")
  expect_identical(all_pairs(x), list(c(9, 1, 5, 2)))
  open <- list(c(9, 1, 8, 1, 5, 2))
  x <- expect_silent(read_ensemble(path, periodic = FALSE))
  expect_identical(all_pairs(x), open)
  expect_identical(all_pairs(fields_like(path, x[[1]]$recipe)), open)
  x <- expect_silent(read_ensemble(path, slice = list(a = 1:5)))
  expect_null(x[[1]]$recipe$field$periodic)
  x <- suppressMessages(read_ensemble(path, slice = list(a = c(1:2, 5:6))))
  expect_identical(all_pairs(x), list(c(9, 1)))
})

test_that("a slice with a gap is the whole field with holes there", {
  withr::local_seed(1)
  values <- array(sample(7 * 6 * 5), c(7, 6, 5))
  path <- local_netcdf(values, x = 7, y = 6, z = 5)
  for (round in seq_len(property_cases(5))) {
    slice <- lapply(c(x = 7, y = 6, z = 5), function(n) sort(sample(n, n - 2)))
    holed <- array(NA, dim(values))
    holed[slice$x, slice$y, slice$z] <- values[slice$x, slice$y, slice$z]
    mask <- values %% 9 != 0
    suppressMessages({
      x <- read_ensemble(path, slice = slice, transform = \(x) x - 0 * sum(x),
                         mask = mask[slice$x, slice$y, slice$z])
      wanted <- merge_trees(list(holed), mask = mask)
    })
    expect_identical(x[[1]]$parts, wanted[[1]]$parts)
  }
})

test_that("scattered points need edges", {
  path <- case_file("unstructured-ncells.nc")
  expect_error(read_ensemble(path), "Give `edges`", class = "mtpga_error_input")
  edges <- utils::read.csv(case_file("twins", "ncells-edges.csv"))
  x <- read_ensemble(path, edges = edges)
  expect_identical(all_pairs(x), list(c(90, 2, 60, 26)))
  expect_identical(peak(x), c(15, 44))
  expect_error(read_ensemble(local_netcdf(1:6, nCells = 3, time = 2)),
               "Give `edges`")
})

test_that("a mesh's nodes and cells are joined as its topology says", {
  lattice <- function(nx, ny, rule) {
    # A polygon's fan takes the other diagonal than a grid's triangles.
    mirrored <- c(matrix(seq_len(nx * ny), nx)[nx:1, ])
    edge_set(matrix(mirrored[grid_edges(c(nx, ny), FALSE, rule)], ncol = 2))
  }
  for (rule in neighbourhoods) {
    found <- function(...) edge_set(loaded_field(...)$edges(rule))
    expect_identical(found(cf_file("ugrid"), "h"), lattice(8, 6, rule))
    expect_identical(found(cf_file("ugrid"), "h", slice = list(n = 9:24)),
                     lattice(8, 2, rule))
    cells <- lattice(7, 5, sub("triangles", "faces", rule))
    expect_identical(found(cf_file("ugrid"), "on_faces"), cells)
    expect_identical(found(cf_file("cell-bounds")), cells)
  }
  expect_equal(peak(read_ensemble(cf_file("cell-bounds"))), c(17.5, 46))
  expect_refused(read_ensemble(cf_file("ugrid")), "\"h\" or \"on_faces\"")
  # A triangle beside a quad.
  sides <- polygon_sides(cbind(c(1, 2, 3, NA), c(3, 4, 5, 1)))
  expect_identical(cells_sharing(sides), cbind(1, 2))
})

test_that("a damaged NetCDF file gives a result or a classed error", {
  names <- c("forecast", "stations", "moving", "ugrid", "cell-bounds")
  for (path in cf_file(names)) {
    expect_survives_fuzzing(path, \(path) mt_info(read_ensemble(path, "h")),
                            property_cases(6))
  }
})

test_that("a file that crashes the NetCDF library is refused", {
  long <- list(1:2, 2)
  names(long) <- c("values", strrep("a", 200))
  expect_refused(read_ensemble(do.call(local_netcdf, long)), "over 128 bytes")
  bytes <- file_bytes(case_file("members-member-id.nc"))
  bytes[c(4572, 7583)] <- as.raw(c(193, 102))
  expect_refused(read_lines_as(bytes), "damaged")
})

test_that("a region across the first meridian is put together", {
  x <- expect_silent(second_case("across-greenwich.nc"))
  expect_identical(all_pairs(x), hills_pairs)
  expect_identical(x[[1]]$parts$split$position,
                   list(x = c(355, 20), y = c(45, 60)))
  expect_identical(rejoined(c(-180, -170, 160, 170)), c(3L, 4L, 1L, 2L))
  expect_identical(rejoined(c(0, 5, 10, 330, 335)), c(4L, 5L, 1:3))
  for (degrees in list(0:35 * 10, c(0, 5, 10, 200, 205), c(0, 1, 3, 9))) {
    expect_true(rejoined(degrees))
  }
})

test_that("`slice` takes a range of coordinates or of dates", {
  path <- second_file("across-greenwich.nc")
  coords <- function(...) loaded_field(path, slice = list(...))$coords
  expect_identical(coords(lon = "-5:10", lat = "52:44"),
                   list(lon = c(355, 0, 5, 10), lat = c(45, 50)))
  expect_identical(coords(lon = "355 to 10"), coords(lon = "-5:10"))
  days <- function(range) names(field_sources(path, slice = list(time = range)))
  expect_identical(days("2020-01-02 to 2020-01"), c("2020-01-02", "2020-01-03"))
  expect_identical(days("2019:2020-01-02"), c("2020-01-01", "2020-01-02"))
  for (range in c("2021:2022", "1:2", "2020-1-1 to 2020-1-2", ":", NA)) {
    expect_refused(days(range), "`slice` asks for.*range")
  }
  expect_refused(coords(lat = "46:49"), "`slice` asks for")
})

test_that("units and types mean what CF says", {
  expect_identical(peak(second_case("unrelated-degrees.nc", "ftle")), c(15, 43))
  expect_identical(names(second_case("packed-date.nc"))[1], "1979-03-15")
  expect_identical(all_pairs(second_case("unsigned.nc")), list(c(32769, 1)))
  for (name in c("cells-radians.nc", "cells-degrees.nc")) {
    expect_length(birth_death(second_case(name)[[1]]), 2)
  }
  for (origin in c("20000102T030000Z", "2000-1-2 3", "2000-01-02T04:00:00+0100",
                   "2000-1-2  3:00:00 GMT", "2000-1-1 23:30 -3:30",
                   "2000010203", "2000/01/02 03:00")) {
    expect_identical(cf_times(1, paste("Hours since", origin), ""),
                     as.POSIXct("2000-01-02 04:00", "UTC"))
  }
})

test_that("weeks are times, and radians of longitude are degrees", {
  expect_identical(cf_times(2, "weeks since 2000-1-1", ""),
                   as.Date("2000-01-15"))
  path <- local_netcdf(c(9, 1, 5, 8),
                       a = ncdf4::ncdim_def("a", "radians", 0:3 * pi / 2))
  nc <- ncdf4::nc_open(path, write = TRUE)
  ncdf4::ncatt_put(nc, "a", "standard_name", "longitude")
  ncdf4::nc_close(nc)
  expect_equal(loaded_field(path)$coords, list(a = 0:3 * 90))
  expect_message(read_ensemble(path), "periodic")
})

test_that("WRF's times are dates", {
  x <- second_case("wrf-times-only.nc")
  expect_identical(all_pairs(x), hills_pairs)
  expect_identical(mt_info(x)$Time,
                   as.POSIXct("2021-06-01", "UTC") + 21600 * 0:2)
})

test_that("a coordinate that is no number is refused", {
  for (units in c("degrees_east", "m")) {
    path <- local_netcdf(c(9, 1, 5, 2),
                         a = ncdf4::ncdim_def("a", units, c(0, NaN, 20, 30)))
    expect_refusal(read_ensemble(path), "axis \"a\" is not finite")
  }
  expect_refusal(merge_trees(list(1:3), coords = c(NaN, 1, 2)), "axis 1")
})

test_that("a lack of memory is not called damage", {
  path <- second_file("unsigned.nc")
  starve <- function(nc) stop("cannot allocate vector of size 9.0 Gb")
  expect_error(reading(path, with_netcdf(path, starve)),
               class = "mtpga_error_memory")
})
