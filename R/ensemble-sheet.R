# Joining a user's table on the members' names. ?mt_info states the rule.

# Adds the columns of `info` (a data frame or NULL) to what the members have.
add_info <- function(x, info) {
  if (is.null(info)) {
    return(x)
  }
  columns <- info_columns(info, names(x))
  members <- unclass(x)
  for (i in seq_along(members)) {
    members[[i]]$info[names(columns)] <- lapply(columns, `[`, i)
  }
  new_ensemble(members)
}

# The columns of `info` but `member`, with their rows in the members' order.
info_columns <- function(info, members) {
  if (!is.data.frame(info)) abort_argument("info", "a data frame", info)
  columns <- as.list(info)[names(info) != "member"]
  taken <- intersect(names(columns), reserved_info_names)
  if (length(taken) > 0) {
    raise("input", "Info cannot have a column ", listed(ticked(taken), "or"),
          ": branch tables use that name.", hint = "Rename the column.")
  }
  if (anyDuplicated(names(info)) || !all(nzchar(names(info)))) {
    raise("input", "Each info column needs a name of its own.")
  }
  nested <- !vapply(columns, is_plain_column, NA)
  if (any(nested)) {
    raise("input", "Info column ", ticked(names(columns)[nested][1]),
          " must hold one plain value for each member.")
  }
  rows <- sheet_rows(info, members, "the info", "input")
  lapply(columns, function(column) unname(column[rows]))
}

# Which row of `table` belongs to each member. `what` names the table.
sheet_rows <- function(table, members, what, kind) {
  columns <- Filter(is_plain_column, as.list(table))
  joined <- function(keys, where) {
    member_rows(keys, nrow(table), members, where, kind, by_name = TRUE)
  }
  if ("member" %in% names(columns)) {
    return(joined(label_text(columns[["member"]]), what))
  }
  # Row numbers, as a subset keeps them, are no names.
  rows <- Filter(is.character, attr(table, "row.names"))
  if (any(spelled_as(rows, members) %in% members)) {
    return(joined(rows, what))
  }
  if (!any(grepl("^[-+.0-9]", members, useBytes = TRUE))) {
    columns <- Filter(Negate(is.numeric), columns)
  }
  where <- paste("column", ticked(names(columns)), "of", what)
  keys <- Map(column_keys, columns, names(columns), list(members))
  held <- vapply(keys, \(key) sum(members %in% key), 0)
  if (all(held == 0)) {
    return(member_rows(NULL, nrow(table), members, what, kind))
  }
  best <- which(held == max(held))
  if (max(held) < length(members)) {
    abort_member(
      setdiff(members, keys[[best[1]]])[1], "it is not in ", where[best[1]],
      ", which names ", max(held), " of the ", length(members), " members.",
      kind = kind, hint = "Mend the names, or add a column `member` to join on."
    )
  }
  found <- unique(Map(joined, keys[best], where[best]))
  if (length(found) > 1) {
    raise(kind, "The members' names are in ", listed(where[best]),
          ", in different orders.", hint = "Name the one to join on `member`.")
  }
  found[[1]]
}

# A column's values, spelled as the members that they name; or NULL if it agrees
# with their names only by chance.
column_keys <- function(values, name, members) {
  text <- label_text(values)
  at <- match(name_keys(text), name_keys(members))
  exact <- !is.na(at)
  paths <- any(grepl("[/\\]", members, useBytes = TRUE))
  loose <- loose_names(members, paths)
  if (!anyDuplicated(loose)) {
    at[!exact] <- match(loose_names(text[!exact], paths), loose)
  }
  share <- mean(seq_along(members) %in% at)
  numbers <- suppressWarnings(as.double(loose[at[!is.na(at)]]))
  is_key <- if (length(numbers) == 0 || anyNA(numbers)) {
    any(exact) || isTRUE(share > 0.5)
  } else if (is_identifier(name)) {
    # A subject may have been measured several times.
    !anyDuplicated(text) || share > 0.75
  } else {
    # Doses, times and counts take small whole values too.
    share > 0.5 && (min(numbers) > length(members) ||
                      share == 1 && !numbered_in_doubt(at, numbers, name))
  }
  if (is_key) ifelse(is.na(at), text, members[at])
}

# Without case, padding, a file's extension, or unless `paths`, its folder.
loose_names <- function(text, paths) {
  text <- tolower(trimws(iconv(name_keys(text), "UTF-8", "UTF-8", "byte")))
  if (!paths) text <- sub(".*[/\\]", "", text)
  sub("^0+([0-9]+)$", "\\1", sub("(\\.[a-z][a-z0-9]{0,5})+$", "", text))
}

is_identifier <- function(name) {
  words <- "id|name|sample|specimen|subject|patient|case|file|member|key"
  grepl(paste0("(^|[^a-z])(", words, ")s?($|[^a-z]|id)"),
        tolower(gsub("([a-z])([A-Z])", "\\1_\\2", name)))
}

# Members without names are numbered from 1, and so is any ranking of them.
numbered_in_doubt <- function(at, numbers, name) {
  doubt <- setequal(numbers, seq_along(numbers))
  if (doubt && isTRUE(is.unsorted(at))) {
    notify("Column ", ticked(name), " could hold the members' numbers, but is ",
           "taken for data. To join on it, name it `member`.")
  }
  doubt
}
