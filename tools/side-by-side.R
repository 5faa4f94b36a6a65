# Writes ggplots next to each other in one PNG.
save_side_by_side <- function(plots, path, widths = c(1.2, 1)) {
  grDevices::png(path, width = 9.6, height = 4.2, units = "in", res = 130,
                 type = "cairo")
  on.exit(grDevices::dev.off())
  grid::pushViewport(grid::viewport(
    layout = grid::grid.layout(1, 2, widths = widths)
  ))
  for (i in seq_along(plots)) {
    print(plots[[i]], vp = grid::viewport(layout.pos.col = i))
  }
}
