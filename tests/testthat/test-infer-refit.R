test_that("a refit is the fit of its members, on any threads", {
  x <- merge_trees(simulate_fields(9, seed = 1))
  splits <- list(list(train = c(7L, 2L, 2L, 5L, 9L), test = c(8L, 1L)),
                 list(train = 1:8, test = 9L))
  settings <- list(
    list(metric = "raw"), list(metric = mt_metric(root_scale = 2)),
    list(metric = mt_metric(normalise = FALSE, place = 0.1)),
    list(metric = "diagram", method = "paper", max_branches = 4, samples = 5,
         tol = 0.1)
  )
  for (given in settings) {
    fit_of <- function(x) rlang::exec(pga, x, 2, !!!given)
    job <- refit_job(fit_of(x), "")
    found <- refit_all(job, splits, 2, threads = 1, progress = TRUE)
    expect_identical(refit_all(job, splits, 2, 2, FALSE), found)
    part <- fit_of(x[splits[[1]]$train])
    expect_identical(found[[1]]$scores, unname(predict(part, x[c(8, 1)])))
    expect_equal(found[[1]]$projected, axis_variance(part)$projected)
    expect_equal(found[[1]]$sd, axis_variance(part)$sd)
  }
  expect_error(refit_all(job, list(list(train = 10L, test = 1L)), 2, 1, FALSE),
               "train", class = "mtpga_error")
})

test_that("axes that few members or branches cannot carry explain nothing", {
  x <- flat_diagrams(cbind(1:8))
  empty <- as_ensemble(data.frame(member = 1:8, birth = 0, death = 0))
  splits <- list(list(train = 1L, test = 2L), list(train = 1:7, test = 8L))
  found <- refit_all(default_job(x, NULL), splits, 20, 1, FALSE)
  expect_equal(found[[1]]$costs, matrix(1, 1, 21))
  expect_equal(found[[2]]$projected, c(1, rep(0, 19)))
  found <- refit_all(default_job(empty, NULL), splits, 20, 1, FALSE)
  expect_equal(found[[2]]$costs, matrix(0, 1, 21))
})
