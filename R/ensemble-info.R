#' What is known about each member
#'
#' Info is whatever you know about the members, such as a class, a time or a
#' parameter. It follows them into layouts and plots.
#'
#' @section Values for each member:
#' Classes, groups, weights, folds and colours are all given in the same way.
#'
#' * A bare or quoted name is a column of the info. For `classes`, `groups`,
#'   `weights` and `folds`, your own variable of that name comes first.
#' * A vector whose names are all members' is matched by name. If only some are,
#'   that is an error.
#' * Any other vector goes by position, and needs a value for each member.
#'
#' @section Sample sheets:
#' A table is joined on its column `member`; else on its row names, or on any
#' other column, that holds the members' names. Such a column may differ from
#' them in case, padding, or a file's folder and extension: `Run 07` names
#' `run_7`. One that holds only some of the names is an error. Failing that, a
#' column may hold the numbers in all the names: 7 for `run_7`, or `30/04/2020`
#' for `2020-04-30`. Any other table goes by position, and says so if it has a
#' label for each row.
#'
#' Where members are numbered, a dose or a rank can look like their names. So
#' the numbers from 1 on are a key only in a column with a name such as `id`,
#' `sample` or `subject`; for `run_1`, `run_2` and so on, `id` or `run`.
#'
#' @section Runs through time:
#' `by` gives each member's run, and `time` its time, as numbers or dates. A run
#' is put in the order of its times, and none may be missing or repeated.
#' `time = FALSE` takes the members of each run in their order, at even steps.
#' *The info's time* is a column that holds dates, or has a name such as `time`,
#' `t`, `year` or `step`.
#'
#' @param x An [mt_ensemble], or anything that [as_ensemble()] takes.
#'   `mt_info()` also takes a [pga()] fit.
#' @param value A data frame with one row for each member, or `NULL` to remove
#'   all info. It is joined as described below. `dimension` and the columns of
#'   [as.data.frame.mt_ensemble()] cannot be info, but `x`, `y` and `z` can: in
#'   that table they are `x_info`, `y_info` and `z_info`.
#' @return A data frame: `member`, then your columns.
#' @examples
#' x <- as_ensemble(data.frame(member = c("a", "b"), birth = 0, death = 4:5))
#' mt_info(x) <- data.frame(member = c("b", "a"), class = c("late", "early"))
#' mt_info(x)
#' @export
mt_info <- function(x) UseMethod("mt_info")

#' @export
mt_info.default <- function(x) info_table(as_ensemble(x))

#' @rdname mt_info
#' @export
`mt_info<-` <- function(x, value) {
  x <- as_ensemble(x)
  add_info(new_ensemble(lapply(unclass(x), function(member) {
    member$info <- list()
    member
  })), value)
}
