test_that("each allocation can fail, with an error and no leak", {
  withr::local_seed(1)
  x <- as_ensemble(lapply(c(1, 4, 4), random_tree, spread = 0.3))
  wide <- random_ensemble(2, 100:101, "diagram")
  fit <- pga(x, 1)
  jobs <- list(
    function() pga(x, 2, max_iter = 1, threads = 1),
    function() pga(x[1:2], 1, method = "paper", samples = 2, max_iter = 2),
    function() pga(x, 1, start = fit),
    function() fitted(fit, x[1]),
    function() mt_dist(wide),
    function() mt_match(x[[2]], x[[3]]),
    function() mt_geodesic(x[[2]], x[[3]]),
    function() merge_trees(list(matrix(c(1, 5, 2, 7, 0, 3), 2)), "both"),
    function() score_layout(cbind(1:3), stats::dist(1:3), c(1, 2, 3))
  )
  local_core(isolate = TRUE, certify = FALSE, fail_at = 0)
  for (job in jobs) {
    core_testing$fail_at <- 0
    expected <- job()
    repeat {
      core_testing$fail_at <- core_testing$fail_at + 1
      outcome <- tryCatch(job(), mtpga_error_memory = function(error) NULL)
      if (!is.null(outcome) || live_blocks() > 0) break
    }
    expect_gt(core_testing$fail_at, 3)
    expect_identical(outcome, expected)
    expect_equal(live_blocks(), 0)
  }
})

test_that("under a memory cap, a job too large fails and R lives on", {
  skip_on_os(c("mac", "solaris"))
  skip_if(nzchar(Sys.getenv("MTPGA_ISOLATE")), "sanitizers need address space")
  skip_on_covr() # too slow there
  output <- output_of_new_r(quote({
    one <- function(n) data.frame(birth = seq_len(n), death = seq_len(n) + 0.5)
    x <- c(as_ensemble(list(one(1e5))), rep(as_ensemble(list(one(2))), 2e4))
    writeLines(class(tryCatch(pga(x, size = 1, max_iter = 1),
                              error = identity))[1])
    writeLines(class(pga(x[2:4])))
  }), before = "ulimit -v 2000000")
  expect_equal(output, c("mtpga_error_memory", "mt_pga"))
})

# Distances that take far longer than any test waits: a tight crowd of pairs,
# against the same crowd moved.
endless_job <- function() {
  crowd <- function(shift) {
    data.frame(birth = stats::runif(3e4) + shift,
               death = stats::runif(3e4, 99, 100))
  }
  x <- as_ensemble(lapply(c(0, 5, 10, 15, 20, 25), crowd))
  list(members = x, space = make_space(mt_metric("diagram"), x),
       n_rows = length(x), first = 0, stride = 1)
}

test_that("a time limit stops a long matching, with no leak", {
  skip_on_cran()
  withr::local_seed(2)
  job <- endless_job()
  withr::defer(setTimeLimit())
  for (threads in 1:2) {
    expect_error({
      setTimeLimit(elapsed = 0.3, transient = TRUE)
      mt_dist(job$members, threads = threads)
    }, "time limit")
    setTimeLimit()
    expect_equal(live_blocks(), 0)
  }
})

test_that("Ctrl-C stops a long matching, with no leak", {
  skip_on_cran()
  skip_on_os("windows")
  withr::local_seed(3)
  job <- endless_job()
  job$run <- run_options(2)
  job$run$on_progress <- function(...) {
    tools::pskill(Sys.getpid(), tools::SIGINT)
  }
  outcome <- tryCatch(.Call(ffi_distances, job),
                      interrupt = function(i) "stopped")
  expect_equal(outcome, "stopped")
  expect_equal(live_blocks(), 0)
})

test_that("long work shows a progress bar", {
  withr::local_seed(4)
  withr::local_options(cli.progress_show_after = 0, cli.dynamic = FALSE,
                       cli.progress_clear = FALSE)
  x <- random_ensemble(8, 300:301, "diagram")
  shown <- capture_messages(d <- mt_dist(x, progress = TRUE, threads = 1))
  expect_match(paste(shown, collapse = ""), "Distances")
  expect_identical(expect_silent(mt_dist(x, progress = FALSE)), d)
  expect_equal(cli::cli_progress_num(), 0)
})

test_that("a forked child runs on one thread, after its parent used more", {
  skip_on_cran()
  skip_on_os("windows")
  withr::local_seed(5)
  x <- random_ensemble(6, 5:9)
  fit <- pga(x, threads = 2)
  children <- parallel::mclapply(1:2, function(i) {
    list(pga(x, threads = 2),
         .Call(ffi_threads_allowed, list(run = run_options(2))))
  }, mc.cores = 2)
  expect_identical(children, rep(list(list(fit, 1L)), 2))
})

test_that("a fork that is first to load mtpga finishes, after other OpenMP", {
  skip_if_not_installed("mgcv")
  output <- output_of_new_r(quote({
    invisible(mgcv::slanczos(diag(1:200), 3, nt = 2))
    job <- function() {
      fields <- matrix(sin(seq_len(6000)^2), 1000)
      sum(mtpga::mt_dist(mtpga::merge_trees(fields), threads = 2))
    }
    # A child that hangs is killed, and gives NULL.
    forked <- function(code, seconds = 40) {
      child <- parallel::mcparallel(code)
      result <- parallel::mccollect(child, wait = FALSE, timeout = seconds)
      if (is.null(result)) tools::pskill(child$pid, tools::SIGKILL)
      result[[1]]
    }
    child <- forked(job())
    grandchild <- forked(forked(job(), 30))
    stopifnot(!isNamespaceLoaded("mtpga"))
    writeLines(format(c(identical(child, job()), identical(grandchild, job()))))
  }), load = FALSE)
  expect_equal(output, c("TRUE", "TRUE"))
})

test_that("threads honour OMP_THREAD_LIMIT", {
  output <- output_of_new_r(quote({
    cat(.Call(mtpga:::ffi_threads_allowed, list(run = list(threads = 2))), "\n")
  }), before = "export OMP_THREAD_LIMIT=1")
  expect_equal(trimws(output), "1")
})
