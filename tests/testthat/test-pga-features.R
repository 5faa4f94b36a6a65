test_that("features are the members' own branches, matched with the origin", {
  x <- merge_trees(simulate_fields(6, seed = 1), "both", threshold = 0.01)
  fit <- pga(x)
  features <- pga_features(fit)
  origin <- as.data.frame(pga_origin(fit))
  expect_named(features, c("part", "branch", "member", "member_branch", "birth",
                           "death", "x", "y", "z",
                           "boundary", "class"))
  expect_equal(nrow(features), 6 * nrow(pga_correlation(fit)))
  expect_true(all(paste(origin$part, origin$branch) %in%
                    paste(features$part, features$branch)))
  table <- as.data.frame(x)
  rows <- match(paste(features$member, features$part, features$member_branch),
                paste(table$member, table$part, table$branch))
  expect_equal(is.na(rows), is.na(features$member_branch))
  expect_equal(anyDuplicated(rows, incomparables = NA), 0)
  for (column in c("birth", "death", "x", "y")) {
    expect_equal(features[[column]], table[[column]][rows])
  }
  expect_true(all(is.na(features$z)))

  chosen <- pga_features(fit, branch = 1:2, part = "join")
  wanted <- features$part == "join" & features$branch <= 2
  expect_equal(as.list(chosen), as.list(features[wanted, ]))
  expect_equal(nrow(pga_features(fit, integer())), 0)
})

test_that("a member without a feature has a row of NA", {
  pairs <- data.frame(
    member = c("a", "a", "b", "b", "c"), birth = c(0, 20, 0, 20, 0),
    death = c(10, 26, 11, 26, 12)
  )
  features <- pga_features(pga(pairs, 1, size = 1), 2)
  expect_equal(features$member, c("a", "b", "c"))
  expect_equal(features$death, c(26, 26, NA))
  expect_equal(features$x, rep(NA_real_, 3))
})

test_that("unknown branches and parts, and unfit fits, are refused", {
  fit <- pga(flat_diagrams(cbind(1:4, c(2, 1, 1, 2))))
  refused <- function(call, text) {
    expect_error(call, text, class = "mtpga_error")
  }
  refused(pga_features(fit, 9), "no branch 9")
  refused(pga_features(fit, "1"), "whole numbers")
  refused(pga_features(fit, part = "join"), "no part \"join\"")
  refused(pga_features(fit, part = 1), "strings")
  fit$matching[fit$matching == 2] <- 7L
  refused(pga_features(fit), "matching")
  fit["data"] <- list(NULL)
  refused(pga_features(fit), "read_pga")
})

test_that("the correlation view names the planted peaks", {
  set.seed(1)
  x <- hill_trees(planted_heights(60, 2, strength = c(0.1, 0.05)))
  for (metric in c("diagram", "tree")) {
    fit <- pga(x, metric = metric)
    drivers <- pga_correlation(fit)
    for (mode in 1:2) {
      r <- abs(drivers[[paste0("PG", mode)]])
      expect_gt(max(r, na.rm = TRUE), 0.8)
      found <- pga_features(fit, drivers$branch[which.max(r)])
      place <- hill_places[planted_hills[mode], ]
      expect_gt(mean(found$x %in% place[1] & found$y %in% place[2]), 0.8)
    }
  }
})

test_that("the tidy tables of flat data are those of prcomp()", {
  set.seed(1)
  moves <- matrix(rnorm(60), 20) %*% diag(c(5, 2, 0.5))
  x <- flat_diagrams(moves)
  mt_info(x) <- data.frame(run = 1:20)
  fit <- pga(x)
  pca <- prcomp(moves)
  share <- pca$sdev^2 / sum(pca$sdev^2)

  scores <- tidy(fit)
  expect_equal(scores$member, rep(names(x), 2))
  expect_equal(scores$axis, rep(1:2, each = 20))
  expect_equal(abs(scores$score), abs(c(pca$x[, 1:2])), tolerance = 1e-3)

  loadings <- tidy(fit, "loadings")
  origin <- as.data.frame(pga_origin(fit))
  pair <- round(origin$birth[match(loadings$branch, origin$branch)] / 1000)
  expect_equal(loadings$loading, pca$rotation[cbind(pair, loadings$axis)]^2,
               tolerance = 1e-3)

  expect_equal(tidy(fit, "variance"), data.frame(
    axis = 1:2, removed = cumsum(share[1:2]), sd = pca$sdev[1:2],
    projected = share[1:2], cumulative = cumsum(share[1:2])
  ), tolerance = 1e-3)
  expect_equal(tidy(fit, "pcs"), data.frame(
    PC = 1:2, std.dev = pca$sdev[1:2], percent = share[1:2],
    cumulative = cumsum(share[1:2])
  ), tolerance = 1e-3)
  expect_equal(glance(fit), data.frame(
    nobs = 20, rank = 2, branches = 3, metric = "diagram",
    method = fit$settings$method, removed = 1 - share[3],
    energy = sum(pca$x[, 3]^2), projected = 1 - share[3]
  ), tolerance = 1e-3)

  expect_named(augment(fit), c("member", "PG1", "PG2", "run", ".resid"))
  expect_equal(augment(fit)$.resid, abs(pca$x[, 3]), tolerance = 1e-3)
  expect_equal(as.list(augment(fit, x[3:4])), as.list(augment(fit)[3:4, ]))
  expect_error(tidy(fit, "rotations"), class = "mtpga_error_argument")
})

test_that("a driver that is slight in the origin is found where it is large", {
  # Matched with the origin, only the largest of these pairs finds the driver.
  x <- as_ensemble(rbind(
    data.frame(member = 1:40, birth = 0, death = 200),
    data.frame(member = 33:40, birth = 50, death = 50 + 5 * 1:8)
  ))
  for (method in c("stable", "continuous")) {
    fit <- pga(x, 1, method = method)
    driver <- pga_drivers(fit, 1)
    expect_equal(pga_features(fit, driver$branch)$death[37:40], 50 + 5 * 5:8)
    expect_gt(abs(driver$r), 0.95)
    renamed <- stats::setNames(x[37:40], letters[1:4])
    expect_equal(fortify(renamed, fit = fit)$origin_branch,
                 rep(c(1, driver$branch), 4))
  }
})

test_that("no cumulative figure passes 1, though scores overstate distances", {
  fit <- pga(flat_diagrams(cbind(1:5, c(2, 0, 1, 0, 2))))
  fit$scores <- 1.2 * fit$scores
  expect_equal(sum(tidy(fit, "variance")$projected), 1.44)
  expect_equal(c(tidy(fit, "variance")$cumulative[2], glance(fit)$projected,
                 tidy(fit, "pcs")$cumulative[2]), c(1, 1, 1))
  expect_output(print(fit), "Energy removed:.*100.0%")
})
