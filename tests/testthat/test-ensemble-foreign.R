# Made by data-raw/other-packages.R, which works out the right values.
made <- readRDS(test_path("fixtures", "other-packages.rds"))
deaths <- function(x, ...) sort(as.data.frame(as_ensemble(x, ...))$death)

test_that("each package's Rips diagram of a rectangle is read", {
  essential <- list(tda_rips = 10, ripserr_rips = Inf, tdastats = NULL,
                    phutil = 10, tdapplied = 10)
  for (source in names(essential)) {
    expect_identical(deaths(made[[source]], dimension = 0),
                     c(3, 3, 4, essential[[source]]))
    expect_refusal(as_ensemble(made[[source]]), "degrees 0 and 1")
  }
  loops <- as_ensemble(made[names(essential)], dimension = 1)
  expect_named(loops, names(essential))
  expect_identical(pairs_of(loops), rep(c(4, 5), 5))
  expect_identical(deaths(made$tda_alpha, dimension = 0), c(2.25, 2.25, 4, Inf))
})

test_that("superlevel diagrams equal the split tree's pairs", {
  expected <- pairs_of(merge_trees(list(made$hills)))
  expect_identical(expected, c(9, 0, 6, 2, 4, 2, 3, 2))
  diagram <- made$tda_superlevel$diagram
  forms <- c(made[c("tda_superlevel", "tda_located", "phutil_superlevel")],
             list(diagram, as.data.frame(unclass(diagram))))
  for (form in forms) {
    expect_identical(pairs_of(as_ensemble(form, dimension = 0)), expected)
  }
  expect_identical(pairs_of(as_ensemble(made$tda_sublevel, dimension = 0)),
                   pairs_of(merge_trees(list(made$hills), "join")))
  expect_identical(deaths(made$ripserr_cubical, dimension = 0), c(-2, -2, -2))
})

test_that("TDA's birth locations are the features' positions", {
  found <- as.data.frame(as_ensemble(made$tda_located, dimension = 0))
  expect_identical(made$hills[cbind(found$x, found$y) / 10], found$birth)
})

test_that("a persistence set holds a member for each diagram", {
  x <- as_ensemble(made$phutil_set, dimension = 0:1)
  expect_named(x, c("small", "large"))
  expect_identical(x$large$parts$H1$death, 10)
  expect_length(as_ensemble(list(made$phutil_set, made$phutil), dimension = 1),
                3)
  made$phutil$pairs[[2]] <- 1:3
  expect_refusal(as_ensemble(made$phutil), "two-column matrices")
})

test_that("a data.table is read as a data frame", {
  expect_identical(mt_info(made$data_table)$class, c("p", "q"))
  expect_identical(pairs_of(as_ensemble(made$data_table)), c(0, 5, 1, 2, 0, 4))
})

test_that("a matrix is read by its column names, or else by place", {
  forms <- list(cbind(1L, 4L), cbind(0, 1, 4), cbind(Death = 4, Birth = 1),
                cbind(birth = 1, death = 4, dim = 0),
                list(diagram = cbind(1, 4)))
  for (form in forms) expect_identical(pairs_of(as_ensemble(form)), c(1, 4))
  expect_identical(pairs_of(as_ensemble(cbind(death = 4, 1))), c(1, 4))
  expect_refusal(as_ensemble(list(v = diag(4))), "\"v\": a diagram's matrix")
  expect_refusal(as_ensemble(list(a = cbind(0, 1), b = cbind(0, c(1, NA)))),
                 "Member \"b\", row 2: `death` is missing")
})

test_that("a clustering is a join tree with its leaves' labels", {
  tree <- stats::hclust(stats::dist(c(a = 0, b = 1, c = 5, d = 7)), "single")
  for (form in list(tree, stats::as.dendrogram(tree))) {
    found <- as.data.frame(as_ensemble(form))
    found <- found[order(found$death), ]
    expect_identical(found$part, rep("join", 4))
    expect_identical(found$birth, rep(0, 4))
    expect_identical(found$death, c(1, 2, 4, 4))
    expect_setequal(c(found$branch[1], found$parent[1]), c("a", "b"))
    expect_setequal(c(found$branch[2], found$parent[2]), c("c", "d"))
  }
})

test_that("a clustering and its dendrogram die at the merge heights", {
  set.seed(1)
  tree <- stats::hclust(stats::dist(matrix(rnorm(80), 40)))
  expected <- c(tree$height, max(tree$height))
  expect_identical(deaths(tree), expected)
  expect_identical(deaths(stats::as.dendrogram(tree)), expected)
  tree$labels <- rep(c("node", "twin"), 20)
  expect_identical(deaths(tree), expected)
})

test_that("a dendrogram 5,000 levels deep is read", {
  n <- 5000
  leaf <- structure(1L, leaf = TRUE, height = 0)
  tree <- leaf
  for (k in seq_len(n)) tree <- structure(list(tree, leaf), height = k)
  class(tree) <- "dendrogram"
  expect_identical(deaths(tree), c(seq_len(n), n))
})

test_that("a clustering that is no merge tree is refused", {
  triangle <- stats::dist(cbind(c(0, 2, 1), c(0, 0, 1.8)))^2
  tree <- stats::hclust(triangle, "centroid")
  expect_refusal(as_ensemble(list(k = tree)), "Member \"k\": a cluster made at")
  tree$height[1] <- NA
  expect_refusal(as_ensemble(tree), "missing or infinite")
  tree$merge[1] <- -9
  expect_refusal(as_ensemble(tree), "not as hclust() makes them")
})

test_that("TDA's places count also where they are a vector", {
  places <- function(pairs, at) {
    x <- as_ensemble(list(diagram = cbind(dimension = 0, pairs),
                          birthLocation = at, deathLocation = at))
    x[[1]]$parts[[1]]$position
  }
  expect_equal(places(cbind(Birth = 0:1, Death = c(9, 2)), c(0.5, 4)),
               list(x = c(0.5, 4)))
  expect_equal(places(cbind(Birth = 0, Death = 9), c(Var1 = 3, Var2 = 7)),
               list(x = 3, y = 7))
})

test_that("a pair may have a lifetime in place of a death", {
  pairs <- data.frame(birth = c(0, 1), lifetime = c(5, 2))
  expect_identical(lapply(as_ensemble(list(a = pairs, b = pairs)), birth_death),
                   list(a = c(0, 5, 1, 3), b = c(0, 5, 1, 3)))
  long <- data.frame(member = "a", birth = 1, persistence = Inf)
  expect_identical(birth_death(as_ensemble(long)[[1]]), c(1, Inf))
  expect_error(as_ensemble(list(pairs), "split"), "no column `death`")
})
