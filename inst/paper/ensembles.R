# Finds and reads the ensembles of the report. Each is a list of its `trees`,
# its `fields` or NULL, and the name of its `class` column or NULL.

shipped_loaders <- function() {
  from_fields <- function(fields, class, ...) {
    function() {
      list(trees = mtpga::merge_trees(fields, ..., neighbours = "triangles"),
           fields = fields, class = class)
    }
  }
  hills <- mtpga::simulate_fields(12, seed = 1)
  nasa <- mtpga::nasa_temperature
  list(
    "Temperature maxima" = from_fields(nasa, "season", "split", 0.0025),
    "Temperature minima" = from_fields(nasa, "season", "join", 0.01),
    "Simulated hills" = from_fields(hills, "class", "split", 0.05)
  )
}

# Each file and subfolder is an ensemble, but for a folder of Cinema databases,
# where each of those is one.
find_ensembles <- function(folder) {
  found <- list.files(folder)
  found <- found[!grepl("^(readme|licen[cs]e)|[.](md|html)$", tolower(found))]
  unlist(lapply(found, function(path) {
    inner <- list.files(file.path(folder, path), "[.]cdb$")
    if (length(inner) > 0) file.path(path, inner) else path
  }))
}

plan_columns <- c("path", "name", "type", "threshold", "dimension", "variable",
                  "along", "class")

read_plan <- function(folder) {
  file <- file.path(folder, "ensembles.csv")
  if (!file.exists(file)) {
    return(data.frame(path = as.character(find_ensembles(folder))))
  }
  plan <- utils::read.csv(file, colClasses = "character", na.strings = "",
                          strip.white = TRUE)
  if (!"path" %in% names(plan) || anyNA(plan$path) ||
        !all(names(plan) %in% plan_columns)) {
    stop(file, " needs a `path` in each row, and may have only the columns ",
         toString(plan_columns), ".", call. = FALSE)
  }
  plan
}

folder_loaders <- function(folder) {
  if (!dir.exists(folder)) {
    stop("There is no folder ", folder, ".", call. = FALSE)
  }
  plan <- read_plan(folder)
  if (nrow(plan) == 0) stop(folder, " holds no ensembles.", call. = FALSE)
  rows <- lapply(seq_len(nrow(plan)), function(i) {
    Filter(Negate(is.na), as.list(plan[i, , drop = FALSE]))
  })
  labels <- vapply(rows, function(row) c(row$name, row$path)[1], "")
  stats::setNames(lapply(rows, function(row) {
    function() read_entry(file.path(folder, row$path), row)
  }), make.unique(labels))
}

read_entry <- function(path, row) {
  wanted <- setdiff(names(row), c("path", "name", "class"))
  arguments <- lapply(row[wanted], utils::type.convert, as.is = TRUE)
  tables <- file.path(path, c("branches.csv", "members.csv"))
  if (file.exists(tables[1])) {
    path <- tables[1]
    if (file.exists(tables[2])) arguments$info <- read_members(tables[2])
  }
  # compare_layouts() reads fields as merge_trees() does, with no choices.
  has_choices <- any(c("variable", "along") %in% wanted)
  has_fields <- !has_choices && holds_fields(path)
  if (has_choices || has_fields) arguments$neighbours <- "triangles"
  trees <- do.call(mtpga::read_ensemble, c(list(path), arguments))
  class <- c(row$class, intersect("class", names(mtpga::mt_info(trees))))
  list(trees = trees, fields = if (has_fields) path,
       class = if (length(class) > 0) class[1])
}

# Names such as 007 stay as typed.
read_members <- function(file) {
  info <- utils::read.csv(file, colClasses = "character",
                          na.strings = character())
  other <- names(info) != "member"
  info[other] <- utils::type.convert(info[other], as.is = TRUE)
  info
}

holds_fields <- function(path) {
  tryCatch(
    length(suppressMessages(mtpga::merge_trees(path, threshold = 1))) > 0,
    mtpga_error = function(error) FALSE
  )
}

ensemble_loaders <- function(folder = NULL) {
  if (is.null(folder)) shipped_loaders() else folder_loaders(folder)
}
