test_that("the factor counts bytes, and the error is that of prcomp()", {
  shifts <- random_shifts(10)
  found <- pga_compression(shifted_pairs(shifts), size = 0.1)
  expect_s3_class(found, c("mt_compression", "data.frame"), exact = TRUE)
  scores <- prcomp(shifts)$x
  left <- vapply(1:3,
                 function(k) mean(sqrt(rowSums(cbind(scores[, -(1:k)])^2))), 0)
  expect_equal(as.data.frame(found)[1:5], data.frame(
    rank = 1:3, size = 0.1, branches = 2,
    factor = 40 / (4 + 1:3 * (4 + 10 + 4)),
    error = left / max(dist(shifts))
  ), tolerance = 1e-4)
})

test_that("each row is what a fit of that rank and size gives", {
  x <- small_trees()
  found <- pga_compression(x, c(3, 1), c(0.1, 0.03))
  expect_identical(found$size, c(0.03, 0.03, 0.1, 0.1))
  for (i in 1:4) {
    fit <- pga(x, found$rank[i], NULL, "continuous", found$size[i])
    n <- nrow(as.data.frame(pga_origin(fit)))
    numbers <- length(
      unlist(fit$basis[c("values", "direction", "ends", "limits")])
    )
    expect_equal(found$factor[i], 20 * nrow(as.data.frame(x)) /
                   (4 * n + 8 * (numbers + length(fit$scores))))
    expect_equal(found$error[i],
                 mean(diag(mt_dist(x, fitted(fit)))) / max(mt_dist(x)))
  }
  expect_equal(pga_compression(fit)[c(1, 3), ], found[3:4, ],
               ignore_attr = "row.names")
})

test_that("bytes and errors are those of the files that would be written", {
  x <- small_trees()
  found <- pga_compression(x, 1:2, 0.1, metric = "raw", loss = c(0.2, 0))
  expect_identical(found$loss, c(0, 0, 0.2, 0.2))
  path <- withr::local_tempfile()
  rows <- as.data.frame(x)
  parents <- match(paste(rows$member, rows$parent),
                   paste(rows$member, rows$branch)) -
    match(rows$member, rows$member) + 1L
  members <- length(memCompress(c(
    writeBin(c(rows$birth, rows$death), raw(), 4, endian = "little"),
    writeBin(replace(parents, is.na(parents), 0L), raw(), 2, endian = "little")
  ), "gzip"))
  for (i in 1:4) {
    fit <- pga(x, found$rank[i], "raw", "continuous", 0.1)
    write_pga(fit, path, found$loss[i])
    back <- read_pga(path)
    expect_equal(found$bytes[i], file.size(path))
    expect_equal(found$file_factor[i], members / file.size(path))
    expect_equal(found$branches[i], length(back$basis$parent))
    expect_equal(found$error[i], mean(diag(mt_dist(x, fitted(back), "raw"))) /
                   max(mt_dist(x, metric = "raw")))
  }
})

test_that("equal members have no error, and the default size is reported", {
  found <- pga_compression(shifted_pairs(matrix(0, 2, 4)), size = NULL)
  expect_equal(unlist(found[c(1:3, 5)]),
               c(rank = 1, size = 0.5, branches = 2, error = 0))
})

test_that("ranks and sizes are checked", {
  x <- small_trees(3)
  expect_refusal(pga_compression(x, 1:3), "at most 2 axes", "argument")
  expect_refusal(pga_compression(x, size = 0), "`size` must", "argument")
  expect_refusal(pga_compression(x, loss = -1), "`loss` must", "argument")
  expect_refusal(pga_compression(pga(x, 1), 2), "has 1 axis", "argument")
  expect_refusal(pga_compression(pga(x, 1), size = 1), "its own", "argument")
})

test_that("landmarks find the largest distance without all pairs", {
  withr::local_seed(1)
  moves <- matrix(stats::rnorm(3300), 1100)
  fit <- pga(flat_diagrams(moves), 1)
  withr::local_options(mtpga.max_distances = 1e4)
  expect_equal(pga_compression(fit)$error,
               mean(residuals(fit)) / max(stats::dist(moves)))
})
