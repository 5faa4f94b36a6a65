#' Merge trees of scalar fields
#'
#' Computes the merge tree of each field in an ensemble. A *split* tree follows
#' the maxima as the level falls, and a *join* tree the minima as it rises.
#'
#' Each extremum starts a branch. Where branches meet at a saddle, the one with
#' the most extreme extremum goes on, and the others end as its children. The
#' root runs from the global extremum to the opposite one. Of two equal values,
#' the one with the higher index counts as higher, so plateaus add no branch.
#' Branches are numbered by falling persistence. A flat extremum lies at the
#' cell nearest to its middle.
#'
#' An extent of 1 is ignored. A field holds fewer than 2^31 values.
#'
#' @section Neighbours:
#' | `neighbours` | in a map | in a volume | the pairs equal those of |
#' |---|---|---|---|
#' | `"all"` | 8 | 26 | GUDHI's cubical complex on top cells |
#' | `"faces"` | 4 | 6 | GUDHI's cubical complex on vertices |
#' | `"triangles"` | 6 | 14 | TTK, which uses Freudenthal's triangulation |
#'
#' The first two give the same pairs however a grid is mirrored or transposed,
#' and the same tree unless extrema or saddles are exactly equal. Triangles
#' break a ridge along one of the diagonals into a row of peaks.
#'
#' In a mesh, the rule says which diagonals of quads and hexahedra are edges.
#' Values on a mesh's cells are joined across sides, and with `"all"` also
#' across corners. A matrix of `edges` is taken as it is.
#'
#' @section Specks:
#' One odd cell can be a field's highest peak, which no `threshold` removes.
#' With `min_cells`, each peak is cut down to the highest level at which it has
#' that many cells, and then each pit is filled likewise: an area opening and
#' closing. A peak keeps the position of its highest cell. A piece of the domain
#' with fewer cells becomes a hole.
#'
#' @section Holes:
#' `NA`, `fill` values and what `mask` leaves out are holes in the domain. If
#' the domain falls into several pieces, the one with the global extremum holds
#' the root. Each other piece's main branch ends where the root does, and hangs
#' from it.
#'
#' @section Spectra and series:
#' With `along = 1`, a data frame's series are its one matrix column, or else
#' its numbered columns (`900 nm`, `X900`, `V1`), or else all its numbers. The
#' numbers in their names give the places. Other columns become [mt_info()].
#' Members are named by `member`, by the row names, or by a first column of
#' distinct labels. With `along = 2`, a first column that only rises or only
#' falls gives the places, and each other column of numbers is a member.
#'
#' @section Long tables:
#' A data frame has the columns `member`, `value`, `x` and perhaps `y` and `z`,
#' in any row order. A member's grid is made of the coordinates that occur in
#' its rows, and a point of that grid without a row is a hole. With `edges`, a
#' `vertex` column numbers the vertices, and the coordinates may be left out.
#' Other columns that are constant within each member become its [mt_info()].
#'
#' @param x The fields, as one of:
#'
#'   * A list of numeric vectors, matrices or 3-D arrays, which may differ in
#'     size. Its names name the members. An element's attribute `coords`, as
#'     from [mt_fields()], gives its coordinates.
#'   * One array whose last dimension runs over the members. So a matrix holds
#'     a series in each column, and a message says so unless `along` is given.
#'     For one image, use `list(image)`.
#'   * With `along = 1`, a matrix or data frame with a series in each row.
#'   * A long data frame, or a list of them.
#'   * A list of rgl's `mesh3d` objects, each with its `values`.
#'   * A raster of terra or stars, with a member in each layer; a [ts]; a list
#'     of `x`, `y` and a matrix `z`, as from `MASS::kde2d()`; a spectrum of
#'     MALDIquant; or a list of these. They bring their own coordinates.
#'   * A list of `fields`, `coords` and `info`, such as [nasa_temperature].
#'   * File names or a folder, as in [read_ensemble()]. Only as many fields are
#'     unpacked at a time as there are threads.
#' @param type `"split"` for maxima, `"join"` for minima, or `"both"` for two
#'   parts. Each of those has the global pair, from the minimum to the maximum,
#'   so a distance counts it twice; a diagram from TTK lists it once.
#' @param threshold A number from 0 to 1. Drops branches whose persistence is at
#'   most this share of the member's range, but never the root.
#' @param edges For a graph or a mesh in place of a grid: a two-column matrix of
#'   vertex numbers, from 1, or a `mesh3d`, which also gives the coordinates.
#' @param coords Where the vertices lie: a list with one numeric vector for each
#'   axis of a grid, or a matrix with a row for each vertex and up to three
#'   columns. Extrema are reported there, as `x`, `y` and `z`, and otherwise at
#'   their indices. It does not change the tree.
#' @param periodic Which axes wrap round, as longitude does: `TRUE` for all, one
#'   logical for each axis, or axes by number or name (`"x"`, `"y"`, `"z"` or
#'   the names of `coords`). If not given, a file's or raster's longitude that
#'   spans the globe wraps, with a message.
#' @param fill Numbers that stand for a missing value, such as `1e35` or
#'   `-9999`. Each also matches its value in single precision. Without `fill`,
#'   an extreme value that looks like one gives a warning.
#' @param info A data frame with one row for each member; see [mt_info()].
#' @param neighbours `"all"`, `"faces"` or `"triangles"`: which cells are
#'   joined. A fit remembers it for `newdata`.
#' @param min_cells A whole number: the fewest cells that a peak or a pit may
#'   have. A fit remembers it for `newdata`.
#' @param mask A logical array of a field's shape: `TRUE` where the values
#'   count. It applies to every member.
#' @param cluster A cluster from the parallel package, whose workers share the
#'   members, or `NULL`. Each worker reads its own files.
#' @param along The dimension of an array, a data frame or a file that runs over
#'   the members: 1 for a member from each row. A fit remembers it for
#'   `newdata`.
#' @inheritParams mt_dist
#' @return An [mt_ensemble] with the part `"split"`, `"join"` or both.
#' @examples
#' trees <- merge_trees(nasa_temperature$fields, type = "both",
#'                      coords = nasa_temperature$coords,
#'                      info = nasa_temperature$info)
#' trees
#' head(as.data.frame(trees[1]))
#'
#' # The minima of a series, and of the same values on a ring
#' as.data.frame(merge_trees(list(c(0, 3, 2, 4, 1)), "join"))
#' as.data.frame(merge_trees(list(c(0, 3, 2, 4, 1)), "join", periodic = TRUE))
#' @export
merge_trees <- function(x, type = c("split", "join", "both"),
                        threshold = 0.0025, edges = NULL, coords = NULL,
                        periodic = FALSE, fill = NULL, info = NULL, ...,
                        neighbours = c("all", "faces", "triangles"),
                        min_cells = 1,
                        mask = NULL, cluster = NULL, threads = NULL,
                        progress = interactive(), along = NULL) {
  check_dots_empty(...)
  if (is_field_bundle(x)) {
    coords <- coords %||% x$coords
    info <- info %||% x$info
  }
  # Left alone, a file may say which axes wrap.
  periodic <- if (!missing(periodic)) periodic %||% FALSE
  options <- field_options(type, threshold, edges, coords, periodic, fill, mask,
                           check_choice(neighbours, neighbourhoods), min_cells)
  if (!is.null(along)) {
    options$along <- if (is.character(x)) along else check_count(along)
  }
  fields <- as_fields(x, options)
  # Bad info should not wait for the end of a long run.
  if (!is.null(info)) {
    suppressMessages(info_columns(info, unique_names(names(fields))))
  }
  add_info(field_ensemble(fields, options, cluster, threads, progress), info)
}

# What merge_trees() applies to every field, checked as far as it can be
# without one. `neighbours` is NULL for stored members that do not record it:
# their grids were triangulated, and their flat tops were not centred.
field_options <- function(type, threshold, edges, coords, periodic, fill,
                          mask, neighbours, min_cells) {
  if (!is.null(neighbours)) check_choice(neighbours, neighbourhoods)
  if (!is.null(fill) && !is.numeric(fill) && !identical(fill, NA)) {
    abort_argument("fill", "numbers", fill)
  }
  if (!is.null(mask) && (!is.logical(mask) || anyNA(mask))) {
    abort_argument("mask", "a logical array without NA", mask)
  }
  if (is_mesh(edges)) {
    coords <- coords %||% mesh_coords(edges)
    edges <- mesh_edges(edges)
  }
  list(
    type = check_choice(type, c("split", "join", "both")),
    threshold = check_number(threshold, 0, 1),
    edges = check_edges(edges, neighbours %||% "triangles"),
    coords = check_coords(coords), periodic = check_periodic(periodic),
    fill = if (!is.null(fill)) as.double(fill), mask = mask,
    neighbours = neighbours, min_cells = check_count(min_cells)
  )
}
