# Two axes beside TTK's own code, on one thread and with the same branches.

# TTK takes minutes on each of these, and hours on the other ensembles.
ttk_cases <- data.frame(
  ensemble = c("viscous", "viscous", "earthquake", "earthquake", "isabel-1pct"),
  metric = c("tree", "diagram", "tree", "diagram", "tree")
)

ttk_row <- function(name, metric, x, folder) {
  arguments <- c(file.path(folder, name, "branches.csv"), metric)
  said <- system2(Sys.getenv("MTPGA_TTK"), shQuote(arguments), stdout = TRUE,
                  env = "OMP_NUM_THREADS=1")
  ttk <- utils::strcapture("TTK (.*) s, energy (.*),", utils::tail(said, 1),
                           list(seconds = 0, energy = 0))
  ours <- seconds(function() pga(x, metric = metric))
  list(
    ensemble = name, metric = metric, "TTK, s" = ttk$seconds,
    "mtpga, ms" = 1000 * ours, "times TTK" = ttk$seconds / ours,
    "TTK's energy" = figure(ttk$energy, 4),
    "mtpga's energy" = figure(energy(pga(x, metric = metric)), 4)
  )
}

sections$ttk <- function(ensembles, folder) {
  cases <- ttk_cases[ttk_cases$ensemble %in% names(ensembles), ]
  if (!nzchar(Sys.getenv("MTPGA_TTK")) || nrow(cases) == 0) {
    return(cat("\nThe section ttk needs --ttk, and one of:",
               unique(ttk_cases$ensemble), "\n"))
  }
  show_table("ttk", Map(ttk_row, cases$ensemble, cases$metric,
                        ensembles[cases$ensemble], folder))
}
