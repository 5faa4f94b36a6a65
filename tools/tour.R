# Calls every C routine on small input, for valgrind. With the argument
# "torture", R collects garbage at every allocation within each routine.
package <- loadNamespace("mtpga")
torture <- "torture" %in% commandArgs(TRUE)
visited <- character()

replace_in_package <- function(name, value) {
  unlockBinding(name, package)
  assign(name, value, package)
}

# Shadows .Call() for the package's functions.
watched_call <- function(routine, args) {
  force(args)
  # Torture is slow, so each routine gets it for its first few calls.
  if (torture && sum(visited == routine$name) < 6) {
    on.exit(gctorture(FALSE))
    gctorture(TRUE)
  }
  visited <<- c(visited, routine$name)
  .Call(routine, args)
}
watched <- list2env(list(.Call = watched_call), parent = package)
for (name in ls(package)) {
  original <- package[[name]]
  if (is.function(original) && ".Call" %in% all.names(body(original))) {
    environment(original) <- watched
    replace_in_package(name, original)
  }
}

library(mtpga)

tour <- function(folder) {
  set.seed(1)
  runs <- simulate_fields(5, 2, c(9, 9), noise = 0.05, seed = 1)
  x <- merge_trees(runs, "both")
  mt_info(x)$dose <- c(1, 3, 2, 5, 4)
  fit <- pga(x)
  crowd <- merge_trees(simulate_fields(2, 1, c(48, 48), noise = 0.1, seed = 1))
  nodes <- data.frame(member = 1, node = 1:4, parent = c(NA, 1, 2, 2),
                      value = 1:4)
  copies <- lapply(c("a.csv", "b.csv.gz", "c.vtu"), function(name) {
    write_ensemble(x, file.path(folder, name))
    read_ensemble(file.path(folder, name))
  })
  write_pga(fit, file.path(folder, "fit"), loss = 0.1)
  legacy <- file.path(folder, "line.vtk")
  writeLines(c("# vtk DataFile Version 3.0", "a line", "ASCII",
               "DATASET STRUCTURED_POINTS", "DIMENSIONS 4 1 1", "POINT_DATA 4",
               "SCALARS v float", "LOOKUP_TABLE default", "0 3 1 2"), legacy)
  placed <- mt_metric(normalise = FALSE, place = "auto")
  here <- structure(list(NULL), class = "cluster")
  list(
    lapply(copies, as.data.frame), as_ensemble(nodes), mt_dist(crowd),
    mt_match(x[[1]], x[[2]]),
    mt_geodesic(x[[1]], x[[2]]), mt_barycenter(x), pga(x, 3, start = fit),
    pga(x, 1, "diagram", "paper", samples = 3, cluster = here),
    fitted(read_pga(file.path(folder, "fit")), x), summary(fit),
    pga_correlation(fit), pga_diagnostics(fit), mt_track(x),
    mt_kmeans(x, 2, nstart = 1),
    mt_test(x, "class", permutations = 9, resample = "permute"),
    mt_test(x, ~dose, permutations = 19), pga_cv(x, 1, folds = 5),
    tidy(mt_regress(x, ~dose, placed, permutations = 19)), mt_keyframes(x, 3),
    fitted(pga(x, 2, placed)), as.data.frame(read_ensemble(legacy)),
    mt_phases(x, 2), mt_regions(fit, field = runs),
    mt_fields(merge_trees(runs, min_cells = 3), "simplified", runs),
    compare_layouts(x, runs$info$class)[c("method", "sim")][1, ],
    read_ensemble(system.file("extdata", "hills.cdb", package = "mtpga")),
    read_ensemble(system.file("extdata", "waves.npy", package = "mtpga")),
    watched_call(package$ffi_threads_allowed, list(run = list(threads = 1))),
    watched_call(package$ffi_has_threads, list()),
    watched_call(package$ffi_check_interrupt, list()),
    watched_call(package$ffi_live_blocks, list())
  )
}

# One worker that is this process, so that a worker's routines are seen too.
replace_in_package("cluster_map", function(cluster, jobs, fun_name) {
  lapply(jobs, package[[fun_name]])
})

toured <- tour(tempdir())
unvisited <- setdiff(names(getDLLRegisteredRoutines("mtpga")$.Call), visited)
if (length(unvisited) > 0) stop("Not on the tour: ", toString(unvisited))
torture <- FALSE
stopifnot(identical(toured, tour(tempdir())), toured[[length(toured)]] == 0)
cat("All", length(unique(visited)),
    "routines ran, twice alike, with no leak.\n")
