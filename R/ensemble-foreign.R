# Another package's object as a table or a list of tables; anything else as it
# is. `name` is the member's name if `x` is an element of a list.
from_other_package <- function(x, name = NULL, dimension = NULL) {
  if (inherits(x, "persistence_set")) {
    return(unclass(x))
  }
  table <- foreign_table(x, name %||% "1") %||%
    degree_list_table(x, dimension, !is.null(name))
  if (is.null(table)) x else if (is.null(name)) list(table) else table
}

# One member's table, or NULL if `x` is not one diagram or tree.
foreign_table <- function(x, name) {
  if (is.data.frame(x)) {
    diagram_frame(x)
  } else if (is.matrix(x) && (is.numeric(x) || nrow(x) == 0)) {
    matrix_table(x, name)
  } else if (inherits(x, "persistence")) {
    persistence_table(x, name)
  } else if (inherits(x, "hclust")) {
    hclust_table(x, name)
  } else if (inherits(x, "dendrogram")) {
    dendrogram_table(x, name)
  } else if (is_tda_result(x)) {
    tda_table(x, name)
  }
}

diagram_columns <- c("dimension", "birth", "death")

# ripserr's and TDApplied's, or TDA's matrix made into a data frame.
diagram_frame <- function(x) {
  if (length(x) == 3 && all(c("birth", "death") %in% tolower(names(x))) &&
      !"member" %in% names(x)) {
    own <- tolower(names(x)) %in% diagram_columns
    names(x)[own] <- tolower(names(x))[own]
    x
  }
}

# Names count before places, since TDA swaps the columns for superlevel sets.
matrix_table <- function(x, name) {
  x <- unclass(x)
  found <- tolower(colnames(x))
  if (!ncol(x) %in% 2:3) {
    abort_member(
      name, "a diagram's matrix has 2 or 3 columns, not ", ncol(x), ".",
      hint = "For scalar fields, use merge_trees()."
    )
  }
  usual <- utils::tail(diagram_columns, ncol(x))
  if (any(c("birth", "death") %in% found)) {
    found[found %in% c("dim", "degree")] <- "dimension"
    blank <- found %in% c("", NA)
    found[blank] <- setdiff(usual, found)[seq_len(sum(blank))]
  } else {
    found <- usual
  }
  columns <- lapply(seq_along(found), function(k) as.double(x[, k]))
  new_table(stats::setNames(columns, found))
}

# phutil keeps a matrix for each degree, from 0 on.
persistence_table <- function(x, name) {
  pairs <- if (is.list(x)) x[["pairs"]]
  if (!is.list(pairs) || !all(vapply(pairs, is_pair_matrix, NA))) {
    abort_member(name, "its `pairs` must be a list of two-column matrices.")
  }
  by_degree_table(pairs, seq_along(pairs) - 1)
}

# TDA and TDApplied wrap the diagram in a list with these companions.
is_tda_result <- function(x) {
  known <- c("diagram", "birthLocation", "deathLocation", "cycleLocation",
             "representatives")
  is.list(x) && "diagram" %in% names(x) && all(names(x) %in% known) &&
    (inherits(x[["diagram"]], "diagram") || length(x) > 1)
}

tda_table <- function(x, name) {
  table <- foreign_table(x[["diagram"]], name)
  places <- x[["birthLocation"]]
  # TDA drops it to a vector for a grid of one axis, and for a single pair.
  if (is.vector(places, "numeric") && is.data.frame(table)) {
    places <- unname(if (nrow(table) == 1) rbind(places) else cbind(places))
  }
  if (is.matrix(places) && identical(nrow(places), nrow(table)) &&
      ncol(places) <= 3) {
    for (k in seq_len(ncol(places))) table[[coordinate_names[k]]] <- places[, k]
  }
  table
}

# Some tools give a pair's length in place of its death. That leaves open which
# way a tree's branch or a maximum's pair runs, so those are left alone.
with_deaths <- function(table, type) {
  found <- names(table)
  key <- intersect(c("lifetime", "persistence"), found)[1]
  plain <- !any(c("death", "parent", "part") %in% found, type != "join")
  if (plain && !is.na(key) && is.numeric(table[["birth"]]) &&
        is.numeric(table[[key]])) {
    table[[key]] <- table[["birth"]] + table[[key]]
    names(table)[match(key, found)] <- "death"
  }
  table
}
