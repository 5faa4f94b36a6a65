# How soon each long call stops after Ctrl-C or a time limit, at several moments
# of its run. Fails above one second, or on a leak.
library(mtpga)
set.seed(1)

# A tight crowd against the same crowd moved is one very long matching.
crowds <- as_ensemble(lapply(0:5, function(shift) {
  data.frame(birth = runif(1e5) + 5 * shift, death = runif(1e5, 99, 100))
}))
fields <- simulate_fields(4, 2, rep(256, 3), noise = 0.05, seed = 1)$fields
volumes <- merge_trees(fields, threshold = 0.05)
many <- merge_trees(simulate_fields(2000, 4, c(40, 40), noise = 0.02, seed = 1))
fit <- pga(many[1:200])
wide <-
  pga(lapply(1:3, function(j) as.data.frame(crowds[[1]])[1:3000, 4:5] * j))
d <- dist(matrix(runif(8000), 4000))

calls <- alist(
  merge_trees(fields, "both"), mt_dist(crowds),
  mt_match(crowds[[1]], crowds[[6]]),
  mt_geodesic(crowds[[1]], crowds[[6]]), mt_barycenter(crowds), pga(crowds),
  pga(many, 50), pga(many, method = "paper"), predict(wide, crowds),
  mt_dist(many), mt_kmeans(many, 5), mt_track(crowds), pga_surface(wide, 32),
  pga_cv(many), pga_bootstrap(fit), mt_test(d, rep(1:2, 2000)),
  mt_keyframes(many, 20), mt_regress(crowds, ~ I(1:6)),
  pga(crowds, method = "continuous"), mt_phases(many, 20),
  merge_trees(fields, min_cells = 50), mt_regions(volumes, field = fields)
)

now <- function() as.double(Sys.time())

# NA if the call finished first.
lateness <- function(call, after, how) {
  start <- now()
  signaller <- if (how == "interrupt") {
    parent <- Sys.getpid()
    parallel::mcparallel({
      Sys.sleep(after - (now() - start))
      tools::pskill(parent, tools::SIGINT)
    })
  }
  finished <- FALSE
  tryCatch({
    if (how == "limit") setTimeLimit(elapsed = after)
    eval(call)
    finished <- TRUE
    if (how == "interrupt") Sys.sleep(after + 1)
  }, interrupt = identity, error = function(error) {
    if (!grepl("time limit", conditionMessage(error))) stop(error)
  }, finally = setTimeLimit())
  late <- now() - start - after
  if (!is.null(signaller)) parallel::mccollect(signaller)
  stopifnot(.Call(mtpga:::ffi_live_blocks, list()) == 0)
  if (finished) NA else late
}

worst <- vapply(calls, function(call) {
  late <- mapply(lateness, list(call), c(0.3, 0.8, 1.7, 3),
                 c("interrupt", "limit"))
  cat(sprintf("%-42s %.2f s\n", deparse(call), max(late, na.rm = TRUE)))
  max(late, na.rm = TRUE)
}, 0)
quit(status = !all(is.finite(worst) & worst < 1))
