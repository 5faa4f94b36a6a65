months <- plot_months(1:8)
fit <- pga(months, metric = "diagram")

test_that("the surface is only turned, and is painted from the back", {
  surface <- pga_surface(fit, n = 4)
  grid <- fortify(surface, type = "grid")
  expect_equal(c(dist(grid[c("across", "up", "near")])),
               c(dist(grid[c("x", "y", "z")])))
  above <- drawn(autoplot(surface, azimuth = 0, elevation = 90), "point")[[1]]
  expect_equal(above[c("x", "y")], surface$members[c("x", "y")],
               ignore_attr = TRUE)
  cells <- drawn(autoplot(surface), "polygon")[[1]]
  near <- tapply(grid$near[match(cells$x, grid$across)], cells$group, mean)
  expect_length(near, 9)
  expect_false(is.unsorted(near))
  expect_draws(autoplot(surface, colour = season))
})

test_that("tracks are drawn step by step, or where they lie", {
  tracks <- mt_track(months, "diagram")
  first <- tracks[tracks$track == 1, ]
  line <- drawn(autoplot(tracks, top = 1), "path")[[1]]
  expect_equal(line$x, as.double(first$date))
  expect_equal(line$y, first$persistence)
  expect_equal(drawn(autoplot(tracks, "position", top = 1), "path")[[1]]$y,
               first$y[c(TRUE, diff(first$x) != 0 | diff(first$y) != 0)])
  expect_draws(autoplot(tracks))
  expect_draws(autoplot(mt_track(plot_pairs()[c(1, 3)])))
  expect_error(autoplot(mt_track(plot_pairs()), "position"),
               class = "mtpga_error_input")
})

test_that("a feature's line breaks at a member that lacks it", {
  features <- as_result("mt_features", part = "split", branch = 2,
                        member = letters[1:5],
                        birth = c(3, 4, NA, 5, 6), death = 1)
  line <- drawn(autoplot(features), "path")[[1]]
  expect_equal(unname(split(line$y, line$group)), list(2:3, 4:5))
  expect_equal(unique(line$colour), feature_palette[2])
})

test_that("compared layouts keep their shapes", {
  set.seed(1)
  compared <- suppressMessages(compare_layouts(months, "season"))
  layouts <- attr(compared, "layouts")
  points <- drawn(autoplot(compared), "point")[[1]]
  expect_equal(nlevels(points$PANEL), nrow(compared))
  expect_equal(cor(dist(points[points$PANEL == 2, c("x", "y")]),
                   dist(layouts[layouts$method == compared$method[2],
                                c("x", "y")])), 1)
  scores <- drawn(autoplot(compared, "scores"), "point")[[1]]
  expect_equal(scores$x[scores$PANEL == 3], compared$sim)
})

test_that("clusters are drawn as their centres or their members", {
  set.seed(1)
  clusters <- mt_kmeans(months, 2)
  points <- drawn(autoplot(clusters, view = "diagram"), "point")[[1]]
  expect_setequal(points$x, as.data.frame(clusters$centers)$birth)
  expect_equal(fortify(clusters, type = "centers")$birth,
               as.data.frame(clusters$centers)$birth)
  expect_equal(as.integer(drawn(autoplot(clusters, "members"), "point")[[1]]$y),
               unname(clusters$cluster))
})

test_that("sensitivity has a line for each of a few pairs, or else their mean",
          {
  tried <- function(x) {
    mt_sensitivity(x, epsilon1 = c(0, 0.5), epsilon2 = NULL, epsilon3 = NULL)
  }
  few <- tried(months[1:2])
  expect_equal(drawn(autoplot(few), "line")[[1]]$y, few$distance)
  many <- tried(months)
  expect_equal(drawn(autoplot(many), "line")[[2]]$y,
               as.vector(tapply(many$distance, many$value, mean)))
  crowd <- tried(rep(months, 3))
  expect_equal(drawn(autoplot(crowd), "ribbon")[[1]]$ymax,
               as.vector(tapply(many$distance, many$value, max)))
})

test_that("diagnostics show energies, variances and constraints", {
  checks <- pga_diagnostics(fit)
  expect_equal(drawn(autoplot(checks), "point")[[1]]$y, unlist(fit$energies))
  expect_equal(drawn(autoplot(checks, "variance"), "col")[[1]]$y,
               diff(c(0, checks$variance$removed)))
  plot <- autoplot(checks, "constraints")
  expect_equal(drawn(plot, "point")[[1]]$y[5:6],
               checks$constraints$orthogonality)
  expect_equal(with(drawn(plot, "hline")[[1]], yintercept[!duplicated(PANEL)]),
               c(1, 1, 0, 1))
})

test_that("cross-validation rings the best rank", {
  plot <- autoplot(as_result("mt_cv", rank = 0:2, error = c(9, 4, 5), se = 1,
                             best = c(FALSE, TRUE, FALSE)))
  expect_equal(drawn(plot, "linerange")[[1]]$ymax, c(10, 5, 6))
  expect_equal(drawn(plot, "point")[[2]]$x, 1)
})

test_that("bootstrap intervals are drawn on variances and on both scores", {
  table <- as_result("mt_bootstrap",
                     term = rep(c("variance", "score"), c(2, 4)),
                     axis = c(1, 2, 1, 1, 2, 2),
                     member = c(NA, NA, "a", "b", "b", "a"),
                     estimate = 1:6, lower = 1:6 - 0.5, upper = 1:6 + 2)
  expect_equal(drawn(autoplot(table), "pointrange")[[1]]$ymax, 3:4)
  bars <- drawn(autoplot(table, "score"), "segment")
  expect_equal(bars[[1]]$xend, 5:6)
  expect_equal(bars[[2]]$yend, 8:7)
  expect_equal(drawn(autoplot(table, "score", axes = 2), "point")[[1]]$x, 5:6)
})

test_that("only outliers are named", {
  plot <- autoplot(as_result(
    "mt_outliers", member = c("a", "b"), score_distance = c(1, 5),
    residual_distance = 1, score_cutoff = 3, residual_cutoff = 2,
    outlier = c(FALSE, TRUE)
  ))
  expect_equal(drawn(plot, "text")[[1]]$label, "b")
  expect_equal(drawn(plot, "vline")[[1]]$xintercept, 3)
  expect_equal(drawn(plot, "hline")[[1]]$yintercept, 2)
  expect_draws(plot)
})
