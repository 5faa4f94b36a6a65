study <- function(n = 24) {
  data.frame(dose = stats::runif(n), age = stats::rnorm(n, 50, 10),
             site = gl(3, 1, n, c("a", "b", "c")))
}

regress_quietly <- function(...) {
  suppressMessages(
    suppressWarnings(mt_regress(...), classes = "mtpga_warning_time")
  )
}

# Five hills, of which the one at (0.5, 0.55) grows.
dosed_trees <- function(dose, heights = c(3, 2.4, 1, 0.6, 0.3)) {
  at <- seq(0, 1, by = 0.05)
  hill <- function(x, y) exp(-outer((at - x)^2, (at - y)^2, "+") / 0.005)
  hills <- mapply(hill, c(0.2, 0.8, 0.5, 0.2, 0.8),
                  c(0.2, 0.25, 0.55, 0.8, 0.8))
  heights <- heights + outer(1:5 == 3, dose) +
    stats::rnorm(5 * length(dose), sd = 0.02)
  fields <- hills %*% heights + stats::rnorm(441 * length(dose), sd = 0.005)
  merge_trees(array(fields, c(21, 21, length(dose))), threshold = 0.004,
              coords = list(x = at, y = at), info = data.frame(dose))
}

test_that("on a few well-separated pairs it is lm()", {
  withr::local_seed(1)
  info <- study()
  births <- matrix(stats::rnorm(72), 24) + outer(info$dose, c(1, 0, -2)) +
    rep(1000 * 1:3, each = 24)
  deaths <- matrix(stats::rnorm(72), 24) + outer(info$age, c(0, 0.2, 0)) +
    rep(1000 * 1:3 + c(500, 400, 300), each = 24)
  x <- add_info(as_ensemble(data.frame(
    member = sprintf("m%02d", c(row(births))), birth = c(births),
    death = c(deaths)
  )), info)
  model <- regress_quietly(x, ~ dose + poly(age, 2) + site,
                           resample = "permute")
  peer <- function(y) stats::lm(y ~ dose + poly(age, 2) + site, info)
  both <- peer(cbind(births, deaths))
  expect_equal(unname(residuals(model)), unname(sqrt(rowSums(resid(both)^2))))
  expect_equal(glance(model)$r.squared, 1 - sum(resid(both)^2) /
                 sum(scale(cbind(births, deaths), scale = FALSE)^2))
  expect_equal(unname(coef(model)), unname(coef(peer(deaths - births))))
  new <- data.frame(dose = c(0.3, 2), age = c(41, 90), site = "b")
  trees <- predict(model, new)
  expect_equal(mt_info(trees)[-1], new)
  pairs <- as.data.frame(trees)
  expect_equal(cbind(matrix(pairs$birth, 2, byrow = TRUE),
                     matrix(pairs$death, 2, byrow = TRUE)),
               unname(predict(both, new)))
  effects <- tidy(model)
  for (branch in 1:3) {
    own <- effects[effects$branch == branch, ]
    fits <- lapply(list(estimate = deaths - births, birth = births,
                        death = deaths), \(y) peer(y[, branch]))
    for (name in names(fits)) {
      spans <- apply(predict(fits[[name]], type = "terms"), 2,
                     \(t) diff(range(t)))
      expect_equal(own[[name]], unname(c(coef(fits[[name]])[2], spans[2:3])))
    }
    drops <- lapply(fits, stats::drop1, test = "F")
    sums <- drops$birth$RSS + drops$death$RSS
    together <- (sums[-1] - sums[1]) / own$df / (sums[1] / 18)
    expect_equal(own$statistic, pmax(together, drops$estimate$`F value`[-1]))
  }
})

test_that("p-values are those of the permutation maximum", {
  withr::local_seed(2)
  dose <- c(0.1, 0.5, 0.6, 1.3, 2)
  moves <- matrix(stats::rnorm(45), 5) + outer(dose, 9:1 / 2)
  moves <- moves - rep(30 * 1:9, each = 5)
  orders <- as.matrix(expand.grid(rep(list(1:5), 5)))
  orders <- orders[apply(orders, 1, anyDuplicated) == 0, ]
  most <- apply(orders, 1, \(o) max(stats::cor(dose[o], moves)^2))
  exact <- vapply(stats::cor(dose, moves)^2, \(r) mean(most >= r - 1e-12), 0)
  model <- regress_quietly(flat_diagrams(moves), ~ dose, permutations = 19999,
                           resample = "permute")
  expect_lt(max(abs(tidy(model)$p.value - exact)), 0.012)
})

test_that("with strata, F is that of aov() with an error term", {
  withr::local_seed(3)
  info <- data.frame(subject = gl(12, 2), arm = gl(2, 12), visit = 0:1)
  y <- stats::rnorm(12, sd = 5)[info$subject] + info$visit +
    stats::rnorm(24, sd = 0.3)
  x <- add_info(flat_diagrams(cbind(y)), info)
  effects <- tidy(mt_regress(x, ~ arm + visit, strata = subject))
  peer <- summary(stats::aov(y ~ arm + visit + Error(subject), info))
  expect_equal(effects$statistic,
               unname(vapply(peer, \(level) level[[1]]$`F value`[1], 0)))
  expect_lt(effects$p.value[2], 0.01)
  expect_gt(tidy(regress_quietly(x, ~ arm + visit))$p.value[2], 0.2)
})

test_that("the dosed peak alone is named, and new members are predicted", {
  withr::local_seed(4)
  cases <- list(
    list(c(3, 2.4, 1, 0.6, 0.3), "diagram"),
    list(c(2.6, 2.2, 0.1, 1.8, 1.4), "diagram"),
    # This one passes two others, and only its place tells it from them.
    list(c(2, 1, 0.5, 0.8, 0.3), mt_metric("diagram", place = "auto"))
  )
  others <- vapply(rep(cases, 3), function(case) {
    x <- dosed_trees(stats::runif(40), case[[1]])
    model <- regress_quietly(x[1:30], ~ dose, case[[2]], permutations = 199)
    surest <- summary(model, n = 1)$effects
    expect_equal(c(surest$x, surest$y, surest$p.value), c(0.5, 0.55, 0.005))
    expect_equal(surest$estimate, 1, tolerance = 0.1)
    centre <- mt_barycenter(x[1:30], metric = case[[2]])
    expect_lt(2 * mean(residuals(model, x[31:40])),
              mean(mt_dist(x[31:40], centre, fit_metric(model))))
    sum(model$effects$p.value <= 0.05) - 1
  }, 0)
  # One ensemble in twenty may name another by chance.
  expect_lte(sum(others > 0), 2)
})

test_that("a peak that rises with its saddle is named, and drawn rising", {
  withr::local_seed(12)
  dose <- stats::runif(30)
  noise <- function() stats::rnorm(90, sd = 0.1)
  lift <- c(outer(dose, c(0, 1, 0)))
  x <- as_ensemble(data.frame(
    member = 1:30, birth = rep(1:3 * 100, each = 30) + lift + noise(),
    death = rep(1:3 * 100 + c(50, 40, 30), each = 30) + lift + noise(),
    x = rep(1:3, each = 30)
  ), info = data.frame(dose))
  model <- mt_regress(x, ~ dose, permutations = 199)
  effects <- tidy(model)
  expect_equal(effects$p.value <= 0.05, c(FALSE, TRUE, FALSE))
  expect_equal(c(effects$birth[2], effects$death[2]), c(1, 1), tolerance = 0.15)
  expect_equal(effects$estimate, effects$death - effects$birth)
  expect_equal(as.character(autoplot(model, "places")$data$way[3]), "rises")
  line <- subset(fortify(model, type = "response", n = 1), fitted)
  expect_equal(unname(coef(stats::lm(response ~ value, line))[2]),
               effects[[line$measure[1]]][2])
})

test_that("a member that lacks a branch does not bend its birth or death", {
  dose <- 1:12
  # The pair is born at 5 in all, and leaves the diagonal at a dose of 3.
  middle <- replace(5 + (dose - 3) / 2, 1:3, NA)
  design <- new_design(~dose, data.frame(member = dose, dose))
  design$centre <- c(0, mean(dose))
  matched <- list(birth = cbind(middle), death = cbind(middle))
  expect_equal(c(midpoints(matched, design)), 5 + (dose - 3) / 2,
               tolerance = 0.01)
})

test_that("a fit stands for its members, info and metric", {
  withr::local_seed(13)
  x <- add_info(random_ensemble(10, 3:5), study(10))
  run <- function(...) withr::with_seed(1, regress_quietly(...))
  fit <- pga(x, 1, "diagram")
  expect_equal(run(fit, ~ dose), run(x, ~ dose, "diagram"))
  expect_equal(run(fit, ~ dose, "raw"), run(x, ~ dose, "raw"))
})

test_that("with place, a feature that travels is predicted where it will be", {
  time <- c(1, 2, 4, 7, 8)
  x <- as_ensemble(data.frame(
    member = rep(letters[1:5], each = 2), birth = c(9, 5), death = 0,
    x = c(rbind(time, 20)), y = c(rbind(3, 10 - time))
  ))
  model <- mt_regress(x, ~ time, mt_metric("diagram", place = 0.1))
  expect_equal(glance(model)$r.squared, 1)
  tree <- as.data.frame(predict(model, data.frame(time = 5.5)))
  expect_equal(c(tree$x, tree$y), c(5.5, 20, 3, 4.5))
})

test_that("without an effect, few ensembles have a branch that is named", {
  withr::local_seed(5)
  x <- random_ensemble(20, 3:8)
  least <- replicate(property_cases(40, 400), {
    dose <- stats::runif(20)
    model <- regress_quietly(x, ~ dose, "raw", permutations = 39)
    min(model$effects$p.value)
  })
  expect_lt(mean(least <= 0.05), 0.15)
  expect_gt(mean(least), 0.4)
})

test_that("every metric gives valid trees, at the residuals' distances", {
  withr::local_seed(6)
  x <- add_info(random_ensemble(12, 4:12), study(12))
  for (metric in c("tree", "raw", "diagram")) {
    model <- mt_regress(x, ~ dose + site, metric, permutations = 0)
    expect_equal(residuals(model), diag(mt_dist(x, fitted(model), metric)))
    expect_equal(residuals(model, x), residuals(model))
    expect_equal(predict(model, x), fitted(model))
    expect_equal(augment(model)$.resid, unname(residuals(model)))
    centre <- sum(mt_dist(x, mt_barycenter(x, metric = metric), metric)^2)
    expect_equal(glance(model)$r.squared, 1 - sum(residuals(model)^2) / centre)
    expect_gt(glance(model)$r.squared, 0)
    expect_valid_trees(predict(model, data.frame(dose = -5:5 * 9, site = "a")))
    expect_true(all(is.na(tidy(model)$p.value)))
  }
})

test_that("threads, workers and the covariates' units change nothing", {
  withr::local_seed(7)
  x <- add_info(random_ensemble(16, 20:40), study(16))
  run <- function(formula = ~ dose, ...) {
    withr::with_seed(1, regress_quietly(x, formula, "raw", ...))
  }
  model <- run(threads = 1)
  expect_identical(run(threads = 2), model)
  expect_equal(residuals(run(~ I(1e9 + 1e3 * dose))), residuals(model))
  expect_survives_failed_memory(function() {
    withr::with_seed(1, regress_quietly(
      add_info(flat_diagrams(cbind(c(1, 3, 2, 6, 5))), study(5)), ~ dose,
      permutations = 20, threads = 1
    ))
  }, 13)
})

test_that("a cluster gives the same model", {
  withr::local_seed(8)
  x <- add_info(random_ensemble(9, 5:9), study(9))
  run <- function(...) mt_regress(x, ~ dose, permutations = 0, ...)
  expect_identical(run(cluster = local_workers()), run())
})

test_that("members that do not vary, or are empty, show no effect", {
  dose <- c(1, 4, 2, 6, 3)
  same <- mt_regress(flat_diagrams(matrix(0.1, 5, 2)), ~ dose)
  expect_equal(tidy(same)$p.value, c(1, 1))
  expect_equal(glance(same)$r.squared, 0)
  none <- mt_regress(rep(list(pairs_table()), 5), ~ dose)
  expect_equal(nrow(tidy(none)), 0)
  expect_output(print(summary(none)), "0 branches")
  expect_length(predict(none, data.frame(dose = 1)), 1)
})

test_that("a model keeps its formula's constants, but not its frame", {
  make <- function(shift) {
    bulk <- double(1e5)
    x <- add_info(flat_diagrams(cbind((1:6 - 2)^2 + bulk[1])),
                  data.frame(dose = 1:6))
    mt_regress(x, ~ I((dose - shift)^2), permutations = 0)
  }
  bytes <- serialize(make(2), NULL)
  expect_lt(length(bytes), 5e4)
  tree <- predict(unserialize(bytes), data.frame(dose = 12))
  expect_equal(as.data.frame(tree)$persistence, 600)
})

test_that("bad arguments and edited models are refused", {
  withr::local_seed(9)
  x <- add_info(random_ensemble(8, 3:5), study(8))
  expect_bad_argument(mt_regress(x), "`formula`")
  expect_bad_argument(mt_regress(x, ~ dosage), "dosage")
  expect_bad_argument(mt_regress(x, ~ dose, permutations = -1), "permutations")
  expect_warning(mt_regress(x, ~ dose, permutations = 0, max_iter = 1),
                 "did not converge")
  model <- regress_quietly(x, ~ dose)
  expect_bad_argument(predict(model, data.frame(age = 1)), "no column `dose`")
  expect_bad_argument(predict(model, data.frame(dose = 1e200)), "too far")
  expect_bad_argument(predict(model, study(3)[0, ]), "no rows")
  expect_refusal(predict(model, data.frame(dose = c(1, NA))), "missing")
  for (name in names(model)) {
    expect_error(tidy(replace(model, name, list(1.5))),
                 class = "mtpga_error_object")
  }
})

test_that("the plots and the summary show the model's numbers", {
  withr::local_seed(10)
  x <- add_info(dosed_trees(1:12 / 12)[sample(12)], data.frame(site = gl(2, 6)))
  model <- regress_quietly(x, ~ dose + site, "diagram")
  expect_output(print(summary(model)), "Change with dose")
  expect_identical(nobs(model), 12L)
  shown <- summary(model, n = 6)$effects
  expect_equal(drawn(autoplot(model), "point")[[1]]$x, shown$estimate)
  line <- subset(fortify(model, type = "response", n = 1), fitted)
  expect_equal(unname(coef(stats::lm(persistence ~ value, line))[2]),
               shown$estimate[1])
  expect_draws(autoplot(model))
  expect_draws(autoplot(model, "places"))
  expect_draws(autoplot(model, "response", by = "site", n = 2))
  expect_bad_argument(autoplot(model, "response", by = "age"), "`by`")
})

test_that("update() keeps the settings and the strata", {
  withr::local_seed(11)
  x <- add_info(random_ensemble(12, 3:5), study(12))
  fit <- function(formula, ...) {
    withr::with_seed(1, mt_regress(x, formula, "raw", site, tol = 0.1, ...))
  }
  model <- fit(~ dose)
  again <- function(...) withr::with_seed(1, update(model, ...))
  expect_identical(again(), model)
  expect_identical(again(~ . + age, size = 1), fit(~ dose + age, size = 1))
  expect_bad_argument(again(x = x[1:9]), "`strata`")
})

test_that("a model saved as version 1 or 2 opens whole", {
  for (version in 1:2) {
    saved <- readRDS(test_path("stored", sprintf("regression-%d.rds", version)))
    expect_equal(saved$model$version, version)
    expect_equal(tidy(saved$model), saved$tidy)
    expect_equal(residuals(saved$model, saved$model$data), saved$residuals)
    expect_equal(as.data.frame(predict(saved$model, saved$newdata)),
                 saved$predicted)
    expect_equal(update(saved$model, permutations = 0)$settings$resample,
                 c("permute", "flip")[version])
    for (type in c("effects", "response", "places")) {
      expect_draws(autoplot(saved$model, type))
    }
  }
  saved$model$version <- 3L
  expect_refusal(tidy(saved$model), "newer version", "object")
})
