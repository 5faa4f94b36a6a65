#' Simulate an ensemble of fields with known classes
#'
#' Each field is a sum of Gaussian hills on the unit interval, square or cube.
#' All members have `peaks` hills at about the same places. Each class has its
#' own heights for them, and class `k` has `k - 1` further hills. Within a
#' class, the heights vary by 4% and the places by 1% of the domain.
#'
#' @param n A whole number of members, at most 1,000,000, with at most 2^28
#'   values in all. They are shared evenly among the classes.
#' @param classes A whole number of classes, at most `n` and 1,000.
#' @param dim One to three whole numbers: the extents of the grid.
#' @param peaks A whole number up to 10,000: how many hills all classes have.
#' @param noise A number: the standard deviation of the noise at each vertex.
#'   Hills are between about 0.3 and 1 high.
#' @param seed A whole number, which gives the same fields each time and leaves
#'   R's random stream as it was, or `NULL` to draw from that stream.
#' @param ... Not used.
#' @return A list of arguments for [merge_trees()]: `fields`, an array whose
#'   last dimension runs over the members; `coords`, a vector for each axis; and
#'   `info`, a data frame with `member` and the factor `class`.
#' @examples
#' sim <- simulate_fields(n = 6, classes = 2, seed = 1)
#' image(sim$fields[, , 1])
#' merge_trees(sim$fields, coords = sim$coords, info = sim$info)
#' @export
simulate_fields <- function(n = 12, classes = 3, dim = c(32, 32), peaks = 3,
                            noise = 0.005, seed = NULL, ...) {
  check_dots_empty(...)
  n <- check_count(n, max = 1e6)
  classes <- check_count(classes, max = min(n, 1000))
  if (!is.numeric(dim) || !length(dim) %in% 1:3) {
    abort_argument("dim", "one to three whole numbers", dim)
  }
  dim <- vapply(unname(dim), check_count, 0L, min = 2, arg = "dim")
  if (prod(dim, n) > 2^28) {
    raise("argument", "`n` fields of `dim` would have ",
          counted(prod(dim, n), "value"), ", but the limit is 2^28.")
  }
  peaks <- check_count(peaks, max = 1e4)
  noise <- check_number(noise, 0)
  if (!is.null(seed)) local_seed(check_count(seed, -.Machine$integer.max))
  coords <- lapply(dim, function(extent) seq(0, 1, length.out = extent))
  names(coords) <- coordinate_names[seq_along(dim)]
  class <- sort(rep_len(seq_len(classes), n))
  member <- sprintf("m%0*d", nchar(n), seq_len(n))
  fields <- hill_fields(class, coords, peaks, noise)
  dim(fields) <- c(dim, n)
  dimnames(fields) <- c(vector("list", length(dim)), list(member))
  list(
    fields = fields, coords = coords,
    info = data.frame(member = member, class = factor(class))
  )
}

# A matrix with one field in each column. The hills stand in different cells of
# a lattice, so that they stay apart.
hill_fields <- function(class, coords, peaks, noise) {
  n_hills <- peaks + max(class) - 1
  side <- ceiling(n_hills^(1 / length(coords)) - 1e-9)
  lattice <- rep(side, length(coords))
  cells <- arrayInd(sample.int(prod(lattice), n_hills), lattice)
  centres <- (cells - 0.5) / side
  heights <- matrix(stats::runif(n_hills * max(class), 0.3, 1), n_hills)
  size <- prod(lengths(coords))
  vapply(class, function(k) {
    field <- unlist(lapply(pmin(size - seq(0, size - 1, 2^20), 2^20), \(n) {
      .Call(ffi_check_interrupt, list())
      stats::rnorm(n, sd = noise)
    }))
    for (hill in seq_len(peaks + k - 1)) {
      .Call(ffi_check_interrupt, list())
      centre <- stats::rnorm(length(coords), centres[hill, ], 0.01)
      profiles <- Map(function(axis, at) exp(-((axis - at) * side / 0.3)^2),
                      coords, centre)
      height <- heights[hill, k] * stats::rnorm(1, 1, 0.04)
      field <- field + height * as.vector(Reduce(outer, profiles))
    }
    field
  }, double(size))
}
