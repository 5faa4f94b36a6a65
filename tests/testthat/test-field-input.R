sim <- simulate_fields(4, 2, c(9, 7), noise = 0.05, seed = 1)
as_list <- lapply(asplit(sim$fields, 3), identity)
long <- cbind(expand.grid(c(sim$coords, list(member = sim$info$member))),
              value = c(sim$fields), class = rep(sim$info$class, each = 63))
position_of <- function(...) merge_trees(...)[[1]]$parts$split$position

test_that("an array's last dimension runs over the members", {
  expect_identical(merge_trees(sim$fields, "both"),
                   merge_trees(as_list, "both"))
  expect_identical(merge_trees(cbind(a = 1:3, b = c(2L, 0L, 1L))),
                   merge_trees(list(a = 1:3, b = c(2, 0, 1))))
  expect_named(merge_trees(list(a = 1, a = 2, 3)), c("a", "a.1", "3"))
  expect_length(merge_trees(list()), 0)
})

test_that("a list of fields, coords and info can be given whole", {
  expect_identical(
    merge_trees(sim),
    merge_trees(sim$fields, coords = sim$coords, info = sim$info)
  )
})

test_that("fields are not copied", {
  skip_if_not(capabilities("profmem"))
  big <- array(0, c(100, 100, 50))
  log <- withr::local_tempfile()
  utils::Rprofmem(log, threshold = 2e6)
  merge_trees(list(big))
  merge_trees(big)
  utils::Rprofmem(NULL)
  expect_length(grep("^[0-9]", readLines(log)), 0)
})

test_that("extrema lie at their coordinates, or else their indices", {
  image <- list(replace(matrix(0, 3, 4), c(2, 12), c(5, 3)))
  expect_identical(position_of(image), list(x = c(2, 3), y = c(1, 4)))
  expected <- list(x = c(20, 30), y = c(8, 5))
  axes <- list(lon = c(10, 20, 30), lat = 8:5)
  expect_identical(position_of(image, coords = axes), expected)
  expect_identical(position_of(image, coords = expand.grid(axes)), expected)
  expect_identical(position_of(image, coords = c(axes, 850)),
                   c(expected, list(z = c(850, 850))))
  days <- as.Date("1970-01-05") + 0:2
  expect_identical(position_of(c(1, 3, 2), coords = days), list(x = 5))
  expect_refusal(merge_trees(image, coords = rev(axes)),
                 "the field is 3 x 4, but `coords` is for 4 x 3")
})

test_that("periodic axes can be chosen by flag, number or name", {
  band <- list(matrix(c(5, 0, 4), 3, 4))
  count <- function(periodic, field = band) {
    length(position_of(field, periodic = periodic,
                       coords = list(lon = 1:3, lat = 1:4))$x)
  }
  wrapping <- list(TRUE, c(TRUE, FALSE), 1, "x", "lon")
  expect_identical(vapply(wrapping, count, 0L), rep(1L, 5))
  expect_identical(vapply(list(NULL, 2, "y", "lat"), count, 0L), rep(2L, 4))
  slice <- list(array(band[[1]], c(1, 3, 4)))
  expect_identical(count(c(FALSE, TRUE, FALSE), slice), 1L)
  expect_identical(count("lon", slice), 1L)
  for (odd in list("z", "time", 3, c(TRUE, TRUE, TRUE))) {
    expect_refusal(count(odd), "`periodic` does not fit")
  }
})

test_that("a mask or edges that do not fit are refused", {
  expect_refusal(merge_trees(as_list, mask = matrix(TRUE, 7, 9)),
                 "Member \"m1\": the field is 9 x 7, but `mask` is 7 x 9")
  expect_refusal(merge_trees(1:3, edges = cbind(1:2, c(2, 4))),
                 "3 values, but row 2 of `edges`")
  expect_refusal(merge_trees(1:3, edges = data.frame(1:2, c(2, 0))),
                 "Row 2 of `edges`: 0 is not a vertex")
  expect_refusal(merge_trees(1:3, edges = cbind(1, 2), periodic = TRUE),
                 "no axis")
})

test_that("a long table in any row order gives the array's trees and info", {
  expected <- merge_trees(sim$fields, coords = sim$coords, info = sim$info)
  set.seed(1)
  expect_identical(merge_trees(long[sample(nrow(long)), ]), expected)
  expect_identical(merge_trees(split(long[-3], long$member)), expected)
})

test_that("a point without a row is a hole", {
  holed <- replace(sim$fields, c(12, 100), NA)
  expect_identical(merge_trees(long[-c(12, 100), 1:4]),
                   merge_trees(holed, coords = sim$coords))
})

test_that("a table on a graph numbers its vertices", {
  table <- data.frame(vertex = 3:1, value = c(4, 0, 5), x = c(30, 20, 10))
  x <- merge_trees(table, edges = cbind(1:2, 2:3))
  expect_identical(pairs_of(x), c(5, 0, 4, 0))
  expect_identical(as.data.frame(x)$x, c(10, 30))
  table$vertex[2] <- 1.5
  expect_refusal(merge_trees(table, edges = cbind(1, 2)), "row 2: 1.5 is not")
})

test_that("a bad table of fields is refused with its member and row", {
  edited <- function(column, value) {
    long[[column]][70] <- value
    merge_trees(long)
  }
  expect_refusal(merge_trees(long[-4]), "no column `value`")
  expect_refusal(edited("x", NA), "Member \"m2\", row 70: `x` is missing")
  expect_refusal(edited("y", Inf), "Member \"m2\", row 70: `y` is infinite")
  expect_refusal(edited("value", Inf), "Member \"m2\", row 70: `value` is inf")
  expect_refusal(edited("x", 0), "row 70: its point is already in row 64")
  expect_refusal(edited("value", "high"), "`value` must hold numbers")
  expect_refusal(merge_trees(long[1:63, ]), "Member \"m2\": it has no rows")
  expect_refusal(merge_trees(data.frame(x = 1:9, y = 9:1, value = 0)),
                 "9 points do not lie on a grid")
})

test_that("a mesh3d gives its edges and its coordinates", {
  mesh <- structure(list(
    vb = rbind(c(0, 2, 2, 0, 4, 6), c(0, 0, 2, 2, 0, 0), 0, 2),
    ib = cbind(1:4), it = cbind(c(2, 5, 3)), is = cbind(5:6)
  ), class = c("mesh3d", "shape3d"))
  values <- c(1, 9, 2, 8, 3, 7)
  expect_identical(pairs_of(merge_trees(values, edges = mesh)), c(9, 1, 7, 3))
  sides <- merge_trees(values, "join", edges = mesh, neighbours = "faces")
  expect_identical(pairs_of(sides), c(1, 9, 2, 8))
  x <- merge_trees(list(a = values), edges = mesh, neighbours = "triangles")
  expect_identical(pairs_of(x), c(9, 1, 8, 2, 7, 3))
  expect_identical(x$a$parts$split$position,
                   list(x = c(1, 0, 3), y = c(0, 1, 0), z = c(0, 0, 0)))
  expect_refusal(merge_trees(list(a = mesh)), "the mesh has no `values`")
  mesh$values <- values
  expect_identical(merge_trees(list(a = mesh), neighbours = "triangles"), x)
  mesh$it <- rbind(c(2, 5, 3))
  expect_refusal(merge_trees(mesh), "`it` must be a matrix of 3 rows")
  mesh$vb <- NULL
  expect_refusal(merge_trees(mesh), "`vb`")
})

test_that("sources are loaded only as their trees are due", {
  loaded <- integer()
  sources <- lapply(c(a = 1, b = 2, c = 3), function(i) {
    function() {
      loaded <<- c(loaded, i)
      new_field(as_list[[i]], sim$coords, info = list(run = i))
    }
  })
  expect_identical(
    trees_from_sources(sources, threads = 2, progress = TRUE),
    merge_trees(unname(as_list[1:3]), coords = sim$coords) |>
      stats::setNames(c("a", "b", "c")) |>
      as_ensemble(info = data.frame(run = c(1, 2, 3)))
  )
  loaded <- integer()
  as_list[[2]][1] <- Inf
  expect_refusal(trees_from_sources(sources, threads = 1), "Member \"b\"")
  expect_identical(loaded, c(1, 2))
})

test_that("new fields are treated as the earlier ones were", {
  options <- list("both", 0.1, periodic = "x", fill = -1)
  fields <- replace(sim$fields, 20, -1)
  x <- do.call(merge_trees, c(list(fields), options))
  recipe <- x[[1]]$recipe
  expect_identical(fields_like(fields, recipe), x)
  expect_identical(fields_like(fields[, , 1], recipe)[[1]]$parts, x[[1]]$parts)
  graph <- merge_trees(1:2, edges = cbind(1, 2))[[1]]$recipe
  expect_refusal(fields_like(list(1:2), graph), "`edges`, which are not stored")
  own_edges <- list(new_field(c(3, 0, 2), edges = cbind(1, 2:3)))
  expect_identical(pairs_of(fields_like(own_edges, graph)), c(3, 0))
  masked <- merge_trees(1:2, mask = c(TRUE, TRUE))[[1]]$recipe
  expect_refusal(fields_like(list(1:2), masked), "`mask`")
  expect_refusal(fields_like(fields, new_recipe()), "not made from fields")
})

test_that("fields are told from what as_ensemble() takes", {
  x <- merge_trees(sim$fields)
  fields <- list(sim$fields, as_list, long, list(long), 1:5, "runs")
  others <- list(
    x, x[[1]], as.data.frame(x), list(), list(NULL, cbind(0, 1)),
    data.frame(member = 1, node = 1, parent = NA, value = 1, x = 1),
    stats::hclust(stats::dist(1:3))
  )
  expect_true(all(vapply(fields, looks_like_fields, NA)))
  expect_false(any(vapply(others, looks_like_fields, NA)))
  expect_true(looks_like_fields(cbind(1:3, 4:6), x[[1]]$recipe))
  expect_false(looks_like_fields(cbind(birth = 0, death = 1), x[[1]]$recipe))
})
