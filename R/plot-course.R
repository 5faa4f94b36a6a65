# Lines through the members, which are tracks or features.

# `table` has each line's `rank` and each member's `step` within its group;
# `groups` is NULL or has a value for each row. The result's table has the `top`
# lines of each `panel`, and `steps` has a row for each of the panels' members.
new_course <- function(table, members, groups, top, name, panels = 12) {
  top <- check_count(top)
  if (nrow(table) == 0) raise("input", "There is nothing to draw.")
  panel <- in_given_order(label_text(groups %||% character(nrow(table))))
  shown <- levels(panel)[thinned(nlevels(panel), panels)]
  table <- with_columns(table, list(panel = factor(panel, shown)))
  table <- rows_of(table, panel %in% shown)
  if (name == "Track") table$label <- as.character(table$track)
  steps <- rows_of(table, which(!duplicated(table$member)))
  steps <- rows_of(steps, order(steps$step))
  turn <- stats::ave(table$rank, table$panel,
                     FUN = \(own) match(own, sort(unique(own))))
  list(
    table = rows_of(table, turn <= top), steps = steps, members = members,
    name = name, grouped = !is.null(groups),
    notes = c(
      if (max(turn) > top) {
        paste("The", top, "most persistent",
              if (is.null(groups)) {
                paste("of", counted(max(turn), tolower(name)))
              } else {
                "in each group"
              })
      },
      if (length(shown) < nlevels(panel)) {
        paste(length(shown), "of", counted(nlevels(panel), "group"))
      }
    )
  )
}

course_plot <- function(course, type, member, field, coords) {
  type <- check_choice(type, c("persistence", "birth", "death", "position",
                               "field"))
  if (type == "field") {
    return(course_map(course, course_scene(course, member), field, coords))
  }
  if (!is.null(member) || !is.null(field) || !is.null(coords)) {
    raise("argument", "`member`, `field` and `coords` are for the type ",
          "\"field\".")
  }
  if (type != "position") {
    return(step_plot(course, type))
  }
  stage <- new_stage(course$table, course$members)
  if (length(stage$axes) == 1) {
    return(step_plot(course, names(stage$axes), stage))
  }
  course_map(course, course_scene(course, on_field = FALSE))
}

# A stretch is a line's run of successive members of a panel. The first lines
# come last, to be drawn on top.
with_stretches <- function(table) {
  table <- rows_of(table, order(table$panel, -table$rank, table$step))
  breaks <- diff(table$rank) != 0 | diff(table$step) != 1 |
    diff(as.integer(table$panel)) != 0
  table$.stretch <- cumsum(c(1, breaks))[seq_len(nrow(table))]
  table
}

# A column against the members. `stage` is that of a series' positions.
step_plot <- function(course, column, stage = NULL) {
  steps <- course$steps
  time <- member_time(steps, steps$panel)
  table <- plain_table(course$table, column, "lines")
  table <- with_stretches(rows_of(table, is.finite(table[[column]])))
  table$.time <- as.double(time$values %||% steps$step)[
    match(table$member, steps$member)
  ]
  lines <- cut_at_edges(table, stage, ".time")
  titles <- c(persistence = "Persistence", birth = "Birth", death = "Death")
  if (!is.null(stage)) titles[[column]] <- side_title(stage$axes[[1]])
  key <- if (course$grouped && course$name == "Track") "Rank" else course$name
  new_plot(table, aes(.data$.time, .data[[column]], colour = .data$feature)) +
    geom_path(aes(group = .data$.stretch), joined_rows(lines),
              linewidth = 0.45) +
    geom_point(size = 0.55 * point_size(nrow(steps))) +
    run_axis(steps$member, list(by = if (course$grouped) steps$panel,
                                step = steps$step, time = time)) +
    (if (nrow(table) > 0) scale_feature(table$feature, key)) +
    (if (course$grouped) facet_wrap(vars(.data$panel))) +
    labs(y = titles[[column]], caption = caption_of(course$notes))
}

# A line's number stands at its place in the panel's member, or else at its end.
course_scene <- function(course, member = NULL, on_field = TRUE) {
  table <- course$table
  if (all(is.na(table[["x"]]))) abort_no_places()
  table <- with_stretches(rows_of(table, !is.na(table$x)))
  at <- if (on_field) course_members(course, table, member)
  under <- table$member == names(course$members)[at][table$panel]
  if (!on_field) under <- logical(nrow(table))
  rows <- order(table$panel, table$rank, !under, -table$step)
  rows <- rows[!duplicated(paste(table$panel, table$rank)[rows])]
  kind <- c(ifelse(under[rows] | !on_field, "mark", "absent"),
            rep("elsewhere", nrow(table)))
  table <- with_columns(rows_of(table, c(rows, seq_len(nrow(table)))),
                        list(kind = kind))
  if (on_field) {
    shown <- names(course$members)[at]
    levels(table$panel) <- if (course$grouped) {
      paste0(levels(table$panel), ": ", shown)
    } else {
      member_titles(shown)
    }
  }
  list(table = table, members = course$members, at = at)
}

# For each panel, the position of the member whose field it shows.
course_members <- function(course, table, member) {
  members <- course$members
  if (is.null(members)) {
    raise("argument", "The members are needed to draw their field.",
          hint = if (course$name == "Track") remake_hint else "Give `fit`.")
  }
  steps <- course$steps
  held <- tabulate(match(table$member, steps$member), nrow(steps))
  best <- order(steps$panel, -held, -steps$step)
  at <- member_positions(members, as.character(
    steps$member[best[!duplicated(steps$panel[best])]]
  ))
  if (!is.null(member)) {
    chosen <- chosen_members(members, member)
    panel <- 1L
    if (course$grouped) {
      panel <- steps$panel[match(names(members)[chosen], steps$member)]
    }
    if (length(chosen) != length(unique(panel)) || anyNA(panel)) {
      abort_argument("member", "one member of each panel at most", member)
    }
    at[as.integer(panel)] <- chosen
  }
  unname(at)
}

course_map <- function(course, scene, field = NULL, coords = NULL) {
  table <- scene$table
  pen <- feature_pen()
  # Members need not be a sequence, unless they are tracked.
  joined <- course$name == "Track" || !is.null(scene$at)
  lines <- if (joined) kind_rows(table, "elsewhere")
  jumps <- if (joined) is_jump(lines, course$members)
  notes <- c(course$notes, if (is.null(scene$at)) "Numbers: the last places",
             if (any(jumps)) "Hairlines: jumps of over a fifth of the domain",
             if ("absent" %in% table$kind) "Hollow: absent from this member")
  scene_plot(scene, function(stage) {
    list(if (any(jumps)) line_layers(lines, stage, pen, 0.1),
         if (joined) {
           line_layers(with_columns(lines, list(
             .stretch = lines$.stretch + cumsum(jumps)
           )), stage, pen)
         },
         dot_layers(table, stage, pen, rims = !joined),
         mark_layers(table, stage, pen),
         scale_feature(table$feature, guide = "none", other = ink_colour))
  }, scene_grids(scene, field, coords), notes = notes)
}

# Whether each row lies far from the one before it on its line. There another
# peak has likely taken the role, and a full line would suggest a move.
is_jump <- function(lines, members) {
  if (is.null(members)) {
    return(logical(nrow(lines)))
  }
  places <- as.list(lines)[intersect(coordinate_names, names(lines))]
  before <- lapply(places, \(at) rbind(c(NA, at)[seq_along(at)]))
  gaps <- place_gaps(before, places, place_scale(members))
  (gaps > 2) %in% TRUE & duplicated(lines$.stretch)
}
