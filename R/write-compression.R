#' Compression against error
#'
#' How large the file of [write_pga()] would be, and how much it would lose, for
#' each rank, size and `loss`. One fit for each size serves all ranks. As a rule
#' a higher `loss` gives a smaller file for the same error than a lower `size`.
#'
#' The *file factor* is the members' bytes over the file's. Members count as one
#' zlib stream of 32-bit floats: all births, all deaths, and the positions if
#' the metric uses them. The tree metrics add each branch's parent in 16 bits,
#' or 32 if it needs them. The file also holds names, info and settings, so for
#' a tiny ensemble it is the larger.
#'
#' The plain `factor` counts numbers instead, with no rounding or packing: 8
#' bytes for each real number, and under the tree metrics 4 for each parent. A
#' branch has two real numbers. The basis has the origin's branches, and for
#' each axis two numbers for each of those branches, a score for each member,
#' and four numbers for its ends.
#'
#' The *mean relative error* is the mean distance from a member to its
#' reconstruction, over the largest distance between two members. Beyond 1,000
#' members, that is sought from 32 outlying ones to all others. It can fall
#' short, by half at the very most, so the error is never understated.
#'
#' @inheritParams pga
#' @param x An [mt_ensemble], or anything that [as_ensemble()] takes; or a fit
#'   from [pga()], which brings its own size, metric and method.
#' @param method A method of [pga()]. `"continuous"` has the least error, and
#'   the smallest exact files.
#' @param rank Whole numbers of axes. The default is 1 to 3, as far as the
#'   members allow, or all of a fit's.
#' @param size Numbers above 0 and at most 1: the most branches of the origin,
#'   as a share of all in the ensemble. `NULL` means the default of [pga()].
#' @param loss Numbers of at least 0: the `loss` of [write_pga()].
#' @return A data frame of class `mt_compression`, with a row for each `rank`,
#'   `size` and `loss`. It has the stored origin's `branches`, the `factor`, the
#'   mean relative `error`, the file's `bytes` and the `file_factor`. Where no
#'   size was given, `size` is the share that the fit's origin has.
#' @seealso [write_pga()], [autoplot.mt_compression()]
#' @examples
#' trees <- merge_trees(simulate_fields(12, seed = 1))
#' found <- pga_compression(trees, size = NULL, loss = c(0, 0.1))
#' found
#' good <- found[found$error <= 0.2, ]
#' good[which.min(good$bytes), ]
#' @export
pga_compression <- function(x, rank = NULL, size = c(0.05, 0.1, 0.2), ...,
                            metric = NULL,
                            method = c("continuous", "stable", "paper"),
                            cluster = NULL, threads = NULL,
                            progress = interactive(), loss = 0) {
  check_dots_empty(...)
  loss <- check_each(loss, check_number, "loss", min = 0)
  if (!is.null(rank)) rank <- check_each(rank, check_count, "rank")
  run <- list(cluster = cluster, threads = threads, progress = progress)
  if (inherits(x, "mt_pga")) {
    if (!missing(size) || !is.null(metric) || !missing(method)) {
      raise("argument", "A fit brings its own `size`, `metric` and `method`.")
    }
    return(fit_compression(check_fit(x), rank, loss, run))
  }
  method <- check_choice(method, c("continuous", "stable", "paper"))
  x <- finite_ensemble(as_ensemble(x))
  rank <- rank %||% seq_len(check_rank(max(1, min(3, length(x) - 1)), x))
  sizes <- if (is.null(size)) {
    list(NULL)
  } else {
    check_each(size, check_number, "size", min = 0, max = 1, open = TRUE)
  }
  compression_table(lapply(sizes, function(size) {
    pga(x, max(rank), metric, method, size, cluster = cluster,
        threads = threads, progress = progress)
  }), x, rank, loss, run)
}

fit_compression <- function(fit, rank, loss, run) {
  rank <- rank %||% seq_len(fit_rank(fit))
  if (max(rank) > fit_rank(fit)) {
    raise("argument", "`rank` is ", max(rank), ", but the fit has ",
          counted(fit_rank(fit), "axis", "axes"), ".")
  }
  compression_table(list(fit), fit_data(fit, "for the relative error"), rank,
                    loss, run)
}

compression_table <- function(fits, x, rank, loss, run) {
  whole <- member_yardsticks(fits[[1]], x, run)
  cases <- expand.grid(rank = rank, loss = loss, fit = seq_along(fits))
  rows <- Map(function(fit, rank, loss) {
    file <- smallest_file(leading_axes(fit, rank), loss, run$threads,
                          run$progress)
    size <- fit$settings$size
    if (size == 0) size <- nrow(origin_branches(fit)) / max(whole$branches, 1)
    data.frame(rank = rank, size = size, counted_factor(file$fit, whole),
               error = relative_error(file$fit, whole), loss = loss,
               bytes = length(file$bytes),
               file_factor = whole$bytes / length(file$bytes))
  }, fits[cases$fit], cases$rank, cases$loss)
  structure(do.call(rbind, rows), class = c("mt_compression", "data.frame"))
}

report_file <- function(file, run) {
  whole <- member_yardsticks(file$fit, file$fit$data, run)
  notify("Wrote ", counted(length(file$bytes), "byte"), ", for members of ",
         counted(whole$bytes, "byte"), ". Compression factor: ",
         signif(whole$bytes / length(file$bytes), 3), ". Mean relative error: ",
         signif(relative_error(file$fit, whole), 3), ".")
}

# The fit of a lower rank. A finished axis never changes, so it is a part.
leading_axes <- function(fit, rank) {
  basis <- fit$basis
  basis$direction <- basis$direction[seq_len(rank * length(basis$values))]
  basis$ends <- basis$ends[seq_len(2 * rank)]
  basis$limits <- basis$limits[seq_len(2 * rank)]
  if (!is.null(basis[["held"]])) basis$held <- min(basis$held, rank)
  fit$basis <- basis
  fit$scores <- fit$scores[, seq_len(rank), drop = FALSE]
  fit$costs <- fit$costs[, seq_len(rank + 1)]
  fit$energies <- fit$energies[seq_len(rank)]
  if (!is.null(fit[["landmarks"]])) {
    used <- fit$landmarks$used[seq_len(rank)]
    weights <- matrix(fit$landmarks$weights, length(fit$landmarks$trees) + 1)
    fit$landmarks[c("trees", "used", "weights")] <- list(
      fit$landmarks$trees[seq_len(max(used))], used,
      c(weights[seq_len(max(used) + 1), seq_len(rank)])
    )
  }
  fit
}

# What a file is measured against.
member_yardsticks <- function(fit, x, run) {
  list(branches = sum(as.double(branch_counts(x))),
       bytes = member_bytes(x, fit$space),
       widest = largest_distance(fit, x, run))
}

member_bytes <- function(x, space) {
  parts <- all_parts(x)
  column <- function(name) unlist(lapply(parts, `[[`, name), use.names = FALSE)
  numbers <- c(column("birth"), column("death"),
               if (!is.null(space[["place"]])) column("position"))
  parents <- as.integer(if (space$is_tree) column("parent"))
  parents[is.na(parents)] <- 0L
  length(deflated(c(
    writeBin(as.double(numbers), raw(), 4, endian = "little"),
    writeBin(parents, raw(), if (any(parents >= 2^16)) 4 else 2,
             endian = "little")
  )))
}

counted_factor <- function(fit, whole) {
  branches <- nrow(origin_branches(fit))
  branch_bytes <- if (fit$space$is_tree) 20 else 16
  axis_bytes <- 8 * (2 * branches + nrow(fit$scores) + 4)
  basis_bytes <- branches * branch_bytes + fit_rank(fit) * axis_bytes
  list(branches = branches,
       factor = whole$branches * branch_bytes / basis_bytes)
}

relative_error <- function(fit, whole) {
  residual <- mean(residual_distances(fit))
  if (residual == 0) 0 else residual / whole$widest
}

# Of many members, those far from the origin are the first landmarks, and those
# farthest from them the next.
largest_distance <- function(fit, x, run, all_pairs_to = 1000) {
  distances <- function(...) {
    rlang::exec(mt_dist, x, ..., metric = fit_metric(fit), !!!run)
  }
  if (length(x) <= all_pairs_to) {
    return(max(distances()))
  }
  reach <- fit$costs[, 1]
  used <- widest <- NULL
  for (round in 1:4) {
    landmarks <- utils::head(setdiff(order(-reach), used), 8)
    used <- c(used, landmarks)
    d <- distances(x[landmarks])
    reach <- apply(d, 1, max)
    widest <- max(widest, d)
  }
  widest
}
