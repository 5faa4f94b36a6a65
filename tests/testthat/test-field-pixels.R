# A sheared, turned grid over the date line.
at <- expand.grid(i = 1:14, j = 1:9)
points <- cbind(lon = 176 + 0.6 * at$i - 0.3 * at$j,
                lat = 0.3 * at$i + at$j / 2)
stored <- cbind(lon = (points[, 1] + 180) %% 360 - 180, lat = points[, 2])
hills <- lapply(c(a = 1, b = 2, c = 3), function(k) {
  hill <- function(i, j) pmax(3 - abs(at$i - i) - abs(at$j - j), 0)
  structure(matrix(4 * hill(4, 5) + k * hill(11, 4), 14), coords = stored)
})

test_that("each pixel of a curved grid has its nearest vertex", {
  numbered <- list(structure(matrix(1:126 + 0, 14), coords = stored))
  x <- merge_trees(numbered)
  expect_equal(c(x[[1]]$domain$from[1], x[[1]]$domain$to[1]),
               range(points[, 1]))
  grid <- member_fields(x, field = numbered)[[1]]
  pixels <- as.matrix(expand.grid(grid$coords))
  steps <- vapply(grid$coords, \(axis) diff(axis)[1], 0)
  apart <- function(k) (outer(pixels[, k], points[, k], `-`) / steps[k])^2
  distances <- apart(1) + apart(2)
  index <- cbind(pixels, 1) %*% qr.solve(cbind(points, 1), as.matrix(at))
  beyond <- pmax(abs(index[, 1] - 7.5) - 6.5, abs(index[, 2] - 5) - 4)
  inside <- which(beyond <= 0)
  expect_gt(length(inside), 1e4)
  expect_equal(distances[cbind(inside, grid$values[inside])],
               apply(distances[inside, ], 1, min))
  expect_true(all(is.na(grid$values[beyond > 2])))
})

test_that("a curved grid and its mesh get the same region and composite", {
  cell <- matrix(1:126, 14)
  quads <- rbind(c(cell[-14, -9]), c(cell[-1, -9]), c(cell[-1, -1]),
                 c(cell[-14, -1]))
  meshes <- lapply(hills, function(values) {
    structure(list(vb = t(cbind(points, 0)), ib = quads, values = c(values)),
              class = "mesh3d")
  })
  for (field in list(hills, meshes)) {
    fit <- pga(merge_trees(field), rank = 1)
    grid <- member_fields(fit$data, 3, field)[[1]]
    cells <- region_cells(fit$data, 3, 1, 2, field = field)[[1]]
    # The five vertices above half height, each with a cell of 0.39.
    expect_setequal(grid$values[cells], c(6, 9))
    area <- prod(vapply(grid$coords, \(axis) diff(axis)[1], 0))
    expect_equal(length(cells) * area, 5 * 0.39, tolerance = 0.02)
    slopes <- composite_data(fit, field = field)
    top <- slopes[which(abs(slopes$slope) > 0.99), c("x", "y")]
    expect_equal(unname(colMeans(top)), c(181.4, 5.3), tolerance = 1e-3)
    plot <- autoplot(fit, "drivers", field = field)
    expect_silent(ggplot2::ggplot_build(plot))
  }
  expect_error(member_fields(fit$data, 1, lapply(meshes, function(mesh) {
    replace(mesh, "vb", list(mesh$vb * c(2, 1, 1)))
  })), "do not lie on", class = "mtpga_error")
})

test_that("a mesh in space has no picture", {
  mesh <- structure(list(vb = cbind(diag(3), 0), it = cbind(1:3, 2:4),
                         values = 1:4), class = "mesh3d")
  expect_match(member_fields(merge_trees(mesh), field = mesh)[[1]]$reason,
               "not flat")
})

test_that("members whose mesh was taken to span the globe still fit", {
  x <- merge_trees(hills)
  older <- x
  for (k in 1:3) {
    older[[k]]$domain$from[1] <- min(stored[, 1])
    older[[k]]$domain$to[1] <- max(stored[, 1])
  }
  fit <- pga(older, 1, mt_metric(place = 1))
  expect_equal(predict(fit, x), predict(fit))
  expect_equal(mt_regions(older, field = hills), mt_regions(x, field = hills))
})
