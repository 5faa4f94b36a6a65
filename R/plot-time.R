# Axes that run over the members show their time where it is known.

time_ticks <- function(values) {
  if (inherits(values, "difftime")) values <- as.double(values)
  at <- pretty(values)
  labels <- attr(at, "labels") %||% format(at, trim = TRUE, digits = 12)
  list(at = as.double(at), labels = labels)
}

# For members that stand at 1, 2, ...: round times, or at most `most` names.
member_ticks <- function(members, time, most) {
  if (is.null(time) || length(members) <= most) {
    at <- thinned(length(members), most)
    labels <- if (is.null(time)) as.character(members) else format(time$values)
    return(list(at = at, labels = trimws(labels[at])))
  }
  ticks <- time_ticks(time$values)
  at <- stats::approx(as.double(time$values), seq_along(members), ticks$at)$y
  list(at = at[!is.na(at)], labels = ticks$labels[!is.na(at)])
}

member_axis <- function(members, time = NULL) {
  ticks <- member_ticks(members, time, 15)
  ggplot2::scale_y_reverse(breaks = ticks$at, labels = ticks$labels)
}

# For `members` that stand at the `times` of their member_runs().
run_axis <- function(members, runs, ...) {
  if (!is.null(runs$time)) {
    ticks <- time_ticks(runs$time$values)
  } else if (is.null(runs$by)) {
    ticks <- member_ticks(members[order(runs$step)], NULL, 6)
    ticks$at <- sort(runs$step)[ticks$at]
  } else {
    return(scale_x_continuous("Step", breaks = whole_breaks, ...))
  }
  scale_x_continuous(runs$time$title %||% "Member", breaks = ticks$at,
                     labels = ticks$labels, ...,
                     guide = ggplot2::guide_axis(check.overlap = TRUE))
}
