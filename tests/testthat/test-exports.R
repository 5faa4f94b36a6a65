# stored/exports.txt has the calls of the last release. Programs name these
# arguments, and give those before `...` by position.
test_that("every released function still takes its released arguments", {
  for (line in readLines(test_path("stored", "exports.txt"))) {
    name <- sub("[(].*", "", line)
    arguments <- sub("^[^(]*", "", line)
    old <- names(str2lang(paste0("function", arguments, " 0"))[[2]])
    dot <- regexpr("[.](?=mt_|step_|default)", name, perl = TRUE)
    parts <- regmatches(name, dot, invert = TRUE)[[1]]
    found <- get0(name, asNamespace("mtpga")) %||%
      utils::getS3method(parts[1], parts[2], envir = asNamespace("mtpga"))
    new <- names(formals(found))
    leading <- seq_len(match("...", old, length(old) + 1) - 1)
    expect_true(all(old %in% new) && identical(new[leading], old[leading]),
                label = name)
  }
})
