test_that("a flat space has a flat surface, with the members at their scores", {
  fit <- pga(shifted_pairs(random_shifts(10)), rank = 3)
  surface <- pga_surface(fit, n = 5)
  grid <- surface$grid
  expect_named(grid, c("i", "j", "PG1", "PG2", "x", "y", "z"))
  expect_identical(grid[1:2],
                   expand.grid(i = 1:5, j = 1:5, KEEP.OUT.ATTRS = FALSE))
  expect_equal(c(range(grid$PG1), range(grid$PG2)), c(axis_ends(fit)[, 1:2]))
  for (table in surface) {
    expect_equal(table$x, table$PG1 - mean(grid$PG1))
    expect_equal(table$y, table$PG2 - mean(grid$PG2))
    expect_lt(max(abs(table$z)), 1e-4)
  }
  expect_output(print(surface), "5 by 5 points, 10 members")
})

test_that("the surface is the classical scaling under the fit's own metric", {
  fit <- pga(small_trees(),
             metric = mt_metric(epsilon1 = 0.2, root_scale = 0.1))
  surface <- pga_surface(fit, n = 4)
  d <- mt_dist(pga_reconstruct(fit, surface$grid), metric = fit$settings$metric)
  expect_equal(c(dist(surface$grid[c("x", "y", "z")])), c(dist(cmdscale(d, 3))))
  expect_named(surface$members,
               c("member", "PG1", "PG2", "x", "y", "z", "class"))
})

test_that("equal members give a point, and one axis gives an error", {
  same <- shifted_pairs(matrix(0, 3, 4))
  surface <- pga_surface(pga(same), n = 2)
  expect_identical(unique(unlist(surface$members[-1], use.names = FALSE)), 0)
  expect_refusal(pga_surface(pga(same, 1)), "needs 2 axes", "argument")
  expect_refusal(pga_surface(pga(same), 1), "`n` must be", "argument")
})

test_that("in a flat space, the diagnostics are those of prcomp()", {
  shifts <- random_shifts(12)
  found <- pga_diagnostics(pga(shifted_pairs(shifts), rank = 3))
  variances <- prcomp(shifts)$sdev^2
  shares <- variances[1:3] / sum(variances)
  expect_equal(found$variance, data.frame(
    axis = 1:3, removed = cumsum(shares), sd = sqrt(variances[1:3]),
    projected = shares, cumulative = cumsum(shares)
  ), tolerance = 1e-5)
  expect_equal(found$constraints, data.frame(
    axis = 1:3, straightness = 1, collinearity = 1, orthogonality = 0,
    end_to_end = 1, beyond = 0
  ))
  before <- found$energy[found$energy$iteration == 0, ]
  expect_identical(before$axis, 1:3)
  expect_equal(before$energy, 11 * rev(cumsum(rev(variances)))[1:3],
               tolerance = 1e-5)
  expect_output(print(found), "Variance:.*last iteration:.*Constraints:")
})

test_that("ten axes have a row each, and keep their constraints", {
  fit <- pga(small_trees(12), rank = 10)
  found <- pga_diagnostics(fit)
  expect_equal(found$variance$removed[10], 1 - sum(residuals(fit)^2) /
                 sum(mt_dist(pga_origin(fit), fit$data)^2))
  expect_gte(min(found$constraints$straightness), 0.99)
  expect_lte(max(found$constraints$orthogonality), 0.02)
})

test_that("pictures span the scores, where an axis bends before them", {
  withr::local_seed(1)
  fit <- pga(random_ensemble(12, 2:6, "diagram"))
  expect_gt(min(pga_diagnostics(fit)$constraints$beyond), 0)
  expect_equal(range(pga_surface(fit, 3)$grid$PG2), range(predict(fit)[, 2]))
  expect_equal(range(fortify(fit, type = "axis")$score),
               range(predict(fit)[, 1]))
})

test_that("no axis title claims more than all the variance", {
  fit <- pga(lapply(-5:5, function(at) pairs_table(at / 2, at / 2 + 2)), 1)
  fit$scores <- 2 * fit$scores
  expect_match(axis_titles(fit, "PG1"), "% of energy")
})
