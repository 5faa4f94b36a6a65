# Writes ggplots next to each other in one PNG.
save_side_by_side <- function(plots, path) {
  grDevices::png(path, width = 10.4, height = 4, units = "in", res = 130,
                 type = "cairo")
  on.exit(grDevices::dev.off())
  grid::pushViewport(grid::viewport(
    layout = grid::grid.layout(1, 2, widths = c(1, 1.2))
  ))
  for (i in seq_along(plots)) {
    print(plots[[i]], vp = grid::viewport(layout.pos.col = i))
  }
}
