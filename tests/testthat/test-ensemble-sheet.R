single_pairs <- function(members) {
  data.frame(member = members, birth = 0, death = seq_along(members))
}

joined <- function(members, ...) {
  sheet <- data.frame(..., row = seq_along(members))
  mt_info(as_ensemble(single_pairs(members), info = sheet))$row
}

test_that("a sheet in another order gives lm()'s R-squared", {
  x <- data.frame(member = paste0("s", 1:8), birth = 0, death = c(10:13, 20:23))
  sheet <- data.frame(sample = paste0("s", c(1, 5, 2, 6, 3, 7, 4, 8)),
                      arm = rep(c("low", "high"), 4))
  expect_equal(unname(mt_test(as_ensemble(x, info = sheet), "arm")$estimate),
               20 / 21)
})

test_that("every way in joins on any column, and names a partial one", {
  fields <- list(a = c(0, 1, 0), b = c(0, 2, 0), c = c(0, 4, 0), d = c(0, 7, 0))
  x <- merge_trees(fields)
  file <- withr::local_tempfile(fileext = ".csv")
  write_ensemble(x, file)
  fit <- pga(x, 1)
  ways <- list(
    function(sheet) mt_info(merge_trees(fields, info = sheet)),
    function(sheet) mt_info(as_ensemble(x, info = sheet)),
    function(sheet) mt_info(`mt_info<-`(x, sheet)),
    function(sheet) mt_info(read_ensemble(file, info = sheet))
  )
  sheet <- data.frame(dose = c(3, 1, 4, 2), vial = c("c", "a", "d", "b"))
  slip <- transform(sheet, vial = c("c", "a", "e", "b"))
  for (way in ways) {
    expect_equal(way(sheet)$dose, 1:4)
    expect_refusal(way(slip), "\"d\": it is not in column `vial`")
  }
  expect_equal(augment(fit, sheet)$PG1, unname(predict(fit)[sheet$vial, 1]))
  expect_bad_argument(augment(fit, slip), "`vial`")
})

test_that("names are known as people type them", {
  members <- c("s1", "s2", "s3")
  for (key in list(factor(c("s3", "s1", "s2")), c("S3", "S1 ", " s2"),
                   c("runs/s3.vti", "runs/s1.vti", "runs\\s2.nii.gz"))) {
    expect_equal(joined(members, what = key), c(2, 3, 1))
  }
  expect_equal(joined(c("011", "012", "013"), what = c(13, 11, 12)), c(2, 3, 1))
  expect_equal(joined(members, control = "s1", what = rev(members)), 3:1)
  expect_refusal(joined(members, a = members, b = rev(members)), "orders")
  expect_refusal(joined(members, what = c("s1", "s1", "s3")), "`what`")
  expect_refusal(joined(2001:2003, year = c(2003, 2001, 2020)), "`year`")
})

test_that("data are not taken for the numbers of numbered members", {
  expect_equal(joined(1:4, time = 2:5, subject = c(2, 2, 1, 1)), 1:4)
  expect_message(expect_equal(joined(1:4, dose = 4:1), 1:4), "`dose`")
  expect_equal(joined(1:4, sampleID = 4:1), 4:1)
  expect_refusal(joined(1:4, id = c(4, 3, 2, 7)), "`id`")
  table <- transform(single_pairs(c("a", "b")), partner = c("b", "a"))
  expect_equal(mt_info(as_ensemble(table))$partner, c("b", "a"))
})

test_that("a name may be set off otherwise, or given by its numbers", {
  runs <- c("run_1", "run_2", "run_10")
  for (key in list(c("Run 10", "Run 1", "Run 2"), c(10, 1, 2),
                   c("run010", "run001", "run002"))) {
    expect_equal(expect_silent(joined(runs, what = key)), c(2, 3, 1))
  }
  days <- c("2020-01-31", "2020-02-29", "2020-03-31")
  for (key in list(c("31/03/2020", "31/01/2020", "29/02/2020"),
                   c("3/31/2020", "1/31/2020", "2/29/2020"),
                   c("2020-03", "2020-01", "2020-02"))) {
    expect_equal(expect_silent(joined(days, when = key)), c(2, 3, 1))
  }
  expect_equal(joined(c("re100_a", "re40_b", "re7_c"), re = c(7, 100, 40)),
               c(2, 3, 1))
  expect_equal(joined(c("k-0.10", "k-0.25", "k-0.50"), k = c(0.5, 0.1, 0.25)),
               c(2, 3, 1))
  expect_equal(joined(c("t-5", "t0", "t5"), at = c(5, -5, 0)), c(2, 3, 1))
  counted <- paste0("run_", 1:3)
  expect_equal(joined(counted, run_no = c(3, 1, 2)), c(2, 3, 1))
  expect_message(expect_equal(joined(counted, rank = c(3, 1, 2)), 1:3),
                 "`rank`")
})

test_that("labels that name no member go by position, and say so", {
  days <- c("2020-01-02", "2020-02-01", "2020-03-03")
  for (key in list(c("3 Mar", "2 Jan", "1 Feb"),
                   c("03/03/2020", "01/02/2020", "02/01/2020"))) {
    expect_message(expect_equal(joined(days, when = key), 1:3),
                   "by position, so \".*\" is member \"2020-01-02\"")
  }
  expect_silent(joined(days, arm = c("a", "b", "a"), dose = c(0.5, 7, 2)))
  expect_silent(joined(1:3, vial = c("c", "a", "b")))
})
