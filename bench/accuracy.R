# How good the answers are. Nothing here is timed.

energy <- function(fit) sum(residuals(fit)^2)

# One row for each ensemble and each of the metrics that it can take.
by_metric <- function(ensembles, row, wanted) {
  unlist(lapply(names(ensembles), function(name) {
    x <- ensembles[[name]]
    lapply(if (has_trees(x)) wanted else "diagram", function(metric) {
      c(list(ensemble = name, metric = metric), row(x, metric))
    })
  }), recursive = FALSE)
}

# For each member and axis, its residual over its distance to the nearest of 41
# reconstructions across the scores' range, with its earlier scores fixed.
projection_ratios <- function(fit, x, metric) {
  scores <- predict(fit, x)
  vapply(seq_len(ncol(scores)), function(k) {
    along <- seq(min(predict(fit)[, k]), max(predict(fit)[, k]),
                 length.out = 41)
    vapply(seq_along(x), function(j) {
      tried <- scores[rep(j, 42), seq_len(k), drop = FALSE]
      tried[-1, k] <- along
      d <- mt_dist(x[j], pga_reconstruct(fit, tried), metric, threads = 2)
      d[1] / min(d[-1])
    }, 0)
  }, double(length(x)))
}

# The multiple correlation of y with the columns of x.
explained <- function(y, x) stats::cor(y, stats::fitted(stats::lm(y ~ x)))

removed <- function(fit) {
  100 * (1 - energy(fit) / sum(residuals(fit, rank = 0)^2))
}

tear <- function(fit, d) {
  max(0, stats::dist(predict(fit)) - d) / sqrt(mean(d^2))
}

layout_row <- function(x, metric) {
  fit <- pga(x, 2, metric, threads = 2)
  second <- predict(fit)[, 2]
  d <- mt_dist(x, metric = metric, threads = 2)
  again <- vapply(round(seq(1, length(x), length.out = 5)), function(out) {
    explained(second[-out], predict(pga(x[-out], 2, metric, threads = 2)))
  }, 0)
  list(
    "% removed" = removed(fit), tear = sprintf("%.2f", tear(fit, d)),
    MDS = sprintf("%.3f", explained(second, stats::cmdscale(d))),
    "one left out" = sprintf("%.3f", min(again))
  )
}

fit_row <- function(x, metric) {
  reduce <- function(x) pga(x, 2, metric, "continuous", threads = 2)
  fit <- reduce(x)
  odd <- seq_along(x) %% 2 == 1
  ratios <- rbind(projection_ratios(fit, x, metric),
                  projection_ratios(reduce(x[odd]), x[!odd], metric))
  list(
    "% removed" = removed(fit),
    "by the paper's method" = removed(pga(x, 2, metric, "paper", threads = 2)),
    tear = sprintf("%.2f", tear(fit, mt_dist(x, metric = metric))),
    "% projected within 2%" = 100 * mean(apply(ratios, 1, max) <= 1.02)
  )
}

# How well the layouts of ensembles with an info column `class` show it.
class_row <- function(x, metric) {
  found <- compare_layouts(x, "class", metric = metric, threads = 2)
  own <- found[found$method == "PGA", ]
  c(
    stats::setNames(as.list(round(found$ari, 2)), paste("ARI,", found$method)),
    list("NMI, PGA" = round(own$nmi, 2), "SIM, PGA" = round(own$sim, 2))
  )
}

sections$accuracy <- function(ensembles, folder) {
  labelled <- Filter(function(x) "class" %in% names(mt_info(x)), ensembles)
  ensembles$nasa <- merge_trees(nasa_temperature)
  small <- Filter(function(x) mean_branches(x) < 500, ensembles)
  show_table("layouts", by_metric(small, layout_row, c("firm", "diagram")))
  show_table("fits", by_metric(small, fit_row, c("firm", "diagram")))
  if (all(c("cylinder", "fingers") %in% names(ensembles))) {
    show_table("tracking", fingers_tracking(folder))
    show_table("regression", regression_accuracy(folder))
  }
  if (length(labelled) > 0) {
    show_table("classes", by_metric(labelled, class_row,
                                    c("firm", "diagram", "tree")))
  }
}
