# Large fits with default settings: how they grow, and beside another commit.
# Each runs in a new process, and both builds get the same branches.

bare <- function(x) as_ensemble(as.data.frame(x))

timed_fit <- function(x, ..., library = NULL) {
  alone(function(job) do.call(pga, job), list(bare(x), ...),
        judge = function(fit) sum(residuals(fit)^2), library = library)
}

sections$scaling <- function(...) {
  row <- function(x, metric, rank = 2) {
    one <- timed_fit(x, rank, metric)
    two <- if (one$seconds > 1) timed_fit(x, rank, metric, threads = 2)
    list(members = length(x), branches = mean_branches(x), metric = metric,
         axes = rank, s = one$seconds,
         "2 threads" = c(one$seconds / two$seconds, NA)[1],
         "peak MB" = one$peak, "added MB" = one$added)
  }
  large <- noisy_trees(40, grid_2600)
  flat <- noisy_trees(48, grid_1800)
  some <- noisy_trees(300, c(32, 32))
  show_table("scaling", list(
    row(large, "diagram"), row(large, "firm"), row(large, "tree"),
    row(flat, "firm"), row(flat, "diagram"),
    row(noisy_trees(480, grid_1800), "diagram"),
    row(some, "firm"), row(some, "firm", 20),
    row(small_diagrams(1e4), "diagram"), row(small_diagrams(1e5), "diagram")
  ))
}

sections$baseline <- function(...) {
  baseline <- Sys.getenv("MTPGA_BASELINE")
  if (!nzchar(baseline)) {
    return(cat("\nThe section baseline needs --baseline.\n"))
  }
  row <- function(work, run) {
    now <- run(NULL)
    before <- run(baseline)
    list(work = work, s = now$seconds, "baseline, s" = before$seconds,
         "times as fast" = before$seconds / now$seconds,
         "energy over baseline's" = now$result / before$result)
  }
  fit <- function(x, metric, former = metric) {
    function(library) {
      timed_fit(x, 2, if (is.null(library)) metric else former,
                library = library)
    }
  }
  large <- noisy_trees(40, grid_2600)
  show_table("baseline", list(
    row("40 diagrams of 2,630 pairs", fit(large, "diagram")),
    row("40 such trees, firm beside raw", fit(large, "firm", "raw")),
    row("480 diagrams of 565 pairs",
        fit(noisy_trees(480, grid_565), "diagram")),
    row("10,000 diagrams of 30 pairs", fit(small_diagrams(1e4), "diagram")),
    row("pga_bootstrap(), 100 trees of 30 branches", function(library) {
      alone(function(fit) pga_bootstrap(fit), bare(noisy_trees(100, grid_30)),
            prepare = function(x) pga(x), library = library)
    })
  ))
}
