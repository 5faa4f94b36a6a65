# The segments `x0`, `y0`, `x1`, `y1` that outline some `cells` of a grid, along
# the cells' borders. `coords` has the cells' centres on each axis, and `kept`
# says which two axes are drawn: a volume gives the outline of its projection.
region_outline <- function(cells, coords, kept = 1:2) {
  at <- arrayInd(cells, unname(lengths(coords)))[, kept, drop = FALSE]
  # Only the box around the cells is searched.
  low <- if (length(cells) > 0) c(min(at[, 1]), min(at[, 2])) else c(1, 1)
  at <- at - rep(low - 1, each = nrow(at))
  inside <- matrix(FALSE, max(at[, 1], 1), max(at[, 2], 1))
  inside[at] <- TRUE
  x <- cell_borders(coords[[kept[1]]])[low[1] + 0:nrow(inside)]
  y <- cell_borders(coords[[kept[2]]])[low[2] + 0:ncol(inside)]
  across <- border_runs(inside)
  up <- border_runs(t(inside))
  new_table(list(
    x0 = x[c(across$from, up$at)], y0 = y[c(across$at, up$from)],
    x1 = x[c(across$to, up$at)], y1 = y[c(across$at, up$to)]
  ))
}

# The straight stretches of border between a logical matrix's columns.
border_runs <- function(inside) {
  is_border <- cbind(inside, FALSE) != cbind(FALSE, inside)
  turns <- diff(rbind(0, is_border, 0))
  list(at = col(turns)[turns > 0], from = row(turns)[turns > 0],
       to = row(turns)[turns < 0])
}

# A cell reaches half way to its neighbours.
cell_borders <- function(at) {
  n <- length(at)
  if (n == 1) {
    return(at + c(-0.5, 0.5))
  }
  c(1.5 * at[1] - at[2] / 2, (at[-1] + at[-n]) / 2, 1.5 * at[n] - at[n - 1] / 2)
}
