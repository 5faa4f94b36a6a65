# Which branches respond to which term; ?mt_regress gives the method.

effect_columns <- c("term", "part", "branch", "estimate", "statistic", "df",
                    "p.value", "persistence", "present")

# The greatest of a branch's changes. Version 1 knows only that in persistence.
effect_sizes <- function(effects) {
  pmax(abs(effects$estimate), abs(effects[["birth"]] %||% 0),
       abs(effects[["death"]] %||% 0))
}

# `central` is the matching with the barycenter.
branch_effects <- function(model, central, run) {
  design <- model$design
  origin <- origin_branches(model)
  values <- function(matching) {
    model$matching <- matching
    matched_columns(model, origin, columns = c("birth", "death"),
                    data = model$data)
  }
  matched <- values(model$matching)
  tests <- branch_tests(design, values(central), matched, model$settings, run)
  middle <- midpoints(matched, design)
  half <- (matched$birth - matched$death) / 2
  half[is.na(half)] <- 0
  count <- length(design$labels)
  new_table(list(
    term = rep(design$labels, each = nrow(origin)),
    part = rep(model$space$parts[origin$part], count),
    branch = rep(origin$branch, count),
    estimate = c(term_estimates(design, matched_persistence(matched))),
    birth = c(term_estimates(design, middle + half)),
    death = c(term_estimates(design, middle - half)),
    statistic = tests$statistic,
    df = rep(tabulate(design$assign, count), each = nrow(origin)),
    p.value = tests$p.value, persistence = rep(origin$persistence, count),
    present = rep(colMeans(!is.na(matched$birth)), count)
  ))
}

# Halfway between birth and death: members by branches. A member that lacks a
# branch has it on the diagonal, at the others' mean or, given a `design`, where
# their fit puts it. A few rounds of filling in find that, without the wild
# slopes of an exact fit to two or three members.
midpoints <- function(matched, design = NULL) {
  middle <- matched$birth / 2 + matched$death / 2
  absent <- which(is.na(middle))
  means <- colMeans(middle, na.rm = TRUE)
  middle[absent] <- replace(means, is.na(means), 0)[col(middle)[absent]]
  if (!is.null(design)) {
    q <- qr.Q(qr(centred_rows(design, design$x), tol = 0))
    for (i in 1:20) middle[absent] <- (q %*% crossprod(q, middle))[absent]
  }
  middle
}

centred_rows <- function(design, rows) unname(t(t(rows) - design$centre))

# lm()'s coefficients for each column of `y`.
linear_coefficients <- function(design, y) {
  slopes <- qr.coef(qr(centred_rows(design, design$x), tol = 0), y)
  slopes[1, ] <- slopes[1, ] - drop(design$centre %*% slopes)
  `rownames<-`(slopes, colnames(design$x))
}

# Branches by terms: a lone coefficient, or else the range of the term's effect.
term_estimates <- function(design, y) {
  slopes <- linear_coefficients(design, y)
  vapply(seq_along(design$labels), function(term) {
    own <- design$assign == term
    if (sum(own) == 1) {
      return(slopes[own, ])
    }
    effect <- crossprod(slopes[own, , drop = FALSE], t(design$x[, own]))
    at <- function(x) x[cbind(seq_len(nrow(x)), max.col(x, "first"))]
    at(effect) + at(-effect)
  }, double(ncol(y)))
}

# Each term's `statistic` and `p.value` for each branch, one term after another.
# `central` are the branches matched with the barycenter, and `refitted` those
# matched with the fitted trees.
branch_tests <- function(design, central, refitted, settings, run) {
  if (settings$permutations == 0 || ncol(central$birth) == 0) {
    none <- rep(NA_real_, ncol(central$birth) * length(design$labels))
    return(list(statistic = none, p.value = none))
  }
  sizes <- abs(central$birth) / 2 + abs(central$death) / 2
  # In this unit no square overflows.
  unit <- max(sizes, .Machine$double.xmin, na.rm = TRUE)
  rounding <- rep(1e-14 * colSums(sizes / unit, na.rm = TRUE), each = 2)
  # Birth and death, rotated: two columns for each branch.
  responses <- function(matched) {
    both <- rbind(matched_persistence(matched) / 2, midpoints(matched))
    matrix(both / unit, nrow(sizes))
  }
  y <- responses(central)
  refitted <- responses(refitted)
  gram <- nrow(y) <= 800
  plans <- term_plans(design, if (gram) tcrossprod(less_means(y)) else y, gram)
  tests <- lapply(seq_along(plans), function(term) {
    plan <- adjusted_plan(plans[[term]], design, term)
    e <- branch_residuals(plan, y, rounding)
    plan <- resampling_plan(
      plan, settings$resample, design$labels[term],
      squares = rowSums((e - plan$basis %*% crossprod(plan$basis, e))^2)
    )
    test_term(plan, e, branch_residuals(plan, refitted, rounding),
              settings$permutations, run)
  })
  lapply(c(statistic = 1, p.value = 2), \(i) unlist(lapply(tests, `[[`, i)))
}

# A plan adjusts a term for those before it, but an estimate is adjusted for the
# later ones too. So move it behind all that do not hold it, if it can be told
# from them.
adjusted_plan <- function(plan, design, term) {
  factors <- attr(design$terms, "factors") > 0
  holds_it <- colSums(factors[factors[, term], , drop = FALSE]) ==
    sum(factors[, term])
  if (all(holds_it[plan$assign[plan$assign >= term]])) {
    return(plan)
  }
  columns <- which(design$assign %in% plan$assign)
  of <- design$assign[columns]
  columns <- columns[order(holds_it[of], of != term)]
  found <- orthonormal(
    term_residuals(plan, standardised(design$x[, columns]), own = TRUE)
  )
  own <- design$assign[columns][found$columns] == term
  if (length(own) == length(plan$own) && any(own)) {
    plan[c("basis", "own")] <- list(found$basis, own)
  }
  plan
}

# Sums each branch's two entries.
by_branch <- function(x) colSums(matrix(x, 2))

# What the other terms leave of `y`, with length 1 for each branch. What varies
# only by `rounding` shows nothing.
branch_residuals <- function(plan, y, rounding) {
  e <- term_residuals(plan, y)
  e[, sqrt(colSums(e^2)) <= rounding] <- 0
  e / rep(pmax(sqrt(by_branch(colSums(e^2))), 1e-300), each = 2 * nrow(e))
}

# The statistics of src/score/maxima.h: with `shuffles`, each one's greatest.
branch_statistics <- function(plan, e, run, shuffles = NULL) {
  model <- plan$model %||% plan$basis
  .Call(ffi_branch_statistics, list(
    n = nrow(e), responses = e, basis = model, weights = plan$weights,
    partners = plan$partners, pooling = sum(plan$own) / plan$df,
    own = as.integer(seq_len(ncol(model)) %in% which(plan$own)),
    shuffles = shuffles, run = run
  ))$statistics
}

# The barycenter may hold a growing feature twice, small and large, and the fit
# then drops one. So a branch counts only as far as the fit bears it out.
test_term <- function(plan, e, refitted, permutations, run) {
  statistic <- pmin(branch_statistics(plan, e, run),
                    branch_statistics(plan, refitted, run))
  if (!is.null(plan$rescale)) e <- plan$rescale(e)
  maxima <- unlist(lapply(shuffle_batches(permutations, nrow(e)), \(count) {
    branch_statistics(plan, e, run, draw_shuffles(plan, count))
  }))
  # A tie counts, though rounding may have broken it.
  below <- findInterval(statistic * (1 - 1e-8) - 1e-10, sort(maxima))
  list(statistic = statistic, p.value = pmax(
    (1 + permutations - below) / (1 + permutations), plan$lowest %||% 0
  ))
}
