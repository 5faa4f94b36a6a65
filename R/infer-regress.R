#' How trees depend on parameters
#'
#' Regression with trees or diagrams as the response. Each branch of the
#' members' barycenter moves linearly with the columns of the formula's model
#' matrix. The fit alternates two steps, as [pga()] does: match each member with
#' its own fitted tree, then refit each branch by least squares. A branch that a
#' member lacks counts there as having no persistence. When all members have the
#' same few pairs, far apart, the result is that of [lm()] on their births and
#' deaths.
#'
#' Values alone cannot tell two features apart once they are alike. If a feature
#' passes others as it grows, its effect is shared among them, unless the metric
#' has a `place`: see [mt_metric()].
#'
#' @section Which features respond:
#' Each term gets an F statistic for each branch, from the matched branches'
#' births and deaths together: their sums of squares are added, so a peak that
#' rises with its saddle is found. If the persistence alone gives a greater F,
#' that is taken, so a baseline that wanders hides nothing. A term is adjusted
#' for all others but the interactions that hold it. The matchings are those
#' with the barycenter, which knows nothing of the formula: those with the
#' fitted trees would favour it.
#'
#' Residuals are resampled as in [mt_test()], and each branch is compared with
#' the greatest F of all branches. So a term's p-values are adjusted for the
#' number of branches, but not for that of terms. Under `"flip"`, F is divided
#' by the term's own error (HC2) where that is above the pooled one. It is never
#' taken lower, since a small group may all lack a branch by chance. A feature
#' that only changes its place is fitted, but not found by this test;
#' [mt_test()] sees it.
#'
#' A branch's F is lowered to that from the matchings with the fitted trees, if
#' that is less, so one that the fit has no use for is not named. The
#' `threshold` of [merge_trees()] is a share of each member's range: where the
#' range responds to a term, so do the small branches near the cut.
#'
#' @inheritParams mt_barycenter
#' @param x An [mt_ensemble], anything that [as_ensemble()] takes, or a fit from
#'   [pga()], for its members, info and metric.
#' @param formula A one-sided formula of [info][mt_info] columns, as for [lm()]:
#'   `~ dose`, `~ dose * solver` or `~ splines::ns(time, 4)`.
#' @param strata The subject, run or block of [each member][mt_info], or `NULL`.
#'   As in [mt_test()], it decides what is resampled, and not the fit.
#' @param permutations A whole number: how many resamples to draw, with R's
#'   random numbers; at most 10 million. With 0 there are no p-values.
#' @param resample One string: `"flip"` or `"permute"`, as in [mt_test()].
#' @param tol A number. Stop when a round gains under this share of what the
#'   model has gained or of what is left, whichever is less.
#' @param max_iter A whole number: the most rounds for the barycenter, and for
#'   the regression.
#' @return An `mt_regress`: plain data that [saveRDS()] can store. Read it with
#'   [tidy() and summary()][tidy.mt_regress], [predict()][predict.mt_regress]
#'   and [autoplot()][autoplot.mt_regress].
#' @seealso `vignette("inference")`
#' @examples
#' set.seed(1)
#' at <- seq(0, 1, by = 0.02)
#' hill <- function(centre) exp(-((at - centre) / 0.06)^2)
#' dose <- runif(20)
#' curves <- lapply(dose, function(d) {
#'   4 * hill(0.2) + (1.5 + d) * hill(0.5) + hill(0.8) / 2 + rnorm(51) / 50
#' })
#' trees <- merge_trees(curves, coords = list(at), info = data.frame(dose))
#' model <- mt_regress(trees, ~ dose)
#' summary(model)
#' predict(model, data.frame(dose = 0.3))
#' autoplot(model)
#' @export
mt_regress <- function(x, formula, metric = NULL, strata = NULL, ...,
                       permutations = 999, resample = c("flip", "permute"),
                       size = NULL, max_branches = NULL, tol = 0.01,
                       max_iter = 100, cluster = NULL, threads = NULL,
                       progress = interactive()) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x)
  x <- finite_ensemble(check_some_members(as_ensemble(x)))
  if (missing(formula)) raise("argument", "`formula` must be given.")
  info <- info_table(x)
  design <- new_design(formula, info, rlang::enquo(strata))
  settings <- c(
    list(metric = as_metric(metric, x),
         permutations = check_permutations(permutations, 0),
         resample = check_choice(resample, c("flip", "permute"))),
    centre_options(size, max_branches, tol, max_iter)
  )
  space <- make_space(settings$metric, x)
  design$centre <- c(0, colMeans(design$x)[-1])
  # No column is aliased, so none need be moved to the end.
  decomposed <- qr(centred_rows(design, design$x), tol = 0)
  args <- list(members = x, space = space, columns = qr.Q(decomposed),
               centre = settings, run = run_options(threads, progress))
  found <- with_member_set(x, space, cluster, threads, function(exchange) {
    .Call(ffi_regress, c(args, exchange = exchange))
  })
  if (!found$converged) {
    alert("The regression did not converge in ",
          counted(settings$max_iter, "round"), ".")
  }
  model <- new_regression(settings, space, design, qr.R(decomposed), found, x,
                          info)
  model$effects <- branch_effects(model, found$before, args$run)
  model
}

# Version 1 permuted, tested persistence alone, and has no `resample` among its
# settings, nor `birth` and `death` among its effects.
regression_version <- 2L

# A model, as plain data. What has the name of a fit's element is like it.
#   design     see new_design(); `centre` is taken from the model matrix's rows
#   to_scores  turns such rows into scores on the basis's axes
#   costs      members by 2: to the barycenter, and to the fitted tree
#   matching   with the fitted trees
#   effects    the table of tidy()
new_regression <- function(settings, space, design, triangle, found, x, info) {
  design$terms <- portable_terms(design$terms, design$variables)
  to_scores <- backsolve(triangle, diag(found$sizes))
  structure(list(
    version = regression_version, settings = settings, space = space,
    basis = found$basis, design = design, to_scores = to_scores,
    scores = centred_rows(design, design$x) %*% to_scores, costs = found$costs,
    info = info, recipe = x[[1]]$recipe, data = x, matching = found$after
  ), class = "mt_regress")
}

# A formula holds the frame that it was written in, with all its data. Keep only
# the constants and functions that it uses.
portable_terms <- function(terms, variables) {
  frame <- environment(terms) %||% globalenv()
  top <- topenv(frame)
  kept <- list()
  for (name in setdiff(all.names(attr(terms, "predvars")), variables)) {
    value <- get0(name, frame)
    is_constant <- !is.function(value) && name %in% all.vars(terms)
    is_local <- is.function(value) && !identical(value, get0(name, top))
    if (is_constant || is_local) kept[[name]] <- value
  }
  environment(terms) <- if (length(kept) > 0) {
    list2env(kept, parent = top)
  } else {
    top
  }
  terms
}

check_regression <- function(model, arg = deparse(substitute(model))) {
  if (!inherits(model, "mt_regress") || !is.list(model)) {
    abort_argument(arg, "a model from mt_regress()", model)
  }
  if (!isTRUE(model[["version"]] %in% seq_len(regression_version))) {
    raise("object", "The model is damaged, or from a newer version of mtpga.")
  }
  n <- function() length(model$info[["member"]])
  rank <- function() length(model$basis[["ends"]]) / 2
  checks <- list(
    settings = function(x) is_sound_metric(x[["metric"]]),
    space = is_sound_space, recipe = is_sound_recipe,
    info = function(x) is.data.frame(x) && are_labels(x[["member"]]),
    basis = function(x) are_ends(x[["ends"]]),
    design = function(x) {
      inherits(x$terms, "terms") && is_bounded(x$x, c(n(), rank())) &&
        all(lengths(x[c("centre", "assign", "kept")]) == rank())
    },
    to_scores = function(x) is_bounded(x, c(rank(), rank())),
    scores = function(x) is_bounded(x, c(n(), rank()), largest_score),
    costs = function(x) is_bounded(x, c(n(), 2)) && all(x >= 0),
    effects = function(x) is.data.frame(x) && all(effect_columns %in% names(x))
  )
  for (name in names(checks)) {
    if (!holds(checks[[name]](model[[name]]))) abort_edited(name)
  }
  model
}
