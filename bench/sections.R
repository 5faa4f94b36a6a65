# Each section takes the named ensembles, and prints its tables.

bench_ensembles <- function(ensembles, ...) {
  ensembles <- Filter(has_trees, ensembles)
  rows <- by_structure(names(ensembles), function(name, metric) {
    x <- ensembles[[name]]
    one <- seconds(function() pga(x, metric = metric))
    two <- seconds(function() pga(x, metric = metric, threads = 2))
    list(ensemble = name, members = length(x), branches = mean_branches(x),
         metric = metric, ms = 1000 * one, "2 threads" = one / two)
  }, c("firm", "diagram"))
  show_table("pga", rows)
}

distance_row <- function(name, x) {
  diagrams <- pair_matrices(x)
  ours <- seconds(function() mt_dist(x, metric = "diagram"))
  exact <- gudhi("exact", diagrams)
  error <- max(abs(c(mt_dist(x, metric = "diagram")) / exact$values - 1))
  peers <- c("GUDHI exact" = exact$seconds, peer_distance_seconds(diagrams))
  c(list(work = name, ms = 1000 * ours), lapply(peers, times_ours, ours),
    list("error against GUDHI" = format(error, digits = 1)))
}

barycenter_row <- function(name, x) {
  ours <- seconds(function() mt_barycenter(x, metric = "diagram"))
  peer <- gudhi("barycenter", pair_matrices(x))
  left <- function(centre) sum(mt_dist(x, centre, "diagram")^2)
  list(
    ensemble = name, ms = 1000 * ours, "times GUDHI" = peer$seconds / ours,
    "energy over GUDHI's" = figure(
      left(mt_barycenter(x, metric = "diagram")) /
        left(list(matrix(peer$values, ncol = 2))), 4
    )
  )
}

bench_distances <- function(ensembles, ...) {
  large <- noisy_trees(40, grid_2600)
  # Some peers take minutes over the many pairs of a long ensemble.
  ensembles <- Filter(function(x) length(x) <= 50, ensembles)
  work <- c(ensembles, list("2,600 pairs, one class" = large[1:2],
                            "2,600 pairs, two classes" = large[c(1, 40)]))
  show_table("distances",
             Map(distance_row, names(work), work))
  small <- Filter(function(x) mean_branches(x) < 500, ensembles)
  if (length(small) > 0) {
    show_table("barycenters", Map(barycenter_row, names(small), small))
  }
}

bench_fields <- function(...) {
  field <- noisy_fields(1, rep(128, 3))[, , , 1]
  ours <- seconds(function() merge_trees(list(field)))
  loadNamespace("TDA")
  tda <- r_peer_seconds(function() {
    TDA::gridDiag(FUNvalues = field, sublevel = FALSE, maxdimension = 0)
  }, patience = 30)
  large <- alone(function(x) merge_trees(x), noisy_fields(1, rep(256, 3)))
  show_table("fields", list(list(
    "128^3, ms" = 1000 * ours,
    "times GUDHI" = gudhi("cubical", list(field))$seconds / ours,
    "times TDA" = times_ours(tda, ours), "256^3, s" = large$seconds,
    "added bytes a vertex" = large$added * 1e6 / 256^3
  )))
}

bench_shapes <- function(...) {
  shapes <- shaped_ensembles()
  show_table("shapes", Map(function(name, x) {
    # With the default epsilons a chain would be flattened.
    metric <- if (name == "chain") mt_metric("tree", 0, 1, 0) else "diagram"
    fit <- alone(function(job) pga(job[[1]], metric = job[[2]]),
                 list(x, metric))
    list(
      shape = name,
      "one distance, ms" = 1000 *
        seconds(function() mt_dist(x[1:2], NULL, metric)),
      "two-axis PGA, s" = fit$seconds, "added MB" = fit$added
    )
  }, names(shapes), shapes))
}

# Watches the traffic of a fit on one socket worker.
cluster_row <- function(x, cluster) {
  rounds <- list()
  send <- mtpga:::cluster_map
  on.exit(utils::assignInNamespace("cluster_map", send, "mtpga"))
  utils::assignInNamespace("cluster_map", function(cluster, jobs, fun_name) {
    start <- Sys.time()
    replies <- send(cluster, jobs, fun_name)
    rounds[[length(rounds) + 1]] <<- c(
      away = as.double(Sys.time() - start, units = "secs"),
      sent = length(serialize(jobs, NULL)),
      back = length(serialize(replies, NULL))
    )
    replies
  }, "mtpga")
  whole <- seconds(function() pga(x, metric = "diagram", cluster = cluster),
                   1e-9)
  rounds <- do.call(rbind, rounds)
  answers <- rounds[-c(1, nrow(rounds)), ]
  n <- length(x)
  list(
    members = n, branches = mean_branches(x), rounds = nrow(answers),
    "kB a member, once" = rounds[1, "sent"] / n / 1000,
    "kB to a worker, a round" = mean(answers[, "sent"]) / 1000,
    "kB back a member, a round" = mean(answers[, "back"]) / n / 1000,
    "worker ms a member, a round" = 1000 * mean(answers[, "away"]) / n,
    "caller ms a member, in all" = 1000 * (whole - sum(rounds[, "away"])) / n,
    "caller kB a member" = 1000 / n *
      alone(function(x) pga(x, metric = "diagram"), x)$added,
    "time over local" = whole / seconds(function() pga(x, metric = "diagram"))
  )
}

bench_cluster <- function(...) {
  cluster <- parallel::makeCluster(1)
  on.exit(parallel::stopCluster(cluster))
  parallel::clusterEvalQ(cluster, {
    loadNamespace("mtpga")
    options(mtpga.threads = 1)
  })
  show_table("cluster", list(
    cluster_row(noisy_trees(2000, c(32, 32)), cluster),
    cluster_row(noisy_trees(40, grid_2600), cluster)
  ))
}

sections <- c(
  sections,
  ensembles = bench_ensembles, distances = bench_distances,
  fields = bench_fields, shapes = bench_shapes, cluster = bench_cluster
)
