months <- plot_months()
fit <- pga(months, rank = 3)
scores <- predict(fit)

test_that("eight features have their own colour, and the rest share a grey", {
  colours <- feature_key("split", 1:11, 11:1)$colour
  expect_length(unique(colours[1:9]), 9)
  expect_equal(colours[9:11], rep(other_colour, 3))
  for (n in c(0, 3, 30)) expect_length(unique(group_colours(n)), n)
})

test_that("the layout has equal scales, and the energy removed in its titles", {
  plot <- autoplot(fit, axes = c(3, 1))
  points <- drawn(plot, "point")[[1]]
  expect_equal(cbind(points$x, points$y), unname(scores[, c(3, 1)]))
  expect_equal(plot$coordinates$ratio, 1)
  left <- sum(residuals(fit, rank = 1)^2) /
    sum(mt_dist(pga_origin(fit), months)^2)
  expect_equal(plot$labels$y,
               sprintf("PG1 (%.1f%% of energy)", 100 * (1 - left)))
  expect_equal(fortify(fit), pga_layout(fit))
  expect_equal(ggplot2::ggplot(fit)$data, pga_layout(fit))
})

test_that("a column can be bare, quoted, in a variable or computed", {
  colours <- function(...) drawn(autoplot(fit, ...), "point")[[1]]$colour
  seasons <- mt_info(months)$season
  expected <- group_colours(4)[seasons]
  name <- "season"
  expect_equal(colours(colour = season), expected)
  expect_equal(colours(color = "season"), expected)
  expect_equal(colours(colour = name), expected)
  expect_equal(colours(colour = seasons), expected)
  expect_equal(colours(colour = month > 6), rep(group_colours(2), each = 6))
})

test_that("a few whole numbers are discrete, unlike other numbers and dates", {
  is_discrete_scale <- function(...) {
    autoplot(fit, ...)$scales$get_scales("colour")$is_discrete()
  }
  expect_true(is_discrete_scale(colour = month))
  expect_false(is_discrete_scale(colour = PG3))
  expect_false(is_discrete_scale(colour = date))
  expect_draws(autoplot(fit, colour = date, shape = season, label = TRUE))
})

test_that("shapes, labels and facets follow the info", {
  plot <- autoplot(fit, shape = season, label = month) +
    ggplot2::facet_wrap(~season)
  points <- drawn(plot, "point")[[1]]
  expect_equal(points$shape, c(16, 17, 15, 18)[points$PANEL])
  expect_equal(c(table(points$PANEL), use.names = FALSE), rep(3, 4))
  labels <- drawn(plot, "text")[[1]]
  expect_equal(labels$x, unname(scores[labels$label, 1]))
})

test_that("wrong arguments of a fit's plots are classed errors", {
  expect_bad_argument(autoplot(fit, colour = class), "no `class`")
  expect_bad_argument(autoplot(fit, shape = "nope"), "no `nope`")
  expect_bad_argument(autoplot(fit, label = nope), "`season`")
  expect_bad_argument(autoplot(fit, colour = log(nope)), "computed")
  expect_bad_argument(autoplot(fit, shape = 1:24, newdata = months), "has 24")
  expect_bad_argument(autoplot(fit, axes = c(1, 4)), "PG3")
  expect_bad_argument(autoplot(fit, "scree", colour = season), "Unknown")
  expect_bad_argument(autoplot(fit, "pie"), "layout")
  expect_bad_argument(fortify(fit, "scree"), "by name")
  expect_bad_argument(autoplot(fit, "reconstruction", member = 0))
  expect_bad_argument(autoplot(fit, "reconstruction", member = "May"), "May")
})

test_that("a path joins the fit's members in order, and new ones are ringed", {
  new <- plot_months(13:14)
  plot <- autoplot(fit, path = TRUE, newdata = new, colour = year)
  expect_equal(drawn(plot, "path")[[1]]$x, unname(scores[, 1]))
  expect_equal(drawn(plot, "point")[[2]]$x, unname(predict(fit, new)[, 1]))
  expect_equal(drawn(autoplot(fit, path = -month), "path")[[1]]$x,
               rev(unname(scores[, 1])))
  expect_draws(plot)
})

leading <- unique(with(pga_drivers(fit), branch[axis < 3][
  order(-share[axis < 3])
]))

test_that("the drivers' arrows end at their correlations, in a unit circle", {
  r <- pga_correlation(fit)
  plot <- autoplot(r, top = 3)
  arrows <- drawn(plot, "segment")[[1]][3:1, ]
  expect_equal(arrows$xend, r$PG1[leading[1:3]])
  expect_equal(arrows$yend, r$PG2[leading[1:3]])
  expect_equal(arrows$colour[1], feature_palette[leading[1]])
  expect_true(all(diff(arrows[[grep("linewidth", names(arrows))]]) < 0))
  expect_match(drawn(plot, "text")[[1]]$label[3],
               sprintf("^%d [(]%.0f%%[)]$", leading[1],
                       100 * max(pga_drivers(fit)$share)))
  expect_equal(range(with(drawn(plot, "path")[[1]], x^2 + y^2)), c(1, 1))
  expect_equal(nrow(drawn(plot, "point")[[1]]), sum(!is.na(r$PG1)) - 3)
  expect_equal(drawn(autoplot(r[4, ]), "segment")[[1]]$colour,
               feature_palette[4])
  expect_error(autoplot(r[-1]), "`part`", class = "mtpga_error_object")
})

test_that("labels of arrows that coincide are set apart", {
  places <- label_places(rep(1, 3), rep(0, 3), c("1", "2", "3"), 0.1)
  expect_gt(min(dist(cbind(places$x, places$y), "maximum")), 0.089)
})

test_that("a root that is in both parts has one arrow", {
  both <- pga(plot_months(1:8, "both"))
  labels <- drawn(autoplot(pga_correlation(both)), "text")[[1]]$label
  expect_length(labels, 8)
  expect_length(grep("^(split|join) 1\\b", labels), 1)
})

test_that("a biplot scales the arrows to the farthest member", {
  plot <- on_no_device(biplot(fit, top = 2, colour = season))
  arrows <- do.call(rbind, rev(drawn(plot, "segment")))
  radius <- max(sqrt(rowSums(scores[, 1:2]^2)))
  expect_equal(arrows$xend, pga_correlation(fit)$PG1[sort(leading[1:2])] *
                 radius)
  expect_equal(arrows$colour, fit_key(fit)$colour[sort(leading[1:2])])
  expect_false(other_colour %in% arrows$colour)
  expect_draws(plot + ggplot2::facet_wrap(~season))
})

test_that("the scree and convergence plots show the fit's own figures", {
  importance <- unname(summary(fit)$importance)
  scree <- on_no_device(screeplot(fit))
  expect_equal(drawn(scree, "col")[[1]]$y, importance[2, ])
  expect_equal(drawn(scree, "line")[[1]]$y, importance[1, ])
  points <- drawn(on_no_device(plot(fit, "convergence")), "point")[[1]]
  expect_equal(unname(split(points$y, points$group)), fit$energies)
  expect_equal(whole_breaks(c(-0.05, 1.05)), 0:1)
})

test_that("a strip holds the reconstructions between an axis's ends", {
  strip <- fortify(fit, type = "axis", axis = 2, steps = 3, threshold = 0)
  ends <- range(axis_ends(fit)[, 2], scores[, 2])
  expected <- pga_reconstruct(fit, cbind(PG2 = c(ends[1], mean(ends), ends[2])))
  expect_equal(strip$birth, as.data.frame(expected)$birth)
  expect_equal(strip$origin_branch, strip$branch)
  expect_equal(nrow(panels_of(autoplot(fit, "axis"))), 5)
})

test_that("a member stands beside its reconstruction", {
  plot <- autoplot(fit, "reconstruction", member = "1995-07", view = "diagram",
                   threshold = 0)
  points <- drawn(plot, "point")[[1]]
  expect_setequal(points$x[points$PANEL == 1], as.data.frame(months[7])$birth)
  expect_setequal(points$x[points$PANEL == 2],
                  as.data.frame(fitted(fit)[7])$birth)
  expect_match(plot$labels$caption, as.character(signif(residuals(fit)[7], 3)))
  expect_equal(fortify(fit, type = "reconstruction", newdata = months[6:7],
                       member = 2),
               fortify(fit, type = "reconstruction", member = 7))
})

test_that("a rank-1 fit gives each member and each feature a row", {
  line <- pga(months[1:3], rank = 1)
  points <- drawn(autoplot(line), "point")[[1]]
  expect_equal(points$x, unname(predict(line)[, 1]))
  expect_equal(points$y, -(1:3))
  arrows <- drawn(autoplot(pga_correlation(line), top = 2), "segment")[[1]]
  expect_equal(arrows$y, arrows$yend)
  for (type in c("biplot", "scree")) expect_draws(autoplot(line, type))
})

test_that("identical members and empty diagrams draw without complaint", {
  for (x in list(months[c(1, 1, 1)], plot_pairs()[c(3, 3, 3)])) {
    flat <- pga(x)
    for (type in c("biplot", "convergence", "axis", "reconstruction")) {
      expect_draws(autoplot(flat, type))
    }
    expect_draws(autoplot(pga_correlation(flat)))
  }
})

test_that("a fit without its data draws all that does not need them", {
  bare <- fit
  bare[c("data", "matching")] <- list(NULL)
  for (type in c("layout", "scree", "axis")) {
    expect_equal(fortify(bare, type = type), fortify(fit, type = type))
  }
  expect_equal(fortify(months[1:2], fit = bare),
               fortify(months[1:2], fit = fit))
  expect_bad_argument(autoplot(bare, "biplot"), "read_pga")
  expect_bad_argument(autoplot(bare, "reconstruction"), "read_pga")
})

test_that("a theme that the user has set is kept", {
  expect_equal(autoplot(fit)$theme$panel.background$fill, "white")
  old <- ggplot2::theme_set(ggplot2::theme_dark())
  on.exit(ggplot2::theme_set(old))
  expect_null(autoplot(fit)$theme$panel.background)
})
