#' The trees that a regression predicts
#'
#' The barycenter's branches are moved as the model says. One that reaches the
#' diagonal stays there and is left out, and none leaves its parent, so any
#' values give a valid tree. As with [lm()], values beyond those that were run
#' are a guess.
#'
#' @param object A model from [mt_regress()].
#' @param newdata For `predict()`, a data frame with the formula's columns, or
#'   an [mt_ensemble] that has them as info. For `residuals()`, such an
#'   ensemble. `NULL` means the model's own members.
#' @inheritParams mt_dist
#' @return `predict()` and `fitted()` give an [mt_ensemble], with a member for
#'   each row and the row as its info. Branches have the labels of
#'   [tidy()][tidy.mt_regress], and trees are already adjusted for the model's
#'   metric. `residuals()` gives each member's distance to its predicted tree,
#'   by name.
#' @examples
#' trees <- merge_trees(simulate_fields(12, seed = 1), threshold = 0.05)
#' model <- mt_regress(trees[-1], ~ class)
#' as.data.frame(predict(model, data.frame(class = "2")))
#' residuals(model, trees[1])
#' @export
predict.mt_regress <- function(object, newdata = NULL, ...) {
  check_dots_empty(...)
  scores <- check_regression(object)$scores
  info <- object$info
  if (!is.null(newdata)) {
    info <- if (is_ensemble(newdata) || is_member(newdata)) {
      info_table(as_ensemble(newdata))
    } else {
      newdata
    }
    scores <- predicted_scores(object, info)
  }
  names <- unique_names(info[["member"]] %||% row.names(info), nrow(scores))
  columns <- Filter(is_plain_column, as.list(info))
  columns <- columns[setdiff(names(columns),
                             c("", "member", branch_column_names))]
  trees <- reconstructions(object, `rownames<-`(scores, names))
  add_info(trees, new_table(c(list(member = names(trees)), columns)))
}

predicted_scores <- function(model, info) {
  if (is.data.frame(info) && nrow(info) == 0) {
    raise("argument", "`newdata` has no rows.")
  }
  scores <- centred_rows(model$design, design_matrix(model$design, info)) %*%
    model$to_scores
  if (!isTRUE(all(abs(scores) <= largest_score))) {
    raise("argument", "`newdata` is too far from the values that were run.")
  }
  scores
}

#' @rdname predict.mt_regress
#' @export
fitted.mt_regress <- function(object, ...) {
  check_dots_empty(...)
  predict.mt_regress(object)
}

#' @rdname predict.mt_regress
#' @export
residuals.mt_regress <- function(object, newdata = NULL, ..., threads = NULL) {
  check_dots_empty(...)
  check_regression(object)
  if (is.null(newdata)) {
    return(residual_distances(object))
  }
  x <- conform_newdata(object, newdata, threads)
  info <- info_table(x)
  args <- basis_args(object, members = x, run = run_options(threads),
                     scores = predicted_scores(object, info))
  found <- naming_members(names(x), .Call(ffi_match_at_scores, args))
  stats::setNames(sqrt(found$costs), info$member)
}

#' Which features respond to which term
#'
#' @param x,object A model from [mt_regress()].
#' @param data A data frame with a row for [each member][mt_info], or `NULL`.
#' @param n A whole number: the most branches to show for each term.
#' @param ... Not used.
#' @return `tidy()` gives a data frame with a row for each term and each branch
#'   of the barycenter:
#'
#'   * `term`, `part`, `branch`.
#'   * `estimate`: the change in the branch's persistence, in the data's units.
#'     For a term of one column (`df` is 1) it is [lm()]'s coefficient: per
#'     unit, or from the first level to the second. For a spline or a larger
#'     factor it is the range of the term's effect over the members, and has no
#'     sign.
#'   * `birth`, `death`: the changes in each, in the same way. A member that
#'     lacks the branch has it on the diagonal, where the others' fit puts it.
#'   * `statistic`, `df`, `p.value`: F, its numerator's degrees of freedom, and
#'     the p-value, adjusted over all branches; see [mt_regress()].
#'   * `persistence`: its length in the barycenter.
#'   * `present`: the share of the members that have a matching branch.
#'   * `x`, `y`, `z`, where known: its typical place, as in [pga_drivers()].
#'
#'   `coef()` gives all of `lm()`'s coefficients for the persistences: a matrix
#'   with a column for each branch.
#'
#'   `glance()` gives one row. `r.squared` is the share of the barycenter's
#'   energy that the model removes, and `adj.r.squared` allows for its `df` as
#'   `lm()` does. Both flatter it, since matching is fitting too: judge a model
#'   by [residuals()][predict.mt_regress] of members left out. The others are
#'   `nobs`, the barycenter's `branches`, `metric` and the `energy` that is
#'   left.
#'
#'   `augment()` gives the members' info, or the `data`, and `.resid`.
#'   `summary()` gives a list of `glance` and `effects`, which are each term's
#'   `n` surest branches.
#' @examples
#' trees <- merge_trees(simulate_fields(12, 2, seed = 1), threshold = 0.05)
#' model <- mt_regress(trees, ~ class)
#' tidy(model)
#' glance(model)
#' @export
tidy.mt_regress <- function(x, ...) {
  check_tidy_dots(...)
  placed_effects(x, seq_len(nrow(check_regression(x)$effects)))
}

# Some rows of the effects, with their branches' places.
placed_effects <- function(model, rows) {
  origin <- origin_branches(model)
  branch <- (rows - 1) %% nrow(origin) + 1
  asked <- unique(branch)
  matched <- matched_columns(model, rows_of(origin, asked), "for places")
  scale <- place_scale(model$data)
  # A stored table keeps its places: those of version 1 are plain medoids.
  if (model$version == 1) scale <- list(period = 0 * scale$period, near = Inf)
  places <- typical_places(matched, scale)
  new_table(c(rows_of(model$effects, rows),
              lapply(places, `[`, match(branch, asked))))
}

# The rows of each term's `n` surest effects; among equals, the largest.
leading_effects <- function(effects, n) {
  rows <- order(in_order_seen(effects$term), effects$p.value,
                -effect_sizes(effects))
  rows[sequence(rle(effects$term[rows])$lengths) <= n]
}

in_order_seen <- function(x) match(x, unique(x))

#' @rdname tidy.mt_regress
#' @export
glance.mt_regress <- function(x, ...) {
  check_dots_empty(...)
  energy <- colSums(check_regression(x)$costs)
  left <- if (energy[1] > 0) energy[2] / energy[1] else 1
  n <- nrow(x$scores)
  df <- ncol(x$scores) - 1L
  new_table(list(
    r.squared = 1 - left, adj.r.squared = 1 - left * (n - 1) / (n - 1 - df),
    df = df, nobs = n, branches = nrow(origin_branches(x)),
    metric = metric_name(x$settings$metric), energy = energy[2]
  ))
}

#' @rdname tidy.mt_regress
#' @export
augment.mt_regress <- function(x, data = NULL, ...) {
  check_dots_empty(...)
  augmented(data, check_regression(x)$info,
            list(.resid = unname(residual_distances(x))))
}

#' @rdname tidy.mt_regress
#' @export
coef.mt_regress <- function(object, ...) {
  check_dots_empty(...)
  origin <- origin_branches(check_regression(object))
  matched <- matched_columns(object, origin, "for coefficients",
                             c("birth", "death"))
  `colnames<-`(linear_coefficients(object$design, matched_persistence(matched)),
               paste(object$space$parts[origin$part], origin$branch))
}

#' @export
nobs.mt_regress <- function(object, ...) nrow(check_regression(object)$scores)

#' @rdname mt_regress
#' @param object A model to fit again. `formula` may use `.` for its terms, and
#'   `...` are the arguments to change, as values.
#' @export
update.mt_regress <- function(object, formula = NULL, ...) {
  settings <- check_regression(object)$settings
  formula <- formula %||% stats::as.formula("~ .", parent.frame())
  if (!rlang::is_formula(formula)) {
    abort_argument("formula", "a formula", formula)
  }
  former <- formula.mt_regress(object)
  changed <- stats::update(former, formula)
  # The model's constants come first, and then the caller's variables.
  own <- environment(former)
  environment(changed) <- list2env(
    if (identical(own, topenv(own))) list() else as.list(own),
    parent = environment(formula)
  )
  arguments <- c(settings[c("metric", "permutations")],
                 resample = settings$resample %||% "permute",
                 centre_arguments(settings))
  changes <- check_changes(list(...), mt_regress)
  if (is.null(changes[["x"]])) {
    arguments$strata <- object$design$strata
  } else if (!is.null(object$design$strata) && !"strata" %in% names(changes)) {
    raise("argument", "Other members need their own `strata`.")
  }
  arguments[names(changes)] <- changes
  x <- arguments[["x"]] %||% fit_data(object, "to fit it again")
  rlang::inject(mt_regress(x, changed, !!!arguments[names(arguments) != "x"]))
}

#' @export
formula.mt_regress <- function(x, ...) {
  stats::formula(check_regression(x)$design$terms)
}

#' @rdname tidy.mt_regress
#' @export
summary.mt_regress <- function(object, n = 5, ...) {
  check_dots_empty(...)
  rows <- leading_effects(check_regression(object)$effects, check_count(n))
  structure(list(
    heading = regression_heading(object), glance = glance.mt_regress(object),
    effects = placed_effects(object, rows)
  ), class = "summary.mt_regress")
}

regression_heading <- function(model) {
  overall <- glance.mt_regress(model)
  effects <- model$effects
  labels <- model$design$labels
  found <- tabulate(match(effects$term, labels)[effects$p.value <= 0.05],
                    length(labels))
  c(
    strwrap(paste("Regression of", counted(overall$nobs, "member"), "on",
                  deparse1(formula.mt_regress(model)[[2]])), 80, exdent = 8),
    strwrap(paste("Metric:", format(fit_metric(model))), 80, exdent = 8),
    paste0("R-squared: ", signif(overall$r.squared, 3), " of the energy of a ",
           "barycenter of ", counted(overall$branches, "branch", "branches")),
    if (!anyNA(effects$p.value)) {
      c("", "Branches that respond (adjusted p-value at most 0.05):",
        paste0("  ", format(labels), "  ", found))
    }
  )
}

#' @export
print.mt_regress <- function(x, ...) {
  writeLines(regression_heading(x))
  invisible(x)
}

#' @export
print.summary.mt_regress <- function(x, digits = 3, ...) {
  writeLines(x$heading)
  for (term in unique(x$effects$term)) {
    shown <- rows_of(x$effects, x$effects$term == term)
    cat("\n", if (shown$df[1] == 1) "Change" else "Range", " with ", term,
        " (`estimate` is that of persistence):\n", sep = "")
    hidden <- c("term", "df", if (length(unique(x$effects$part)) == 1) "part")
    shown <- shown[setdiff(names(shown), hidden)]
    print(Filter(function(column) !all(is.na(column)), shown), digits = digits,
          row.names = FALSE)
  }
  invisible(x)
}
