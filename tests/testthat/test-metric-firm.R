# The slack's rule in plain R, for a join tree whose parents come first.
with_slack <- function(tree, slack) {
  for (b in tree$branch[-1]) {
    above <- tree$parent[b]
    while (above != 1 && tree$death[above] - tree$death[b] <=
             slack * (tree$death[b] - tree$birth[b])) {
      above <- tree$parent[above]
    }
    tree$parent[b] <- above
  }
  tree
}

test_that("firm distances are those of exhaustive search after the slack", {
  withr::local_seed(1)
  moved <- 0
  for (case in seq_len(property_cases(30))) {
    trees <- lapply(sample(2:7, 2, TRUE), random_tree, spread = 1)
    slack <- sample(c(0.5, 2), 1)
    firm <- lapply(trees, with_slack, slack)
    moved <- moved + !identical(firm, trees)
    metric <- unadjusted(normalise = FALSE, slack = slack)
    expect_equal(squared_distance(trees[[1]], trees[[2]], metric = metric),
                 tree_reference(firm[[1]], firm[[2]], normalise = FALSE))
  }
  expect_gt(moved, 10)
})

test_that("by default, hills on a floor are siblings and a wrinkle is not", {
  # Which saddle is lower decides whether the hill of 6 belongs to that of 8.
  floor <- merge_trees(list(c(0, 10, 1.1, 8, 1, 6, 0),
                            c(0, 10, 1, 8, 1.1, 6, 0)))
  expect_equal(c(mt_dist(floor)), sqrt(2) / 10)
  expect_gt(c(mt_dist(floor, metric = "raw")), 4)
  # A wrinkle from 6 to 7 on another hill is deleted, and made anew.
  flank <- merge_trees(list(c(0, 10, 6, 7, 1, 8, 0), c(0, 10, 1, 8, 6, 7, 0)))
  expect_equal(c(mt_dist(flank)), 1)
  expect_equal(c(mt_dist(flank, metric = "diagram")), 0)
})

test_that("by default, the data's unit only scales distances and scores", {
  fields <- simulate_fields(10, dim = c(20, 20), noise = 0.04, seed = 1)$fields
  x <- merge_trees(fields)
  other <- merge_trees(fields * 1000 + 273)
  expect_equal(c(mt_dist(other)), 1000 * c(mt_dist(x)))
  expect_equal(predict(pga(other)), 1000 * predict(pga(x)))
})

test_that("the mean of two members keeps every branch, and one axis is exact", {
  x <- data.frame(member = c("a", "a", "b", "b"), birth = c(0, 40, 0, 20),
                  death = c(10, 48, 12, 28))
  # The members are at a squared distance of 4 + 32 + 32.
  expect_equal(c(mt_dist(mt_barycenter(x), x))^2, c(17, 17))
  expect_equal(unname(residuals(pga(x))), c(0, 0))
})
