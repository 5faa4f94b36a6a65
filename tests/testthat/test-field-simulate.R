test_that("a seed fixes the fields and leaves the random stream alone", {
  withr::local_seed(1, .rng_kind = "L'Ecuyer-CMRG")
  before <- .Random.seed
  first <- simulate_fields(seed = 7)
  expect_identical(.Random.seed, before)
  set.seed(7, "Mersenne-Twister")
  expect_identical(simulate_fields(), first)
  expect_false(identical(simulate_fields(), first))
  rm(".Random.seed", envir = globalenv())
  expect_identical(simulate_fields(seed = 7), first)
  expect_false(exists(".Random.seed", globalenv()))
})

test_that("class k has k - 1 further peaks, in any dimension", {
  for (extent in list(200, c(40, 30), c(16, 16, 16))) {
    sim <- simulate_fields(7, 3, extent, peaks = 2, noise = 0, seed = 1)
    expect_equal(dim(sim$fields), c(extent, 7))
    x <- merge_trees(sim$fields, threshold = 0.05, coords = sim$coords,
                     info = sim$info)
    expect_identical(summary(x)$branches, c(2L, 2L, 2L, 3L, 3L, 4L, 4L))
    expect_identical(mt_info(x)$class, factor(c(1, 1, 1, 2, 2, 3, 3)))
  }
})

test_that("impossible simulations are refused", {
  expect_refusal(simulate_fields(2, 3), "`classes`", "argument")
  expect_refusal(simulate_fields(dim = rep(2, 4)), "`dim`", "argument")
  expect_refusal(simulate_fields(dim = c(8, 1)), "`dim`", "argument")
  expect_refusal(simulate_fields(seed = "a"), "`seed`", "argument")
})

test_that("the shipped temperatures have their seasons and places", {
  x <- with(nasa_temperature, merge_trees(fields, "join", coords = coords,
                                          info = info))
  expect_identical(c(table(mt_info(x)$season)),
                   c(winter = 18L, spring = 18L, summer = 18L, autumn = 18L))
  coldest <- function(month) as.data.frame(x[month])[1, ]
  expect_gt(coldest("1995-01")$y, 30)
  expect_lt(coldest("1995-07")$y, -10)
})

test_that("a simulation beyond the limits is refused at once", {
  expect_bad_argument(simulate_fields(12, dim = rep(1e5, 3)), "limit is 2\\^28")
  expect_bad_argument(simulate_fields(2e9), "`n`")
  expect_bad_argument(simulate_fields(2000, 2000), "`classes`")
  expect_bad_argument(simulate_fields(peaks = 1e9), "`peaks`")
})
