# The explorer's surface, or NULL for none. `surface` is the user's argument.
explorer_surface <- function(fit, surface, threads, progress) {
  if (isTRUE(surface)) surface <- default_surface(fit, threads, progress)
  if (isFALSE(surface)) {
    return(NULL)
  }
  check_own_surface(surface, fit)
  grid <- surface$grid
  cloud <- function(table) lapply(as.list(table)[c("x", "y", "z")], packed)
  list(
    u = packed(grid$PG1[grid$j == 1]), v = packed(grid$PG2[grid$i == 1]),
    grid = cloud(grid), members = cloud(surface$members)
  )
}

# FALSE if the first two axes span no surface, or it would take too long.
default_surface <- function(fit, threads, progress) {
  ends <- axis_spans(fit)
  if (ncol(ends) < 2 || any(ends[1, 1:2] == ends[2, 1:2])) {
    return(FALSE)
  }
  n <- surface_side(fit)
  if (n < 3) {
    notify("The surface is left out, as it would take long for trees this ",
           "large. To show it, pass `surface = pga_surface(fit, n = 3)`.")
    return(FALSE)
  }
  pga_surface(fit, n = n, threads = threads, progress = progress)
}

# The finest grid, up to 8 a side, whose distances fit a budget of a few
# seconds. It is counted and not timed, so a fit always gives the same page.
# Trees are largest at the corners, where the origin's tiny branches have grown.
surface_side <- function(fit, budget = 1e8) {
  ends <- axis_spans(fit)
  moves <- matrix(fit$basis$direction, ncol = fit_rank(fit))[, 1:2]
  work <- apply(expand.grid(ends[, 1], ends[, 2]), 1, function(scores) {
    distance_work(fit$basis$parent, c(fit$basis$values) + c(moves %*% scores))
  })
  n <- 1:8
  max(n[n^2 * (n^2 - 1) / 2 * max(work) <= budget])
}

# A distance's work grows with the branches, and with the pairs of them that
# could match: those of one depth, where one's middle lies within the other.
distance_work <- function(parent, values) {
  values <- matrix(values, length(parent))
  alive <- which(values[, 2] > values[, 1])
  levels <- split(alive, node_depths(parent)[alive])
  30 * nrow(values) + sum(vapply(levels, function(rows) {
    middles <- sort(values[rows, 1] + values[rows, 2]) / 2
    sum(as.double(findInterval(values[rows, 2], middles) -
                    findInterval(values[rows, 1], middles)))
  }, 0))
}

check_own_surface <- function(surface, fit) {
  if (!inherits(surface, "mt_surface") || !is.list(surface)) {
    abort_argument("surface", "TRUE, FALSE or a result of pga_surface()",
                   surface)
  }
  places <- c("PG1", "PG2", "x", "y", "z")
  if (!has_numbers(surface[["grid"]], c("i", "j", places)) ||
        !has_numbers(surface[["members"]], places) ||
        !is_square_grid(surface$grid)) {
    abort_edited("surface")
  }
  scores <- c(surface$members$PG1, surface$members$PG2)
  own <- utils::head(c(fit$scores), 2 * nrow(fit$scores))
  if (!isTRUE(all.equal(scores, own))) {
    raise("argument", "`surface` was made from another fit.",
          hint = "Make it with pga_surface(fit).")
  }
}

has_numbers <- function(table, columns) {
  is.data.frame(table) && all(columns %in% names(table)) &&
    all(vapply(as.list(table)[columns], function(column) {
      is.numeric(column) && all(is.finite(column))
    }, NA))
}

is_square_grid <- function(grid) {
  n <- round(sqrt(nrow(grid)))
  n >= 2 && nrow(grid) == n^2 && all(grid$i == seq_len(n)) &&
    all(grid$j == rep(seq_len(n), each = n))
}
