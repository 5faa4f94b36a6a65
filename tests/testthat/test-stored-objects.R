saved <- readRDS(test_path("stored", "objects-1-1.rds"))

test_that("an ensemble saved as version 1 opens whole", {
  x <- saved$ensemble
  expect_named(x, c("a", "b", "c", "d"))
  expect_equal(mt_info(x)$class, factor(c("u", "u", "v", "v")))
  split <- as.data.frame(as_ensemble(x["a"], type = "split"))
  expect_equal(split[c("parent", "birth", "death", "x")], data.frame(
    parent = c(NA, 1L), birth = c(8, 6), death = c(0, 2), x = c(2, 4)
  ))
  # The split pairs move by 2 and 1, and the join pairs by 2, 2 and 1.
  expect_equal(c(mt_dist(x[1:2], metric = "diagram"))^2, 5 + 9)
})

test_that("a fit saved as version 1 predicts, reconstructs and goes on", {
  fit <- saved$fit
  expect_identical(predict(fit), saved$scores)
  expect_equal(predict(fit, saved$ensemble), saved$scores)
  expect_equal(predict(fit, list(d = c(1, 9, 0)))[1, ], saved$scores["d", ])
  expect_equal(as.data.frame(fitted(fit)), saved$fitted)
  expect_equal(pga_correlation(fit), saved$correlation, ignore_attr = "shares")
  expect_output(print(summary(fit)), "root_scale 10.25")
  longer <- pga(saved$ensemble, 3, start = fit)
  expect_identical(predict(longer)[, 1:2], saved$scores)
})

test_that("objects of a later version are refused", {
  fit <- saved$fit
  fit$version <- fit_version + 1L
  expect_refusal(predict(fit), "newer version", "object")
  member <- saved$ensemble$a
  member$version <- 2L
  expect_refusal(as_ensemble(member), "newer version", "object")
})

test_that("a fit saved as version 2 predicts, reconstructs and goes on", {
  saved <- readRDS(test_path("stored", "objects-1-2.rds"))
  fit <- saved$fit
  expect_identical(predict(fit), saved$scores)
  expect_equal(as.data.frame(fitted(fit)), saved$fitted)
  expect_equal(pga_correlation(fit), saved$correlation, ignore_attr = "shares")
  metric <- mt_metric(root_scale = 10.25)
  expect_equal(unname(residuals(fit)),
               unname(diag(mt_dist(saved$ensemble, fitted(fit), metric))))
  expect_equal(predict(fit, saved$ensemble), saved$scores, tolerance = 0.01)
  longer <- pga(saved$ensemble, 3, start = fit)
  expect_identical(predict(longer)[, 1:2], saved$scores)
})

test_that("a fit of version 3 keeps its landmarks, also in an exact file", {
  saved <- readRDS(test_path("stored", "objects-1-3.rds"))
  from_file <- read_pga(test_path("stored", "basis-v3-exact.pga"))
  for (fit in list(saved$fit, from_file)) {
    expect_identical(mt_metric(fit), mt_metric("firm"))
    expect_length(fit$landmarks$trees, 4)
    expect_equal(unname(predict(fit)),
                 cbind(c(-2, -2, 2, 2), c(-1, 1, -1, 1) / 2))
    expect_equal(as.data.frame(fitted(fit))$birth,
                 c(16, 11.5, 16, 12.5, 20, 11.5, 20, 12.5))
    expect_equal(c(predict(fit, list(c(0, 19, 4, 12.25, 0)))), c(1, 0.25))
  }
  longer <- pga(saved$ensemble, 3, start = saved$fit)
  expect_identical(predict(longer)[, 1:2], predict(saved$fit))
})
