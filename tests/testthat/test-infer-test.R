test_that("the statistic is that of the analysis of variance", {
  set.seed(1)
  groups <- rep(c("a", "b", "c"), c(3, 5, 8))
  points <- matrix(rnorm(48), 16) + (groups == "b")
  table <- anova(lm(points[, 1] ~ groups))
  expect_equal(mt_test(dist(points[, 1]), groups)$statistic,
               c(F = table$`F value`[1]))
  within <- sum(residuals(lm(points ~ groups))^2)
  total <- sum(scale(points, scale = FALSE)^2)
  found <- mt_test(flat_diagrams(points), groups, permutations = 19)
  expect_s3_class(found, "htest")
  expect_equal(found$statistic, c(F = (total - within) / 2 / (within / 13)))
  expect_equal(found$estimate, c("R-squared" = 1 - within / total))
  expect_equal(mt_test(dist(points) * 1e200, groups)$statistic, found$statistic)
})

test_that("the p-value is close to that of all relabellings, ties included", {
  values <- c(0.1, 0.2, 0.4, 0.3, 0.7, 0.4, 0.9)
  gap <- function(first) abs(mean(values[first]) - mean(values[-first]))
  exact <- mean(combn(7, 3, gap) >= gap(1:3) - 1e-12)
  permuted <- function(...) {
    withr::with_seed(1, mt_test(..., resample = "permute")$p.value)
  }
  expect_lt(abs(permuted(dist(values), rep(1:2, 3:4), permutations = 20500) -
                  exact), 0.008)
  set.seed(1)
  drawn <- replicate(200, gap(which(sample(rep(1:2, 3:4)) == 1)))
  expect_equal(permuted(dist(values), rep(1:2, 3:4), permutations = 200),
               mean(c(TRUE, drawn >= gap(1:3) - 1e-12)))
  equal <- as.dist(matrix(0.1, 9, 9))
  expect_equal(permuted(equal, rep(1:3, 3), permutations = 1001), 1)
})

test_that("permutation keeps its size, and planted classes are found", {
  set.seed(1)
  d <- as.matrix(mt_dist(hill_trees(planted_heights(100, 2))))
  p <- replicate(2000, {
    drawn <- sample(100, 12)
    mt_test(as.dist(d[drawn, drawn]), rep(1:2, c(4, 8)),
            permutations = 39, resample = "permute")$p.value
  })
  expect_lt(abs(mean(p <= 0.1) - 0.1), 0.02) # three standard errors
  x <- merge_trees(simulate_fields(18, seed = 1))
  found <- mt_test(x, "class", "diagram", permutations = 99)
  expect_equal(found$p.value, 0.01)
  expect_output(print(found), "x by \"class\"")
})

test_that("each way to give members and groups agrees, on any threads", {
  x <- merge_trees(simulate_fields(8, seed = 1))[c(1, 5, 8, 2, 4, 7, 3, 6)]
  run <- function(...) {
    set.seed(1)
    mt_test(..., permutations = 200)[c("statistic", "p.value")]
  }
  groups <- setNames(c(1, 2, 2, 1, 1, 1, 2, 1), names(x))
  expected <- run(x, unname(groups), "diagram")
  expect_identical(run(x, rev(groups), "diagram"), expected)
  expect_identical(run(mt_dist(x, metric = "diagram"), groups), expected)
  expect_identical(run(pga(x, metric = "diagram"), groups), expected)
  d <- dist(sin((1:200)^2))
  expect_identical(run(d, 1:200 %% 3, threads = 1),
                   run(d, 1:200 %% 3, threads = 2))
})

test_that("groups and distances that allow no test are refused", {
  d <- dist(c(a = 1, b = 2, c = 4, d = 8))
  refused <- function(call, text) {
    expect_error(call, text, class = "mtpga_error")
  }
  refused(mt_test(d), "must be given")
  refused(mt_test(d, 1:3), "each of 4 members")
  refused(mt_test(d, "class"), "no `class`")
  refused(mt_test(d, c(1, 1, NA, 2)), "Member \"c\"")
  refused(mt_test(d, c(a = 1, b = 1, c = 2, e = 2)), "Member \"e\"")
  refused(mt_test(d, rep(1, 4)), "at least 2 groups")
  refused(mt_test(d, 1:4), "of its own")
  groups <- c(1, 1, 2, 2)
  refused(mt_test(d, groups, "tree"), "`metric`")
  refused(mt_test(d, groups, resample = "wild"), "\"flip\" or \"permute\"")
  refused(mt_test(d, groups, permutations = 1e10), "at most 10,000,000")
  refused(check_count(1e10), "at most 2,147,483,647")
  refused(mt_test(d * 0, groups), "nothing to test")
  refused(mt_test(-d, groups), "at least 0")
  refused(mt_test(structure(d, Size = 5), groups), "damaged")
  refused(.Call(ffi_within_groups, list(
    squares = 1, labels = c(1L, 3L), n = 2L, run = run_options()
  )), "labels")
})

test_that("terms have vegan's statistics, on distances that are not flat", {
  skip_if_not_installed("vegan")
  set.seed(1)
  x <- merge_trees(simulate_fields(21, seed = 1))[sample(21)]
  mt_info(x) <- data.frame(dose = rexp(21), run = rep(1:7, 3),
                           arm = sample(letters[1:3], 21, TRUE))
  d <- mt_dist(x)
  for (formula in c(~ dose * arm, ~ run + arm + splines::ns(dose, 3))) {
    expected <- vegan::adonis2(update(formula, d ~ .), mt_info(x), 0,
                               by = "terms")
    expected <- head(as.data.frame(expected), -2)
    for (options in list(list(), list(strata = "run"),
                         list(strata = "run", resample = "permute"))) {
      found <- suppressMessages(
        rlang::inject(mt_test(x, formula, permutations = 19, !!!options))
      )
      expect_equal(found$term, rownames(expected))
      expect_equal(found$df, expected$Df)
      expect_equal(found$r.squared, expected$R2, tolerance = 1e-10)
      expect_equal(found$statistic, expected$F, tolerance = 1e-10)
    }
  }
  expect_output(print(found), "19 permutations.*run: whole strata permuted")
  expect_identical(tidy(found)$p.value, found$p.value)
  bars <- ggplot2::layer_data(autoplot(found))
  expect_equal(bars$xmax[order(-bars$y)], found$r.squared)
})

test_that("p-values are those of all the permutations that a design allows", {
  set.seed(1)
  close_to <- function(found, p) expect_lt(abs(found$p.value - p), 0.015)
  change <- c(0.5, -0.2, 0.9, 0.3, -0.4, 0.6, 0.1)
  subject <- rep(1:7, 2)
  after <- rep(0:1, each = 7)
  y <- rnorm(7, sd = 100)[subject] + after * change
  signs <- as.matrix(expand.grid(rep(list(c(-1, 1)), 7)))
  exact <- mean(abs(signs %*% change) >= sum(change) - 1e-9)
  close_to(mt_test(dist(y), ~after, strata = subject), exact)
  close_to(mt_test(dist(y), after, strata = subject), exact)
  close_to(mt_test(dist(y), after, strata = subject, resample = "permute"),
           exact)
  # Whole strata of unequal sizes, each by its centre.
  subject <- rep(1:7, c(1, 5, 2, 3, 1, 4, 2))
  y <- change[subject] + rnorm(18, sd = 0.1)
  centres <- tapply(y, subject, mean)
  gap <- function(first) abs(mean(centres[first]) - mean(centres[-first]))
  close_to(mt_test(dist(y), ~ I(subject %in% c(1, 3, 4)), strata = subject,
                   resample = "permute"),
           mean(combn(7, 3, gap) >= gap(c(1, 3, 4)) - 1e-9))
})

test_that("a dose is a number, and a bare one gets a hint", {
  set.seed(1)
  dose <- sample(c(1:18, 3, 9)) / 4
  x <- flat_diagrams(cbind(dose + rnorm(20, sd = 0.5), rnorm(20)))
  expect_equal(mt_test(x, ~dose, permutations = 999)$p.value, 0.001)
  expect_message(mt_test(x, dose, permutations = 19), "use a formula",
                 class = "mtpga_message_measurement")
  expect_error(mt_test(x, dose + 1:20 / 100), "use a formula")
  expect_silent(mt_test(x, rep(1:4, 5), permutations = 19))
  run <- function(threads) {
    set.seed(1)
    mt_test(dist(cos((1:60)^2)), ~ sin(1:60), permutations = 201,
            threads = threads)
  }
  expect_identical(run(1), run(2))
})

test_that("related members and real neighbours do not raise false rejections", {
  set.seed(1)
  run <- rep(1:8, each = 8)
  step <- rep(1:8, 8)
  arm <- run %% 2
  p <- replicate(100, {
    y <- replicate(2, c(stats::filter(matrix(rnorm(64), 8), 0.8, "recursive")))
    d <- dist(cbind(y, 3 * step))
    suppressMessages(
      mt_test(d, ~ step * arm, strata = run, permutations = 39)$p.value
    )
  })
  expect_gt(mean(p[1, ] <= 0.05), 0.9)
  # Three standard errors.
  expect_lt(max(abs(rowMeans(p[2:3, ] <= 0.2) - 0.2)), 0.12)
})

test_that("what a design cannot show is said", {
  set.seed(1)
  time <- 1:48
  run <- rep(1:6, each = 8)
  d <- dist(replicate(3, cumsum(rnorm(48))))
  test <- function(...) mt_test(d, ..., permutations = 99)
  expect_warning(test(~time), "neighbouring.*time steps.*only sorted",
                 class = "mtpga_warning_time")
  expect_message(test(~time, strata = run), "flipped",
                 class = "mtpga_message_time")
  expect_error(test(~ factor(run), strata = run), "strata confound",
               class = "mtpga_error_design")
  expect_error(test(~time, strata = replace(run, 2, NA)), "missing",
               class = "mtpga_error")
  few <- function(call, text) {
    expect_message(call, text, class = "mtpga_message_permutations")
  }
  few(test(~ I(run > 3), strata = run, resample = "permute"),
      "below 0.1.*more strata")
  few(test(~ I(run > 4), strata = pmax(run, 3)), "below 0.1.*more strata")
  few(mt_test(dist(1:6), rep(1:2, 3), resample = "permute"), "below 0.1")
  scattered <- dist(cos(time^2))
  few(mt_test(scattered, run > 3, permutations = 9), "Raise `permutations`")
  few(mt_test(scattered, time > 2, permutations = 99), "very few members")
  # An exact fit, and nothing left within strata.
  expect_equal(mt_test(dist(time), ~time, permutations = 99)$p.value, 0.01)
  expect_equal(mt_test(dist(run), ~time, strata = run)$p.value, 1)
})
