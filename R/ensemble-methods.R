#' Ensembles of merge trees or persistence diagrams
#'
#' An `mt_ensemble` is a named list with one element for each member, so
#' `lapply()`, `rev()`, `split()`, `c()` and subsetting work as usual. An
#' element is an `mt_member`, which can stand wherever an ensemble can. Repeated
#' names are made unique. An ensemble can be a column of a tibble. As in a list,
#' the index `NA` gives `NULL`, as do the unmatched rows of a join; drop those
#' before you compute.
#'
#' A member holds one or more *parts* that share its scores: its `"split"` and
#' `"join"` trees, or its diagrams `"H0"`, `"H1"` and so on. It also carries its
#' [mt_info()], and remembers how it was made. One from a field also remembers
#' the ends and periods of its axes, for [matching by place][mt_metric].
#'
#' @param x An `mt_ensemble` or an `mt_member`.
#' @param row.names,optional Ignored.
#' @param ... Not used.
#' @return `as.data.frame()` gives one row for each branch, which
#'   [as_ensemble()] reads back:
#'
#'   * `member`, `part`, `branch`, `birth`, `death` and `persistence`. `member`
#'     is a factor if some member has no pairs, and otherwise text.
#'   * `parent`, for trees.
#'   * `x`, `y`, `z`: where the extremum lies, if that is known.
#'   * `relative_low`, `relative_high` and `adjusted`, for trees that mtpga
#'     computed: each branch's interval within its parent's, and the three
#'     epsilons, and any slack, for which the tree is already adjusted.
#'   * The info columns.
#' @examples
#' x <- as_ensemble(data.frame(
#'   member = c("a", "a", "b"), birth = c(0, 1, 0), death = c(5, 2, 4)
#' ))
#' x
#' as.data.frame(x["a"])
#' @name mt_ensemble
#' @aliases mt_member
NULL

#' @export
`[.mt_ensemble` <- function(x, i) {
  if (missing(i)) {
    return(x)
  }
  holed_ensemble(unclass(x)[member_positions(x, i)])
}

# NULL stands for a missing member, which vctrs makes for dplyr and tidyr.
holed_ensemble <- function(members, names = NULL) {
  found <- lengths(members) > 0
  whole <- new_ensemble(members[found], names[found])
  members[found] <- unclass(whole)
  names <- replace(character(length(members)), found, names(whole))
  `attributes<-`(members, list(names = names, class = class(whole)))
}

# nolint start: object_name_linter, object_length_linter.

#' @exportS3Method vctrs::vec_proxy
vec_proxy.mt_ensemble <- function(x, ...) unclass(x)

#' @exportS3Method vctrs::vec_restore
vec_restore.mt_ensemble <- function(x, to, ...) holed_ensemble(x)

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.mt_ensemble.mt_ensemble <- function(x, y, ...) x

#' @exportS3Method vctrs::vec_cast
vec_cast.mt_ensemble.mt_ensemble <- function(x, to, ...) x

# nolint end

member_positions <- function(x, i) {
  if (is.factor(i)) i <- as.character(i)
  positions <- stats::setNames(seq_along(x), names(x))
  asked <- if (is.logical(i)) i %in% TRUE else i[!is.na(i)]
  absent <- is.na(positions[asked])
  if (any(absent)) {
    unknown <- "at that position"
    if (is.character(i)) unknown <- quoted(asked[absent])
    raise("argument", "There is no member ", listed(unknown, "or"), ".")
  }
  positions[i]
}

#' @export
`[<-.mt_ensemble` <- function(x, i, value) {
  members <- unclass(x)
  members[i] <- if (!is.null(value)) unname(unclass(as_ensemble(value)))
  check_ensemble(members)
}

#' @export
`[[<-.mt_ensemble` <- function(x, i, value) {
  members <- unclass(x)
  # A member goes in as it is, so that x[[i]]$... <- works as on any list.
  if (!is.null(value) && !is_member(value)) value <- one_member(value)[[1]]
  members[[i]] <- value
  check_ensemble(members)
}

#' @export
`$<-.mt_ensemble` <- function(x, name, value) { # nolint: object_name_linter.
  x[[name]] <- value
  x
}

#' @export
`names<-.mt_ensemble` <- function(x, value) {
  if (!is.null(value) && length(value) != length(x)) {
    abort_argument("value", paste(length(x), "names"), value)
  }
  holed_ensemble(unclass(x), value %||% character(length(x)))
}

#' @export
c.mt_ensemble <- function(...) as_ensemble(Filter(Negate(is.null), list(...)))

#' @export
c.mt_member <- c.mt_ensemble

#' @export
rep.mt_ensemble <- function(x, ...) x[rep(seq_along(x), ...)]

#' @export
format.mt_ensemble <- function(x, ...) {
  vapply(unclass(x), function(member) {
    if (is_member(member)) format(member) else NA_character_
  }, "")
}

#' @export
format.mt_member <- function(x, ...) {
  paste0("<", counted(branch_counts(list(x)), "branch", "branches"), ">")
}

#' @export
print.mt_ensemble <- function(x, ...) {
  absent <- vapply(x, is.null, NA)
  checked <- check_ensemble(unclass(x)[!absent])
  cat("<mt_ensemble> ", counted(length(checked), "member"),
      if (any(absent)) paste(" and", sum(absent), "missing"), "\n", sep = "")
  if (length(checked) > 0) {
    writeLines(c(ensemble_lines(checked),
                 paste("Members: ", listed(quoted(names(checked))))))
  }
  invisible(x)
}

#' @export
print.mt_member <- function(x, ...) {
  checked <- as_ensemble(x)
  writeLines(c(paste("<mt_member>", quoted(names(checked))),
               ensemble_lines(checked)))
  invisible(x)
}

ensemble_lines <- function(x) {
  sizes <- format(unique(range(branch_counts(x))), big.mark = ",", trim = TRUE)
  threshold <- x[[1]]$recipe$threshold
  info <- setdiff(names(mt_info(x)), "member")
  c(
    paste0("Parts:    ", listed(part_names(x)),
           if (has_hierarchy(x)) " (merge trees)" else " (diagrams)"),
    paste0("Branches: ", paste(sizes, collapse = " to "),
           if (isTRUE(threshold > 0)) {
             paste0(", above a threshold of ", threshold, " (",
                    percent(threshold), ")")
           }),
    if (length(info) > 0) paste("Info:    ", listed(info))
  )
}

#' @export
summary.mt_ensemble <- function(object, ...) {
  check_dots_empty(...)
  object <- as_ensemble(object)
  persistences <- lapply(unname(unclass(object)), function(member) {
    unlist(lapply(member$parts, part_persistence), use.names = FALSE)
  })
  new_table(list(
    member = names(object), branches = lengths(persistences),
    max_persistence = vapply(persistences, max, 0, 0),
    total_persistence = vapply(persistences, sum, 0)
  ))
}

#' @rdname mt_ensemble
#' @export
as.data.frame.mt_ensemble <- function(x,
                                      row.names = NULL, # nolint: object_name.
                                      optional = FALSE, ...) {
  x <- as_ensemble(x)
  counts <- branch_counts(x)
  info <- mt_info(x)
  names(info) <- make.unique(beside_branches(names(info)))
  table <- new_table(c(
    branch_columns(x), lapply(info[-1], `[`, rep(seq_along(x), counts))
  ))
  if (any(counts == 0)) {
    table$member <- factor(table$member, names(x))
    if (ncol(info) > 1) attr(table, "empty_members") <- info[counts == 0, ]
  }
  table
}

#' @rdname mt_ensemble
#' @export
as.data.frame.mt_member <- as.data.frame.mt_ensemble

branch_columns <- function(x) {
  parts <- all_parts(x)
  sizes <- part_sizes(x)
  gather <- function(get, empty = NULL) {
    values <- lapply(parts, get)
    if (all(vapply(values, is.null, NA))) {
      return(empty)
    }
    combine_values(values, sizes)
  }
  birth <- gather(function(part) part$birth, double())
  death <- gather(function(part) part$death, double())
  list(
    member = rep(as.character(names(x)), branch_counts(x)),
    part = rep(rep(as.character(part_names(x)), length(x)), sizes),
    branch = gather(function(part) part$branch, integer()),
    parent = if (has_hierarchy(x)) {
      gather(function(part) part$branch[part$parent])
    },
    birth = birth, death = death, persistence = abs(death - birth),
    x = gather(function(part) part$position$x),
    y = gather(function(part) part$position$y),
    z = gather(function(part) part$position$z),
    relative_low = gather(function(part) part$relative$low),
    relative_high = gather(function(part) part$relative$high),
    adjusted = gather(function(part) {
      if (!is.null(part$relative)) {
        rep(epsilon_text(part$relative$epsilon), length(part$birth))
      }
    })
  )
}

epsilon_text <- function(epsilon) {
  short <- sprintf("%.15g", epsilon)
  exact <- ifelse(as.double(short) == epsilon, short, sprintf("%.17g", epsilon))
  paste(exact, collapse = " ")
}
