metrics_with <- function(place, ...) {
  list(diagram = mt_metric("diagram", place = place, ...),
       raw = unadjusted(normalise = FALSE, place = place, ...),
       tree = unadjusted(place = place, ...))
}

# With `levels`, places tie heavily.
with_places <- function(table, axes = c("x", "y"), levels = NULL) {
  for (axis in axes) {
    at <- stats::runif(nrow(table))
    table[[axis]] <- if (is.null(levels)) at else round(at * levels)
  }
  table
}

hill <- function(at, centre, width = 4) exp(-((at - centre) / width)^2)

# A fixed peak, and a lower one that passes over the edge of a ring of 60.
ring_series <- function(centres) {
  lapply(centres, function(centre) {
    2 * hill(1:60, 30) + hill(wrapped(1:60 - centre, 60), 0)
  })
}

# A low at each longitude, and a deeper one that stays.
pressure_maps <- function(longitudes, latitudes = 0 * longitudes + 40) {
  coords <- list(lon = seq(-180, 175, 5), lat = seq(-60, 80, 5))
  low <- function(lon, lat) {
    outer(hill(wrapped(coords$lon - lon, 360), 0, 15),
          hill(coords$lat, lat, 15))
  }
  maps <- Map(\(lon, lat) -low(lon, lat) - 2 * low(0, -30), longitudes,
              latitudes)
  merge_trees(maps, "join", coords = coords, periodic = "lon")
}

test_that("distances with places equal those of trying every matching", {
  withr::local_seed(1)
  for (case in seq_len(property_cases(25))) {
    levels <- if (case %% 2 == 0) 2
    axes <- coordinate_names[seq_len(case %% 3 + 1)]
    trees <- lapply(sample(6, 2, TRUE), function(n) {
      with_places(random_tree(n, levels), axes, levels)
    })
    w <- stats::runif(1, 0, 0.7)
    found <- vapply(metrics_with(w), function(metric) {
      squared_distance(trees[[1]], trees[[2]], metric = metric)
    }, 0, USE.NAMES = FALSE)
    scaled <- lapply(trees, function(tree) replace(tree, axes, tree[axes] * w))
    expect_equal(found, c(
      diagram_reference(scaled[[1]], scaled[[2]]),
      tree_reference(scaled[[1]], scaled[[2]], normalise = FALSE),
      tree_reference(scaled[[1]], scaled[[2]])
    ), tolerance = 1e-12)
  }
})

test_that("the index hides no pair, in large diagrams at any weight", {
  skip_if_not_installed("clue")
  withr::local_seed(2)
  for (w in c(0.01, 1, 10)) {
    a <- with_places(random_pairs(90), coordinate_names)
    b <- with_places(random_pairs(70), coordinate_names)
    a[coordinate_names] <- a[coordinate_names] * w
    b[coordinate_names] <- b[coordinate_names] * w
    metric <- mt_metric("diagram", place = 1)
    expect_equal(squared_distance(a, b, metric = metric),
                 diagram_reference(a, b, hungarian_cost), tolerance = 1e-12)
    # These have two levels of boxes, and only the certificate to judge them.
    large <- lapply(c(700, 600), \(n) with_places(random_pairs(n, 8), "x", 20))
    metric$place <- w / 20
    expect_equal(sum(mt_match(large[[1]], large[[2]], metric)$cost),
                 squared_distance(large[[1]], large[[2]], metric = metric))
  }
})

test_that("infinite pairs are matched by place too", {
  withr::local_seed(3)
  for (n in c(1, 2, 2, 3, 5, 5)) {
    x <- replicate(2, simplify = FALSE, with_places(
      data.frame(birth = stats::runif(n, 0, 0.2), death = Inf)
    ))
    finite <- lapply(x, replace, "death", 100)
    metric <- mt_metric("diagram", place = 1)
    cost <- diagram_reference(finite[[1]], finite[[2]])
    expect_equal(squared_distance(x[[1]], x[[2]], metric = metric), cost)
    expect_equal(sum(mt_match(x[[1]], x[[2]], metric)$cost), cost)
    expect_identical(c(mt_dist(x, metric = metric)),
                     c(mt_dist(rev(x), metric = metric)))
  }
  swapped <- data.frame(member = c(1, 1, 2, 2), birth = c(0, 1, 1, 0),
                        death = Inf, x = c(0, 9, 0, 9))
  tracks <- mt_track(swapped, metric)
  expect_identical(tracks$track[3:4][order(tracks$x[3:4])],
                   tracks$track[1:2][order(tracks$x[1:2])])
})

test_that("\"auto\" is the mean range over the diagonal", {
  weight <- function(x, metric) make_space(metric, x)$place$weight
  x <- merge_trees(list(matrix(1:20, 4), matrix(2 * (20:1), 4)))
  metrics <- metrics_with("auto")
  expect_equal(weight(x, metrics$raw), (19 + 38) / 2 / 5)
  expect_equal(weight(x, metrics$tree), 1 / 5)
  table <- data.frame(member = 1:2, birth = 0, death = c(2, 4), x = c(1, 7))
  expect_equal(weight(as_ensemble(table), metrics$diagram), 3 / 6)
  expect_match(format(metrics$diagram), "diagram, place auto")
  for (bad in list(-1, NA, Inf, "near", 1:2, TRUE)) {
    expect_refusal(mt_metric(place = bad), "`place`", "argument")
  }
})

test_that("periodic axes and the sphere use chords, and parts their weights", {
  metric <- mt_metric(normalise = FALSE, place = 2, part_weights = 9)
  spike <- function(at, n) replace(double(n), at, 1)
  ring <- merge_trees(lapply(c(1, 10), spike, 12), periodic = TRUE)
  expect_equal(c(mt_dist(ring, metric = metric)), 6 * sqrt(2) * 12 / (2 * pi))
  # At 60 degrees north, opposite longitudes are one radius apart.
  globe <- merge_trees(lapply(c(5, 7), \(at) matrix(spike(at, 8), 4)),
                       coords = list(lon = 0:3 * 90, lat = c(0, 60)))
  expect_equal(c(mt_dist(globe, metric = metric)), 6 * 180 / pi)
  expect_equal(as.data.frame(mt_geodesic(globe[1], globe[2], 0.25, metric))$y,
               75)
  middle <- as.data.frame(mt_barycenter(ring, metric = metric))
  expect_equal(middle$x, 11.5)
  opposite <- merge_trees(lapply(c(1, 7), spike, 12), periodic = TRUE)
  half <- as.data.frame(mt_geodesic(opposite[1], opposite[2], 0.5, metric))
  expect_equal(abs(half$x - 7), 3)
})

test_that("members need positions, on one domain", {
  metric <- mt_metric("diagram", place = 1)
  refused <- function(..., text) {
    expect_refusal(mt_dist(c(a = merge_trees(list(volcano)), ...),
                           metric = metric), text)
  }
  one <- function(...) merge_trees(list(b = volcano), ...)
  refused(b = pairs_table(0, 1), text = "\"b\": `place` needs the position")
  refused(merge_trees(list(b = 1:3)), text = "1 coordinate, and member")
  refused(merge_trees(list(b = volcano[-1, ])), text = "x from 1 to 86")
  refused(one(periodic = 1), text = "(periodic)")
  refused(one(coords = list(lon = 1:87, lat = 1:61)), text = "lon from 1")
  graph <- merge_trees(list(g = 1:3, h = 3:1), edges = cbind(1:2, 2:3))
  expect_refusal(mt_dist(graph, metric = metric), "positions are missing")
  coarse <- lapply(c(5, 9), function(n) {
    merge_trees(list(hill(1:n, (n + 1) / 2)), coords = list((1:n - 0.5) / n))
  })
  expect_length(mt_dist(coarse, metric = metric), 1)
  fit <- pga(merge_trees(list(volcano, 2 * volcano)), metric = metric)
  expect_refusal(predict(fit, list(volcano[-1, ])), "the fit has x from 1")
  fit$space$place$width <- c(3L, 3L)
  expect_error(predict(fit), class = "mtpga_error_object")
})

test_that("a mean place is that of the members that have the branch", {
  x <- data.frame(member = c("a", "a", "b", "b", "c"), birth = 0,
                  death = c(20, 6, 20, 6, 20), x = c(0, 50, 1, 52, 5))
  metric <- mt_metric("diagram", place = 1)
  centre <- as.data.frame(mt_barycenter(x, metric = metric, size = 1))
  expect_equal(centre$x, c(2, 51))
  expect_equal(centre$persistence, c(20, 4))
  x <- as_ensemble(x)
  path <- mt_geodesic(x["a"], x["c"], c(0, 0.25), metric)
  expect_equal(as.data.frame(path[2])$x, c(1.25, 50))
  expect_equal(c(mt_dist(path, metric = metric)),
               c(mt_dist(x[c(1, 3)], metric = metric)) / 4)
})

test_that("an axis finds which of two equal peaks moves", {
  centres <- 45 + seq(-10, 10, length.out = 15)
  x <- merge_trees(lapply(centres, function(centre) {
    pmin(outer(hill(1:60, 12) + hill(1:60, centre), hill(1:20, 10)), 0.97)
  }))
  for (metric in metrics_with("auto")) {
    for (method in c("continuous", "paper")) {
      fit <- pga(x, 1, metric, method)
      expect_gt(abs(stats::cor(fit$scores, centres)), 0.99)
      driver <- pga_drivers(fit, 1)
      expect_gt(driver$share, 0.99)
      expect_lt(abs(driver$x - 45), 3)
    }
  }
  fit <- pga(x, 1, metrics_with("auto")$diagram)
  shown <- as.data.frame(fitted(fit))
  expect_lt(max(abs(shown$x[shown$x > 25] - centres)), 1)
  withr::local_seed(1)
  clusters <- mt_kmeans(x[c(1:3, 13:15)], 2, fit_metric(fit))
  expect_equal(unname(clusters$cluster), rep(1:2, each = 3))
})

test_that("a peak that crosses a periodic edge or the date line is one track", {
  metric <- mt_metric("diagram", place = 0.1)
  on_ring <- merge_trees(ring_series(seq(54, 66, 2)), periodic = TRUE)
  expect_equal(max(mt_track(on_ring, metric)$track), 2)
  forgotten <- as_ensemble(as.data.frame(on_ring))
  expect_equal(max(mt_track(forgotten, metric)$track), 3)
  longitudes <- seq(120, 240, 10)
  maps <- pressure_maps(longitudes)
  metric$place <- "auto"
  expect_equal(max(mt_track(maps, metric)$track), 2)
  fit <- pga(maps, 2, metric)
  expect_gt(abs(stats::cor(fit$scores[, 1], longitudes)), 0.99)
  shown <- as.data.frame(fitted(pga(maps, 2, metric, "continuous")))
  expect_lt(max(abs(wrapped(shown$x[shown$y > 0] - longitudes, 360))), 1)
})

test_that("fits with places keep every guarantee, also when stored", {
  withr::local_seed(4)
  flat <- as_ensemble(lapply(sample(4:12, 8), \(n) with_places(random_tree(n))))
  globe <- pressure_maps(stats::runif(8, 100, 260), stats::runif(8, 20, 70))
  path <- withr::local_tempfile()
  for (x in list(flat, globe)) {
    for (metric in metrics_with("auto")) {
      for (method in c("continuous", "paper")) {
        fit <- pga(x, 2, metric, method)
        apart <- mt_dist(x, fitted(fit), metric = fit_metric(fit))
        expect_equal(diag(apart), residuals(fit), tolerance = 1e-7)
        expect_gte(min(pga_diagnostics(fit)$constraints$straightness), 0.99)
        expect_identical(pga(rev(x), 2, metric, method)$scores[8:1, ],
                         fit$scores)
        write_pga(fit, path)
        expect_identical(predict(read_pga(path), x[2:3]), fit$scores[2:3, ])
        expect_identical(fitted(read_pga(path)), fitted(fit))
      }
    }
  }
  first <- pga(flat, 1, metrics_with("auto")$raw)
  expect_identical(pga(flat, 2, start = first)$scores,
                   pga(flat, 2, metrics_with("auto")$raw)$scores)
  moved <- flat
  moved[[1]]$parts[[1]]$position$x[1] <- 2
  expect_refusal(pga(moved, 2, start = first), "other data", "argument")
})

test_that("every fold is measured with the weight of the whole ensemble", {
  withr::local_seed(5)
  x <- as_ensemble(lapply(rep(6, 9), \(n) with_places(random_pairs(n))))
  metric <- mt_metric("diagram", place = "auto")
  errors <- function(metric) pga_cv(x, 1, metric, folds = rep(1:3, 3))$error
  expect_identical(errors(metric), errors(fit_metric(pga(x, 1, metric))))
  expect_gt(errors(metric)[1], errors("diagram")[1])
})

test_that("workers and threads give the same bits", {
  x <- merge_trees(simulate_fields(6, seed = 1), "both", periodic = 1)
  metric <- mt_metric(normalise = FALSE, place = "auto")
  fit <- pga(x, metric = metric, threads = 1)
  cluster <- local_workers()
  expect_identical(pga(x, metric = metric, cluster = cluster), fit)
  expect_identical(predict(fit, x, cluster = cluster), fit$scores)
  expect_identical(mt_dist(x, metric = metric, cluster = cluster),
                   mt_dist(x, metric = metric, threads = 2))
})

test_that("new fields without coordinates get the fit's", {
  fields <- lapply(c(20, 24, 29, 33), function(at) hill(1:60, at))
  x <- merge_trees(fields, coords = list(seq(7, 1, length.out = 60)))
  fit <- pga(x, 1, mt_metric("diagram", place = "auto"))
  expect_equal(predict(fit, fields), fit$scores)
})

test_that("tracks stay within their labels, in any order of the members", {
  x <- merge_trees(ring_series(c(5, 50, 7, 48, 9)), periodic = TRUE,
                   info = data.frame(run = c("a", "b", "a", "b", "a")))
  tracks <- mt_track(x, by = run)
  expect_identical(tracks$track, c(1L, 3L, 2L, 4L, 1L, 3L, 2L, 4L, 1L, 3L))
  expect_identical(tracks$step, rep(c(1L, 1L, 2L, 2L, 3L), each = 2))
  expect_identical(mt_track(x, by = c(1, 2, 1, 2, 1))$track, tracks$track)
  expect_refusal(mt_track(x, by = c(1, NA, 1, 2, 1)), "missing", "argument")
})

test_that("features carry their members' info, and flag the boundary", {
  fields <- list(c(5, 0, 3, 0, 0), c(0, 5, 0, 0, 3), c(0, 5, 0, 0, 0))
  info <- data.frame(time = 3:1, boundary = "open")
  features <- function(...) {
    pga_features(pga(merge_trees(fields, info = info, ...), metric = "raw"))
  }
  expect_identical(features()$boundary, c(TRUE, FALSE, FALSE, FALSE, TRUE, NA))
  expect_identical(features()$time, c(3:1, 3:1))
  expect_identical(features()$boundary.1, rep("open", 6))
  expect_false(any(features(periodic = TRUE)$boundary, na.rm = TRUE))
})
