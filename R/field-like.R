# Whether `x` is for merge_trees() rather than as_ensemble(). A bare matrix of
# two or three columns could be either, and counts as fields only if `recipe`
# says that the earlier members were fields.
looks_like_fields <- function(x, recipe = NULL) {
  if (any(is.character(x), is_field(x), is_mesh(x), is_foreign_field(x))) {
    return(TRUE)
  }
  if (is.data.frame(x)) {
    is_wide <- !is.null(recipe$field$along) &&
      !any(c("birth", "extremum", "node") %in% tolower(names(x)))
    return(is_wide || is_field_table(names(x)))
  }
  if (is_plain_list(x)) {
    filled <- which(lengths(x) > 0)
    return(length(filled) > 0 && looks_like_fields(x[[filled[1]]], recipe))
  }
  is_field_values(x) && !could_be_diagram(x, recipe)
}

is_field_table <- function(found) {
  "value" %in% found && any(c("x", "vertex") %in% found) &&
    !any(c("node", "parent", "birth", "extremum") %in% found)
}

could_be_diagram <- function(x, recipe) {
  is.matrix(x) && ncol(x) %in% 2:3 &&
    (is.null(recipe$field) || "birth" %in% tolower(colnames(x)))
}

# An array with as many dimensions as the earlier fields had is one member, and
# so is one row where they were series.
lone_field <- function(x, made) {
  if (all(identical(made$axes, 1L), is.null(dim(x)), !is.null(made$along))) {
    return(series_fields(cbind(x, deparse.level = 0), name_places(names(x))))
  }
  is_row <- all(identical(made$axes, 1L), is.matrix(x), NROW(x) == 1)
  if (is_row && is.null(made$along)) {
    return(stats::setNames(list(c(x)), rownames(x)))
  }
  if (identical(length(dim(x)), made$axes)) list(x) else x
}

# Lists and long tables say for themselves what their members are.
along_like <- function(x, along) {
  is_wide <- is.data.frame(x) && !is_field_table(names(x))
  if (is.character(x) || (is.numeric(along) && (is_wide || is.array(x)))) along
}

# The options that a recipe's members were made with.
options_like <- function(recipe, edges = NULL, coords = NULL, mask = NULL) {
  made <- recipe$field
  field_options(recipe$type, recipe$threshold, edges, coords,
                made$periodic %||% FALSE, made$fill, mask, made$neighbours,
                made$min_cells %||% 1)
}

# Trees of new fields, made as `recipe` says.
fields_like <- function(x, recipe, threads = NULL, progress = FALSE) {
  made <- recipe$field
  refuse <- function(...) {
    raise("input", ..., hint = "Make the new members with merge_trees().")
  }
  if (is.null(made)) {
    refuse("The earlier members were not made from fields.")
  }
  if (isTRUE(made$mask)) {
    refuse("The earlier members had a `mask`, which is not stored.")
  }
  options <- options_like(recipe, coords = if (is_field_bundle(x)) x$coords)
  if (is_field_values(x) && !stats::is.ts(x)) x <- lone_field(x, made)
  options$along <- along_like(x, made$along)
  with_edges <- function(field) {
    if (isTRUE(made$edges) && is.null(field$edges)) {
      refuse("The earlier members had `edges`, which are not stored.")
    }
    field
  }
  if (is.data.frame(x)) with_edges(list())
  fields <- lapply(as_fields(x, options), function(one) {
    if (is.function(one)) \(...) with_edges(one(...)) else with_edges(one)
  })
  field_ensemble(fields, options, NULL, threads, progress)
}
