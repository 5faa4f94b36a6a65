basis_fixture <- test_path("stored", "basis-v1.pga")

round_trip <- function(fit) read_pga(write_pga(fit, withr::local_tempfile()))

without_members <- function(fit) replace(fit, c("data", "matching"), list(NULL))

test_that("a fit comes back bit for bit, and predicts and reconstructs alike", {
  runs <- simulate_fields(8, dim = c(12, 12), seed = 1)
  x <- merge_trees(runs, "both", 0.02, periodic = c(TRUE, FALSE), fill = -9999)
  metric <- mt_metric(root_scale = "range",
                      part_weights = c(join = 2, split = 1))
  for (fit in list(pga(x[1:6], 3, metric),
                   pga(x[1:6], 1, "diagram", "paper"))) {
    back <- round_trip(fit)
    expect_true(identical(back, without_members(fit), num.eq = FALSE))
    expect_identical(fitted(back), fitted(fit))
    expect_identical(predict(back, runs$fields[, , 7:8]), predict(fit, x[7:8]))
  }
  expect_identical(round_trip(back), back)
  expect_refusal(pga_correlation(back), "read_pga()", "argument")
})

test_that("degrees, caps and simplification are kept", {
  pairs <- data.frame(member = rep(1:3, each = 2), dimension = 0:1,
                      birth = 1:6, death = c(Inf, 9))
  x <- as_ensemble(pairs, dimension = 0:1)
  for (x in list(x, mt_simplify(as_ensemble(x, infinite = "drop"), top = 1))) {
    fit <- suppressMessages(pga(x))
    expect_identical(round_trip(fit), without_members(fit))
  }
})

test_that("info keeps its types", {
  info <- data.frame(
    member = c("007", "NA", "\u65e5\u672c"), flag = c(TRUE, NA, FALSE),
    real = c(NaN, NA, -Inf),
    text = c("", NA, iconv("\u00e9", "UTF-8", "latin1")),
    rank = ordered(c("b", NA, "a"), c("b", "c", "a")), byte = as.raw(0:2),
    time = as.POSIXct("2020-01-01", "Asia/Tokyo") + 0:2 / 4,
    span = as.difftime(1:3, units = "weeks"), wave = c(1i, NA, 2)
  )
  x <- stats::setNames(shifted_pairs(random_shifts(3)), info$member)
  mt_info(x) <- info
  expect_identical(mt_info(round_trip(pga(x))), info)
})

test_that("the version 1 file gives its values", {
  fit <- read_pga(basis_fixture)
  expect_identical(mt_info(fit), data.frame(
    member = c("north", "east", "s\u00fcd", "west"),
    level = factor(c("low", "low", "high", NA), c("low", "high")),
    day = as.Date("2020-02-28") + 0:3, run = c(7L, NA, 9L, 10L),
    note = c("a", NA, "", "NA")
  ))
  expect_equal(unname(predict(fit)),
               cbind(c(-2, -2, 2, 2), c(-1, 1, -1, 1) / 16))
  branches <- as.data.frame(fitted(fit))
  expect_equal(branches$birth, c(16, 12, 16, 14, 20, 15, 20, 17.5))
  expect_equal(branches$death, c(0, 4, 0, 4, 0, 5, 0, 5))
  new <- data.frame(member = "new", branch = 1:2, parent = c(NA, 1),
                    birth = c(19, 19 * 27 / 32), death = c(0, 19 / 4))
  expect_equal(c(predict(fit, new)), c(1, 1 / 32))
  expect_identical(fit$recipe$threshold, 0.01)
  expect_identical(fit$settings$metric$epsilon2, 0.95)
})

test_that("the exact version 2 file gives its values", {
  fit <- read_pga(test_path("stored", "basis-v2-exact.pga"))
  expect_identical(format(fit_metric(fit)),
                   format(mt_metric("raw", place = 0.5)))
  expect_equal(unname(predict(fit)),
               cbind(c(-2, -2, 2, 2), c(-1, 1, -1, 1) / 2))
  expect_equal(as.data.frame(fitted(fit))[c("birth", "death", "x", "y")],
               data.frame(birth = c(16, 12, 16, 12, 20, 12, 20, 12),
                          death = c(0, 4), x = c(1, 5, 1, 7), y = c(2, 3)))
  new <- data.frame(member = "new", branch = 1:2, parent = c(NA, 1),
                    birth = c(19, 12), death = c(0, 4), x = c(1, 6.5), y = 2:3)
  expect_equal(c(predict(fit, new)), c(1, 0.25))
})

test_that("the lossy version 2 file gives its values", {
  fit <- read_pga(test_path("stored", "basis-v2-lossy.pga"))
  expect_identical(tabulate(fit$basis$parent)[1:6], c(9L, 9L, 0L, 1L, 0L, 2L))
  expect_equal(predict(fit)["f", ], c(PG1 = 22.14609, PG2 = -4.70605),
               tolerance = 1e-6)
  left <- c(6.682521, 7.833287, 4.182457, 6.589281, 5.547983, 4.364457)
  expect_equal(unname(residuals(fit)), left, tolerance = 1e-6)
  # Only the basis that was written puts the trees at just these distances.
  metric <- mt_metric("raw", place = 0.5)
  expect_equal(unname(diag(mt_dist(wave_trees(), fitted(fit), metric))), left,
               tolerance = 1e-6)
  expect_identical(fit$settings$metric$epsilon2, 0.95)
  expect_identical(fit$recipe$threshold, 0.01)
})

test_that("the lossy version 3 file gives its values", {
  fit <- read_pga(test_path("stored", "basis-v3-lossy.pga"))
  expect_equal(predict(fit)["f", ], c(PG1 = 21.19708, PG2 = 5.869665),
               tolerance = 1e-6)
  left <- c(6.70655, 7.234566, 4.104995, 6.483732, 3.420357, 3.432867)
  expect_equal(unname(residuals(fit)), left, tolerance = 1e-6)
  expect_equal(unname(diag(mt_dist(wave_trees(), fitted(fit), "firm"))), left,
               tolerance = 1e-6)
})

test_that("the bytes are as documented", {
  hex <- function(bytes) paste(bytes, collapse = "")
  # The check value of CRC-32 is cbf43926.
  expect_identical(hex(checksum(charToRaw("123456789"))), "2639f4cb")
  expect_identical(hex(pack_value(list(a = c(1, -2)))), paste0(
    "0701000000", "0302000000", strrep("00", 12), "f0003fc0", "00000000",
    "01000000", "0006000000", hex(charToRaw("names")), "00",
    "0501000000", "00020000006100", "00000000"
  ))
  bytes <- file_bytes(basis_fixture)
  expect_identical(hex(bytes[1:12]), "895047410d0a1a0a01000000")
  body <- memDecompress(head(bytes[-(1:20)], -4), "gzip")
  expect_identical(unpack_integers(bytes[13:20]),
                   c(length(body), length(bytes) - 24L))
  bytes <- file_bytes(test_path("stored", "basis-v2-lossy.pga"))
  sizes <- unpack_integers(bytes[9:24])
  expect_identical(sizes[1], 2L)
  expect_length(memDecompress(bytes[24 + seq_len(sizes[3])], "gzip"), sizes[2])
  expect_length(bytes, 28 + sizes[3] + sizes[4])
  expect_identical(hex(pack_value(list(a = 1, b = NULL), list(a = 1, b = 2))),
                   paste0("0702000000", "08", "000000000000000000", "01000000",
                          "0006000000", hex(charToRaw("names")), "00", "08"))
})

test_that("a written fit reports its factor and error on request", {
  fit <- pga(shifted_pairs(cbind(c(-3, 3, 0, 0), c(0, 0, 1, -1), 0, 0)), 1)
  path <- withr::local_tempfile()
  expect_silent(write_pga(fit, path))
  pairs <- as.data.frame(fit$data)
  floats <- writeBin(c(pairs$birth, pairs$death), raw(), 4, endian = "little")
  members <- length(memCompress(floats, "gzip"))
  expect_message(write_pga(fit, path, report = TRUE), paste0(
    file.size(path), " bytes, for members of ", members, " bytes. Compression ",
    "factor: ", signif(members / file.size(path), 3), ". Mean relative error: ",
    "0.0833."
  ), fixed = TRUE)
})

test_that("a fit that cannot be stored leaves the old file", {
  fit <- read_pga(basis_fixture)
  path <- local_file("old")
  refused <- function(note, cause) {
    fit$info$note <- note
    expect_refusal(write_pga(fit, path), cause, "file")
  }
  refused(structure(1:4, maker = identity), "no plain vector")
  refused(as.list(1:4), "`info` is not valid")
  refused(c("a", "b", "c", `Encoding<-`("\xff", "UTF-8")), "not valid UTF-8")
  expect_identical(readLines(path), "old")
})

test_that("damaged and newer files are refused by name", {
  bytes <- file_bytes(basis_fixture)
  expect_refused(read_as_basis(replace(bytes, 9, as.raw(9))),
                 "version 9.*newer")
  expect_refused(read_as_basis(replace(bytes, 99, !bytes[99])), "checksum")
  expect_refused(read_as_basis(head(bytes, -1)), "cut short")
  expect_refused(read_as_basis(head(bytes, 10)), "cut short")
  expect_refused(read_as_basis(c(bytes, raw(2))), "2 bytes after its end")
  expect_refused(read_as_basis(raw()), "not a file from write_pga")
  expect_refused(read_pga(tempdir()), "folder")
  expect_refusal(read_pga("absent.pga"), "\"absent.pga\": it does not exist",
                 "file")
  claim <- function(byte) mend_checksum(replace(bytes, 16, as.raw(byte)))
  expect_refused(read_as_basis(claim(64)), "claims more than its data can hold")
  expect_refused(read_as_basis(claim(255)), "the limit is")
})

test_that("a body's claims are checked before they are believed", {
  refused <- function(cause, ...) {
    expect_refused(read_as_basis(basis_file(as.raw(c(...)))), cause)
  }
  for (type in 0:7) {
    refused("claims more data", type, 255, 255, 255, 127, 0, 0, 0, 0)
  }
  refused("claims more data", 3, 0, 0, 0, 128)
  for (type in 8:9) refused("unknown type", type, 0, 0, 0, 0)
  refused("nest too deeply", rep(c(7, 1, 0, 0, 0), 100))
  refused("too many values", 7, 0, 0, 1, 0, integer(9 * 65536))
  refused("after its last value", pack_value(1), 0)
  refused("text is damaged", 5, 1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 97)
  refused("not valid UTF-8", 5, 1, 0, 0, 0, 0, 2, 0, 0, 0, 255, 0)
  refused("attributes do not fit", head(pack_value(1), -4), 1, 0, 0, 0,
          pack_strings("dim"), pack_value(5L))
  refused("parts of a fit", pack_value(list(a = 1)))
})

test_that("a well-formed file of a wrong fit is refused", {
  stored <- unpack_whole(read_basis_sections(basis_fixture)$body)
  refused <- function(where, value) {
    stored[[where]] <- value
    expect_refused(read_as_basis(basis_file(pack_value(stored))),
                   paste0("`", where[1], "` is not valid"))
  }
  refused(c("basis", "parent"), c(NA, 2L))
  refused(c("basis", "direction"), 1)
  refused(c("basis", "ends"), c(1, -1, 0, 0))
  refused(c("settings", "metric", "epsilon1"), 7)
  refused(c("space", "parts"), NA_character_)
  refused(c("info", "member"), rep("same", 4))
  refused(c("info", "level"), structure(4:1, levels = "a", class = "factor"))
  refused(c("recipe", "top"), "all")
  refused("scores", 1:8)
  refused("costs", -stored$costs - 1)
  refused("energies", list(1))
})

test_that("any damage gives a classed error, or a fit that can be used", {
  new <- fitted(read_pga(basis_fixture))[1]
  use <- function(path) {
    fit <- read_pga(path)
    capture.output(print(summary(fit)), print(pga_diagnostics(fit)),
                   print(mt_info(fitted(fit))), print(predict(fit, new)))
  }
  plain <- expect_survives_fuzzing(basis_fixture, use, property_cases(40))
  expect_gt(mean(plain == "refused"), 0.9)
  expect_survives_fuzzing(basis_fixture, use, property_cases(40),
                          repair = mend_checksum)
  # Damage to the body, packed anew, reaches the parser and its checks.
  body <- local_file(read_basis_sections(basis_fixture)$body, "body")
  packed <- withr::local_tempfile()
  repack <- function(path) {
    writeBin(basis_file(file_bytes(path)), packed)
    use(packed)
  }
  outcomes <- expect_survives_fuzzing(body, repack, property_cases(150))
  expect_setequal(outcomes, c("result", "refused"))
})
