summed_spread <- function(phase, squares) {
  sum(vapply(split(seq_along(phase), phase), function(rows) {
    sum(squares[rows, rows]) / (2 * length(rows))
  }, 0))
}

test_that("the phases and their spreads are brute force's", {
  withr::local_seed(1)
  for (metric in rep(c("firm", "diagram"), property_cases(2))) {
    x <- random_ensemble(8, 2:6)
    squares <- as.matrix(mt_dist(x, metric = metric))^2
    for (n in 1:8) {
      best <- min(utils::combn(7, n - 1, function(ends) {
        summed_spread(findInterval(0:7, ends), squares)
      }))
      found <- mt_phases(x, n, metric)
      expect_identical(rle(found$phase)$values, seq_len(n))
      expect_equal(summed_spread(found$phase, squares), best)
      expect_equal(attr(found, "spread")$spread[n], best)
    }
  }
  expect_survives_failed_memory(\() mt_phases(x[1:3], 2, threads = 1), 7)
})

test_that("each run gets its own cuts, along the info's time", {
  x <- flat_diagrams(cbind(c(0, 1, 8, 9, 10, 0, 2, 1, 1, 7)))
  mt_info(x) <- data.frame(run = rep(c("a", "b"), each = 5),
                           date = as.Date("2020-01-01") + 0:4)
  mixed <- c(7, 2, 10, 5, 1, 9, 3, 6, 4, 8)
  found <- mt_phases(x[mixed], 2, by = run)
  expect_named(found, c("member", "run", "time", "phase"))
  expect_equal(found$phase, c(1, 1, 2, 2, 2, 1, 1, 1, 1, 2)[mixed])
  expect_equal(attr(found, "spread")$spread[2], 0.5 + 2 + 2)
  expect_output(print(found), "a     2 2020-01-03 2020-01-05       3")
  expect_output(print(found[1:2, ]), "m007")
  expect_equal(drawn(autoplot(found), "point")[[1]]$x, as.double(found$time))
  expect_draws(autoplot(found))
  expect_bad_argument(mt_phases(x, 6, by = run), "at most 5")
})

test_that("equal members, one member and bad counts are handled", {
  x <- flat_diagrams(cbind(c(1, 1, 1)))
  expect_equal(attr(mt_phases(x, 2), "spread")$left, double(3))
  expect_draws(autoplot(mt_phases(x, 3)))
  expect_equal(mt_phases(x[1], 1)$phase, 1)
  expect_bad_argument(mt_phases(x), "`n`")
  expect_bad_argument(mt_phases(x, 1e12), "at most 1,000")
})
