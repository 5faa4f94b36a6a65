# Key frames and phases of a long run, as multiples of its distance matrix.
sections$runs <- function(ensembles, folder) {
  set.seed(1)
  field <- matrix(stats::rnorm(52^2), 52)
  x <- merge_trees(lapply(1:100, function(step) {
    field <<- 0.97 * field + 0.24 * stats::rnorm(52^2)
  }))
  times <- c(
    `mt_dist(x)` = seconds(function() mt_dist(x)),
    `mt_phases(x, 10)` = seconds(function() mt_phases(x, 10)),
    `mt_keyframes(x, 10)` = seconds(function() mt_keyframes(x, 10))
  )
  show_table("runs", data.frame(
    call = names(times), members = length(x),
    branches = nrow(as.data.frame(x)) / length(x), seconds = times,
    ratio = times / times[1]
  ))
}
