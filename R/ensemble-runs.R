# Members as runs through time. ?mt_info states the rule.

# The runs that the values or quosures `by` and `time` describe:
#   rows   for each run, by its label, its members' positions in time order
#   by     each member's label, or NULL
#   step   each member's position within its run
#   time   the `title` and `values` of the members' times, or NULL
#   times  those as numbers, or else the steps
# With `guess`, a `time` of NULL means the info's own, if it has any.
member_runs <- function(info, by = NULL, time = NULL, guess = TRUE) {
  by <- member_values(by, info, "by")
  run <- group_numbers(by, info, "by") %||% rep(1L, nrow(info))
  time <- given_value(time, info, "time")
  if (is.null(time) && guess) {
    found <- time_columns(info)
    time <- c(Filter(\(name) !any(is_bad_time(info[[name]], run)), found),
              found, list(NULL))[[1]]
  }
  values <- if (!isFALSE(time)) member_values(time, info, "time")
  time <- if (!is.null(values)) {
    list(title = if (rlang::is_string(time)) time else "time", values = values)
  }
  if (!is.null(time)) check_times(time, run, info$member, by)
  sorted <- order(run, as.double(values %||% run))
  step <- sequence(tabulate(run))[order(sorted)]
  list(
    rows = stats::setNames(split(sorted, run[sorted]),
                           if (!is.null(by)) label_text(unique(by))),
    by = by, step = step, time = time, times = as.double(values %||% step)
  )
}

is_bad_time <- function(times, run) {
  times <- as.double(times)
  !is.finite(times) | duplicated(complex(real = times, imaginary = run))
}

check_times <- function(time, run, members, by) {
  values <- time$values
  if (!is_time(values)) abort_argument("time", "numbers or dates", values)
  bad <- which(is_bad_time(values, run))[1]
  if (is.na(bad)) {
    return(invisible())
  }
  twin <- which(run == run[bad] & values == values[bad])[1]
  abort_member(
    members[bad], "its ", ticked(time$title),
    if (!is.null(by)) paste0(" in run ", quoted(label_text(by[bad]))), " is ",
    if (is.finite(values[bad])) {
      paste0(format(values[bad]), ", as is that of ", quoted(members[twin]))
    } else {
      "missing or infinite"
    }, ".", kind = "argument",
    hint = paste("Each member of a run needs a time of its own. Tell runs",
                 "apart with `by`, or take the members in their order with",
                 "`time = FALSE`.")
  )
}

is_time <- function(values) is.numeric(unclass(values)) && !is.factor(values)

# The columns that hold dates, and then those that are named as a time.
time_columns <- function(info) {
  named <- tolower(names(info)) %in%
    c("time", "t", "date", "year", "day", "hour", "timestep", "timevalue")
  dated <- vapply(info, inherits, NA, c("Date", "POSIXct", "difftime"))
  names(info)[union(which(dated), which(named & vapply(info, is_time, NA)))]
}

# The `title` and `values` of the first time column that rises from row to row
# within each of the `groups`. Else NULL.
member_time <- function(info, groups = NULL) {
  groups <- groups %||% rep(1, nrow(info))
  rises <- function(values) {
    all(is.finite(values), length(values) > 1) &&
      all(unlist(lapply(split(as.double(values), groups), diff)) > 0)
  }
  name <- Find(\(name) rises(info[[name]]), time_columns(info))
  if (!is.null(name)) list(title = name, values = info[[name]])
}
