# Called by run.sh, with this folder and then its arguments.
library(mtpga)
options(mtpga.threads = 1)
arguments <- commandArgs(TRUE)
bench_folder <- arguments[1]
recording <- "--record" %in% arguments

# Each file adds its sections: functions of the named ensembles and their
# folder.
sections <- list()
files <- list.files(bench_folder, "[.]R$")
for (file in setdiff(files, c("run.R", "calibration.R"))) {
  source(file.path(bench_folder, file))
}

chosen <- intersect(arguments[-1], names(sections))
folder <- setdiff(arguments[-1], c(chosen, "--record"))
if (length(folder) > 1 || !all(dir.exists(folder))) {
  stop("Neither a section nor a folder: ", toString(folder), call. = FALSE)
}
ensembles <- if (length(folder) == 1) {
  read_folder(folder)
} else {
  list(nasa = merge_trees(nasa_temperature))
}

processor <- grep("^model name", readLines("/proc/cpuinfo"), value = TRUE)
cat(sub(".*: ", "", processor[1]), ", ", length(processor), " cores, R ",
    format(getRversion()), "\n", sep = "")
for (name in if (length(chosen) > 0) chosen else names(sections)) {
  suppressMessages(sections[[name]](ensembles, folder))
}
