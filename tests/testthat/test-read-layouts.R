case_pairs <- function(name, ...) {
  x <- suppressMessages(read_ensemble(fixture_file("cases", name), ...))
  lapply(unname(unclass(x)), birth_death)
}

test_that("each tool's diagram has the right pairs", {
  expect_identical(case_pairs("pandas-numbered-header.csv"),
                   list(c(0, 2.5, 0.5, 1.75, 1.25, 3)))
  for (name in c("column-degree.csv", "column-dim.csv")) {
    expect_identical(case_pairs(name, dimension = 1),
                     list(c(1.5, 2.5), c(2, 2.75)))
    expect_refused(case_pairs(name), "degrees 0 and 1")
  }
  loops <- c(1, 1.5, 1.25, 2)
  for (format in list(NULL, "giotto")) {
    read <- function(name) case_pairs(name, dimension = 1, format = format)
    expect_identical(read("giotto-one.csv"), list(loops))
    expect_identical(read("giotto-one.npy"), list(loops))
    expect_identical(read("giotto-stack.npy"), list(loops, c(1.5, 2.5)))
  }
  for (name in c("cubicalripser-2d.csv", "cubicalripser-no-places.csv")) {
    expect_identical(case_pairs(name, dimension = 0), list(c(2, 5, 1, Inf)))
  }
  expect_identical(case_pairs("perseus_0.txt"), list(c(2, 4, 3, 7, 1, Inf)))
  expect_identical(case_pairs("perseus-endless_1.txt", format = "perseus"),
                   list(c(3, Inf, 5, Inf)))
  expect_identical(case_pairs("gudhi-minus-inf.pers", infinite = "drop"),
                   list(c(1, 4, 2, 3)))
  for (name in c("empty-csv", "empty-npy")) {
    expect_identical(case_pairs(name),
                     list(c(1, 3, 2, 2.5), double(), c(0.5, 4)))
  }
})

test_that("CubicalRipser's pairs lie at their births' places", {
  for (ending in c("4,1,3,1", "4,1,0", "4,1,0,3,1,0")) {
    x <- read_lines_as(paste0("0,2,5,", ending), format = "cubicalripser")
    expect_identical(x$data$parts$H0$position[1:2], list(x = 4, y = 1))
  }
  expect_refused(read_lines_as("0,2", format = "cubicalripser"), "2 columns")
})

test_that("a guess is announced once, a doubt stops, and `format` settles", {
  paths <- fixture_file("cases", c("giotto-one.csv", "giotto-one.csv"))
  said <- capture_messages(read_ensemble(paths, dimension = 1))
  expect_match(said, "as giotto.*`format = \"diagram\"`")
  expect_length(said, 1)
  expect_silent(read_ensemble(paths, dimension = 1, format = "giotto"))
  expect_refused(case_pairs("perseus-endless_1.txt"),
                 "\"diagram\"`.*`format = \"perseus\"")
  expect_identical(case_pairs("perseus-endless_1.txt", format = "diagram"),
                   list(c(3, -1, 5, -1)))
  expect_refused(read_lines_as(c("0 5 0", "0 3 1")), "diagram or giotto")
  expect_identical(case_pairs("giotto-one.npy", format = "field"),
                   list(c(2, 0)))
  expect_error(read_ensemble(paths, format = "csv"), "\"giotto\"",
               class = "mtpga_error_argument")
})

test_that("the row numbers and column names of pandas and R are no pairs", {
  pairs <- paste0(c(0.5, 2.25, 1.5, 0.75, 1.25), ",", 3:7 + 0.5)
  wanted <- read_lines_as(pairs)
  forms <- list(
    c("0,1", pairs), c("V1,V2", pairs), c(",0,1", paste0(0:4, ",", pairs)),
    c(",0,1", paste0(c(0, 2, 3, 9, 11), ",", pairs)), c("My pairs", pairs),
    chartr(",", " ", c("\"V1\",\"V2\"", paste0("\"", 1:5, "\",", pairs)))
  )
  for (form in forms) {
    expect_identical(suppressMessages(read_lines_as(form)), wanted)
  }
  numbered <- paste0(0:4, ",", pairs)
  expect_refused(read_lines_as(numbered), "plain diagram or spectra")
  expect_identical(read_lines_as(paste0(0:4, ",", pairs, ",0"),
                                 format = "giotto")$data$parts$H0$death,
                   wanted$data$parts[[1]]$death)
  count <- function(...) unname(branch_counts(read_lines_as(...)))
  expect_identical(count(c("0,1", pairs), header = FALSE), 6L)
  expect_identical(expect_silent(count(c("0,1", "0,2.5"))), 2L)
  expect_message(expect_identical(count(c("0,1", "2,5")), 2L), "header = TRUE")
  expect_identical(count(c("0,1", "2,5"), header = TRUE), 1L)
})

test_that("Perseus's files of one run are one member's degrees", {
  folder <- withr::local_tempdir()
  files <- list(a_0 = c("1 3", "1 -1"), a_1 = "3 -1", a_betti = " 1 2 0",
                b_0 = "1 -1", b_1 = raw(), b_betti = " 1 1 0")
  for (name in names(files)) {
    local_file(files[[name]], paste0(name, ".txt"), folder = folder)
  }
  expect_message(x <- read_ensemble(folder, dimension = 0:1), "Betti")
  expect_identical(lapply(x, birth_death, "H0"),
                   list(a = c(1, 3, 1, Inf), b = c(1, Inf)))
  expect_identical(lapply(x, birth_death, "H1"),
                   list(a = c(3, Inf), b = double()))
})

test_that("a random diagram is never taken for a spectrum", {
  withr::local_seed(1)
  for (round in seq_len(property_cases(20))) {
    n <- sample(2:40, 1)
    birth <- sort(sample(1e4, n) / 1e4, decreasing = round %% 2 == 0)
    death <- birth + pick_one(c(-1, 1)) * round(stats::runif(n, 0.1, 2), 4)
    lines <- paste(birth, death)
    if (n > 4) expect_refused(read_lines_as(lines), "diagram or spectra")
    for (x in list(read_lines_as(lines, format = "diagram"),
                   read_lines_as(lines, name = "a.pers"),
                   read_lines_as(lines, infinite = "drop"))) {
      expect_equal(birth_death(x[[1]]), c(rbind(birth, death)))
    }
  }
})

later_case <- function(name, ...) {
  x <- suppressMessages(read_ensemble(fixture_file("cases-2", name), ...))
  lapply(unname(unclass(x)), birth_death)
}

test_that("a first column that counts is what `format` says it is", {
  expect_identical(
    later_case("degrees-counting.txt", format = "diagram", dimension = 1),
    list(c(0, 2))
  )
  expect_identical(later_case("births-counting.txt", format = "giotto"),
                   list(c(0, 9, 1, 8, 2, 7, 3, 9, 4, 8, 5, 7)))
  x <- read_lines_as(c("x,y", "0,1", "0,2"), format = "diagram")
  expect_identical(birth_death(x$data), c(0, 1, 0, 2))
})

test_that("a folder's files are read by one rule, in any order", {
  for (order in list(identity, rev)) {
    x <- expect_silent(read_ensemble(
      fixture_file("cases-2", "sorted-births", order(c("a.txt", "b.txt")))
    ))
    expect_identical(unname(branch_counts(x)), c(10L, 10L))
    expect_identical(c(mt_dist(x)), 0)
    expect_identical(
      later_case(file.path("pandas-empty", order(c("b.csv", "c.csv")))),
      order(list(double(), c(1.5, 6, 0.5, 1.25)))
    )
  }
  expect_identical(lengths(later_case("pandas-empty")), c(2L, 0L, 4L))
  expect_refused(later_case("sorted-births/a.txt"), "diagram or spectra")
  sorted <- fixture_file("cases-2", "sorted-births", c("a.txt", "b.txt"))
  crossing <- local_file(paste(10:19, c(1, 30, 2, 40, 3, 9, 1, 5, 2, 1)))
  x <- suppressMessages(read_ensemble(c(sorted[1], crossing)))
  expect_identical(birth_death(x$a)[1:2], c(200, 33))
  expect_refused(read_ensemble(c(crossing, sorted[2])),
                 "\"diagram\"`, but .*data.csv.*\"spectra\"")
  perseus <- c(local_file(c("1 3", "1 -1"), "a.txt"), local_file("2 -1"))
  x <- suppressMessages(read_ensemble(perseus))
  expect_identical(birth_death(x$data), c(2, Inf))
})

test_that("ripserr's degree -1 is the global pair", {
  expect_identical(later_case("cubical-minus-one.csv", dimension = 0),
                   list(c(3, 26, 3, 29, 2, Inf)))
})

test_that("an archive's array is read, packed or not", {
  hills <- case_pairs("twins/hills.npy", along = 1)
  expect_identical(hills[[2]], c(80, 1, 71, 39))
  expect_identical(case_pairs("stack.npz", along = 1), hills)
  expect_message(read_ensemble(fixture_file("cases", "stack.npz")), "`along`")
  path <- fixture_file("npy", "packed.npz")
  expect_identical(suppressMessages(loaded_field(path))$values, fixture_values)
  expect_identical(c(loaded_field(path, "x")$values), c(0, 1, 2, 3))
  expect_refused(read_ensemble(path, "v"), "\"values\" or \"x\"")
  x <- read_ensemble(fixture_file("npy", "degrees.npz"), dimension = 1)
  expect_identical(birth_death(x$degrees), c(1, 2))
  for (whole in c(path, fixture_file("cases", "stack.npz"))) {
    bytes <- file_bytes(whole)
    expect_refused(read_lines_as(replace(bytes, 200, !bytes[200])), "damaged")
    expect_refused(read_lines_as(bytes[1:300]), "cut short")
  }
})
