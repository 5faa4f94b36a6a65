test_that("a map has north at the top, however its grid is stored", {
  made <- simulate_fields(6, 2, c(24, 15), peaks = 3, noise = 0, seed = 1)
  east <- list(lon = seq(10, 56, 2), lat = seq(20, 48, 2))
  stored <- list(list(field = made$fields, coords = east), list(
    field = aperm(array(unlist(made$fields), c(24, 15, 6)), c(2, 1, 3)),
    coords = rev(east)
  ))
  seen <- lapply(stored, function(given) {
    fit <- pga(merge_trees(given$field, coords = given$coords))
    drawn <- lapply(c("drivers", "composite"), function(type) {
      built <- ggplot2::ggplot_build(autoplot(fit, type, field = given$field))
      lapply(built$data, function(layer) {
        layer[intersect(names(layer), c("x", "y", "xend", "yend", "fill"))]
      })
    })
    page <- if (rlang::is_installed(c("htmlwidgets", "jsonlite"))) {
      pga_explore(fit, surface = FALSE, field = given$field)$x$places
    }
    list(drawn, page)
  })
  expect_gt(max(vapply(seen[[1]][[1]][[1]], nrow, 0)), 24 * 15 - 1)
  expect_equal(seen[[2]], seen[[1]])
})
