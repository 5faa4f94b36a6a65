written <- function(x, extension = "csv", frame = parent.frame()) {
  path <- withr::local_tempfile(fileext = paste0(".", extension),
                                .local_envir = frame)
  write_ensemble(x, path)
  path
}

extensions <- c("csv", "csv.gz",
                "vtu")

expect_reads_back <- function(x) {
  for (extension in extensions) {
    testthat::expect_identical(read_ensemble(written(x, extension)), x)
  }
}

test_that("parts, positions, adjustment, empty members and info come back", {
  for (x in stored_examples()) expect_reads_back(x)
  expect_false(is.null(stored_examples()$trees[[1]]$parts$split$relative))
  expect_reads_back(stored_examples()$diagrams["none"])
  expect_reads_back(merge_trees(fixture_values, "both", periodic = 1, fill = 9))
  expect_reads_back(merge_trees(list(c(0, 3, 1, 4), 5)))
  for (infinite in list("cap", "drop", 3)) {
    expect_reads_back(
      as_ensemble(stored_examples()$diagrams[2], infinite = infinite)
    )
  }
})

test_that("members with different axes keep their own", {
  x <- merge_trees(list(c(0, 3, 1, 4), volcano))
  for (extension in extensions) {
    expect_identical(all_parts(read_ensemble(written(x, extension))),
                     all_parts(x))
  }
})

test_that("any double comes back with the same bits", {
  withr::local_seed(1)
  values <- readBin(as.raw(sample(0:255, 16000, TRUE)), "double", 2000)
  values <- c(values[is.finite(values)], 2^-1074, .Machine$double.xmax, 0.1, -0)
  x <- as_ensemble(data.frame(member = "a", birth = values, death = Inf))
  for (extension in extensions) {
    back <- read_ensemble(written(x, extension))$a$parts$diagram$birth
    expect_identical(writeBin(back, raw()), writeBin(values, raw()))
  }
})

test_that("no text starts like a formula, and all of it comes back", {
  names <- c("=1+1", "+1", "-1", "@a", "\t=1", " =1", "'", "'=1", "#", "Total")
  x <- as_ensemble(data.frame(member = names, birth = 0, death = 1,
                              "=a" = names,
                              check.names = FALSE))
  cells <- utils::read.csv(written(x), header = FALSE, colClasses = "character")
  expect_false(any(grepl("^\\s*[-=+@]", unlist(cells))))
  expect_identical(cells[2, 1], "'=1+1")
  expect_reads_back(x)
})

test_that("files of format version 1 still open", {
  for (name in c("trees", "diagrams")) {
    for (extension in setdiff(extensions, "csv.gz")) {
      path <- test_path("stored", paste0(name, "-1.", extension))
      expect_identical(read_ensemble(path), stored_examples()[[name]])
    }
  }
})

test_that("files of format version 3 keep root ends and the neighbours", {
  for (extension in c("csv", "vtu")) {
    x <- read_ensemble(test_path("stored", paste0("ends-3.", extension)))
    expect_identical(x, stored_ends())
    expect_identical(x$a$parts$split$root_end, list(x = 1 / 3, y = 30))
  }
  mixed <- c(stored_ends(), merge_trees(list(series = 3:1), "both"))
  mixed$b$parts$join$root_end <- NULL
  expect_reads_back(new_ensemble(lapply(mixed, `[[<-`, "recipe", new_recipe())))
})

test_that("a newer version or a damaged note is refused", {
  path <- test_path("stored", "trees-1.csv")
  read_edited <- function(from, to) read_ensemble(local_edit(path, from, to))
  expect_refused(read_edited("version=1", "version=4"), "newer version")
  expect_refused(read_edited("version=1", "version"), "damaged entry")
  expect_refused(read_edited("threshold=0.01", "threshold=2"), "`threshold`")
  expect_refused(read_edited("rows=", "type=up rows="), "`type`")
  expect_refused(read_edited("rows=", "infinite=x rows="), "`infinite`")
})

test_that("a CSV file may be edited, and missing rows give a warning", {
  lines <- readLines(test_path("stored", "trees-1.csv"))
  trees <- stored_examples()$trees
  expect_identical(read_lines_as(lines[c(1, 5:7, 2:4)]), trees[2:1])
  expect_identical(read_lines_as(lines[c(1, 5:7)])[[1]]$parts, trees[[2]]$parts)
  expect_warning(read_lines_as(lines[1:4]), "3 rows of the 6",
                 class = "mtpga_warning")
  expect_identical(read_lines_as(lines, type = "join"),
                   as_ensemble(trees, "join"))
  expect_identical(decode_column(c("1", "soon"), "double"), c("1", "soon"))
})

test_that("a .vtu has a point at each extremum, and a line to its parent's", {
  vtk <- open_vtk_data(written(stored_examples()$trees, "vtu"))
  expect_identical(vtk_points(vtk), cbind(1:6 / 3, -1, 0))
  expect_identical(vtk_cells(vtk), list(
    type = rep(c(1, 3), c(6, 2)), size = rep(c(1, 2), c(6, 2)),
    points = c(1:6, 2, 1, 5, 4)
  ))
  vtk <- open_vtk_data(written(stored_examples()$diagrams, "vtu"))
  expect_identical(vtk_points(vtk),
                   cbind(c(0, 1 / 3, -1 / 7), c(2^60, 2, 2^60), 0))
  expect_identical(vtk_column("saddle", vtk), c(8, 8, 9))
})

test_that("what cannot be written is an error", {
  x <- stored_examples()$trees
  expect_error(written(x, "xlsx"), ".csv.gz or .vtu",
               class = "mtpga_error_argument")
  expect_error(written(x[0]), "no members", class = "mtpga_error_input")
  mt_info(x) <- data.frame(.mtpga = 1:2)
  expect_error(written(x), "Rename", class = "mtpga_error_input")
})

test_that("a gzip file that lost its end is not taken for whole", {
  bytes <- gzip_bytes(strrep("a", 299))
  expect_silent(check_gzip_end(local_file(bytes), 300))
  expect_error(check_gzip_end(local_file(bytes[1:20]), 300), "cut short")
})
