# A right checksum does not show that write_pga() made a file.

stored_names <- c("settings", "space", "basis", "scores", "costs", "energies",
                  "info", "recipe")

check_stored_names <- function(stored) {
  expected <- c(stored_names, if (length(stored) > 8) "landmarks")
  if (!is_record(stored) || !identical(names(stored), expected)) {
    refuse_file("it does not hold the parts of a fit.")
  }
  stored
}

check_stored <- function(name, check) {
  if (!holds(check)) refuse_file("its ", ticked(name), " is not valid.")
}

stored_fit <- function(stored) {
  fit <- c(check_stored_names(stored), version = fit_version)
  plain <- c(
    vapply(stored[c("settings", "space", "basis", "recipe")], is_record, NA),
    info = holds(is_stored_info(stored$info))
  )
  if (all(plain)) {
    fit$info <- new_table(fit$info)
    fit[c("scores", "costs")] <- lapply(fit[c("scores", "costs")], function(x) {
      if (holds(is_bounded(x) && length(x) %% nrow(fit$info) == 0)) {
        matrix(x, nrow(fit$info))
      }
    })
  }
  flaw <- if (all(plain)) fit_flaw(fit) else names(which(!plain))[1]
  check_stored(flaw, is.null(flaw))
  do.call(new_fit, fit[names(stored)])
}

is_record <- function(x) {
  typeof(x) == "list" && identical(names(attributes(x)), "names")
}

is_stored_info <- function(x) {
  members <- x[["member"]]
  is_record(x) && names(x)[1] == "member" && are_labels(names(x)) &&
    all(vapply(x, is_info_column, NA, length(members))) &&
    is.list(info_columns(new_table(x), members))
}

# A class must suit the data under it, or printing would fail later.
is_info_column <- function(x, n) {
  codes <- unclass(x)
  is_plain_column(x) && length(codes) == n && length(x[seq_len(n)]) == n &&
    (!is.factor(x) || all(codes %in% c(NA, seq_along(levels(x))))) &&
    is.character(format(x[1]))
}
