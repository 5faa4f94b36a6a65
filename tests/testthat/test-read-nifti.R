skip_if_not_installed("RNifti")

test_that("a NIfTI file has a member for each time, placed in its space", {
  x <- second_case("hills.nii.gz")
  expect_identical(unname(lapply(x, birth_death)), hills_pairs)
  values <- replace(fixture_values, 2, NaN)
  image <- RNifti::asNifti(values)
  RNifti::sform(image) <- structure(
    rbind(cbind(diag(c(-2, 3, 1)), c(90, -10, 0)), c(0, 0, 0, 1)), code = 2L
  )
  path <- withr::local_tempfile(fileext = ".nii")
  RNifti::writeNifti(image, path)
  field <- loaded_field(path)
  expect_identical(field$values, values)
  expect_identical(field$coords,
                   list(x = 90 - 2 * 0:3, y = c(-10, -7, -4), z = c(0, 1)))
  for (n in c(100, file.size(path) - 8)) {
    expect_refused(read_lines_as(file_bytes(path)[1:n], name = "a.nii"),
                   "damaged")
  }
  expect_survives_fuzzing(path, read_ensemble, property_cases(8))
})

test_that("a volume may be unsigned, and in either byte order", {
  volume <- function(endian) {
    put <- function(x, size) writeBin(x, raw(), size, endian = endian)
    c(put(348L, 4), raw(36), put(c(2L, 2L, 2L, rep(1L, 5)), 2), raw(14),
      put(c(768L, 32L, 0L), 2), put(c(rep(1, 8), 352), 4), raw(232),
      charToRaw("n+1"), raw(5), put(c(1L, -1L, NA, 7L), 4))
  }
  for (endian in c("little", "big")) {
    path <- local_file(volume(endian), "a.nii")
    expect_identical(c(loaded_field(path)$values), c(1, 2^32 - 1, 2^31, 7))
  }
  expect_refused(read_ensemble(path, "v"), "no variables")
  file.copy(second_file("hills.nii.gz"), paste0(path, ".gz"))
  expect_refused(read_ensemble(paste0(path, ".gz")), "beside it")
})

test_that("a NIfTI file whose orientation is not a number keeps its spacing", {
  path <- withr::local_tempfile(fileext = ".nii")
  image <- RNifti::asNifti(fixture_values)
  RNifti::sform(image) <- structure(diag(4), code = 2L)
  RNifti::writeNifti(image, path)
  bytes <- replace(file_bytes(path), 285:288, writeBin(NaN, raw(), size = 4))
  writeBin(bytes, path)
  expect_identical(loaded_field(path)$coords$x, c(0, 1, 2, 3))
})

test_that("impossible sizes and types in a NIfTI header are refused", {
  path <- withr::local_tempfile(fileext = ".nii")
  # The high bytes of the count of axes and of two sizes, and the type.
  for (version in 1:2) {
    RNifti::writeNifti(fixture_values, path, version = version)
    expect_identical(loaded_field(path)$values, fixture_values)
    at <- list(c(42, 44, 46, 71), c(18, 32, 40, 13))[[version]]
    for (k in 1:4) {
      bytes <- replace(file_bytes(path), at[k], as.raw(if (k < 4) 255 else 1))
      expect_refused(read_lines_as(bytes, name = "a.nii"), "damaged")
    }
  }
})
