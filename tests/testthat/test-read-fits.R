skip_if_not_installed("FITSio")

fits_unit <- function(..., data = raw()) {
  cards <- c(sprintf("%-8s= %s", names(c(...)), c(...)), "END")
  header <- charToRaw(sprintf("%-2880s", paste(format(cards, width = 80),
                                               collapse = "")))
  c(header, data, raw(-length(data) %% 2880))
}

test_that("a FITS image has holes, and loses its axes of one position", {
  path <- second_file("holed.fits")
  expect_identical(birth_death(second_case("holed.fits")[[1]]),
                   c(90, 2, 60, 15))
  expect_identical(loaded_field(path)$values,
                   drop(FITSio::readFITS(path)$imDat))
  expect_refused(read_lines_as(file_bytes(path)[1:2900]), "cut short")
  expect_refused(read_lines_as(file_bytes(path)[1:900]), "cut short")
  expect_survives_fuzzing(path, read_ensemble, property_cases(8))
})

test_that("an extension is scaled and placed, and a table is refused", {
  file <- function(kind) {
    c(fits_unit(SIMPLE = "T", BITPIX = 8, NAXIS = 0), fits_unit(
      XTENSION = kind, BITPIX = 16, NAXIS = 1, NAXIS1 = 4, BSCALE = ".5 / half",
      BZERO = "1.0D2", BLANK = -1, CRVAL1 = 400, CRPIX1 = 1, CDELT1 = 2,
      data = writeBin(c(2L, 8L, -1L, -4L), raw(), size = 2, endian = "big")
    ))
  }
  field <- loaded_field(local_file(file("'IMAGE   '"), "a.fits"))
  expect_identical(field$values, c(101, 104, NA, 98))
  expect_identical(field$coords, list(c(400, 402, 404, 406)))
  expect_refused(read_lines_as(file("'BINTABLE'")), "plain image")
})
