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
    found <- Filter(\(name) !identical(info[[name]], by), time_columns(info))
    # A column that is constant within each run is one of its settings.
    varies <- \(name) !identical(info[[name]], info[[name]][match(run, run)])
    time <- c(Filter(varies, found), found, list(NULL))[[1]]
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

# The columns that hold dates, then those named as a time, then as a count.
time_columns <- function(info, counts = c("step", "frame")) {
  known <- c("time", "timevalue", "timestep", "t", "date", "year", "day",
             "hour", counts)
  dated <- vapply(info, inherits, NA, c("Date", "POSIXct", "difftime"))
  found <- c(which(dated),
             order(match(tolower(names(info)), known), na.last = NA))
  Filter(\(name) is_time(info[[name]]), unique(names(info)[found]))
}

# The `title` and `values` of the first time column that rises from row to row
# within each of the `groups`. Else NULL.
member_time <- function(info, groups = NULL) {
  groups <- groups %||% rep(1, nrow(info))
  rises <- function(values) {
    all(is.finite(values), length(values) > 1) &&
      all(unlist(lapply(split(as.double(values), groups), diff)) > 0)
  }
  name <- Find(\(name) rises(info[[name]]), time_columns(info, NULL))
  if (!is.null(name)) list(title = name, values = info[[name]])
}

# Values in time order for each run, as one vector in the members' order.
by_member <- function(runs, values) {
  unlist(values, use.names = FALSE)[order(unlist(runs$rows))]
}

# Gives the runs' lengths, if each has room for `n` of `what`.
check_run_lengths <- function(runs, n, what) {
  sizes <- lengths(runs$rows)
  short <- which.min(sizes)
  if (sizes[short] < n) {
    raise("argument", "Cannot find ", counted(n, what), " among the ",
          counted(sizes[short], "member"),
          if (!is.null(runs$by)) paste(" of run", quoted(names(short))),
          ": `n` must be at most ", sizes[short], ".")
  }
  unname(sizes)
}

# Where times repeat, the name of the column that tells the runs apart with the
# fewest labels. Else NULL.
run_column <- function(info, time = NULL) {
  time <- time %||% c(time_columns(info), list(FALSE))[[1]]
  times <- if (!isFALSE(time)) member_values(time, info, "time")
  separates <- function(labels) {
    !anyNA(labels) && !any(is_bad_time(times, match(labels, unique(labels))))
  }
  if (!is_time(times) || separates(integer(nrow(info)))) {
    return(NULL)
  }
  counts <- vapply(Filter(separates, info[-1]), \(own) length(unique(own)), 0L)
  if (any(counts < nrow(info))) names(which.min(counts))
}

# Numbers the distinct times. Two are one if single precision could not tell
# them apart, unless that is over a thousandth of the shortest step.
time_numbers <- function(runs) {
  times <- sort(unique(runs$times))
  step <- min(Inf, unlist(lapply(runs$rows, \(rows) diff(runs$times[rows]))))
  apart <- diff(times) > min(step / 1000, 2e-7 * max(abs(times)))
  cumsum(c(1L, apart))[match(runs$times, times)]
}

# Those of a result, which has the columns `run` and `time` if it was given any.
result_runs <- function(table) {
  member_runs(table, if ("run" %in% names(table)) "run",
              if ("time" %in% names(table)) "time", guess = FALSE)
}
