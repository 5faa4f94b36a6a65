# What the methods for broom's generics share.

# Table makers pass these two to every model.
check_tidy_dots <- function(...) {
  given <- list(...)
  if (isTRUE(given[["conf.int"]])) {
    raise("argument", "There are no intervals in this table.",
          hint = "For those of a fit's axes, see pga_bootstrap().")
  }
  given[c("conf.int", "conf.level")] <- NULL
  do.call(check_dots_empty, given, quote = TRUE)
}

# The user's `data`, in its order, or else the `own` columns of the members, and
# then `columns`, which have a value for each of own$member.
augmented <- function(data, own, columns) {
  if (is.null(data)) {
    return(with_columns(own, columns))
  }
  if (!is.data.frame(data)) abort_argument("data", "a data frame", data)
  rows <- sheet_rows(data, own$member, "`data`", "argument")
  data[names(columns)] <- lapply(columns, `[`, order(rows))
  data
}
