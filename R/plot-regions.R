# The outlines of a scene's marked features.

# For each panel, the `marks` of its member and the `cells` of their regions;
# NULL where no grid is drawn. A `field` of another variable has no regions.
scene_regions <- function(scene, grids, level, field, coords) {
  marks <- kind_rows(scene$table, "mark")
  tryCatch(lapply(seq_along(grids), function(panel) {
    own <- rows_of(marks, as.integer(marks$panel) == panel)
    if (is.null(grids[[panel]]$reason) && nrow(own) > 0) {
      list(marks = own, cells = region_cells(
        scene$members, scene$at[panel], own$part, own$member_branch, own$end,
        level, field, coords
      ))
    }
  }), mtpga_error = function(error) {
    notify("No regions are outlined. ", conditionMessage(error))
    NULL
  })
}

# Segments on the page, with each one's `panel` and `label`. Regions nest, so
# the smaller come later.
staged_outlines <- function(regions, grids, stage) {
  do.call(rbind, unname(Map(function(found, grid) {
    do.call(rbind, lapply(order(-lengths(found$cells)), function(i) {
      lines <- lapply(stage$views, view_outline, found$cells[[i]], grid)
      do.call(in_panel, c(list(rows_of(found$marks[c("panel", "label")], i)),
                          do.call(rbind, lines)))
    }))
  }, regions, grids)))
}

# A series' region is its stretch of the curve.
view_outline <- function(view, cells, grid) {
  sides <- Filter(Negate(is.null), view)
  kept <- match(vapply(sides, `[[`, "", "name"), names(grid$coords))
  coords <- grid$coords
  coords[kept] <- Map(on_page, coords[kept], sides)
  if (length(kept) == 2) {
    return(region_outline(cells, coords, kept))
  }
  from <- cells[(cells + 1) %in% cells]
  new_table(list(x0 = coords[[1]][from], y0 = c(grid$values)[from],
                 x1 = coords[[1]][from + 1], y1 = c(grid$values)[from + 1]))
}

# Over a white line that sets them off from the field. `heavy` has labels.
outline_layers <- function(outlines, pen, heavy) {
  if (NROW(outlines) == 0) {
    return(NULL)
  }
  ends <- aes(.data$x0, .data$y0, xend = .data$x1, yend = .data$y1)
  width <- ifelse(outlines$label %in% heavy, 0.7, 0.35)
  list(geom_segment(ends, outlines, colour = "white", linewidth = 2 * width,
                    lineend = "round"),
       pen_layer(geom_segment, pen, ends, data = outlines, linewidth = width,
                 lineend = "round", show.legend = FALSE))
}

# 2 if a disc at `x`, `y` with these two `radii` covers an outline, 1 if it lies
# inside one, and else 0.
hidden_regions <- function(x, y, outlines, radii) {
  beyond <- function(at, a, b) pmax(pmin(a, b) - at, at - pmax(a, b), 0)
  across <- beyond(x, outlines$x0, outlines$x1) / radii[1]
  up <- beyond(y, outlines$y0, outlines$y1) / radii[2]
  crossed <- outlines$x0 < x & (outlines$y0 < y) != (outlines$y1 < y)
  max(2 * (across^2 + up^2 < 1), table(outlines$label[crossed]) %% 2, 0)
}
