waves <- seq(900, 1000, 10)
spectra <- t(vapply(1:6, function(i) {
  replace(rep(0, 11), c(3, 8), c(10 + i, 8 - i))
}, double(11)))
dimnames(spectra) <- list(letters[1:6], paste(waves, "nm"))
by_column <- merge_trees(unname(t(spectra)), coords = list(waves))
parts_of <- function(x) lapply(unname(unclass(x)), `[[`, "parts")

test_that("a series in each row is a member, at its wavelengths", {
  kind <- rep(c("u", "v"), 3)
  forms <- list(
    spectra, data.frame(spectra), data.frame(kind, y = 1:6, NIR = I(spectra)),
    data.frame(id = letters[1:6], batch2 = 1:6, spectra[, 11:1][, c(2:11, 1)],
               row.names = NULL, check.names = FALSE)
  )
  for (form in forms) {
    x <- merge_trees(form, along = 1)
    expect_named(x, letters[1:6])
    expect_identical(parts_of(x), parts_of(by_column))
  }
  expect_identical(x$a$parts$split$position$x, c(920, 970))
  expect_identical(mt_info(merge_trees(forms[[3]], along = 1)),
                   data.frame(member = letters[1:6], kind, y = 1:6))
  x <- merge_trees(data.frame(waves, t(spectra)), along = 2)
  expect_identical(parts_of(x), parts_of(by_column))
  stack <- array(sin(1:60), 3:5)
  expect_identical(parts_of(merge_trees(stack, along = 2)),
                   parts_of(merge_trees(aperm(stack, c(1, 3, 2)))))
})

test_that("places come from the one number that tells names apart", {
  expect_identical(name_places(c("1000 cm-1", "998.5 cm-1")), c(1000, 998.5))
  expect_identical(name_places(c("-1e-2", "0,5")), c(-0.01, 0.5))
  expect_null(name_places(c("2020-12", "2021-01")))
  expect_null(name_places(c("a", "b")))
  expect_null(name_places(NULL))
})

test_that("a fit remembers `along`, and one row predicts one row", {
  table <- data.frame(octane = 1:6, NIR = I(spectra))
  x <- merge_trees(table, along = 1)
  fit <- suppressMessages(pga(x, 1))
  wanted <- unname(predict(fit, x[2]))
  for (row in list(table[2, ], spectra[2, , drop = FALSE], spectra[2, ])) {
    expect_identical(unname(predict(fit, row)), wanted)
  }
  expect_identical(predict(fit, table), predict(fit, x))
  plain <- suppressMessages(pga(by_column, 1))
  expect_identical(nrow(predict(plain, spectra[2, , drop = FALSE])), 1L)
  path <- withr::local_tempfile(fileext = ".csv")
  write_ensemble(x, path)
  expect_identical(read_ensemble(path), x)
})

test_that("a bare matrix goes by column, and says so", {
  expect_message(x <- merge_trees(spectra), "`along = 1`")
  expect_length(x, 11)
  expect_message(merge_trees(unname(spectra)), "as 11 members.*`along = 1`")
  expect_silent(merge_trees(spectra, along = 2))
  expect_error(merge_trees(data.frame(spectra)), "`along = 1`")
})

test_that("`along` needs an array or a table of numbers", {
  refuse <- function(x, along, cause) {
    expect_error(merge_trees(x, along = along), cause, class = "mtpga_error")
  }
  refuse(spectra, 3, "must be a dimension")
  refuse(list(1:3), 1, "must be a dimension")
  refuse(spectra, "row", "whole number")
  refuse(data.frame(a = I(spectra), b = I(spectra)), 1, "`a` and `b`")
  refuse(data.frame(X1 = 1, X2 = "a", X3 = 2), 1, "`X2` is not")
  refuse(data.frame(a = "b"), 2, "no column of numbers")
})
