# Ensembles are plain lists, so users can edit them. Returns one whose members
# are whole, uniquely named, and alike in their parts.
check_ensemble <- function(x) {
  if (typeof(x) != "list") raise("object", "The ensemble is not a list.")
  members <- unclass(x)
  labels <- unique_names(names(members), length(members))
  found <- .Call(ffi_ensemble_flaw,
                 list(members = members, version = ensemble_version))
  if (!is.null(found$flaw)) {
    abort_member(labels[found$member], flaw_text(found$flaw), kind = "object")
  }
  if (!found$aligned) members <- align_parts(members, labels)
  named_ensemble(members, labels, found$names)
}

flaw_text <- function(flaw) {
  switch(flaw,
    class = "it is missing, or is not a member of an ensemble.",
    version = "it is damaged, or from a newer version of mtpga.",
    paste(ticked(flaw), "is missing, or has a wrong type, length or value.")
  )
}

# Gives all members the first one's parts, in its order. A lone diagram's name
# is only a label, so it need not agree.
align_parts <- function(members, labels) {
  wanted <- part_names(members)
  for (i in seq_along(members)) {
    found <- names(members[[i]]$parts)
    if (identical(found, wanted)) next
    if (setequal(found, wanted)) {
      members[[i]]$parts <- members[[i]]$parts[wanted]
    } else if (are_lone_and_alike(found, wanted)) {
      names(members[[i]]$parts) <- wanted
    } else {
      abort_member(
        labels[i], "it holds ", listed(quoted(found)), ", but member ",
        quoted(labels[1]), " holds ", listed(quoted(wanted)), ".",
        hint = "Make all members with the same `type` and `dimension`."
      )
    }
  }
  members
}

are_lone_and_alike <- function(found, wanted) {
  kinds <- sub("^H[0-9]+$", "degree", sub("^(split|join)$", "type",
                                          c(found, wanted)))
  length(kinds) == 2 && kinds[1] != kinds[2]
}

check_some_members <- function(x, arg = "x") {
  if (length(x) == 0) raise("input", ticked(arg), " has no members.")
  x
}

# Two ensembles as one, whose parts are then known to agree.
side_by_side <- function(x, y) check_ensemble(c(unclass(x), unclass(y)))

# `descending` has an entry for each part of each member.
check_directions <- function(descending, members, hint = NULL) {
  by_part <- matrix(descending, ncol = length(members))
  odd <- if (ncol(by_part) > 0) which(colSums(by_part != by_part[, 1]) > 0)
  if (length(odd) > 0) {
    abort_member(
      members[odd[1]], "its tree runs the other way from that of member ",
      quoted(members[1]), ".",
      hint = paste0("Split and join trees cannot be compared.", hint)
    )
  }
}
