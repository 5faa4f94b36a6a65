# Times, memory and tables.

# The least elapsed time of up to 25 runs, within about `budget` seconds.
seconds <- function(run, budget = 2) {
  times <- double()
  while (sum(times) < budget && length(times) < 25) {
    start <- Sys.time()
    run()
    times <- c(times, as.double(Sys.time() - start, units = "secs"))
  }
  min(times)
}

# The time of run(prepare(input)) in a new R process, the process's peak memory,
# how much of that the run added, in MB, and what `judge` makes of its result.
# The functions see only mtpga, from `library` if that is given.
alone <- function(run, input, prepare = identity, judge = function(result) NA,
                  library = NULL) {
  path <- tempfile(fileext = ".rds")
  on.exit(unlink(path))
  measure <- function(run, input, prepare, judge) {
    megabytes <- function(field) {
      line <- grep(field, readLines("/proc/self/status"), value = TRUE)
      as.double(gsub("[^0-9]", "", line)) * 1024 / 1e6
    }
    input <- prepare(input)
    gc()
    cat("5", file = "/proc/self/clear_refs")
    before <- megabytes("VmRSS")
    time <- system.time(result <- run(input))[["elapsed"]]
    peak <- megabytes("VmHWM")
    cat(time, peak, peak - before, judge(result), "\n")
  }
  job <- list(measure = measure, run = run, prepare = prepare, judge = judge)
  job <- lapply(job, `environment<-`, globalenv())
  saveRDS(c(job, list(input = input)), path, compress = FALSE)
  code <- paste0("library(mtpga, lib.loc = ", deparse(library), ");",
                 "options(mtpga.threads = 1); set.seed(1);",
                 "job <- readRDS(commandArgs(TRUE));",
                 "suppressMessages(do.call(job$measure, job[-1]))")
  output <- system2("Rscript", c("-e", shQuote(code), path), stdout = TRUE)
  stats::setNames(as.list(scan(text = output, quiet = TRUE)),
                  c("seconds", "peak", "added", "result"))
}

# Three significant digits, as text.
figure <- function(x, digits = 3) {
  text <- vapply(signif(x, digits), format, "", big.mark = ",",
                 scientific = FALSE)
  ifelse(is.na(x), "", text)
}

# Prints a data frame, or a list of named lists, as Markdown. With --record it
# also becomes vignettes/results/NAME.csv, which a vignette shows.
show_table <- function(name, rows) {
  if (is.data.frame(rows)) rows <- split(rows, seq_len(nrow(rows)))
  cells <- do.call(rbind, lapply(unname(rows), function(row) {
    vapply(row, function(x) if (is.character(x)) x else figure(x), "")
  }))
  line <- function(cells) cat("|", paste(cells, collapse = " | "), "|\n")
  cat("\n### ", name, "\n\n", sep = "")
  line(colnames(cells))
  line(rep("---", ncol(cells)))
  apply(cells, 1, line)
  if (recording) {
    path <- file.path(bench_folder, "../vignettes/results",
                      paste0(name, ".csv"))
    utils::write.csv(cells, path, row.names = FALSE)
  }
}

# One row for each name and structure.
by_structure <- function(names, row, structures = c("tree", "diagram")) {
  cases <- expand.grid(structure = structures, name = names,
                       stringsAsFactors = FALSE)
  Map(row, cases$name, cases$structure)
}
