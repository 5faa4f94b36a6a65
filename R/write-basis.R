#' Store an ensemble as its basis
#'
#' `write_pga()` stores a fit without its members: the origin, the axes, the
#' scores, the members' names and info, and the settings; and the stable
#' method's landmarks, by which it places new members. That is a lossy copy of
#' the ensemble, which `fitted(read_pga(path))` unpacks. For a small file, fit
#' with `method = "continuous"`; [pga_compression()] helps to choose the rank
#' and the `loss`.
#'
#' With `loss = 0`, a fit that was read back reconstructs and predicts exactly
#' as before. What needs the members themselves, such as [pga_correlation()] or
#' `start` in [pga()], needs a fit that [saveRDS()] stored instead.
#'
#' The file is written under another name and then renamed, so a failure leaves
#' an older file as it was. A file that is damaged, or of a newer format, is
#' refused with an error of class `mtpga_error_file`.
#'
#' @section Smaller files:
#' Most of a basis's digits are far below the residuals. With `loss = 0.05`, the
#' energy (the sum of the squared [residuals()][residuals.mt_pga]) may be 5%
#' higher than the fit's, and the file is often tens of times smaller. The basis
#' is rounded to a step, and branches that gain less than their bytes are worth
#' are dropped. The step is about the largest that keeps within the loss, which
#' is measured by projecting the members anew. That takes about as long as the
#' fit did. If no such file is smaller, as when the fit leaves no residuals, the
#' exact one is written.
#'
#' What is read back is a fit in its own right. Its axes are orthonormal, and
#' straight up to their ends, which may have been drawn in. Its scores and
#' residuals are those that its own basis gives, to 8 digits; they take about 4
#' bytes each, so they are most of a file of many members. It has no landmarks,
#' so the copy of a stable fit is a continuous one, whose scores are the nearest
#' points on its axes: keep a layout with `loss = 0`. Its branches are
#' numbered afresh, an axis that explains next to nothing has scores of zero,
#' and of each axis's iterations it knows only the first and the last.
#'
#' @section File format:
#' The format is the same on every platform. Integers have 4 bytes and doubles 8
#' (IEEE 754), lowest byte first.
#'
#' | bytes | what |
#' |---|---|
#' | 8 | `89 50 47 41 0d 0a 1a 0a` in hexadecimal |
#' | 4 | the format's version, 1 to 3 |
#' | 4 | the size of the body |
#' | 4 | the size of the packed body |
#' | 4 | from version 2, the size of the table, which is 0 in an exact file |
#' | | the body, packed as one zlib stream |
#' | | the table |
#' | 4 | the CRC-32 of all bytes before |
#'
#' The body is one *value*: a byte for its type, an integer `n`, its `n`
#' elements, and an integer count of attributes. If there are any, their names
#' follow, laid out as the elements of text are, and then their values. A list's
#' names are its attribute `names`.
#'
#' * Type 0 is null, with no elements.
#' * Types 1 (logical) and 2 (integer) have integers, with -2^31 for `NA`.
#' * Type 3 (double) has the first byte of each number, then the second of each,
#'   and so on. Type 4 (complex) is as `2 n` doubles, the real parts first.
#' * Type 5 (text) has a byte for each string, which is 1 for `NA`; an integer
#'   count of bytes; and the strings in UTF-8, each ended by a zero byte.
#' * Type 6 (raw) has bytes, and type 7 (list) has values.
#'
#' A body holds at most 2,000,000,000 bytes and 50,000 values, nested 16 deep.
#' It is a list of:
#'
#' * `settings`: the arguments of [pga()], with 0 for a default size.
#' * `space`: the metric as applied. It has `is_tree`, `epsilon`, `root_scale`,
#'   and for each of the `parts` whether it is `descending`, and `part_scale`,
#'   the root of its weight. From version 2, `normalise` is `FALSE` for raw
#'   trees, and there may be a `place`: its `weight`, the `domain` of
#'   [write_ensemble()] if that is known, and for each coordinate a `centre`, a
#'   `period` and a `width`. A width of 1 stands for the offset from the centre,
#'   and 2 for the cosine and sine of that as an angle, times the radius `period
#'   / (2 pi)`. A longitude has 3, which are those times the cosine of the
#'   latitude, and the radius times its sine; the latitude has 0. From version
#'   3, there is a `slack`; before, it is 0.
#' * `basis`: the origin's `parent`, from 1, with the parts' roots first, and
#'   its `values` as the metric scales them, all lower ends and then all upper
#'   ends. With `place`, a like block follows for each of those numbers, times
#'   `weight` and `part_scale`. For each axis, a `direction` in that order,
#'   of length 1 or less,
#'   which on a circle or sphere is a tangent, as long as its arc; the scores at
#'   its two `ends`; and two `limits`, as far as any member would go. Then
#'   `samples`, which is 0 but for the paper's method, and from version 2 how
#'   many axes are `held`; in version 1 all are. On a held axis a score between
#'   an end and its limit is put on the end. With any held axis, a branch that
#'   would become invalid stops on its way; otherwise its values are clamped.
#' * `scores`: members by axes, by column.
#' * `costs`: the squared distances left after 0, 1, ... axes, likewise.
#' * `energies`: for each axis, the energy of each iteration.
#' * `info`: the columns of [mt_info()].
#' * `recipe`: how the members were made.
#' * `landmarks`, only for the stable method: their `trees`, each a `parent` and
#'   `values`; how many of them each axis has `used`; for each axis, `weights`,
#'   a constant and then a coefficient for the squared distance to each
#'   landmark; and the largest squared distance between two of those of the
#'   first axis, their `diameter`. Unless `outline` is 0, a member is first cut
#'   to that many of its most persistent branches.
#'
#' @section Format of a lossy file:
#' Its `energies` are null, and its `basis` has the table's `rows` and a `step`
#' in place of `parent`, `values` and `direction`. Type 8 is a single byte. It
#' stands for the value that has the same place in this body, going by position
#' in lists and by name among attributes:
#'
#' `r usual_body_text()`
#'
#' In version 2, that body has no `slack` or `neighbours`, and `normalise` is
#' `TRUE`.
#'
#' The table holds whole numbers, with a row for each of the origin's nodes. The
#' running sum of its first column is the parent, or 0 for a root. Then the
#' origin and each axis have a *group* of columns: a length `l`, a middle `m`,
#' and the numbers of the place. The two ends are `(m - l) / sqrt(2)` and `(m +
#' l) / sqrt(2)`.
#'
#' * The origin's `m` is counted from the previous sibling's. A first child's is
#'   counted from its parent's in a raw tree, and otherwise from 0, as a root's
#'   is. All is multiplied by `step`. From the roots down, ends are clamped to
#'   0 and `part_scale` in a normalised tree; and in version 2, to the parent's
#'   in a raw one.
#'   A place moves to the nearest point of its circle or sphere, and from the
#'   very centre along its first number; a diagram's roots stay at 0.
#' * The axes lose what is not tangent to those circles and spheres, and are
#'   then made orthonormal in turn. One that keeps under 1e-8 of its length is
#'   zero.
#'
#' Column by column, each number is spelled as answers to *questions*: whether
#' it is not 0; whether it is negative; for `d` = 1 to 51 until the first no,
#' whether its size has more than `d` binary digits (a question for each `d` and
#' sign); and whether its second digit is 1 (one for each count of digits).
#' Further digits have even chances.
#'
#' A number has three *guides* in its row: the first column has itself three
#' times; the origin's `l` has the first column and itself twice, and its `m`
#' the first column, itself and `l`. An axis's `l` has the origin's `l` and the
#' same column of the last axis and of the one before. Any other has its group's
#' `l`, the origin's `l` and the same column of the last axis. A column stands
#' for itself where there is no such axis, and "itself" means the number above,
#' or 0. A guide's *class* is its sign and its count of digits, up to 4.
#'
#' Each column counts its answers afresh: for each question, and for each run of
#' the first 0 to 3 classes, `all` of them and those that were `yes`. Both are
#' halved when `all` reaches 1,024. The chance `p` of a yes starts at 32,768,
#' and each run in turn makes it `(65536 yes + t p) / (all + t)`, where `t` is 1
#' for the empty run and otherwise 16. It is then clamped to 256 and 65,280. All
#' division rounds down. A range of 32-bit numbers, at first all of them, is cut
#' at `low + (high - low) p / 65536`: a yes keeps the part up to there, and a no
#' the rest. While `low` and `high` have the same top byte, that is written and
#' shifted out, and 0 and 255 are shifted in. Last come the four bytes of `low`,
#' the highest first.
#'
#' @param fit A fit from [pga()].
#' @param path A string: the file's name, by custom ending in `.pga`.
#' @param ... Nothing, or the `loss` without its name.
#' @param loss A number of at least 0: the share by which the energy may rise,
#'   for a smaller file. Above 0, the fit must hold its members.
#' @param report `TRUE` for a message with the file's `bytes`, `file_factor` and
#'   `error`, as [pga_compression()] defines them. That takes distances between
#'   members.
#' @inheritParams mt_dist
#' @return `write_pga()` gives `path`, invisibly, and `read_pga()` an `mt_pga`.
#' @examples
#' trees <- merge_trees(nasa_temperature)
#' path <- tempfile(fileext = ".pga")
#' fit <- pga(trees, rank = 3, method = "continuous")
#' write_pga(fit, path, report = TRUE)
#' write_pga(fit, path, loss = 0.05, report = TRUE)
#' fitted(read_pga(path))
#' unlink(path)
#' @export
write_pga <- function(fit, path, ..., report = FALSE, threads = NULL,
                      progress = interactive(), loss = 0) {
  if (missing(loss) && ...length() == 1 && is.null(...names())) {
    loss <- ..1
  } else {
    check_dots_empty(...)
  }
  check_fit(fit)
  check_string(path)
  loss <- check_number(loss, min = 0)
  if (loss > 0) fit_data(fit, "to measure a `loss`")
  if (check_flag(report)) fit_data(fit, "for a report")
  file <- withCallingHandlers(
    smallest_file(fit, loss, threads, progress),
    mtpga_error_input = function(error) {
      abort_file(path, "the fit cannot be stored, since ",
                 conditionMessage(error), verb = "write")
    }
  )
  write_atomically(path, function(temporary) writeBin(file$bytes, temporary))
  if (report) report_file(file, list(threads = threads, progress = progress))
  invisible(path)
}

#' @rdname write_pga
#' @export
read_pga <- function(path) {
  if (dir.exists(check_string(path))) abort_file(path, "it is a folder.")
  if (!file.exists(path)) abort_file(path, "it does not exist.")
  reading(path, read_basis_file(path))
}
