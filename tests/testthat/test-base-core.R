test_that("a build without OpenMP says so, once, with the remedy", {
  expect_message(report_no_threads(FALSE), "one thread.*`cluster`")
  expect_silent(report_no_threads(TRUE))
  said_once$threads <- NULL
  run_options(1)
  expect_null(said_once$threads)
  said <- capture_messages(for (i in 1:3) run_options(2))
  expect_length(said, as.integer(!.Call(ffi_has_threads, list())))
  expect_true(said_once$threads)
})
