#' The optimal matching between two members
#'
#' @param x,y One member each: an element of an [mt_ensemble], or anything that
#'   [as_ensemble()] turns into one member.
#' @inheritParams mt_dist
#' @return A data frame of class `mt_match`, by falling cost within each part:
#'   `part`, the branch `from` in `x`, the branch `to` in `y`, and `cost`. `NA`
#'   is the diagonal. The costs sum to the squared distance.
#' @examples
#' trees <- merge_trees(simulate_fields(2, 2, seed = 1)$fields, threshold = 0.1)
#' matching <- mt_match(trees[[1]], trees[[2]])
#' matching
#' c(sqrt(sum(matching$cost)), mt_dist(trees))
#' @export
mt_match <- function(x, y, metric = NULL, ...) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x) %||% own_metric(y)
  x <- one_member(x)
  y <- one_member(y)
  both <- side_by_side(x, y)
  metric <- as_metric(metric, both)
  check_infinite_pairs(both, c(names(x), names(y)), metric)
  edges <- match_rows(both, make_space(metric, both))
  edges <- lapply(edges, `[`, order(edges$part, -edges$cost, edges$from))
  new_table(list(
    part = part_names(both)[edges$part],
    from = branch_values(both[[1]], "branch", edges$part, edges$from),
    to = branch_values(both[[2]], "branch", edges$part, edges$to),
    cost = edges$cost
  ), "mt_match", members = both)
}

# The matching of two members, with parts and branches by position.
match_rows <- function(both, space) {
  naming_members(names(both), .Call(ffi_matching, list(
    members = both, space = space, run = run_options()
  )))
}

# One column of a member's branches, at the given parts and rows.
branch_values <- function(member, column, part, row) {
  values <- lapply(member$parts, `[[`, column)
  offsets <- cumsum(c(0L, lengths(values, use.names = FALSE)))
  unlist(values, use.names = FALSE)[offsets[part] + row]
}
