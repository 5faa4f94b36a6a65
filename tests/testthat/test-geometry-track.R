# Three hills that circle the centre and change in height, and a fourth that
# rises there from step 6 on.
moving_peaks <- function() {
  truth <- expand.grid(peak = 1:4, step = 1:10)
  angle <- 2 * pi * truth$peak / 3 + 0.3 * truth$step
  radius <- 0.35 * (truth$peak < 4)
  truth$x <- 0.5 + radius * cos(angle)
  truth$y <- 0.5 + radius * sin(angle)
  truth$height <- c(1, 0.75, 0.5, 0.1)[truth$peak] +
    c(0.01, -0.005, 0.005, 0.01)[truth$peak] * truth$step
  truth <- truth[truth$peak < 4 | truth$step > 5, ]
  at <- seq(0, 1, by = 0.01)
  fields <- lapply(split(truth, truth$step), function(hills) {
    Reduce(`+`, Map(function(x, y, height) {
      height * outer(exp(-((at - x) / 0.08)^2), exp(-((at - y) / 0.08)^2))
    }, hills$x, hills$y, hills$height))
  })
  list(truth = truth, trees = merge_trees(fields, coords = list(at, at)))
}

test_that("moving peaks get their true tracks, also when reconstructed", {
  peaks <- moving_peaks()
  truth <- peaks$truth
  for (metric in c("tree", "diagram")) {
    found <- mt_track(peaks$trees, metric)
    found <- found[order(found$step, found$track), ]
    expect_identical(found$track, truth$peak)
    expect_identical(found$step, truth$step)
    expect_lt(max(abs(found$x - truth$x), abs(found$y - truth$y)), 0.01)
    again <- mt_track(fitted(pga(peaks$trees, 3, metric)), metric)
    again <- again[again$persistence > 0.02, ]
    again <- again[order(again$step, again$track), ]
    expect_identical(again$track, truth$peak)
    expect_lt(max(abs(again$birth - truth$height)), 0.02)
  }
})

test_that("tracks link just the branches that mt_match() pairs, in each part", {
  x <- small_trees(4, type = "both")
  found <- mt_track(x, "raw", threads = 1)
  expect_identical(mt_track(x, "raw", threads = 2), found)
  expect_s3_class(found, c("mt_track", "data.frame"), exact = TRUE)
  expect_identical(as.data.frame(found)[names(as.data.frame(x))],
                   as.data.frame(x))
  expect_false(is.unsorted(-rowsum(found$persistence, found$track)))
  for (step in 1:3) {
    linked <- merge(found[found$step == step, ],
                    found[found$step == step + 1, ],
                    by = c("track", "part"))
    edges <- stats::na.omit(mt_match(x[[step]], x[[step + 1]], "raw"))
    expect_setequal(paste(linked$part, linked$branch.x, linked$branch.y),
                    paste(edges$part, edges$from, edges$to))
  }
})

test_that("infinite pairs are tracked, and a gap ends a track", {
  x <- as_ensemble(list(
    a = data.frame(birth = c(1, 0), death = c(5, Inf)),
    b = data.frame(birth = 2, death = Inf),
    c = data.frame(birth = c(3, 1), death = c(Inf, 6))
  ), info = data.frame(step = c(10, 20, 30)))
  found <- mt_track(x)
  found <- found[order(found$step, found$death), ]
  expect_identical(found$track, c(3L, 1L, 1L, 2L, 1L))
  expect_identical(found$step.1, c(10, 10, 20, 30, 30))
  expect_identical(mt_track(x[2])$track, 1L)
  expect_survives_failed_memory(function() mt_track(x, threads = 1))
  expect_refusal(mt_track(c(x, as_ensemble(x[1], infinite = "drop"))),
                 "infinite pairs")
})

test_that("empty diagrams have no tracks", {
  found <- mt_track(
    list(a = NULL, b = data.frame(birth = 0, death = 1), c = NULL)
  )
  expect_identical(c(found$track, found$step), 1:2)
  expect_identical(mt_track(list(a = NULL, b = NULL))$track, integer())
})

peak_at <- function(at, height = 9) height * pmax(0, 1 - abs(1:40 - at) / 3)

test_that("no metric links a track through a blank frame", {
  x <- merge_trees(list(peak_at(5), peak_at(6), numeric(40), peak_at(35)))
  for (metric in list(NULL, "raw", "tree")) {
    expect_identical(mt_track(x, metric)$track, c(1L, 1L, 3L, 2L))
  }
})

test_that("peaks whose heights cross keep their tracks, in a fit too", {
  x <- merge_trees(lapply(1:6, \(i) peak_at(8, 4 + i) + peak_at(30, 11.5 - i)))
  found <- mt_track(x)
  expect_equal(nrow(unique(found[c("track", "x")])), 2)
  expect_identical(mt_track(pga(x))$track, found$track)
  mixed <- c(4, 1, 6, 3, 2, 5)
  sorted <- mt_track(x[mixed], time = mixed)
  expect_identical(sorted$track[order(sorted$step)], found$track)
  other <- merge_trees(list(long = c(peak_at(8), numeric(40))))
  expect_message(mt_track(c(x, other)), "values alone")
})
