#' PGA scores as a step of a recipe
#'
#' A step for the recipes package, which replaces a column of members by their
#' scores. `prep()` fits [pga()] to the training rows alone, and `bake()`
#' projects any rows on those axes, so resampling is honest. `num_comp` can be
#' tuned.
#'
#' Older versions of recipes refuse a list column in a formula. Give `vars` and
#' `roles` instead, as in the example.
#'
#' @param recipe A recipe.
#' @param ... Selectors for the members. Choose one of:
#'
#'   * a list column of members, such as an [mt_ensemble], or of anything else
#'     that [as_ensemble()] takes;
#'   * a list column of fields or spectra, for [merge_trees()];
#'   * numeric columns, in order, or one matrix column. Each row is then a
#'     spectrum.
#' @param num_comp A whole number: how many axes. It is lowered to one less than
#'   the number of training rows. With 0, the columns stay as they are.
#' @param metric As for [pga()].
#' @param options,tree_options Named lists of further arguments for [pga()], and
#'   for [merge_trees()].
#' @param prefix One string: how the new columns' names start. Their numbers are
#'   padded: `PG1` to `PG9`, but `PG01` to `PG10`.
#' @param keep_original_cols `TRUE` to keep the selected columns.
#' @param role,trained,skip,id As for every step; see [recipes::step_pca()].
#' @param x A step.
#' @param type `"coef"` or `"variance"`: which table to give.
#' @return `step_pga()` gives the recipe with the step added. Once trained, the
#'   step holds its fit as `res`. `tidy()` gives `terms`, `value`, `component`
#'   and `id`: the fit's [coef()][coef.mt_pga], or the statistics of
#'   [`tidy(fit, "variance")`][tidy.mt_pga].
#' @examplesIf rlang::is_installed("recipes") && interactive()
#' trees <- merge_trees(simulate_fields(12, seed = 1))
#' runs <- data.frame(class = mt_info(trees)$class)
#' runs$tree <- trees
#' steps <- recipes::recipe(runs, roles = c("outcome", "predictor"),
#'                          vars = c("class", "tree")) |>
#'   step_pga(tree, num_comp = 2) |>
#'   recipes::prep(runs[1:10, ])
#' recipes::bake(steps, runs[11:12, ])
#' @export
step_pga <- function(recipe, ..., num_comp = 2, metric = NULL, options = list(),
                     tree_options = list(), prefix = "PG",
                     keep_original_cols = FALSE, role = "predictor",
                     trained = FALSE, skip = FALSE,
                     id = recipes::rand_id("pga")) {
  need_package("recipes", "for step_pga()")
  if (!inherits(recipe, "recipe")) abort_argument("recipe", "a recipe", recipe)
  # A call is tune()'s placeholder.
  if (!is.call(num_comp)) num_comp <- check_count(num_comp, min = 0)
  recipes::add_step(recipe, recipes::step(
    "pga", terms = rlang::enquos(...), num_comp = num_comp, metric = metric,
    options = check_named_list(options),
    tree_options = check_named_list(tree_options),
    prefix = check_string(prefix),
    keep_original_cols = check_flag(keep_original_cols), role = role,
    trained = check_flag(trained), res = NULL, columns = NULL,
    skip = check_flag(skip), id = check_string(id)
  ))
}

check_named_list <- function(x, arg = deparse(substitute(x))) {
  if (!is.list(x) || !all(nzchar(rlang::names2(x)))) {
    abort_argument(arg, "a named list", x)
  }
  x
}

# A list with an entry for each row, named by its number.
step_members <- function(data, columns) {
  chosen <- as.list(data)[columns]
  members <- if (length(chosen) == 1 && is.list(chosen[[1]])) {
    lapply(unclass(chosen[[1]]), identity)
  } else if (all(vapply(chosen, is.numeric, NA))) {
    values <- unname(do.call(cbind, chosen))
    if (ncol(values) > 1) lapply(seq_len(nrow(values)), \(i) values[i, ])
  }
  if (length(members) != nrow(data)) {
    raise("argument", "step_pga() takes one list column, or several numeric ",
          "ones, but got ", listed(ticked(columns)), ".")
  }
  absent <- vapply(members, \(one) is.null(one) || identical(one, NA), NA)
  if (any(absent)) {
    raise("input", "Row ", which(absent)[1], " of ", ticked(columns),
          " holds no member.")
  }
  stats::setNames(members, seq_along(members))
}

# nolint start: object_name_linter.

#' @exportS3Method recipes::prep
prep.step_pga <- function(x, training, info = NULL, ...) {
  x$columns <- recipes::recipes_eval_select(x$terms, training, info)
  x$trained <- TRUE
  rank <- check_count(x$num_comp, min = 0, arg = "num_comp")
  x["res"] <- list(NULL)
  if (length(x$columns) == 0 || rank == 0) {
    return(x)
  }
  members <- step_members(training, x$columns)
  if (looks_like_fields(members) || length(x$tree_options) > 0) {
    members <- rlang::inject(merge_trees(members, !!!x$tree_options))
  }
  rank <- min(rank, length(members) - 1)
  x$res <- rlang::inject(pga(members, rank, x$metric, !!!x$options))
  x
}

#' @exportS3Method recipes::bake
bake.step_pga <- function(object, new_data, ...) {
  if (is.null(object$res)) {
    return(new_data)
  }
  recipes::check_new_data(object$columns, object, new_data)
  scores <- object$res$scores[0, , drop = FALSE]
  if (nrow(new_data) > 0) {
    scores <- project(object$res, step_members(new_data, object$columns),
                      threads = object$options[["threads"]])$scores
  }
  colnames(scores) <- recipes::names0(ncol(scores), object$prefix)
  if (!object$keep_original_cols) new_data[object$columns] <- NULL
  taken <- intersect(colnames(scores), names(new_data))
  if (length(taken) > 0) {
    raise("argument", "There is already a column ", ticked(taken[1]), ".",
          hint = "Give step_pga() another `prefix`.")
  }
  new_data[colnames(scores)] <- matrix_columns(scores)
  new_data
}

#' @exportS3Method generics::required_pkgs
required_pkgs.step_pga <- function(x, ...) "mtpga"

#' @exportS3Method generics::tunable
tunable.step_pga <- function(x, ...) {
  tibble::tibble(
    name = "num_comp",
    call_info = list(list(pkg = "dials", fun = "num_comp", range = c(1L, 4L))),
    source = "recipe", component = "step_pga", component_id = x$id
  )
}

# nolint end

#' @export
print.step_pga <- function(x, width = max(20, getOption("width") - 29), ...) {
  recipes::print_step(x$columns, x$terms, x$trained, "PGA scores of ", width)
  invisible(x)
}

#' @rdname step_pga
#' @export
tidy.step_pga <- function(x, type = c("coef", "variance"), ...) {
  type <- check_choice(type, c("coef", "variance"))
  if (is.null(x$res)) {
    terms <- if (x$trained) x$columns else recipes::sel2char(x$terms)
    return(tibble::tibble(terms = unname(terms), value = NA_real_,
                          component = NA_character_, id = x$id))
  }
  values <- if (type == "coef") {
    coef.mt_pga(x$res)
  } else {
    t(as.matrix(axis_variance(x$res)[-1]))
  }
  tibble::tibble(terms = rownames(values)[row(values)], value = c(values),
                 component = paste0(x$prefix, col(values)), id = x$id)
}
