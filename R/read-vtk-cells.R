# The edges of VTK's cells. Squares and cubes are joined as a grid's are, so
# that a mesh that was made from a grid has the same trees.

# For each row of a matrix, the first row that equals it.
first_equal_rows <- function(x) {
  by <- do.call(order, c(unname(split(x, col(x))), method = "radix"))
  n <- length(by)
  same <- rowSums(x[by[-1], , drop = FALSE] == x[by[-n], , drop = FALSE])
  starts <- c(TRUE, !same %in% ncol(x))
  replace(by, by, by[starts][cumsum(starts)])
}

# Coordinates that differ only by rounding become equal.
snapped <- function(points) {
  unit <- 2^ceiling(log2(max(abs(finite_range(points)), 1e-290)) - 40)
  round(points / unit)
}

# By VTK's number for each kind: line, triangle, quad, tetrahedron, hexahedron,
# wedge and pyramid. `edges` lists pairs of corners. `faces` goes round each
# face of four, and `inner` round each pair of diagonals through the cell, as
# quad_diagonals() takes them. `box` gives the corners' order from that with x
# running fastest, as in a pixel or voxel.
cell_shapes <- list(
  "3" = list(edges = c(0, 1)),
  "5" = list(edges = c(0, 1, 1, 2, 2, 0)),
  "9" = list(edges = c(0, 1, 1, 2, 2, 3, 3, 0), faces = 0:3,
             box = c(1, 2, 4, 3)),
  "10" = list(edges = c(0, 1, 1, 2, 2, 0, 0, 3, 1, 3, 2, 3)),
  "12" = list(
    edges = c(0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7, 4,
              0, 4, 1, 5, 2, 6, 3, 7),
    faces = c(0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 5, 4, 3, 2, 6, 7,
              3, 0, 4, 7, 2, 1, 5, 6),
    inner = c(0, 1, 6, 7, 2, 3, 4, 5), box = c(1, 2, 4, 3, 5, 6, 8, 7)
  ),
  "13" = list(edges = c(0, 1, 1, 2, 2, 0, 3, 4, 4, 5, 5, 3, 0, 3, 1, 4, 2, 5),
              faces = c(0, 1, 4, 3, 1, 2, 5, 4, 0, 2, 5, 3)),
  "14" = list(edges = c(0, 1, 1, 2, 2, 3, 3, 0, 0, 4, 1, 4, 2, 4, 3, 4),
              faces = 0:3)
)

# A function that gives a neighbourhood's edges; NULL if the cells have none.
cell_edges <- function(cells, points) {
  first <- cumsum(cells$size) - cells$size + 1
  cells$type[cells$type %in% 7 & cells$size == 4] <- 9
  # Empty cells and vertices, types 0 to 2, join nothing.
  parts <- lapply(setdiff(cells$type, 0:2), function(type) {
    own <- cells$type %in% type
    if (type %in% c(4, 6, 7)) {
      chain_parts(type, cells$points, first[own], cells$size[own])
    } else {
      shape_parts(type, cells$points[sequence(cells$size[own], first[own])],
                  cells$size[own], points)
    }
  })
  gather <- function(name) as.integer(unlist(lapply(parts, `[[`, name)))
  sides <- matrix(gather("edges"), 2)
  if (all(sides[1, ] == sides[2, ])) {
    return(NULL)
  }
  kinds <- unlist(lapply(parts, `[[`, "cells"), recursive = FALSE)
  structure(cells = kinds, function(neighbours) {
    inner <- matrix(gather("inner"), 8)
    if (neighbours == "triangles") inner <- inner[1:4, ]
    quads <- c(distinct_faces(gather("faces")), inner)
    ends <- cbind(sides, quad_diagonals(quads, neighbours))
    edges <- cbind(pmin(ends[1, ], ends[2, ]), pmax(ends[1, ], ends[2, ]))
    own <- first_equal_rows(edges) == seq_len(nrow(edges))
    edges[own & edges[, 1] != edges[, 2], , drop = FALSE]
  })
}

# A line of segments (type 4), a strip of triangles (6), or a polygon, as a fan.
chain_parts <- function(type, points, first, size) {
  from <- sequence(pmax(size - 1, 0), first)
  pieces <- sides <- rbind(from, from + 1)
  if (type != 4) {
    from <- sequence(pmax(size - 2, 0), first)
    apex <- if (type == 6) from else rep(first, pmax(size - 2, 0))
    pieces <- rbind(apex, from + 1, from + 2)
    sides <- cbind(sides, pieces[-2, , drop = FALSE])
  }
  list(edges = points[sides], cells = list(list(
    corners = matrix(points[pieces], nrow(pieces)), dimension = nrow(pieces) - 1
  )))
}

shape_parts <- function(type, corners, size, points) {
  is_box <- type %in% c(8, 11)
  shape <- cell_shapes[[format(type + is_box)]]
  if (is.null(shape)) {
    refuse_file("it has cells of VTK's type ", type, ".",
                hint = "Apply ParaView's Tetrahedralize filter.")
  }
  if (any(size != max(shape$edges) + 1)) {
    refuse_file("a cell of type ", type, " has a wrong number of points.")
  }
  corners <- matrix(corners, size[1])
  if (is_box) {
    corners <- corners[shape$box, , drop = FALSE]
  } else if (!is.null(shape$box)) {
    corners <- upright_boxes(corners, points, shape$box)
  }
  dimension <- 1 + (type >= 5) + (type >= 10)
  list(edges = corners[shape$edges + 1, ], faces = corners[shape$faces + 1, ],
       inner = corners[shape$inner + 1, ],
       cells = list(list(corners = corners, dimension = dimension)))
}

# A cell whose sides follow the axes may start at any corner. This starts it at
# the lowest.
upright_boxes <- function(corners, points, box) {
  n <- nrow(corners)
  at <- function(k) points[c(corners), k]
  sorted <- matrix(corners[order(col(corners), at(3), at(2), at(1))], n)
  fits <- TRUE
  for (k in 1:3) {
    x <- matrix(points[c(sorted), k], n)
    low <- rep(x[1, ], each = n)
    high <- rep(x[n, ], each = n)
    across <- x[n:1, , drop = FALSE]
    fits <- fits & ((x == low & across == high) | (x == high & across == low))
  }
  upright <- which(colSums(fits) == n)
  corners[, upright] <- sorted[box, upright]
  corners
}

# Two cells that share a face must not cut it both ways, so the first decides.
distinct_faces <- function(faces) {
  faces <- matrix(faces, 4)
  key <- cbind(pmin(faces[1, ], faces[2, ], faces[3, ], faces[4, ]),
               pmax(faces[1, ], faces[2, ], faces[3, ], faces[4, ]),
               colSums(faces))
  faces[, first_equal_rows(key) == seq_len(ncol(faces))]
}
