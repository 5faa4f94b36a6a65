#' The distance between members
#'
#' Each metric is an exact 2-Wasserstein distance: the root of the least sum of
#' squared differences in birth and death, over all matchings of two members'
#' branches. A branch left unmatched costs half its squared persistence.
#'
#' * `"firm"` is the default for trees. It matches the roots, and other branches
#'   only if their parents match. It first moves branches up their tree where
#'   the hierarchy is unstable: hills on a common floor become siblings, and a
#'   wrinkle on a hill's flank stays with that hill. All values stay in the
#'   data's unit, and a change of unit only scales the result.
#' * `"raw"` is `"firm"` with no `slack`, so it keeps more of the hierarchy.
#' * `"diagram"` ignores how branches nest, and matches any pair with any other.
#'   Infinite pairs match only each other.
#' * `"tree"` is there to reproduce the paper. It is `"raw"` with each branch
#'   but the root measured within its parent's interval, from 0 to 1. The root
#'   keeps its raw values, so the result depends on the data's unit.
#'
#' Wherever a function takes `metric`, these four names stand for their
#' settings. `NULL` means `"firm"` if the members have a hierarchy, and else
#' `"diagram"`; for a fit, it means the fit's metric.
#'
#' @section Matching by place:
#' Values alone cannot tell two similar features apart, so they swap names from
#' member to member. With `place`, matching two branches also costs `place^2`
#' times the squared distance between their extrema. A branch left unmatched
#' costs what it did. So a feature can be matched over a distance of about its
#' persistence divided by `place`. Roots always match, however far apart: if the
#' highest peak changes from member to member, use `"diagram"`.
#'
#' `"auto"` is the members' mean range over the diagonal of their domain, or 1
#' over that diagonal for normalised trees. If the domain is unknown, as for a
#' table of branches, the box around all extrema stands in. The weight depends
#' on the members of each call; a fit remembers it, and [summary()] shows it.
#'
#' Distances are straight lines in the units of the `coords` of [merge_trees()],
#' so give all axes one unit. Along a `periodic` axis they are chords of a
#' circle. Coordinates named `lon`, `long` or `longitude`, and `lat` or
#' `latitude`, are degrees on a sphere, with chords in degrees of its equator.
#'
#' Barycenters, geodesics and reconstructions then have positions, and an axis
#' can show a feature that moves. On a circle or a sphere it moves along an arc,
#' which is longer than its chord: by 1% at 28 degrees, and 11% at 90. On a grid
#' that crosses the date line, computed longitudes run on past 180.
#'
#' Every extremum needs a position, and all members one domain, though its
#' resolution may differ. A member that does not record its domain is taken to
#' share the others'. If none does, no axis wraps round.
#'
#' @param structure One of the four names, which sets the defaults of
#'   `normalise` and `slack`. If it is left out, `normalise = TRUE` or a
#'   `root_scale` means `"tree"`. Or a [pga()] fit, which gives its metric; the
#'   arguments that you add then change that.
#' @param epsilon1 A number from 0 to 1. Saddles merge if the arcs between them
#'   are at most this share of the tree's longest arc. 0 merges none, and 1 is
#'   the diagram metric.
#' @param epsilon2,epsilon3 Numbers from 0 to 1. A branch moves up if its
#'   persistence is above `epsilon2` times its parent's, and below `epsilon3`
#'   times the root's.
#' @param root_scale A positive number that divides the root's values, or
#'   `"range"` for the ensemble's mean range, which frees the tree metric from
#'   the data's unit; but then the smallest wrinkle counts as much as the main
#'   feature. A fit remembers the number. It is only for normalised trees.
#' @param part_weights Positive numbers, one for each part of a member, by name
#'   or in order. They weight the parts' squared distances. `NULL` gives each 1.
#'   TTK's `JoinSplitMixtureCoefficient` weights the distances themselves, so no
#'   weights give its result.
#' @param ... Not used.
#' @param normalise A flag: whether a tree's branches are measured within their
#'   parents. Diagrams never are. `FALSE` keeps the hierarchy, whereas TTK's PGA
#'   without `NormalizedWasserstein` uses diagrams.
#' @param slack A number of at least 0. A branch moves up to its parent's level
#'   if their saddles differ by at most `slack` times its own persistence. It is
#'   2 for `"firm"`, under which two large peaks on one shoulder are siblings:
#'   lower it if that nesting is what you study.
#' @param place A number of at least 0, or `"auto"`: how much it counts where a
#'   branch's extremum lies. See the section below.
#' @return An `mt_metric`.
#' @seealso `vignette("method")` for the rules in full.
#' @examples
#' mt_metric()
#' mt_metric(slack = 0.5)
#'
#' # The same two peaks, in each other's places
#' x <- merge_trees(list(c(0, 5, 0, 0, 4, 0), c(0, 4, 0, 0, 5, 0)))
#' mt_dist(x, metric = "diagram")
#' mt_dist(x, metric = mt_metric("diagram", place = "auto"))
#' @export
mt_metric <- function(structure = "firm", epsilon1 = 0.05, epsilon2 = 0.95,
                      epsilon3 = 0.9, root_scale = 1, part_weights = NULL, ...,
                      normalise = NULL, slack = NULL, place = 0) {
  check_dots_empty(...)
  fitted <- own_metric(structure)
  if (!is.null(fitted)) {
    given <- setdiff(names(match.call())[-1], "structure")
    fitted[given] <- mget(given)
    return(do.call(mt_metric, unclass(fitted)))
  }
  if (missing(structure) && (isTRUE(normalise) || !missing(root_scale))) {
    structure <- "tree"
  }
  name <- check_choice(structure, metric_names)
  normalise <- normalise %||% !name %in% c("firm", "raw")
  slack <- slack %||% if (name == "firm") 2 else 0
  metric <- list(
    structure = if (name == "diagram") name else "tree",
    epsilon1 = check_number(epsilon1, 0, 1),
    epsilon2 = check_number(epsilon2, 0, 1),
    epsilon3 = check_number(epsilon3, 0, 1),
    root_scale = check_root_scale(root_scale),
    part_weights = check_part_weights(part_weights),
    normalise = check_flag(normalise), place = check_place(place),
    slack = check_number(slack, 0, 1e100)
  )
  if (metric$epsilon1 == 1) metric$structure <- "diagram"
  if (metric_name(metric) %in% c("firm", "raw") &&
        !identical(metric$root_scale, 1)) {
    raise("argument", "`root_scale` must be 1 when `normalise` is FALSE.",
          hint = "Raw trees measure all branches in one unit.")
  }
  class(metric) <- "mt_metric"
  metric
}

metric_names <- c("firm", "raw", "tree", "diagram")

# The metric that `x` was fitted with, or NULL if it is no fit.
own_metric <- function(x) UseMethod("own_metric")

#' @export
own_metric.default <- function(x) NULL

# Older stored metrics have no `slack`, and the oldest no `normalise`.
metric_slack <- function(metric) metric[["slack"]] %||% 0

metric_name <- function(metric) {
  if (metric$structure == "diagram" || !isFALSE(metric[["normalise"]])) {
    return(metric$structure)
  }
  if (metric_slack(metric) > 0) "firm" else "raw"
}

check_root_scale <- function(root_scale) {
  if (identical(root_scale, "range")) {
    return(root_scale)
  }
  if (!is_number(root_scale) || root_scale < 1e-140 || root_scale > 1e140) {
    abort_argument("root_scale", "a positive number or \"range\"", root_scale)
  }
  as.double(root_scale)
}

check_part_weights <- function(part_weights) {
  usable <- is.numeric(part_weights) && length(part_weights) > 0 &&
    isTRUE(all(part_weights >= 1e-100 & part_weights <= 1e100))
  if (!is.null(part_weights) && !usable) {
    abort_argument("part_weights", "positive numbers", part_weights)
  }
  if (usable) stats::setNames(as.double(part_weights), names(part_weights))
}

#' @export
format.mt_metric <- function(x, ...) {
  shown <- function(name) {
    paste0(name, " ", x[[name]], " (", percent(x[[name]]), ")")
  }
  settings <- c(
    if (x$structure == "tree") {
      c(if (metric_slack(x) > 0) paste("slack", x$slack),
        vapply(paste0("epsilon", 1:3), shown, ""),
        if (!identical(x$root_scale, 1)) {
          paste("root_scale", format(x$root_scale, digits = 4))
        })
    },
    if (!is.null(x$part_weights)) {
      paste("part_weights", paste(x$part_weights, collapse = " : "))
    },
    if (uses_place(x)) paste("place", format(x$place, digits = 4))
  )
  paste(c(sub("(firm|raw)", "\\1 tree", metric_name(x)), settings),
        collapse = ", ")
}

#' @export
print.mt_metric <- function(x, ...) {
  cat("<mt_metric> ", format(x), "\n", sep = "")
  invisible(x)
}

# What the user gave as `metric`, as an mt_metric that suits the ensemble.
as_metric <- function(metric, x, default = "firm") {
  is_tree <- has_hierarchy(x)
  if (inherits(metric, "mt_metric") && is.list(metric)) {
    metric <- do.call(mt_metric, unclass(metric))
  } else {
    metric <- metric %||% if (is_tree) default else "diagram"
    if (!rlang::is_string(metric, metric_names)) {
      abort_argument(
        "metric", listed(c(quoted(metric_names), "an mt_metric()"), "or"),
        metric
      )
    }
    metric <- mt_metric(metric)
  }
  if (metric$structure == "tree" && !is_tree) abort_no_hierarchy(x)
  metric
}

abort_no_hierarchy <- function(x) {
  flat <- !vapply(unclass(x), function(member) has_hierarchy(list(member)), NA)
  abort_member(
    names(x)[flat][1],
    "it is a diagram, with no hierarchy for the tree metric.",
    hint = "Use `metric = \"diagram\"`, or give a table with a `parent` column."
  )
}

# The metric as the core takes it, with all that depends on the ensemble fixed.
make_space <- function(metric, x) {
  parts <- part_names(x)
  is_tree <- metric$structure == "tree"
  space <- list(
    is_tree = is_tree,
    epsilon = c(metric$epsilon1, metric$epsilon2, metric$epsilon3),
    root_scale = if (is_tree) root_divisor(metric$root_scale, x) else 1,
    part_scale = sqrt(weights_of_parts(metric$part_weights, parts)),
    descending = part_directions(x, is_tree),
    parts = parts,
    normalise = metric_name(metric) == "tree",
    slack = metric_slack(metric)
  )
  if (uses_place(metric)) {
    space$place <- place_space(
      metric$place, x, if (space$normalise) 1 else root_divisor("range", x)
    )
  }
  space
}

# The metric with the numbers that `space` found for "range" and "auto", so that
# any other members are measured alike.
settled_metric <- function(metric, space) {
  metric$root_scale <- space$root_scale
  if (uses_place(metric)) metric$place <- space$place$weight
  metric
}

root_divisor <- function(root_scale, x) {
  if (is.numeric(root_scale)) {
    return(root_scale)
  }
  # Sorted, so that the members' order cannot change the last bit.
  range <- mean(sort(vapply(all_parts(x), part_range, 0)))
  if (range > 0 && (range < 1e-140 || range > 1e140)) {
    raise("input", "The members' mean range, ", range, ", is out of bounds.",
          hint = "Rescale the data.")
  }
  if (range > 0) range else 1
}

weights_of_parts <- function(weights, parts) {
  if (is.null(weights)) {
    return(rep(1, length(parts)))
  }
  if (length(weights) != length(parts) ||
        !(is.null(names(weights)) || setequal(names(weights), parts))) {
    raise("argument", "`part_weights` needs one weight for each part: ",
          listed(quoted(parts)), ".")
  }
  unname(if (is.null(names(weights))) weights else weights[parts])
}

# Whether each part's births lie above its deaths, in most members.
part_directions <- function(x, must_agree) {
  descending <- matrix(part_facts(x)$descending, ncol = length(x))
  if (must_agree) check_directions(descending, names(x))
  rowMeans(descending) >= 0.5
}

# The core's lists of parts, as an ensemble.
computed_ensemble <- function(members, space, names, recipe) {
  new_ensemble(lapply(members, function(parts) {
    names(parts) <- space$parts
    new_member(parts, recipe, domain = space[["place"]][["domain"]])
  }), names)
}
