# Version 1 lacks `normalise`, `place` and `held`, and version 2 `slack` and
# `landmarks`. They are used as they are: whatever reads those takes their
# absence for that version's behaviour.
fit_version <- 3L

# In the order of mt_method in src/pga/fit.h.
fit_methods <- c("stable", "continuous", "paper")

# A fit, as plain data.
#   settings  pga()'s checked arguments; 0 stands for a default size
#   space     the metric as the core takes it; see make_space()
#   basis     the origin's `parent` and `values`, and each axis's `direction`,
#             `ends` and `limits`, and how many are `held`, as in basis.h
#   scores    members by axes
#   costs     members by 0 .. rank axes: the squared distance that is left
#   energies  for each axis, the energy before it and after each round
#   info, recipe  the members' mt_info(), and how they were made
#   data      the ensemble, or NULL in a fit that read_pga() gave
#   matching  origin's nodes by members: the matching branch's row in its part;
#             NULL if `data` is. A member is matched with its reconstruction;
#             in the paper's method and before version 3, with the origin
#   landmarks what gives the stable method's scores; see src/bridge/basis.h
new_fit <- function(settings, space, basis, scores, costs, energies, info,
                    recipe, data = NULL, matching = NULL, landmarks = NULL) {
  dimnames(scores) <- list(info$member, axis_names(ncol(scores)))
  fit <- list(
    version = fit_version, settings = settings, space = space, basis = basis,
    scores = scores, costs = costs, energies = energies, info = info,
    recipe = recipe, data = data, matching = matching, landmarks = landmarks
  )
  class(fit) <- "mt_pga"
  fit
}

axis_names <- function(rank) paste0("PG", seq_len(rank))

fit_rank <- function(fit) ncol(fit$scores)

# The scores at alpha 0 and 1, with a column for each axis.
axis_ends <- function(fit) matrix(fit$basis$ends, nrow = 2)

# Likewise, the range that a picture of each axis must cover.
axis_spans <- function(fit) {
  unname(apply(rbind(axis_ends(fit), fit$scores), 2, range))
}

# The members that a fit was made from. `purpose` is for the error if it has
# none.
fit_data <- function(fit, purpose) {
  if (is.null(fit[["data"]])) {
    raise(
      "argument", "The fit's members are needed ", purpose, ", but a fit ",
      "from read_pga() does not hold them.",
      hint = "To keep a fit whole, store it with saveRDS()."
    )
  }
  data <- check_ensemble(fit$data)
  matching <- fit[["matching"]]
  sound <- c(
    data = length(data) == nrow(fit$scores) &&
      identical(part_names(data), fit$space$parts),
    matching = is.integer(matching) && min(matching, 1, na.rm = TRUE) == 1 &&
      identical(dim(matching), c(length(fit$basis$parent), length(data)))
  )
  if (!all(sound)) abort_edited(names(sound)[!sound][1])
  data
}

# The first arguments of every routine that reads a finished basis.
basis_args <- function(fit, ..., run = run_options()) {
  list(space = fit$space, basis = fit$basis, ..., run = run)
}

# The origin's branches, by part and falling persistence. `node` is a branch's
# place in the basis, and `part` its part's position.
origin_branches <- function(fit) {
  nodes <- .Call(ffi_origin_nodes, basis_args(fit))
  node <- order(nodes$part, nodes$branch, na.last = NA)
  new_table(list(
    node = node, part = nodes$part[node], branch = nodes$branch[node],
    persistence = (nodes$high - nodes$low)[node]
  ))
}

# Each branch's share of each axis's squared length: `origin` by axes. An axis
# holds a block of numbers for each coordinate, with one for every node.
axis_shares <- function(fit, origin) {
  n <- length(fit$basis$parent)
  squares <- matrix(fit$basis$direction^2, ncol = fit_rank(fit))
  squares <- unname(rowsum(squares, rep_len(seq_len(n), nrow(squares))))
  totals <- pmax(colSums(squares), .Machine$double.xmin)
  t(t(squares[origin$node, , drop = FALSE]) / totals)
}

# For trees, the share of the squared distances to the origin
# that is in the roots' values. NA for diagrams, and without the members.
root_share <- function(fit) {
  if (!fit$space$is_tree || is.null(fit[["data"]])) {
    return(NA_real_)
  }
  roots <- vapply(all_parts(fit_data(fit, "")), function(part) {
    root <- which(is.na(part$parent))[1]
    c(part$birth[root], part$death[root])
  }, double(2))
  scale <- fit$space$part_scale / fit$space$root_scale
  node <- seq_along(scale)
  low <- pmin(roots[1, ], roots[2, ]) * scale - fit$basis$values[node]
  high <- pmax(roots[1, ], roots[2, ]) * scale -
    fit$basis$values[length(fit$basis$parent) + node]
  total <- sum(fit$costs[, 1])
  if (total > 0) min(sum(low^2, high^2) / total, 1) else 0
}

# The metric with the root's scale and the places' weight that the fit used.
fit_metric <- function(fit) settled_metric(fit$settings$metric, fit$space)
