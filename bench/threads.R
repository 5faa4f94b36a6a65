# Resampling and permutation on two threads, beside one.

sections$threads <- function(ensembles, folder) {
  x <- merge_trees(simulate_fields(60, seed = 1), threshold = 0.01)
  x <- x[order(sin(seq_along(x)))]
  mt_info(x) <- data.frame(dose = cos(seq_along(x)^2))
  fit <- pga(x)
  noisy <- noisy_trees(60, c(64, 64))[order(sin(1:60))]
  many <- stats::dist(cbind(sin((1:1000)^2), cos((1:1000)^3)))
  work <- list(
    "pga_cv()" = function(...) pga_cv(fit, 2, ...),
    "pga_bootstrap()" = function(...) pga_bootstrap(fit, 20, ...),
    "mt_test()" = function(...) mt_test(x, ~dose, ...),
    "mt_test(), noisy trees" = function(...) {
      mt_test(noisy, ~ cos((1:60)^2), ...)
    },
    "mt_test(), distances of 1,000" = function(...) {
      mt_test(many, ~ splines::ns(1:1000, 3), ...)
    }
  )
  show_table("threads", Map(function(name, run) {
    found <- list()
    times <- vapply(1:2, function(threads) {
      seconds(function() {
        set.seed(1)
        found[[threads]] <<- run(threads = threads)
      })
    }, 0)
    stopifnot(identical(found[[1]], found[[2]]))
    list(work = name, "seconds on one" = times[1],
         "times as fast on two" = times[1] / times[2])
  }, names(work), work))
}
