# Matching by place: how often tracks jump.

# The length of each link between two branches that are both among their
# member's `top` most persistent.
link_lengths <- function(tracks, top = 10) {
  rank <- stats::ave(-tracks$persistence, tracks$member,
                     FUN = function(x) rank(x, ties.method = "first"))
  rows <- order(tracks$track, tracks$step)
  from <- utils::head(rows, -1)
  to <- rows[-1]
  counts <- tracks$track[from] == tracks$track[to] &
    pmax(rank[from], rank[to]) <= top
  at <- as.matrix(as.data.frame(tracks)[c("x", "y", "z")])
  sqrt(rowSums((at[from[counts], ] - at[to[counts], ])^2))
}

# The viscous fingers in `folder`, tracked by run. `jumps` is the share of links
# over 10 cells long, and `kept` the count of links over that without `place`.
fingers_tracking <- function(folder) {
  read <- function(name) utils::read.csv(file.path(folder, "fingers", name))
  x <- mtpga::as_ensemble(read("branches.csv"), info = read("members.csv"))
  do.call(rbind, lapply(c("diagram", "firm", "tree"), function(name) {
    links <- lapply(list(0, "auto"), function(place) {
      metric <- mtpga::mt_metric(name, place = place)
      link_lengths(mtpga::mt_track(x, metric, by = "run"))
    })
    data.frame(metric = name, jumps_by_value = mean(links[[1]] > 10),
               jumps = mean(links[[2]] > 10),
               kept = length(links[[2]]) / length(links[[1]]))
  }))
}
