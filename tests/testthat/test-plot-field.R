axis_labels <- function(plot, side = "x") {
  built(plot)$layout$panel_params[[1]][[side]]$get_labels()
}

test_that("a field's marks lie on its extrema, on even and uneven grids", {
  values <- matrix(c(1, 2, 9, 3, 0, 4), 3)
  plot <- autoplot(merge_trees(list(values)), "field", field = values)
  cells <- drawn(plot, "raster")[[1]]
  mark <- drawn(plot, "text")[[1]][1, ]
  expect_equal(c(mark$x, mark$y), c(3, 1))
  expect_equal(cells$fill[cells$x == 3 & cells$y == 1], "#FAFAFA")
  coords <- list(c(0, 1, 5), c(10, 20))
  uneven <- merge_trees(list(values), coords = coords)
  plot <- autoplot(uneven, "field", field = list(values), coords = coords)
  expect_equal(drawn(plot, "rect")[[1]]$xmax[1:3], c(0.5, 3, 7))
  cells <- fortify(uneven, type = "field", field = values, coords = coords,
                   cells = TRUE)
  expect_equal(unlist(cells[3, -1]), c(x = 5, y = 10, value = 9))
  expect_bad_argument(autoplot(uneven, "field", field = values), "coords")
  expect_bad_argument(autoplot(uneven, "field", field = values,
                               coords = list(1)), "3 and 2")
  expect_bad_argument(autoplot(uneven, "field", field = 1:5))
  expect_bad_argument(autoplot(plot_months(1:2), "field", field = list(values)),
                      "1995-01")
  expect_error(autoplot(plot_pairs()[1], "field", field = values),
               class = "mtpga_error_input")
})

test_that("a series is a curve, with a stem as long as each persistence", {
  values <- c(0, 9, 2, 5, 4, 7)
  x <- merge_trees(list(values), coords = list(nm = 1:6 * 10))
  plot <- autoplot(x, "field", field = values)
  curve <- drawn(plot, "path")[[1]]
  expect_equal(cbind(curve$x, curve$y), cbind(1:6 * 10, values),
               ignore_attr = TRUE)
  stems <- drawn(plot, "segment")[[1]]
  expect_equal(stems$x, c(20, 60, 40))
  expect_equal(stems$y - stems$yend, c(9, 5, 1))
  expect_true(all(drawn(plot, "text")[[1]]$y > stems$y))
  rows <- rbind(a = values, b = rev(values))
  colnames(rows) <- paste(c(1:5, 9), "nm")
  plot <- autoplot(merge_trees(rows, along = 1)[2], "field", field = rows)
  expect_equal(drawn(plot, "path")[[1]]$x, c(1:5, 9))
  expect_equal(drawn(plot, "path")[[1]]$y, rev(values))
  expect_draws(plot)
})

test_that("a volume's marks lie on the extreme cell of each projection", {
  set.seed(1)
  values <- array(runif(120), 4:6)
  for (type in c("split", "join")) {
    plot <- autoplot(merge_trees(list(values), type), "field", field = values,
                     top = 1)
    extreme <- if (type == "split") max else min
    marks <- drawn(plot, "text")[[1]]
    views <- Filter(\(layer) inherits(layer$geom, "GeomRaster"), plot$layers)
    for (k in 1:3) {
      cells <- views[[k]]$data
      kept <- list(1:2, c(1, 3), 3:2)[[k]]
      expect_equal(cells$value, c(apply(values, kept, extreme)))
      under <- cells[cells$value == extreme(values), ]
      expect_equal(c(marks$x[k], marks$y[k]), c(under$x, under$y))
    }
  }
  expect_draws(plot)
})

test_that("a map is in degrees, true to scale, and whole over the date line", {
  coords <- list(lon = c(170, 175, 180, -175, -170), lat = c(65, 60, 55))
  values <- replace(matrix(0, 5, 3), 9, 1)
  plot <- autoplot(merge_trees(list(values), coords = coords), "field",
                   field = values, coords = coords)
  expect_equal(plot$coordinates$ratio, 2)
  expect_equal(unique(drawn(plot, "raster")[[1]]$x), 170 + 0:4 * 5)
  expect_equal(drawn(plot, "text")[[1]]$x, 185)
  expect_equal(axis_labels(plot),
               paste0(c(170, 180, 170), "\u00b0", c("E", "", "W")))
})

test_that("discs in one place stand apart, and point to it", {
  pairs <- as_ensemble(data.frame(member = "a", birth = 0, death = 3:1,
                                  x = c(1, 1, 9), y = c(1, 1, 9)))
  plot <- autoplot(pairs, "field")
  expect_equal(anyDuplicated(drawn(plot, "text")[[1]][c("x", "y")]), 0)
  expect_equal(unlist(drawn(plot, "segment")[[1]][c("x", "y")]),
               c(x = 1, y = 1))
})

test_that("without a field on a grid, the places are drawn alone", {
  path <- local_file(file_bytes(example_file("waves.npy")), "waves.npy")
  x <- read_ensemble(path, along = 1)[1:2]
  expect_length(drawn(expect_silent(autoplot(x, "field")), "path"), 2)
  unlink(path)
  expect_message(plot <- autoplot(x, "field"), "has moved",
                 class = "mtpga_lost_field")
  expect_length(drawn(plot, "path"), 0)
  expect_equal(drawn(plot, "text")[[1]]$x, fortify(x, type = "field")$x)
  mesh <- merge_trees(list(c(3, 1, 2)), edges = cbind(1:2, 2:3),
                      coords = cbind(c(0, 1, 2), c(0, 1, 0)))
  plot <- autoplot(mesh, "field", field = c(3, 1, 2))
  expect_equal(drawn(plot, "text")[[1]]$x, c(0, 2))
  expect_draws(plot)
  expect_silent(autoplot(mesh, "field"))
  expect_message(autoplot(plot_months(1:2), "field"), "as `field`",
                 class = "mtpga_lost_field")
  expect_silent(autoplot(plot_months(1:2), "field", field = FALSE))
})

# Ten hills in a row. The lowest, at x = 39, varies most, and the first member
# lacks it.
hills <- lapply(0:5, function(i) {
  heights <- c(20:12 + c(0, 0.1 * (-1)^i, double(7)), i)
  outer(c(0, rbind(0, heights / 2, heights, 0))[-1], c(0.5, 1, 0.5))
})
fit <- pga(merge_trees(hills), rank = 1, metric = "diagram")

test_that("a driver is marked on its peak, by share, and is never grey", {
  plot <- autoplot(fit, "drivers", field = hills, dots = FALSE)
  marks <- drawn(plot, "point")[[2]]
  leaders <- drawn(plot, "segment")[[4]]
  expect_equal(leaders$x, c(39, 7))
  expect_equal(leaders$xend, marks$x)
  expect_gt(min((marks$x - leaders$x)^2 + (marks$y - leaders$y)^2), 2^2)
  expect_equal(drawn(plot, "text")[[1]]$label, c("10", "2"))
  expect_gt(marks$size[1], 1.5 * marks$size[2])
  expect_equal(marks$colour, c(driver_palette[1], feature_palette[2]))
  expect_draws(plot)
  elsewhere <- list(drawn(autoplot(fit, "axis"), "point")[[1]],
                    drawn(autoplot(pga_correlation(fit)), "segment")[[1]],
                    drawn(autoplot(pga_drivers(fit), dots = FALSE),
                          "point")[[2]])
  for (layer in elsewhere) expect_true(driver_palette[1] %in% layer$colour)
})

# The outline's box, for each driver's colour.
outline_boxes <- function(plot) {
  lines <- drawn(plot, "segment")[[2]]
  lapply(split(lines, factor(lines$colour, unique(lines$colour))), \(one) {
    c(range(one$x, one$xend), range(one$y, one$yend))
  })
}

test_that("drivers are outlined at their true size, and a root at its end", {
  fields <- lapply(1:6, function(i) {
    field <- matrix(0, 12, 9)
    field[2:5, 2:4] <- 10
    field[9, 7] <- 3 + i / 2
    field[10:11, 2] <- -3 * i
    field
  })
  fit <- pga(merge_trees(fields), 1)
  plot <- autoplot(fit, "drivers", field = fields)
  expect_equal(unname(outline_boxes(plot)),
               list(c(9.5, 11.5, 1.5, 2.5), c(8.5, 9.5, 6.5, 7.5)))
  cells <- drawn(plot, "raster")[[1]]
  expect_equal(cells$fill == "#FFFFFF", c(fields[[6]]) == 0)
  expect_draws(plot)
  expect_message(other <- autoplot(fit, "drivers", field = lapply(fields, exp)),
                 "No regions")
  expect_length(drawn(other, "raster"), 1)

  composite <- autoplot(fit, "composite", field = fields)
  expect_equal(outline_boxes(composite), outline_boxes(plot))
  slopes <- unname(coef(lm(t(sapply(fields, c)) ~ predict(fit)))[2, ])
  expect_equal(fortify(fit, type = "composite", field = fields)$slope, slopes)
  expect_equal(drawn(composite, "raster")[[1]]$fill == "#FFFFFF",
               abs(slopes) < 1e-9)
  expect_draws(composite)
  expect_error(autoplot(fit, "composite"), "`field`", class = "mtpga_error")
})

test_that("a composite is a curve for series, and keeps a volume's signs", {
  series <- lapply(1:5, \(i) c(0, 9, 0, i, 1.2 * i, i, 0))
  fit <- pga(merge_trees(series), 1)
  plot <- autoplot(fit, "composite", field = series)
  expect_equal(drawn(plot, "path")[[1]]$y,
               coef(lm(do.call(rbind, series) ~ predict(fit)))[2, ],
               ignore_attr = TRUE)
  expect_equal(outline_boxes(plot)[[1]][1:2], c(4, 6))
  volume <- array(c(1, -5, 3, 2, -2, 4, NA, 0), c(2, 2, 2))
  expect_equal(projected(volume, 1:2, "strongest"), matrix(c(-2, -5, 3, 2), 2))
})

test_that("drivers are shown where they are strong, though a little aside", {
  fields <- Map(\(x, top) replace(double(100), x, top),
                c(50, 50, 50, 50, 62, 5), c(5, 5, 5, 6, 9, 10))
  table <- fortify(pga(merge_trees(fields), 1), type = "drivers")
  expect_equal(table$member[table$kind == "mark"], "5")
})

test_that("a driver that the member lacks is hollow, at its typical place", {
  table <- fortify(fit, type = "drivers", member = c(1, 6), n = 1)
  marks <- table[table$kind != "elsewhere", ]
  expect_equal(marks$kind, c("absent", "mark"))
  expect_equal(marks$x, c(39, 39))
  expect_equal(table$birth[table$kind == "elsewhere"], rep(1:5, 2))
  expect_draws(autoplot(fit, "drivers", member = 1, field = hills))
})

test_that("drivers are drawn from what there is, and bad requests refused", {
  drivers <- pga_drivers(fit)
  expect_equal(fortify(drivers, fit = fit), fortify(fit, type = "drivers"))
  expect_draws(on_no_device(plot(drivers)))
  placeless <- pga_drivers(pga(plot_pairs(), rank = 1))
  expect_equal(drawn(autoplot(placeless), "col")[[1]]$xmax, placeless$share)
  expect_bad_argument(autoplot(drivers, field = hills), "`fit`")
  expect_bad_argument(autoplot(drivers, member = 1), "`fit`")
  expect_bad_argument(autoplot(fit, "drivers", axis = 2), "PG1")
  expect_bad_argument(autoplot(fit, "drivers", member = "none"), "none")
  expect_bad_argument(autoplot(drivers, fit = pga(plot_pairs(), rank = 1)))
})

test_that("a fit's track is its first driver's, unless another is asked for", {
  table <- fortify(fit, type = "track")
  expect_equal(table$birth[table$kind == "elsewhere"], 1:5)
  plot <- autoplot(fit, "track", branch = 2, member = 3, field = hills)
  expect_equal(drawn(plot, "text")[[1]]$x, 7)
  expect_equal(as.character(panels_of(plot)$panel), "Member 3")
  expect_bad_argument(autoplot(pga_features(fit), "field"), "`fit`")
})

test_that("a track leaves at one periodic edge and comes in at the other", {
  fields <- Map(\(x, y) replace(matrix(0, 10, 6), cbind(x, y), 1),
                c(8, 10, 2, 4), c(1, 1, 5, 5))
  tracks <- mt_track(merge_trees(fields, periodic = "x"))
  plot <- autoplot(tracks, "field", field = fields)
  line <- drawn(plot, "path")[[1]]
  expect_equal(unname(split(line$x, line$group)),
               list(c(8, 10, 10.5), c(0.5, 2, 4)))
  expect_equal(line$y, c(1, 1, 2, 2, 5, 5))
  expect_draws(plot)
  rings <- mt_track(merge_trees(lapply(fields, rowSums), periodic = TRUE))
  line <- drawn(autoplot(rings, "position"), "path")[[1]]
  expect_equal(line$x, c(1, 2, 2.25, 2.25, 3, 4))
  expect_length(unique(line$group), 2)
})

test_that("an axis of members shows their time, where it rises", {
  months <- plot_months(1:24)
  tracks <- mt_track(months, "raw")
  line <- drawn(autoplot(tracks, top = 1), "path")[[1]]
  expect_equal(line$x, as.double(mt_info(months)$date))
  expect_true(any(grepl("1996", axis_labels(autoplot(tracks)))))
  expect_lt(length(axis_labels(autoplot(months, "distance"))), 8)
  shuffled <- autoplot(mt_track(months[c(2, 1, 3)]))
  expect_equal(axis_labels(shuffled), names(months)[c(2, 1, 3)])
})

test_that("paths and lines join only the members of one group", {
  run <- rep(c("a", "b"), 3)
  path <- drawn(autoplot(fit, by = run), "path")[[1]]
  expect_equal(unname(split(path$x, path$group)),
               unname(split(unname(fit$scores[, 1]), run)))
  lines <- drawn(autoplot(pga_features(fit, 10), by = run), "path")[[1]]
  expect_equal(unname(split(lines$y, lines$PANEL)), list(c(2, 4), c(1, 3, 5)))
  plot <- autoplot(fit, "track", by = run, member = 2, field = hills)
  expect_equal(as.character(panels_of(plot)$panel), c("a: 5", "b: 2"))
  expect_bad_argument(autoplot(fit, by = replace(run, 2, NA)), "missing")
  expect_bad_argument(autoplot(fit, "track", by = run, member = c(1, 3)))
})

test_that("a feature's line breaks between runs, and is thin where it jumps", {
  at <- c(2, 30, 3, 31, 20, 32)
  fields <- Map(\(x, top) replace(matrix(0, 40, 3), cbind(x, 2), top), at, 1:6)
  info <- data.frame(run = c("a", "b"), time = rep(1:3, each = 2))
  runs <- pga(merge_trees(fields, info = info), 1)
  lines <- function(plot, k) {
    with(drawn(plot, "path")[[k]], unname(split(x, group)))
  }
  plot <- autoplot(runs, "track", field = fields)
  expect_equal(lines(plot, 2), list(c(2, 3, 20), 30:32))
  expect_equal(lines(plot, 4), list(2:3, 30:32))
  expect_match(plot$labels$caption, "Hairlines")
  expect_equal(lines(autoplot(pga_features(runs, 1)), 1), list(1:3, 5:7))
})

test_that("tracks are drawn by their groups, each with its own first colour", {
  run <- rep(c("a", "b"), 3)
  tracks <- mt_track(merge_trees(hills), "diagram", by = run)
  lines <- drawn(autoplot(tracks, top = 1), "path")[[1]]
  expect_equal(unname(split(lines$x, lines$PANEL)), list(1:3, 1:3))
  expect_equal(unique(lines$colour), feature_palette[1])
  plot <- autoplot(subset(tracks, track < 5), "field", field = hills)
  expect_equal(as.character(panels_of(plot)$panel), c("a: 5", "b: 6"))
})

test_that("a driver that moves gets an arrow, and one that only grows none", {
  fields <- lapply(0:7, function(i) {
    peaks <- cbind(c(3 + i, 15), c(3, 8))
    replace(matrix(0, 16, 10), peaks, c(2, 1 + i / 50))
  })
  fit <- pga(merge_trees(fields), 1,
             metric = mt_metric(normalise = FALSE, place = "auto"))
  table <- fortify(fit, type = "drivers")
  moves <- table[table$kind == "move", ]
  expect_setequal(table$branch, 1:2)
  expect_equal(unique(moves$branch), 1)
  expect_equal(range(moves$x), c(3, 10), tolerance = 1e-3)
  expect_equal(sign(cor(moves$x, moves$score)), sign(cor(0:7, fit$scores[, 1])))
  expect_draws(autoplot(fit, "drivers", field = fields))
})

test_that("the field is drawn though a driver's place is unknown", {
  fields <- lapply(1:6, \(i) cbind(c(5, 20, 6, 7 + i / 2, -i), 3))
  table <- as.data.frame(merge_trees(fields))
  fit <- pga(table, 1)
  for (n in 1:2) {
    plot <- autoplot(fit, "drivers", n = n, field = fields)
    expect_length(drawn(plot, "raster"), 1)
    expect_match(plot$scales$get_scales("colour")$labels[1], "place unknown")
    expect_draws(plot)
  }
  expect_draws(autoplot(fit, "drivers", n = 1))
  bare <- pga(table[c("member", "birth", "death")], 1)
  expect_length(drawn(autoplot(bare, "composite", field = fields), "raster"), 1)
})
