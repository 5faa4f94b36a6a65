all_signs <- function(n) t(as.matrix(expand.grid(rep(list(c(-1, 1)), n))))

hat_of <- function(x) tcrossprod(qr.Q(qr(x))[, seq_len(qr(x)$rank)])

# The last column of `x` is the term. For each column of `y`: its sum of
# squares, and its HC2 and pooled errors.
studentised <- function(x, y) {
  own <- hat_of(x) - hat_of(x[, -ncol(x)])
  left <- diag(nrow(x)) - hat_of(x)
  squares <- (left %*% y)^2
  list(effect = colSums((own %*% y)^2),
       robust = colSums(diag(own) / diag(left) * squares),
       pooled = colSums(squares) / sum(diag(left)))
}

# The residuals that are flipped, by lm().
wild_residuals <- function(x, y, squares) {
  variances <- squares / (1 - diag(hat_of(x)))
  logs <- stats::lm.fit(x, log(variances / mean(variances) + 0.1))$fitted.values
  logs <- pmax(logs, stats::median(logs))
  others <- x[, -ncol(x), drop = FALSE]
  stats::lm.wfit(others, y, exp(-logs))$residuals /
    sqrt(1 - diag(hat_of(others)))
}

test_that("the p-value is that of all flips of the points themselves", {
  withr::local_seed(1)
  age <- stats::rnorm(10)
  dose <- stats::rexp(10)
  y <- matrix(stats::rnorm(30), 10) * (0.5 + dose) + age + dose / 2
  statistic <- function(x, y) with(studentised(x, y), sum(effect) / sum(robust))
  for (strata in list(NULL, rep(1:2, 5))) {
    x <- cbind(1, strata, age, dose)
    e <- wild_residuals(x, y, rowSums(stats::lm.fit(x, y)$residuals^2))
    flipped <- apply(all_signs(10), 2, \(signs) statistic(x, signs * e))
    found <- suppressMessages(
      mt_test(dist(y), ~ age + dose, strata = strata, permutations = 39999)
    )
    expect_lt(abs(found$p.value[2] - mean(flipped >= statistic(x, y))), 0.008)
  }
})

test_that("a branch's p-value is that of the maximum over all flips", {
  withr::local_seed(2)
  dose <- stats::rexp(9)
  y <- matrix(stats::rnorm(81), 9) * (0.5 + dose) + outer(dose, 9:1 / 4)
  x <- cbind(1, dose)
  statistic <- function(y) {
    with(studentised(x, y), effect / pmax(robust, pooled))
  }
  squares <- rowSums(stats::lm.fit(x, scale(y))$residuals^2)
  e <- wild_residuals(x, y, squares)
  most <- apply(all_signs(9), 2, \(signs) max(statistic(signs * e)))
  found <- tidy(suppressMessages(mt_regress(
    flat_diagrams(y - rep(30 * 1:9, each = 9)), ~ dose, permutations = 19999
  )))
  expect_equal(found$statistic, statistic(y))
  exact <- vapply(statistic(y), \(f) mean(most >= f), 0)
  expect_lt(max(abs(found$p.value - exact)), 0.012)
})

test_that("a small group that only varies more is rarely told apart", {
  withr::local_seed(3)
  groups <- rep(c("a", "b"), c(5, 25))
  rejected <- replicate(property_cases(150, 1000), {
    d <- dist(stats::rnorm(30, sd = ifelse(groups == "a", 4, 1)))
    vapply(c("flip", "permute"), function(resample) {
      suppressWarnings(
        mt_test(d, groups, permutations = 99, resample = resample)$p.value
      )
    }, 0) <= 0.05
  })
  expect_lt(mean(rejected["flip", ]), 0.12)
  expect_gt(mean(rejected["permute", ]), 0.25)
})

test_that("a branch that a small group lacks by chance is not named", {
  withr::local_seed(4)
  small <- rep(1:0, c(10, 40))
  design <- new_design(~small, data.frame(member = 1:50, small))
  least <- replicate(40, {
    birth <- matrix(ifelse(stats::runif(1e4) < 0.35, 1, NA), 50)
    matched <- list(birth = birth, death = 0 * birth)
    min(suppressWarnings(branch_tests(
      design, matched, matched, list(permutations = 39, resample = "flip"),
      run_options()
    ))$p.value)
  })
  expect_lt(mean(least <= 0.05), 0.15)
})

test_that("a few large strata can show an effect, and a few pairs cannot", {
  withr::local_seed(5)
  dose <- stats::runif(30)
  block <- rep(1:3, 10)
  d <- dist(100 * block + dose + stats::rnorm(30, sd = 0.1))
  expect_silent(found <- mt_test(d, ~dose, strata = block, permutations = 999))
  expect_lt(found$p.value, 0.01)
  expect_output(print(found), "999 sign flips.*dose: signs flipped within")
  after <- rep(0:1, 4)
  d <- dist(after + stats::rnorm(8, sd = 0.01))
  expect_message(found <- mt_test(d, ~after, strata = rep(1:4, each = 2)),
                 "below 0.1", class = "mtpga_message_permutations")
  expect_gte(found$p.value, 1 / 8)
})

test_that("a group of one, whose spread is unknown, is not told apart", {
  withr::local_seed(6)
  p <- replicate(20, suppressMessages(suppressWarnings(
    mt_test(dist(matrix(stats::rnorm(84), 21)), 1:21 > 1, permutations = 99)
  ))$p.value)
  expect_lte(sum(p <= 0.05), 3)
})
