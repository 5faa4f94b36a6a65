# The three instabilities of the paper's appendix I, planted in fields.
#
# Each field is a range of hills. Classes B1 and B2 have the same hills, but one
# of them joins a different neighbour, so their hierarchies differ although
# their diagrams agree. Class A lacks a hill.

# Heights along the range: a peak, a saddle, a peak, and so on. `off` leaves the
# instability in the metric, and `on` changes one epsilon to absorb it.
instabilities <- list(
  # Two saddles nearly coincide.
  epsilon1 = list(
    A = c(1, 0.296, 0.6),
    B1 = c(1, 0.304, 0.6, 0.296, 0.8), B2 = c(1, 0.296, 0.6, 0.304, 0.8),
    off = list(epsilon1 = 0, epsilon2 = 1), on = 0.05
  ),
  # A branch is nearly as long as its parent.
  epsilon2 = list(
    A = c(1, 0.24, 0.68),
    B1 = c(1, 0.24, 0.68, 0.2, 0.7), B2 = c(1, 0.2, 0.7, 0.24, 0.68),
    off = list(epsilon1 = 0, epsilon2 = 1), on = 0.8
  ),
  # A chain of such branches, which may move only below a share of the root.
  epsilon3 = list(
    A = c(1, 0.24, 0.76, 0.22, 0.78),
    B1 = c(1, 0.24, 0.76, 0.22, 0.78, 0.2, 0.8),
    B2 = c(1, 0.2, 0.8, 0.22, 0.78, 0.24, 0.76),
    off = list(epsilon1 = 0, epsilon2 = 0.8, epsilon3 = 0), on = 0.7
  )
)

hill_range <- function(heights, noise) {
  heights <- c(0, heights, 0)
  at <- seq(0, length(heights) - 1, by = 1 / 6)
  left <- pmin(floor(at), length(heights) - 2) + 1
  rise <- (1 - cos(pi * (at - left + 1))) / 2
  ridge <- heights[left] + rise * diff(heights)[left]
  field <- outer(ridge, exp(-seq(-1.5, 1.5, by = 0.25)^2))
  field + stats::runif(length(field), 0, noise)
}

# The `fields` and `trees` of one instability, and its metrics `off` and `on`.
plant_instability <- function(parameter, each = 4, noise = 0.002) {
  plan <- instabilities[[parameter]]
  pattern <- rep(c("A", "B1", "B2"), each = each)
  fields <- lapply(plan[pattern], hill_range, noise)
  names(fields) <- paste(pattern, seq_len(each), sep = "-")
  info <- data.frame(pattern = pattern, class = substr(pattern, 1, 1))
  on <- replace(plan$off, parameter, plan$on)
  list(
    fields = fields,
    trees = mtpga::merge_trees(fields, info = info, neighbours = "triangles"),
    off = do.call(mtpga::mt_metric, c("tree", plan$off)),
    on = do.call(mtpga::mt_metric, c("tree", on))
  )
}
