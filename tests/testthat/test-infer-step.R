# Loading recipes can warn about the machine's time zone.
suppressWarnings(skip_if_not_installed("recipes", "1.0.4"))

spectra <- withr::with_seed(1, {
  dose <- stats::runif(16)
  hills <- outer(1:30, c(6, 15, 24), function(at, top) exp(-(at - top)^2 / 5))
  heights <- rbind(3, 1.2 + dose, 0.6) + stats::rnorm(48, sd = 0.02)
  list(dose = dose, values = t(hills %*% heights))
})
trees <- merge_trees(spectra$values, along = 1)

with_column <- function(column) {
  table <- data.frame(dose = spectra$dose)
  table$member <- column
  table
}

dose_recipe <- function(table) {
  recipes::recipe(table, vars = names(table),
                  roles = c("outcome", rep("predictor", ncol(table) - 1)))
}

trained_on <- function(table, rows = 1:12, ...) {
  steps <- step_pga(dose_recipe(table), recipes::all_predictors(),
                    metric = "raw", ...)
  recipes::prep(steps, table[rows, ])
}

test_that("every kind of column gives the scores of the training rows' fit", {
  expected <- predict(pga(trees[1:12], 2, "raw"), trees[13:16])
  tables <- list(
    with_column(trees), with_column(unname(unclass(trees))),
    with_column(lapply(1:16, function(i) spectra$values[i, ])),
    data.frame(dose = spectra$dose, spectra$values)
  )
  for (table in tables) {
    baked <- recipes::bake(trained_on(table), table[13:16, ])
    expect_named(baked, c("dose", "PG1", "PG2"))
    expect_equal(as.matrix(baked[-1]), expected, ignore_attr = TRUE)
  }
})

test_that("resampled rows, which repeat, predict those left out", {
  table <- with_column(trees)
  steps <- trained_on(table, c(1:10, 1:6), num_comp = 1)
  model <- stats::lm(dose ~ ., recipes::bake(steps, NULL))
  guess <- predict(model, recipes::bake(steps, table[11:16, ]))
  expect_lt(max(abs(guess - table$dose[11:16])), 0.08)
  expect_equal(nrow(recipes::bake(steps, table[11, ])), 1)
  expect_equal(dim(recipes::bake(steps, table[0, ])), c(0, 2))
})

test_that("the step has the methods that tidymodels asks for", {
  table <- with_column(trees)
  steps <- step_pga(dose_recipe(table), member,
                    num_comp = quote(tune()), id = "shape")
  expect_equal(generics::tunable(steps)$name, "num_comp")
  expect_true("mtpga" %in% generics::required_pkgs(steps))
  expect_equal(tidy(steps, 1)$terms, "member")
  steps$steps[[1]] <- stats::update(steps$steps[[1]], num_comp = 3)
  steps <- recipes::prep(steps)
  fit <- steps$steps[[1]]$res
  expect_equal(tidy(steps, 1)$value, c(coef(fit)))
  variance <- tidy(steps, 1, type = "variance")
  expect_equal(variance$value[variance$terms == "sd"],
               tidy(fit, "variance")$sd)
  # Later versions of recipes print by messages.
  said <- capture_messages(shown <- utils::capture.output(print(steps)))
  expect_match(paste(c(said, shown), collapse = ""), "PGA scores of")
})

test_that("options are passed on, and wrong columns are refused", {
  table <- data.frame(dose = spectra$dose, spectra$values)
  steps <- trained_on(table, 1:3, num_comp = 5, prefix = "axis",
                      keep_original_cols = TRUE, options = list(tol = 0.1),
                      tree_options = list(type = "join"))
  expect_equal(steps$steps[[1]]$res$space$parts, "join")
  expect_equal(steps$steps[[1]]$res$settings$tol, 0.1)
  expect_named(recipes::bake(steps, table),
               c(names(table), "axis1", "axis2"))
  expect_error(trained_on(table, prefix = "X", keep_original_cols = TRUE),
               "another `prefix`")
  expect_error(trained_on(table[1:2]), "one list column")
  expect_error(trained_on(with_column(replace(unclass(trees), 4, list(NULL)))),
               "Row 4")
  expect_bad_argument(trained_on(table, num_comp = -1), "num_comp")
  expect_bad_argument(step_pga(table), "a recipe")
})

test_that("no axes, and ten, give the columns that step_pca() gives", {
  table <- data.frame(dose = spectra$dose,
                      withr::with_seed(1, matrix(stats::runif(480), 16)))
  for (n in c(0, 10)) {
    pca <- recipes::step_pca(dose_recipe(table), recipes::all_predictors(),
                             num_comp = n, prefix = "PG")
    expect_named(recipes::bake(trained_on(table, num_comp = n), table),
                 names(recipes::bake(recipes::prep(pca), table)))
  }
})
