# The explorer's map: its coordinates, and small pictures of the fields.

# The position columns that the map shows, each with its `title`, the `ends` of
# its domain, and the `turn` after which it repeats, if a longitude.
map_axes <- function(data, table) {
  domains <- Filter(Negate(is.null), distinct_domains(data)$domains)
  axes <- lapply(seq_along(coordinate_names), function(k) {
    entry <- function(name) unlist(lapply(domains, \(one) one[[name]][k]))
    ends <- c(entry("from"), entry("to"))
    axis <- list(title = c(stats::na.omit(entry("name")),
                           coordinate_names[k])[1],
                 turn = if (identical(unique(entry("role")), "longitude")) 360,
                 ends = finite_range(ends, NULL))
    axis$ends <- finite_range(
      c(ends, along_axis(table[[coordinate_names[k]]], axis))
    )
    axis
  })
  names(axes) <- coordinate_names
  axes <- east_first(axes, if (length(domains) > 0) domains[[1]]$role)
  axes <- axes[vapply(names(axes), \(k) any(is.finite(table[[k]])), NA)]
  varies <- vapply(axes, function(axis) diff(axis$ends) > 0, NA)
  if (any(varies)) axes[varies] else utils::head(axes, 1)
}

packed_places <- function(columns, axes) {
  unname(lapply(Map(along_axis, columns[names(axes)], axes), packed))
}

explorer_places <- function(fit, data, axes, field, coords, branches) {
  if (isTRUE(field)) field <- NULL
  is_given <- !is.null(field) && !isFALSE(field)
  if (is_given && (is.null(data) || length(axes) == 0)) {
    raise("argument", "`field` cannot be shown: the fit holds no members that ",
          "know where their extrema lie.",
          hint = "Make them with merge_trees(), and keep a fit with saveRDS().")
  }
  if (length(axes) == 0) {
    return(NULL)
  }
  pictures <- if (!is.null(data) && !isFALSE(field)) {
    explorer_pictures(fit, data, axes, field, coords, branches)
  }
  list(
    titles = I(page_text(vapply(axes, `[[`, "", "title"))),
    box = unname(lapply(axes, function(axis) packed(axis$ends))),
    pictures = as.list(pictures),
    # A composite reads every field, so it keeps to the pictures' limits.
    composites = as.list(if (length(pictures) == nrow(fit$scores)) {
      explorer_composites(fit, axes, field, coords)
    })
  )
}

# `branches` are those of shown_branches(). `bytes` bounds them and the pictures
# together, `values` the reading, and `most` the files opened.
explorer_pictures <- function(fit, data, axes, field, coords, branches,
                              bytes = 3.9e6, values = 1e8, most = 1000) {
  sizes <- vapply(distinct_domains(data)$domains, \(one) prod(one$size), 0)
  if (anyNA(sizes)) {
    grid <- member_fields(data, 1, field, coords)[[1]]
    sizes <- c(length(grid$values), length(grid$mesh$values))
  }
  size <- max(sizes, 1)
  chosen <- pictured_members(fit$scores, clamped(values %/% size, c(6, most)))
  bytes <- max(bytes - 45 * nrow(branches), bytes / 4) / length(chosen)
  wanted <- outlined_rows(branches, chosen, size)
  sights <- c("least", "greatest")[1 + fit$space$descending]
  lost <- NULL
  # In batches, so that only a few large fields are in memory at once.
  batches <- split(chosen, seq_along(chosen) %/% ceiling(1e7 / size))
  pictures <- lapply(unname(batches), function(at) {
    grids <- member_fields(data, at, field, coords)
    lost <<- c(lost, Filter(function(grid) isTRUE(grid$lost), grids))
    usable <- vapply(grids, \(g) setequal(names(g$coords), names(axes)), NA)
    if (!any(usable)) {
      return(NULL)
    }
    own <- wanted[match(at[usable], chosen)]
    rows <- unlist(own, use.names = FALSE)
    # Diagrams have no regions, nor have fields of another variable.
    regions <- tryCatch(stats::setNames(region_cells(
      data, branches$at[rows], branches$part[rows], branches$branch[rows],
      branches$end[rows], field = field, coords = coords
    ), rows - 1L), mtpga_error = function(error) NULL)
    Map(function(j, grid, own) {
      c(list(member = j - 1L),
        outlined_picture(grid, regions[match(own, rows)], axes, sights, bytes))
    }, at[usable], grids[usable], own)
  })
  if (length(lost) > 0) {
    notify("The map shows ", counted(length(lost), "member"), " without a ",
           "field. ", lost[[1]]$reason)
  }
  do.call(c, pictures)
}

# For each `chosen` member, the rows of `branches` to outline, the most needed
# first. Each may have `size` cells, and takes as long as 10,000 at least.
outlined_rows <- function(branches, chosen, size, cells = 1.5e8) {
  count <- max(cells %/% (max(size, 1e4) * length(chosen)), 1)
  is_marked <- branches$is_missed | branches$is_feature
  ranked <- order(!branches$is_missed, !is_marked, -branches$persistence)
  lapply(split(ranked, factor(branches$at[ranked], chosen)), function(rows) {
    utils::head(rows, min(max(sum(is_marked[rows]), count %/% 10, 20), count))
  })
}

# None where the members' grids differ.
explorer_composites <- function(fit, axes, field, coords, bytes = 2e5) {
  grids <- tryCatch(composite_grids(fit, field, coords),
                    mtpga_error = function(error) NULL)
  lapply(unname(grids), field_picture, axes, "strongest", bytes / length(grids))
}

# Those at the far ends of the axes, and then an even sample.
pictured_members <- function(scores, count) {
  far <- utils::head(unique(c(apply(scores, 2, function(axis) {
    c(which.min(axis), which.max(axis))
  }))), count)
  rest <- setdiff(seq_len(nrow(scores)), far)
  room <- min(count - length(far), length(rest))
  sort(c(far, rest[round(seq(1, length(rest), length.out = room))]))
}
