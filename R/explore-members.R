# The members' branches, as the explorer takes them.

# The rows of the branch `table` that the page holds, part after part and
# parents first. They gain their member's position `at`, their `group` (the
# member's part), `parent` within that group, origin's `node`, the `end` to
# outline, and `is_feature` and `is_missed`. Where there is no room for all,
# those two kinds come first.
shown_branches <- function(fit, data, table, top, budget = 2e5) {
  sizes <- part_sizes(data)
  group <- rep(seq_along(sizes), sizes)
  before <- cumsum(c(0L, sizes))
  parent <- rep(NA_integer_, length(group))
  if (fit$space$is_tree) {
    parent <- before[group] + unlist(lapply(all_parts(data), `[[`, "parent"))
  }
  node <- matching_nodes(fit, before)
  at <- rep(seq_along(data), branch_counts(data))
  missed <- missed_branches(fit, data)
  is_clear <- rounded_beside(sqrt(missed$cost), fit$scores) > 0
  is_missed <- (table$part == missed$part[at] & is_clear[at] &
                  table$branch == missed$branch[at]) %in% TRUE
  is_feature <- node %in% top$node
  is_far <- node %in% top$node[top$end == "death"] & is.na(table$parent %||% 0)
  rows <- order(group, !with_ancestors(is_feature | is_missed, parent),
                -table$persistence, node_depths(parent))
  rank <- replace(group, rows, sequence(sizes))
  table$parent <- rank[parent]
  rows_of(new_table(c(Filter(Negate(is.null), table), list(
    at = at, group = group, node = node, end = c("birth", "death")[1 + is_far],
    is_feature = is_feature, is_missed = is_missed
  ))), rows[rank[rows] <= fair_share(sizes, budget)])
}

# One table for all, since a list for each member is slow to write and to read.
explorer_members <- function(data, branches, axes) {
  sizes <- part_sizes(data)
  missed <- which(branches$is_missed)
  list(
    first = I(cumsum(c(0L, tabulate(branches$group, length(sizes))))),
    total = I(sizes), low = packed(pmin(branches$birth, branches$death)),
    high = packed(pmax(branches$birth, branches$death)),
    parent = from_zero(branches$parent), node = from_zero(branches$node),
    place = packed_places(as.list(branches), axes),
    missed = from_zero(missed[match(seq_along(data), branches$at[missed])])
  )
}

# The origin's node that each of the members' branches matches, or NA. `before`
# counts the branches before each part.
matching_nodes <- function(fit, before) {
  origin <- origin_branches(fit)
  row <- fit$matching[origin$node, , drop = FALSE]
  part <- (col(row) - 1L) * length(fit$space$parts) + origin$part
  found <- which(!is.na(row))
  replace(rep(NA_integer_, max(before)), before[part[found]] + row[found],
          origin$node[row(row)[found]])
}

with_ancestors <- function(chosen, parent) {
  rows <- which(chosen)
  while (length(rows) > 0) {
    rows <- parent[rows]
    rows <- rows[!is.na(rows) & !chosen[rows]]
    chosen[rows] <- TRUE
  }
  chosen
}

# The largest cap on `counts`, of at least 1, that keeps their sum in `budget`.
fair_share <- function(counts, budget) {
  counts <- sort(as.double(counts))
  spent <- cumsum(counts) - counts
  caps <- floor((budget - spent) / rev(seq_along(counts)))
  max(c(caps[caps < counts], Inf)[1], 1)
}
