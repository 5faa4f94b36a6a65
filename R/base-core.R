# What tests may set: `isolate` each allocation, `fail_at` the nth, and
# `certify` each matching.
core_testing <- new.env(parent = emptyenv())

# How a call runs. Passed as `run` to every C routine.
run_options <- function(threads = 1, progress = FALSE, frame = parent.frame()) {
  threads <- check_count(threads %||% getOption("mtpga.threads", 2),
                         arg = "threads")
  if (threads > 1 && is.null(said_once$threads)) report_no_threads()
  list(
    threads = threads,
    on_progress = if (check_flag(progress)) progress_reporter(frame),
    isolate = core_testing$isolate %||% nzchar(Sys.getenv("MTPGA_ISOLATE")),
    certify = core_testing$certify %||% FALSE,
    fail_at = core_testing$fail_at %||% 0L
  )
}

said_once <- new.env(parent = emptyenv())

report_no_threads <- function(has_threads = .Call(ffi_has_threads, list())) {
  said_once$threads <- TRUE
  if (!has_threads) {
    notify(
      "mtpga was compiled without OpenMP, so it runs on one thread. For more, ",
      "give a `cluster`, or install it again with OpenMP (for macOS, see ",
      "https://mac.r-project.org/openmp/). To silence this, set ",
      "`options(mtpga.threads = 1)`."
    )
  }
}

# A bar for each stage, which cli shows once the work has taken a while, and
# removes when `frame` exits.
progress_reporter <- function(frame) {
  force(frame)
  bar <- shown <- NULL
  function(stage, done, total) {
    if (!identical(shown, list(stage, total))) {
      shown <<- list(stage, total)
      bar <<- cli::cli_progress_bar(
        stage, total = total, auto_terminate = FALSE, .envir = frame
      )
    }
    cli::cli_progress_update(id = bar, set = min(done, total), .envir = frame)
  }
}

# Evaluates a .Call(), and names the member that the core gave by position.
naming_members <- function(members, call) {
  withCallingHandlers(call, mtpga_error_core = function(fault) {
    abort_member(
      members[fault$position], fault$cause, ".",
      row = if (fault$row > 0) fault$row, kind = fault$kind, hint = fault$hint
    )
  })
}

# Called from C. `member` and `row` are positions, or 0 if unknown.
abort_core <- function(kind, cause, member, row) {
  if (kind == "memory") {
    raise("memory", "There is not enough memory for this job.",
          hint = "Keep fewer branches with mt_simplify(), or fewer threads.")
  }
  if (kind == "field") abort_edited(cause)
  hint <- if (kind == "object") remake_hint
  if (member > 0) {
    signalCondition(structure(
      list(position = member, row = row, cause = cause, kind = kind,
           hint = hint),
      class = c("mtpga_error_core", "condition")
    ))
  }
  raise(kind, "Cannot go on",
        if (member > 0) paste(" with member", member),
        if (row > 0) paste(" at row", row), ": ", cause, ".", hint = hint)
}

# Seeds R's default generator until `frame` exits.
local_seed <- function(seed, frame = parent.frame()) {
  before <- get0(".Random.seed", globalenv(), inherits = FALSE)
  kinds <- RNGkind()
  restore <- function() {
    if (is.null(before)) {
      suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
      rm(".Random.seed", envir = globalenv())
    } else {
      assign(".Random.seed", before, globalenv())
    }
  }
  do.call(on.exit, list(as.call(list(restore)), add = TRUE), envir = frame)
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
}

# lapply(), with a progress bar.
each_step <- function(items, stage, progress, action) {
  report <- if (check_flag(progress)) progress_reporter(environment())
  lapply(seq_along(items), function(i) {
    if (progress) report(stage, i - 1, length(items))
    action(items[[i]])
  })
}
