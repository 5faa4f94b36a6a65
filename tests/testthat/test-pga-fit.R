runs <- simulate_fields(9, dim = c(16, 16), noise = 0.02, seed = 1)
trees <- merge_trees(runs, threshold = 0.01)
fit <- pga(trees)

test_that("the layout holds the scores and the info", {
  layout <- pga_layout(fit)
  expect_named(layout, c("member", "PG1", "PG2", "class"))
  expect_equal(layout[c("member", "class")], runs$info)
  expect_equal(as.matrix(layout[2:3]), predict(fit), ignore_attr = TRUE)
  expect_equal(pga_layout(fit, trees[2:3]), layout[2:3, ], ignore_attr = TRUE)
  expect_equal(mt_info(fitted(fit)), runs$info)
})

test_that("scores are taken as a matrix, a layout or a vector", {
  whole <- pga_reconstruct(fit, predict(fit))
  expect_identical(pga_reconstruct(fit, pga_layout(fit)), whole)
  expect_identical(pga_reconstruct(fit, predict(fit)[, 2:1]), whole)
  expect_identical(pga_reconstruct(fit, c(PG2 = 0.1)),
                   pga_reconstruct(fit, c(0, 0.1)))
  expect_equal(c(mt_dist(pga_origin(fit), mt_barycenter(trees))), 0)
  refuse <- function(scores, text) {
    expect_refusal(pga_reconstruct(fit, scores), text, "argument")
  }
  refuse(1:3, "has 2 axes")
  refuse(c(NA, 1), "finite")
  refuse("a", "numeric")
})

test_that("correlations are Pearson's, on matchings with reconstructions", {
  origin <- pga_origin(fit)
  labels <- as.data.frame(origin)$branch
  matched <- Map(function(own, member) {
    pairs <- mt_match(own, member)
    table <- as.data.frame(member)
    table[match(pairs$to[match(labels, pairs$from)], table$branch), ]
  }, fitted(fit), trees)
  column <-
    function(name) t(vapply(matched, `[[`, double(length(labels)), name))
  persistence <- column("persistence")
  persistence[is.na(persistence)] <- 0
  found <- pga_correlation(fit)
  expect_named(found, c("part", "branch", "persistence", "PG1", "PG2"))
  expect_equal(found$persistence, as.data.frame(origin)$persistence)
  expect_equal(as.matrix(found[4:5], FALSE),
               suppressWarnings(stats::cor(persistence, predict(fit))))
  expect_equal(as.matrix(pga_correlation(fit, "birth")[4:5], FALSE),
               stats::cor(column("birth"), predict(fit), use = "pairwise"))
})

test_that("a branch that does not vary has no correlation, and no warning", {
  x <- lapply(1:4, function(j) pairs_table(0, 10 + j, 20.1, 25.3))
  expect_silent(found <- pga_correlation(pga(x, 1)))
  expect_equal(found$PG1, c(1, NA))
})

test_that("the summary gives the root's share", {
  x <- lapply(c(100, 200, 300), function(top) {
    data.frame(branch = 1:2, parent = c(NA, 1), birth = c(0, 0.1 * top),
               death = c(top, top * (0.4 + top / 1000)))
  })
  expect_silent(swamped <- pga(x, metric = "tree"))
  expect_equal(summary(swamped)$root_share, 20000 / 20000.02)
  expect_silent(raw <- pga(x, metric = "raw"))
  # The side branch has births 10, 20, 30 and deaths 50, 120, 210.
  expect_equal(summary(raw)$root_share, 20000 / (20200 + 38600 / 3))
  scaled <- pga(x, metric = mt_metric(root_scale = "range"))
  expect_equal(summary(scaled)$root_share, 0.5 / 0.52)
  expect_output(print(scaled), "root_scale 200")
  expect_identical(predict(scaled, x[3])[1, ], predict(scaled)[3, ])
  expect_identical(summary(pga(x, metric = "diagram"))$root_share, NA_real_)
  expect_output(print(fit), "of 9 members (stable)", fixed = TRUE)
})

test_that("new members are made and cut as the fit's were", {
  expect_identical(predict(fit, runs$fields), predict(fit))
  expect_identical(predict(fit, as.data.frame(trees)), predict(fit))
  expect_identical(predict(fit, merge_trees(runs, "both", 0)), predict(fit))
  top <- pga(mt_simplify(trees, top = 3))
  expect_identical(predict(top, trees), predict(top))
  expect_warning(predict(fit, merge_trees(runs, threshold = 0.1)),
                 "another `threshold`", class = "mtpga_warning")
  expect_refusal(predict(fit, merge_trees(runs, "join")), "holds \"join\"")
  expect_refusal(predict(fit, pairs_table(1, 0)), "it is a diagram")
  turned <- transform(as.data.frame(trees), birth = -birth, death = -death)
  expect_refusal(predict(fit, turned), "run the other way")
})

test_that("a fit remembers its cap for infinite pairs", {
  x <- lapply(1:4, function(j) pairs_table(j, Inf, 19, 20))
  expect_message(capped <- pga(x, 1), "capped at 20")
  expect_equal(abs(unname(predict(capped)[, 1])), abs(1:4 - 2.5))
  expect_silent(expect_identical(predict(capped, x), predict(capped)))
  expect_equal(residuals(capped, pairs_table(25, Inf, 3, Inf, 19, 20)),
               c("1" = 0))
  expect_warning(predict(capped, as_ensemble(x, infinite = 30)), "`infinite`")
  finite <- pga(lapply(1:3, function(j) pairs_table(0, j)), 1)
  expect_refusal(predict(finite, x), "has infinite pairs")
})

test_that("too few members, or too many axes, are refused", {
  expect_refusal(pga(trees[1]), "only one, \"m1\"")
  expect_refusal(pga(list()), "are none")
  expect_refusal(pga(trees, 9), "at most 8 axes", "argument")
  expect_refusal(pga(trees, 1.5), "`rank`", "argument")
  expect_refusal(pga(trees, method = "fast"), "`method`", "argument")
  expect_refusal(pga_layout(trees), "a fit from pga()", "argument")
  two <- pga(trees[1:2], size = 1)
  expect_equal(abs(c(predict(two))), rep(mt_dist(trees[1:2]) / 2, 2))
})

test_that("a start of other data or settings is refused", {
  refuse <- function(text, x = trees, rank = 3, ...) {
    expect_refusal(pga(x, rank, ..., start = fit), text, "argument")
  }
  refuse("other members", rev(trees))
  changed <- trees
  changed[[4]] <- trees[[5]]
  refuse("member \"m4\" differs", changed)
  refuse("`metric`", metric = "diagram")
  refuse("`method` and `size`", method = "paper", size = 0.5)
  refuse("already has 2 axes", rank = 1)
  expect_identical(pga(trees, 2, "firm", start = fit), fit)
})

test_that("a fit continued in a new R process has the same bits", {
  path <- withr::local_tempfile(fileext = ".rds")
  saveRDS(list(trees = trees, fit = fit), path)
  output_of_new_r(bquote({
    saved <- readRDS(.(path))
    saveRDS(pga(saved$trees, rank = 4, start = saved$fit), .(path))
  }))
  expect_identical(readRDS(path), pga(trees, rank = 4))
})

test_that("a fit stands for its members and its metric", {
  loose <- pga(trees, metric = mt_metric(slack = 0.5))
  expect_identical(as_ensemble(loose), trees)
  expect_identical(mt_metric(loose), mt_metric(slack = 0.5))
  expect_identical(pga(loose, 3), pga(trees, 3, mt_metric(slack = 0.5)))
  expect_equal(residuals(loose, rank = 0),
               mt_dist(trees, pga_origin(loose), mt_metric(loose))[, 1])
})

test_that("raw trees reach a member that is much larger than the rest", {
  a <- c(0, 9, 5, 8, 6, 7, 1)
  x <- merge_trees(c(rep(list(a), 11), list(10 * a)))
  for (metric in c("firm", "raw")) {
    for (method in c("stable", "continuous")) {
      large <- pga(x, 1, metric, method)
      expect_lt(max(residuals(large)), 1e-6)
      expect_valid_trees(pga_origin(large))
    }
  }
})
