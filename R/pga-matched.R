# The members' branches that are matched with the origin's.

# Those of the `columns`, or of `branch`, that exist, each as a matrix of
# members by the rows of `origin`, with NA where a member has no matching
# branch. Where `origin` has an `end` of "death", the place is the root's end.
matched_columns <- function(fit, origin, purpose,
                            columns = c("birth", "death", "x", "y", "z"),
                            data = fit_data(fit, purpose)) {
  sizes <- part_sizes(data)
  row <- t(fit$matching[origin$node, , drop = FALSE])
  at <- (row(row) - 1L) * length(fit$space$parts) + origin$part[col(row)]
  if (any(row > sizes[at], na.rm = TRUE)) abort_edited("matching")
  row <- cumsum(c(0L, sizes))[at] + c(row)
  parts <- all_parts(data)
  found <- lapply(stats::setNames(nm = columns), function(name) {
    holders <- parts
    if (name %in% coordinate_names) holders <- lapply(parts, `[[`, "position")
    values <- lapply(holders, `[[`, name)
    if (name %in% c("birth", "death")) {
      `dim<-`(unlist(values)[row], dim(at))
    } else if (!all(vapply(values, is.null, NA))) {
      `dim<-`(combine_values(values, sizes)[row], dim(at))
    }
  })
  found <- Filter(Negate(is.null), found)
  far <- which(origin[["end"]][col(at)] == "death")
  if (length(far) > 0) {
    is_root <- is.na(combine_values(lapply(parts, `[[`, "parent"), sizes))
    holder <- ifelse(is_root[row[far]], at[far], NA_integer_)
    for (name in intersect(coordinate_names, names(found))) {
      ends <- vapply(parts, \(part) part$root_end[[name]] %||% NA_real_, 0)
      found[[name]][far] <- ends[holder]
    }
  }
  found
}

# 0 in a member with no matching branch.
matched_persistence <- function(matched) {
  persistence <- abs(matched$death - matched$birth)
  replace(persistence, is.na(persistence), 0)
}

# Of each column of `values` with each axis.
correlations <- function(values, scores) {
  r <- .Call(ffi_correlations, list(
    values = values, scores = scores, n = nrow(scores), run = run_options()
  ))$r
  matrix(r, ncol(values), ncol(scores))
}
