array_choices <- c("variable", "along", "slice", "transform")

# The members of an array. Each of its named `axes` has a `size`, and perhaps
# its coordinate `values`, their `labels`, a list of further `info` for each
# position, whether it is `circular` in degrees and `wraps` round, and `earth`:
# "x" if declared a longitude, and "y" a latitude. read(indices) gives the
# values at some positions, and finish(field, indices) adds what else the file
# says of them.
array_sources <- function(file, axes, choice, read, finish = NULL) {
  indices <- chosen_indices(axes, choice$slice)
  along <- along_places(file, axes, choice)
  kept <- setdiff(which(lengths(indices) > 1), along)
  if (length(kept) > 3) {
    refuse_file("a field would have the ", length(kept), " dimensions ",
                listed(quoted(names(axes)[kept])), ".",
                hint = "Give `along` for the members, or a `slice`.")
  }
  spans <- vapply(indices[kept], function(i) diff(range(i)) + 1, 0)
  check_limit(prod(spans), "values", "values")
  blank <- blank_field(file, axes[kept], indices[kept])
  source <- function(indices, info) {
    deferred(box_field, read, indices, blank, info, finish)
  }
  if (length(along) == 0) {
    return(list(source(indices, list())))
  }
  check_limit(prod(lengths(indices[along])), "members", "members")
  # The last of `along` runs fastest.
  at <- rev(expand.grid(rev(indices[along]), KEEP.OUT.ATTRS = FALSE))
  info <- do.call(c, unname(Map(axis_info, axes[along], names(at), at)))
  sources <- lapply(seq_len(nrow(at)), function(k) {
    source(replace(indices, along, lapply(at, `[`, k)), lapply(info, `[`, k))
  })
  labels <- Map(function(axis, i) {
    position_text((axis$labels %||% axis$values)[i] %||% i)
  }, axes[along], at)
  stats::setNames(sources, do.call(paste, c(unname(labels), sep = "/")))
}

# R cuts a time's fraction off, and does not round it.
position_text <- function(x) {
  if (inherits(x, "POSIXct") && !all(is_whole(as.double(x)))) {
    format(x + 5e-4, "%Y-%m-%d %H:%M:%OS3")
  } else {
    label_text(x)
  }
}

given_along <- function(choice) choice$member_axes %||% choice$along

along_places <- function(file, axes, choice) {
  along <- given_along(choice)
  places <- vapply(along, axis_place, 0L, axes, "along", USE.NAMES = FALSE)
  if (any(basename(as.character(along)) != names(axes)[places])) {
    announce_reading(
      file$path, paste("members along", listed(quoted(names(axes)[places]))),
      paste0("A number in `along` counts in R's order: ",
             listed(excerpt(names(axes)), most = 12), ".")
    )
  }
  unique(places)
}

# What positions `i` of an axis say of their members.
axis_info <- function(axis, name, i) {
  info <- c(stats::setNames(list(axis$labels %||% axis$values), name),
            axis$info)
  lapply(info[lengths(info) > 0], `[`, i)
}

# What the members' fields share: all but their values and info.
blank_field <- function(file, axes, indices) {
  coords <- Map(function(axis, i) {
    if (is.numeric(axis$values)) as.double(axis$values[i]) else i
  }, axes, indices)
  if (!any(grepl("[^0-9]", names(coords)))) coords <- unname(coords)
  field <- new_field(NULL, if (length(coords) > 0) coords)
  wraps <- vapply(seq_along(axes), function(k) {
    ends <- indices[[k]][c(1, length(indices[[k]]))]
    isTRUE(axes[[k]]$wraps) && all(ends == c(1, axes[[k]]$size))
  }, NA)
  gaps <- lapply(indices, function(i) which(diff(i) > 1))
  broken <- lengths(gaps) > 0
  if (any(broken)) {
    announce_reading(
      file$path, paste("fields that are not joined where `slice` skips part of",
                       listed(quoted(names(axes)[broken]))),
      "To thin a grid, use `transform`."
    )
  }
  earth <- match(c("x", "y"), lapply(axes, `[[`, "earth"))
  if (!is.na(earth[1])) field$geographic <- names(axes)[earth]
  field$grid <- list(names = names(coords), wraps = if (any(wraps)) wraps,
                     gaps = if (any(broken)) unname(gaps))
  field
}

axis_place <- function(name, axes, argument) {
  # NetCDF writes a dimension's group before its name.
  place <- match(basename(name), names(axes))
  if (is.na(place)) place <- match(name, seq_along(axes))
  if (is.na(place)) {
    refuse_file(ticked(argument), " names ", quoted(name),
                ", but the dimensions are ",
                listed(excerpt(names(axes)), most = 12), ".")
  }
  place
}

# For each axis, the indices that `slice` leaves.
chosen_indices <- function(axes, slice) {
  indices <- lapply(axes, function(axis) seq_len(axis$size))
  for (name in names(slice)) {
    place <- axis_place(name, axes, "slice")
    indices[[place]] <- slice_indices(slice[[name]], axes[[place]], name)
  }
  if (any(lengths(indices) == 0)) refuse_file("one of its dimensions is empty.")
  Map(function(i, axis) {
    if (isTRUE(axis$circular)) i[rejoined(axis$values[i])] else i
  }, indices, axes)
}

# The order of longitudes. A region across the first meridian may be stored with
# its ends in the middle.
rejoined <- function(degrees) {
  steps <- if (is.numeric(degrees) && is_monotone(degrees)) abs(diff(degrees))
  gap <- which.max(steps)
  parted <- length(steps) > 1 &&
    steps[gap] > 1.5 * max(steps[-gap], abs(360 - sum(steps)))
  if (isTRUE(parted)) c(seq_along(degrees)[-(1:gap)], 1:gap) else TRUE
}

# Seven digits, since coordinates are often stored in single precision.
coordinate_text <- function(x) {
  as.character(if (is.numeric(x)) signif(as.double(x), 7) else x)
}

match_coordinates <- function(wanted, values) {
  exact <- rep(NA, length(wanted))
  if (is.numeric(values) && is.character(wanted)) {
    wanted <- parse_numbers(wanted)
    exact <- match(wanted, values)
  }
  near <- match(coordinate_text(wanted), coordinate_text(values))
  ifelse(is.na(exact), near, exact)
}

slice_indices <- function(wanted, axis, name) {
  values <- axis$labels %||% axis$values
  at <- if (is.numeric(wanted)) {
    ifelse(is_whole(wanted) & wanted >= 1 & wanted <= axis$size, wanted, NA)
  } else {
    labelled <- match_coordinates(wanted, axis$labels)
    found <- match_coordinates(wanted, axis$values)
    found <- as.list(ifelse(is.na(labelled), found, labelled))
    found[is.na(found)] <- lapply(wanted[is.na(found)], range_indices, axis)
    wanted <- rep(wanted, lengths(found))
    unlist(found)
  }
  if (length(at) == 0 || anyNA(at)) {
    or <- if (!is.null(values)) {
      paste0(", or coordinates as text: ",
             listed(quoted(coordinate_text(values)), "or"),
             ", or a range as \"from:to\"")
    }
    refuse_file("`slice` asks for ", described(wanted[is.na(at)][1]), " of ",
                quoted(name), ".",
                hint = paste0("Give positions from 1 to ", axis$size, or, "."))
  }
  sort(unique(at))
}

# The positions within a range such as "30:60" or "2001-03 to 2002", or NA.
range_indices <- function(text, axis) {
  text <- as.character(text)
  ends <- trimws(strsplit(text, if (grepl(" to ", text)) " to " else ":")[[1]])
  values <- axis$values
  digits <- function(text, pad) {
    as.double(substr(paste0(gsub("\\D", "", text), strrep(pad, 14)), 1, 14))
  }
  if (is.null(axis$labels)) {
    ends <- signif(parse_numbers(ends), 7)
    values <- if (is.numeric(values)) signif(as.double(values), 7)
  } else if (all(grepl("^\\d{4}([- T:]\\d\\d)*$", ends))) {
    ends <- digits(ends, c("0", "9"))
    values <- digits(position_text(axis$labels), "0")
  }
  if (length(ends) != 2 || !is.numeric(ends) || anyNA(ends)) {
    return(NA)
  }
  if (isTRUE(axis$circular)) {
    ends[2] <- ends[2] + 360 * (ends[2] < ends[1])
    values <- values - 360 * floor((values - ends[1]) / 360)
  }
  at <- which(values >= min(ends) & values <= max(ends))
  if (length(at) > 0) at else NA
}

box_field <- function(read, indices, field, info, finish) {
  field$values <- read(indices)
  dim(field$values) <- if (length(field$coords) > 1) {
    unname(lengths(field$coords))
  }
  field$info <- info
  if (is.null(finish)) field else finish(field, indices)
}

# The values at `indices`, from read(start, count), which gives a box.
box_values <- function(read, indices) {
  start <- vapply(indices, min, 0, USE.NAMES = FALSE)
  count <- vapply(indices, max, 0, USE.NAMES = FALSE) - start + 1
  values <- read(start, count)
  if (all(count == lengths(indices), !vapply(indices, is.unsorted, NA))) {
    return(values)
  }
  within <- unname(Map(function(i, first) i - first + 1, indices, start))
  do.call(`[`, c(list(array(values, count)), within))
}

choose_variable <- function(variable, found) {
  if (length(found) == 0) refuse_file("it holds no array of values.")
  if (is.null(variable) && length(found) == 1) {
    return(found)
  }
  if (!isTRUE(variable %in% found)) {
    cause <- if (is.null(variable)) "it holds several variables" else
      paste("it has no variable", quoted(variable))
    refuse_file(cause, ".", hint = paste0(
      "Choose `variable` in read_ensemble() from ",
      listed(excerpt(found), "or", 12), "."
    ))
  }
  variable
}

# A call for later, which holds its first arguments and nothing else.
deferred <- function(f, ...) deferred_call(f, list(...))

deferred_call <- function(f, arguments) {
  force(list(f, arguments))
  function(...) do.call(f, c(arguments, list(...)))
}
