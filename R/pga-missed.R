# For each member of `x`, its branch that costs most in the matching with its
# `rebuilt` member: `part`, `branch`, `cost`, and `x`, `y`, `z` where they are
# known. All are NA for a member with no branch.
missed_branches <- function(fit, x = fit_data(fit, "to find what it misses"),
                            rebuilt = reconstructions(fit, fit$scores)) {
  worst <- vapply(seq_along(x), function(i) {
    edges <- match_rows(c(.subset(x, i), .subset(rebuilt, i)), fit$space)
    at <- which.max(replace(edges$cost, is.na(edges$from), NA))[1]
    c(edges$part[at], edges$from[at], edges$cost[at])
  }, double(3))
  parts <- all_parts(x)[(seq_along(x) - 1) * length(fit$space$parts) +
                          worst[1, ]]
  column <- function(...) {
    combine_values(Map(\(part, row) Reduce(`[[`, c(...), part)[row], parts,
                       worst[2, ]))
  }
  places <- lapply(stats::setNames(nm = coordinate_names),
                   \(axis) column("position", axis))
  new_table(c(
    list(member = names(x), part = fit$space$parts[worst[1, ]],
         branch = column("branch"), cost = worst[3, ]),
    places
  ))
}
