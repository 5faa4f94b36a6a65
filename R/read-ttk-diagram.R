# TTK's persistence diagrams. A content of kind "ttk_pairs" has for each pair
#   low, high  its values; TTK calls the lower one the birth, also for a maximum
#   degree     its PairType
#   side       "join" for a minimum, "split" for a maximum, "both" for the
#              global pair, "" for two saddles, "again" for the global maximum's
#              second pair, or NA if only the degree tells
#   row        its line or cell
#   labels     columns that say which diagram and cluster it is in, if several
# and in `at` the positions of the `low` and the `high` ends, where known.

#' @rdname files_vtk
#' @name files_vtk
#' @section TTK:
#' **Diagrams** come as VTK files, drawn or embedded in the domain, or as
#' ParaView's CSV of their points or cells. Pairs of a maximum form the part
#' `"split"`, and pairs of a minimum `"join"`. They are told apart by
#' `CriticalType`, or else by `PairType`. If there are both, `type` picks one,
#' and otherwise it overrides the files. `dimension` picks by `PairType`
#' instead, which also reaches the pairs of two saddles.
#'
#' The global pair is in each part, with its finite death, so a distance over
#' both parts counts it twice. TTK's diagram has it once; only its clustering
#' into several clusters copies it.
#'
#' TTK's default backend also pairs the global maximum with a saddle, unless it
#' is told to ignore the boundary. That pair is left out with a message, except
#' under `dimension`. Its other pairs of maxima may differ from a split tree's
#' where they reach the boundary.
#'
#' A clustering's diagrams and centroids are members, with `ClusterId` as info.
#' Its matchings are refused.
#'
#' **Trees** need a file of nodes and one of arcs, which are matched in order. A
#' segmentation in the same collection is passed over.
NULL

ttk_diagram_content <- function(vtk) {
  cell <- optional_column(vtk, "CellData")
  point <- optional_column(vtk, "PointData")
  cells <- vtk_cells(vtk)
  if (any(cells$size != 2)) {
    refuse_file("its pairs are not lines of two points.")
  }
  id <- cell("PairIdentifier") %||% cell("PairID")
  degree <- cell("PairType")
  # Some of TTK's clusterings number the diagonal as a last pair. It alone has
  # no points of its own.
  shared <- duplicated(cells$points)
  rows <- which(id != -1 & !(shared[c(TRUE, FALSE)] & shared[c(FALSE, TRUE)] &
                               (degree %||% 0) %in% -1))
  pairs <- point_pairs(point, vtk_points(vtk), ttk_coordinates(vtk),
                       matrix(cells$points, 2)[, rows, drop = FALSE],
                       given_values(cell, rows))
  ttk_pairs(pairs, rows, degree[rows], cell("IsFinite")[rows],
            diagram_labels(point, pairs$first))
}

# What the two `ends` of each pair say: its `low` and `high` values unless the
# cells give these `values`, their `critical` types, their places `at`, and the
# field's `vertex` at the high one. point(name) gives an array or NULL.
point_pairs <- function(point, points, at, ends, values = NULL) {
  critical <- point("CriticalType")
  # A critical type is 0 at a minimum and 3 at a maximum; others are saddles.
  height <- if (is.null(critical)) points[, 2] else
    ifelse(critical > 3, 1.5, critical)
  swap <- (height[ends[1, ]] > height[ends[2, ]]) %in% TRUE
  ends[, swap] <- ends[2:1, swap]
  low <- ends[1, ]
  high <- ends[2, ]
  # A pair is drawn from (birth, birth) up to (birth, death).
  drawn <- isTRUE(all(points[low, 1] == c(points[low, 2], points[high, 1])))
  values <- values %||% given_values(point, low, high)
  if (is.null(values) && !drawn) {
    refuse_file("it has no `Birth` and `Persistence`, and its points do not ",
                "draw a diagram.",
                hint = "Export it with TTK's \"Embed in Domain\" off.")
  }
  at <- at %||% if (!drawn && !all(is.na(points))) points
  ends <- list(low = low, high = high)
  c(values %||% lapply(ends, function(end) points[end, 2]), list(
    critical = if (!is.null(critical)) lapply(ends, \(end) critical[end]),
    at = if (!is.null(at)) lapply(ends, \(end) at[end, , drop = FALSE]),
    vertex = point("ttkVertexScalarField")[high], first = low
  ))
}

# Older clusterings put all diagrams, or all centroids, into one file.
diagram_labels <- function(point, at) {
  cluster <- point("ClusterID")[at]
  member <- point("DiagramID")[at] %||% cluster
  if (length(unique(member)) > 1) {
    c(list(member = label_text(member)),
      list(ClusterId = cluster)[!is.null(cluster)])
  }
}

# A function that gives an array by name, or NULL.
optional_column <- function(vtk, section) {
  found <- vtk_array_names(vtk, section)
  function(name) if (name %in% found) vtk_column(name, vtk, section)
}

# Where the points lie in the field's domain, if they are drawn elsewhere.
ttk_coordinates <- function(vtk) {
  found <- vtk_array_names(vtk, "PointData")
  apart <- found[match(paste0("coordinates_", c("x", "y", "z")),
                       tolower(found))]
  if (!anyNA(apart)) {
    do.call(cbind, lapply(apart, vtk_column, vtk = vtk))
  } else if ("Coordinates" %in% found) {
    at <- vtk_column("Coordinates", vtk, components = NA)
    if (NCOL(at) == 3) at
  }
}

given_values <- function(column, i, top = i) {
  low <- column("Birth")[i]
  high <- column("Death")[top] %||% (low + column("Persistence")[i])
  if (!is.null(low) && length(high) == length(low)) list(low = low, high = high)
}

ttk_pairs <- function(pairs, row, degree = NULL, finite = NULL, labels = NULL) {
  critical <- pairs$critical
  n <- length(row)
  degree <- degree %||% pmin(critical$low %||% double(n), 2)
  if (anyNA(degree)) refuse_file("a pair's `PairType` is missing.")
  side <- rep(NA_character_, n)
  if (!is.null(critical)) {
    side <- c("", "join", "split", "both")[
      1 + (critical$low %in% 0) + 2 * (critical$high %in% 3)
    ]
  }
  # A class that never dies is drawn up to the global maximum.
  endless <- degree < 0 | (finite %||% 1) %in% 0
  if (!any(endless) && is.null(critical) && all(is.na(finite))) {
    # With nothing to mark it, the global pair is the longest of a minimum.
    length <- ifelse(degree == 0, pairs$high - pairs$low, NA)
    endless[which.max(length)] <- TRUE
  }
  side[endless & degree <= 0 & !side %in% "split"] <- "both"
  side[endless & degree > 0] <- ""
  pairs <- c(pairs, list(kind = "ttk_pairs", row = row, side = side,
                         degree = pmax(degree, 0), labels = labels))
  for (own in split(seq_len(n), labels$member %||% rep(1, n))) {
    pairs <- single_global_pair(pairs, own)
  }
  pairs
}

# TTK may list the global maximum twice. Its default backend also pairs it with
# a saddle, and its clustering copies the global pair, to have one of a minimum
# and one of a maximum. That "copy" is in no part and of no degree.
single_global_pair <- function(pairs, own) {
  side <- pairs$side[own]
  lowest <- own[side %in% if ("both" %in% side) "both" else "join"]
  global <- lowest[which.max((pairs$high - pairs$low)[lowest])]
  if (length(global) == 0) {
    return(pairs)
  }
  # A death is a sum, often of single-precision numbers.
  near <- 2^-22 * max(abs(c(pairs$low[global], pairs$high[global])))
  same <- function(x, near = 0) (abs(x[own] - x[global]) <= near) %in% TRUE
  others <- own != global & same(pairs$high, near) &
    (side %in% c("split", "both") | (is.na(side) & pairs$degree[own] > 0))
  copy <- own[others & same(pairs$low)]
  if (length(copy) > 0) {
    pairs$side[c(global, copy[1])] <- c("both", "copy")
    if (!is.null(pairs$at)) pairs$at$high[global, ] <- pairs$at$high[copy[1], ]
  } else if ("both" %in% side) {
    place <- cbind(double(length(pairs$row)), pairs$vertex, pairs$at$high)
    for (k in seq_len(ncol(place))) others <- others & same(place[, k])
    again <- own[others & !side %in% "both"]
    pairs$side[again[which.min(pairs$low[again])]] <- "again"
  }
  # The minimum of a further piece of the domain has no maximum of its own.
  pairs$side[setdiff(own[pairs$side[own] %in% "both"], global)] <- "join"
  pairs
}

paraview_words <- c(
  "pairidentifier", "pairtype", "criticaltype", "isfinite",
  paste0("points", c(":0", ":1", "_0", "_1"))
)

# ParaView's CSV has a row for each pair if it holds the cell data, and two if
# it holds the point data.
paraview_content <- function(sheet) {
  sheet$names <- sub("[:_]", ":", fold_names(sheet$names))
  axes <- c(paste0("points:", 0:2),
            paste0("coordinates:", c(0:2, "x", "y", "z")))
  columns <- number_columns(sheet, intersect(sheet$names, c(
    paraview_words, "birth", "death", "persistence",
    "ttkvertexscalarfield", axes
  )))$values
  column <- function(name) columns[[tolower(name)]]
  if (is.null(column("PairIdentifier"))) {
    return(paraview_points(columns, column, axes, sheet$line))
  }
  rows <- which(!column("PairIdentifier") %in% -1)
  values <- given_values(column, rows)
  if (is.null(values)) {
    refuse_file("this cell data of a diagram has no `Birth` and `Persistence`.",
                hint = "Export the point data instead, or save a .vtu.")
  }
  ttk_pairs(values, sheet$line[rows], column("PairType")[rows],
            column("IsFinite")[rows])
}

paraview_points <- function(columns, column, axes, lines) {
  n <- length(lines)
  if (n %% 2 == 1) {
    refuse_file("the point data of a diagram has two rows for each pair, but ",
                "this has ", counted(n, "row"), ".")
  }
  matrix_of <- function(names) {
    if (all(names %in% names(columns))) do.call(cbind, unname(columns[names]))
  }
  points <- matrix_of(axes[1:3]) %||% matrix(NA_real_, n, 3)
  at <- matrix_of(axes[7:9]) %||% matrix_of(axes[4:6])
  ends <- matrix(seq_len(n), 2)
  ttk_pairs(point_pairs(column, points, at, ends), lines[ends[1, ]])
}

# Turns each "ttk_pairs" into a "table". All are judged together, since one
# member may happen to have no pair of some side.
settle_ttk_pairs <- function(contents, settings) {
  own <- which(content_kinds(contents) == "ttk_pairs")
  if (length(own) == 0) {
    return(contents)
  }
  top <- max(1, unlist(lapply(contents[own], function(pairs) {
    pairs$degree[!pairs$side %in% ""]
  })))
  diagrams <- lapply(contents[own], function(pairs) {
    by_degree <- c("join", "", "split")[1 + (pairs$degree > 0) +
                                          (pairs$degree == top)]
    pairs$side <- ifelse(is.na(pairs$side), by_degree, pairs$side)
    pairs
  })
  parts <- if (is.null(settings$dimension)) {
    ttk_parts(unlist(lapply(diagrams, `[[`, "side")), settings$type)
  }
  contents[own] <- lapply(diagrams, function(pairs) {
    pairs$table <- if (is.null(parts)) {
      degree_table(pairs)
    } else {
      side_table(pairs, parts)
    }
    replace(pairs, "kind", "table")
  })
  contents
}

# For each part to make, the sides of the pairs that it takes.
ttk_parts <- function(sides, type) {
  found <- intersect(c("split", "join"), sides)
  if ("" %in% sides) {
    notify("Left out ", counted(sum(sides == ""), "pair"),
           " with no minimum or maximum. ",
           "Choose pairs by their PairType with `dimension`.")
  }
  if ("again" %in% sides) {
    notify("Left out ", counted(sum(sides == "again"), "pair"),
           " of a saddle and the global maximum, which the global pair has ",
           "too. `dimension` keeps such pairs.")
  }
  parts <- type %||% if (length(found) > 0) found else "join"
  if (identical(parts, "both")) parts <- c("split", "join")
  lapply(stats::setNames(nm = parts), function(part) {
    overrides <- length(parts) == 1 && length(found) == 1
    c("both", if (overrides) found else part)
  })
}

position_columns <- function(at) {
  if (!is.null(at)) list(x = at[, 1], y = at[, 2], z = at[, 3])
}

degree_table <- function(pairs) {
  kept <- pairs$side != "copy"
  lined_table(lapply(c(
    pairs$labels,
    list(dimension = pairs$degree, birth = pairs$low, death = pairs$high),
    position_columns(pairs$at$low)
  ), `[`, kept), pairs$row[kept])
}

side_table <- function(pairs, parts) {
  # A last row of no persistence keeps a part that has no pairs.
  firsts <- which(!duplicated(pairs$labels$member %||% 1))
  rows <- lapply(parts, \(sides) c(which(pairs$side %in% sides), -firsts))
  i <- unlist(rows, use.names = FALSE)
  labels <- lapply(pairs$labels, `[`, abs(i))
  i[i < 0] <- NA
  part <- rep(names(parts), lengths(rows))
  split <- part == "split"
  value <- function(first, second) {
    ifelse(is.na(i), 0, ifelse(split, first[i], second[i]))
  }
  at <- pairs$at$low[i, , drop = FALSE]
  if (!is.null(at)) at[split, ] <- pairs$at$high[i[split], ]
  lined_table(c(
    labels,
    list(part = part, birth = value(pairs$high, pairs$low),
         death = value(pairs$low, pairs$high)),
    position_columns(at)
  ), pairs$row[i])
}
