# What merge_trees() takes, as a named list of fields, or for files of functions
# that load one each. A reader passes those as "mt_sources".
as_fields <- function(x, options = list()) {
  if (is.character(x)) {
    file_fields(x, options$along)
  } else if (inherits(x, "mt_sources")) {
    unclass(x)
  } else {
    memory_fields(x, options)
  }
}

memory_fields <- function(x, options) {
  if (is_field_bundle(x)) x <- x$fields
  if (!is.null(options$along)) {
    return(fields_along(x, options$along))
  }
  if (is_foreign_field(x)) {
    return(foreign_fields(x))
  }
  if (is.data.frame(x)) {
    return(table_fields(x, options))
  }
  if (is_field_values(x) && length(dim(x)) > 1) {
    if (is.matrix(x)) report_columns(x)
    return(stacked_fields(x))
  }
  if (any(is_field_values(x), is_field(x), is_mesh(x))) x <- list(x)
  if (!is_plain_list(x)) {
    abort_argument("x", "a list of fields, an array, a data frame or files", x)
  }
  element_members(x, function(one, name) element_fields(one, name, options))
}

# As simulate_fields() returns.
is_field_bundle <- function(x) {
  is.list(x) && identical(names(x), c("fields", "coords", "info")) &&
    is.data.frame(x$info)
}

element_fields <- function(element, name, options) {
  if (is.data.frame(element)) {
    return(table_fields(element, options, name))
  }
  if (is_foreign_field(element)) {
    fields <- foreign_fields(element)
    own <- if (length(fields) > 1) paste0("/", names(fields))
    return(stats::setNames(fields, paste0(name, own)))
  }
  if (is_mesh(element)) element <- mesh_field(element, name)
  if (!is_field(element)) {
    element <- new_field(element, attr(element, "coords", exact = TRUE))
  }
  stats::setNames(list(element), element$name %||% name)
}

# A field without the other members of its array, to send to a worker.
own_values <- function(field) {
  if (!is_field(field) || is.null(field$offset)) {
    return(field)
  }
  at <- seq(field$offset + 1, length.out = prod(field$extent))
  new_field(array(field$values[at], field$extent), field$coords,
            info = field$info)
}

is_mesh <- function(x) is.list(x) && inherits(x, "mesh3d")

mesh_field <- function(mesh, name) {
  if (is.null(mesh[["values"]])) {
    abort_member(name, "the mesh has no `values`.",
                 hint = "Give the values as `x`, and the mesh as `edges`.")
  }
  new_field(as.vector(mesh[["values"]]), mesh_coords(mesh), mesh_edges(mesh))
}

# A column of `vb` is a vertex, perhaps with a fourth number to divide it by.
mesh_coords <- function(mesh) {
  vertices <- mesh[["vb"]]
  if (!is.numeric(vertices) || !isTRUE(nrow(vertices) %in% 3:4)) {
    raise("input", "The mesh's `vb` must be a matrix of 3 or 4 rows.")
  }
  scale <- if (nrow(vertices) == 4) vertices[4, ] else 1
  t(vertices[1:3, , drop = FALSE]) / scale
}

# The edges of segments, triangles and quads, for each neighbourhood.
mesh_edges <- function(mesh) {
  cells <- Map(function(name, corners) {
    cells <- if (length(mesh[[name]]) > 0) mesh[[name]]
    if (!is.null(cells) && (!is.numeric(cells) || NROW(cells) != corners)) {
      raise("input", "The mesh's ", ticked(name), " must be a matrix of ",
            corners, " rows.")
    }
    matrix(cells %||% integer(), corners)
  }, c("is", "it", "ib"), 2:4)
  kinds <- Map(list, corners = cells, dimension = c(1, 2, 2))
  kinds <- kinds[lengths(cells) > 0]
  structure(cells = if (length(kinds) > 0) kinds, function(neighbours) {
    matrix(c(cells$is, cells$it[c(1, 2, 2, 3, 3, 1), ],
             cells$ib[c(1, 2, 2, 3, 3, 4, 4, 1), ],
             quad_diagonals(cells$ib[c(4, 1:3), ], neighbours)),
           ncol = 2, byrow = TRUE)
  })
}

# A function for each member of some files, which loads its field. The readers
# supply the method.
file_fields <- function(paths, along) UseMethod("file_fields", character())
