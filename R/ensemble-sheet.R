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
  keys <- sheet_keys(columns, members)
  if (length(keys) == 0) {
    rows <- member_rows(NULL, nrow(table), members, what, kind)
    tell_by_position(columns, members, what)
    return(rows)
  }
  where <- paste("column", ticked(names(keys)), "of", what)
  held <- vapply(keys, \(key) sum(members %in% key), 0)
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

# The columns that hold the members' names, or else the numbers in those names.
sheet_keys <- function(columns, members) {
  found <- function(keys, columns, ...) {
    Filter(length, Map(keys, columns, names(columns), MoreArgs = list(...)))
  }
  numbered <- any(grepl("^[-+.0-9]", members, useBytes = TRUE))
  keys <- found(column_keys, Filter(\(x) numbered || !is.numeric(x), columns),
                members)
  if (length(keys) > 0 || !any(grepl("[^0-9]", members, useBytes = TRUE))) {
    return(keys)
  }
  distinct <- Filter(\(x) length(x) == length(members) && !anyDuplicated(x),
                     columns)
  if (length(distinct) == 0) {
    return(NULL)
  }
  # A hyphen or a dot may belong to a number, or set it off.
  spellings <- c("\\d+", "\\d+(?:\\.\\d+)?", "-?\\d+(?:\\.\\d+)?")
  numbers <- unique(do.call(c, lapply(spellings, numbers_in, text = members)))
  found(number_keys, distinct, members, numbers)
}

# A label for each row may be a name for the member that we cannot see.
tell_by_position <- function(columns, members, what) {
  labels <- Filter(\(x) is.character(x) && !anyDuplicated(x), columns)
  if (length(labels) > 0 && length(members) > 2 &&
        !identical(members, as.character(seq_along(members)))) {
    notify("The rows of ", what, " go by position, so ",
           quoted(labels[[1]][1]), " is member ", quoted(members[1]),
           ". To join by name, add a column `member`.")
  }
}

# As 10 names "run_10", and "30/04/2020" names "2020-04-30": each number in the
# values must be one of the `numbers` in the names, and name all the members.
number_keys <- function(values, name, members, numbers) {
  own <- if (is.numeric(values)) {
    list(as.double(values))
  } else {
    text <- label_text(values)
    if (!any(grepl("[A-Za-z]", text, useBytes = TRUE))) numbers_in(text, "\\d+")
  }
  sorted <- lapply(numbers, sort)
  ways <- expand.grid(lapply(own, function(run) {
    which(vapply(sorted, identical, NA, sort(run)))
  }))
  orders <- lapply(seq_len(nrow(ways)), function(k) {
    match(do.call(paste, own), do.call(paste, numbers[unlist(ways[k, ])]))
  })
  orders <- unique(Filter(\(at) setequal(at, seq_along(members)), orders))
  word <- \(text) tolower(sub("[^A-Za-z].*", "", text, useBytes = TRUE))
  is_sure <- length(own) > 1 || word(name) %in% c("id", word(members[1]))
  if (length(orders) == 1 &&
        (is_sure || !numbered_in_doubt(orders[[1]], own[[1]], name))) {
    members[orders[[1]]]
  }
}

# The first numbers in each text, the second, and so on; if all have as many.
numbers_in <- function(text, spelling) {
  alone <- gsub(paste0("(?s).*?(", spelling, "|$)"), "\\1 ", text, perl = TRUE,
                useBytes = TRUE)
  runs <- strsplit(sub(" +$", "", alone), " ", fixed = TRUE)
  if (length(unique(lengths(runs))) == 1 && length(runs[[1]]) %in% 1:6) {
    unname(split(as.double(unlist(runs)), seq_along(runs[[1]])))
  }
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

# Without case, padding, what sets off a word, a file's extension, or unless
# `paths`, its folder.
loose_names <- function(text, paths) {
  text <- tolower(trimws(iconv(name_keys(text), "UTF-8", "UTF-8", "byte")))
  if (!paths) text <- sub(".*[/\\]", "", text)
  text <- sub("(\\.[a-z][a-z0-9]{0,5})+$", "", text)
  text <- gsub("(?<=[a-z])[ _.-]+|[ _-]+(?=[a-z])", "", text, perl = TRUE)
  gsub("(?<![0-9.])0+(?=[0-9])", "", text, perl = TRUE)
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
