# The field view of an ensemble: each member with its own extrema.

field_marks <- function(x, ..., fit = NULL, top = 8) {
  check_dots_empty(...)
  top <- check_count(top, 0)
  table <- branch_data(x, "barcode", fit)
  if (!"x" %in% names(table) || anyNA(table$x)) abort_no_places()
  if (is.null(fit)) {
    rank <- table$rank
    label <- as.character(table$branch)
  } else {
    key <- fit_key(fit)
    rank <- key_rows(key, fit_parts(as.character(table$part), fit),
                     table$origin_branch)
    label <- key$label[rank]
  }
  rows_of(with_columns(table, list(label = label)), which(rank <= top))
}

field_data <- function(x, ..., field = NULL, coords = NULL, cells = FALSE) {
  marks <- field_marks(x, ...)
  grids <- if (check_flag(cells) || !(is.null(field) || isFALSE(field))) {
    member_fields(x, field = field, coords = coords)
  }
  if (!cells) {
    return(marks)
  }
  do.call(rbind, unname(Map(function(grid, name) {
    if (!is.null(grid$reason)) {
      abort_member(name, "its field is not at hand. ", grid$reason)
    }
    cbind(member = factor(name, names(x)), cell_table(grid, "value"))
  }, grids, names(x))))
}

cell_table <- function(grid, name) {
  cells <- expand.grid(grid$coords, KEEP.OUT.ATTRS = FALSE)
  replace(cells, name, list(c(grid$values)))
}

field_plot <- function(x, ..., field = NULL, coords = NULL, fit = NULL,
                       panels = 12) {
  shown <- shown_members(x, check_count(panels))
  marks <- field_marks(shown$x, ..., fit = fit)
  table <- with_columns(marks, list(kind = rep("mark", nrow(marks)),
                                    panel = marks$member))
  scene <- list(table = table, members = x,
                at = match(names(shown$x), names(x)))
  pen <- list(fixed = list(colour = accent_colour))
  if (!is.null(fit)) pen <- feature_pen()
  scene_plot(scene, function(stage) {
    size <- max(4.5 * length(shown$x)^-0.2, 3.2)
    list(mark_layers(table, stage, pen, size), if (!is.null(fit)) {
      scale_feature(table$feature, guide = "none", other = ink_colour)
    })
  }, scene_grids(scene, field, coords), "member", shown$caption$caption)
}
