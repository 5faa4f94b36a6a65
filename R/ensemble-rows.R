# Each reader adds `birth` and `death` to `rows$at`, and for trees `branch` and
# `parent`, the parent's position among the rows.

read_pairs <- function(rows) {
  columns <- value_columns(names(rows$columns))
  birth <- number_column(rows, columns[1], "Drop the row, or fill it in.")
  death <- number_column(
    rows, columns[2], "Drop the row, or use Inf for a feature that never dies."
  )
  endless <- which(is.infinite(birth) & birth == death)[1]
  if (!is.na(endless)) {
    abort_row(rows, endless, "both its values are ", death[endless], ".")
  }
  rows$at$birth <- birth
  rows$at$death <- death
  if (!is.null(rows$columns[["branch"]])) {
    rows$at$branch <- complete_column(rows, "branch")
    label_keys(rows, "branch", rows$at$branch)
  }
  rows
}

read_branches <- function(rows) {
  rows <- read_pairs(rows)
  parent <- link_parents(rows, "branch")
  low <- pmin(rows$at$birth, rows$at$death)
  high <- pmax(rows$at$birth, rows$at$death)
  outside <- which(low < low[parent] | high > high[parent])[1]
  if (!is.na(outside)) {
    interval <- function(i) paste0("[", low[i], ", ", high[i], "]")
    abort_row(
      rows, outside, "the branch ", interval(outside), " lies outside its ",
      "parent ", interval(parent[outside]), " in row ",
      rows$at$row[parent[outside]], ".",
      hint = "A branch must nest in its parent. Without `parent` it is a pair."
    )
  }
  rows$at$parent <- parent
  rows
}

read_nodes <- function(rows, type) {
  value <- finite_column("value", rows)
  parent <- link_parents(rows, "node")
  step <- sign(value - value[parent])
  descending <- group_directions(rows, step, c("above", "below"), "its parent")
  group <- row_groups(rows)
  against <- which(step == c(join = 1, split = -1, both = 2)[type %||% "both"])
  if (length(against) > 0) {
    abort_row(rows, against[1], "the node does not belong to a ", type,
              " tree: it lies on the wrong side of its parent.")
  }
  height <- ifelse(descending[group] %in% TRUE, -value, value)
  found <- .Call(ffi_branches_of_nodes,
                 list(parent = parent, height = height, run = run_options()))
  rows <- slice_rows(rows, found$leaf)
  rows$at$birth <- value[found$leaf]
  rows$at$death <- value[found$saddle]
  rows$at$branch <- plain_column(rows, "node")
  rows$at$parent <- found$parent
  rows
}

# A number for each label within its tree. Refuses a label that is used twice.
label_keys <- function(rows, column, labels, levels = unique(labels)) {
  keys <- (row_groups(rows) - 1) * length(levels) + match(labels, levels)
  twice <- anyDuplicated(keys)
  if (twice > 0) {
    abort_row(rows, twice, column, " ", described(labels[twice]),
              " is already in row ", rows$at$row[match(keys[twice], keys)], ".")
  }
  keys
}

link_parents <- function(rows, column) {
  labels <- complete_column(rows, column)
  named <- plain_column(rows, "parent")
  if (is.character(labels) != is.character(named)) {
    labels <- label_text(labels)
    named <- label_text(named)
  }
  if (is.character(named) && !"" %in% labels) named[named %in% ""] <- NA
  levels <- unique(labels)
  keys <- label_keys(rows, column, labels, levels)
  group <- row_groups(rows)
  parent <- match((group - 1) * length(levels) + match(named, levels), keys)
  lost <- which(is.na(parent) & !is.na(named))[1]
  if (!is.na(lost)) {
    abort_row(rows, lost, "its parent ", described(named[lost]),
              " does not exist.", hint = "The root's `parent` must be NA.")
  }
  check_rooted(rows, parent, group)
  parent
}

check_rooted <- function(rows, parent, group) {
  roots <- which(is.na(parent))
  second <- roots[anyDuplicated(group[roots])]
  if (length(second) > 0) {
    first <- roots[match(group[second], group[roots])]
    abort_row(rows, second, "it is a second root, beside row ",
              rows$at$row[first], ".",
              hint = "A tree has one root. For a diagram, drop `parent`.")
  }
  looped <- which(is.na(node_depths(parent)))[1]
  if (!is.na(looped)) {
    abort_row(rows, looped, "its parents form a cycle, and never reach a root.")
  }
  bare <- setdiff(seq_len(group_count(rows)), group)[1]
  if (!is.na(bare)) {
    n_parts <- max(length(rows$parts), 1L)
    part <- rows$parts[(bare - 1) %% n_parts + 1]
    abort_member(
      rows$members[(bare - 1) %/% n_parts + 1], "it has no rows",
      if (n_parts > 1) paste(" for part", part),
      ", but a tree needs a root.",
      hint = "If it is an unused factor level, use droplevels()."
    )
  }
}

assemble_members <- function(rows, recipe) {
  groups <- split_groups(row_groups(rows), group_count(rows))
  at <- rows$at
  within <- integer(length(at$row))
  within[unlist(groups, use.names = FALSE)] <- sequence(lengths(groups))
  position <- lapply(rows$columns[place_columns(rows$columns)], as.double)
  parts <- Map(function(i, descending) {
    part <- new_part(
      at$birth[i], at$death[i], if (!is.null(at$parent)) within[at$parent[i]],
      at$branch[i] %||% seq_along(i), descending,
      if (length(position) > 0) lapply(position, `[`, i)
    )
    part["relative"] <- list(stored_relative(part, rows$columns, i))
    simplify_part(part, rows$members[at$member[i[1]]])
  }, groups, rows$descending)
  n_parts <- length(rows$parts)
  new_ensemble(lapply(seq_along(rows$members), function(m) {
    own <- parts[(m - 1) * n_parts + seq_len(n_parts)]
    new_member(stats::setNames(own, rows$parts), recipe, name = rows$members[m])
  }), rows$members)
}

# The normalised coordinates that as.data.frame() wrote, unless the table's
# births and deaths have since been changed.
stored_relative <- function(part, columns, i) {
  if (is.null(columns[["adjusted"]]) || is.null(part$parent)) {
    return(NULL)
  }
  text <- as.character(columns[["adjusted"]][i[1]])
  relative <- list(
    low = columns[["relative_low"]][i], high = columns[["relative_high"]][i],
    epsilon = suppressWarnings(as.double(strsplit(text, " ")[[1]]))
  )
  if (!all(vapply(relative, is.numeric, NA),
           length(relative$epsilon) %in% 3:4) ||
      anyNA(relative, recursive = TRUE)) {
    return(NULL)
  }
  low <- pmin(part$birth, part$death)
  high <- pmax(part$birth, part$death)
  raw <- function(share) low[part$parent] + share * (high - low)[part$parent]
  error <- abs(c(raw(relative$low) - low, raw(relative$high) - high))
  if (all(error <= 1e-12 * max(abs(low), abs(high)), na.rm = TRUE)) {
    lapply(relative, as.double)
  }
}
