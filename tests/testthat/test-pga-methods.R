flat_study <- function() {
  withr::local_seed(1)
  moves <- matrix(stats::rnorm(30), 10) %*% diag(c(5, 3, 1))
  moves <- moves - rep(c(0, 50, 100), each = 10)
  x <- flat_diagrams(moves)
  list(x = x, fit = pga(x, 3), peer = stats::prcomp(moves))
}

test_that("coef() and broom's tables are those of prcomp(), up to sign", {
  study <- flat_study()
  moves <- coef(study$fit)
  deaths <- endsWith(rownames(moves), "death")
  signs <- sign(colSums(predict(study$fit) * study$peer$x))
  expect_equal(unname(t(t(moves[deaths, ]) * signs)),
               unname(study$peer$rotation), tolerance = 1e-6)
  expect_equal(c(moves[!deaths, ]), double(9))
  expect_equal(tidy(study$fit, "v")$value, c(t(moves)))
  scores <- tidy(study$fit, matrix = "u", conf.int = FALSE)
  expect_named(scores, c("row", "PC", "value"))
  expect_equal(scores$value * signs[scores$PC], c(t(study$peer$x)),
               tolerance = 1e-6, ignore_attr = TRUE)
  expect_equal(tidy(study$fit, "pcs")$percent,
               prop.table(study$peer$sdev^2), tolerance = 1e-6)
  expect_bad_argument(tidy(study$fit, conf.int = TRUE), "no intervals")
  expect_bad_argument(tidy(study$fit, matirx = "u"), "matirx")
  expect_identical(nobs(study$fit), 10L)
})

test_that("coef() is how a reconstruction moves, in split and join trees", {
  x <- plot_months(1:8, "both")
  fit <- pga(x, 1, mt_metric(normalise = FALSE, place = 0.01))
  expect_equal(sum(coef(fit)^2), 1)
  ends <- as.data.frame(pga_reconstruct(fit, rbind(a = 0, b = 1e-3)))
  for (part in c("split", "join")) {
    roots <- ends[ends$part == part & ends$branch == 1, c("birth", "death")]
    expect_equal(unname(coef(fit)[paste(part, 1, names(roots)), ]),
                 unname(vapply(roots, diff, 0)) / 1e-3, tolerance = 1e-6)
  }
})

test_that("`rank` gives what a fit of fewer axes would", {
  x <- small_trees()
  fit <- pga(x[1:7], 3, "raw")
  short <- pga(x[1:7], 1, "raw")
  expect_identical(predict(fit, rank = 1), predict(short))
  expect_identical(predict(fit, x[8:9], 1), predict(short, x[8:9]))
  expect_identical(predict(fit, x[8:9], "alpha", rank = 1),
                   predict(short, x[8:9], "alpha"))
  expect_identical(residuals(fit, x[8:9], rank = 1), residuals(short, x[8:9]))
  expect_equal(fitted(fit, rank = 1), fitted(short))
  expect_bad_argument(predict(fit, rank = 4), "at most 3")
})

test_that("augment() adds to the user's table, by name or by position", {
  study <- flat_study()
  own <- augment(study$fit)
  table <- data.frame(site = gl(2, 5), weight = 1:10)
  expect_equal(augment(study$fit, data = table), cbind(table, own[-1]))
  expect_equal(augment(study$fit, table), cbind(table, own[-1]))
  named <- data.frame(member = names(study$x)[c(3:10, 1:2)])
  expect_equal(augment(study$fit, named)$PG2, own$PG2[c(3:10, 1:2)])
  expect_equal(augment(study$fit, study$x[2:3], data = table[2:3, ])$PG1,
               own$PG1[2:3])
  expect_bad_argument(augment(study$fit, data = table[1:3, ]), "not 3")
  # Ten pairs are still one new member.
  expect_equal(nrow(augment(study$fit, pairs_table(1:20))), 1)
})

test_that("update() needs no call, and equals a new fit", {
  x <- small_trees()
  metric <- mt_metric(root_scale = "range")
  fit <- local(pga(x, 1, metric, size = 0.5, tol = 0.05))
  expect_identical(update(fit), fit)
  expect_identical(update(fit, rank = 3, threads = 1),
                   pga(x, 3, metric, size = 0.5, tol = 0.05))
  expect_identical(update(fit, x = x[1:5], metric = "raw", size = NULL),
                   pga(x[1:5], 1, "raw", tol = 0.05))
  expect_bad_argument(update(fit, 2), "by name")
  expect_bad_argument(update(fit, rnak = 2), "rnak")
  expect_bad_argument(update(fit, rank = "two"), "`rank`")
  old <- readRDS(test_path("stored", "objects-1-1.rds"))$fit
  expect_identical(update(old, rank = 3),
                   pga(old$data, 3, old$settings$metric, "continuous"))
  expect_equal(colSums(coef(old)^2), c(PG1 = 1, PG2 = 1))
})
