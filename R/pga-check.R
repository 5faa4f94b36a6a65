# Fits are plain lists, which users can edit and files can forge.

# MT_LARGEST_SCORE of src/tree/basis.h, which the bridge applies to the basis.
largest_score <- 1e146

check_fit <- function(fit, arg = deparse(substitute(fit))) {
  if (!inherits(fit, "mt_pga") || !is.list(fit)) {
    abort_argument(arg, "a fit from pga()", fit)
  }
  if (!holds(fit[["version"]] %in% seq_len(fit_version))) {
    raise("object", "The fit is damaged, or from a newer version of mtpga.")
  }
  flaw <- fit_flaw(fit)
  if (!is.null(flaw)) abort_edited(flaw)
  fit
}

# The name of a fit's first unsound element, or NULL.
fit_flaw <- function(fit) {
  n <- function() length(fit$info[["member"]])
  rank <- function() length(fit$basis[["ends"]]) / 2
  checks <- list(
    settings = are_settings, recipe = is_sound_recipe,
    space = function(x) {
      is_sound_space(x) && is_sound_place(x[["place"]], fit$settings$metric)
    },
    info = function(x) is.data.frame(x) && are_labels(x[["member"]]),
    basis = function(x) are_ends(x[["ends"]]),
    scores = function(x) is_bounded(x, c(n(), rank()), largest_score),
    costs = function(x) is_bounded(x, c(n(), rank() + 1)) && all(x >= 0),
    energies = function(x) {
      is.list(x) && length(x) == rank() && all(vapply(x, is_bounded, NA))
    }
  )
  for (name in names(checks)) {
    if (!holds(checks[[name]](fit[[name]]))) {
      return(name)
    }
  }
  core_flaw(fit)
}

# The bridge checks the numbers of the space, the basis and the landmarks.
core_flaw <- function(fit) {
  is_read <- function(...) {
    tryCatch(is.list(.Call(ffi_origin_nodes, basis_args(fit, ...))),
             mtpga_error_object = function(error) FALSE)
  }
  landmarks <- fit[["landmarks"]]
  is_due <- is.null(landmarks) == (fit$settings$method != "stable")
  if (is_due && is_read(landmarks = landmarks)) {
    return(NULL)
  }
  if (is_read()) "landmarks" else "basis"
}

# Whether a check gives TRUE, without complaint.
holds <- function(check) {
  tryCatch(isTRUE(check), error = function(e) FALSE,
           warning = function(w) FALSE)
}

is_bounded <- function(x, dim = NULL, most = .Machine$double.xmax) {
  is.double(x) && !is.object(x) && all(abs(x) <= most) &&
    identical(as.double(dim(x)), as.double(dim))
}

are_labels <- function(x) length(x) > 0 && identical(x, unique_names(x))

are_ends <- function(x) {
  is_bounded(x) && length(x) > 0 && all(diff(matrix(x, nrow = 2)) >= 0)
}

is_sound_space <- function(space) {
  flags <- c(space[["is_tree"]], space[["descending"]])
  sizes <- lengths(space[c("parts", "descending", "part_scale")])
  all(are_labels(space[["parts"]]), is.logical(flags), !anyNA(flags),
      length(space[["is_tree"]]) == 1, sizes == sizes[1],
      is_bounded(space[["root_scale"]]), abs(space[["epsilon"]] - 0.5) <= 0.5)
}

is_sound_place <- function(place, metric) {
  if (!uses_place(metric)) {
    return(is.null(place))
  }
  domain <- place[["domain"]]
  is_bounded(place[["weight"]]) &&
    (is.null(domain) ||
       (is_sound_domain(domain) && length(domain$name) == length(place$width)))
}

are_settings <- function(settings) {
  metric <- settings[["metric"]]
  numbers <- settings[c("samples", "size", "max_branches", "tol", "max_iter")]
  settings[["method"]] %in% fit_methods &&
    is_sound_metric(metric) &&
    all(vapply(numbers, is_number, NA))
}

# Version 1 has the settings up to `part_weights`.
is_sound_metric <- function(metric) {
  remade <- do.call(mt_metric, unclass(metric))
  inherits(metric, "mt_metric") && length(metric) >= 6 &&
    identical(unclass(remade)[seq_along(metric)], unclass(metric))
}

# nolint start: object_name_linter.
#' @export
own_members.mt_pga <- function(x) fit_data(check_fit(x), "here")

#' @export
own_metric.mt_pga <- function(x) {
  do.call(mt_metric, unclass(fit_metric(check_fit(x))))
}
# nolint end
