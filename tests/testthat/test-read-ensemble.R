test_that("names are sorted as people count", {
  names <- c("a", "Run1", "run2", "run02b", "run10", "run10_2", "run10_11")
  expect_identical(rev(names)[natural_order(rev(names))], names)
})

test_that("members are named by the vector, the file, or else its folder", {
  folder <- withr::local_tempdir()
  paths <- vapply(c("a/d.txt", "b/d.txt", "b/e.txt.gz"), function(name) {
    local_file(gzip_bytes("0 1"), name, folder = folder)
  }, "", USE.NAMES = FALSE)
  expect_named(read_ensemble(paths[2:3]), c("d", "e"))
  expect_named(read_ensemble(paths[1:2]), c("a/d", "b/d"))
  expect_named(read_ensemble(c(first = paths[1], paths[3])), c("first", "e"))
})

test_that("settings apply to all files together", {
  paths <- c(local_file(c("0 inf", "1 1.5"), "a.txt"),
             local_file("0 8", "b.txt"))
  x <- read_ensemble(paths, infinite = "cap", threshold = 0.1,
                     info = data.frame(member = c("b", "a"), n = 1:2))
  expect_identical(birth_death(x$a), c(0, 8))
  expect_identical(mt_info(x)$n, 2:1)
  expect_identical(birth_death(read_ensemble(paths, type = "split")$b), c(8, 0))
})

test_that("an argument that is unknown or does not apply is an error", {
  table <- example_file("branches.csv")
  field <- example_file("waves.npy")
  expect_argument_error <- function(cause, ...) {
    expect_error(read_ensemble(...), cause, class = "mtpga_error_argument")
  }
  expect_argument_error("Unknown argument `treshold`", table, treshold = 1)
  expect_argument_error("unnamed", table, NULL, NULL, NULL, NULL, 1)
  expect_argument_error("twice", table, type = "join", type = "join")
  expect_argument_error("`type`", "absent.csv", type = "max")
  expect_argument_error("`periodic` is for fields", table, periodic = TRUE)
  expect_argument_error("`transform` is for fields", table, transform = abs)
  expect_argument_error("`dimension` is for trees", field, dimension = 1)
  expect_argument_error("`transform`", field, transform = "abs")
  expect_argument_error("`transform` must give", field, transform = format)
  expect_argument_error("`slice`", field, slice = list(1))
  expect_argument_error("`path`", 1)
})

test_that("a folder is read at one level, and says what it passes over", {
  folder <- withr::local_tempdir()
  expect_refused(read_ensemble(folder), "no file of a known kind")
  expect_refused(read_ensemble(file.path(folder, "a.csv")), "does not exist")
  local_file("Some words", "README.txt", folder = folder)
  local_file("0 1", "pairs.txt", folder = folder)
  expect_named(expect_silent(read_ensemble(folder)), "pairs")
  file.copy(example_file("waves.npy"), folder)
  expect_message(x <- read_ensemble(folder), "not \"pairs.txt\"")
  expect_named(x, "waves")
  local_file("?", "sub/a.txt", folder = folder)
  local_file("?", "a.mat", folder = folder)
  expect_message(read_ensemble(folder), "\"a.mat\", \"pairs.txt\" or \"sub\"")
  expect_refused(read_ensemble(file.path(folder, c("waves.npy", "pairs.txt"))),
                 "not fields")
})

test_that("a Cinema folder's columns become info", {
  folder <- file.path(withr::local_tempdir(), "runs.cdb")
  local_file(c("x,FILE,member,kind", "0.5,sub\\a.txt,007,p"), folder = folder)
  local_file("0 1", "sub/a.txt", folder = folder)
  expect_identical(mt_info(read_ensemble(folder)),
                   data.frame(member = "007", x_info = 0.5, kind = "p"))
  x <- read_ensemble(example_file("hills.cdb"))
  expect_identical(mt_info(x)$gap, c(0.3, 0.4, 0.5))
  expect_equal(x$hills2$parts$split$position$x, c(0.2, 0.6))
})

test_that("files that a database lists but lacks can be skipped", {
  folder <- file.path(withr::local_tempdir(), "runs.cdb")
  local_file(c("FILE,n", "a.txt,1", "b.txt,2", "c.txt,3"), folder = folder)
  expect_refused(read_ensemble(folder, missing = "skip"), "3 of the 3 files")
  for (name in c("a.txt", "c.txt")) local_file("0 1", name, folder = folder)
  expect_refused(read_ensemble(folder), "`missing = \"skip\"`")
  expect_message(x <- read_ensemble(folder, missing = "skip"), "\"b.txt\"")
  expect_identical(mt_info(x), data.frame(member = c("a", "c"), n = c(1L, 3L)))
})

test_that("a folder's files need no known extension", {
  folder <- withr::local_tempdir()
  local_file("0 1", "a.ttt", folder = folder)
  expect_named(read_ensemble(folder), "a")
  file.copy(example_file("waves.npy"), file.path(folder, "output"))
  local_file("0 1", "notes.txt", folder = folder)
  expect_message(expect_named(read_ensemble(folder), "output"), "notes.txt")
})

test_that("a Cinema path that leaves the folder is refused", {
  outside <- local_file("0 1", "outside.txt")
  folder <- file.path(dirname(outside), "runs.cdb")
  dir.create(folder)
  expect_refused(read_ensemble(folder), "no data.csv")
  read_listing <- function(...) {
    local_file(c(...), folder = folder)
    read_ensemble(folder)
  }
  for (path in c("../outside.txt", "a/../../outside.txt", "..\\outside.txt",
                 outside, "C:/outside.txt")) {
    expect_refused(read_listing("FILE", path), "leaves its folder")
  }
  expect_refused(read_listing("FILE", "a.txt", "data.csv", "b/c.txt"),
                 "2 of the 3 files do not exist: \"a.txt\" and \"b/c.txt\"")
  expect_refused(read_listing("FILE", "."), "cannot hold one")
  expect_refused(read_listing("FILE"), "lists no files")
  expect_refused(read_listing("FILE,n", ",1"), "names no file")
  expect_refused(read_listing("FILE", strrep("a", 5000)), "too long")
  expect_refused(read_listing("name", "a"), "no `FILE` column")
  skip_on_os("windows")
  file.symlink(outside, file.path(folder, "link.txt"))
  expect_refused(read_listing("FILE", "link.txt"), "leaves its folder")
})

test_that("loaders are light, read late, and survive a change of folder", {
  path <- local_file(file_bytes(example_file("waves.npy")), "w.npy")
  sources <- withr::with_dir(dirname(path), field_sources("w.npy", along = 2))
  held <- function(x) {
    if (is.function(x) && !isNamespace(environment(x))) {
      x <- as.list(environment(x))
    }
    if (is.list(x)) sum(vapply(x, held, 0)) else length(x)
  }
  expect_lt(held(sources[[1]]), 40)
  expect_equal(sources[[1]]()$values, rep(0, 4))
  sources <- field_sources(path, along = 1)
  unlink(path)
  expect_refused(sources[[1]](), "cannot be opened")
})

test_that("every allocation of the decoders can fail", {
  withr::defer(rm(list = c("isolate", "fail_at"), envir = core_testing))
  packed <- gzip_bytes(strrep("a", 99999))
  core_testing$isolate <- TRUE
  outcomes <- vapply(1:8, function(n) {
    core_testing$fail_at <- n
    tryCatch(length(gunzip(packed)), mtpga_error_memory = function(e) 0L)
  }, 0L)
  expect_identical(unique(outcomes), c(0L, 100000L))
  expect_identical(.Call(ffi_live_blocks, list()), 0)
})
