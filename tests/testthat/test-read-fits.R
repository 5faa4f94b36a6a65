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
  expect_refused(read_lines_as(file("'BINTABLE'")), "no array of values")
})

test_that("an image is found by name, beyond a table, and within gzip", {
  unit <- function(kind, name, values, ...) {
    fits_unit(XTENSION = kind, BITPIX = 8, NAXIS = 1, NAXIS1 = 3, ...,
              EXTNAME = name, CRVAL1 = 10, CRPIX1 = 1, data = as.raw(values))
  }
  bytes <- c(
    fits_unit(SIMPLE = "T", BITPIX = 8, NAXIS = 0),
    unit("'BINTABLE'", "'LOG'", 1:3), unit("'IMAGE'", "'SCI'", 4:6, PC1_1 = 2),
    unit("'IMAGE'", "'ERR'", 7:9, CD1_2 = 1),
    unit("'BINTABLE'", "'DQ'", 1:3, ZIMAGE = "T")
  )
  packed <- withr::local_tempfile(fileext = ".fits.gz")
  output <- gzfile(packed, "wb")
  writeBin(bytes, output)
  close(output)
  for (path in c(local_file(bytes, "a.fits"), packed)) {
    expect_identical(loaded_field(path)[1:2],
                     list(values = 4:6 + 0, coords = list(5:7 * 2)))
    expect_identical(loaded_field(path, "ERR")[1:2],
                     list(values = 7:9 + 0, coords = list(1:3)))
    expect_refused(read_ensemble(path, "DQ"), "compressed")
    expect_refused(read_ensemble(path, "LOG"), "\"SCI\", \"ERR\"")
  }
})
