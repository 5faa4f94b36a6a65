# The fields regressed on an axis's scores, under that axis's drivers.

composite_plot <- function(fit, ..., n = 5, axis = NULL, member = NULL,
                           field = NULL, coords = NULL, dots = FALSE,
                           level = 0.5) {
  check_dots_empty(...)
  slopes <- composite_grid(fit, axis, field, coords)
  axis <- slopes$axis
  scene <- driver_scene(fit, n = n, axis = axis, member = member)
  title <- labs(subtitle = paste("The fields along", axis_titles(fit, axis)))
  if (is.null(scene$at)) {
    # The members do not say where their extrema lie.
    scene[c("members", "at")] <- list(fit$data, 1)
    return(scene_plot(scene, \(stage) NULL, list(slopes)) + title)
  }
  levels(scene$table$panel) <- paste("Drivers in", levels(scene$table$panel))
  if (length(slopes$coords) == 1) {
    # Over a series, the marks stand on the curve of slopes.
    height <- c(slopes$values)[grid_cells(scene$table, slopes)]
    scene$table$birth <- scene$table$death <- height
  }
  driver_map(scene, rep(list(slopes), length(scene$at)), field, coords, dots,
             level) + title
}

composite_data <- function(fit, ..., axis = NULL, field = NULL, coords = NULL) {
  check_dots_empty(...)
  cell_table(composite_grid(fit, axis, field, coords), "slope")
}

composite_grid <- function(fit, axis, field, coords) {
  axis <- check_axes(axis, colnames(fit$scores), 1, "axis")
  grid <- composite_grids(fit, field, coords)[[axis]]
  if (!is.null(grid$reason)) {
    raise("input", "The composite cannot be drawn. ", grid$reason,
          hint = "mt_fields(fit, \"composite\") gives each vertex's slope.")
  }
  grid$title <- paste0(grid$title, " per\nunit of ", axis)
  c(grid, signed = TRUE, axis = axis)
}
