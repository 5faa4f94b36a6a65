# Called by lint.sh, from the package's root and with the package installed.
problems <- character()
codetools::checkUsageEnv(
  asNamespace("mtpga"), suppressLocalUnused = FALSE,
  suppressPartialMatchArgs = FALSE,
  report = function(problem) problems <<- c(problems, problem)
)
cat(problems, sep = "")

# Tests and benchmark scripts call functions of their neighbouring files, which
# lintr finds only if they are attached.
neighbours <- attach(NULL, name = "neighbours")
library(mtpga)
library(testthat)
folders <- c("R", "tests", "bench", "tools", "data-raw", "inst", "vignettes")
files <- list.files(folders, "[.](R|Rmd)$", recursive = TRUE, full.names = TRUE)
files <- files[!grepl("node_modules", files)]
for (file in files[grepl("^(tests/.*helper|bench/|tools/).*[.]R$", files)]) {
  lines <- readLines(file)
  defined <- regmatches(lines, regexpr("^\\w+(?= <-)", lines, perl = TRUE))
  for (name in defined) assign(name, function(...) NULL, neighbours)
}
# To count the paths through every test would double the time.
for_tests <- lintr::linters_with_defaults(cyclocomp_linter = NULL)
lints <- Filter(length, lapply(files, function(file) {
  lintr::lint(file, if (startsWith(file, "tests/")) for_tests)
}))
for (found in lints) print(found)
quit(status = length(problems) + length(lints) > 0)
