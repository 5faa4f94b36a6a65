# Features on fields. A scene is a list of
#   table    what is drawn, with each row's `panel`, position and `kind`:
#            "mark"; "absent" for a feature that the panel's member lacks;
#            "elsewhere" for its place in some member; "move" for a step along
#            an axis. Marks have a `label`; rows with a `.stretch` are joined
#   members  the ensemble, if it is at hand
#   at       the member under each panel, or NULL to draw the places alone

# `facet` is the column that names the panels, and `notes` go in the caption.
# `layers(stage)` draws the table, over the panels' `grids`.
scene_plot <- function(scene, layers, grids, facet = "panel", notes = NULL) {
  members <- scene$members
  if (!is.null(scene$at)) members <- members[scene$at]
  stage <- new_stage(scene$table, members, grids)
  drawn <- which(has_values(grids))
  title <- if (length(drawn) > 0) grids[[drawn[1]]]$title else "Value"
  panels <- if (length(grids) > 0) info_table(members)
  panels[[facet]] <- in_given_order(levels(scene$table[[facet]]))
  panels <- new_table(as.list(panels))
  sight <- line_of_sight(scene$table, grids[drawn])
  notes <- c(notes, scene_note(stage, length(drawn), length(grids), sight))
  new_plot(scene$table) + geom_blank(data = panels) +
    lapply(drawn, function(i) {
      field_layers(grids[[i]], rows_of(panels, i), stage, sight)
    }) +
    (if (length(drawn) > 0 && length(stage$axes) > 1) {
      field_key(title, grids[drawn])
    }) +
    stage_layers(stage, title) + layers(stage) +
    scene_facets(panels, facet, stage) +
    labs(caption = caption_of(notes))
}

scene_grids <- function(scene, field, coords) {
  if (is.null(scene$at) || isFALSE(field)) {
    return(list())
  }
  grids <- member_fields(scene$members, scene$at, field, coords)
  lost <- Filter(\(grid) isTRUE(grid$lost), grids)
  recipe <- scene$members[[scene$at[1]]]$recipe$field
  not_given <- is.null(field) && !is.null(recipe) && !isTRUE(recipe$edges) &&
    is.null(scene$members[[scene$at[1]]][["source"]])
  if (length(lost) > 0 || not_given) {
    notify(c(lost, grids)[[1]]$reason, "\nThe places are drawn alone. Give ",
           "the fields or their files as `field`.", class = "mtpga_lost_field")
  }
  grids
}

# Which value stands for a line through a volume. It keeps the leading feature
# in sight, or both signs of a slope.
line_of_sight <- function(table, grids) {
  if (length(grids) > 0 && isTRUE(grids[[1]]$signed)) {
    return("strongest")
  }
  is_join <- identical(as.character(table$part[1]), "join")
  at_death <- identical(table[["end"]][1], "death")
  if (xor(is_join, at_death)) "least" else "greatest"
}

scene_note <- function(stage, drawn, wanted, sight) {
  c(if (drawn > 0 && length(stage$axes) == 3) {
    paste("Shade: the", sight, "value along the line of sight")
  }, if (drawn > 0 && drawn < wanted) "Blank panels: no field is at hand")
}

scene_facets <- function(panels, facet, stage) {
  if (identical(as.character(panels[[facet]]), "")) {
    return(NULL)
  }
  few <- nrow(panels) <= 4
  is_series <- length(stage$axes) == 1
  facet_wrap(vars(.data[[facet]]), nrow = if (few && !is_series) 1,
             ncol = if (few && is_series) 1)
}

# Values of both signs get a scale that is white at 0, and equally strong on its
# two sides; a slight undershoot does not count. Holes have a colour of neither.
field_key <- function(title, grids) {
  ends <- finite_range(unlist(lapply(grids, \(grid) finite_range(grid$values))))
  hole <- "#D9D2BF"
  # A variable's long name would leave the map no room.
  title <- gsub("([^\n]{11,}?[ _])(?=[^\n]{4})", "\\1\n", title, perl = TRUE)
  if (isTRUE(grids[[1]]$signed) || min(-ends[1], ends[2]) > 0.02 * diff(ends)) {
    ggplot2::scale_fill_gradient2(title, low = "#2F6FAF", high = "#B8402F",
                                  limits = range(ends, 0), na.value = hole)
  } else {
    ggplot2::scale_fill_gradient(title, low = "grey15", high = "grey98",
                                 na.value = hole)
  }
}

field_layers <- function(grid, panel, stage, sight) {
  if (length(stage$axes) == 1) {
    curve <- in_panel(panel, x = unwound(grid$coords[[1]], stage$axes[[1]]),
                      value = c(grid$values))
    return(geom_path(aes(.data$x, .data$value), curve, colour = "grey35",
                     linewidth = 0.4, na.rm = TRUE))
  }
  lapply(stage$views, function(view) {
    kept <- match(c(view$across$name, view$up$name), names(grid$coords))
    cell_layer(projected(grid$values, kept, sight), panel,
               on_page(grid$coords[[kept[1]]], view$across),
               on_page(grid$coords[[kept[2]]], view$up))
  })
}

in_panel <- function(panel, ...) {
  with_columns(rows_of(panel, rep(1, length(..1))), list(...))
}

# The extreme along the one dimension that is not `kept`.
projected <- function(values, kept, sight) {
  values <- aperm(values, union(kept, seq_along(dim(values))))
  if (length(dim(values)) == 2) {
    return(values)
  }
  along <- function(extreme) {
    Reduce(\(seen, k) extreme(seen, values[, , k], na.rm = TRUE),
           seq_len(dim(values)[3]), values[, , 1])
  }
  switch(sight, least = along(pmin), greatest = along(pmax),
         ifelse(along(pmax) + along(pmin) >= 0, along(pmax), along(pmin)))
}

# A raster where the grid is even to the eye, since it is far lighter to draw.
# No page shows more than `most` cells in a row.
cell_layer <- function(values, panel, x, y, most = 1000) {
  kept <- lapply(dim(values), thinned, most)
  values <- values[kept[[1]], kept[[2]]]
  axes <- list(x = x[kept[[1]]], y = y[kept[[2]]])
  i <- c(row(values))
  j <- c(col(values))
  even <- lapply(axes, \(at) seq(at[1], at[length(at)], along.with = at))
  is_even <- function(at, ideal) {
    max(abs(at - ideal)) <= 0.05 * abs(ideal[2] - ideal[1])
  }
  if (all(mapply(is_even, axes, even))) {
    return(ggplot2::geom_raster(
      aes(.data$x, .data$y, fill = .data$value),
      in_panel(panel, x = even$x[i], y = even$y[j], value = c(values))
    ))
  }
  x <- cell_borders(axes$x)
  y <- cell_borders(axes$y)
  ggplot2::geom_rect(
    box_mapping(fill = .data$value),
    in_panel(panel, x0 = x[i], x1 = x[i + 1], y0 = y[j], y1 = y[j + 1],
             value = c(values))
  )
}

# A bare number would not be taken for a name.
member_titles <- function(names) sub("^([0-9]+)$", "Member \\1", names)
