field_choice <- function(variable, along, slice, transform, edges = NULL,
                         only_fields = FALSE) {
  lapply(variable, check_string, arg = "variable")
  along <- check_along(along)
  if (!is.null(transform) && !is.function(transform)) {
    abort_argument("transform", "a function", transform)
  }
  named <- length(setdiff(names(slice), c("", NA))) == length(slice)
  if (!named || !(is.null(slice) || is.vector(slice))) {
    abort_argument("slice", "a list with a name for each element", slice)
  }
  list(
    variable = if (length(variable) > 0) unique(unlist(variable)),
    # Only arrays can have members along several axes, or along none.
    along = if (length(along) > 0) paste(along, collapse = ", "),
    member_axes = if (length(along) != 1) along,
    slice = if (length(slice) > 0) as.list(slice), transform = transform,
    edges = edges, only_fields = only_fields
  )
}

check_along <- function(along) {
  if (is.null(along) || isFALSE(along)) {
    return(if (!is.null(along)) character())
  }
  if (length(along) == 0) abort_argument("along", "a name or a number", along)
  vapply(along, function(along) {
    if (is.numeric(along)) along <- as.character(check_count(along))
    check_string(along)
  }, "", USE.NAMES = FALSE)
}

# Each file's `tags` become info where they differ from another file's.
with_varying_tags <- function(contents) {
  tags <- lapply(contents, `[[`, "tags")
  tagged <- tags[lengths(tags) > 0]
  varying <- Filter(function(name) {
    length(unique(lapply(tagged, `[[`, name))) > 1
  }, unique(unlist(lapply(tagged, names))))
  Map(function(content, tags) {
    content$tags <- tags[names(tags) %in% varying]
    content
  }, contents, tags)
}

content_sources <- function(contents, transform) {
  contents <- with_varying_tags(contents)
  sources <- lapply(contents, function(content) {
    if (content$kind != "fields") {
      abort_file(content$path, "it holds trees or diagrams, and not fields.",
                 hint = "Read it with read_ensemble(), apart from any fields.")
    }
    reads <- content$sources
    if (is.null(names(reads))) {
      names(reads) <- content$name
    } else if (length(contents) > 1 && content$shared) {
      names(reads) <- paste0(content$name, "/", names(reads))
    }
    loaders <- lapply(reads, field_loader,
                      content[c("path", "info", "tags", "variable")], transform)
    with_sources(loaders, content$origin)
  })
  sources <- unlist(unname(sources), recursive = FALSE)
  stats::setNames(sources, unique_names(names(sources)))
}

field_loader <- function(read, file, transform) {
  force(list(read, file, transform))
  function(packed = FALSE) {
    field <- reading(file$path, read())
    if (!packed || !is.null(transform)) field <- unpacked(field)
    field$info <- merge_info(c(field$info, file$tags), file$info)
    field$variable <- field$variable %||% file$variable
    if (is.null(transform)) {
      field
    } else {
      transform_field(field, transform, file$path)
    }
  }
}

transform_field <- function(field, transform, path) {
  before <- drop(field$values)
  after <- transform(before)
  extents <- function(x) if (is.null(dim(x))) length(x) else dim(drop(x))
  alike <- identical(extents(drop(after)), extents(before))
  if (!(is.numeric(after) || is.logical(after)) ||
        (!alike && !is.null(field$edges))) {
    raise("argument", "`transform` must give numbers, and for a mesh one for ",
          "each vertex. For ", quoted(path), " it gave ", described(after), ".")
  }
  if (alike) {
    dim(after) <- dim(field$values)
  } else {
    field[c("coords", "grid")] <- list(NULL)
  }
  field$values <- after
  field
}

#' @export
file_fields.character <- function(paths, along) { # nolint: object_name_linter.
  field_sources(paths, along = along)
}

# A named list with a function for each member, which reads its new_field() when
# it is called. The functions are light enough to send to a cluster.
field_sources <- function(paths, variable = NULL, along = NULL, slice = NULL,
                          transform = NULL) {
  choice <- field_choice(variable, along, slice, transform, only_fields = TRUE)
  content_sources(read_contents(paths, choice), transform)
}
