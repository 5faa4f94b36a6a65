test_that("the missed branch is the costliest of mt_match(), with its place", {
  x <- small_trees(6, type = "both")
  for (metric in c("raw", "tree", "diagram")) {
    fit <- pga(x, 1, metric)
    missed <- missed_branches(fit)
    rebuilt <- fitted(fit)
    for (i in seq_along(x)) {
      edges <- mt_match(x[[i]], rebuilt[[i]], metric)
      expect_equal(missed$cost[i], max(edges$cost[!is.na(edges$from)]))
    }
    expect_equal(nrow(merge(missed, as.data.frame(x))), length(x))
  }
})

test_that("an empty diagram has no missed branch", {
  x <- as_ensemble(list(a = NULL, b = data.frame(birth = 0, death = 1),
                        c = data.frame(birth = 1, death = 5)))
  expect_equal(missed_branches(pga(x, 1))$branch, c(NA, 1, 1))
})
