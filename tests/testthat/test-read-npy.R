npy_file <- function(name) fixture_file("npy", paste0(name, ".npy"))

test_that("either order of axes and of bytes gives the same array", {
  wanted <- list(
    "f8-little" = fixture_values, "f8-big" = fixture_values,
    "f4-little" = array(round_to_float(c(fixture_values)), c(4, 3, 2)),
    "i2-big" = round(10 * fixture_values)
  )
  for (name in names(wanted)) {
    for (order in c("C-", "F-")) {
      expect_identical(loaded_field(npy_file(paste0(order, name)))$values,
                       wanted[[name]])
    }
  }
  expect_identical(loaded_field(npy_file("version2"))$values, fixture_values)
  expect_identical(loaded_field(npy_file("half"))$values,
                   c(0.5, -3, 65504, 2^-24, Inf, NaN))
  expect_identical(loaded_field(npy_file("flags"))$values, c(1, 0, 1))
})

test_that("any axis may run over members, and any may be sliced", {
  for (path in npy_file(c("C-f8-little", "F-f8-big"))) {
    for (along in 1:3) {
      fields <- lapply(field_sources(path, along = along),
                       function(load) load()$values)
      expect_identical(unname(fields),
                       apply(fixture_values, along, identity, simplify = FALSE))
    }
    slice <- list("1" = c(4, 2), "2" = 2:3, "3" = 2)
    expect_message(sources <- field_sources(path, along = 2, slice = slice),
                   "not joined")
    expect_named(sources, c("2", "3"))
    expect_identical(sources[["3"]]()$values, fixture_values[c(2, 4), 3, 2])
    expect_equal(sources[["3"]]()$coords, list(c(2, 4)))
  }
  expect_named(read_ensemble(npy_file(c("four", "version2")), along = 3),
               c("four/1", "four/2", "version2/1", "version2/2"))
})

test_that("an array of two columns is a diagram", {
  x <- read_ensemble(npy_file(c("none", "pairs")))
  expect_identical(lapply(x, birth_death),
                   list(none = double(), pairs = c(0, Inf, 1, 2)))
})

test_that("an array that is no field, or is damaged, is refused", {
  path <- npy_file("C-f8-little")
  expect_refused(read_ensemble(npy_file("objects")), "Python objects")
  expect_refused(read_ensemble(npy_file("complex")), "\"<c16\"")
  expect_refused(read_ensemble(npy_file("records")), "records")
  expect_refused(merge_trees(npy_file("none")), "holds no field")
  expect_refused(read_ensemble(npy_file("four")), "4 dimensions.*`along`")
  expect_refused(read_ensemble(path, along = 4), "`along` names \"4\"")
  expect_refused(read_ensemble(path, "v"), "no variables")
  expect_refused(read_ensemble(path, slice = list("1" = 5)), "from 1 to 4")
  expect_refused(read_lines_as(file_bytes(path)[1:300]),
                 "172 bytes of data.*192")
  expect_refused(read_lines_as(file_bytes(path)[1:50]), "header is cut short")
  expect_refused(read_lines_as(file_bytes(path)[1:6]), "version 0")
  expect_refused(read_ensemble(local_edit(path, "shape", "shope")), "`shape`")
  huge <- local_edit(path, "(4, 3, 2), }         ", "(4, 3, 9999999999), }")
  expect_refused(read_ensemble(huge), "its shape calls for")
})

test_that("an archive's text does not hide its numbers", {
  skip_if_not_installed("zip")
  path <- second_file("lab.npz")
  expect_message(found <- loaded_field(path), "\"field\"")
  expect_identical(found, loaded_field(path, "field"))
  expect_refused(read_ensemble(path, "names"), "not real numbers")
})
