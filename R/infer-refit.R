# Fitting again on some of the members, for resampling.

# The members `x`, `space` and `settings` that repeat a fit, in the same units.
refit_job <- function(fit, purpose) {
  list(x = fit_data(check_fit(fit), purpose), space = fit$space,
       settings = fit$settings)
}

# The same for pga() with its defaults.
default_job <- function(x, metric) {
  x <- finite_ensemble(check_some_members(as_ensemble(x)))
  list(x = x, space = make_space(as_metric(metric, x), x),
       settings = c(list(method = "stable"), centre_options()))
}

# For each of `splits`, fits the members at its `train` and projects those at
# its `test`. Gives their `scores` and `costs`, and each axis's `sd` and
# `projected` variance. Without `residuals`, costs after any axis may be NA.
refit_all <- function(job, splits, rank, threads, progress, residuals = TRUE) {
  run <- run_options(threads, progress)
  args <- c(fit_args(job$x, job$space, job$settings, rank, run),
            list(splits = splits, residuals = residuals))
  fits <- naming_members(names(job$x), .Call(ffi_refit, args))$fits
  Map(function(fit, split) {
    squares <- fit$squares[-1]
    list(scores = matrix(fit$scores, ncol = rank, byrow = TRUE),
         costs = matrix(fit$costs, ncol = rank + 1, byrow = TRUE),
         sd = sqrt(squares / (length(split$train) - 1)),
         projected = share_of(squares, fit$squares[1]))
  }, fits, splits)
}

share_of <- function(part, whole) if (whole > 0) part / whole else 0 * part

# What is independent: each member's stratum, or else the member itself.
resampling_units <- function(strata, info) {
  units <- member_groups(strata, info, "strata")
  if (length(unique(units)) == 1) {
    raise("design", "`strata` must hold at least 2 strata.")
  }
  units %||% seq_len(nrow(info))
}

# The positions of each fold's members. `folds` is a count, or labels.
make_folds <- function(folds, info, units = seq_len(nrow(info))) {
  n <- max(units)
  folds <- given_value(folds, info, "folds", TRUE)
  if (length(folds) <= 1 && !is.character(folds)) {
    labels <- rep_len(seq_len(min(check_count(folds, 2), n)), n)
    labels <- labels[sample.int(n)][units]
  } else {
    labels <- member_groups(folds, info, "folds")
    parted <- labels != labels[match(units, units)]
    if (any(parted)) {
      abort_member(info$member[parted][1], "`folds` parts it from the rest of ",
                   "its stratum.", kind = "design")
    }
  }
  unname(split(seq_along(units), labels))
}

# How many members the smallest of the folds' fits has.
fewest_fitted <- function(folds) sum(lengths(folds)) - max(lengths(folds))

# Each member as a fit without its fold sees it: its `costs`, and its `scores`
# in that fit's standard deviations.
held_out <- function(job, folds, rank, threads, progress) {
  splits <- lapply(folds, function(fold) {
    list(train = seq_along(job$x)[-fold], test = fold)
  })
  found <- lapply(refit_all(job, splits, rank, threads, progress), function(x) {
    list(scores = standard_scores(x$scores, x$sd), costs = x$costs)
  })
  gather_rows(found, folds, c("scores", "costs"))
}

# An axis with nothing but rounding on it counts for nothing.
standard_scores <- function(scores, sd) {
  t(t(scores) / ifelse(sd > 1e-8 * max(sd), sd, Inf))
}
