#' From the origin's branches back to the data
#'
#' [pga_drivers()] names the branches of the origin that drive each axis.
#' This finds them in the members, and says where they lie in the field.
#'
#' A feature in a member is the branch that is matched with it in that member's
#' own [reconstruction][fitted.mt_pga]. So a feature that is slight in the
#' origin is still found where it is large. The drivers, the correlations and
#' the plots all use this matching. With `method = "paper"`, and in a fit saved
#' by version 0.1, it is the matching with the origin.
#'
#' @param fit A fit from [pga()].
#' @param branch Whole numbers: the origin's branches to look for, as labelled
#'   in [pga_drivers()]. `NULL` means all.
#' @param part Strings: the parts to look in, such as `"split"`. `NULL` means
#'   all.
#' @param ... Not used.
#' @param end `"birth"` for the place of each extremum, or `"death"` for where a
#'   root ends: the opposite extremum of the field. That is `NA` for other
#'   branches, and for members that were not made from fields.
#' @return A data frame of class `mt_features`, with a row for each branch of
#'   the origin and each member: the origin's `part` and `branch`; the `member`;
#'   and its matching branch's label `member_branch`, `birth`, `death`, and
#'   place `x`, `y`, `z`. The last six are `NA` if the member has no such
#'   branch, and a coordinate is `NA` if the ensemble does not hold it. Then
#'   `boundary` says whether the extremum is on the outer edge of the grid, so
#'   that the true one may lie outside. An axis that wraps round has no edge,
#'   holes do not count, and for a mesh or an unknown domain it is `NA`. The
#'   members' [mt_info()] follows; a name that is taken gets a suffix.
#' @examples
#' fit <- pga(merge_trees(simulate_fields(12, seed = 1)))
#' pga_features(fit, pga_drivers(fit)$branch[1])
#' @export
pga_features <- function(fit, branch = NULL, part = NULL, ...,
                         end = c("birth", "death")) {
  check_dots_empty(...)
  origin <- chosen_branches(origin_branches(check_fit(fit)), branch, part,
                            fit$space$parts)
  origin$end <- rep(check_choice(end, c("birth", "death")), nrow(origin))
  columns <- c("birth", "death", "x", "y", "z")
  matched <- matched_columns(fit, origin, "to find their features",
                             c("branch", columns))
  n <- nrow(fit$scores)
  table <- c(
    list(part = rep(fit$space$parts[origin$part], each = n),
         branch = rep(origin$branch, each = n),
         member = rep(names(fit$data), nrow(origin)),
         member_branch = c(matched$branch)),
    lapply(stats::setNames(nm = columns), function(name) {
      c(matched[[name]] %||% rep(NA_real_, n * nrow(origin)))
    })
  )
  member <- rep(seq_len(n), nrow(origin))
  table$boundary <- boundary_flags(table[coordinate_names], fit$data, member)
  table <- c(table, lapply(fit$info[-1], `[`, member))
  new_table(stats::setNames(table, make.unique(names(table))), "mt_features")
}

chosen_branches <- function(origin, branch, part, parts) {
  if (!is.null(part)) {
    if (!is.character(part)) abort_argument("part", "strings", part)
    if (!all(part %in% parts)) {
      raise("argument", "The fit has no part ",
            listed(quoted(setdiff(part, parts)), "or"), ", only ",
            listed(quoted(parts)), ".")
    }
    origin <- origin[parts[origin$part] %in% part, ]
  }
  if (is.null(branch)) {
    return(origin)
  }
  if (!is.numeric(branch)) abort_argument("branch", "whole numbers", branch)
  if (!all(branch %in% origin$branch)) {
    raise("argument", "The origin has no branch ",
          listed(setdiff(branch, origin$branch), "or"), ".",
          hint = "pga_correlation() lists its branches.")
  }
  origin[origin$branch %in% branch, ]
}
