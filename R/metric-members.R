# Deals the members out by size, so that each worker gets a like share.
deal_members <- function(x, n_workers) {
  by_size <- order(-branch_counts(x))
  unname(split(by_size, (seq_along(by_size) - 1) %% n_workers))
}

# What the core needs of each member, and no more.
bare_members <- function(x, space) {
  needed <- c("birth", "death", "parent", "relative",
              if (!is.null(space[["place"]])) "position")
  lapply(unclass(x), function(member) {
    list(parts = lapply(member$parts, `[`, needed))
  })
}

# Calls work(exchange). With a cluster, the members are sent to its workers
# once, and `exchange` takes each of the core's requests to them. All workers
# get the same request, since not every cluster can address one.
with_member_set <- function(x, space, cluster, threads, work) {
  if (is.null(check_cluster(cluster))) {
    return(naming_members(names(x), work(NULL)))
  }
  shares <- deal_members(x, length(cluster))
  members <- bare_members(x, space)
  to_all <- function(job, name) {
    cluster_map(cluster, rep(list(job), length(cluster)), name)
  }
  loaded <- FALSE
  exchange <- function(request) {
    # Not before the core has checked them all, and named any that is at fault.
    if (!loaded) {
      cluster_map(cluster, lapply(shares[seq_along(cluster)], function(share) {
        list(members = members[share], share = share, space = space,
             threads = threads)
      }), "worker_load")
      loaded <<- TRUE
    }
    replies <- to_all(request, "worker_answer")
    at <- match(vapply(shares, min, 0),
                vapply(replies, \(reply) min(reply$members, Inf), 0))
    if (anyNA(at)) {
      raise("cluster", "Not every worker of the cluster got its call.",
            hint = "Use a cluster of the type \"PSOCK\".")
    }
    replies[at]
  }
  result <- naming_members(names(x), work(exchange))
  to_all(NULL, "worker_unload")
  result
}

# On a worker: its share. One that a failed call left is replaced by the next.
worker_state <- new.env(parent = emptyenv())

worker_load <- function(job) {
  worker_state$share <- job$share
  if (is.null(job$share)) {
    return(NULL)
  }
  worker_state$handle <- worker_state$handle %||% .Call(ffi_share_new, list())
  worker_state$space <- job$space
  worker_state$threads <- job$threads
  .Call(ffi_share_load, list(
    handle = worker_state$handle, members = job$members, space = job$space,
    run = run_options()
  ))
  NULL
}

worker_answer <- function(job) {
  share <- worker_state$share
  if (is.null(share)) {
    return(NULL)
  }
  job$scores <- t(job$scores[share, , drop = FALSE])
  c(.Call(ffi_share_answer, c(job, list(
    handle = worker_state$handle, space = worker_state$space,
    run = run_options(worker_state$threads)
  ))), list(members = share))
}

worker_unload <- function(job) {
  if (!is.null(worker_state$share)) {
    .Call(ffi_share_free, list(handle = worker_state$handle))
  }
  worker_state$share <- NULL
}
