regions_on <- function(domain, x, ...) {
  mt_regions(x, field = list(domain$values), edges = domain$settings$edges, ...)
}

# The cells of each branch's region, by a flood fill from its extremum.
flooded <- function(x, values, edges, level) {
  table <- as.data.frame(x)
  axes <- as.list(table[intersect(c("x", "y", "z"), names(table))])
  Map(function(from, birth, death, sign) {
    beyond <- sign * (values - (death + level * (birth - death)))
    cells <- flood_fill(from, beyond > 0, edges)
    list(cells = cells, beyond = beyond[cells])
  }, cells_at(axes, dim(values)), table$birth, table$death,
  ifelse(table$part == "split", 1, -1))
}

hill_map <- function(lon, lat, at) {
  outer(lon, lat, function(lon, lat) {
    sinpi(lat / 180) * sinpi(at[2] / 180) +
      cospi(lat / 180) * cospi(at[2] / 180) * cospi((lon - at[1]) / 180)
  })
}

test_that("regions equal a flood fill, on any domain and at any level", {
  set.seed(1)
  for (case in 1:75) {
    domain <- random_domain(case)
    k <- if (case %% 4 == 0) 2 else 1
    values <- domain$values
    if (k > 1) values <- brute_force_filter(values, domain$edges, k)
    if (all(is.na(values))) next
    x <- trees_on(domain, "both", sample(c(0, 0.2), 1), min_cells = k)
    level <- sample(c(0, 0.5, runif(1)), 1)
    second <- replace(values, TRUE, c(NA, rnorm(length(values) - 1)))
    found <- regions_on(domain, x, level = level, with = list(second))
    wanted <- t(vapply(flooded(x, values, domain$edges, level), function(one) {
      at <- arrayInd(one$cells, dim(values) %||% length(values))
      open <- !domain$settings$periodic %||% TRUE
      on_edge <- (t(at) == 1 | t(at) == dim(values) %||% 0) & open
      c(length(one$cells), sum(one$beyond),
        mean(second[one$cells], na.rm = TRUE), any(on_edge),
        stats::weighted.mean(at[, 1], one$beyond))
    }, double(5)))
    wanted[is.na(wanted)] <- NA
    if (!is.null(domain$settings$edges)) wanted[wanted[, 1] > 0, 4] <- NA
    kept <- if (isTRUE(domain$settings$periodic[1])) 1:4 else 1:5
    columns <- c("cells", "mass", "mean", "boundary", "x")[kept]
    expect_equal(unname(data.matrix(found[columns])),
                 wanted[, kept, drop = FALSE])
    expect_equal(found$size, found$cells)
  }
})

test_that("regions that nest 20,000 deep are counted whole", {
  k <- 20000L
  chain <- c(rbind(2 * k - 1:k, 1:k - 1), k)[-2 * k]
  found <- mt_regions(merge_trees(chain, threshold = 0), 0, chain)
  expect_identical(found$cells, c(1L, 2L * (k - 1L):1))
})

test_that("sizes are in the coordinates' units", {
  coords <- list(c(0, 1, 3, 7), c(30, 20, 10))
  map <- matrix(c(0, 0, 0, 0, 0, 8, 6, 0, 0, 0, 0, 0), 4)
  found <- mt_regions(merge_trees(list(map), coords = coords), field = map,
                      coords = coords)
  # The cells are 1.5 and 3 wide, and 4 and 2 above the cut.
  expect_equal(unlist(found[c("cells", "size", "mass", "x", "y", "boundary")]),
               c(cells = 2, size = 45, mass = 120, x = 2, y = 20, boundary = 0))
  expect_refusal(mt_regions(merge_trees(list(map), coords = coords), 0.5, map),
                 "Give the `coords`")
  # The same cells, turned and sheared, have half the area.
  points <- as.matrix(expand.grid(coords)) %*% rbind(c(0.3, 0.4), c(-0.2, 1.4))
  curved <- mt_regions(merge_trees(list(map), coords = points), field = map,
                       coords = points)
  expect_equal(unlist(curved[c("size", "x", "y")]),
               c(size = 22.5, x = -3.4, y = 28.8))
})

test_that("a mesh's vertices share its cells' area or volume", {
  cases <- c("cases/quads.vtu", "cases/hexahedra.vtu", "cases/surface.vtp",
             "pieces.vtu")
  for (path in fixture_file(cases)) {
    # One vertex is lower than the rest, so the root's region is all but it.
    sizes <- vapply(1:2, function(low) {
      x <- read_ensemble(path, transform = eval(bquote(
        function(v) replace(v * 0 + 1, .(low), 0)
      ), globalenv()))
      mt_regions(x)$size
    }, 0)
    mesh <- loaded_field(path)
    field <- prepare_field(mesh, "", options_like(new_recipe("split")))
    shares <- vertex_sizes(field, mesh$coords, rep("plain", 3))
    sides <- apply(mesh$coords, 2, function(axis) diff(range(axis)))
    expect_equal(sum(shares), prod(sides[sides > 0]))
    expect_equal(sizes, sum(shares) - shares[1:2])
  }
  square <- structure(list(vb = rbind(c(0, 2, 2, 0), c(0, 0, 3, 3), 1),
                           ib = cbind(1:4)), class = "mesh3d")
  x <- merge_trees(c(0, 9, 8, 1), edges = square)
  expect_equal(mt_regions(x, field = c(0, 9, 8, 1), edges = square)$size, 3)
})

test_that("centres and areas are right on a sphere and round a ring", {
  coords <- list(lon = seq(0, 358, 2), lat = seq(89, -89, -2))
  maps <- lapply(list(c(356, 20), c(100, 80)), hill_map, lon = coords$lon,
                 lat = coords$lat)
  x <- merge_trees(maps, coords = coords, periodic = "lon")
  found <- mt_regions(x, 0.75, maps)
  expect_equal(found$x, c(356, 100), tolerance = 1e-4)
  expect_equal(found$y, c(20, 80), tolerance = 1e-3)
  # A cap of 60 degrees is a quarter of the sphere.
  expect_equal(found$size, rep(180^2 / pi, 2), tolerance = 0.01)
  ring <- c(9, 8, 0, 0, 0, 0, 8, 9)
  expect_equal(
    mt_regions(merge_trees(ring, periodic = TRUE), field = ring)$x %% 8, 0.5
  )
})

test_that("a fit's regions are its features', with the members' info", {
  fields <- nasa_temperature$fields[, , 1:8]
  x <- merge_trees(fields, "both", 0.05, info = data.frame(time = 1:8))
  fit <- pga(x)
  found <- mt_regions(fit, field = fields, threads = 2)
  features <- subset(pga_features(fit), !is.na(member_branch))
  expect_identical(
    unname(as.list(found[c("member", "part", "feature", "branch", "time")])),
    unname(as.list(features[c("member", "part", "branch", "member_branch",
                              "time")]))
  )
  all <- mt_regions(x, field = fields, threads = 1)
  key <- function(table) paste(table$member, table$part, table$branch)
  expect_identical(found$mass, all$mass[match(key(found), key(all))])
})

test_that("members read their files again, with a second variable", {
  skip_if_not_installed("ncdf4")
  path <- withr::local_tempfile(fileext = ".nc")
  axes <- list(ncdf4::ncdim_def("lat", "degrees_north", c(60, 0)),
               ncdf4::ncdim_def("lon", "degrees_east", 1:6))
  nc <- ncdf4::nc_create(path, lapply(c("h", "t"), ncdf4::ncvar_def, "", axes))
  ncdf4::ncvar_put(nc, "h", c(0, 0, 9, 8, 0, 0, 7, 0, 7, 0, 0, 0))
  ncdf4::ncvar_put(nc, "t", 1:12)
  ncdf4::nc_close(nc)
  x <- read_ensemble(path, "h")
  found <- mt_regions(x, with = "t")
  expect_equal(found[c("size", "x", "mean")],
               data.frame(size = c(90, 60), x = c(2, 4.5), mean = c(11 / 3, 8)))
  expect_identical(mt_regions(x, field = path, with = "t"), found)
  expect_equal(mt_regions(x, field = mt_fields(x))$size, found$size)
  expect_identical(region_cells(x, 1, "split", 1:2), list(c(2L, 8L), 4:5))
  # Cells that a slice leaves out part the others.
  apart <- suppressMessages(
    read_ensemble(path, "h", slice = list(lon = c(1, 2, 4, 5)))
  )
  expect_equal(mt_regions(apart, with = "t")[c("size", "x", "mean")],
               found[c("size", "x", "mean")])
  masked <- read_ensemble(path, "h", mask = 1:12 != 3)
  expect_equal(mt_regions(masked)$size, c(60, 60))
  Sys.setFileTime(path, Sys.time() + 60)
  expect_refusal(mt_regions(x), "has changed since it was read")
})

test_that("the cells of nested regions come in the order asked", {
  set.seed(4)
  fields <- array(rnorm(432), c(12, 12, 3))
  x <- merge_trees(fields, "both")
  edges <- grid_edges(dim(fields)[1:2])
  all <- lapply(1:3, \(at) flooded(x[at], fields[, , at], edges, 0.1))
  asked <- expand.grid(at = c(3, 1), part = 1:2, branch = c(1:5, 8))
  asked <- asked[sample(nrow(asked)), ]
  wanted <- Map(function(at, part, branch) {
    before <- if (part == 2) length(x[[at]]$parts$split$birth) else 0
    all[[at]][[before + branch]]$cells
  }, asked$at, asked$part, asked$branch)
  expect_equal(region_cells(x, asked$at, asked$part, asked$branch, level = 0.1,
                            field = fields), wanted)
})

test_that("a root's death has a region too", {
  series <- c(0, 1, 9, 8, 2, 6, 5)
  expect_identical(
    region_cells(merge_trees(series), 1, 1, c(1, 1, 2),
                 c("birth", "death", "birth"), field = series),
    list(3:4, 1:2, 6:7)
  )
})

test_that("what has no regions is refused with the way out", {
  series <- list(a = c(0, 5, 1, 4), b = c(0, 6, 1, 3))
  x <- merge_trees(series)
  expect_refusal(mt_regions(x), "Member \"a\": its field is not at hand")
  expect_refusal(mt_regions(x, field = unname(rev(series))),
                 "Member \"a\": `field` does not give its branches")
  expect_refusal(mt_regions(x, 2, series), "`level`", "argument")
  expect_refusal(mt_regions(x, 0, series, "t"), "`with`", "argument")
  expect_refusal(mt_regions(x, 0, series, list(1:3, 1:3)), "`with` is 3")
  expect_refusal(mt_regions(data.frame(member = 1, birth = 0, death = 1)),
                 "Diagrams have no regions")
  mask <- c(FALSE, TRUE, TRUE, TRUE)
  masked <- merge_trees(series, mask = mask)
  expect_refusal(mt_regions(masked, field = series), "Give the `mask`")
  expect_identical(mt_regions(masked, field = series, mask = mask)$cells,
                   rep(1L, 4))
  expect_refusal(
    mt_regions(merge_trees(series, edges = cbind(1:3, 2:4)), field = series),
    "Give the `edges`"
  )
})
