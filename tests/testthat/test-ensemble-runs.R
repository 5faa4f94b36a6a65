three_runs <- function() {
  x <- small_trees(9)
  mt_info(x) <- data.frame(run = c("c", "c", "c", "a", "a", "a", "b", "b", "b"),
                           time = c(1:3, 2:4, 3:1) / 10)
  x
}

test_that("runs are compared at the times that they share, on one scale", {
  x <- three_runs()
  metric <- mt_metric(place = "auto")
  d <- as.matrix(mt_dist(x, metric = metric))
  rms <- function(a, b) sqrt(mean(d[cbind(a, b)]^2))
  found <- mt_dist(x, metric = metric, by = run)
  expect_equal(c(found), c(rms(2:3, 4:5), rms(1:3, 9:7), rms(4:5, 8:7)))
  expect_identical(labels(found), c("c", "a", "b"))
  expect_s3_class(stats::hclust(found), "hclust")
  mixed <- mt_dist(x[c(8, 1, 5, 3, 9, 4, 2, 7, 6)], metric = metric, by = run)
  expect_equal(as.matrix(mixed)[labels(found), labels(found)], as.matrix(found))
  expect_equal(mt_dist(x, metric = metric, by = run, time = FALSE)[2],
               rms(1:3, 7:9))
  rounded <- mt_info(x)$time * rep(c(1, 1 + 5e-8, 1), each = 3)
  expect_equal(mt_dist(x, metric = metric, by = run, time = rounded), found)
})

test_that("runs with no time in common are named", {
  x <- three_runs()
  expect_refusal(mt_dist(x, by = run, time = c(1:3, 3:5, 5:7)),
                 "Runs \"c\" and \"b\" have no `time`")
  expect_refusal(mt_dist(x, by = run, time = c(1:3, 3:5, -1:1)),
                 "Runs \"a\" and \"b\"")
  expect_bad_argument(mt_dist(x, time = time), "needs `by`")
  expect_bad_argument(mt_dist(x, x, by = run), "takes no `y`")
})

test_that("missing and repeated times get one error everywhere", {
  x <- three_runs()
  fit <- pga(x)
  for (take in list(\(...) mt_dist(x, ...), \(...) mt_phases(x, 2, ...),
                    \(...) mt_keyframes(x, 2, ...), \(...) mt_track(x, ...),
                    \(...) autoplot(fit, "scores", ...))) {
    expect_bad_argument(take(by = run, time = replace(time, 5, NA)),
                        "in run \"a\" is missing")
    expect_bad_argument(take(by = run, time = replace(time, 5, 0.2)),
                        "in run \"a\" is 0.2, as is that of")
    expect_bad_argument(take(by = run, time = run), "numbers or dates")
  }
  expect_bad_argument(mt_phases(x, 2), "with `by`")
  mt_info(x) <- transform(mt_info(x), step = 1:3, time = replace(time, 2, NA))
  expect_bad_argument(mt_dist(x, by = run), "`time` in run \"c\" is missing")
})

test_that("a fit stands for its members, info and metric", {
  x <- three_runs()
  metric <- mt_metric("diagram", place = 0.01)
  fit <- pga(x, 1, metric)
  for (take in list(
    \(...) mt_dist(...), \(...) mt_dist(..., by = run),
    \(...) mt_phases(..., n = 2, by = run), \(...) mt_keyframes(..., n = 3),
    \(...) mt_track(..., by = run), \(...) mt_barycenter(...),
    \(...) withr::with_seed(1, mt_kmeans(..., centers = 2)),
    \(...) compare_layouts(...)$stress
  )) {
    expect_equal(take(fit), take(x, metric = metric))
  }
  expect_equal(mt_dist(x[1], fit), mt_dist(x[1], x, metric))
  expect_equal(mt_dist(fit, metric = "tree"), mt_dist(x, metric = "tree"))
})

test_that("scores are drawn against time, with a line for each run", {
  fit <- pga(three_runs())
  plot <- autoplot(fit, "scores")
  lines <- drawn(plot, "line")[[1]]
  lines <- lines[lines$PANEL == 2, ]
  in_order <- c(4:6, 9:7, 1:3)
  expect_equal(lines$y, unname(predict(fit)[in_order, 2]))
  expect_equal(lines$x, mt_info(fit)$time[in_order])
  expect_equal(lines$group, rep(1:3, each = 3), ignore_attr = TRUE)
  expect_draws(plot)
  expect_draws(autoplot(fit, "scores", axes = 2, time = FALSE, colour = time))
  expect_equal(fortify(fit, type = "scores")$score, c(predict(fit)))
})
