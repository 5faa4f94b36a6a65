# From a table of pairs, branches or nodes to an ensemble. `name` is the member
# of a table that has no `member` column. Errors give the table's row, or its
# entry in the attribute "source_rows", such as a file's line.
table_ensemble <- function(table, recipe, name = NULL) {
  table <- with_deaths(table, recipe$type)
  kind <- table_kind(table, name)
  table <- name_degree_column(table, !is.null(recipe$dimension))
  all_rows <- table_rows(table, name)
  rows <- keep_degrees(all_rows, recipe$dimension)
  rows <- switch(kind,
    pairs = read_pairs(rows), branches = read_branches(rows),
    nodes = read_nodes(rows, recipe$type)
  )
  rows <- orient_rows(rows, recipe$type)
  recipe["dimension"] <- list(rows$degrees)
  x <- assemble_members(rows, recipe)
  info <- table_info(table, all_rows, if (kind == "nodes") c("node", "value"))
  add_info(x, if (!is.null(info)) new_table(c(info, list(member = names(x)))))
}

table_kind <- function(table, name) {
  found <- names(table)
  kind <- if ("node" %in% found && !any(c("birth", "extremum") %in% found)) {
    "nodes"
  } else if ("parent" %in% found) {
    "branches"
  } else {
    "pairs"
  }
  needed <- c(if (is.null(name)) "member", switch(kind,
    pairs = value_columns(found),
    branches = c("branch", value_columns(found)),
    nodes = c("parent", "value")
  ))
  whose <- if (!is.null(name)) paste(" for member", quoted(name))
  check_columns(found, needed, paste0(kind, whose),
                "See ?as_ensemble, or for fields ?merge_trees.")
  kind
}

abort_degrees <- function(found) {
  raise(
    "input", "The diagrams have homology degrees ", listed(found, most = 20),
    ".",
    hint = paste0("Choose with `dimension = ", found[1], "`, or keep several ",
                  "as parts with `dimension = c(", toString(found[1:2]), ")`.")
  )
}

# Turns the chosen homology degrees into parts.
keep_degrees <- function(rows, dimension) {
  if (is.null(rows$columns[["dimension"]])) {
    return(keep_named_degrees(rows, dimension))
  }
  degree <- number_column(rows, "dimension")
  bad <- which(degree < 0 | degree != round(degree) | degree > 1e6)[1]
  if (!is.na(bad)) {
    abort_row(rows, bad, "`dimension` must be a homology degree, not ",
              degree[bad], ".")
  }
  found <- sort(unique(as.integer(degree)))
  if (is.null(dimension) && length(found) > 1) abort_degrees(found)
  chosen <- dimension %||% found
  if (length(chosen) == 0) {
    return(rows)
  }
  rows$at$part <- (rows$at$part - 1L) * length(chosen) + match(degree, chosen)
  prefix <- if (is.null(rows$parts)) "" else paste0(rows$parts, ".")
  rows$parts <- paste0(rep(prefix, each = length(chosen)), "H", chosen)
  rows$degrees <- chosen
  slice_rows(rows, which(!is.na(rows$at$part)))
}

# The same for a table whose `part` column names the degrees, as ours does.
keep_named_degrees <- function(rows, dimension) {
  if (is.null(dimension) || !any(grepl("^H[0-9]+$", rows$parts))) {
    if (length(dimension) > 1 && length(rows$at$row) > 0) {
      raise("input", "The table has no `dimension` column to choose from.")
    }
    return(rows)
  }
  rows$at$part <- match(rows$parts, paste0("H", dimension))[rows$at$part]
  rows$parts <- paste0("H", dimension)
  rows$degrees <- dimension
  slice_rows(rows, which(!is.na(rows$at$part)))
}

# The columns that are constant within each member, but for those `taken`.
table_info <- function(table, rows, taken) {
  used <- c("member", "extremum", "saddle", reserved_info_names,
            place_columns(table), taken, "", NA)
  member <- rows$at$member
  first <- match(seq_along(rows$members), member)
  constant <- Filter(function(column) {
    is_plain_column(column) &&
      identical(as.vector(column), as.vector(column)[first[member]])
  }, rows$columns[setdiff(names(rows$columns), used)])
  if (length(constant) == 0) {
    return(NULL)
  }
  info <- new_table(lapply(constant, `[`, first))
  empty <- attr(table, "empty_members")
  known <- match(rows$members, empty$member)
  for (column in intersect(names(info), names(empty))) {
    info[[column]][!is.na(known)] <- empty[[column]][known[!is.na(known)]]
  }
  info
}
