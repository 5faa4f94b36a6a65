months <- plot_months(1:6, "both")
fit <- pga(months)

test_that("no lines of a merge tree cross", {
  set.seed(1)
  noise <- merge_trees(list(matrix(rnorm(900), 30), cumsum(rnorm(500))), "both",
                       0)
  used <- c("member", "part", "parent", "birth", "death", "place",
            "parent_place")
  table <- rbind(fortify(noise)[used], fortify(months, fit = fit)[used])
  for (tree in split(table, table[c("member", "part")])) {
    expect_equal(count_crossings(tree), 0)
    expect_equal(anyDuplicated(tree$place), 0)
  }
  tree <- fortify(noise[1])
  tree$place <- sample(tree$place)
  expect_gt(count_crossings(tree), 0)
})

test_that("a chain thousands deep is laid out", {
  n <- 5000
  chain <- as_ensemble(data.frame(member = "a", branch = 1:n,
                                  parent = c(NA, 2:n - 1),
                                  birth = 1:n, death = 3 * n - 1:n))
  table <- fortify(chain)
  expect_equal(table$depth, 1:n - 1)
  expect_equal(table$parent_place[-1], table$place[-n])
  expect_equal(anyDuplicated(table$place), 0)
})

test_that("a branch runs from saddle to extremum, wider if more persistent", {
  tree <- merge_trees(list(c(0, 9, 2, 5, 4, 7)))
  lines <- drawn(autoplot(tree[[1]]), "segment")
  expect_equal(lines[[2]]$y, c(4, 2, 0))
  expect_equal(lines[[2]]$yend, c(5, 7, 9))
  expect_true(all(diff(lines[[2]]$linewidth) > 0))
  expect_equal(lines[[1]]$xend, lines[[2]]$x[2:3])
  expect_equal(drawn(autoplot(tree, "branches"), "point")[[1]]$y, c(-2, -1, 0))
})

test_that("diagrams and barcodes show every pair, and may be empty", {
  plot <- on_no_device(plot(plot_pairs()))
  points <- drawn(plot, "point")[[1]]
  expect_equal(points$x, c(1, 0, 0.5))
  expect_equal(points$y, c(3, 6, 7))
  expect_equal(nrow(panels_of(plot)), 3)
  bars <- drawn(autoplot(plot_pairs()[1], "barcode"), "segment")[[1]]
  expect_equal(bars$xend[order(-bars$y)], c(6, 3))
  for (type in c("diagram", "barcode")) {
    expect_draws(autoplot(plot_pairs()[3], type))
  }
  expect_bad_argument(autoplot(plot_pairs(), "tree"), "hierarchy")
})

test_that("an infinite pair lies on a line beyond all others", {
  plot <- autoplot(plot_pairs(Inf))
  top <- max(drawn(plot, "point")[[1]]$y)
  expect_true(top > 7 && is.finite(top))
  expect_equal(unique(drawn(plot, "hline")[[1]]$yintercept), top)
  expect_equal(max(fortify(plot_pairs(Inf))$death), Inf)
  expect_draws(plot)
  expect_draws(autoplot(plot_pairs(Inf), "barcode"))
})

test_that("a feature has one colour in every view", {
  features <- pga_features(fit)
  r <- pga_correlation(fit)
  third <- r[order(-r$persistence)[3], ]
  own <- merge(features, third[c("part", "branch")])
  own <- own[order(own$member), ]
  own <- own[!is.na(own$birth), ][1, ]
  member <- months[own$member]
  coloured <- function(plot, geom, layer = 1) {
    data <- drawn(plot, geom)[[layer]]
    data[data$colour == feature_palette[3], ]
  }
  expect_equal(coloured(autoplot(r), "segment")$xend, third$PG1)
  expect_equal(coloured(autoplot(member, fit = fit), "segment", 2)$yend,
               own$birth)
  expect_equal(coloured(autoplot(member, "diagram", fit = fit), "point")$x,
               own$birth)
  expect_equal(coloured(autoplot(member, "barcode", fit = fit), "segment")$x,
               own$birth)
  mark <- coloured(autoplot(member, "field", field = nasa_temperature,
                            fit = fit), "point", 2)
  expect_equal(c(mark$x, mark$y), c(own$x, own$y))
  expect_equal(coloured(autoplot(features, "birth", fit = fit), "point")$y[1],
               own$birth)
  names(member) <- "a stranger"
  expect_equal(coloured(autoplot(member, "diagram", fit = fit), "point")$x,
               own$birth)
})

test_that("many members are sampled, or share one diagram", {
  plot <- autoplot(months, panels = 4)
  expect_equal(as.character(unique(panels_of(plot)$member)),
               names(months)[c(1, 6)])
  expect_equal(plot$labels$caption, "2 of 6 members")
  plot <- autoplot(months, "diagram", panels = 4) + ggplot2::facet_wrap(~season)
  expect_equal(nrow(drawn(plot, "point")[[1]]), nrow(as.data.frame(months)))
  expect_equal(nrow(panels_of(plot)), 3)
})

test_that("the heat map holds the distances, in the order asked for", {
  cells <- drawn(autoplot(months, "distance"), "raster")[[1]]
  expect_equal(cells$x == -cells$y, cells$fill == cells$fill[1])
  table <- fortify(months, type = "distance", order = 6:1, metric = "diagram")
  expect_silent(fortify(months, type = "distance", order = "season"))
  expect_equal(levels(table$a), rev(names(months)))
  expected <- as.matrix(mt_dist(months, metric = "diagram"))
  expect_equal(table$distance, expected[cbind(paste(table$a), paste(table$b))])
  grouped <- autoplot(months, "distance", order = season)
  expect_equal(drawn(grouped, "vline")[[1]]$xintercept, c(2.5, 5.5))
})

test_that("no branch of a crowded tree is a hairline, nor a leading one pale", {
  set.seed(1)
  lines <- drawn(autoplot(merge_trees(list(rnorm(2000)), threshold = 0)),
                 "segment")
  # In points: a linewidth of 1 is 72.27 / 25.4 of R's 1/96 inch.
  widths <- c(lines[[1]]$linewidth, lines[[2]]$linewidth)
  expect_gte(min(widths) * 72.27 / 25.4 * 72 / 96, 0.5)
  longest <- order(lines[[2]]$y - lines[[2]]$yend)
  expect_equal(lines[[2]]$alpha[longest[1:25]], rep(1, 25))
  expect_lt(lines[[2]]$alpha[longest[500]], 0.2)
})

test_that("a matching's lines are as long as its costs say", {
  matching <- mt_match(months[1], months[6], "diagram")
  lines <- drawn(autoplot(matching, "diagram"), "segment")[[1]]
  expect_equal(sort(with(lines, (x - xend)^2 + (y - yend)^2)),
               sort(matching$cost))
  expect_equal(sum(lines$linetype != "solid"),
               sum(is.na(matching$from + matching$to)))
  expect_draws(autoplot(mt_match(plot_pairs()[3], plot_pairs()[3])))
  attr(matching, "members") <- NULL
  expect_error(autoplot(matching), class = "mtpga_error_object")
})

test_that("matched branches of two trees share a colour and a line", {
  trees <- merge_trees(list(c(0, 9, 2, 6), c(7, 3, 10, 0)))
  lines <- drawn(on_no_device(plot(mt_match(trees[1], trees[2]))), "segment")
  expect_equal(lines[[3]]$y, c(9, 6))
  expect_equal(lines[[3]]$yend, c(10, 7))
  expect_equal(lines[[2]]$colour[match(c(9, 6, 10, 7), lines[[2]]$yend)],
               rep(feature_palette[1:2], 2))
  expect_draws(autoplot(mt_match(months[1], months[2]), fit = fit))
})

test_that("the curve counts the branches that each threshold leaves", {
  for (x in list(plot_months(1:3, "both"), plot_pairs(Inf))) {
    curve <- fortify(x, type = "curve", steps = 7)
    for (at in unique(curve$threshold)) {
      expect_equal(curve$branches[curve$threshold == at],
                   part_sizes(mt_simplify(x, at)))
    }
    expect_draws(autoplot(x, "curve"))
  }
})
