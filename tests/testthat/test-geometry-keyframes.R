# Each segment's summed squared errors, from the exported functions alone.
segment_costs <- function(x, metric, time = seq_along(x)) {
  costs <- matrix(0, length(x), length(x))
  for (ends in utils::combn(length(x), 2, simplify = FALSE)) {
    inner <- setdiff(ends[1]:ends[2], ends)
    if (length(inner) == 0) next
    t <- (time[inner] - time[ends[1]]) / diff(time[ends])
    path <- mt_geodesic(x[[ends[1]]], x[[ends[2]]], t, metric)
    costs[ends[1], ends[2]] <- sum(diag(mt_dist(path, x[inner], metric))^2)
  }
  costs
}

chain_cost <- function(keys, costs) {
  sum(costs[cbind(keys[-length(keys)], keys[-1])])
}

greedy_cost <- function(costs, n) {
  keys <- seq_len(nrow(costs))
  while (length(keys) > n) {
    inner <- seq(2, length(keys) - 1)
    left <- vapply(inner, function(i) chain_cost(keys[-i], costs), 0)
    keys <- keys[-inner[which.min(left)]]
  }
  chain_cost(keys, costs)
}

test_that("the keys are brute force's, and bounded gaps never lose to greed", {
  withr::local_seed(1)
  beats_greed <- FALSE
  for (metric in rep(c("tree", "raw", "diagram"), property_cases(1))) {
    x <- random_ensemble(9, 3:6)
    time <- cumsum(stats::runif(9))
    costs <- segment_costs(x, metric, time)
    for (n in 2:9) {
      best <- min(utils::combn(2:8, n - 2, function(inner) {
        chain_cost(c(1, inner, 9), costs)
      }))
      frames <- mt_keyframes(x, n, metric, time = time)
      expect_equal(sum(frames$key), n)
      expect_equal(sum(frames$error^2), best)
      expect_equal(chain_cost(which(frames$key), costs), best)
      greedy <- greedy_cost(costs, n)
      bounded <- mt_keyframes(x, n, metric, time = time, max_gap = 2)
      expect_lte(sum(bounded$error^2), greedy * (1 + 1e-9))
      expect_identical(attr(bounded, "exact"), n >= 8)
      beats_greed <- beats_greed || best < 0.999 * greedy
    }
  }
  expect_true(beats_greed)
})

test_that("the keys of a broken line are its corners", {
  x <- flat_diagrams(cbind(c(0:4, 3:1, 3, 5)))
  frames <- mt_keyframes(x, 4)
  expect_named(frames, c("member", "key", "from", "to", "t", "error"))
  expect_equal(which(frames$key), c(1, 5, 8, 10))
  expect_equal(frames$t, c(0:3 / 4, 0:2 / 3, 0, 0.5, 0))
  expect_equal(frames$from, names(x)[rep(c(1, 5, 8, 10), c(4, 3, 2, 1))])
  expect_equal(frames$to, names(x)[rep(c(1, 5, 8, 10), c(1, 4, 3, 2))])
  expect_equal(frames$error, double(10))
  expect_equal(mt_keyframes(x[c(1, 5, 3)], 2)$error, c(0, 3, 0))
  expect_output(print(frames), "4 keys for 10 members")
  expect_equal(drawn(autoplot(frames), "line")[[1]]$y, frames$error)
  expect_draws(autoplot(frames))
})

test_that("a long search is bounded, and still looks beyond its gaps", {
  expect_true(key_search(200, 10, 35, NULL)$exact)
  expect_false(key_search(100, 10, 300, NULL)$exact)
  long <- key_search(2000, 10, 35, NULL)
  expect_false(long$exact)
  expect_gt(long$n_coarse, 10)
  withr::local_seed(2)
  x <- flat_diagrams(apply(matrix(stats::rnorm(80), 40), 2, cumsum))
  energy <- function(n_coarse) {
    sum(.Call(ffi_keyframes, list(
      members = x, space = make_space(mt_metric("diagram"), x), n = 6L,
      times = as.double(1:40), max_gap = 1L, n_coarse = n_coarse,
      run = run_options()
    ))$costs)
  }
  expect_equal(energy(40L), sum(mt_keyframes(x, 6)$error^2))
  expect_lte(energy(15L), energy(0L))
  expect_lt(energy(40L), energy(0L))
  withr::local_options(mtpga.max_distances = 1e6)
  expect_error(key_search(2000, 10, 35, Inf), class = "mtpga_error_memory")
})

test_that("key frames depend neither on threads nor on failed memory", {
  withr::local_seed(3)
  x <- random_ensemble(16, 10:20)
  expect_identical(mt_keyframes(x, 5, threads = 1),
                   mt_keyframes(x, 5, threads = 2))
  expect_survives_failed_memory(\() mt_keyframes(x[1:4], 3, threads = 1), 11)
})

test_that("bad counts and times are refused", {
  x <- flat_diagrams(cbind(1:4))
  expect_bad_argument(mt_keyframes(x), "`n`")
  expect_bad_argument(mt_keyframes(x, 1), "at least 2 and at most 4")
  expect_bad_argument(mt_keyframes(x, 5), "at most 4")
  expect_bad_argument(mt_keyframes(x, 2, max_gap = 0), "max_gap")
  expect_bad_argument(mt_keyframes(x, 2, time = c(1, 2, 2, 3)), "m003")
  expect_bad_argument(mt_keyframes(x, 2, time = c(1, NA, 2, 3)), "m002")
  expect_bad_argument(mt_keyframes(x, 2, time = letters[1:4]), "dates")
  expect_refusal(mt_keyframes(x[1], 2), "at least 2 members")
  days <- as.Date("2020-01-01") + c(0, 1, 2, 4)
  expect_equal(mt_keyframes(x, 2, time = days)$t, c(0, 0.25, 0.5, 0))
})

test_that("each run gets the keys that it has alone, in any order", {
  withr::local_seed(4)
  x <- random_ensemble(13, 3:6)
  run <- rep(c("b", "a"), c(6, 7))
  time <- c(cumsum(stats::runif(6)), 1:7)
  mixed <- sample(13)
  frames <- mt_keyframes(x[mixed], 3, by = run[mixed], time = time[mixed])
  for (rows in split(1:13, run)) {
    alone <- mt_keyframes(x[rows], 3, time = time[rows])
    expect_equal(frames[match(rows, mixed), names(alone)], alone,
                 ignore_attr = TRUE)
  }
  expect_draws(autoplot(frames))
  expect_draws(autoplot(mt_keyframes(x, 3, by = run)))
  expect_bad_argument(mt_keyframes(x, 7, by = run), "run \"b\"")
})
