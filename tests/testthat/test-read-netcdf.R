skip_if_not_installed("ncdf4")
skip_if_not_installed("CFtime")

climate_values <- array((1:48 * 7) %% 48, c(4, 3, 2, 2))

local_climate <- function(attributes = list(), prec = "short", v4 = FALSE,
                          values = climate_values, fill = -99,
                          units = "days since 2000-02-28 00:00:00",
                          names = c("lon", "lat", "level", "time"),
                          calendar = NA, frame = parent.frame()) {
  dims <- list(
    ncdf4::ncdim_def(names[1], "degrees_east", c(0, 90, 180, 270)),
    ncdf4::ncdim_def(names[2], "degrees_north",
                     round_to_float(c(30.1, 0, -30))),
    ncdf4::ncdim_def(names[3], "hPa", c(850, 500)),
    ncdf4::ncdim_def(names[4], units, 1:2, unlim = TRUE, calendar = calendar)
  )
  path <- withr::local_tempfile(fileext = ".nc", .local_envir = frame)
  nc <- ncdf4::nc_create(path, force_v4 = v4, list(
    ncdf4::ncvar_def("mask", "", dims[1:2], 0),
    ncdf4::ncvar_def("heat", "K", dims, fill, prec = prec)
  ))
  on.exit(ncdf4::nc_close(nc))
  ncdf4::ncvar_put(nc, "heat", values)
  for (name in names(attributes)) {
    ncdf4::ncatt_put(nc, "heat", name, attributes[[name]])
  }
  path
}

test_that("time runs over members, and features lie at their coordinates", {
  for (v4 in c(FALSE, TRUE)) {
    x <- read_ensemble(local_climate(v4 = v4), slice = list(level = "500"),
                       periodic = "lon")
    days <- as.Date(c("2000-02-29", "2000-03-01"))
    expect_identical(mt_info(x), data.frame(member = format(days), time = days))
    wanted <- merge_trees(climate_values[, , 2, ], periodic = 1, coords = list(
      c(0, 90, 180, 270), round_to_float(c(30.1, 0, -30))
    ))
    expect_identical(as.data.frame(x)[2:9], as.data.frame(wanted)[2:9])
  }
})

test_that("`along`, `slice` and `variable` choose the fields", {
  path <- local_climate()
  sources <- field_sources(path, along = "level",
                           slice = list(time = "2000-03-01", lat = "30.1"))
  expect_named(sources, c("850", "500"))
  expect_identical(sources[["500"]]()$values, climate_values[, 1, 2, 2])
  expect_identical(loaded_field(path, slice = c(time = 2))$values,
                   climate_values[, , , 2])
  expect_true(all(is.na(loaded_field(path, "mask")$values)))
  expect_refused(read_ensemble(path, "rain"), "\"mask\" or \"heat\"")
  expect_refused(read_ensemble(path, slice = list(level = 500)),
                 "as text: \"850\"")
  expect_refused(read_ensemble(path, slice = list(depth = 1)),
                 "\"lon\", \"lat\"")
  both <- local_climate(names = c("lon", "lat", "member", "time"))
  expect_named(field_sources(both, along = c("member", "time"))[2:3],
               c("850/2000-03-01", "500/2000-02-29"))
})

test_that("times name the members in their own calendar", {
  named <- function(...) names(field_sources(local_climate(...)))
  expect_identical(named(units = "hours since 2000-1-1 6:30"),
                   c("2000-01-01 07:30:00", "2000-01-01 08:30:00"))
  expect_identical(named(units = "milliseconds since 2000-1-1")[2],
                   "2000-01-01 00:00:00.002")
  expect_identical(named(units = "years"), c("1", "2"))
  expect_identical(named(calendar = "none"), c("1", "2"))
  expect_identical(named(units = "months since 2000-11-15"),
                   c("2000-12-15", "2001-01-15"))
  expect_identical(named(calendar = "360_day"), c("2000-02-29", "2000-02-30"))
})

test_that("fill values are found before values are unpacked", {
  first <- function(values, ...) {
    path <- local_climate(..., values = replace(climate_values, 1:4, values))
    loaded_field(path)$values[1:4]
  }
  packing <- list(scale_factor = 0.5, add_offset = 100)
  expect_identical(first(c(-99, 4, -1, -2),
                         c(packing, list(missing_value = -1:-2))),
                   c(NA, 102, NA, NA))
  expect_identical(first(0:3, c(packing, list(valid_range = 1:2))),
                   c(NA, 100.5, 101, NA))
  expect_identical(first(0:3, c(packing, list(valid_min = 100.75))),
                   c(NA, NA, 101, 101.5))
  expect_identical(first(c(-1, -99, 0, 1), list("_Unsigned" = "true")),
                   c(65535, NA, 0, 1))
  expect_identical(first(c(1e35, 1:3), prec = "float", fill = 1e35),
                   c(NA, 1, 2, 3))
  expect_identical(first(c(15 * 2^119, 1:3), prec = "float", fill = NULL),
                   c(NA, 1, 2, 3))
})

test_that("a NetCDF file that is cut short is refused, not read as zeros", {
  for (v4 in c(FALSE, TRUE)) {
    bytes <- file_bytes(local_climate(v4 = v4))
    for (n in c(6, 100, length(bytes) - 4)) {
      expect_refused(read_lines_as(bytes[1:n]), "cut short")
    }
  }
})

test_that("NetCDF-4 and VTKHDF mix, or the error says how to make them", {
  skip_if_not_installed("hdf5r")
  paths <- normalizePath(fixture_file(
    "cases", c("curvilinear.nc", "image.vtkhdf", "variable-in-group.nc")
  ))
  last_of <- function(paths) {
    output_of_new_r(bquote({
      for (path in .(paths)) x <- try(read_ensemble(path), silent = TRUE)
      cat(if (is.character(x)) gsub("\n", "", x) else length(x), fill = TRUE)
    }))[1]
  }
  expect_identical(last_of(paths[2:3]), "3")
  expect_match(toString(last_of(paths)), "^3$|library.hdf5r")
})

test_that("a heap whose objects overrun it does not reach the library", {
  bytes <- file_bytes(local_climate(v4 = TRUE))
  first_size <- find_bytes(bytes, "GCOL") + 24
  damaged <- local_file(replace(bytes, first_size + 1, as.raw(3)))
  expect_null(check_hdf5_heaps(local_file(bytes)))
  expect_refusal(check_hdf5_heaps(damaged), "damaged")
})
