#' Read an ensemble from files
#'
#' Reads merge trees or diagrams, or reads scalar fields and computes their
#' trees with [merge_trees()]. `vignette("getting-data-in")` shows each route.
#'
#' The format is told from a file's content, and what a file declares is
#' believed. Where it declares nothing and one reading is much the likeliest, a
#' message says which was taken and how to override it. Where two are as likely,
#' the error names both.
#'
#' A file that does not name its members gives them its own name, without the
#' extension. A folder is read in natural order, so `run2` comes before `run10`.
#' If it holds several kinds of file, collections come first, then binary data,
#' then text (unless it only describes images), then TIFF, then PNG. A message
#' names all that is left unread, but for hidden files and a README or licence.
#' A Cinema folder's columns become info.
#'
#' @section Formats:
#' `r formats_help()`
#'
#' @section Text:
#' Cells may be separated by commas, semicolons, tabs, bars or spaces, with
#' decimal points or commas, below up to 199 lines of title. Empty rows and `#`
#' comments are skipped. Text may be in UTF-8, UTF-16 or Latin-1, and packed
#' with gzip. In an error, a row is a line of the file.
#'
#' * **Tables** have the columns that [as_ensemble()] takes, or are long tables
#'   of field values as in [merge_trees()]. The header may be in any case.
#'   Member names such as `007` and `NA` stay as typed. A member whose only row
#'   has no `birth` and no `death` is an empty diagram.
#' * **Spectra and series** lie one in each row (`along = 1`), below a header of
#'   their places, with labels as info. Or they lie one in each column
#'   (`along = 2`), beside a first column of places. Or they form a long table
#'   with a column such as `wavelength` or `time`.
#' * **Ripser** prints a block of intervals for each dimension.
#'
#' @section Numbers without names:
#' These may be text or NumPy arrays. The row numbers and default column names
#' of pandas and R are dropped. The largest double or float is infinity.
#'
#' | `format` | columns |
#' |---|---|
#' | `"diagram"` | ((field,) degree,) birth, death, as from GUDHI and Hera |
#' | `"giotto"` | birth, death, degree; a third axis runs over members |
#' | `"cubicalripser"` | degree, birth, death, and perhaps places, from 0 |
#' | `"perseus"` | birth, death, where -1 is no death |
#' | `"spectra"` | place, value; or a spectrum in each row or column |
#' | `"field"` | the values of one field |
#'
#' Perseus's files `run_0.txt`, `run_1.txt` and so on are the degrees of one
#' member. They are known by the `run_betti.txt` beside them. Among other
#' diagrams, an empty file is a member with no pairs.
#'
#' @section NumPy:
#' An array is one field, unless `along` is given. Its axes are numbered from 1
#' in NumPy's order, and are `x`, `y` and `z` in that order, however the file
#' stores them. One that fits a layout of the table above is read as that,
#' unless `along`, `slice` or `transform` is given.
#'
#' Of a `.npz` archive, `variable` chooses the array: by default the one with
#' the most axes. Arrays named `H0`, `H1` and so on are one diagram's degrees.
#'
#' Fields are read one at a time. Only text with several members, an array of an
#' archive, and a `.npy` file whose members are interleaved, are held whole.
#'
#' @section Limits:
#' A file that claims more than this is refused before any memory is set aside,
#' as is one that claims more data than it can hold.
#'
#' | what | at most |
#' |---|---|
#' | text or a `.npz` array, unpacked | 2,000,000,000 bytes |
#' | VTK's XML; a legacy VTK file | 2,000,000,000 bytes |
#' | a `.npz` archive | 4 GB and 65,535 arrays |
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
#'   `"velocity:0"` or `"velocity:magnitude"`.
#' @param along The name or number of the dimension, or the name of the column,
#'   that runs over members. Of an array, give several for a member at each
#'   combination, or `FALSE` for one field. NetCDF and TIFF have a default.
#' @param slice A list, named by dimension, of what to keep of an array or an
#'   image. Numbers are positions from 1, and text gives coordinates:
#'   `list(level = "500", time = 1:12)`. Positions that were not neighbours are
#'   not joined.
#' @param transform A function from one field's values to the values to use,
#'   such as `abs`. If it changes a grid's shape, the coordinates are dropped.
#' @param ... For trees and diagrams, the arguments of [as_ensemble()]: `type`,
#'   `dimension`, `infinite`, `threshold` and `info`. For fields, those of
#'   [merge_trees()]. Give them by name.
#' @param format A string from the table of formats, to override what the files
#'   seem to be.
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
  choice$slice <- but_sheet(choice$slice)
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
