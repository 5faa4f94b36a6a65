# What a member remembers of its field's domain. Each vector has an entry for
# each coordinate of the positions.
#   name      the axis's name, or else "x", "y", "z"
#   role      one of `axis_roles`; "index" if positions only count samples
#   from, to  a grid's first and last coordinate; a mesh's least and greatest.
#             A longitude that crosses the date line runs on, past 180
#   size      a grid's samples; NA for a mesh or a curved grid
#   even      whether those are evenly spaced
#   period    the length of an axis that wraps round; else 0
domain_types <- c(
  name = "text", role = "text", from = "double", to = "double",
  size = "integer", even = "logical", period = "double"
)

axis_roles <- c("plain", "index", "longitude", "latitude")

is_sound_domain <- function(domain) {
  is.list(domain) &&
    identical(vapply(domain, typeof, ""),
              sub("text", "character", domain_types)) &&
    all(lengths(domain) == length(domain$name), length(domain$name) %in% 1:3,
        domain$role %in% axis_roles, domain$period >= 0, !is.na(domain$even),
        is.finite(c(domain$from, domain$to, domain$period)))
}

# A member's domain, or NULL if it has none.
member_domain <- function(member) {
  domain <- .subset2(member, "domain")
  if (!is.null(domain) && !is_sound_domain(domain)) {
    abort_member(member$name, flaw_text("domain"), kind = "object")
  }
  domain
}

# The distinct `domains` of an ensemble, NULL among them if some member has
# none, and which is each member's `own`.
distinct_domains <- function(x) {
  all <- lapply(unname(unclass(x)), .subset2, "domain")
  first <- which(!duplicated(all))
  own <- rep(1L, length(all))
  if (length(first) > 1) {
    keys <- vapply(all, rlang::hash, "")
    first <- which(!duplicated(keys))
    own <- match(keys, keys[first])
  }
  list(domains = lapply(unname(unclass(x)[first]), member_domain), own = own)
}

domain_centre <- function(domain) domain$from / 2 + domain$to / 2

# A list of `axes` in the order that they are drawn: a map has north at the top,
# however its grid is stored.
east_first <- function(axes, roles) {
  at <- match(c("longitude", "latitude"), roles)
  if (anyNA(at)) axes else axes[union(at, seq_along(axes))]
}

# Whether each position, a list of `x`, `y`, `z`, is on the outer edge of a
# grid. NA where that is unknown.
on_boundary <- function(position, domain) {
  n <- length(position[[1]])
  if (is.null(domain) || anyNA(domain$size)) {
    return(rep(NA, n))
  }
  found <- is.na(position[[1]]) & NA
  for (k in which(domain$size > 1 & domain$period == 0)) {
    ends <- c(domain$from[k], domain$to[k])
    if (domain$role[k] == "latitude") ends <- ends[abs(ends) < 90]
    for (end in ends) {
      gap <- position[[k]] - end
      if (domain$role[k] == "longitude") gap <- round(wrapped(gap, 360), 9)
      found <- found | gap == 0
    }
  }
  found
}

# The shortest way round: from -period / 2 to period / 2.
wrapped <- function(gap, period) gap - period * round(gap / period)

# The same meridians, within half a turn of `centre`.
near_longitude <- function(at, centre) {
  at - 360 * round((at - centre) / (360 + 1e-3))
}
