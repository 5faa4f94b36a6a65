# The table of whole numbers that stands for a lossy file's basis; ?write_pga
# gives the layout. The writer judges each table by what this makes of it.

# MT_CELL_BOUND of src/io/integers.h.
cell_bound <- 2^52

# No code holds more cells in a byte, given LEAST_CHANCE of src/io/integers.c.
most_cells_per_byte <- 1500

# How many numbers a node has: its length, its middle and its place.
node_width <- function(space) 2L + sum(space[["place"]][["width"]])

# For each column, the three from which it is predicted.
cell_guides <- function(width, rank) {
  column <- seq_len(width * (rank + 1)) + 1
  within <- (column - 2) %% width
  earlier <- function(by) ifelse(column - by >= 2 + width, column - by, column)
  guides <- rbind(2, earlier(width), earlier(2 * width))
  later <- within > 0
  guides[, later] <- rbind(column - within, 2, earlier(width))[, later]
  guides[, 1:2] <- c(1, 2, 2, 1, 3, 2)
  as.integer(c(1, 1, 1, guides))
}

pack_cells <- function(cells, width, rank) {
  .Call(ffi_pack_cells, list(
    cells = cells, rows = nrow(cells), guides = cell_guides(width, rank),
    run = run_options()
  ))$bytes
}

unpack_cells <- function(code, rows, width, rank) {
  count <- rows * (1 + width * (rank + 1))
  if (count > most_cells_per_byte * length(code)) {
    refuse_file("it claims more data than it holds.")
  }
  check_limit(8 * count, "text_bytes", "bytes")
  cells <- .Call(ffi_unpack_cells, list(
    bytes = code, rows = as.integer(rows), guides = cell_guides(width, rank),
    run = run_options()
  ))$cells
  if (is.null(cells)) refuse_file("its table of branches is damaged.")
  matrix(cells, rows)
}

# The nodes of each depth. `parent` is in breadth-first order, with 0 for roots.
node_levels <- function(parent) {
  last_child <- sum(parent == 0) + cumsum(tabulate(parent, length(parent)))
  ends <- sum(parent == 0)
  while (ends[length(ends)] < length(parent)) {
    ends[length(ends) + 1] <- last_child[ends[length(ends)]]
  }
  Map(seq, c(0, ends[-length(ends)]) + 1, ends)
}

# Turns a node's length and middle into its lower and upper end, or back. It is
# a reflection, so distances do not change.
swap_form <- function(block) {
  block[, 1:2] <- cbind(block[, 2] - block[, 1], block[, 2] + block[, 1]) /
    sqrt(2)
  block
}

# The origin that is nearest to the cells' and valid, as nodes by coordinates.
# Version 2 of the format also clamps a raw branch to its parent.
cells_origin <- function(cells, parent, step, space, version) {
  origin <- cells[, 1 + seq_len(node_width(space)), drop = FALSE]
  levels <- node_levels(parent)
  part <- seq_along(parent)
  for (nodes in levels[-1]) {
    above <- parent[nodes]
    part[nodes] <- part[above]
    gaps <- split(origin[nodes, 2], above)
    origin[nodes, 2] <- unlist(lapply(gaps, cumsum), use.names = FALSE) +
      if (is_raw_space(space)) origin[above, 2] else 0
  }
  origin <- swap_form(origin * step)
  is_clamped <- space$is_tree && (version == 2 || !is_raw_space(space))
  for (nodes in if (is_clamped) levels[-1]) {
    bounds <- if (is_raw_space(space)) {
      origin[parent[nodes], 1:2, drop = FALSE]
    } else {
      cbind(0, space$part_scale[part[nodes]])
    }
    origin[nodes, 1:2] <- pmin(pmax(origin[nodes, 1:2], bounds[, 1]),
                               bounds[, 2])
  }
  # A diagram's root is no branch, and has no place.
  scale <- space$part_scale[part] * (space$is_tree | parent > 0)
  for (ring in place_rings(space)) {
    origin[, ring$columns] <- ring$radius * scale *
      unit_rows(origin[, ring$columns, drop = FALSE])
  }
  origin
}

is_raw_space <- function(space) space$is_tree && isFALSE(space[["normalise"]])

# The columns and the radius of each circle or sphere that places lie on.
place_rings <- function(space) {
  place <- space[["place"]]
  lapply(which(place$width > 1), function(k) {
    list(columns = 2 + sum(place$width[seq_len(k - 1)]) +
           seq_len(place$width[k]),
         radius = place$weight * place$period[k] / (2 * pi))
  })
}

unit_rows <- function(x) {
  x[rowSums(x^2) == 0, 1] <- 1
  x / sqrt(rowSums(x^2))
}

# The axes as the cells have them, a column for each, made tangent.
cells_moves <- function(cells, origin, space) {
  width <- ncol(origin)
  vapply(seq_len((ncol(cells) - 1) / width - 1), function(k) {
    move <- swap_form(cells[, 1 + k * width + seq_len(width), drop = FALSE])
    for (ring in place_rings(space)) {
      up <- unit_rows(origin[, ring$columns, drop = FALSE])
      along <- move[, ring$columns, drop = FALSE]
      move[, ring$columns] <- along - up * rowSums(up * along)
    }
    c(move)
  }, double(length(origin)))
}

# Gram-Schmidt, twice over for precision. Of a column that the earlier ones
# span, nothing is left.
unit_axes <- function(moves) {
  for (k in seq_len(ncol(moves))) {
    earlier <- moves[, seq_len(k - 1), drop = FALSE]
    move <- moves[, k]
    for (pass in 1:2) move <- move - c(earlier %*% crossprod(earlier, move))
    left <- sqrt(sum(move^2))
    moves[, k] <- if (left > 1e-8 * sqrt(sum(moves[, k]^2))) move / left else 0
  }
  moves
}

# A basis's `parent`, `values` and `direction`, and the `moves` behind that.
cells_basis <- function(cells, step, space, version = 3) {
  parent <- cumsum(cells[, 1])
  origin <- cells_origin(cells, parent, step, space, version)
  moves <- cells_moves(cells, origin, space)
  list(parent = as.integer(replace(parent, parent == 0, NA)),
       values = c(origin), direction = c(unit_axes(moves)), moves = moves)
}

# A lossy body as an exact one would be. Its basis has the table's `rows` and
# `step` in place of the parents, values and directions.
expanded_body <- function(stored, code, version) {
  space <- stored$space
  basis <- stored$basis
  check_stored("space", is_record(space) && is_sound_space(space) &&
                 is_sound_scale(space))
  check_stored("basis", is_record(basis) && is_sound_table(basis))
  rank <- length(basis[["ends"]]) / 2
  # There are more members than axes, which bounds the work on those.
  members <- length(stored$costs) / (rank + 1)
  check_stored("costs", is_bounded(stored$costs) && is_whole(members) &&
                 members > rank)
  cells <- unpack_cells(code, basis[["rows"]], node_width(space), rank)
  check_stored("basis", are_parent_steps(cells[, 1], length(space$parts)))
  found <- cells_basis(cells, basis[["step"]], space, version)
  stored$basis <- c(found[c("parent", "values", "direction")],
                    basis[setdiff(names(basis), c("rows", "step"))])
  stored$energies <- last_energies(matrix(stored$costs, members))
  stored
}

# For each axis, the energy before it and after it.
last_energies <- function(costs) {
  energy <- colSums(costs)
  Map(c, energy[-length(energy)], energy[-1])
}

is_sound_table <- function(basis) {
  all(is.integer(basis[["rows"]]), is_number(basis[["rows"]]),
      is_number(basis[["step"]]), basis[["rows"]] > 0, basis[["step"]] > 0,
      is_bounded(basis[["step"]], most = largest_score),
      are_ends(basis[["ends"]]), length(basis[["ends"]]) %% 2 == 0)
}

# What the cells need of a space, before the bridge has checked it.
is_sound_scale <- function(space) {
  place <- space[["place"]]
  is_bounded(space[["part_scale"]]) && (is.null(place) || all(
    is.integer(place[["width"]]), length(place[["width"]]) <= 3,
    place[["width"]] %in% 0:3, is_number(place[["weight"]]),
    is_bounded(place[["weight"]]), is_bounded(place[["period"]]),
    length(place[["period"]]) == length(place[["width"]])
  ))
}

are_parent_steps <- function(steps, n_parts) {
  parent <- cumsum(steps)
  all(steps >= 0, parent < seq_along(parent), sum(parent == 0) == n_parts)
}
