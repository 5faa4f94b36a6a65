# Many tiny fits, for which threads only get in the way.
withr::local_options(mtpga.threads = 1)

without_members <- function(fit) {
  fit[c("data", "matching")] <- list(NULL)
  fit
}

test_that("the distances of flat data are those of prcomp()", {
  set.seed(1)
  moves <- matrix(rnorm(100), 25) %*% diag(c(20, 6, 1, 1))
  x <- flat_diagrams(moves)
  distances <- function(train, test) {
    pca <- prcomp(moves[train, ])
    scores <- predict(pca, moves[test, , drop = FALSE])
    variances <- pca$sdev[1:2]^2
    sqrt(cbind(mahalanobis(scores[, 1:2], c(0, 0), diag(variances)),
               rowSums(scores[, 3:4, drop = FALSE]^2)))
  }
  fit <- pga(x[1:20])
  fresh <- pga_outliers(fit, x[21:25], folds = 20)
  expect_equal(unname(as.matrix(fresh[2:3])), distances(1:20, 21:25),
               tolerance = 0.01)
  own <- pga_outliers(fit, folds = 20, level = 0.1)
  held <- t(sapply(1:20, function(i) distances(setdiff(1:20, i), i)))
  expect_equal(unname(as.matrix(own[2:3])), held, tolerance = 0.01)
  limit <- predict(lm(held[, 2]^(2 / 3) ~ 1), data.frame(row = 1),
                   interval = "prediction", level = 0.9)[, "upr"]
  expect_equal(own$residual_cutoff, rep(limit^1.5, 20), tolerance = 0.01)
})

test_that("planted outliers of both kinds are flagged, new or in the fit", {
  set.seed(1)
  heights <- planted_heights(32, 2)
  heights[31, 7] <- 0.15 # a hill that no mode moves
  heights[32, 4] <- 0.75
  heights[32, 2] <- 1.95
  x <- hill_trees(heights)
  for (metric in c("firm", "tree")) {
    found <- suppressMessages(pga_outliers(pga(x[1:30], 2, metric), x[31:32]))
    expect_equal(found$outlier, c(TRUE, TRUE))
    expect_gt(found$residual_distance[1], 2 * found$residual_cutoff[1])
    expect_gt(found$score_distance[2], found$score_cutoff[2])
    # With a third axis to take, the outlier's own residual is small.
    fit <- pga(x[1:31], 3, metric)
    own <- pga_outliers(fit)
    expect_true(own$outlier[31])
    expect_lt(sum(own$outlier), 7)
    expect_message(pga_outliers(fit, x[1]), "own outliers: .*\"31\"")
  }
})

test_that("a limit is exceeded as often as it says", {
  set.seed(1)
  # Lengths of normal vectors, whose chance of exceeding a limit is known.
  chances <- replicate(1000, {
    distances <- sqrt(rchisq(39, 3))
    limits <- c(own_limit(distances, 0.1), new_limit(distances, 0.1))
    pchisq(limits^2, 3, lower.tail = FALSE)
  })
  expect_lt(abs(mean(chances[1, ]) - 0.1), 0.005)
  # The greater of two limits, each at the level, errs on the safe side.
  expect_lt(abs(mean(chances[2, ]) - 0.09), 0.01)
})

test_that("fresh members are flagged at the level, or a little less", {
  set.seed(1)
  pool <- flat_diagrams(matrix(rnorm(8000), 2000) %*% diag(c(20, 6, 1, 1)))
  shares <- suppressMessages(replicate(50, {
    drawn <- pool[sample(2000, 120)]
    fit <- pga(drawn[1:39])
    vapply(list(fit, without_members(fit)), function(fit) {
      mean(pga_outliers(fit, drawn[-(1:39)], level = 0.2, folds = 5)$outlier)
    }, 0)
  }))
  expect_lte(max(rowMeans(shares)), 0.2)
  expect_gt(min(rowMeans(shares)), 0.13)
})

test_that("heavy tails raise the cut-off for new members to a rank", {
  distances <- c(seq(1, 2, length.out = 94), 101:105)
  expect_equal(new_limit(distances, 0.025), 104)
  expect_lt(own_limit(distances, 0.025), 2.5)
})

test_that("a fit without members says so, and uses Hotelling's limit", {
  set.seed(1)
  fit <- without_members(pga(flat_diagrams(matrix(rnorm(30), 10)), 1))
  expect_message(found <- pga_outliers(fit), "approximate")
  # With one axis, it is the two-sided prediction limit of t.
  expect_equal(found$score_cutoff[1], qt(1 - 0.025 / 2, 9) * sqrt(11 / 10))
  expect_equal(found$residual_distance, unname(residuals(fit)))
})

test_that("rounding and equal members are not flagged", {
  line <- flat_diagrams(outer(1:12, 1:3))
  expect_false(any(pga_outliers(pga(line), folds = 12)$outlier))
  same <- pga(flat_diagrams(matrix(0, 6, 2)))
  expect_false(any(pga_outliers(same)$outlier))
  expect_equal(pga_outliers(same, flat_diagrams(cbind(0:1, 0)))$outlier,
               c(FALSE, TRUE))
})

test_that("too few members, and bad levels, are refused", {
  x <- flat_diagrams(cbind(1:5, c(2, 1, 5, 1, 2)))
  refused <- function(call, text) {
    expect_error(call, text, class = "mtpga_error")
  }
  refused(pga_outliers(pga(x[1:4])), "at least 5 members")
  refused(pga_outliers(pga(x), folds = 2), "one leaves 2")
  refused(pga_outliers(pga(x), level = 0.95), "`level`")
})

test_that("with strata, copies of a member count as that one member", {
  set.seed(1)
  moves <- matrix(rnorm(96), 8)
  run <- rep(1:8, each = 4)
  fit <- pga(flat_diagrams(moves[run, ]))
  alone <- pga_outliers(pga(flat_diagrams(moves)), folds = 8)
  whole <- pga_outliers(fit, strata = run)
  expect_equal(whole$residual_distance, alone$residual_distance[run],
               tolerance = 0.01)
  expect_equal(whole$residual_cutoff, alone$residual_cutoff[run],
               tolerance = 0.05)
  expect_lt(mean(pga_outliers(fit)$residual_distance),
            0.9 * mean(whole$residual_distance))
  expect_refusal(pga_outliers(fit, strata = run, folds = rep(1:4, 8)),
                 "rest of its stratum", "design")
})

test_that("a new run's steps exceed the limit from four runs at most as told", {
  set.seed(1)
  run <- rep(1:4, each = 6)
  for (between in c(0.5, 0.95)) {
    limits <- replicate(1000, {
      values <- 10 + rnorm(4, sd = sqrt(between))[run] +
        rnorm(24, sd = sqrt(1 - between))
      prediction_limit(values^1.5, 0.025, run)
    })
    expect_lt(mean(pnorm(limits^(2 / 3), 10, lower.tail = FALSE)), 0.025)
  }
})

test_that("one odd run of five is flagged whole", {
  set.seed(1)
  run <- rep(1:5, each = 6)
  moves <- matrix(rnorm(40), 5)[run, ] + rnorm(240) + outer(run == 5, 1:8 * 3)
  expect_equal(pga_outliers(pga(flat_diagrams(moves)), strata = run)$outlier,
               run == 5)
})

test_that("a monitor flags fields that are 30% too large", {
  fields <- simulate_fields(40, classes = 1, seed = 1)$fields
  set.seed(1)
  fit <- pga(merge_trees(fields[, , 1:30]))
  expect_true(all(pga_outliers(fit, 1.3 * fields[, , 31:40])$outlier))
  expect_lt(sum(pga_outliers(fit, fields[, , 31:40])$outlier), 3)
})

test_that("an outlier's extra peak is named, though an axis has taken it", {
  set.seed(1)
  peak <- function(at, height) height * pmax(0, 1 - abs(1:40 - at) / 3)
  fields <- lapply(1:15, \(i) peak(5, rnorm(1, 20)) + peak(15, rnorm(1, 12)))
  fields[[15]] <- fields[[15]] + peak(30, 7)
  x <- merge_trees(fields)
  own <- pga_outliers(pga(x, 3))[15, ]
  new <- pga_outliers(pga(x[-15]), x[15])
  for (found in list(own, new)) {
    expect_equal(as.list(found)[c("outlier", "part", "branch", "x", "y")],
                 list(outlier = TRUE, part = "split", branch = 3, x = 30,
                      y = NA_real_))
  }
})
