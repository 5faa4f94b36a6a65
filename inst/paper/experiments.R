# The paper's experiments. Each gives plain data frames, which report.Rmd draws.

labelled <- function(table, ...) {
  data.frame(..., as.data.frame(table), row.names = NULL)
}

# From a list of lists of tables, one table for each name.
stack_tables <- function(results) {
  kinds <- unique(unlist(lapply(results, names)))
  lapply(stats::setNames(nm = kinds), function(kind) {
    do.call(rbind, unname(lapply(results, `[[`, kind)))
  })
}

seconds <- function(code) system.time(code)[["elapsed"]]

time_study <- function(x, metric, threads) {
  data.frame(
    distances = seconds(mtpga::mt_dist(x, metric = metric, threads = 1)),
    barycenter = seconds(mtpga::mt_barycenter(x, metric = metric, threads = 1)),
    pga = seconds(mtpga::pga(x, 2, metric, threads = 1)),
    threaded = seconds(mtpga::pga(x, 2, metric, threads = threads))
  )
}

# Whether k-means finds the same clusters in the reconstructions.
cluster_study <- function(x, fit, metric, classes) {
  k <- if (is.null(classes)) 2 else length(unique(classes))
  clusters <- lapply(list(x, stats::fitted(fit)), function(members) {
    set.seed(1)
    mtpga::mt_kmeans(members, k, metric)$cluster
  })
  agreement <- function(labels) mtpga::score_ari(clusters[[1]], labels)
  data.frame(
    k = k, agreement = agreement(clusters[[2]]),
    classes = if (!is.null(classes)) agreement(classes) else NA
  )
}

# What the paper's tables give for an ensemble: compression and layout scores.
paper_figures <- function(ensemble, metric) {
  x <- ensemble$trees
  rank <- min(3, length(x) - 1)
  set.seed(1)
  layouts <- mtpga::compare_layouts(x, ensemble$class, metric = metric,
                                    fields = ensemble$fields)
  points <- attr(layouts, "layouts")
  points$class <- as.character(points$class)
  list(
    scores = layouts, layouts = points,
    compression = mtpga::pga_compression(x, rank, size = NULL, metric = metric,
                                         loss = c(0, 0.01, 0.1, 0.3, 1))
  )
}

metric_study <- function(ensemble, metric, threads) {
  x <- ensemble$trees
  classes <- if (!is.null(ensemble$class)) mtpga::mt_info(x)[[ensemble$class]]
  fit <- mtpga::pga(x, min(3, length(x) - 1), metric)
  most <- min(10, length(x) - 1, max(2, 2 * nrow(as.data.frame(x))))
  c(
    paper_figures(ensemble, metric),
    mtpga::pga_diagnostics(mtpga::pga(x, most, start = fit)),
    list(times = time_study(x, metric, threads),
         clusters = cluster_study(x, fit, metric, classes))
  )
}

# Each pair's distance as a share of the mean distance at the defaults.
epsilon_study <- function(x) {
  found <- mtpga::mt_sensitivity(x, "tree")
  found$relative <- found$distance / mean(mtpga::mt_dist(x, metric = "tree"))
  stats::aggregate(relative ~ parameter + value, found, mean)
}

ensemble_study <- function(ensemble, study, ...) {
  branches <- as.data.frame(ensemble$trees)
  has_trees <- "parent" %in% names(branches)
  metrics <- c(if (has_trees) "tree", "diagram")
  results <- stack_tables(lapply(metrics, function(metric) {
    lapply(study(ensemble, metric, ...), labelled, metric = metric)
  }))
  results$ensembles <- data.frame(
    members = length(ensemble$trees), parts = toString(unique(branches$part)),
    threshold = ensemble$trees[[1]]$recipe$threshold,
    branches = round(nrow(branches) / length(ensemble$trees)),
    classes = c(ensemble$class, "none")[1]
  )
  results
}

full_study <- function(ensemble, threads) {
  results <- ensemble_study(ensemble, metric_study, threads)
  if ("tree" %in% results$times$metric) {
    results$epsilons <- epsilon_study(ensemble$trees)
  }
  results
}

# An ensemble that cannot be read or studied is listed under `skipped`.
study_all <- function(loaders, study, ...) {
  results <- stack_tables(Map(function(load, name) {
    message("Studying ", name)
    tables <- tryCatch(study(load(), ...), mtpga_error = function(error) {
      message("  Skipped: ", conditionMessage(error))
      list(skipped = data.frame(reason = conditionMessage(error)))
    })
    lapply(tables, labelled, ensemble = name)
  }, loaders, names(loaders)))
  if (is.null(results$ensembles)) {
    stop("No ensemble could be studied.", call. = FALSE)
  }
  results
}

# `planted` is what plant_instability() gives for `parameter`.
instability_study <- function(planted, parameter) {
  x <- planted$trees
  pattern <- mtpga::mt_info(x)$pattern
  tables <- lapply(c("off", "on"), function(state) {
    metric <- planted[[state]]
    d <- as.matrix(mtpga::mt_dist(x, metric = metric))
    fit <- mtpga::pga(x, 2, metric)
    lapply(list(
      distances = data.frame(
        value = metric[[parameter]],
        within = mean(d[pattern == "B1", pattern == "B2"]),
        between = mean(d[pattern == "A", pattern != "A"]),
        ari = mtpga::score_layout(fit, d, mtpga::mt_info(x)$class)$ari
      ),
      layouts = mtpga::pga_layout(fit)
    ), labelled, parameter = parameter, adjustment = state)
  })
  stack_tables(tables)
}
