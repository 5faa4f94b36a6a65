# What a regression on time explains, and what it costs beside pga().

# Each run is left out in turn. `left_out` is the share that the model removes
# of those members' squared distances to the other runs' barycenter.
regression_accuracy <- function(folder, names = c("cylinder", "fingers")) {
  ensembles <- read_folder(folder)[names]
  rows <- by_structure(names, function(name, metric) {
    x <- ensembles[[name]]
    run <- mt_info(x)$run
    fit <- function(members) {
      mt_regress(members, ~ splines::ns(time, 4), metric, permutations = 0)
    }
    energy <- rowSums(vapply(unique(run), function(out) {
      rest <- x[run != out]
      centre <- mt_barycenter(rest, metric = metric)
      c(sum(residuals(fit(rest), x[run == out])^2),
        sum(mt_dist(x[run == out], centre, metric)^2))
    }, double(2)))
    data.frame(ensemble = name, metric = metric, runs = length(unique(run)),
               r.squared = glance(fit(x))$r.squared,
               left_out = 1 - energy[1] / energy[2])
  }, c("firm", "diagram", "tree"))
  do.call(rbind, unname(rows))
}

sections$regression <- function(ensembles, ...) {
  ensembles <- Filter(function(x) has_trees(x) && mean_branches(x) < 500,
                      ensembles)
  rows <- by_structure(names(ensembles), function(name, metric) {
    x <- ensembles[[name]]
    step <- mt_info(x)$time
    if (is.null(step)) step <- seq_along(x)
    ratio <- function(rank) {
      seconds(function() {
        suppressWarnings(mt_regress(x, ~ splines::ns(step, rank), metric))
      }) / seconds(function() pga(x, rank, metric))
    }
    list(ensemble = name, metric = metric, "1 column, over pga()" = ratio(1),
         "4 columns, over pga()" = ratio(4))
  }, c("firm", "diagram"))
  show_table("regression-time", rows)
}
