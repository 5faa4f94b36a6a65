tear <- function(scores, d) max(stats::dist(scores) - d) / sqrt(mean(d^2))

explained <- function(y, x) sqrt(summary(stats::lm(y ~ x))$r.squared)

test_that("the scores of a small ensemble are cmdscale()'s", {
  withr::local_seed(1)
  for (metric in c("firm", "tree", "diagram")) {
    x <- random_ensemble(sample(6:24, 1), 2:12)
    expected <- stats::cmdscale(mt_dist(x, metric = metric), 3)
    expect_equal(abs(predict(pga(x, 3, metric))), abs(expected),
                 ignore_attr = TRUE)
  }
})

test_that("landmarks give the layout of all distances, with or without one", {
  withr::local_seed(2)
  local_core(certify = FALSE)
  x <- merge_trees(replicate(150, cumsum(stats::rnorm(60)), simplify = FALSE))
  d <- mt_dist(x)
  fit <- pga(x)
  scores <- predict(fit)
  expect_lte(length(fit$landmarks$trees), 32)
  expect_gt(explained(scores[, 2], stats::cmdscale(d)), 0.95)
  expect_lt(tear(scores, d), 0.25)
  # The largest member is the first landmark.
  for (out in c(which.max(branch_counts(x)), which.max(abs(scores[, 2])))) {
    expect_gt(explained(scores[-out, 2], predict(pga(x[-out]))), 0.95)
  }
})

test_that("a peak that passes another leaves no gap in the layout", {
  height <- seq(2, 8, length.out = 40)
  x <- merge_trees(lapply(height, function(h) c(0, 10, 1, 5, 3, h, 0)))
  steps <- sqrt(rowSums(diff(predict(pga(x)))^2))
  expect_lt(max(steps), 1.5 * max(diag(mt_dist(x[-1], x[-40]))))
})

test_that("outlines stand in for large members only if they miss little", {
  withr::local_seed(3)
  local_core(certify = FALSE)
  crowd <- function(tall, count, size) {
    birth <- c(1:40, stats::runif(count, 0, 40))
    length <- c(20 + tall[1:40 %% 2 + 1], stats::runif(count, 0, size))
    data.frame(birth, death = birth + length)
  }
  ensembles <- list(
    in_peaks = lapply(1:26, function(j) crowd(stats::rnorm(2), 230, 0.5)),
    in_noise = lapply(1:26, function(j) {
      crowd(stats::rnorm(2, sd = 0.01), sample(230:330, 1),
            stats::runif(1, 1, 3))
    })
  )
  for (name in names(ensembles)) {
    x <- as_ensemble(ensembles[[name]])
    fit <- pga(x)
    expect_identical(fit$landmarks$outline, if (name == "in_peaks") 64L else 0L)
    expected <- stats::cmdscale(mt_dist(x))
    expect_gt(abs(stats::cor(predict(fit)[, 1], expected[, 1])), 0.99)
    expect_identical(predict(fit, x[2:3]), predict(fit)[2:3, ])
    expect_equal(residuals(fit), diag(mt_dist(x, fitted(fit))))
  }
})

test_that("a direction is shortened only where it would raise the energy", {
  norms <- sapply(1:6, function(seed) {
    fit <- pga(withr::with_seed(seed, random_ensemble(12, 2:6)), 9, "tree")
    expect_true(all(diff(colSums(fit$costs)) <= 0))
    colSums(matrix(fit$basis$direction^2, ncol = 9))
  })
  expect_equal(norms[1, ], rep(1, 6))
  expect_true(any(norms > 0 & norms < 0.9))
})
