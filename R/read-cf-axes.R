# What the dimensions of a NetCDF variable stand for, and which hold members.

# A variable's `axes` for array_sources(), each with a `role`; its `scalars`,
# which are axes of size 1; the variables that give its `places`; and its
# `mesh`.
cf_layout <- function(nc, variables, variable) {
  mesh <- ugrid_mesh(variables, variable)
  # Undeclared variables in degrees give places only where no dimension does.
  placed <- any(vapply(variables[variable$dims], cf_earth, "") != "")
  others <- c(
    cf_named(variables, variable, "coordinates"), mesh$coordinates,
    Filter(function(one) {
      one$name == "Times" ||
        (cf_earth(one) != "" && !(placed && length(one$dims) > 1))
    }, variables)
  )
  others <- Filter(function(one) {
    !one$is_axis && one$name != variable$name &&
      all(spanned(one) %in% variable$dims)
  }, others[!duplicated(names(others))])
  places <- cf_places(others)
  if (is.null(places) && sum(names(mesh$coordinates) %in% names(others)) > 1) {
    places <- stats::setNames(mesh$coordinates[1:2], c("x", "y"))
  }
  axes <- lapply(variable$dims, function(name) {
    own <- Filter(function(one) identical(spanned(one), name), others)
    axis <- cf_axis(nc, variables[[name]], nc$dim[[name]], own)
    place_axis(nc, axis, name, places)
  })
  if (cf_text(variable, "CDI_grid_type") == "unstructured") {
    axes[[1]]$role <- "points"
  }
  names(axes) <- basename(variable$dims)
  scalars <- lapply(Filter(function(one) length(spanned(one)) == 0, others),
                    function(one) cf_axis(nc, one, c(one["name"], len = 1)))
  names(scalars) <- basename(as.character(names(scalars)))
  list(axes = axes, scalars = scalars, places = places,
       mesh = mesh %||% bounds_mesh(variables, places))
}

# `others` are further coordinates along this dimension alone.
cf_axis <- function(nc, coordinate, dimension, others = list()) {
  size <- check_limit(dimension$len, "values", "values")
  if (size <= 0) refuse_file("one of its dimensions is empty.")
  axis <- list(size = size)
  if (identical(coordinate$is_axis, FALSE) && length(spanned(coordinate)) > 0) {
    coordinate <- NULL
  }
  values <- if (!is.null(coordinate)) cf_coordinate(nc, coordinate)
  if (length(values) == size) {
    axis$values <- values
    axis$labels <- coordinate_times(values, coordinate)
  }
  # A mesh's places are many, and are read with its fields.
  if (size > 1e4) others <- Filter(function(one) cf_role(one) == "", others)
  axis$info <- lapply(others, function(one) {
    values <- cf_coordinate(nc, one)
    coordinate_times(values, one) %||% values
  })
  names(axis$info) <- basename(as.character(names(others)))
  if (is.null(axis$values)) {
    axis$labels <- Find(function(x) !is.numeric(x) && !anyDuplicated(x),
                        axis$info)
  }
  axis$earth <- cf_earth(coordinate)
  roles <- c(cf_role(coordinate), if (is.character(values)) "member",
             auxiliary_role(others, axis), named_role(dimension))
  axis$role <- c(roles[roles != ""], "")[1]
  named <- grepl("^lon(gitude)?$", ascii_lower(basename(dimension$name)))
  axis$circular <- axis$earth == "x" | named & axis$role %in% c("x", "space")
  axis$wraps <- axis$circular && spans_globe(values)
  axis
}

# WRF writes its times as text.
coordinate_times <- function(values, variable) {
  if (is.character(values)) {
    times <- as.POSIXct(values, "UTC", format = "%Y-%m-%d_%H:%M:%S")
    return(if (!anyNA(times)) times)
  }
  cf_times(values, cf_text(variable, "units"), cf_text(variable, "calendar"))
}

# For each attribute, the values that declare a role. The first match counts.
declared_roles <- list(
  axis = c(x = "^x$", y = "^y$", z = "^z$", time = "^t$", member = "^e$"),
  standard_name = c(
    x = "^(grid_longitude|projection_x_)", y = "^(grid_latitude|projection_y_)",
    z = "^(air_pressure|height|depth|altitude|model_level_number)|_coordinate$",
    time = "^(time|forecast_reference_time|forecast_period)$",
    member = "^realization$"
  ),
  units = c(time = " since ", z = "^(h?pa|mbar|mb|millibars?|d?bar)$",
            space = "^([kcmun]?m|(kilo)?met(er|re)s?|degrees?)$"),
  positive = c(z = "^(up|down)$"), calendar = c(time = "."),
  cf_role = c(member = "_id$"), compress = c(points = ".")
)

# The roles "x", "y", "z" and "space" lie in the field, as do "points", whose
# order means nothing. "likely" holds members only by its name.
member_roles <- c("member", "time", "likely")

cf_role <- function(variable) {
  found <- unlist(Map(function(key, patterns) {
    text <- ascii_lower(cf_text(variable, key))
    if (nzchar(text)) names(patterns)[vapply(patterns, grepl, NA, text)]
  }, names(declared_roles), declared_roles), use.names = FALSE)
  c(setdiff(cf_earth(variable), ""), found, "")[1]
}

auxiliary_role <- function(others, axis) {
  roles <- vapply(others, cf_role, "")
  c(intersect(c("member", "time"), roles),
    if (is.character(axis$labels)) "member")
}

named_roles <- c(
  time = "^(time|valid_time|t)$",
  member = "^(members?|ensemble|ens|reali[sz]ation|number|run)$",
  points = "^(n_?(cells?|col|nodes?|faces?|vertices)(_\\d)?|nod2)$",
  z = paste0("^(n?z|k|depth.?|height|alt(itude)?|pres(sure)?)$|",
             "(^|_)n?[ip]?(lev(el)?|layer)s?($|_)"),
  space = "^(n?[xyij]|[nr]?(lon|lat)(g?itude)?|rows?|col(umn)?s?)$",
  likely = paste0(
    "(^|[_. ])n?(year|yr|month|season|week|day|dayofyear|date|hour|time|step|",
    "timestep|lead|leadtime|member|ens|ensemble|reali[sz]ation|run|model|",
    "scenario|experiment|simulation|iteration|frame|snapshot|trial|replicate|",
    "seed)s?($|[_. 0-9])"
  )
)

named_role <- function(dimension) {
  name <- ascii_lower(basename(dimension$name))
  found <- names(named_roles)[vapply(named_roles, grepl, NA, name)]
  c(setdiff(found, "likely"), if (isTRUE(dimension$unlim)) "time", found)
}

# The auxiliary coordinates `x` and `y`, if there are both. Longitude and
# latitude come before a projection's.
cf_places <- function(others) {
  others <- Filter(function(one) {
    length(one$dims) > 0 && !is_text_type(one)
  }, others)
  by_name <- function(one) {
    name <- ascii_lower(basename(one$name))
    found <- grepl("(^|_)x?(lon|lat)(g|g?itude)?($|_)|(^|_)[xy]c?$", name)
    if (!found) "" else if (grepl("lon|xc?$", name)) "x" else "y"
  }
  for (role in list(cf_earth, cf_role, by_name)) {
    at <- match(c("x", "y"), vapply(others, role, ""))
    if (!anyNA(at)) {
      return(stats::setNames(others[at], c("x", "y")))
    }
  }
  NULL
}

# What the places add to an axis.
place_axis <- function(nc, axis, name, places) {
  if (axis$role %in% member_roles) {
    return(axis)
  }
  dims <- lapply(places, spanned)
  if (name %in% unlist(dims) && axis$role == "") axis$role <- "space"
  if (length(dims) > 0 && all(vapply(dims, identical, NA, name))) {
    if (is_scattered(nc, axis, places)) axis$role <- "points"
  } else if (name %in% dims$x && cf_earth(places$x) == "x") {
    axis$wraps <- spans_globe(middle_line(nc, places$x, name))
  }
  axis
}

middle_line <- function(nc, variable, dim) {
  along <- variable$dims == dim
  cf_coordinate(nc, variable, ifelse(along, 1, ceiling(variable$sizes / 2)),
                ifelse(along, variable$sizes, 1))
}

# A section has a distance along it, or runs one way.
is_scattered <- function(nc, axis, places) {
  counts <- !is.numeric(axis$values) || isTRUE(all(diff(axis$values) == 1))
  counts && !all(vapply(places, function(one) {
    is_monotone(cf_coordinate(nc, one))
  }, NA))
}

# The names of the axes along which members run. `open` are those of `axes` with
# more than one position.
cf_member_axes <- function(file, open, axes, choice) {
  roles <- vapply(open, `[[`, "", "role")
  along <- given_along(choice)
  if (is.null(along)) {
    along <- guess_member_axes(file, roles)
  } else if (length(along) > 0) {
    places <- vapply(along, axis_place, 0L, axes, "along")
    roles <- roles[!names(roles) %in% names(axes)[places]]
    if (length(roles) == 3) announce_doubts(file, roles, "member")
  }
  along
}

guess_member_axes <- function(file, roles) {
  found <- which(roles %in% member_roles)
  series <- length(found) > 0 && length(found) == length(roles)
  if (series) found <- found[-c(which(roles == "time"), 1)[1]]
  along <- rev(as.character(names(roles)[found]))
  if (length(along) > 1 || any(roles[found] == "likely") ||
        (series && length(along) > 0)) {
    announce_reading(
      file$path, paste("a member for each", listed(quoted(along))),
      "Otherwise give `along`, or `along = FALSE` for one field."
    )
  }
  announce_doubts(file, roles[!names(roles) %in% along], "")
  along
}

# Says so if a field has an axis that might have been meant for members.
announce_doubts <- function(file, roles, doubtful) {
  found <- names(roles)[roles %in% doubtful]
  if (length(found) > 0 && length(roles) %in% 2:3) {
    announce_reading(
      file$path,
      paste0(length(roles), "-D fields over ", listed(quoted(names(roles)))),
      paste0("If ", quoted(found[length(found)]), " runs over members, name ",
             "it in `along`.")
    )
  }
}
