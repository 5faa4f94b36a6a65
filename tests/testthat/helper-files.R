fixture_file <- function(...) testthat::test_path("files", ...)

example_file <- function(...) system.file("extdata", ..., package = "mtpga")

file_bytes <- function(path) readBin(path, "raw", file.size(path))

# A file of these lines or bytes, in a folder that goes when the test ends.
local_file <- function(content, name = "data.csv", frame = parent.frame(),
                       folder = withr::local_tempdir(.local_envir = frame)) {
  path <- file.path(folder, name)
  if (is.character(content)) {
    content <- charToRaw(paste0(enc2utf8(content), "\n", collapse = ""))
  }
  dir.create(dirname(path), showWarnings = FALSE)
  writeBin(content, path)
  path
}

# A copy of a file, with the first `from` replaced.
local_edit <- function(path, from, to, frame = parent.frame()) {
  bytes <- file_bytes(path)
  at <- grepRaw(from, bytes, fixed = TRUE)
  stopifnot(length(at) == 1)
  local_file(splice_bytes(bytes, at, nchar(from, "bytes"), charToRaw(to)),
             basename(path), frame)
}

read_lines_as <- function(content, ..., name = "data.csv") {
  read_ensemble(local_file(content, name), ...)
}

# Without its title, so that it compares with new_field().
loaded_field <- function(...) {
  `[[<-`(field_sources(...)[[1]](), "variable", NULL)
}

expect_refused <- function(object, cause) {
  testthat::expect_error(object, paste0("^Cannot read \".+\": .*", cause),
                         class = "mtpga_error_file")
}

# One part's births and deaths, in the order of its rows.
birth_death <- function(member, part = 1) {
  c(rbind(member$parts[[part]]$birth, member$parts[[part]]$death))
}

# What data-raw/reader-fixtures.py puts in its grids.
fixture_values <- array((((0:23) * 7) %% 24 - 5) / 10, c(4, 3, 2))

gzip_bytes <- function(lines) {
  path <- withr::local_tempfile()
  output <- gzfile(path, "wb")
  writeLines(lines, output)
  close(output)
  file_bytes(path)
}

# As if the members' fields had been in memory.
without_source <- function(x) new_ensemble(lapply(x, `[[<-`, "source", NULL))

second_file <- function(name) fixture_file("cases-2", name)

# The values of these cases are worked out for triangles.
second_case <- function(name, ...) {
  read_ensemble(second_file(name), ..., neighbours = "triangles")
}

hills_pairs <- list(c(90, 2, 60, 26), c(80, 1, 71, 36),
                    c(95, 8, 50, 21, 40, 25))
