test_that("a cluster gives the local results, bit for bit", {
  cluster <- local_workers()
  runs <- simulate_fields(7, dim = c(20, 20), noise = 0.04, seed = 1)
  x <- merge_trees(runs, "both")
  same <- function(run, ...) {
    expect_identical(run(..., cluster = cluster, threads = 1), run(...))
  }
  for (metric in c("firm", "diagram")) {
    same(mt_dist, x, metric = metric)
    same(mt_dist, x[1:2], x[3:7], metric)
    same(mt_barycenter, x, 0:6, metric = metric)
    same(pga, x, 2, metric, "continuous")
    same(predict, pga(x[1:5], 2, metric), x)
    same(pga, x, 3, metric)
    fit <- pga(x[1:5], 1, metric, "paper")
    same(pga, x[1:5], 2, start = fit)
    same(predict, fit, x)
    same(residuals, fit, x[7])
  }
  same(mt_dist, x[1:2])
})

test_that("members go to a worker once, and stay there", {
  withr::local_seed(1)
  x <- random_ensemble(6, 5:9)
  calls <- character()
  # One worker that is this process, so that its side is seen here too.
  real <- cluster_map
  withr::defer(utils::assignInNamespace("cluster_map", real, "mtpga"))
  utils::assignInNamespace("cluster_map", function(cluster, jobs, fun_name) {
    calls <<- c(calls, fun_name)
    expect_equal(is.null(jobs[[1]]$members), fun_name != "worker_load")
    version <- getNamespaceVersion("mtpga")
    list(worker_entry(jobs[[1]], fun_name, version, "ticket")$value)
  }, "mtpga")
  here <- structure(list(NULL), class = "cluster")
  expect_identical(pga(x, cluster = here), pga(x))
  expect_equal(rle(calls)$values,
               paste0("worker_", c("load", "answer", "unload")))
  expect_equal(sum(calls == "worker_load"), 1)
  expect_equal(live_blocks(), 0)
  expect_null(worker_answer(list()))
  expect_true(worker_entry(NULL, "worker_unload", "0.0", "ticket")$unfit)
})

test_that("a worker that dies gives a classed error, and leaks nothing", {
  skip_on_os("windows")
  cluster <- local_workers()
  withr::local_seed(2)
  x <- random_ensemble(6, 5:9)
  pid <- parallel::clusterCall(cluster, Sys.getpid)[[2]]
  space <- make_space(mt_metric(), x)
  rounds <- 0
  dying <- function(exchange) {
    .Call(ffi_barycenter, list(
      members = x, space = space, weights = rep(1 / 6, 6), run = run_options(),
      centre = centre_options(NULL, NULL, 0, 10), exchange = function(request) {
        rounds <<- rounds + 1
        if (rounds == 2) tools::pskill(pid, tools::SIGKILL)
        exchange(request)
      }
    ))
  }
  expect_refusal(with_member_set(x, space, cluster, 1, dying), "died",
                 "cluster")
  expect_equal(live_blocks(), 0)
  expect_refusal(pga(x, cluster = cluster), "start a new one", "cluster")
})

test_that("an answer to an earlier call is never taken for a later one's", {
  cluster <- local_workers()
  x <- as_ensemble(list(pairs_table(0, 1), pairs_table(0, 2)))
  serialize(list(type = "EXEC", data = list(fun = sum, args = list(1))),
            cluster[[1]]$con)
  expect_refusal(mt_dist(x, cluster = cluster), "interrupted", "cluster")
})

test_that("a worker's error names the member", {
  cluster <- local_workers()
  x <- as_ensemble(list(a = pairs_table(0, 1), b = pairs_table(0, 1e200)))
  expect_refusal(mt_dist(x, cluster = cluster), "Member \"b\"")
  expect_refusal(pga(x, cluster = cluster), "Member \"b\"")
})

test_that("a cluster need not be subsettable, nor its nodes keep their order", {
  # As mirai's: `[` gives a bare list, and calls go to the workers in turn.
  cluster <- local_workers()
  class(cluster) <- c("turning_cluster", class(cluster))
  registerS3method("[", "turning_cluster", function(x, i) .subset(x, i))
  turns <- 0
  real <- cluster_map
  withr::defer(utils::assignInNamespace("cluster_map", real, "mtpga"))
  utils::assignInNamespace("cluster_map", function(cluster, ...) {
    turns <<- turns + 1
    if (turns %% 2 == 0) cluster <- `class<-`(cluster[2:1], class(cluster))
    real(cluster, ...)
  }, "mtpga")
  withr::local_seed(3)
  x <- random_ensemble(5, 5:9)
  expect_identical(mt_dist(x, cluster = cluster), mt_dist(x))
  expect_identical(pga(x, cluster = cluster), pga(x))
  expect_identical(mt_barycenter(x[1], cluster = cluster), mt_barycenter(x[1]))
})
