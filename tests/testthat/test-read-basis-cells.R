# The code as ?write_pga describes it, one answer at a time.
documented_code <- function(cells, guides) {
  state <- list2env(list(range = c(0, 2^32 - 1), bytes = NULL))
  for (j in seq_len(ncol(cells))) {
    counts <- new.env()
    for (i in seq_len(nrow(cells))) {
      seen <- ifelse(guides[, j] == j, c(0, cells[, j])[i],
                     cells[i, guides[, j]])
      classes <- sign(seen) * findInterval(abs(seen), 2^(0:3))
      spell_number(cells[i, j], state, function(question, yes) {
        keys <- paste(question, Reduce(paste, classes, "", accumulate = TRUE))
        cut_range(state, counted_chance(counts, keys, yes), yes)
      })
    }
  }
  as.raw(c(state$bytes, state$range[1] %/% 256^(3:0) %% 256))
}

spell_number <- function(x, state, ask) {
  if (!ask("not 0", x != 0)) {
    return()
  }
  ask("negative", x < 0)
  digits <- rev(abs(x) %/% 2^(0:floor(log2(abs(x)))) %% 2) == 1
  for (d in seq_along(digits)) ask(paste(d, x < 0), d < length(digits))
  if (length(digits) > 1) ask(paste("second", length(digits)), digits[2])
  for (digit in digits[-(1:2)]) cut_range(state, 32768, digit)
}

counted_chance <- function(counts, keys, yes) {
  p <- 32768
  for (key in keys) {
    count <- counts[[key]] %||% c(0, 0)
    trust <- if (key == keys[1]) 1 else 16
    p <- (65536 * count[1] + trust * p) %/% (count[2] + trust)
    counts[[key]] <- (count + c(yes, 1)) %/% (1 + (count[2] == 1023))
  }
  min(max(p, 256), 65280)
}

cut_range <- function(state, p, yes) {
  range <- state$range
  cut <- range[1] + (diff(range) * p) %/% 65536
  range <- if (yes) c(range[1], cut) else c(cut + 1, range[2])
  while (diff(range %/% 2^24) == 0) {
    state$bytes <- c(state$bytes, range[1] %/% 2^24)
    range <- range %% 2^24 * 256 + c(0, 255)
  }
  state$range <- range
  yes
}

test_that("the table's code is as documented", {
  withr::local_seed(1)
  guides <- matrix(c(1, 1, 1,  1, 2, 2,  1, 3, 2,  2, 4, 4,  4, 2, 5,
                     2, 4, 6,  6, 2, 5,  2, 6, 4,  8, 2, 7), 3)
  cells <- matrix(round(stats::rcauchy(9 * 40)), 40)
  expect_identical(pack_cells(cells, 2, 3), documented_code(cells, guides))
  long <- matrix(as.double(stats::rbinom(3 * 1100, 1, 0.1)), 1100)
  expect_identical(pack_cells(long, 2, 0), documented_code(long, guides))
})

test_that("tables come back, in about as many bits as they hold", {
  withr::local_seed(1)
  extremes <- c(0, 1, -1, 2^31, -2^32, 2^51, 2^52 - 1, 1 - 2^52)
  for (rows in c(1, 2, 300)) {
    cells <- matrix(sample(extremes, 7 * rows, TRUE), rows)
    expect_identical(unpack_cells(pack_cells(cells, 3, 1), rows, 3, 1), cells)
  }
  even <- matrix(sample(c(-1, 0, 1, 2), 5e4, TRUE), 1e4)
  expect_equal(length(pack_cells(even, 2, 1)), 5e4 * 2 / 8, tolerance = 0.02)
  zeros <- matrix(0, 2e4, 5)
  expect_identical(unpack_cells(pack_cells(zeros, 2, 1), 2e4, 2, 1), zeros)
  expect_refusal(pack_cells(zeros + 2^52, 2, 1), "cells", "object")
})

# A raw tree: a root from 0 to 8, with two children. The first is from 1 to 3,
# and the second would be from 5 to 9. One axis moves the root's upper end.
worked_cells <- cbind(c(0, 1, 0), c(8, 2, 4), c(8, -4, 10), c(3, 0, 0),
                      c(3, 0, 0))

worked_body <- function() {
  rows <- data.frame(member = 1:2, branch = 1, parent = NA, birth = 7:8,
                     death = 0)
  stored <- stored_parts(pga(as_ensemble(rows), 1, "raw"))
  stored$basis <- list(rows = 3L, step = sqrt(1 / 2), ends = c(-1, 1),
                       limits = c(-1, 1), samples = 0L, held = 0L)
  stored
}

worked_file <- function(stored = worked_body(), cells = worked_cells,
                        code = pack_cells(cells, 2, 1), version = 3) {
  bytes <- basis_file(pack_value(stored, usual_body(version)), code)
  mend_checksum(replace(bytes, 9, as.raw(version)))
}

test_that("a table gives the basis that was worked out on paper", {
  basis <- read_as_basis(worked_file())$basis
  expect_identical(basis$parent, c(NA, 1L, 1L))
  expect_equal(basis$values, c(0, 1, 5, 8, 3, 9))
  clamped <- read_as_basis(worked_file(version = 2))$basis
  expect_equal(clamped$values, c(0, 1, 5, 8, 3, 8))
  expect_equal(basis$direction, c(0, 0, 0, 1, 0, 0))
})

test_that("a lossy file's claims are checked before they are believed", {
  stored <- worked_body()
  refused <- function(where, value, cause = paste0(where[1], "` is not")) {
    stored[[where]] <- value
    expect_refused(read_as_basis(worked_file(stored)), cause)
  }
  refused(c("basis", "rows"), .Machine$integer.max, "claims more data")
  refused(c("basis", "ends"), double(6), "`costs` is not")
  refused(c("basis", "rows"), 40L, "table of branches is damaged")
  for (rows in list(0L, NA_integer_, 3, 3:4)) refused(c("basis", "rows"), rows)
  for (step in list(0, NaN, 1e300, "1")) refused(c("basis", "step"), step)
  refused(c("basis", "ends"), 1)
  refused("basis", 1)
  refused("costs", c(1, 2, 3))
  refused(c("space", "part_scale"), NA_real_)
  refused(c("space", "place"), list(width = 1e9L, weight = 1, period = 1))
  for (steps in list(c(0, 2, 0), c(0, 0, 1), c(1, 0, 0), c(0, 1, -1))) {
    cells <- cbind(steps, worked_cells[, -1])
    expect_refused(read_as_basis(worked_file(stored, cells)), "`basis` is not")
  }
  code <- pack_cells(worked_cells, 2, 1)
  expect_refused(read_as_basis(worked_file(stored, code = c(code, raw(1)))),
                 "table of branches is damaged")
})

test_that("any damage to a lossy file gives a classed error, or a usable fit", {
  x <- merge_trees(simulate_fields(5, dim = c(10, 10), seed = 1), "both",
                   periodic = c(TRUE, FALSE))
  fit <- pga(x, 2, mt_metric(normalise = FALSE, place = "auto"))
  path <- write_pga(fit, withr::local_tempfile(), 0.05)
  sections <- read_basis_sections(path)
  use <- function(bytes) {
    fit <- read_as_basis(bytes)
    capture.output(print(summary(fit)), print(pga_diagnostics(fit)),
                   print(fitted(fit)), print(predict(fit, fitted(fit)[1])))
  }
  fuzz <- function(bytes, pack, rounds) {
    expect_survives_fuzzing(local_file(bytes, "part"), function(path) {
      use(pack(file_bytes(path)))
    }, property_cases(rounds))
  }
  fuzz(file_bytes(path), mend_checksum, 20)
  fuzz(sections$code, function(code) basis_file(sections$body, code), 20)
  outcomes <- fuzz(sections$body, function(body) {
    basis_file(body, sections$code)
  }, 60)
  expect_setequal(outcomes, c("result", "refused"))
  # Damage to the numbers themselves reaches the making of the basis.
  withr::local_seed(1)
  rows <- length(read_pga(path)$basis$parent)
  cells <- unpack_cells(sections$code, rows, 5, 2)
  for (i in seq_len(property_cases(15))) {
    wrong <- replace(cells, sample(length(cells), 3), pick_one(c(-9, 0, 2^51)))
    outcome <- tryCatch(use(basis_file(sections$body, pack_cells(wrong, 5, 2))),
                        mtpga_error = function(error) "refused")
    expect_type(outcome, "character")
  }
})
