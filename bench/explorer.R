# The explorer's page: its size, and the time to write it.
sections$explorer <- function(ensembles, folder) {
  set.seed(1)
  page <- function(case, x, ...) {
    fit <- pga(x)
    path <- tempfile(fileext = ".html")
    on.exit(unlink(path))
    time <- seconds(function() pga_explore(fit, path, ...))
    list(case = case, members = length(x),
         branches = max(table(as.data.frame(x)$member)), seconds = time,
         MB = file.size(path) / 1e6)
  }
  hill <- function(x, y) {
    outer(exp(-((1:128 - x) / 12)^2), exp(-((1:256 - y) / 12)^2))
  }
  fields <- lapply(1:230, function(i) {
    Reduce(`+`, lapply(1:12, function(k) {
      stats::runif(1) * hill(stats::runif(1, 1, 128), 20 * k)
    }))
  })
  # One member of noise makes the trees of the surface large.
  mixed <- c(asplit(simulate_fields(11)$fields, 3),
             list(matrix(stats::rnorm(79^2), 79)))
  series <- replicate(10000, cumsum(stats::rnorm(20)), simplify = FALSE)
  show_table("explorer", list(
    page("fields of 128 x 256", merge_trees(fields), field = fields),
    page("one large member", merge_trees(unname(mixed))),
    page("many members", merge_trees(series))
  ))
}
