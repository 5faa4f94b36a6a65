test_that("ARI equals mclust's, and NMI equals clue's", {
  skip_if_not_installed("mclust")
  skip_if_not_installed("clue")
  withr::local_seed(1)
  entropy <- function(x) -sum(table(x) / length(x) * log(table(x) / length(x)))
  for (case in 1:30) {
    a <- c(1:2, sample(5, 40, replace = TRUE))
    b <- ifelse(stats::runif(42) < case / 31, a, sample(3, 42, replace = TRUE))
    expect_equal(score_ari(a, letters[b]), mclust::adjustedRandIndex(a, b))
    # clue divides by the geometric mean of the entropies.
    geometric <- clue::cl_agreement(clue::as.cl_partition(a),
                                    clue::as.cl_partition(b), method = "NMI")
    h <- c(entropy(a), entropy(b))
    expect_equal(score_nmi(factor(a), b),
                 c(geometric) * sqrt(prod(h)) / mean(h))
  }
})

test_that("equal partitions score 1, even trivial ones", {
  for (a in list(1, rep(1, 4), 1:4, c(1, 1, 2))) {
    expect_identical(c(score_nmi(a, -a), score_ari(a, -a)), c(1, 1))
  }
  expect_equal(c(score_nmi(1:4, rep(1, 4)), score_ari(1:4, rep(1, 4))), c(0, 0))
  expect_equal(score_ari(c(1, 1, 2, 2), c(1, 2, 1, 2)), -0.5)
})

test_that("SIM and stress have the values worked out on paper", {
  d <- stats::dist(c(a = 0, b = 1, c = 3))
  layout <- cbind(c(a = 0, b = 2, c = 6))
  # The errors are 1, 3 and 2.
  expect_equal(score_sim(layout, d), 1 - 14 / 3 / 9)
  expect_equal(score_sim(layout[3:1, , drop = FALSE], as.matrix(d)), 13 / 27)
  expect_equal(score_sim(layout * 1e200, d * 1e200), 13 / 27)
  expect_equal(score_layout(layout, d), data.frame(
    nmi = NA_real_, ari = NA_real_, sim = 13 / 27, stress = 1
  ))
})

test_that("a layout that is exact up to rounding scores 1", {
  withr::local_seed(2)
  points <- matrix(stats::rnorm(40), 20) + rep(c(0, 50), each = 10)
  d <- stats::dist(points)
  expect_equal(score_layout(stats::cmdscale(d), d, rep(1:2, each = 10)),
               data.frame(nmi = 1, ari = 1, sim = 1, stress = 0))
  expect_equal(score_layout(matrix(0, 4, 2), stats::dist(double(4)), 1:4),
               data.frame(nmi = 0, ari = 0, sim = 1, stress = 0))
})

test_that("a fit, its layout and its scores get the same marks", {
  withr::local_seed(3)
  runs <- simulate_fields(12, seed = 1)
  trees <- merge_trees(runs)
  fit <- pga(trees, metric = "diagram")
  d <- mt_dist(trees, metric = "diagram")
  expect_equal(score_layout(fit, d, runs$info$class)$ari, 1)
  expect_identical(score_sim(pga_layout(fit), d), score_sim(predict(fit), d))
})

test_that("labels, layouts and distances that do not fit are refused", {
  refuse <- function(call, text) expect_refusal(call, text, "argument")
  d <- stats::dist(1:3)
  refuse(score_nmi(1:3, 1:2), "`b` has 2 labels")
  refuse(score_ari(c(1, NA), 1:2), "position 2")
  refuse(score_ari(list(1), 1), "vector of labels")
  refuse(score_sim(letters[1:3], d), "`layout`")
  refuse(score_sim(c(1, NA, 3), d), "row 2")
  refuse(score_sim(1:4, d), "4 members")
  refuse(score_sim(1:3, matrix(1:9, 3)), "symmetric")
  refuse(score_sim(1:3, -d), "at least 0")
})

test_that("scores repeat, and neither move nor make the user's seed", {
  withr::local_seed(4)
  points <- matrix(stats::runif(400), 200)
  classes <- sample(12, 200, replace = TRUE)
  score <- function(rows = 1:200) {
    score_layout(points[rows, ], stats::dist(points[rows, ]), classes[rows])
  }
  x <- merge_trees(simulate_fields(9, seed = 1))
  seed <- .Random.seed
  first <- list(score(), compare_layouts(x)[1:5])
  expect_identical(.Random.seed, seed)
  rm(".Random.seed", envir = globalenv())
  expect_identical(list(score(), compare_layouts(x)[1:5]), first)
  expect_false(exists(".Random.seed", globalenv()))
  expect_equal(score(200:1), first[[1]])
})

test_that("k-means finds 25 clusters, where random starts merge some", {
  withr::local_seed(5)
  classes <- rep(1:25, rep(c(3, 12), length.out = 25))
  points <- cbind(classes %% 5, classes %/% 5) +
    stats::rnorm(2 * length(classes), sd = 0.05)
  expect_equal(score_layout(points, stats::dist(points), classes)$ari, 1)
})

test_that("named labellings are paired by name", {
  found <- c(a = 1, b = 1, c = 1, d = 2, e = 2, f = 2)
  truth <- c(a = "x", d = "y", b = "x", e = "y", c = "x", f = "y")
  expect_equal(c(score_ari(found, truth), score_nmi(truth, found)), c(1, 1))
  expect_lt(score_ari(found, unname(truth)), 0)
  expect_bad_argument(score_ari(found, truth[-2]), "\"d\"")
  names(truth)[2] <- "g"
  expect_bad_argument(score_nmi(found, truth), "not in `a`")
})
