test_that("raw tree distances are those of exhaustive search", {
  withr::local_seed(1)
  for (case in seq_len(property_cases(30))) {
    a <- random_tree(sample(1:7, 1))
    b <- random_tree(sample(1:7, 1))
    expect_equal(squared_distance(a, b, metric = unadjusted(normalise = FALSE)),
                 tree_reference(a, b, normalise = FALSE))
  }
})

test_that("raw trees have a short name, and no root scale", {
  x <- merge_trees(list(c(0, 8, 2, 6, 1), c(0, 10, 2, 7, 1)))
  expect_equal(c(mt_dist(x, metric = "raw")), sqrt(2^2 + 1^2))
  expect_identical(mt_dist(x, metric = "raw"),
                   mt_dist(x, metric = mt_metric(slack = 0)))
  expect_match(format(mt_metric("raw")), "^raw tree")
  expect_refusal(mt_metric(root_scale = "range", normalise = FALSE),
                 "`root_scale` must be 1", "argument")
  expect_refusal(mt_dist(list(pairs_table(0, 1), pairs_table(0, 2)),
                         metric = "raw"), "no hierarchy", "input")
})

test_that("what is computed from raw trees is valid, and keeps in a file", {
  withr::local_seed(2)
  x <- random_ensemble(8, 4:20)
  expect_valid_trees(mt_barycenter(x, metric = "raw"))
  expect_valid_trees(fitted(mt_kmeans(x, 2, "raw", nstart = 1)))
  for (j in 2:8) {
    path <- mt_geodesic(x[1], x[j], 0:4 / 4, "raw")
    expect_valid_trees(path)
    expect_equal(diag(mt_dist(path[c(1, 5)], x[c(1, j)], "raw")), c(0, 0),
                 ignore_attr = TRUE)
  }
  fit <- pga(x, metric = "raw")
  stored <- read_pga(write_pga(fit, withr::local_tempfile()))
  expect_identical(predict(stored, x), predict(fit))
  expect_identical(fitted(stored), fitted(fit))
  expect_equal(glance(stored)$metric, "raw")
  trees <- withr::local_tempfile(fileext = ".csv")
  write_ensemble(fitted(fit), trees)
  expect_equal(diag(mt_dist(x, read_ensemble(trees), "raw")), residuals(fit))
})
