#' Exact distances between members
#'
#' Large jobs are announced, and huge ones refused: see `mtpga.max_distances` in
#' [mtpga-package].
#'
#' With `by`, the distance between two runs is the root mean square of the
#' distances between their members at the times that they share. Times that
#' differ only by rounding are one. If all runs have the same times, it obeys
#' the triangle inequality; else each pair of runs is judged on its own stretch.
#'
#' @param x,y An [mt_ensemble], a fit from [pga()], or anything that
#'   [as_ensemble()] takes. With no `y`, the members of `x` are compared with
#'   each other.
#' @param metric An [mt_metric()], or its short name. `NULL` means a fit's own;
#'   or else `"firm"` for trees, and `"diagram"` for diagrams.
#' @param ... Not used.
#' @param by Each member's [run][mt_info], to compare whole runs; or `NULL`.
#' @param time Each member's [time][mt_info], as numbers or dates. `NULL` means
#'   the info's time, or if it has none, the members' order within each run.
#' @param cluster A cluster from the parallel package to share the work, or
#'   `NULL`. Its workers need mtpga. See `vignette("large-ensembles")`.
#' @param threads A whole number: how many threads to use, here and on each
#'   worker. The default is `getOption("mtpga.threads", 2)`.
#' @param progress `TRUE` to show a progress bar if the work takes a while.
#' @return A [stats::dist] object between the members or runs; or with `y`, a
#'   matrix with a row for each member of `x` and a column for each of `y`.
#' @examples
#' trees <- merge_trees(simulate_fields(4, seed = 1)$fields)
#' mt_dist(trees)
#' mt_dist(trees[1], trees[2:4], metric = "diagram")
#' mt_dist(trees, by = c("a", "a", "b", "b"), time = c(1, 2, 1, 2))
#' @export
mt_dist <- function(x, y = NULL, metric = NULL, ..., by = NULL, time = NULL,
                    cluster = NULL, threads = NULL, progress = interactive()) {
  check_dots_empty(...)
  metric <- metric %||% own_metric(x) %||% own_metric(y)
  x <- check_some_members(as_ensemble(x))
  runs <- compared_runs(x, y, rlang::enquo(by), rlang::enquo(time))
  if (!is.null(y)) y <- check_some_members(as_ensemble(y), "y")
  n <- as.double(length(x))
  if (is.null(runs)) {
    check_pairs(if (is.null(y)) choose(n, 2) else n * length(y))
  }
  both <- if (is.null(y)) x else side_by_side(x, y)
  metric <- as_metric(metric, both)
  job <- distance_job(both, c(names(x), names(y)), metric, threads, length(x))
  distances <- if (is.null(runs)) {
    job_distances(job, cluster, progress)
  } else {
    run_distances(job, runs, cluster, progress)
  }
  if (!is.null(y)) {
    return(matrix(distances, length(x), dimnames = list(names(x), names(y))))
  }
  labels <- names(runs$rows %||% x)
  structure(distances, Size = length(labels), Labels = labels, Diag = FALSE,
            Upper = FALSE, method = metric_name(metric), class = "dist")
}

# The runs of mt_dist(), or NULL if it is to compare members.
compared_runs <- function(x, y, by, time) {
  if (rlang::quo_is_null(by) && rlang::quo_is_null(time)) {
    return(NULL)
  }
  info <- info_table(x)
  by <- given_value(by, info, "by")
  time <- given_value(time, info, "time")
  if (is.null(by) && !is.null(time)) raise("argument", "`time` needs `by`.")
  if (!is.null(by) && !is.null(y)) {
    raise("argument", "`by` compares the runs of `x`, and takes no `y`.",
          hint = "Join the two ensembles with c().")
  }
  if (!is.null(by)) member_runs(info, by, time)
}

run_distances <- function(job, runs, cluster, progress) {
  n <- length(runs$rows)
  run <- match(runs$by, unique(runs$by))
  moments <- split(order(run), time_numbers(runs)[order(run)])
  check_pairs(max(choose(n, 2), sum(choose(lengths(moments), 2))))
  # The places, in a dist object of all runs, of the pairs among `rows`.
  pairs <- function(rows) {
    later <- rev(seq_along(rows)) - 1
    first <- rep(as.double(run[rows]), later)
    (first - 1) * (n - first / 2) - first +
      run[rows][sequence(later, seq_along(rows) + 1)]
  }
  moments <- moments[lengths(moments) > 1]
  shared <- sums <- double(choose(n, 2))
  for (at in lapply(moments, pairs)) shared[at] <- shared[at] + 1
  if (any(shared == 0)) {
    starts <- cumsum(c(0, (n - 1):1))
    at <- which.min(shared)
    first <- findInterval(at - 1, starts)
    raise("input", "Runs ",
          listed(quoted(names(runs$rows)[first + c(0, at - starts[first])])),
          " have no ", ticked(runs$time$title), " in common.",
          hint = paste("Give a `time` that counts from each run's start, or",
                       "compare them step by step with `time = FALSE`."))
  }
  each_step(moments, "Distances", progress, function(rows) {
    at <- pairs(rows)
    sums[at] <<- sums[at] + job_distances(job_among(job, rows), cluster)^2
    NULL
  })
  sqrt(sums / shared)
}

# The first `n_rows` members against the rest, or all against each other.
distance_job <- function(members, labels, metric, threads,
                         n_rows = length(members)) {
  check_infinite_pairs(members, labels, metric)
  list(members = unclass(members), space = make_space(metric, members),
       labels = labels, n_rows = n_rows, first = 0, stride = 1,
       threads = threads)
}

# Some of a job's members against each other, on the scale of them all.
job_among <- function(job, rows) {
  job[c("members", "labels", "n_rows")] <-
    list(job$members[rows], job$labels[rows], length(rows))
  job
}

job_distances <- function(job, cluster, progress = FALSE) {
  if (is.null(check_cluster(cluster))) {
    return(distance_share(job, progress))
  }
  cluster_distances(job, cluster)
}

# Announces or refuses a job of `count` distances, which takes `bytes` for each.
# A million take from seconds to minutes, and the default limit 800 MB.
check_pairs <- function(count, bytes = 8) {
  most <- getOption("mtpga.max_distances", 1e8)
  if (!identical(most, Inf)) check_number(most, 0, arg = "mtpga.max_distances")
  size <- structure(count * bytes, class = "object_size")
  cost <- paste0("This takes ", counted(count, "distance"), ", and at least ",
                 format(size, units = "auto", standard = "SI"), " of memory.")
  if (count > most) {
    raise("memory", cost, " The limit is ", counted(most, "distance"), ".",
          fields = list(distances = count),
          hint = paste0("Take a sample of the members, or raise the limit with",
                        " options(mtpga.max_distances = ", count, ")."))
  }
  if (count > 1e6) notify(cost)
}

# mt_dist(), for a job that check_pairs() has passed as a whole.
checked_dist <- function(...) {
  suppressMessages(mt_dist(...), classes = "mtpga_message")
}

distance_share <- function(job, progress = FALSE) {
  job$run <- run_options(job$threads, progress)
  naming_members(job$labels, .Call(ffi_distances, job))$distances
}

# Each worker takes every nth pair, which evens out their work.
cluster_distances <- function(job, cluster) {
  job$members <- bare_members(job$members, job$space)
  job$stride <- length(cluster)
  jobs <- lapply(seq_along(cluster) - 1, function(first) {
    job$first <- first
    job
  })
  shares <- cluster_map(cluster, jobs, "distance_share")
  distances <- double(sum(lengths(shares)))
  for (i in seq_along(shares)) {
    distances[seq(i, by = job$stride, along.with = shares[[i]])] <- shares[[i]]
  }
  distances
}

check_infinite_pairs <- function(x, labels, metric) {
  if (!has_infinite(x)) {
    return(invisible())
  }
  counts <- vapply(unclass(x), function(member) {
    vapply(member$parts, function(part) {
      values <- c(part$birth, part$death)
      c(sum(values == Inf), sum(values == -Inf))
    }, integer(2))
  }, integer(2 * length(part_names(x))))
  totals <- colSums(counts)
  if (metric$structure == "tree") {
    abort_member(labels[totals > 0][1],
                 "the tree metric needs finite branches.",
                 hint = "Cap them with as_ensemble(x, infinite = <value>).")
  }
  odd <- which(colSums(counts != counts[, 1]) > 0)[1]
  if (!is.na(odd)) {
    abort_member(
      labels[odd], "its infinite pairs (", totals[odd], ") cannot be matched ",
      "with those of member ", quoted(labels[1]), " (", totals[1], "): they ",
      "must agree in number, part and sign.", hint = infinite_hint
    )
  }
}
