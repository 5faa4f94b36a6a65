test_that("a geodesic's trees lie at distances in proportion to t", {
  withr::local_seed(1)
  t <- c(0, 0.1, 0.5, 0.75, 1)
  for (case in seq_len(property_cases(30, 3000))) {
    metric <- if (case %% 2) "tree" else "diagram"
    x <- random_ensemble(2, 2:25, metric)
    path <- mt_geodesic(x[[1]], x[[2]], t, metric)
    apart <- c(mt_dist(x, metric = metric))
    expect_equal(c(mt_dist(path, metric = metric)), c(stats::dist(t)) * apart)
    expect_equal(unname(mt_dist(x, path, metric)),
                 unname(rbind(t, 1 - t)) * apart)
    expect_valid_trees(path)
  }
  expect_equal(mt_info(path)$t, t)
})

test_that("a computed tree keeps its distances through a data frame", {
  withr::local_seed(2)
  x <- random_ensemble(2, 30:31)
  middle <- mt_geodesic(x[[1]], x[[2]])
  expect_identical(mt_dist(x, as.data.frame(middle)), mt_dist(x, middle))
  other <- mt_metric(epsilon1 = 0.3)
  raw <-
    as.data.frame(middle)[c("member", "branch", "parent", "birth", "death")]
  expect_equal(mt_dist(x, middle, other), mt_dist(x, raw, other))
})

test_that("a barycenter has the values worked out on paper", {
  x <- list(a = pairs_table(0, 10), b = pairs_table(0, 12, 2, 6))
  values <- function(...) {
    as.data.frame(mt_barycenter(x, ...))[c("birth", "death")]
  }
  expect_equal(values(size = 1), pairs_table(0, 11, 3, 5))
  expect_equal(values(max_branches = 1), pairs_table(0, 11))
  expect_equal(values(size = 1 / 3), pairs_table(0, 11))
  expect_equal(values(c(b = 3, a = 1)), pairs_table(0, 11.5, 2.5, 5.5))
  expect_equal(values(c(1, 0)), pairs_table(0, 10))
})

test_that("a barycenter of two members is their geodesic's midpoint", {
  withr::local_seed(3)
  for (structure in rep(c("tree", "diagram"), 5)) {
    x <- random_ensemble(2, 3:20, structure)
    centre <- mt_barycenter(x, metric = structure)
    expect_equal(c(mt_dist(x, centre, structure)),
                 rep(mt_dist(x, metric = structure) / 2, 2))
    expect_valid_trees(centre)
  }
})

test_that("a barycenter is nearer to the members than any of them", {
  withr::local_seed(4)
  for (structure in c("tree", "diagram")) {
    x <- random_ensemble(30, 10:20, structure)
    centre <- mt_barycenter(x, threads = 2)
    expect_lt(sum(mt_dist(x, centre)^2), min(colSums(mt_dist(x, x)^2)))
    expect_lte(branch_counts(centre), 4 * max(branch_counts(x)))
    expect_identical(mt_barycenter(rev(x), threads = 1), centre)
  }
})

test_that("a cut barycenter keeps the most persistent branches", {
  withr::local_seed(5)
  tree <- random_tree(20)
  centre <- mt_barycenter(list(tree, tree), max_branches = 6,
                          metric = unadjusted())
  expect_equal(as.data.frame(centre)$persistence,
               sort(tree$death - tree$birth, decreasing = TRUE)[1:6])
})

test_that("averages cap infinite pairs, and say so", {
  x <- list(pairs_table(0, Inf), pairs_table(2, Inf, 7, 8))
  expect_message(centre <- mt_barycenter(x), "capped at 8",
                 class = "mtpga_message")
  expect_equal(pairs_of(centre), c(1, 8, 7.25, 7.75))
})

test_that("bad weights, sizes and times are refused", {
  refuse <- function(call, text) expect_refusal(call, text, "argument")
  x <- as_ensemble(list(a = pairs_table(0, 1), b = pairs_table(0, 2)))
  refuse(mt_barycenter(x, 1), "each of 2 members")
  refuse(mt_barycenter(x, c(1, -1)), "Member \"b\"")
  refuse(mt_barycenter(x, c(0, 0)), "cannot all be 0")
  refuse(mt_barycenter(x, size = 20), "`size`")
  refuse(mt_barycenter(x, max_branches = 0), "`max_branches`")
  refuse(mt_geodesic(x[[1]], x[[2]], 1.5), "`t`")
  refuse(mt_geodesic(x[[1]], x[[2]], "half"), "`t`")
})

test_that("a barycenter that starts on a sample is that of all members", {
  withr::local_seed(5)
  death <- stats::rnorm(300, 10)
  weights <- stats::runif(300)
  x <- lapply(death, pairs_table, 0)
  # Its pair is in no sample of the evenly spaced members.
  x[[7]] <- pairs_table(death[7], 0, 90, 50)
  found <- as.data.frame(mt_barycenter(x, weights))
  expect_equal(found$birth[1], stats::weighted.mean(death, weights))
  expect_equal(found$persistence[2], 40 * weights[7] / sum(weights))
})
