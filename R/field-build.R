# `fields` is a named list of fields, or of functions that load one each.
field_ensemble <- function(fields, options, cluster, threads, progress) {
  names(fields) <- unique_names(names(fields), length(fields))
  job <- list(
    fields = fields, options = options,
    threads = run_options(threads)$threads, progress = check_flag(progress)
  )
  built <- if (is.null(check_cluster(cluster)) || length(fields) == 0) {
    build_fields(job)
  } else {
    build_on_cluster(job, cluster)
  }
  report_pieces(built, names(fields))
  if (is.null(options$periodic)) report_wraps(built)
  if (is.null(options$fill)) report_fill(built, names(fields))
  members <- Map(keep_source, lapply(built, `[[`, "member"), fields,
                 list(short_settings(options)))
  new_ensemble(members, names(fields))
}

# A file's loader says where it reads.
keep_source <- function(member, field, settings) {
  source <- attr(field, "source")
  member$source <- if (!is.null(source)) c(source, settings)
  member
}

# Every member stores its own copy of these, so only short ones are kept.
short_settings <- function(options) {
  mask <- if (!is.null(options$mask)) rle(as.vector(options$mask))
  Filter(function(one) !is.null(one) && sum(lengths(one)) <= 4096,
         list(coords = options$coords, mask = mask))
}

# For each field of a job: its `member`, and its count of `pieces` and its
# `extremes` for the reports.
build_fields <- function(job) {
  options <- job$options
  prepare <- once_per_domain(function(field, name, ...) {
    form <- prepare_field(field, name, options)
    c(form, list(recipe = field_recipe(options, form),
                 domain = field_domain(form, field$geographic)))
  })
  if (length(job$fields) == 0 || !is.function(job$fields[[1]])) {
    run <- run_options(job$threads, job$progress)
    return(build_batch(job$fields, prepare, options, run))
  }
  run <- run_options(job$threads)
  in_batches(job$fields, run, "Merge trees", job$progress, \(batch, at, ahead) {
    build_batch(batch, prepare, options, run, ahead)
  })
}

build_on_cluster <- function(job, cluster) {
  n <- length(job$fields)
  shares <- parallel::splitIndices(n, min(n, length(cluster)))
  jobs <- lapply(shares, function(share) {
    list(fields = lapply(job$fields[share], own_values), options = job$options,
         threads = job$threads, progress = FALSE)
  })
  unlist(cluster_map(cluster, jobs, "build_fields"), recursive = FALSE)
}

build_batch <- function(fields, prepare, options, run, meanwhile = NULL) {
  prepared <- Map(prepare, fields, names(fields))
  types <- if (options$type == "both") c("split", "join") else options$type
  trees <- naming_fields(fields, .Call(ffi_field_trees, list(
    fields = prepared, descending = types == "split",
    threshold = options$threshold, centred = !is.null(options$neighbours),
    meanwhile = meanwhile, run = run
  )))$trees
  lapply(seq_along(fields), function(m) {
    field <- prepared[[m]]
    own <- trees[(m - 1) * length(types) + seq_along(types)]
    parts <- lapply(seq_along(types), function(k) {
      new_part(own[[k]]$birth, own[[k]]$death, own[[k]]$parent,
               descending = types[k] == "split",
               position = vertex_positions(field, own[[k]]$vertex),
               root_end = vertex_positions(field, own[[k]]$end))
    })
    names(parts) <- types
    list(
      member = new_member(parts, field$recipe, fields[[m]]$info,
                          names(fields)[m], field$domain),
      pieces = own[[1]]$pieces, extremes = own[[1]]$extremes
    )
  })
}

# Edges and masks are too large for every member to keep, so a recipe only says
# whether there were any.
field_recipe <- function(options, field) {
  recipe <- new_recipe(options$type, options$threshold, field = list(
    axes = field$n_axes, periodic = if (any(field$periodic)) field$periodic,
    fill = options$fill, edges = !is.null(field$edges),
    mask = !is.null(field$mask)
  ))
  recipe$field$along <- options$along
  recipe$field$neighbours <- options$neighbours
  if (options$min_cells > 1) recipe$field$min_cells <- options$min_cells
  recipe
}

report_pieces <- function(built, labels) {
  pieces <- vapply(built, `[[`, 0L, "pieces")
  broken <- which(pieces > 1)
  if (length(broken) > 0) {
    notify(
      "The domain of member ", quoted(labels[broken[1]]), " has ",
      counted(pieces[broken[1]], "piece"), others_too(broken, "several"),
      ". Each further piece's main branch hangs from the root, and ends ",
      "where the root does."
    )
  }
}

report_wraps <- function(built) {
  wraps <- lapply(built, function(one) one$member$recipe$field$periodic)
  if (any(unlist(wraps))) {
    notify("The longitude spans the globe, so it is taken as periodic. To cut ",
           "it open, give `periodic = FALSE`.")
  }
}

others_too <- function(found, what) {
  if (length(found) > 1) {
    paste0(" (", counted(length(found), "member"), " have ", what, ")")
  }
}

report_fill <- function(built, labels) {
  suspects <- vapply(built, function(one) likely_fill(one$extremes), 0)
  found <- which(!is.na(suspects))
  if (length(found) > 0) {
    value <- suspects[found[1]]
    text <- format(value, digits = 7)
    if (!value %in% with_single_precision(text)) {
      text <- format(value, digits = 17)
    }
    alert(
      "The value ", text, " in member ", quoted(labels[found[1]]),
      " looks like a fill value", others_too(found, "one"), ".\nIf it means ",
      "missing, use `fill = ", text, "`. If it is real, use `fill = NA`."
    )
  }
}

usual_fill_values <- c(
  -999, -999.9, -999.99, -9999, -9999.9, -99999, -999999, 9999, 99999, 999999,
  -32767, -32768, -2147483647
)

# An extreme value that is huge beside the others, or that is a customary marker
# and lies farther from the others than they spread; else NA. `extremes` is the
# lowest two and the highest two distinct values.
likely_fill <- function(extremes) {
  for (ends in list(extremes, rev(extremes))) {
    value <- ends[1]
    others <- ends[c(2, 4)]
    is_huge <- abs(value) >= 1e19 && abs(value) > 1e9 * max(abs(others))
    is_marker <- any(abs(value / usual_fill_values - 1) < 1e-7) &&
      abs(value - others[1]) > abs(others[2] - others[1])
    if (is_huge || is_marker) {
      return(value)
    }
  }
  NA_real_
}
