bar <- function(d) lapply(d, function(z) cbind(birth = 0, death = z))

test_that("a far member is projected on its own side", {
  fit <- pga(bar(seq(0.8, 1.2, 0.05)), rank = 1)
  expect_equal(c(predict(fit, bar(c(4, 400, 0.1)))), c(3, 399, -0.9))
  expect_gt(c(predict(fit, bar(4), "alpha")), 1)
  sliding <- function(at) lapply(at, function(a) pairs_table(a, a + 1))
  fit <- pga(sliding(-2:2 / 10), rank = 1)
  expect_equal(c(predict(fit, sliding(c(-10, 30)))), c(-10, 30) * sqrt(2))
})

test_that("no point of an axis is clearly nearer than the projection", {
  withr::local_seed(1)
  local_core(certify = FALSE)
  for (metric in c("diagram", "tree", "raw")) {
    x <- random_ensemble(36, 2:8)
    fit <- pga(x[1:24], 2, metric, "continuous")
    found <- project(fit, x)
    for (k in 1:2) {
      along <- seq(min(fit$scores[, k]), max(fit$scores[, k]), length.out = 21)
      nearest <- vapply(seq_along(x), function(j) {
        tried <- cbind(if (k == 2) found$scores[j, 1], along, deparse.level = 0)
        min(mt_dist(x[j], pga_reconstruct(fit, tried), metric))
      }, 0)
      expect_lt(max(sqrt(found$costs[, k + 1]) / nearest), 1.02)
    }
  }
})

test_that("members do not pile up where a small branch vanishes", {
  withr::local_seed(2)
  size <- c(stats::runif(30, 0.5, 1.5), stats::runif(10, 3, 6))
  x <- lapply(size, function(s) {
    rbind(pairs_table(0, s), if (s > 3) pairs_table(2, 2 + s / 2))
  })
  scores <- c(predict(pga(x, 1, method = "continuous")))
  expect_equal(anyDuplicated(scores), 0)
  large <- size > 3
  expect_equal(abs(stats::cor(rank(scores[large]), rank(size[large]))), 1)
  expect_gt(min(abs(outer(scores[large], scores[!large], "-"))), 1)
})

test_that("a fit does not depend on order, offset or unit", {
  withr::local_seed(3)
  trees <- lapply(sample(3:12, 20, TRUE), random_tree)
  moved <- lapply(trees, function(tree) {
    replace(tree, c("birth", "death"), tree[c("birth", "death")] * 37.1 + 273)
  })
  names(trees) <- names(moved) <- letters[1:20]
  for (metric in c("firm", "diagram")) {
    scores <- predict(pga(trees, 3, metric))
    expect_identical(predict(pga(rev(trees), 3, metric))[20:1, ], scores)
    expect_equal(predict(pga(moved, 3, metric)), scores * 37.1,
                 tolerance = 1e-6)
  }
})

test_that("a fit of version 1 keeps its scores, and finds nearer points", {
  saved <- readRDS(test_path("stored", "bars-1.rds"))
  expect_identical(predict(saved$fit), saved$scores)
  expect_equal(saved$far, -1)
  expect_equal(c(predict(saved$fit, bar(4))), 3)
  expect_equal(predict(saved$fit, saved$fit$data), saved$scores)
})
