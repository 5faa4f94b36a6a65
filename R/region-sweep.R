# Sweeps members' fields again, a few at a time, to find their branches' cells.

# Calls use(found, field, i) for each member x[[i]] of `at`, and lists the
# results. `field` is the member's field with its `prepared` form, and `found`
# is what src/field/regions.h gives for the member's `parts`.
#   given  the user's `field`, `coords`, `edges` and `mask`
#   what   "sums", "labels", "simplified", or "values" to only check the fields
#          that are read again
#   with   NULL, or what field_supply() gives for a second variable
sweep_again <- function(x, at, given, what, use, parts = NULL, level = 0.5,
                        with = NULL, threads = NULL, progress = FALSE) {
  members <- unclass(x)[at]
  run <- run_options(threads)
  prepare <- once_per_domain(function(field, name, settings) {
    prepare_again(field, c(settings, name = name), given, what)
  })
  swept <- what != "values" || is.null(given$field)
  job <- function(field, k) {
    member <- members[[k]]
    c(prepare(field, member$name, list(
      recipe = member$recipe, domain = member$domain,
      source = if (is.null(given$field)) member$source[c("coords", "mask")]
    )), list(trees = lapply(member$parts[parts %||% TRUE], wanted_branches)))
  }
  sweep <- function(batch, own, ahead) {
    jobs <- Map(job, batch, own)
    for (k in seq_along(with[own])) {
      jobs[[k]]$with <- second_field(with[[own[k]]](), batch[[k]], jobs[[k]],
                                     names(batch)[k])
    }
    found <- if (swept) {
      naming_fields(batch, .Call(ffi_field_regions, list(
        fields = jobs, level = level, labels = what == "labels",
        simplified = what == "simplified", run = run
      )))$fields
    }
    lapply(seq_along(own), function(k) {
      if (swept) check_found(found[[k]], jobs[[k]], members[[own[k]]], given)
      use(found[[k]], `[[<-`(batch[[k]], "prepared", jobs[[k]]), at[own[k]])
    })
  }
  loaders <- field_supply(x, at, given$field)
  stats::setNames(in_batches(loaders, run, "Fields", progress, sweep),
                  names(members))
}

# For each of x[at], a function that gives its field: the user's, or else from
# its file. `variable` picks another one of those files, to be given as `arg`.
field_supply <- function(x, at, field, variable = NULL, arg = "field") {
  if (!is.null(field)) {
    if (!is.null(variable)) {
      x <- new_ensemble(lapply(unclass(x), function(member) {
        replace(member, "source", list(of_variable(member$source, variable)))
      }))
    }
    fields <- lapply(given_fields(x, at, field, arg), function(one) {
      if (is.function(one)) one else function() one
    })
    return(stats::setNames(fields, names(x)[at]))
  }
  fetch <- source_reader()
  lapply(unclass(x)[at], function(member) {
    source <- member[["source"]]
    refusal <- source_refusal(source)
    if (!is.null(refusal)) {
      abort_member(member$name, "its field is not at hand. ", refusal$reason,
                   hint = paste0("Give the fields or their files as `", arg,
                                 "`."))
    }
    if (!is.null(variable)) source <- of_variable(source, variable)
    function(packed = FALSE) fetch(source, packed)
  })
}

# A `transform` was meant for the first variable.
of_variable <- function(source, variable) {
  replace(source, c("variable", "transform"), list(variable, NULL))
}

# On the domain that made the member's trees.
prepare_again <- function(field, member, given, what) {
  recipe <- replace(member$recipe, "type", "both")
  # Trees that came through a table are taken for merge_trees()'s default.
  if (is.null(recipe$field)) recipe$field$neighbours <- "all"
  extent <- field_extent(field, member$name)
  coords <- given$coords %||% member$source$coords
  if (is.null(coords) && is.null(field$coords)) {
    coords <- domain_coords(member_domain(member), extent)
  }
  mask <- member$source$mask
  mask <- given$mask %||% if (!is.null(mask)) inverse.rle(mask)
  prepared <- prepare_field(field, member$name,
                            options_like(recipe, given$edges, coords, mask))
  if (isTRUE(recipe$field$edges) && is.null(prepared$edges) &&
        (what != "values" || is.null(given$field))) {
    abort_member(member$name, "its `edges` are not stored.",
                 hint = "Give the `edges` that merge_trees() was given.")
  }
  if (what == "sums") {
    prepared$terms <- region_terms(prepared, member_domain(member), member$name)
  }
  prepared
}

# A branch's label is its rank in the field's whole tree.
wanted_branches <- function(part) {
  branch <- if (is.numeric(part$branch)) part$branch else seq_along(part$birth)
  list(descending = part$descending, branch = as.integer(branch),
       birth = part$birth, death = part$death,
       least = min(part_persistence(part), Inf))
}

second_field <- function(second, field, prepared, name) {
  extent <- field_extent(second, name)
  wanted <- field_extent(field, name)
  if (!identical(extent[extent > 1], wanted[wanted > 1])) {
    abort_member(name, "its field is ", extent_text(wanted),
                 ", but that of `with` is ", extent_text(extent), ".")
  }
  with_values(prepared, second)
}

check_found <- function(found, job, member, given) {
  same <- vapply(seq_along(job$trees), function(k) {
    pairs <- c("birth", "death")
    identical(found$trees[[k]][pairs], job$trees[[k]][pairs])
  }, NA)
  if (all(same)) {
    return(invisible())
  }
  if (same[1] && !is.null(found$simplified)) {
    return(notify(
      "In member ", quoted(member$name), ", flattening the peaks moved some ",
      "pits' pairs. For one tree's exact pairs, give its `part`."
    ))
  }
  masked <- isTRUE(member$recipe$field$mask) && is.null(given$mask)
  abort_member(
    member$name,
    if (is.null(given$field)) quoted(member$source$path) else "`field`",
    " does not give its branches.",
    hint = if (masked) {
      "Give the `mask` that merge_trees() was given."
    } else {
      "Give as `field` the values that its trees were made from."
    }
  )
}

# A value for each vertex that was swept, as an array like the field's own.
own_layout <- function(values, field) {
  given <- field$prepared$given
  if (!is.null(given)) values <- values[!is.na(given)]
  extent <- field_extent(field, "")
  if (length(extent) > 1) dim(values) <- extent
  values
}
