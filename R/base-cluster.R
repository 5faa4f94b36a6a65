check_cluster <- function(cluster) {
  usable <- inherits(cluster, "cluster") && length(cluster) > 0
  if (!is.null(cluster) && !usable) {
    abort_argument("cluster", "a cluster of the parallel package, or NULL",
                   cluster)
  }
  cluster
}

# Runs on a worker, which may lack mtpga, so it uses only base R. Conditions
# travel back as values, and `ticket` shows which request they answer.
worker_entry <- function(job, fun_name, version, ticket) {
  reply <- list(ticket = ticket)
  if (!requireNamespace("mtpga", quietly = TRUE) ||
        !identical(getNamespaceVersion("mtpga"), version)) {
    return(c(reply, unfit = TRUE))
  }
  note <- function(condition) {
    reply$notes <<- c(reply$notes, list(condition))
    tryInvokeRestart("muffleWarning")
    tryInvokeRestart("muffleMessage")
  }
  outcome <- tryCatch(
    list(value = withCallingHandlers(
      get(fun_name, asNamespace("mtpga"))(job), warning = note, message = note
    )),
    error = function(error) list(error = error)
  )
  c(reply, outcome)
}

tickets <- new.env(parent = emptyenv())

new_ticket <- function() {
  tickets$last <- (tickets$last %||% 0) + 1
  paste(Sys.getpid(), tickets$last)
}

# Calls our function `fun_name` with each job on a worker. Which worker gets
# which is not fixed: a "MIRAI" cluster's nodes take turns.
cluster_map <- function(cluster, jobs, fun_name) {
  restart <- "Stop the cluster and start a new one."
  entry <- utils::removeSource(worker_entry)
  environment(entry) <- baseenv()
  ticket <- new_ticket()
  replies <- tryCatch(
    parallel::clusterApply(cluster, jobs, entry, fun_name,
                           getNamespaceVersion("mtpga"), ticket),
    error = function(error) {
      raise("cluster", "A worker of the cluster died or cannot be reached (",
            conditionMessage(error), ").", hint = restart)
    }
  )
  lapply(seq_along(replies), function(i) {
    reply <- replies[[i]]
    if (!is.list(reply) || !identical(reply[["ticket"]], ticket)) {
      raise("cluster", "Worker ", i, " is still answering a call that was ",
            "interrupted.", hint = restart)
    }
    if (isTRUE(reply$unfit)) {
      raise("cluster", "Worker ", i, " does not have mtpga ",
            getNamespaceVersion("mtpga"), ".", hint = "Install it there.")
    }
    for (note in reply$notes) {
      note["call"] <- list(user_call())
      if (inherits(note, "warning")) warning(note) else message(note)
    }
    if (!is.null(reply$error)) {
      reply$error["call"] <- list(user_call())
      stop(reply$error)
    }
    reply$value
  })
}
