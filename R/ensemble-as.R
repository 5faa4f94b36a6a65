#' Make an ensemble from tables or other packages' objects
#'
#' @section Tables:
#' A data frame is recognised by its columns. Each kind may have a `part`
#' column, and `x`, `y`, `z` for where an extremum lies.
#'
#' | kind | columns |
#' |---|---|
#' | pairs | `member`, `birth`, `death`, perhaps `dimension` |
#' | branches | `member`, `branch`, `parent`, `birth`, `death` |
#' | nodes | `member`, `node`, `parent`, `value` |
#'
#' The degrees may be numbers or labels such as `"H1"`, in a column named like
#' `dim` or `degree`, or in any column if `dimension` is given.
#' `parent` is `NA` at the root. `extremum` and `saddle` may stand for `birth`
#' and `death`. A branch is born at its extremum, so `birth > death` in a split
#' tree. Nodes become branches by the elder rule.
#'
#' Other columns that are constant within each member become its [mt_info()].
#' Members come in the order of their first rows, or of the levels if `member`
#' is a factor; a level with no rows is an empty diagram. In a list, a table
#' needs no `member` column and takes its element's name, and `NULL` is an empty
#' diagram. Two Unicode spellings of a name are one member.
#'
#' @section Other packages:
#' Each of these is one member, alone or in a list. None of the packages needs
#' to be installed.
#'
#' | source | what is read |
#' |---|---|
#' | TDA | What `gridDiag()` and its kin return, with `birthLocation` |
#' | ripserr, TDAstats, TDApplied | The columns `dimension`, `birth`, `death` |
#' | phutil | A `persistence`, or a `persistence_set` of members |
#' | a matrix | (`dimension`,) `birth`, `death`: by name, else in that order |
#' | a list | With `dimension`, a matrix for each degree: `H0`, `H1` and so on |
#' | [hclust()], [dendrogram] | A join tree, with the leaves' labels |
#'
#' The matrices of a list may also be unnamed. At the top level, that takes two
#' to four of them; any other list holds members.
#'
#' Superlevel diagrams have `birth > death`. A pair that never dies may then end
#' at `-Inf` or at `Inf`.
#'
#' @param x A data frame, an [mt_ensemble] or one of its members, another
#'   package's object, or a list of any of these.
#' @param type `"split"` if the features are maxima, `"join"` if they are
#'   minima, or `NULL` to tell from the values. Pairs and branches given the
#'   other way round are turned. Of members with both trees, picks one.
#' @param dimension Whole numbers: the homology degrees to keep, each as a part.
#'   Needed if the input has several.
#' @param infinite What to do with infinite deaths: a number to cap them at,
#'   `"cap"` for the ensemble's most extreme finite value, `"drop"`, or `NULL`
#'   to keep them. Distances can use infinite pairs; [pga()] caps them.
#' @param threshold A number from 0 to 1. Drops branches whose persistence is at
#'   most this share of the member's range.
#' @param info A data frame with one row for each member; see [mt_info()].
#' @param ... Not used.
#' @return An [mt_ensemble].
#' @examples
#' branches <- data.frame(
#'   member = c("a", "a", "b"), branch = c(1, 2, 1), parent = c(NA, 1, NA),
#'   birth = c(9, 6, 8), death = c(0, 2, 0), class = c("two", "two", "one")
#' )
#' as_ensemble(branches)
#'
#' as_ensemble(list(
#'   single = hclust(dist(USArrests), "single"),
#'   average = hclust(dist(USArrests), "average")
#' ))
#' @export
as_ensemble <- function(x, type = NULL, dimension = NULL, infinite = NULL,
                        threshold = 0, info = NULL, ...) {
  check_dots_empty(...)
  recipe <- new_recipe(
    type = if (!is.null(type)) check_choice(type, c("split", "join", "both")),
    dimension = if (!is.null(dimension)) {
      check_each(dimension, check_count, "dimension", min = 0)
    }
  )
  infinite <- check_infinite(infinite)
  threshold <- check_number(threshold, 0, 1)
  x <- settle_infinite(gather_ensemble(x, recipe), infinite)
  if (threshold > 0) x <- simplify_ensemble(x, threshold)
  add_info(x, info)
}

one_member <- function(x, arg = deparse(substitute(x))) {
  force(arg)
  x <- as_ensemble(if (is.data.frame(x)) list(x) else x)
  if (length(x) != 1) {
    raise("argument", ticked(arg), " must be one member, not ", length(x), ".")
  }
  x
}

# A fit's members, or else `x` itself.
own_members <- function(x) UseMethod("own_members")

#' @export
own_members.default <- function(x) x

gather_ensemble <- function(x, recipe) {
  x <- own_members(x)
  if (is_member(x)) {
    x <- structure(list(x), names = if (is.list(x)) x[["name"]][1],
                   class = "mt_ensemble")
  }
  if (is_ensemble(x)) {
    return(pick_parts(check_ensemble(x), recipe))
  }
  x <- from_other_package(x, dimension = recipe$dimension)
  if (is.data.frame(x)) {
    return(table_ensemble(x, recipe))
  }
  if (!is_plain_list(x)) {
    raise("input", "Cannot make an ensemble of ", described(x), ".",
          hint = "For scalar fields, use merge_trees().")
  }
  list_ensemble(x, recipe)
}

# The parts of an ensemble that `type` or `dimension` ask for.
pick_parts <- function(x, recipe) {
  wanted <- c(
    if (!is.null(recipe$dimension)) paste0("H", recipe$dimension),
    if (identical(recipe$type, "both")) c("split", "join") else recipe$type
  )
  if (is.null(wanted) || length(x) == 0) {
    return(x)
  }
  absent <- setdiff(wanted, part_names(x))
  if (length(absent) > 0) {
    raise("input", "The ensemble holds ", listed(quoted(part_names(x))),
          ", but not ", listed(quoted(absent), "or"), ".")
  }
  chosen <- Filter(Negate(is.null), recipe[c("type", "dimension")])
  new_ensemble(lapply(unclass(x), function(member) {
    member$parts <- member$parts[wanted]
    member$recipe[names(chosen)] <- chosen
    member
  }))
}

list_ensemble <- function(x, recipe) {
  x <- unclass(x)
  labels <- unique_names(names(x), length(x))
  x <- Map(from_other_package, x, labels, list(recipe$dimension))
  stacked <- stack_tables(unname(x), labels, !is.null(recipe$dimension))
  if (!is.null(stacked)) {
    return(table_ensemble(stacked, recipe))
  }
  members <- element_members(x, \(e, name) element_ensemble(e, name, recipe))
  check_ensemble(complete_diagrams(members, recipe))
}

# Members' tables as one table, or NULL unless all are of one plain
# form. That is far quicker to read, and a member with few pairs or none then
# takes its degree and direction from the others. `with_degrees` allows one
# further column, which may hold them.
stack_tables <- function(tables, labels, with_degrees) {
  filled <- tables[lengths(tables) > 0]
  if (length(tables) < 2 || length(filled) == 0 ||
      !are_plain_tables(filled, names(filled[[1]]), with_degrees)) {
    return(NULL)
  }
  sizes <- integer(length(tables))
  sizes[lengths(tables) > 0] <- vapply(filled, nrow, 0L)
  columns <- lapply(stats::setNames(nm = names(filled[[1]])), function(name) {
    unlist(lapply(filled, .subset2, name), use.names = FALSE)
  })
  columns$member <- structure(rep(seq_along(tables), sizes), levels = labels,
                              class = "factor")
  new_table(columns, source_rows = unlist(lapply(filled, source_rows)))
}

are_plain_tables <- function(tables, columns, with_degrees) {
  is_numbers <- function(x) {
    is_plain_column(x) && !is.object(x) && (is.numeric(x) || identical(x, NA))
  }
  is_alike <- function(table) {
    is.data.frame(table) && length(table) == length(columns) &&
      all(columns %in% names(table)) && all(vapply(table, is_numbers, NA))
  }
  forms <- list(
    c("birth", "death"), c("branch", "parent", "birth", "death"),
    c("branch", "parent", "extremum", "saddle"), c("node", "parent", "value")
  )
  needed <- setdiff(columns, c("dimension", "persistence", coordinate_names))
  other <- setdiff(needed, c(unlist(forms), "member", "part"))
  needed <- setdiff(needed, other[with_degrees & length(other) == 1])
  !anyDuplicated(columns) && any(vapply(forms, setequal, NA, needed)) &&
    all(vapply(tables, is_alike, NA))
}

element_ensemble <- function(element, name, recipe) {
  if (is_member(element) || is_ensemble(element)) {
    return(gather_ensemble(element, recipe))
  }
  if (length(element) == 0) {
    element <- data.frame(birth = double(), death = double())
  }
  if (is.data.frame(element)) {
    return(table_ensemble(element, recipe, name))
  }
  if (!is_plain_list(element)) {
    abort_member(name, "cannot read ", described(element), " as a diagram.",
                 hint = "For scalar fields, use merge_trees().")
  }
  list_ensemble(element, recipe)
}

# A diagram with no pairs cannot show its degree or direction, so it takes the
# parts of the first member that has some.
complete_diagrams <- function(members, recipe) {
  empty <- branch_counts(members) == 0
  if (all(empty)) {
    return(members)
  }
  model <- members[[which(!empty)[1]]]
  degrees <- unique(unlist(lapply(members[!empty], function(member) {
    grep("^H[0-9]+$", names(member$parts), value = TRUE)
  })))
  if (length(degrees) > length(model$parts)) {
    abort_degrees(sort(as.integer(substring(degrees, 2))))
  }
  for (i in which(empty)) {
    members[[i]]$parts <- lapply(model$parts, function(part) {
      new_part(double(), double(), descending = part$descending)
    })
  }
  members
}
