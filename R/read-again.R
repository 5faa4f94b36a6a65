# A member's field, from the user or from the file that it was read from.

# The fields of the members x[at]: the user's `field`, or else read again. Each
# is what field_grid() gives.
member_fields <- function(x, at = seq_along(x), field = NULL, coords = NULL) {
  members <- unclass(x)[at]
  coords <- check_coords(coords)
  if (is.null(field)) {
    return(fetched_fields(members, coords))
  }
  if (is_field_bundle(field)) coords <- coords %||% check_coords(field$coords)
  Map(function(member, one) {
    if (is.function(one)) one <- one()
    grid <- field_grid(member, own_values(one), coords)
    if (is.null(grid$reason) && anyNA(extremum_cells(member, grid))) {
      abort_member(member$name, "its extrema do not lie on the field's grid.",
                   hint = "Give the `coords` that merge_trees() was given.",
                   kind = "argument")
    }
    grid
  }, members, given_fields(x, at, field))
}

given_fields <- function(x, at, field, arg = "field") {
  fields <- user_fields(field, x[[at[1]]], length(x) == 1)
  wanted <- names(x)[at]
  if (is.character(field)) {
    then <- vapply(unclass(x)[at], \(one) one$source$name %||% one$name, "")
    wanted <- ifelse(wanted %in% names(fields), wanted, then)
  }
  unnamed <- identical(names(fields), as.character(seq_along(fields)))
  listed <- if (unnamed && is_field_bundle(field)) field$info[["member"]]
  found <- match(wanted, listed %||% names(fields))
  if (anyNA(found) && length(fields) == length(x) &&
        any(unnamed, length(x) == 1)) {
    found <- at
  }
  if (anyNA(found)) {
    abort_member(names(x)[at][is.na(found)][1], ticked(arg),
                 " has no field of that name.", kind = "argument")
  }
  fields[found]
}

# Taken as the `member`'s field was. If it is `alone`, an array may be its own.
user_fields <- function(field, member, alone) {
  if (is.character(field)) {
    return(source_loaders(field, member$source))
  }
  made <- member$recipe$field
  is_one <- alone && is_field_values(field) &&
    length(dim(field)) == (made$axes %||% 2)
  if (is_one) field <- list(field)
  options <- list(along = along_like(field, made$along))
  suppressMessages(as_fields(field, options))
}

# Its guesses were announced when it was first read.
source_loaders <- function(paths, source) {
  choice <- field_choice(source$variable, source$along, source$slice,
                         source$transform, only_fields = TRUE)
  choice$header <- source$header
  choice$guessed <- source[["guessed"]]
  contents <- suppressMessages(read_contents(paths, choice, source$format))
  content_sources(contents, source$transform)
}

fetched_fields <- function(members, coords) {
  fetch <- source_reader()
  lapply(members, function(member) {
    source <- member[["source"]]
    refusal <- if (is_off_plane(member)) no_field(off_grid)
    refusal %||% source_refusal(source) %||% tryCatch({
      grid <- field_grid(member, fetch(source), coords %||% source$coords)
      checked_grid(member, grid)
    }, error = function(error) {
      no_field(quoted(basename(source$path)), " cannot be read again: ",
               conditionMessage(error), lost = TRUE)
    })
  })
}

# A function that reads a source's field. Neighbours from one file open it once.
source_reader <- function() {
  last <- list()
  function(source, packed = FALSE) {
    file <- source[!names(source) %in% c("index", "name")]
    if (!identical(file, last$file)) {
      path <- structure(file$path, pieces = file$pieces)
      last <<- list(file = file, loaders = source_loaders(path, file))
    }
    suppressMessages(last$loaders[[source$index]](packed))
  }
}

source_refusal <- function(source) {
  if (!is.list(source) || !rlang::is_string(source$path)) {
    no_field("The members were not read from files of fields.")
  } else if (!file.exists(source$path)) {
    no_field(quoted(source$path), " has moved, or is gone.", lost = TRUE)
  } else if (!identical(file_stamp(source$path), source$stamp)) {
    no_field(quoted(source$path), " has changed since it was read.",
             lost = TRUE)
  }
}

# A file's size and time can stay the same, and a `transform` may not.
checked_grid <- function(member, grid) {
  if (!is.null(grid$reason)) {
    return(grid)
  }
  births <- unlist(lapply(member$parts, `[[`, "birth"), use.names = FALSE)
  found <- c((grid[["mesh"]] %||% grid)$values[extremum_cells(member, grid)])
  if (!is.null(member$recipe$field$min_cells)) {
    # A flattened extremum's cell may lie beyond its birth.
    is_peak <- unlist(lapply(unname(member$parts), function(part) {
      rep(part$descending, length(part$birth))
    }))
    found <- ifelse(is_peak, pmin(found, births), pmax(found, births))
  }
  if (!isTRUE(all.equal(found, births))) {
    return(no_field(
      quoted(member$source$path), " no longer gives the member's extrema. ",
      "Were `coords` or a `transform` given?", lost = TRUE
    ))
  }
  grid
}
