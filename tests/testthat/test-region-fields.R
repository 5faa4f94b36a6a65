fields_on <- function(domain, x, what, ...) {
  mt_fields(x, what, list(domain$values), edges = domain$settings$edges,
            ...)[[1]]
}

test_that("a cell's label is the branch of its smallest region", {
  set.seed(2)
  for (case in 1:45) {
    domain <- random_domain(case)
    values <- domain$values
    x <- trees_on(domain, "both", 0.1)
    part <- x[[1]]$parts$join
    level <- sample(c(0, 0.3), 1)
    regions <- Map(function(from, cut) {
      flood_fill(from, values < cut, domain$edges)
    }, cells_at(part$position, dim(values)),
    part$death + level * (part$birth - part$death))
    wanted <- rep(NA_integer_, length(values))
    for (b in order(-lengths(regions))) wanted[regions[[b]]] <- b
    expect_identical(
      c(fields_on(domain, x, "labels", level = level, part = "join")), wanted
    )
  }
})

test_that("the simplified field has exactly the ensemble's pairs", {
  set.seed(3)
  for (case in 1:60) {
    domain <- random_domain(case)
    type <- sample(c("split", "join"), 1)
    k <- if (anyNA(domain$values) || case %% 5 == 0) 1 else sample(2, 1)
    x <- mt_simplify(trees_on(domain, type, 0.1, min_cells = k), top = 3)
    simplified <- fields_on(domain, x, "simplified")
    expect_identical(pairs_of(trees_on(domain, type, 0, values = simplified)),
                     pairs_of(x))
  }
  series <- c(0, 5, 4, 9, 1, 8, 7.5)
  both <- merge_trees(series, "both", 0.2)
  expect_equal(c(mt_fields(both, "simplified", series)[[1]]),
               c(0, 4, 4, 9, 1, 8, 8))
})

test_that("a message says if flattening a crater's rim moves its pit's pair", {
  map <- rbind(-1, 5, c(5, 0, 5), 5, 4.5, 9)
  x <- merge_trees(list(map), "both", 0.1)
  expect_message(mt_fields(x, "simplified", map), "give its `part`")
  alone <- expect_silent(mt_fields(x, "simplified", map, part = "join"))
  expect_identical(pairs_of(merge_trees(alone, "join", 0)),
                   pairs_of(as_ensemble(x, type = "join")))
})

test_that("values come with their holes and coordinates", {
  map <- matrix(c(1, 5, -9, 2, 7, 3), 3)
  coords <- list(lon = c(10, 20, 30), lat = c(5, -5))
  x <- merge_trees(list(a = map), coords = coords, fill = -9)
  expect_identical(mt_fields(x, field = map),
                   list(a = structure(replace(map, 3, NA), coords = coords)))
  expect_identical(merge_trees(mt_fields(x, field = map), fill = -9), x)
  path <- fixture_file("cases", "quads.vtu")
  expect_identical(c(mt_fields(read_ensemble(path))[[1]]),
                   loaded_field(path)$values)
})

test_that("a composite is each cell's slope, and needs one grid", {
  fields <- nasa_temperature$fields[1:6, 1:5, 1:12]
  fields[1, 1, 1:4] <- fields[2, 1, -1] <- NA
  fit <- pga(merge_trees(fields))
  slopes <- mt_fields(fit, "composite", fields)
  expect_named(slopes, colnames(predict(fit)))
  for (k in 1:2) {
    expect_equal(slopes[[k]], apply(fields, 1:2, function(cell) {
      stats::coef(stats::lm(cell ~ predict(fit)[, k]))[[2]]
    }), ignore_attr = TRUE)
  }
  expect_equal(composite_grids(fit, fields)[[2]]$values, slopes[[2]],
               ignore_attr = TRUE)
  uneven <- asplit(fields, 3)
  uneven[[3]] <- t(uneven[[3]])
  expect_refusal(mt_fields(fit, "composite", uneven),
                 paste0("Member \"", names(fit$data)[3], "\": its grid is not"))
  expect_refusal(mt_fields(fit$data, "composite", fields), "a fit", "argument")
})

test_that("the nearest field is that of the member most like a point", {
  series <- lapply(c(a = 4, b = 5, c = 7, d = 8), \(top) c(0, 9, 1, top))
  fit <- pga(merge_trees(series), 1)
  scores <- predict(fit)[c("c", "a", "c"), , drop = FALSE] + 0.2
  found <- mt_fields(fit, "nearest", series, scores = scores)
  expect_identical(lapply(found, c), series[c("c", "a", "c")])
  expect_refusal(mt_fields(fit, "nearest", series), "`scores`", "argument")
})
