# Text whose header names our columns.

table_numbers <- c(
  "birth", "death", "extremum", "saddle", "x", "y", "z",
  "relative_low", "relative_high", ".end_x", ".end_y", ".end_z"
)

span_words <- c("persistence", "lifetime")

table_words <- c(
  table_numbers, "member", "part", "branch", "node", "parent", "value",
  "vertex", span_words, "adjusted", "dimension"
)

headed_content <- function(sheet, path) {
  ours <- note_column %in% sheet$names
  text <- setdiff(sheet$names, c(table_numbers, "persistence"))
  sheet$cells <- sheet_cells(sheet, text)
  note <- if (ours) sheet_note(sheet, path)
  found <- setdiff(sheet$names, c(note_column, info_headings(note)))
  nodes <- "node" %in% found && !any(c("birth", "extremum") %in% found)
  if (is_row_count(sheet)) found <- found[-1]
  # A `y` without an `x` is info.
  loose <- coordinate_names[cumsum(!coordinate_names %in% found) > 0]
  numeric <- c(table_numbers, if (nodes) "value",
               if (!any(c("death", "parent") %in% found)) span_words)
  numbers <- number_columns(sheet, intersect(found, setdiff(numeric, loose)))
  labels <- intersect(found, c("branch", if (nodes) "node", "parent"))
  names <- intersect(found, c("member", "part", "adjusted"))
  others <- setdiff(found,
                    c(names(numbers$values), labels, names, "persistence"))
  columns <- c(
    lapply(stats::setNames(nm = names), name_column, sheet, ours),
    numbers$values,
    if (is.null(note)) {
      label_columns(sheet, labels, numbers$mark, ours)
    } else {
      stored_columns(sheet, labels, note, numbers$mark)
    },
    guess_columns(sheet, others, numbers$mark)
  )
  if (!ours) check_members(columns[["member"]], sheet$line)
  if (!ours) columns <- mark_endless(columns)
  table_content(lined_table(columns, sheet$line), note = note,
                others = setdiff(others, "dimension"))
}

name_column <- function(name, sheet, ours = FALSE) {
  text <- sheet_text(sheet, name)
  names <- unique(text)
  plain <- if (ours) unescape_text(names) else trimws(names)
  replace(plain, !ours & plain == "", NA)[match(text, names)]
}

# write.csv(read.csv()) leaves the row numbers in a first column named X.
is_row_count <- function(sheet) {
  sheet$names[1] == "x" && !"y" %in% sheet$names && length(sheet$line) > 1 &&
    identical(sheet_text(sheet, "x"), paste(seq_along(sheet$line)))
}

# A long table of field values, with its columns as merge_trees() names them.
values_content <- function(sheet, choice) {
  others <- setdiff(sheet$names, c("member", "vertex", coordinate_names))
  only <- if (length(others) == 1) others else "value"
  sheet <- rename_column(sheet, choice$variable %||% only, "value", "variable")
  if (!is.null(choice$along)) {
    sheet <- rename_column(sheet, choice$along, "member", "along")
  }
  list(kind = "values", sheet = sheet)
}

values_table <- function(sheet) {
  numbers <- number_columns(
    sheet, intersect(sheet$names, c("value", "vertex", "x", "y", "z"))
  )
  others <- setdiff(sheet$names, c("member", names(numbers$values)))
  member <- if ("member" %in% sheet$names) name_column("member", sheet)
  check_members(member, sheet$line)
  lined_table(c(
    list(member = member), numbers$values,
    guess_columns(sheet, others, numbers$mark)
  ), sheet$line)
}

# `content` also has its file's `path` and `name`.
table_members <- function(content, settings) {
  table <- content$table
  if (is.null(table[["member"]])) {
    table$member <- factor(rep(content$name, nrow(table)), content$name)
  }
  table <- mark_empty_parts(prepare_stored(table, content$note))
  ends <- as.list(table)[intersect(end_columns, names(table))]
  table[names(ends)] <- NULL
  x <- as_ensemble(table, settings$type, settings$dimension)
  if (length(ends) > 0) x <- restore_root_ends(x, table, ends)
  if (is.null(content$note)) x else restore_stored(x, content$note, settings)
}

# A diagram's only row may have no values, to show that it has no pairs. That
# row becomes a pair of no persistence, which as_ensemble() leaves out.
mark_empty_parts <- function(table) {
  if (!all(c("birth", "death") %in% names(table)) ||
        "parent" %in% names(table)) {
    return(table)
  }
  blank <- is_unread(table$birth) & is_unread(table$death)
  if (!any(blank)) {
    return(table)
  }
  keys <- intersect(names(table), c("member", "part", "dimension"))
  group <- do.call(paste, lapply(table[keys], function(key) match(key, key)))
  blank <- blank & !group %in% group[duplicated(group)]
  for (name in intersect(names(table), c("birth", "death", "branch"))) {
    table[[name]][blank] <- 0L
  }
  table
}
