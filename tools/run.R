# Called by run.sh with this folder, the input or "", the picture's path, and a
# file in which to name a package that is missing.
library(mtpga)
arguments <- commandArgs(TRUE)
source(file.path(arguments[1], "side-by-side.R"))

analyse <- function(input, picture) {
  field <- if (!nzchar(input)) nasa_temperature
  x <- if (nzchar(input)) read_ensemble(input) else merge_trees(field)
  print(x)
  fit <- pga(x)
  cat("\n")
  print(summary(fit))
  group <- intersect(c("class", "season", "time"), names(mt_info(x)))[1]
  layout <- if (is.na(group)) autoplot(fit) else autoplot(fit, colour = !!group)
  drivers <- autoplot(fit, "drivers", n = 3, field = field)
  save_side_by_side(list(layout, drivers), picture)
  cat("\nThe layout and the first axis's drivers are in ", picture, "\n",
      sep = "")
}

tryCatch(analyse(arguments[2], arguments[3]), mtpga_error = function(error) {
  message(conditionMessage(error))
  if (inherits(error, "mtpga_error_package")) {
    writeLines(strsplit(conditionMessage(error), " ")[[1]][2], arguments[4])
  }
  quit(status = 1)
})
