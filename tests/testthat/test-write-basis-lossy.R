energy_of <- function(fit) sum(residuals(fit)^2)

lossy_trip <- function(fit, loss) {
  path <- write_pga(fit, withr::local_tempfile(), loss)
  structure(read_pga(path), bytes = file.size(path))
}

# All that a lossy file promises, measured on the members.
expect_sound_copy <- function(fit, loss) {
  x <- fit$data
  back <- lossy_trip(fit, loss)
  expect_lt(attr(back, "bytes"), attr(lossy_trip(fit, 0), "bytes"))
  trees <- fitted(back)
  if (fit$space$is_tree) expect_valid_trees(trees)
  distances <- diag(mt_dist(x, trees, fit_metric(fit)))
  expect_equal(unname(residuals(back)), unname(distances))
  expect_lte(sum(distances^2), (1 + loss) * energy_of(fit))
  expect_equal(predict(back, x), predict(back))
  checks <- pga_diagnostics(back)$constraints
  expect_gte(min(checks$straightness), 0.99)
  expect_lt(max(checks$orthogonality), 1e-12)
  lengths <- colSums(matrix(back$basis$direction^2, ncol = fit_rank(fit)))
  expect_equal(lengths, as.double(lengths > 0))
  if (fit$settings$method == "stable") fit$settings$method <- "continuous"
  kept <- c("settings", "space", "info", "recipe")
  expect_identical(unclass(back)[kept], unclass(fit)[kept])
  invisible(back)
}

lossy_runs <- simulate_fields(8, dim = c(14, 14), noise = 0.03, seed = 1)

test_that("a copy keeps within its loss under each metric and method", {
  x <- merge_trees(lossy_runs, "both", 0.01)
  weights <- c(join = 3, split = 0.5)
  metrics <- list("diagram", "raw",
                  mt_metric(root_scale = "range", part_weights = weights))
  for (metric in metrics) {
    fit <- pga(x, 2, metric)
    for (loss in c(0.01, 2)) expect_sound_copy(fit, loss)
    back <- expect_sound_copy(pga(x, 2, metric, "paper", samples = 6), 0.1)
    sample <- 5 * predict(back, type = "alpha")[predict(back) != 0]
    expect_true(all(round(sample, 6) %in% 0:5))
  }
  expect_sound_copy(readRDS(test_path("stored", "objects-1-1.rds"))$fit, 0.1)
})

test_that("places stay on their lines, circles and spheres", {
  ring <- merge_trees(lossy_runs, "both", 0.02, periodic = c(TRUE, FALSE))
  globe <- merge_trees(nasa_temperature)[1:8]
  for (x in list(ring, globe)) {
    for (structure in c("diagram", "tree")) {
      metric <- mt_metric(structure, normalise = FALSE, place = "auto")
      expect_sound_copy(pga(x, 2, metric), 0.05)
    }
  }
})

test_that("a higher loss is used, and buys a smaller file", {
  fit <- pga(merge_trees(lossy_runs, threshold = 0), 2, "diagram", "continuous",
             size = 0.3)
  losses <- c(0.01, 0.1, 1)
  copies <- lapply(losses, lossy_trip, fit = fit)
  used <- (vapply(copies, energy_of, 0) / energy_of(fit) - 1) / losses
  expect_lte(max(used), 1)
  expect_gt(min(used[-1]), 0.5)
  expect_true(all(diff(vapply(copies, attr, 0, "bytes")) < 0))
  expect_lt(length(copies[[3]]$basis$parent), length(fit$basis$parent) / 2)
  expect_gt(min(diag(cor(predict(copies[[1]]), predict(fit)))), 0.99)
  expect_equal(pga_diagnostics(copies[[1]])$energy$energy,
               colSums(copies[[1]]$costs)[c(1, 2, 2, 3)])
})

test_that("threads do not change the file", {
  fit <- pga(merge_trees(lossy_runs), 2, "raw")
  bytes <- lapply(1:2, function(threads) {
    file_bytes(write_pga(fit, withr::local_tempfile(), 0.1, threads = threads))
  })
  expect_identical(bytes[[1]], bytes[[2]])
})

test_that("any unit, offset and loss give a file within the loss", {
  withr::local_seed(1)
  for (i in seq_len(property_cases(12))) {
    rows <- as.data.frame(random_ensemble(pick_one(3:6), pick_one(c(1, 3, 12)),
                                          levels = pick_one(list(NULL, 6))))
    ends <- c("birth", "death")
    unit <- pick_one(10^c(-90, 0, 90))
    rows[ends] <- (rows[ends] + pick_one(c(0, 1e9))) * unit
    x <- as_ensemble(rows)
    metric <- pick_one(c("tree", "raw", "diagram"))
    fit <- pga(x, pick_one(1:2), metric,
               pick_one(c("continuous", "paper")))
    loss <- pick_one(c(1e-300, 1e-9, 0.05, 1, 1e300))
    back <- lossy_trip(fit, loss)
    expect_lte(sum(back$costs[, ncol(back$costs)]),
               (1 + loss) * sum(fit$costs[, ncol(fit$costs)]))
    expect_equal(residuals(back, x) / max(sqrt(back$costs), 1e-300),
                 residuals(back) / max(sqrt(back$costs), 1e-300),
                 tolerance = 1e-5)
    if (metric != "diagram") expect_valid_trees(fitted(back))
  }
})

test_that("a fit without residuals is stored exactly", {
  fit <- pga(shifted_pairs(matrix(0, 3, 4)))
  expect_identical(lossy_trip(fit, 0.5), lossy_trip(fit, 0))
})

test_that("a loss needs the members, and a number", {
  fit <- pga(small_trees(4), metric = "raw")
  path <- local_file("old")
  for (loss in list(-0.1, NA, Inf, "0.1", c(0, 1), TRUE)) {
    expect_refusal(write_pga(fit, path, loss), "`loss` must", "argument")
  }
  expect_refusal(write_pga(lossy_trip(fit, 0.1), path, 0.1),
                 "members are needed to measure a `loss`", "argument")
  expect_refusal(write_pga(fit, path, 0.1, loss = 0.2), "unnamed", "argument")
  expect_refusal(write_pga(fit, path, los = 0.1), "`los`", "argument")
  expect_identical(readLines(path), "old")
})
