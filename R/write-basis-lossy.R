# A lossy copy of a fit. One number, the step to which values are rounded,
# trades bytes for energy: it also sets the price of a bit, and so which values
# become zero and which branches go. We look for the largest step that will do.

# What a bit is worth, in squared steps for each member; and about how many bits
# a branch's parent and middle take. Half or twice either changes the sizes of
# files by a few percent.
bit_price <- 0.07
node_bits <- 6

# Keeps 28 of a double's 52 binary places, so that three of its bytes are zero.
shortened <- function(x) {
  unit <- 2^pmax(floor(log2(abs(x))) - 28, -1074)
  round(x / unit) * unit
}

match_at_scores <- function(fit, x, threads) {
  naming_members(names(x), .Call(ffi_match_at_scores, basis_args(
    fit, members = x, scores = fit$scores, run = run_options(threads)
  )))
}

# The basis with a row for each node, in units in which an error costs about as
# much anywhere: each axis is scaled by its scores' spread. A node's middle
# and place count only for the members that match it, which `weight` measures.
# `gain` is what the node saves for the mean member.
lossy_plan <- function(fit, x, threads) {
  n <- length(fit$basis$parent)
  width <- node_width(fit$space)
  spread <- c(1, axis_variance(fit)$sd)
  numbers <- matrix(c(fit$basis$values, fit$basis$direction), n)
  worth <- match_at_scores(fit, x, threads)
  blocks <- lapply(seq_along(spread), function(k) {
    at <- (k - 1) * n + seq_len(n)
    whole <- max(length(x) * spread[k]^2, .Machine$double.xmin)
    list(
      value = spread[k] *
        swap_form(numbers[, (k - 1) * width + seq_len(width), drop = FALSE]),
      weight = cbind(1, matrix(worth$matched[at] / whole, n, width - 1))
    )
  })
  parent <- replace(fit$basis$parent, is.na(fit$basis$parent), 0)
  list(
    parent = parent, levels = node_levels(parent), spread = spread[-1],
    value = do.call(cbind, lapply(blocks, `[[`, "value")),
    weight = do.call(cbind, lapply(blocks, `[[`, "weight")),
    gain = worth$gain / length(x)
  )
}

cell_bits <- function(cells) 2 * log2(1 + abs(cells))

# The nearest whole number, the next towards zero, or zero: whichever costs
# least in error and bits together. The origin is only rounded.
cheapest_cells <- function(value, weight, width) {
  charge <- function(cells) {
    weight * (value - cells)^2 + bit_price * cell_bits(cells)
  }
  best <- round(value)
  for (other in list(best - sign(best), 0 * best)) {
    better <- charge(other) < charge(best) & col(best) > width
    best[better] <- other[better]
  }
  best
}

# The nodes whose subtrees, at their best, gain more than they cost.
worthy_nodes <- function(profit, parent, levels) {
  for (nodes in rev(levels[-1])) {
    above <- unique(parent[nodes])
    profit[above] <- profit[above] +
      rowsum(pmax(profit[nodes], 0), parent[nodes])[, 1]
  }
  kept <- profit > 0 | parent == 0
  for (nodes in levels[-1]) kept[nodes] <- kept[nodes] & kept[parent[nodes]]
  kept
}

# Siblings are put in the order of their middles, so that the gaps are small.
lossy_cells <- function(plan, step, space) {
  width <- node_width(space)
  value <- plan$value / step
  cells <- cheapest_cells(value, plan$weight, width)
  # A branch of no length could not shrink, so no axis would start straight.
  cells[, 1] <- pmax(cells[, 1], plan$parent > 0)
  profit <- plan$gain / step / step - rowSums(plan$weight * (value - cells)^2) -
    bit_price * (node_bits + rowSums(cell_bits(cells[, -2, drop = FALSE])))
  kept <- worthy_nodes(profit, plan$parent, plan$levels)
  rows <- plan$levels[[1]]
  row_of <- seq_along(kept)
  for (nodes in plan$levels[-1]) {
    nodes <- nodes[kept[nodes]]
    nodes <- nodes[order(row_of[plan$parent[nodes]], cells[nodes, 2])]
    row_of[nodes] <- length(rows) + seq_along(nodes)
    rows[row_of[nodes]] <- nodes
  }
  parent <- c(0, row_of)[plan$parent[rows] + 1]
  cells <- cbind(diff(c(0, parent)), cells[rows, , drop = FALSE])
  before <- ifelse(cells[, 1] == 0, seq_along(rows) - 1,
                   parent * is_raw_space(space))
  cells[, 3] <- cells[, 3] - c(0, cells[, 3])[before * (parent > 0) + 1]
  cells
}

# The fit with the basis of a step, and with the scores that reach the same
# trees there, as nearly as any do. NULL if that cannot be stored.
rounded_fit <- function(fit, plan, step, threads) {
  cells <- lossy_cells(plan, step, fit$space)
  if (!isTRUE(all(abs(cells) < cell_bound, step <= largest_score))) {
    return(NULL)
  }
  found <- cells_basis(cells, step, fit$space)
  rank <- fit_rank(fit)
  change <- crossprod(found$moves, matrix(found$direction, ncol = rank)) *
    ifelse(plan$spread > 0, step / plan$spread, 0)
  stretch <- rep(diag(change), each = 2)
  fit$scores[] <- fit$scores %*% change
  fit$basis[c("parent", "values", "direction")] <- found[1:3]
  fit$basis$limits <- wider_limits(fit$basis$limits * stretch, fit$scores)
  fit$basis$ends <- fit$basis$ends * stretch
  c(fit, list(cells = cells, step = step))
}

# Limits hold all scores, here with the margin of src/pga/axis.c.
wider_limits <- function(limits, scores) {
  span <- apply(rbind(0, scores), 2, range)
  span <- span + outer(c(-0.02, 0.02), span[2, ] - span[1, ])
  shortened(c(ifelse((span - limits) * c(-1, 1) > 0, span, limits)))
}

are_within <- function(scores, limits) {
  limits <- matrix(limits, nrow = 2)
  all(t(scores) >= limits[1, ], t(scores) <= limits[2, ])
}

# The scores and costs that predict() gives with this basis, once its ends are
# straight. The limits steer the search, so new ones need a new search.
projected_fit <- function(fit, x, threads, progress) {
  fit$basis$ends <- shortened(
    .Call(ffi_straight_ends, basis_args(fit, run = run_options(threads)))$ends
  )
  for (left in 3:0) {
    found <- project_share(list(space = fit$space, basis = fit$basis,
                                threads = threads, members = x), progress)
    if (left == 0 || are_within(found$scores, fit$basis$limits)) break
    fit$basis$limits <- wider_limits(fit$basis$limits, found$scores)
  }
  fit$scores <- shortened(found$scores)
  found$costs[, fit_rank(fit) + 1] <- match_at_scores(fit, x, threads)$costs
  fit$costs <- shortened(found$costs)
  fit
}

# The attempt of the largest step found whose `share` of the allowed loss is at
# most 1, or NULL. That share grows about as the step's square, but unevenly.
largest_step <- function(attempt, step, tries) {
  good <- bad <- NULL
  for (i in seq_len(3 * tries)) {
    found <- attempt(step)
    if (is.null(found)) break
    if (found$share <= 1) good <- found else bad <- found
    is_enclosed <- !is.null(good) && !is.null(bad)
    if (isTRUE(good$share > 0.96) || (is_enclosed && i >= tries)) break
    step <- next_step(good, bad)
  }
  good
}

next_step <- function(good, bad) {
  reach <- function(found) sqrt(max(found$share, 0) / 0.98)
  if (is.null(good) || is.null(bad)) {
    last <- good %||% bad
    return(last$step / min(max(reach(last)^1.2, 1 / 4), 8))
  }
  along <- (1 - reach(good)) / (reach(bad) - reach(good))
  good$step * (bad$step / good$step)^min(max(along, 0.2), 0.8)
}

# The copy, with its `cells` and `step`; or NULL if none is within the loss. One
# matching for each member steers, and then whole projections decide.
lossy_fit <- function(fit, loss, threads = NULL, progress = FALSE) {
  x <- fit$data
  last <- fit_rank(fit) + 1
  energy <- sum(fit$costs[, last])
  if (loss * energy == 0) {
    return(NULL)
  }
  # With no landmarks, the copy's scores are the nearest points on its axes.
  fit$landmarks <- NULL
  if (fit$settings$method == "stable") fit$settings$method <- "continuous"
  plan <- lossy_plan(fit, x, threads)
  attempt <- function(step, measure) {
    copy <- rounded_fit(fit, plan, step, threads)
    if (!is.null(copy)) {
      copy <- measure(copy)
      # The stored costs are shortened, so the true ones may be a little more.
      more <- sum(copy$costs[, last]) * (1 + 2^-28) - energy
      c(copy, share = more / (loss * energy))
    }
  }
  steered <- largest_step(function(step) {
    attempt(step, function(copy) {
      copy$costs[, last] <- match_at_scores(copy, x, threads)$costs
      copy
    })
  }, sqrt(12 * min(loss, 1) * energy / length(x) / length(plan$value)), 8)
  if (!is.null(steered)) {
    largest_step(function(step) {
      attempt(step, function(copy) projected_fit(copy, x, threads, progress))
    }, steered$step, 4)
  }
}
