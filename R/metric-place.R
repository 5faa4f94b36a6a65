# Matching by place: from the members' positions to what the core needs.

check_place <- function(place) {
  if (identical(place, "auto")) {
    return(place)
  }
  if (!is_number(place) || !(place == 0 || is_weight(place))) {
    abort_argument("place", "0, a positive number or \"auto\"", place)
  }
  as.double(place)
}

is_weight <- function(x) x >= 1e-140 && x <= 1e140

# A metric stored as version 1 has no `place`.
uses_place <- function(metric) !identical(metric[["place"]] %||% 0, 0)

# A space's `place`, as mt_domain of src/tree/place.h describes it: the
# `weight`, and each axis's `width`, `centre` and `period`. `domain` is the
# members' record, if they have one. `range` is only used for "auto".
place_space <- function(weight, x, range) {
  n_axes <- count_axes(x)
  domain <- common_domain(x, n_axes)
  role <- domain$role %||% character(n_axes)
  period <- replace(domain$period %||% double(n_axes), role == "longitude", 360)
  width <- 1L + (period > 0)
  if (sum(role == "longitude") == 1 && sum(role == "latitude") == 1) {
    width[role == "longitude"] <- 3L
    width[role == "latitude"] <- 0L
  }
  if (!is.numeric(weight)) weight <- auto_weight(range, x, domain)
  place <- list(
    weight = weight, width = width, period = period,
    centre = if (is.null(domain)) double(n_axes) else domain_centre(domain)
  )
  place$domain <- domain
  place
}

# Crossing the whole domain then costs as much as changing by the whole range.
auto_weight <- function(range, x, domain) {
  weight <- range / domain_diagonal(x, domain)
  if (!isTRUE(is_weight(weight))) {
    raise("input", "The weight of places, ", weight, ", is out of bounds.",
          hint = "Rescale the data or their coordinates.")
  }
  weight
}

# If the domain is NULL, that of the box around all extrema; 1 for a point.
domain_diagonal <- function(x, domain) {
  sides <- if (is.null(domain)) {
    positions <- lapply(all_parts(x), `[[`, "position")
    vapply(coordinate_names, function(axis) {
      diff(finite_range(as.double(unlist(lapply(positions, `[[`, axis)))))
    }, 0)
  } else {
    abs(domain$to - domain$from)
  }
  longest <- max(sides)
  if (longest > 0) longest * sqrt(sum((sides / longest)^2)) else 1
}

# How many coordinates every position has. `wanted` is that of a fit's members.
count_axes <- function(x, wanted = NULL) {
  filled <- part_sizes(x) > 0
  positions <- lapply(all_parts(x)[filled], `[[`, "position")
  member <- rep(names(x), each = length(part_names(x)))[filled]
  counts <- lengths(positions)
  are_known <- function(at) all(is.finite(unlist(at, use.names = FALSE)))
  if (any(counts == 0) || !are_known(positions)) {
    lacking <- counts == 0 | !vapply(positions, are_known, NA)
    abort_no_positions(member[lacking][1])
  }
  odd <- which(counts != (wanted %||% counts[1]))[1]
  if (!is.na(odd)) {
    abort_other_domain(
      member[odd], counted(counts[odd], "coordinate"),
      if (is.null(wanted)) member[1],
      counted(wanted %||% counts[1], "coordinate")
    )
  }
  c(wanted, counts, 1L)[1]
}

abort_no_positions <- function(member) {
  abort_member(
    member, "`place` needs the position of each extremum, but some or all of ",
    "its positions are missing.",
    hint = paste("Make it from a grid, from a mesh with `coords`, or from a",
                 "table with the columns `x`, `y`, `z`; or use `place = 0`.")
  )
}

# `other` is a member, or NULL for a fit's.
abort_other_domain <- function(member, own, other, others, hint = NULL) {
  abort_member(
    member, "`place` needs all positions on one domain, but it has ", own,
    ", and ", if (is.null(other)) "the fit" else paste("member", quoted(other)),
    " has ", others, ".", hint = hint
  )
}

# The record that stands for all, or NULL if no member has one. Members that
# have none are taken to share it. `wanted` is that of a fit's members.
common_domain <- function(x, n_axes, wanted = NULL) {
  found <- distinct_domains(x)
  known <- lengths(found$domains) > 0
  domains <- found$domains[known]
  members <- names(x)[match(which(known), found$own)]
  for (k in seq_along(domains)) {
    check_domain(domains[[k]], members[k], n_axes)
    model <- wanted %||% domains[[1]]
    if (!are_alike_domains(domains[[k]], model)) {
      abort_other_domain(
        members[k], domain_text(domains[[k]]), if (is.null(wanted)) members[1],
        domain_text(model),
        hint = paste("Give all fields the same `coords` and `periodic`. If",
                     "their positions are comparable as they are, use",
                     "as_ensemble(as.data.frame(x)), which forgets domains.")
      )
    }
  }
  # By content, so that the members' order cannot change the last bit.
  keys <- vapply(domains, \(d) paste(unlist(d), collapse = " "), "")
  if (any(known)) domains[[order(keys, method = "radix")[1]]]
}

check_domain <- function(domain, member, n_axes) {
  # The vertices of a graph are only numbered.
  if (anyNA(domain$size) && "index" %in% domain$role) abort_no_positions(member)
  if (length(domain$name) != n_axes) {
    abort_member(member, flaw_text("domain"), kind = "object")
  }
}

# Grids of one region may differ in resolution, and so by half a step at their
# ends. A mesh may deform a little.
are_alike_domains <- function(a, b) {
  kind <- function(d) paste(sub("index", "plain", d$role), d$period > 0)
  if (!identical(kind(a), kind(b))) {
    return(FALSE)
  }
  slack <- function(d) {
    abs(d$to - d$from) *
      ifelse(is.na(d$size), 0.1, pmax(0.51 / pmax(d$size - 1, 1), 0.01))
  }
  room <- ifelse(a$role == "index" & b$role == "index", 0,
                 pmax(slack(a), slack(b)))
  gaps <- cbind(pmin(a$from, a$to) - pmin(b$from, b$to),
                pmax(a$from, a$to) - pmax(b$from, b$to))
  round <- a$role == "longitude"
  gaps[round, ] <- wrapped(gaps[round, ], 360)
  # Older fits took a mesh across the date line to span the globe.
  gaps[round & is.na(a$size) & pmax(a$to - a$from, b$to - b$from) > 324, ] <- 0
  gaps[a$period > 0, ] <- (a$period - b$period)[a$period > 0]
  all(abs(gaps) <= room)
}

domain_text <- function(domain) {
  listed(paste0(domain$name, " from ", signif(domain$from, 6), " to ",
                signif(domain$to, 6),
                ifelse(domain$period > 0, " (periodic)", "")))
}

# For members that did not help to make the space, such as a fit's new ones.
check_places <- function(x, space) {
  place <- space[["place"]]
  if (!is.null(place)) {
    common_domain(x, count_axes(x, length(place$width)), place[["domain"]])
  }
  x
}

# Fields that came without coordinates get those of `domain`, if they have its
# size and it is evenly spaced.
onto_domain <- function(x, domain) {
  if (is.null(domain) || !all(domain$even) || anyNA(domain$size)) {
    return(x)
  }
  long <- domain$size > 1
  step <- (domain$to - domain$from) / pmax(domain$size - 1, 1)
  new_ensemble(lapply(unclass(x), function(member) {
    own <- member$domain
    if (!all(own$role == "index") || !identical(own$size, domain$size[long])) {
      return(member)
    }
    member$domain <- domain
    member$parts <- lapply(member$parts, function(part) {
      for (name in intersect(c("position", "root_end"), names(part))) {
        moved <- Map(\(i, from, step) from + (i - 1) * step,
                     part[[name]][pmax(cumsum(long), 1)], domain$from, step)
        names(moved) <- coordinate_names[seq_along(long)]
        part[[name]] <- moved
      }
      part
    })
    member
  }))
}
