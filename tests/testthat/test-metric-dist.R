join_tree <- function(parent, ...) {
  cbind(branch = seq_along(parent), parent, pairs_table(...))
}

# A computed tree shows its adjusted parents. Its rows are by persistence.
adjusted_parents <- function(tree, ...) {
  as.data.frame(mt_geodesic(tree, tree, 0, mt_metric("tree", ...)))$parent
}

test_that("epsilon 1 lifts a branch whose saddle nearly meets its parent's", {
  # Arcs: 10 on the root, 0.4 and 3 on branch 2, and 0.1 on branch 3.
  tree <- join_tree(c(NA, 1, 2, 2, 3), 0, 20, 1, 10, 4, 9.6, 3, 6.6, 8, 9.5)
  expect_equal(adjusted_parents(tree, epsilon1 = 0), c(NA, 1, 2, 2, 3))
  expect_equal(adjusted_parents(tree, epsilon1 = 0.02), c(NA, 1, 2, 2, 2))
  expect_equal(adjusted_parents(tree, epsilon1 = 0.05), c(NA, 1, 1, 2, 1))
  expect_equal(adjusted_parents(tree, epsilon1 = 0.31), c(NA, 1, 1, 1, 1))
  mirrored <- transform(tree, birth = -birth, death = -death)
  expect_equal(adjusted_parents(mirrored, epsilon1 = 0.05), c(NA, 1, 1, 2, 1))
})

test_that("epsilon 2 and 3 lift a branch nearly as long as its parent", {
  tree <- join_tree(c(NA, 1, 2), 0, 20, 1, 11, 1.1, 10.8)
  expect_equal(adjusted_parents(tree, epsilon1 = 0), c(NA, 1, 1))
  expect_equal(adjusted_parents(tree, 0, epsilon2 = 0.98), c(NA, 1, 2))
  expect_equal(adjusted_parents(tree, 0, epsilon3 = 0.4), c(NA, 1, 2))
})

test_that("roots keep raw values, and root_scale divides them", {
  a <- join_tree(c(NA, 1), 0, 10, 2, 6)
  b <- join_tree(c(NA, 1), 0, 30, 6, 21)
  d2 <- function(...) squared_distance(a, b, metric = mt_metric("tree", ...))
  expect_equal(d2(), 400 + 0.1^2)
  expect_equal(d2(root_scale = 10), 4 + 0.1^2)
  expect_equal(d2(root_scale = "range"), 1 + 0.1^2)
  expect_identical(d2(epsilon1 = 1), squared_distance(a, b, metric = "diagram"))
  flat <- merge_trees(list(c(1, 1), c(3, 3)))
  expect_equal(c(mt_dist(flat, metric = mt_metric(root_scale = "range")))^2, 8)
})

test_that("parts add their weighted squared distances", {
  fields <- simulate_fields(4, dim = c(12, 12), noise = 0.05, seed = 1)$fields
  for (structure in c("tree", "diagram")) {
    d2 <- function(type, ...) {
      c(mt_dist(merge_trees(fields, type),
                metric = mt_metric(structure, ...)))^2
    }
    expect_equal(d2("both"), d2("split") + d2("join"))
    expect_equal(d2("both", part_weights = c(join = 3, split = 0.5)),
                 0.5 * d2("split") + 3 * d2("join"))
  }
})

test_that("a matching names its branches, and its costs sum to the distance", {
  a <- cbind(branch = c("big", "small", "ever"),
             pairs_table(0, 10, 1, 3, 0, Inf))
  b <- cbind(branch = c("far", "large", "always"),
             pairs_table(20, 24, 0, 11, 3, Inf))
  found <- mt_match(a, b)
  expect_named(found, c("part", "from", "to", "cost"))
  expect_equal(found$from, c("ever", NA, "small", "big"))
  expect_equal(found$to, c("always", "far", NA, "large"))
  expect_equal(found$cost, c(9, 8, 2, 1))
  expect_equal(nrow(mt_match(list(NULL), list(NULL))), 0)
})

test_that("a tree matching lists each branch once, and respects parents", {
  withr::local_seed(1)
  a <- random_tree(40)
  b <- random_tree(30)
  found <- mt_match(a, b, unadjusted())
  expect_equal(sort(found$from), 1:40)
  expect_equal(sort(found$to), 1:30)
  both <- found[!is.na(found$from + found$to), ]
  expect_equal(both$to[match(a$parent[both$from], both$from)],
               b$parent[both$to])
})

test_that("distances carry the members' names, on any number of threads", {
  withr::local_seed(2)
  x <- stats::setNames(random_ensemble(100, 1:6), paste0("m", 1:100))
  d <- mt_dist(x, threads = 1)
  expect_s3_class(d, "dist")
  expect_equal(labels(d), names(x))
  expect_identical(mt_dist(x, threads = 2), d)
  expect_identical(mt_dist(x[1:2], x[2:4]), as.matrix(d)[1:2, 2:4])
  expect_length(mt_dist(x[1]), 0)
})

test_that("a metric prints its settings with their percentages", {
  expect_output(print(mt_metric()), "epsilon1 0.05 (5%)", fixed = TRUE)
  expect_match(format(mt_metric(root_scale = "range", part_weights = 1:2)),
               "root_scale range, part_weights 1 : 2")
  expect_equal(format(mt_metric("diagram")), "diagram")
})

test_that("members that cannot be compared are refused by name", {
  tree <- join_tree(c(NA, 1), 0, 10, 2, 6)
  pairs <- list(a = pairs_table(0, Inf), b = pairs_table(0, 1))
  expect_refusal(mt_dist(pairs), "Member \"b\": its infinite pairs (0)")
  expect_refusal(mt_dist(pairs), "infinite = \"drop\"")
  expect_refusal(mt_dist(pairs, metric = "tree"),
                 "Member \"a\": it is a diagram")
  expect_refusal(mt_dist(list(t = tree, e = join_tree(NA, 0, Inf))),
                 "Member \"e\": the tree metric needs finite")
  up <- cbind(tree, part = "p")
  down <- transform(up, birth = death, death = birth)
  expect_refusal(mt_dist(list(u = up, d = down)),
                 "\"d\": its tree runs the other")
  expect_refusal(mt_dist(list()), "no members")
})

test_that("bad settings of a metric are refused", {
  refuse <- function(call, text) expect_refusal(call, text, "argument")
  x <- list(pairs_table(0, 1), pairs_table(0, 2))
  refuse(mt_metric("graph"), "`structure`")
  refuse(mt_metric(epsilon2 = 95), "`epsilon2`")
  refuse(mt_metric(root_scale = 0), "`root_scale`")
  refuse(mt_metric(part_weights = c(1, NA)), "`part_weights`")
  refuse(mt_dist(x, metric = mt_metric("diagram", part_weights = 1:2)),
         "each part")
  refuse(mt_dist(x, metric = 2), "`metric`")
  refuse(mt_dist(x, thread = 1), "Unknown argument `thread`")
  refuse(mt_dist(x, threads = 0), "`threads`")
  refuse(mt_match(x, x[1]), "`x` must be one member")
})

test_that("many distances are announced, and too many refused at once", {
  expect_message(check_pairs(2e6), "2,000,000 distances, and at least 16 MB",
                 class = "mtpga_message")
  expect_refusal(check_pairs(choose(30000, 2)),
                 "449,985,000 distances, and at least 3.6 GB", "memory")
  x <- flat_diagrams(cbind(1:6))
  withr::local_options(mtpga.max_distances = 14)
  calls <- list(
    mt_dist, function(x) mt_dist(x, x[1:3]), function(x) mt_test(x, 1:6 %% 2),
    function(x) autoplot(x[1:4], "distance"),
    function(x) mt_sensitivity(random_ensemble(2, 2:3))
  )
  for (call in calls) expect_refusal(call(x), "limit is 14", "memory")
  withr::local_options(mtpga.max_distances = 15)
  expect_length(mt_dist(x), 15)
})
