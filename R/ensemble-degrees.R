# Where other tools keep a diagram's homology degrees.

degree_word <- paste0("(h|(hom(olog[a-z]*)?[ ._]?)?",
                      "(dim|dims|dimensions?|deg|degrees?)|homology)")

# Numbers, or labels such as "H1". NA for anything else.
as_degrees <- function(x) {
  if (is.factor(x) || is.character(x)) {
    pattern <- paste0("^(", degree_word, "|dgms?)?[ ._]?([0-9]+)$")
    x <- as.character(x)
    fits <- grepl(pattern, x, ignore.case = TRUE)
    return(as.double(ifelse(fits, sub("^[^0-9]*", "", x), NA)))
  }
  if (is.numeric(x) && is_plain_column(x)) as.double(x) else NA
}

# No tool goes near this degree.
are_degrees <- function(x) all(as_degrees(x) %in% 0:20)

# Gives the column of degrees the name `dimension`. A column that is constant
# within each member may be info, and counts only if degrees are `wanted`.
name_degree_column <- function(table, wanted) {
  found <- names(table)
  at <- match("dimension", found)
  if (is.na(at) && !"parent" %in% found && nrow(table) > 0) {
    at <- degree_column(table, wanted)
  }
  if (isTRUE(at > 0)) table <- with_global_pair(table, at)
  if (isTRUE(at > 0) && are_degrees(table[[at]])) {
    table[[at]] <- as_degrees(table[[at]])
    names(table)[at] <- "dimension"
  }
  table
}

# ripserr gives a member's one global pair the degree -1, and its threshold as
# a death.
with_global_pair <- function(table, at) {
  global <- which(table[[at]] %in% -1)
  member <- table[["member"]] %||% integer(nrow(table))
  ends <- table[intersect(c("birth", "death"), names(table))]
  if (length(global) > 0 && !anyDuplicated(member[global]) &&
        sum(vapply(ends, is.numeric, NA)) == 2) {
    table[[at]][global] <- 0L
    table$death[global] <- ifelse(ends$death < ends$birth, -Inf, Inf)[global]
  }
  table
}

degree_column <- function(table, wanted) {
  found <- names(table)
  open <- which(!found %in% c("member", "extremum", "saddle",
                              branch_column_names))
  open <- open[vapply(open, function(k) are_degrees(table[[k]]), NA)]
  member <- table[["member"]] %||% integer(nrow(table))
  varies <- vapply(open, function(k) {
    any(table[[k]] != table[[k]][match(member, member)])
  }, NA)
  named <- grepl(paste0("^", degree_word, "$"), found[open], ignore.case = TRUE)
  if (any(named & (varies | wanted))) {
    return(open[named & (varies | wanted)][1])
  }
  numbers_rows <- vapply(table[open], anyDuplicated, 0L) == 0 & nrow(table) > 3
  open <- open[varies & wanted & !numbers_rows & !"part" %in% found]
  if (length(open) > 1) {
    raise("input", "Either of ", listed(ticked(found[open])), " could hold ",
          "the degrees.", hint = "Name that column `dimension`.")
  }
  if (length(open) == 1) {
    notify("Took ", ticked(found[open]), " for the homology degree. If it is ",
           "not, leave out `dimension`.")
  }
  open
}

# One member's table from a list with a matrix of pairs for each degree, as
# Python's Ripser gives, or NULL. `nested` lists are elements of another.
degree_list_table <- function(x, dimension, nested) {
  if (!is_plain_list(x) || all(is.null(dimension), !nested)) {
    return(NULL)
  }
  x <- x[["dgms"]] %||% x
  degrees <- list_degrees(x, dimension, nested)
  if (is.null(degrees) || !all(vapply(x, is_pair_matrix, NA))) {
    return(NULL)
  }
  if (all(!nested, is.null(names(x)))) {
    notify("Took the list for one member's degrees ", listed(degrees),
           ". If its elements are members, name them.")
  }
  by_degree_table(x, degrees)
}

list_degrees <- function(x, dimension, nested) {
  if (!is.null(names(x))) {
    # Members may be numbered too, but not from 0.
    counted <- all(grepl("^[1-9][0-9]*$", names(x)))
    return(if (!counted && are_degrees(names(x))) as_degrees(names(x)))
  }
  # A long list holds members.
  fits <- nested || length(x) %in% 2:4 && length(x) > max(dimension)
  if (!is.null(dimension) && fits) seq_along(x) - 1
}

is_pair_matrix <- function(x) {
  length(x) == 0 || (is.numeric(x) && is.matrix(x) && ncol(x) == 2)
}

by_degree_table <- function(matrices, degrees) {
  filled <- matrices[lengths(matrices) > 0]
  column <- function(k) {
    as.double(unlist(lapply(filled, function(pairs) {
      pairs[, if (identical(tolower(colnames(pairs)[1]), "death")) 3 - k else k]
    })))
  }
  new_table(list(dimension = rep(degrees, lengths(matrices) / 2),
                 birth = column(1), death = column(2)))
}
