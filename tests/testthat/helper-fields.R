# An independent route to merge trees: list every edge, then visit every vertex
# in order and relabel whole regions.

grid_edges <- function(extent, periodic = FALSE, neighbours = "all") {
  periodic <- c(rep_len(periodic, length(extent)), FALSE, FALSE)[1:3]
  extent <- c(extent, 1, 1)[1:3]
  offsets <- list(c(1, 0, 0), c(0, 1, 0), c(0, 0, 1), c(1, -1, 0), c(1, 0, -1),
                  c(0, 1, 1), c(1, -1, -1))
  if (neighbours == "faces") offsets <- offsets[1:3]
  if (neighbours == "all") {
    offsets <- asplit(as.matrix(expand.grid(-1:1, -1:1, -1:1))[1:13, ], 1)
  }
  from <- t(arrayInd(seq_len(prod(extent)), extent)) - 1
  do.call(rbind, lapply(offsets, function(offset) {
    to <- from + c(offset)
    to[periodic, ] <- (to %% extent)[periodic, ]
    inside <- colSums(to < 0 | to >= extent) == 0
    cbind(which(inside), colSums(to * cumprod(c(1, extent[1:2])))[inside] + 1)
  }))
}

edge_set <- function(edges) {
  sort(unique(paste(pmin(edges[, 1], edges[, 2]),
                    pmax(edges[, 1], edges[, 2]))))
}

# One row for each branch, by the vertex of its extremum.
brute_force_tree <- function(values, edges, type, threshold = 0) {
  values <- as.double(values)
  sweep <- order(values, na.last = NA)
  if (type == "split") sweep <- rev(sweep)
  region <- death <- parent <- rep(NA_real_, length(values))
  for (v in sweep) {
    around <- c(edges[edges[, 1] == v, 2], edges[edges[, 2] == v, 1])
    met <- intersect(sweep, region[around])
    death[met[-1]] <- values[v]
    parent[met[-1]] <- met[1]
    region[c(v, which(region %in% met))] <- c(met, v)[1]
  }
  mains <- intersect(sweep, region)
  death[mains] <- values[sweep[length(sweep)]]
  parent[mains[-1]] <- sweep[1]
  cut <- threshold * diff(range(values, na.rm = TRUE))
  kept <- sort(union(sweep[1], which(abs(values - death) > cut)))
  cbind(vertex = kept, birth = values[kept], death = death[kept],
        parent = parent[kept])
}

# The cells that `inside` joins to the cell `from`.
flood_fill <- function(from, inside, edges) {
  inside <- inside %in% TRUE
  edges <- edges[inside[edges[, 1]] & inside[edges[, 2]], , drop = FALSE]
  found <- intersect(from, which(inside))
  repeat {
    more <- union(found, edges[edges[, 1] %in% found | edges[, 2] %in% found, ])
    if (length(more) == length(found)) {
      return(sort(found))
    }
    found <- more
  }
}

# Each cell falls to the highest value at which k cells hang together with it,
# and then each rises likewise.
brute_force_filter <- function(values, edges, k) {
  opened <- function(values) {
    result <- values + NA
    for (level in sort(unique(values))) {
      left <- which(values >= level)
      while (length(left) > 0) {
        piece <- flood_fill(left[1], values >= level, edges)
        if (length(piece) >= k) result[piece] <- level
        left <- setdiff(left, piece)
      }
    }
    result
  }
  -opened(-opened(values))
}

# A small field with ties and holes on any kind of domain: its `values`, its
# `edges`, and the `settings` for merge_trees().
random_domain <- function(case) {
  axes <- case %% 3 + 1
  extent <- sample(list(4:30, 2:8, 2:4)[[axes]], axes, TRUE)
  n <- prod(extent)
  values <- array(if (case %% 2) rnorm(n) else sample(5, n, TRUE) + 0, extent)
  values[-1][runif(n - 1) < sample(c(0, 0.25), 1)] <- NA
  settings <- list(periodic = runif(axes) < 0.3,
                   neighbours = sample(c("all", "faces", "triangles"), 1))
  edges <- grid_edges(extent, settings$periodic, settings$neighbours)
  if (case %% 5 == 0) {
    values <- c(values)
    edges <- matrix(sample(n, 3 * n + n %% 2, TRUE), ncol = 2)
    settings <- list(edges = edges)
  }
  list(values = values, edges = edges, settings = settings)
}

trees_on <- function(domain, ..., values = domain$values) {
  suppressMessages(do.call(merge_trees,
                           c(list(list(values), ...), domain$settings)))
}

cells_at <- function(position, extent) {
  strides <- cumprod(c(1, extent))[seq_along(position)]
  drop((do.call(cbind, position) - 1) %*% strides) + 1
}

# A part in the form of brute_force_tree(), which puts a flat extremum at the
# vertex that it visits first.
by_vertex <- function(part, values, edges) {
  vertex <- vapply(cells_at(part$position, dim(values)), function(v) {
    range(flood_fill(v, values == values[v], edges))[part$descending + 1]
  }, 0)
  cbind(vertex = vertex, birth = part$birth, death = part$death,
        parent = vertex[part$parent])[order(vertex), , drop = FALSE]
}

# Births and deaths of all branches, in turn.
pairs_of <- function(x) {
  table <- as.data.frame(x)
  c(rbind(table$birth, table$death))
}

expect_refusal <- function(call, text, kind = "input") {
  error <- testthat::expect_error(call, class = paste0("mtpga_error_", kind))
  testthat::expect_match(conditionMessage(error), text, fixed = TRUE)
}

trees_from_sources <- function(sources, ...) {
  merge_trees(structure(sources, class = "mt_sources"), ...)
}
