# Each plants one mode in hill 4, beside hills that are all higher.
planted <- list(
  "grows" = function(n) seq(0.5, 1, length.out = n),
  "fades to nothing" = function(n) seq(1, 0, length.out = n),
  "is in half of the members" = function(n) rep_len(c(0, 1), n)
)

for (mode in names(planted)) {
  test_that(paste("scores recover, and drivers name, a peak that", mode), {
    withr::local_seed(1)
    heights <- planted_heights(30, 0, jitter = 0.01) + 1
    heights[, 4] <- planted[[mode]](30)
    x <- hill_trees(heights, threshold = 0.005)
    for (metric in c("raw", "diagram")) {
      fit <- pga(x, 1, metric)
      driver <- pga_drivers(fit, 1)
      expect_gt(abs(stats::cor(predict(fit), heights[, 4])), 0.95)
      expect_equal(unlist(driver[c("x", "y")]), hill_places[4, ])
      expect_gt(driver$share, 0.9)
      expect_gt(abs(driver$r), 0.95)
    }
  })
}

test_that("two planted modes get an axis and a driver each", {
  withr::local_seed(2)
  heights <- planted_heights(60, 2, strength = c(0.08, 0.03))
  fit <- pga(hill_trees(heights), 2, "raw")
  r <- stats::cor(predict(fit), heights[, planted_hills[1:2]])
  expect_gt(min(abs(diag(r))), 0.95)
  expect_equal(as.matrix(pga_drivers(fit, 1)[c("x", "y")]),
               hill_places[planted_hills[1:2], ], ignore_attr = TRUE)
})

test_that("drivers are the loadings of prcomp() where the space is flat", {
  withr::local_seed(3)
  moves <- matrix(stats::rnorm(60, sd = 3:1), 20, byrow = TRUE)
  fit <- pga(flat_diagrams(moves))
  drivers <- pga_drivers(fit, 2)
  expect_named(drivers, c("axis", "part", "branch", "share", "r",
                          "persistence", "present", "near", "boundary",
                          "by_birth", "by_death", "by_place", "end"))
  squares <- unname(stats::prcomp(moves)$rotation^2)
  expect_equal(drivers$share, c(apply(squares[, 1:2], 2, sort, TRUE)[1:2, ]))
  expect_equal(drivers$present, rep(1, 4))
  expect_equal(drivers$r[1], pga_correlation(fit)$PG1[drivers$branch[1]])
  stored <- pga_drivers(read_pga(write_pga(fit, withr::local_tempfile())), 2)
  expect_equal(stored[1:4], drivers[1:4])
  expect_equal(stored$r, rep(NA_real_, 4))
  expect_refusal(pga_drivers(fit, 0), "`n`", "argument")
  expect_equal(nrow(pga_drivers(pga(rep(list(pairs_table(0, 1)), 3)))), 0)
})

test_that("a loop drives an axis though many components are longer", {
  withr::local_seed(4)
  x <- as_ensemble(do.call(rbind, lapply(1:15, function(j) {
    data.frame(member = j, dimension = rep(0:1, c(30, 1)), birth = 0,
               death = c(2:31 + stats::rnorm(30, sd = 0.01), 0.5 + j / 15))
  })), dimension = 0:1)
  fit <- pga(x, 1)
  loop <- part_names(x)[2]
  expect_equal(pga_drivers(fit)$part[1], loop)
  expect_output(print(summary(fit)), paste0("Main drivers.*1 +", loop, " +1 "))
  labels <- drawn(autoplot(pga_correlation(fit), top = 1), "text")[[1]]$label
  expect_match(labels, paste(loop, "1 [(]"))
})

test_that("a driver's share is split into its birth's, death's and place's", {
  t <- -3:3
  for (sign in c(1, -1)) {
    x <- data.frame(member = seq_along(t), birth = sign * t,
                    death = sign * (100 + 2 * t), x = 3 * t)
    driver <- pga_drivers(pga(x, 1, mt_metric("diagram", place = 1)))
    expect_equal(c(driver$by_birth, driver$by_death, driver$by_place),
                 c(1, 4, 9) / 14)
    expect_equal(driver$end, "birth")
  }
})

test_that("a root is placed at the end that moves, and listed once", {
  fields <- lapply(1:6, \(i) c(5, 20 + i / 2, 6, 7, -i, 4))
  for (metric in c("raw", "diagram")) {
    fit <- pga(merge_trees(fields), 1, metric)
    expect_equal(
      as.list(pga_drivers(fit, 1)[c("end", "x", "by_death", "near")]),
      list(end = "death", x = 5, by_death = 0.8, near = 1)
    )
    expect_equal(pga_features(fit, 1:2, end = "death")$x,
                 rep(c(5, NA), each = 6))
    both <- pga_drivers(pga(merge_trees(fields, "both"), 1, metric))
    expect_equal(
      as.list(both[both$branch == 1, c("part", "end", "x", "by_birth")]),
      list(part = "join", end = "birth", x = 5, by_birth = 0.8)
    )
    expect_equal(sum(both$share), 1)
  }
  table <- as.data.frame(merge_trees(fields))
  expect_identical(pga_drivers(pga(table, 1), 1)$x, NA_real_)
})

test_that("scattered places are measured, round a ring too, and told", {
  at <- c(40, 40, 1, 2, 20, 28)
  fields <- Map(\(x, height) replace(double(40), x, height), at, 6:1 + 10)
  ring <- pga_drivers(pga(merge_trees(fields, periodic = TRUE), 1), 1)
  expect_equal(c(ring$near, ring$boundary), c(4 / 6, 0))
  line <- pga(merge_trees(fields), 1)
  driver <- pga_drivers(line, 1)
  expect_equal(c(driver$x, driver$near), c(40, 2 / 6))
  expect_equal(driver$boundary, 3 / 6)
  expect_output(print(summary(line)), "scattered")
  expect_false(any(grepl("scattered", utils::capture.output(print(ring)))))
})

test_that("the months' first driver is the cold end of the root", {
  fit <- pga(merge_trees(nasa_temperature)[1:24])
  driver <- pga_drivers(fit, 1)[1, ]
  expect_equal(driver$end, "death")
  grid <- expand.grid(nasa_temperature$coords)
  coldest <- grid[apply(nasa_temperature$fields[, , 1:24], 3, which.min), ]
  expect_true(any(coldest[[1]] == driver$x & coldest[[2]] == driver$y))
})
