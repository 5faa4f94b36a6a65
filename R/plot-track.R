#' Plot features through an ensemble
#'
#' Follows the tracks of [mt_track()], or the features of [pga_features()], from
#' member to member. The first eight have a colour of their own. A feature's
#' line breaks at members that lack it, and between runs. On a map, a step of
#' over a fifth of the domain's diagonal is a hairline, and a line that crosses
#' a periodic edge leaves at one side and comes in at the other.
#'
#' The members' axis shows their time, if an info column holds dates or has a
#' name such as `time`, `t` or `year`, and rises from member to member.
#'
#' @param object,model A result of [mt_track()] or [pga_features()], or some of
#'   its rows.
#' @param type `"persistence"`, `"birth"` or `"death"` to draw that value
#'   against the members. `"position"` draws where the extrema lie: on a map, in
#'   three projections, or for series, against the members. `"field"` draws the
#'   lines on a member's field, with a number where each is in that member. A
#'   hollow number stands at the end of a line that the member lacks.
#' @param top A whole number: how many tracks or features to draw in a panel,
#'   most persistent first.
#' @param fit `NULL`, or the fit. `"field"` needs it, and it keeps the features
#'   in the colours they have in other plots.
#' @param by An info column, bare or quoted, or [a value for each
#'   member][mt_info]. Each group gets a panel; of more than 12, some are picked
#'   at even steps. Tracks follow the `by` of [mt_track()], and take their
#'   colours from their rank in the group.
#' @param member For `"field"`: a member for each panel, by name or position.
#'   The default is the one that holds the most lines, or the latest such.
#' @inheritParams autoplot.mt_drivers
#' @param data,... Not used.
#' @return `autoplot()` gives a ggplot, and `plot()` draws it. `fortify()` gives
#'   the table with the factor `feature` that sets the colour, and its `rank`.
#'   Features also get their `persistence`, `label` and the member's `step`.
#' @aliases plot.mt_track plot.mt_features
#' @family plots
#' @examples
#' trees <- merge_trees(nasa_temperature)[1:12]
#' tracks <- mt_track(trees)
#' autoplot(tracks, "birth", top = 5)
#' autoplot(tracks, "field", top = 2, field = nasa_temperature)
#' autoplot(pga_features(pga(trees), branch = 1:3), "position")
#' @export
autoplot.mt_track <- function(object, type = "persistence", ..., top = 8,
                              member = NULL, field = NULL, coords = NULL) {
  check_dots_empty(...)
  course <- new_course(fortify(object), attr(object, "members"),
                       track_groups(object), top, "Track")
  course_plot(course, type, member, field, coords)
}

#' @rdname autoplot.mt_track
#' @export
autoplot.mt_features <- function(object, type = "persistence", ..., top = 8,
                                 fit = NULL, by = NULL, member = NULL,
                                 field = NULL, coords = NULL) {
  check_dots_empty(...)
  course <- feature_course(object, fit, rlang::enquo(by), top)
  course_plot(course, type, member, field, coords)
}

#' @rdname autoplot.mt_track
#' @export
fortify.mt_track <- function(model, data, ...) {
  check_no_data(data, ...)
  table <- plain_table(model, c("member", "track", "step"), "tracks")
  rank <- table$track
  groups <- track_groups(model)
  if (!is.null(groups)) {
    rank <- stats::ave(rank, groups, FUN = \(own) match(own, sort(unique(own))))
  }
  with_columns(table, list(rank = rank, feature = ranked_features(rank)))
}

#' @rdname autoplot.mt_track
#' @export
fortify.mt_features <- function(model, data, ..., fit = NULL) {
  check_no_data(data, ...)
  table <- plain_table(model, c("part", "branch", "member", "birth", "death"),
                       "features")
  persistence <- abs(table$death - table$birth)
  key <- table_key(table, -table$branch, fit)
  rank <- key_rows(key, table$part, table$branch)
  with_columns(table, list(
    persistence = persistence, step = match(table$member, unique(table$member)),
    rank = rank, label = key$label[rank],
    feature = key_features(key, table$part, table$branch)
  ))
}

# Each row's value of mt_track()'s `by`, or NULL.
track_groups <- function(tracks) {
  attr(tracks, "by")[match(tracks$member, names(attr(tracks, "members")))]
}

feature_course <- function(features, fit, by, top) {
  table <- fortify.mt_features(features, fit = fit)
  members <- if (!is.null(fit[["data"]])) fit_data(fit, "")
  columns <- setdiff(c("member", names(features)), c(
    "part", "branch", "member_branch", "birth", "death", coordinate_names,
    "boundary"
  ))
  info <- rows_of(table[columns], !duplicated(table$member))
  if (!is.null(members)) info <- info_table(members)
  groups <- member_values(by, info, "by")
  codes <- member_groups(groups, info, "by") %||% integer(nrow(info))
  step <- stats::ave(codes, codes, FUN = seq_along)
  run <- if (is.null(groups)) run_column(info)
  if (!is.null(run)) {
    # Runs follow each other, with a gap that breaks the lines.
    runs <- member_runs(info, run)
    step <- order(unlist(runs$rows)) + match(runs$by, unique(runs$by)) - 1L
  }
  own <- match(table$member, info$member)
  table$step <- step[own]
  new_course(table, members, groups[own], top, "Feature")
}

# autoplot(fit, "track").
fit_course <- function(fit, ..., branch = NULL, part = NULL, axis = NULL,
                       by = NULL) {
  check_dots_empty(...)
  end <- "birth"
  if (is.null(branch)) {
    drivers <- axis_drivers(leading_drivers(fit), fit, axis)
    first <- which.max(is.null(part) | drivers$part %in% part)
    branch <- drivers$branch[first]
    part <- part %||% drivers$part[first]
    if (!anyNA(drivers$x[first])) end <- drivers$end[first]
  }
  feature_course(pga_features(fit, branch, part, end = end), fit,
                 rlang::enquo(by), 50)
}

feature_scene <- function(fit, ..., member = NULL, by = NULL) {
  course_scene(fit_course(fit, ..., by = !!by), member)
}

feature_plot <- function(fit, ..., member = NULL, field = NULL, coords = NULL) {
  course <- fit_course(fit, ...)
  labels <- unique(course$table$label)
  course_plot(course, "field", member, field, coords) +
    labs(subtitle = if (length(labels) == 1) {
      paste("Feature", labels, "from member to member")
    })
}
