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
