# The page's behaviour is tested in a browser; see tools/explorer.
skip_if_not_installed("htmlwidgets")
skip_if_not_installed("jsonlite")

runs <- simulate_fields(6, seed = 1)
trees <- merge_trees(runs$fields, type = "both", threshold = 0.02,
                     info = runs$info)
fit <- pga(trees, metric = mt_metric(root_scale = 1 / 3, part_weights = 2:3))

unpacked <- function(x) {
  bytes <- jsonlite::base64_dec(x$doubles)
  readBin(bytes, "double", length(bytes) / 8, endian = "little")
}

model_of <- function(fit, ..., surface = FALSE) {
  pga_explore(fit, ..., surface = surface)$x
}

page_lines <- function(fit, ...) {
  readLines(pga_explore(fit, withr::local_tempfile(), ...), encoding = "UTF-8")
}

page_json <- function(lines) lines[grep("id=\"model\"", lines) + 1]

test_that("the page holds the basis and the scores to the last bit", {
  skip_if_not_installed("withr")
  model <- jsonlite::parse_json(page_json(page_lines(fit, surface = FALSE)))
  expect_identical(unpacked(model$basis$values), c(fit$basis$values))
  expect_identical(unpacked(model$basis$direction), c(fit$basis$direction))
  expect_identical(unpacked(model$basis$rootScale), 1 / 3)
  expect_identical(unpacked(model$parts[[2]]$scale), sqrt(3))
  expect_identical(unpacked(model$axes[[2]]$scores), unname(predict(fit)[, 2]))
})

test_that("the page holds every script, and refers to no other file", {
  skip_if_not_installed("withr")
  lines <- page_lines(fit, surface = FALSE)
  folder <- system.file("htmlwidgets", "explorer", package = "mtpga")
  assets <- list.files(folder, full.names = TRUE)
  expect_gt(length(assets), 5)
  for (asset in assets) {
    expect_true(all(readLines(asset) %in% lines), label = asset)
  }
  expect_false(any(grepl("(src|href)=|url\\(|@import", lines)))
})

test_that("names stay text in a page and in a widget", {
  skip_if_not_installed("withr")
  given <- c("</script>", "<!--<script>", "a\\<\"", "\u00e9\u4e2d", "NA", "\n")
  named <- pga(stats::setNames(trees, given), rank = 1)
  json <- page_json(page_lines(named))
  expect_false(grepl("<", json, fixed = TRUE))
  expect_identical(jsonlite::fromJSON(json)$names, given)
  path <- file.path(withr::local_tempdir(), "widget.html")
  htmlwidgets::saveWidget(pga_explore(named), path, selfcontained = FALSE)
  expect_false(any(grepl("<!--", readLines(path), fixed = TRUE)))
  broken <- "a\xff"
  Encoding(broken) <- "UTF-8"
  expect_identical(page_text(c(broken, NA)), c("a<ff>", "NA"))
})

test_that("a file is replaced only by a whole page", {
  skip_if_not_installed("withr")
  folder <- withr::local_tempdir()
  path <- file.path(folder, "page.html")
  writeLines("old", path)
  expect_error(pga_explore(fit, path, surface = 3),
               class = "mtpga_error_argument")
  expect_identical(readLines(path), "old")
  expect_identical(withVisible(pga_explore(fit, path, surface = FALSE)),
                   list(value = path, visible = FALSE))
  expect_identical(utils::tail(readLines(path), 1), "</html>")
  expect_identical(dir(folder, all.files = TRUE, no.. = TRUE), "page.html")
  expect_error(pga_explore(fit, file.path(path, "a.html"), surface = FALSE),
               class = "mtpga_error_file")
})

test_that("features have the plots' colours and their correlations", {
  model <- model_of(fit)
  table <- fortify(pga_correlation(fit))
  field <- function(name) lapply(model$features, `[[`, name)
  node <- unlist(field("node")) + 1
  rows <- match(paste(fit$space$parts[model$basis$part[node] + 1],
                      model$basis$branch[node]), table$label)
  expect_identical(unlist(field("colour"))[match(1:8, rows)], feature_palette)
  expect_false(anyDuplicated(c(other_colour, field("colour"))) > 0)
  table <- table[rows, ]
  expect_identical(sapply(field("r"), unpacked), rbind(table$PG1, table$PG2))
  expect_identical(sapply(field("share"), unpacked),
                   rbind(table$share_PG1, table$share_PG2))
  sizes <- unpacked(model$features[[2]]$persistence)
  expect_equal(cor(sizes, predict(fit)[, 1]), table$PG1[2])
})

test_that("a driver is a feature, however slight it is", {
  pairs <- data.frame(member = rep(1:4, each = 12), birth = 100 * 1:12,
                      death = 100 * 1:12 + 20:9, x = 12:1)
  pairs$death[12 * 1:4] <- 1200 + 4:7
  model <- model_of(pga(pairs, rank = 1))
  features <- model$features
  expect_equal(unclass(model$basis$branch)[sapply(features, `[[`, "node") + 1],
               c(1:8, 12))
  expect_equal(unpacked(features[[9]]$share), 1)
  expect_identical(unpacked(features[[9]]$place), 1)
})

test_that("a member's branches point to the features that they match", {
  model <- model_of(fit)
  found <- pga_features(fit)
  found <- found[found$member == names(trees)[3] & found$part == "split" &
                   !is.na(found$member_branch), ]
  all <- model$members
  at <- 4 + match("split", fit$space$parts)
  own <- (all$first[at] + 1):all$first[at + 1]
  rows <- own[match(found$branch, c(NA, model$basis$branch)[all$node[own] + 2])]
  expect_gt(length(rows), 1)
  expect_identical(unpacked(all$high)[rows], found$birth)
  expect_identical(unpacked(all$low)[rows], found$death)
  expect_equal(unpacked(all$place[[2]])[rows], found$y)
})

test_that("large members keep features, then persistent branches, in order", {
  expect_identical(fair_share(c(100, 2, 50), 42), 20)
  expect_identical(fair_share(c(100, 2, 50), 152), Inf)
  expect_identical(fair_share(c(5, 5, 5), 1), 1)
  chain <- pga(rank = 1, metric = "raw", data.frame(
    member = rep(1:2, each = 4), branch = 1:4, parent = c(2, 3, NA, 3),
    birth = c(7, 8, 9, 2), death = c(0.5, 0.25, 0, 1)
  ))
  kept <- function(top) {
    explorer_members(chain$data, axes = list(), shown_branches(
      chain, chain$data, branch_columns(chain$data),
      list(node = origin_branches(chain)$node[top]), budget = 6
    ))
  }
  expect_identical(unpacked(kept(1)$high), c(9, 8, 7, 9, 8, 7))
  expect_identical(unclass(kept(1)$parent), rep(-1:1, 2))
  expect_identical(unclass(kept(1)$total), c(4L, 4L))
  expect_identical(unpacked(kept(4)$high), c(9, 2, 8, 9, 2, 8))
})

test_that("members have the colours that autoplot() gives them", {
  mt_info(trees) <- data.frame(
    kind = c("b", "a", NA, "b", "c", "a"), size = c(0.5, NA, 2, 3, 9, 4),
    day = as.Date("2020-01-01") + 0:5, few = c(3, 1, 1, 20, 3, 3), flat = 0.5
  )
  fit <- pga(trees)
  for (name in c("kind", "size", "day", "few", "flat", "PG2")) {
    model <- model_of(fit, colour = !!name)
    layers <- ggplot2::ggplot_build(autoplot(fit, colour = !!name))$data
    points <- Filter(function(layer) "shape" %in% names(layer), layers)[[1]]
    own <- unclass(model$columns[[model$colour + 1]]$colour)
    # Scores are coloured as they are shown, rounded.
    expect_lte(max(abs(col2rgb(own) - col2rgb(points$colour))), name == "PG2")
  }
  levels <- lapply(model_of(fit)$columns, function(x) unclass(x$level))
  expect_equal(levels[1:4], list(c(1, 0, -1, 1, 2, 0), c(0, -1, 1, 2, 4, 3),
                                 0:5, c(1, 0, 0, 2, 1, 1)))
  expect_identical(model_of(fit, colour = residual)$colour, 6L)
  expect_identical(model_of(fit)$colour, -1L)
})

test_that("December is as near to January as other months are to the next", {
  spellings <- list(month = 1:12, Month = sprintf("%02d", 1:12), a = month.abb,
                    b = factor(month.name))
  for (name in names(spellings)) {
    column <- explorer_column(name, spellings[[name]])
    expect_identical(unclass(column$level), 0:11)
    lab <- convertColor(t(col2rgb(column$colour)) / 255, "sRGB", "Lab")
    steps <- sqrt(rowSums((lab - lab[c(2:12, 1), ])^2))
    expect_lt(steps[12], 1.5 * median(steps))
  }
  expect_false(is.null(explorer_column("month", 1:24)$ramp))
})

test_that("runs are guessed, named or given, and are then checked", {
  mt_info(trees) <- data.frame(seed = rep(1:2, 3), time = rep(1:3, each = 2),
                               age = 6:1)
  fit <- pga(trees)
  chosen <- function(...) unlist(model_of(fit, ...)[c("by", "time")])
  expect_equal(chosen(), c(by = 0, time = 1))
  expect_equal(chosen(time = age), c(by = -1, time = 2))
  expect_equal(chosen(by = seed > 1, time = FALSE), c(by = 3, time = -1))
  expect_error(chosen(by = FALSE, time = seed), "a time of its own",
               class = "mtpga_error")
  # A column that is constant within each run does not order it.
  mt_info(trees) <- data.frame(year = rep(1:2, 3), day = 6:1)
  fit <- pga(trees)
  expect_equal(chosen(by = year), c(by = 0, time = 1))
})

test_that("the page has both distances, and the branch that is missed most", {
  model <- model_of(fit)
  distances <- Filter(length, lapply(model$columns, `[[`, "distances"))
  expect_equal(lapply(distances, unpacked), tolerance = 1e-3,
               lapply(c(0, 2), \(rank) unname(residuals(fit, rank = rank))))
  pairs <- data.frame(member = c(1:9, 5), birth = c(rep(0, 9), 50),
                      death = c(100 + 3 * 1:9, 51))
  members <- model_of(pga(pairs, rank = 1))$members
  expect_identical(unpacked(members$high)[members$missed[5] + 1], 51)
  exact <- model_of(pga(pairs[1:9, ], rank = 1))$members
  expect_identical(unclass(exact$missed), rep(-1L, 9))
})

test_that("a root that moves most at its death is marked there too", {
  fields <- lapply(1:4, function(i) c(1, 9, 2, 3, -i))
  root <- model_of(pga(merge_trees(fields), rank = 1))$features[[1]]
  expect_identical(c(unpacked(root$place), unpacked(root$far$typical)), c(2, 5))
  expect_identical(unpacked(root$far$members[[1]]), rep(5, 4))
})

test_that("any plain column can colour the members", {
  text <- function(values) unclass(explorer_column("a", values)$text)
  expect_equal(c(explorer_column("a", c("t10", "t9", "t1"))$level), 2:0,
               ignore_attr = TRUE)
  expect_identical(text(as.raw(c(1, 255))), c("01", "ff"))
  expect_identical(text(c(123456789, 1995.583, 1e-20, -Inf)),
                   c("123456789", "1995.583", "1e-20", "-Inf"))
  expect_identical(rounded_beside(c(-1.78e-15, 1 / 3), 8), c(0, 0.3333))
  expect_identical(text(as.difftime(1:2, units = "days")),
                   c("1 days", "2 days"))
  expect_identical(unclass(explorer_column("a", c(NA, NA))$colour),
                   rep(other_colour, 2))
})

test_that("the surface is computed, given or left out", {
  surface <- pga_surface(fit, n = 3)
  given <- model_of(fit, surface = surface)$surface
  expect_identical(unpacked(given$u), surface$grid$PG1[1:3])
  expect_identical(unpacked(given$v), surface$grid$PG2[c(1, 4, 7)])
  expect_identical(unpacked(given$members$z), surface$members$z)
  expect_length(unpacked(pga_explore(fit)$x$surface$grid$x), 64)
  expect_null(model_of(fit)$surface)
  expect_null(pga_explore(pga(trees, rank = 1))$x$surface)
  expect_null(pga_explore(pga(trees[c(1, 1)]))$x$surface)
})

test_that("larger trees get a coarser surface, and the largest none", {
  star <- function(n, step = 0, length = 1, growth = 0) {
    low <- c(0, step * seq_len(n))
    fit$basis[c("parent", "values", "direction")] <- list(
      c(NA, rep(1L, n)), c(low, low + length),
      rep(c(0, growth, 0, 0), each = n + 1)
    )
    fit
  }
  work <- function(fit) distance_work(fit$basis$parent, fit$basis$values)
  expect_identical(work(star(9)), 300 + 1 + 81)
  expect_identical(work(star(9, step = 2)), 300 + 1 + 9)
  # The last one's branches are tiny in the origin, and grow along an axis.
  stars <- list(star(1000, step = 2), star(1000), star(1000, 1e-6, 1e-9, 1))
  expect_identical(vapply(stars, surface_side, 0L), c(8L, 3L, 3L))
  expect_message(found <- default_surface(star(5e4), 1, FALSE), "left out",
                 class = "mtpga_message")
  expect_false(found)
})

test_that("a fit with no data has no members or correlations to show", {
  skip_if_not_installed("withr")
  path <- withr::local_tempfile()
  write_pga(fit, path)
  model <- model_of(read_pga(path))
  expect_null(model$members)
  expect_null(model$features[[1]]$r)
  expect_identical(unclass(model$names), names(trees))
})

test_that("bad arguments are errors that name the cause", {
  wrong <- function(call, pattern) {
    expect_error(call, pattern, class = "mtpga_error")
  }
  wrong(pga_explore(trees), "`fit`")
  wrong(pga_explore(fit, 1), "`file`")
  wrong(pga_explore(fit, surfce = FALSE), "`surfce`")
  wrong(pga_explore(fit, colour = nothing), "no `nothing`")
  wrong(pga_explore(fit, surface = NA), "`surface`")
  wrong(pga_explore(fit, surface = FALSE, threads = 0), "`threads`")
  surface <- pga_surface(fit, n = 2)
  wrong(pga_explore(pga(trees[1:4]), surface = surface), "another fit")
  wrong(pga_explore(pga(trees, rank = 1), surface = surface), "another fit")
  edited <- list(surface$grid[-1, ], surface$grid[4:1, ], NULL,
                 transform(surface$grid, z = NaN))
  for (grid in edited) {
    surface["grid"] <- list(grid)
    wrong(pga_explore(fit, surface = surface), "`surface` is missing")
  }
})
