#' Read an ensemble from files
#'
#' @description
#' Reads merge trees or diagrams, or reads scalar fields and computes their
#' trees with [merge_trees()]. Give a file, several files or a folder: most need
#' no more than `read_ensemble(path)`. `vignette("getting-data-in")` has
#' examples.
#'
#' `r formats_help()`
#'
#' @details
#' The format is told from a file's content. What you or the file declare is
#' believed. Otherwise a message says how the file was read, or an error names
#' the readings that it could have. All files of a call get the same reading.
#'
#' A file that does not name its members gives them its own name, without the
#' extension. A folder is read in natural order, so `run2` comes before `run10`.
#' Of several kinds of file in it, one is read: collections come first, then
#' binary data, then text (unless it only describes images), then TIFF, PNG and
#' Excel. A message names the rest, but for hidden files, READMEs and licences.
#'
#' @section Limits:
#' A file that claims more than this is refused before any memory is set aside,
#' as is one that claims more data than it can hold.
#'
#' | what | at most |
#' |---|---|
#' | text, XML, legacy VTK or a `.npz` array | 2,000,000,000 bytes |
#' | one field or VTK array; an image's channels together | 2^30 values |
#' | files in a call; members of an array | 1,000,000 |
#' | columns of a table | 10,000 |
#' | nesting of XML or JSON | 64 levels |
#' | nesting of collections | folder, `.cdb`, `.pvd` or `.series`, `.vtm` |
#' | header of a `.npy` file | 65,536 bytes and 32 axes |
#'
#' @param path Names of files or folders. If the vector has names, they name the
#'   members.
#' @param variable A string: the array, variable or column that holds the field.
#'   By default the only one, or VTK's active scalars. Of a VTK vector, take
#'   `"velocity:0"` or `"velocity:magnitude"`. Several give a member each.
#' @param along The name or number of the dimension, or the name of the column,
#'   that runs over members. Of an array, give several for a member at each
#'   combination, or `FALSE` for one field.
#' @param slice A list, named by dimension, of what to keep of an array or an
#'   image. Numbers are positions from 1. Text gives coordinates or a range of
#'   them, which for a longitude runs eastwards:
#'   `list(member = 1:5, level = "500", lat = "30:60", time = "2001 to 2003")`.
#'   Positions that were not neighbours are not joined. Of a workbook, `sheet`
#'   chooses the sheet.
#' @param transform A function from one field's values to the values to use,
#'   such as `abs`. If it changes a grid's shape, the coordinates are dropped.
#' @param ... For fields, the arguments of [merge_trees()], such as `type`,
#'   `threshold`, `neighbours`, `min_cells` and `info`. For trees and diagrams,
#'   those of [as_ensemble()]: `type`, `dimension`, `infinite`, `threshold` and
#'   `info`. Give them by name.
#' @param format A string from the table, to say what the files are.
#' @param header `TRUE` or `FALSE`: whether the first row of numbers in a text
#'   file names the columns. By default it is told from the numbers.
#' @param missing `"error"`, or `"skip"` to leave out listed files that do not
#'   exist, with a message that names them.
#' @return An [mt_ensemble].
#' @seealso [write_ensemble()]
#' @examples
#' examples <- system.file("extdata", package = "mtpga")
#' read_ensemble(file.path(examples, "branches.csv"))
#' read_ensemble(file.path(examples, "gudhi"), dimension = 1)
#' read_ensemble(file.path(examples, "waves.npy"), along = 1, type = "join")
#' @export
read_ensemble <- function(path, variable = NULL, along = NULL, slice = NULL,
                          transform = NULL, ..., format = NULL, header = NULL,
                          missing = "error") {
  settings <- read_settings(...)
  choice <- field_choice(variable, along, slice, transform, settings$edges)
  choice$header <- if (!is.null(header)) check_flag(header)
  choice$skip_missing <- check_choice(missing, c("error", "skip")) == "skip"
  choice$only_pairs <- any(pair_settings %in% names(settings))
  contents <- drop_segmentations(read_contents(path, choice, format))
  if (any(content_kinds(contents) == "fields")) {
    return(announcing_once(ensemble_of_fields(contents, choice, settings)))
  }
  if (identical(names(choice$slice), "sheet")) choice$slice <- NULL
  refuse_settings(c(choice[array_choices], settings),
                  c(array_choices, field_settings), "fields",
                  "trees or diagrams")
  ensemble_of_tables(contents, settings)
}

field_settings <- c("edges", "coords", "periodic", "fill", "mask",
                    "neighbours", "min_cells")

pair_settings <- c("dimension", "infinite")

run_settings <- c("cluster", "threads", "progress")

read_settings <- function(...) {
  settings <- list(...)
  known <- c("type", "threshold", "info", "dimension", "infinite",
             field_settings, run_settings)
  given <- names(settings) %||% character(length(settings))
  do.call(check_dots_empty, settings[!given %in% known], quote = TRUE)
  if (anyDuplicated(given)) {
    raise("argument", ticked(given[anyDuplicated(given)]), " is given twice.")
  }
  settings <- Filter(Negate(is.null), settings)
  # Checks these before any file is read.
  shared <- intersect(names(settings),
                      c("type", "dimension", "infinite", "threshold"))
  do.call(as_ensemble, c(list(list()), settings[shared]), quote = TRUE)
  settings
}

refuse_settings <- function(settings, names, meant, found) {
  given <- intersect(names(Filter(Negate(is.null), settings)), names)
  if (length(given) > 0) {
    raise("argument", ticked(given[1]), " is for ", meant, ", but the files ",
          "hold ", found, ".")
  }
}

# TTK gives the segmented field as a third output beside a tree.
drop_segmentations <- function(contents) {
  kinds <- content_kinds(contents)
  within <- vapply(contents, `[[`, "", "collection")
  beside_tree <- nzchar(within) & within %in% within[kinds == "arcs"]
  contents[!(kinds == "fields" & beside_tree)]
}

ensemble_of_fields <- function(contents, choice, settings) {
  refuse_settings(settings, pair_settings, "trees or diagrams", "fields")
  sources <- content_sources(contents, choice$transform)
  class(sources) <- "mt_sources"
  do.call(merge_trees, c(list(sources), settings), quote = TRUE)
}

ensemble_of_tables <- function(contents, settings) {
  contents <- settle_ttk_trees(settle_ttk_pairs(contents, settings), settings)
  contents <- join_runs(contents)
  ensembles <- lapply(contents, function(content) {
    x <- reading(content$path, table_members(content, settings))
    if (isTRUE(content[["shared"]]) && length(contents) > 1) {
      x <- new_ensemble(unclass(x), paste0(content$name, "/", names(x)))
    }
    if (length(content$info) == 0) {
      return(x)
    }
    add_info(x, new_table(c(list(member = names(x)),
                            lapply(content$info, rep, length(x)))))
  })
  varying <- unique(unlist(Map(function(content, x) {
    degrees <- if (!is.null(x[[1]]$recipe$dimension)) {
      names(Filter(are_degrees, content$table[content$others]))
    }
    setdiff(content$others, c(names(x[[1]]$info), degrees))
  }, contents, ensembles)))
  if (length(varying) > 0) {
    notify("Left out of the info, since the values vary within a member: ",
           listed(ticked(varying)), ".")
  }
  as_ensemble(if (length(ensembles) == 1) ensembles[[1]] else ensembles,
              infinite = settings$infinite,
              threshold = settings$threshold %||% 0, info = settings$info)
}
