#' Keep only the most persistent branches
#'
#' A branch stays if it passes every rule that is given. Each part of each
#' member is simplified on its own. A tree keeps its root, and a diagram its
#' infinite pairs.
#'
#' @param x An [mt_ensemble], or anything that [as_ensemble()] takes.
#' @param threshold A number from 0 to 1. Drops branches whose persistence is at
#'   most this share of the member's range. TTK's `PersistenceThreshold` differs
#'   in that it always spares the second-largest pair.
#' @param persistence A number. Drops branches whose persistence is at most
#'   this.
#' @param top A whole number. Keeps at most this many branches.
#' @param ... Not used.
#' @return An [mt_ensemble], which remembers the rules, so that a fit applies
#'   them to new members too.
#' @examples
#' x <- data.frame(member = "a", birth = c(0, 1, 2), death = c(10, 5, 2.1))
#' as.data.frame(mt_simplify(x, threshold = 0.05))
#' as.data.frame(mt_simplify(x, top = 1))
#' @export
mt_simplify <- function(x, threshold = NULL, persistence = NULL, top = NULL,
                        ...) {
  check_dots_empty(...)
  x <- as_ensemble(x)
  simplify_ensemble(
    x, check_number(threshold %||% 0, 0, 1, arg = "threshold"),
    check_number(persistence %||% 0, 0, arg = "persistence"),
    if (is.null(top)) Inf else check_count(top)
  )
}
