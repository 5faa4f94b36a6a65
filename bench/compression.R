# How small the files are. Nothing here is timed.

# Pont, Vidal and Tierny's figures for three axes.
paper_compression <- data.frame(
  ensemble = rep(c("isabel", "earthquake"), each = 2),
  metric = c("tree", "diagram"),
  error = c(0.05, 0.27, 0.33, 0.18), factor = c(9.25, 5.49, 2.19, 1.42)
)

# Three axes, written exactly and with one loss for all.
compression_row <- function(x, metric, loss = 0.1) {
  fit <- pga(x, 3, metric, "continuous", threads = 2)
  found <- pga_compression(fit, 3, loss = c(0, loss), threads = 2)
  lossy <- found[2, ]
  in_full <- function(bytes) figure(round(bytes), 15)
  list(
    "members, bytes" = in_full(lossy$bytes * lossy$file_factor),
    "exact file" = in_full(found$bytes[1]), "lossy file" = in_full(lossy$bytes),
    factor = lossy$file_factor, error = sprintf("%.3f", lossy$error)
  )
}

beside_paper <- function(row) {
  paper <- merge(row[c("ensemble", "metric")], paper_compression)
  c(row, list("paper's factor" = paper$factor[1],
              "paper's error" = paper$error[1]))
}

sections$compression <- function(ensembles, folder) {
  ensembles$nasa <- merge_trees(nasa_temperature)
  rows <- by_metric(ensembles, compression_row, c("tree", "diagram"))
  in_paper <- vapply(rows, `[[`, "", "ensemble") %in% paper_compression$ensemble
  show_table("compression", lapply(rows[order(!in_paper)], beside_paper))
}
