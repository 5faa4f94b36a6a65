# Values given for each member. ?mt_info states the rule.

# A value for each row of `info`, in its order, or NULL. `given` is a value, or
# the user's argument as a quosure. With `caller_first`, the caller's variable
# comes before a column of the same name.
member_values <- function(given, info, arg, caller_first = FALSE) {
  values <- given_value(given, info, arg, caller_first)
  if (is.null(values)) {
    return(NULL)
  }
  if (rlang::is_string(values)) {
    if (!values %in% names(info)) {
      raise("argument", ticked(arg), " must name a column, but there is no ",
            ticked(values), ".", hint = paste0(
              "Choose from ", listed(ticked(names(info)), "or", 12), "."
            ))
    }
    return(info[[values]])
  }
  if (!is.atomic(values)) {
    abort_argument(arg, "a column's name, or a value for each member", values)
  }
  rows <- member_rows(names(values), length(values), info$member, ticked(arg))
  unname(values[rows])
}

# The same as numbers from 1, by first appearance, with none missing.
member_groups <- function(given, info, arg, caller_first = FALSE) {
  group_numbers(member_values(given, info, arg, caller_first), info, arg)
}

group_numbers <- function(labels, info, arg) {
  if (anyNA(labels)) {
    abort_member(info$member[is.na(labels)][1], "its label in ", ticked(arg),
                 " is missing.", kind = "argument")
  }
  if (!is.null(labels)) match(labels, unique(labels))
}

# Evaluates a quosure among the columns. A bare column gives its name.
given_value <- function(given, info, arg, caller_first = FALSE) {
  if (!rlang::is_quosure(given)) {
    return(given)
  }
  code <- rlang::quo_get_expr(given)
  # A function, such as class() or time(), is never what is meant.
  is_variable <- function(name) {
    !is.function(get0(name, rlang::quo_get_env(given), ifnotfound = c))
  }
  tryCatch({
    own <- if (caller_first) intersect(all.vars(code), names(info))
    columns <- as.list(info)[setdiff(names(info), Filter(is_variable, own))]
    name <- if (is.symbol(code)) as.character(code)
    is_column <- length(name) > 0 &&
      (name %in% names(columns) || !is_variable(name))
    if (is_column) name else rlang::eval_tidy(given, columns)
  }, error = function(error) {
    raise("argument", ticked(arg), " cannot be computed: ",
          conditionMessage(error))
  })
}

# Which of `n` entries with the names `keys` belongs to each member. `what`
# holds them. With `by_name`, they never go by position.
member_rows <- function(keys, n, members, what, kind = "argument",
                        by_name = any(keys %in% members),
                        among = "the ensemble") {
  keys <- spelled_as(keys, members)
  # Names cannot tell apart members that share one.
  if (!by_name || (anyDuplicated(members) && n == length(members))) {
    if (n != length(members)) {
      raise(kind, "There must be one entry in ", what, " for each of ",
            counted(length(members), "member"), ", not ", n, ".")
    }
    return(seq_len(n))
  }
  stray <- which(!keys %in% members | duplicated(keys))[1]
  if (!is.na(stray)) {
    abort_member(
      keys[stray], row = stray, "it is in ", what, kind = kind,
      if (keys[stray] %in% members) " twice" else paste(" but not in", among),
      ".",
      hint = "Mend the names, or remove them all to go by position."
    )
  }
  rows <- match(members, keys)
  if (anyNA(rows)) {
    abort_member(members[is.na(rows)][1], what, " has no row for it.",
                 kind = kind)
  }
  rows
}

spelled_as <- function(keys, members) {
  other <- which(!keys %in% members)
  at <- match(name_keys(keys[other]), name_keys(members))
  found <- !is.na(at)
  if (any(found)) keys[other[found]] <- members[at[found]]
  keys
}

# Info from a file, where `stronger` wins. Names that branch tables use get a
# suffix, since the user cannot easily change them.
merge_info <- function(info, stronger, reserved = branch_column_names) {
  info[names(stronger)] <- stronger
  taken <- names(info) %in% c("member", reserved)
  if (any(taken)) names(info)[taken] <- paste0(names(info)[taken], "_info")
  info[nzchar(names(info)) & !duplicated(names(info))]
}

info_table <- function(x) {
  rows <- lapply(unclass(x), .subset2, "info")
  columns <- unique(unlist(lapply(rows, names)))
  new_table(c(
    list(member = as.character(names(x))),
    lapply(stats::setNames(nm = columns), function(column) {
      combine_values(lapply(rows, `[[`, column))
    })
  ))
}
