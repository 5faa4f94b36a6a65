# Hands many fields to the core, with only a few in memory at a time.

# Joins the lists that use(batch, at, ahead) gives for the fields of
# `loaders[at]`. `ahead` is NULL, or a function that loads the next batch, which
# the main thread may call while the others sweep.
in_batches <- function(loaders, run, stage, progress, use) {
  size <- .Call(ffi_threads_allowed, list(run = run))
  report <- if (check_flag(progress)) progress_reporter(environment())
  results <- vector("list", length(loaders))
  done <- 0
  following <- NULL
  ahead <- function() following <<- load_batch(loaders, done, size)
  while (done < length(loaders)) {
    if (progress) report(stage, done, length(loaders))
    batch <- following %||% load_batch(loaders, done, size)
    at <- done + seq_along(batch)
    done <- done + length(batch)
    following <- NULL
    results[at] <- use(batch, at, if (size > 1 && length(batch) > size) ahead)
    batch <- NULL
  }
  results
}

# The fields after those `done`: one for each thread. Small files that are still
# packed come in larger batches, which repay the call.
load_batch <- function(loaders, done, threads) {
  batch <- list()
  bytes <- 0
  while (done < length(loaders) &&
           (length(batch) %% threads > 0 || bytes < 2^21)) {
    done <- done + 1
    load <- loaders[[done]]
    field <- if (is.null(formals(load))) load() else load(packed = TRUE)
    batch[[names(loaders)[done]]] <- field
    values <- field$values
    bytes <- bytes + if (is_packed(values)) length(values$bytes) else Inf
  }
  batch
}

# Makes a function of `prepare`'s arguments that gives a field as the core reads
# it. Fields mostly share a domain and `settings`, which are then checked and
# described once.
once_per_domain <- function(prepare) {
  last <- NULL
  function(field, name, settings = NULL) {
    key <- list(field_extent(field, name), field$coords, field$edges,
                field$grid, field$geographic, settings)
    if (!identical(key, last$key)) {
      last <<- list(key = key, form = prepare(field, name, settings))
    }
    with_values(last$form, field)
  }
}

# The values of a field on the domain that prepare_field() gave.
with_values <- function(form, field) {
  if (!is.null(form$given)) {
    field <- list(values = own_values(unpacked(field))$values[form$given])
  }
  form$values <- field$values
  form$offset <- field$offset %||% 0
  form
}

# A fault in packed values is their file's, and any other their member's.
naming_fields <- function(fields, call) {
  blame_file <- function(fault) unpacked(fields[[fault$position]])
  naming_members(names(fields),
                 withCallingHandlers(call, mtpga_error_core = blame_file))
}
