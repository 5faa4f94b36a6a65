# What must hold for every fit, seen only through exported functions where that
# is possible.
expect_guarantees <- function(x, metric, method, rank = 3) {
  fit <- pga(x, rank, metric, method, threads = 2)
  scores <- predict(fit)
  expect_equal(residuals(fit), diag(mt_dist(x, fitted(fit), metric)),
               tolerance = 1e-9)
  if (method == "paper") {
    expect_true(all(abs(predict(fit, type = "alpha") - 0.5) <= 0.5))
  }

  ends <- axis_ends(fit)
  at_ends <-
    pga_reconstruct(fit, rbind(diag(ends[1, ], rank), diag(ends[2, ], rank)))
  reach <- c(mt_dist(pga_origin(fit), at_ends, metric))
  directions <- matrix(fit$basis$direction, ncol = rank)
  norms <- sqrt(colSums(directions^2))
  expect_true(all(reach >= 0.99 * norms * abs(c(t(ends)))))
  expect_equal(crossprod(directions), diag(norms^2, rank))
  if (method == "stable") {
    expect_lte(max(norms), 1 + 1e-12)
    expect_equal(unname(colMeans(scores)), double(rank))
    variance <- unname(apply(scores, 2, stats::var))
    expect_equal(unname(stats::cov(scores)), diag(variance, rank))
    expect_lte(max(diff(variance)), 1e-12 * variance[1])
  } else {
    expect_equal(norms, as.double(norms > 0))
  }
  expect_true(all(apply(directions, 2, max) >= -apply(directions, 2,
                                                      min) - 1e-8))

  expect_valid_trees(fitted(fit))
  wild <- matrix(stats::rnorm(10 * rank, sd = 10 * max(abs(ends))), 10)
  expect_valid_trees(pga_reconstruct(fit, wild))
  expect_true(all(diff(summary(fit)$energy) <= 0))

  expect_identical(pga(x, rank, metric, method, threads = 1), fit)
  expect_identical(pga(x, rank, start = pga(x, 1, metric, method)), fit)
  expect_identical(predict(fit, x), scores)
  expect_identical(predict(fit, x[c(4, 2)]), scores[c(4, 2), ])
  expect_identical(predict(fit, x[[3]]), scores[3, , drop = FALSE])
  expect_equal(residuals(fit, x), residuals(fit), tolerance = 1e-12)
}

for (method in fit_methods) {
  test_that(paste("fits of random members keep their guarantees:", method), {
    withr::local_seed(1)
    for (case in seq_len(property_cases(6, 400))) {
      structure <- if (case %% 2) "tree" else "diagram"
      levels <- if (case %% 6 > 3) 4
      x <- random_ensemble(sample(5:9, 1), 2:16, structure, levels = levels)
      expect_guarantees(x, structure, method)
      if (structure == "tree") expect_guarantees(x, "firm", method)
    }
  })

  test_that(paste("fits of weighted parts keep their guarantees:", method), {
    withr::local_seed(2)
    runs <- simulate_fields(6, dim = c(14, 14), noise = 0.03, seed = 1)
    x <- merge_trees(runs$fields, "both")
    for (structure in c("tree", "diagram")) {
      metric <- mt_metric(structure, root_scale = 3, part_weights = c(2, 0.3))
      expect_guarantees(x, metric, method, rank = 2)
    }
  })
}

test_that("a fit of real trees keeps its guarantees", {
  withr::local_seed(3)
  x <- merge_trees(nasa_temperature$fields[, , 1:12])
  expect_guarantees(x, "tree", "continuous")
  expect_guarantees(x, "raw", "continuous")
  expect_guarantees(x, "firm", "stable", rank = 5)
})

test_that("crowds are matched exactly from old prices, good or poor", {
  withr::local_seed(7)
  crowd <- function(n) {
    birth <- stats::rnorm(n, stats::runif(1), 0.3)
    length <- stats::rnorm(n, stats::runif(1, 2, 3), 0.3)
    data.frame(birth, death = birth + length)
  }
  for (sizes in list(70:130, 400:500)) {
    x <- as_ensemble(lapply(sample(sizes, 5), crowd))
    expect_guarantees(x, "diagram", "continuous", rank = 2)
  }
  x <- random_ensemble(5, 100:140, spread = 0.02)
  expect_guarantees(x, unadjusted(normalise = FALSE), "stable", rank = 2)
})

test_that("a fit keeps its guarantees when only some members are landmarks", {
  withr::local_seed(8)
  x <- random_ensemble(120, 2:6)
  expect_guarantees(x, "firm", "stable", rank = 5)
  expect_guarantees(x, "raw", "continuous", rank = 2)
})

# Members with the same three pairs, far from each other and the diagonal.
flat_members <- function(values) {
  as_ensemble(lapply(seq_len(nrow(values)), function(j) {
    pairs_table(c(0, 100, 200, 400, 500, 800) + values[j, ])
  }))
}

test_that("where the space is flat, diagram PGA is prcomp()", {
  withr::local_seed(4)
  for (sd in list(6:1, c(2, 1.99, 1.98, 1, 1, 0.1))) {
    values <- matrix(stats::rnorm(6 * 20, sd = sd), 20, byrow = TRUE)
    fit <- pga(flat_members(values), 6, method = fit_methods[1 + (sd[1] > 2)])
    reference <- stats::prcomp(values)
    signs <- diag(sign(colSums(predict(fit) * reference$x)))
    expect_equal(unname(predict(fit)), reference$x %*% signs, tolerance = 1e-8)
    expect_equal(unname(summary(fit)$importance["Projected variance", ]),
                 reference$sdev^2 / sum(reference$sdev^2))
    expect_equal(unname(summary(fit)$importance["Energy removed", ]),
                 cumsum(reference$sdev^2) / sum(reference$sdev^2))
    fresh <- matrix(stats::rnorm(18, sd = 8), 3)
    expect_equal(unname(predict(fit, flat_members(fresh))),
                 predict(reference, fresh) %*% signs, tolerance = 1e-7)
  }
})

test_that("it is prcomp() also when only some members are landmarks", {
  withr::local_seed(6)
  moves <- matrix(stats::rnorm(5600, sd = 2 / sqrt(1:14)), 400, byrow = TRUE)
  scores <- predict(pga(flat_diagrams(moves), 3))
  expect_equal(abs(unname(scores)), abs(unname(stats::prcomp(moves)$x[, 1:3])),
               tolerance = 1e-7)
})

test_that("a new member's score goes on beyond an axis's ends", {
  growing <- function(deaths) lapply(deaths, function(d) pairs_table(0, d))
  for (method in fit_methods) {
    fit <- pga(growing(c(9, 10, 11)), rank = 1, method = method)
    beyond <- growing(c(6, 15))
    expect_equal(unname(predict(fit, beyond)[, 1]), c(-4, 5), tolerance = 0.02)
    expect_equal(unname(sign(predict(fit, beyond, "alpha")[, 1] - 0:1)),
                 c(-1, 1))
    expect_valid_trees(fitted(fit, beyond))
  }
})

test_that("the paper's method picks samples, and fits less well", {
  x <- merge_trees(simulate_fields(12, dim = c(16, 16), seed = 2))
  paper <- pga(x, method = "paper", samples = 5)
  steps <- predict(paper, type = "alpha")[predict(paper) != 0] * 4
  expect_equal(steps, round(steps))
  free <- pga(x, metric = "tree", method = "continuous")
  expect_identical(mt_metric(paper), mt_metric("tree"))
  expect_lt(sum(residuals(free)^2), sum(residuals(paper)^2))
})

test_that("members that do not vary have scores of zero", {
  withr::local_seed(5)
  tree <- random_tree(12)
  alike <- list(rep(list(tree), 4), rep(list(tree[3:4]), 4), vector("list", 4),
                merge_trees(rep(list(matrix(2, 3, 3)), 4)))
  for (x in alike) {
    for (method in fit_methods) {
      fit <- pga(x, method = method)
      expect_identical(unname(predict(fit)), matrix(0, 4, 2))
      expect_identical(unname(predict(fit, type = "alpha")), matrix(0.5, 4, 2))
      expect_identical(unname(residuals(fit)), double(4))
      expect_identical(predict(fit, x), predict(fit))
      expect_true(all(summary(fit)$importance == 0))
      expect_true(all(is.na(pga_correlation(fit)$PG1)))
    }
  }
})

test_that("an axis with nothing left to explain is zero", {
  fit <- pga(merge_trees(lapply(c(1, 2, 4, 9), rep, 5)))
  expect_equal(unname(predict(fit)[, 1]), sqrt(2) * (c(1, 2, 4, 9) - 4))
  expect_identical(unname(predict(fit)[, 2]), double(4))
})
