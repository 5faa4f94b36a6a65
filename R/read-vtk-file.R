# What a VTK file holds.

#' Files of ParaView, VTK and TTK
#'
#' How [read_ensemble()] reads fields in VTK's formats, and TTK's output.
#'
#' @name files_vtk
#' @section VTK:
#' * **Files** are XML (`.vti`, `.vtr`, `.vts`, `.vtp`, `.vtu`; ascii, base64 or
#'   appended; zlib, LZ4 or LZMA), which needs the xml2 package; legacy `.vtk`
#'   up to version 5.1; or VTKHDF, which needs hdf5r. AMR and hyper tree grids
#'   are refused. Field data with one value becomes [mt_info()].
#' * **Fields** lie on the points or cells of a grid, or on the points of a mesh
#'   of linear cells. Quads and hexahedra get the diagonals that a grid has, and
#'   other polygons are cut as fans.
#' * **Holes** are blanked points, points that only blanked cells use, and cells
#'   with a blanked point. On a mesh, blanked cells also join nothing.
#' * **Pieces** make one field: those of one file, of a `.pvti` or its kin, of a
#'   `.vtpd`, of a `<Piece>` in a `.vtm`, of a `.vtpc`'s partitions, and the
#'   parts of one time in a `.pvd`. Grids that fill a box stay a grid. Other
#'   pieces are welded where their points coincide. A ghost's value yields to
#'   its owner's. Listed parts that all have the same domain stay members.
#' * **Members** are the time steps of one file, a `.pvd` or a `.series` (which
#'   needs jsonlite), with `time` as info; the blocks of a `.vtm`, `.vtpc` or
#'   VTKHDF file; and the rows of a Cinema `.cdb`, whose columns become info. A
#'   path that leaves the collection's folder is refused.
#'
#' To read both VTKHDF and NetCDF-4 in one session, run `library(hdf5r)` first.
#' Up to about 4 MB of small files are held at once, still packed.
NULL

vtk_extensions <- c("vti", "vtr", "vts", "vtp", "vtu")

# Recognises XML whose type starts with the pattern `type`.
is_vtk <- function(type) {
  pattern <- paste0("<VTKFile[^>]*", if (nzchar(type)) "[\"']", type)
  function(top, path) length(grepRaw(pattern, top[top != 0])) > 0
}

read_vtk <- function(file, choice) {
  vtk <- open_vtk_data(file$path, most = 2^16)
  content <- if (!is_vtk_grid(vtk)) vtk_mesh_content(vtk)
  if (!is.null(content)) {
    return(content)
  }
  if (!is.null(choice$along) || !is.null(choice$slice)) {
    refuse_file("`along` and `slice` do not apply to a VTK file.",
                hint = "To take part of each field, use `transform`.")
  }
  paths <- normalizePath(file$pieces %||% file$path, mustWork = FALSE)
  steps <- seq_len(max(length(vtk$times), 1))
  blocks <- seq_len(max(length(vtk$blocks), 1))
  if (length(steps) * length(blocks) == 1) {
    source <- deferred(load_vtk_field, paths, choice$variable)
    alike <- if (is_vtk_grid(vtk)) grids_like(file$path, choice)
    return(c(fields_content(list(source)), list(alike = alike)))
  }
  check_limit(length(steps) * length(blocks), "members", "members")
  at <- expand.grid(step = steps, block = blocks)
  names <- list(if (length(blocks) > 1) sound_text(vtk$blocks)[at$block],
                if (length(steps) > 1) label_text(vtk$times)[at$step])
  names <- do.call(paste, c(names[lengths(names) > 0], sep = "/"))
  fields_content(stats::setNames(Map(function(step, block) {
    deferred(load_vtk_field, paths, choice$variable, step, block, 2^16)
  }, at$step, at$block), names))
}

# NULL for a field.
vtk_mesh_content <- function(vtk) {
  kind <- vtk_mesh_kind(vtk)
  if (!is.null(kind) && length(vtk$times) > 1) {
    refuse_file("it holds trees or diagrams for several times.",
                hint = "Save each time step as a file of its own.")
  }
  switch(kind %||% "field",
    field = NULL, stored = stored_vtu_content(vtk),
    matching = refuse_file("it holds TTK's matchings between diagrams.",
                           hint = "Save the diagrams or the centroids."),
    c(switch(kind, pairs = ttk_diagram_content(vtk),
             arcs = ttk_arcs_content(vtk),
             nodes = ttk_nodes_content(vtk)),
      list(info = vtk_info(vtk)))
  )
}

vtk_mesh_kind <- function(vtk) {
  cells <- vtk_array_names(vtk, "CellData")
  points <- vtk_array_names(vtk, "PointData")
  found <- c(
    stored = note_column %in% names(vtk$FieldData),
    pairs = "PairIdentifier" %in% cells ||
      all(c("PairID", "PairType") %in% cells),
    matching = "Cost" %in% cells && "DiagramID" %in% points,
    arcs = all(c("upNodeId", "downNodeId") %in% cells),
    nodes = all(c("NodeId", "Scalar") %in% points)
  )
  if (any(found)) names(which(found))[1]
}
